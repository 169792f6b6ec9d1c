"""The pages in real Chromium, used as a person uses them."""

import io
import json
import re
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from PIL import Image

from railnomo.cli.main import cli
from railnomo.definition.cases import sample
from railnomo.errors import InputError
from railnomo.readback.printed import open_sheet
from railnomo.readback.reading import read_case
from railnomo.web.page import chart_page

OUTPUT = Path(__file__).parents[2] / "output"
CHARTS = sorted(path.stem for path in (OUTPUT.parent / "nomographs").glob("*.toml"))
TRAIN = {"train_m": 400, "fixed_min": 1.5}
LONGEST = {"block_km": 8.79, "distance_km": 31.67, **TRAIN}
LAST = {"block_km": 6.21, "distance_km": 45.38, **TRAIN}
FIRST = {"block_km": 5.52, **TRAIN}


def type_in(page, case):
    for name, value in case.items():
        page.fill(f'input[name="{name}"]', str(value))


def typed(page):
    boxes = page.locator("input").all()
    return {it.get_attribute("name"): float(it.input_value()) for it in boxes}


def answer(page):
    return page.inner_text('output[name="reading"]')


def reading(page):
    return float(answer(page).split()[0])


def read(path, case):
    words = [f"{name}={value}" for name, value in case.items()]
    result = CliRunner().invoke(cli, ["read", str(path.with_suffix(".pdf")), *words, "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def on_screen(page, path, case, scale):
    """Where ``railnomo read`` puts a case's point on a scale, in the window's pixels."""
    points = (it for step in read(path, case)["steps"] for it in step["points"])
    point = next(it for it in points if it["scale"] == scale)
    box = page.locator("#drawing > svg").bounding_box()
    pixels = box["width"] / open_sheet(path.with_suffix(".pdf")).ink.size_mm[0]
    return box["x"] + point["x_mm"] * pixels, box["y"] + point["y_mm"] * pixels


def assert_reads_as_the_pdf(page, path):
    expected = read(path, typed(page))
    assert reading(page) == pytest.approx(expected["reading"], abs=0.011)
    assert reading(page) >= expected["reading"] - 0.001
    error = float(re.search(r"±([\d.]+) min", page.inner_text("#hand-error"))[1])
    assert 0.999 <= error / expected["hand_error"] <= 1.1


def lines_drawn(page):
    return page.locator("#lines .line:not(.carry)").count()


@pytest.mark.parametrize(
    ("chart", "case", "closed_form"),
    [
        ("model1", {**LONGEST, "leader_kmh": 60, "follower_kmh": 60}, 10.690),
        ("model1", {**LONGEST, "leader_kmh": 100, "follower_kmh": 100}, 7.014),
        ("model2", {**FIRST, "leader_kmh": 80}, 5.940),
        ("model2", {**FIRST, "leader_kmh": 100}, 5.052),
        ("model3", {**LAST, "leader_kmh": 60, "follower_kmh": 80}, 17.903),
        ("model3", {**LAST, "leader_kmh": 60, "follower_kmh": 100}, 23.778),
    ],
)
def test_a_published_case_typed_in_reads_as_the_closed_form(visit, built, chart, case, closed_form):
    page = visit(built(chart), "#fixed_min=4&leader_kmh=55")
    type_in(page, case)
    assert reading(page) == pytest.approx(closed_form, abs=0.02)
    assert answer(page).endswith(" min")
    assert_reads_as_the_pdf(page, built(chart))


@pytest.mark.parametrize("chart", CHARTS)
def test_every_sheet_reads_in_the_browser_as_it_does_in_python(visit, tmp_path, chart):
    sheet = open_sheet(OUTPUT / f"{chart}.pdf")
    path = tmp_path / "page.html"
    path.write_bytes(chart_page(sheet, b"<svg></svg>"))
    columns = sample(sheet.manifest.definition, 40, seed=6, corners=False)
    rows = np.column_stack(list(columns.values())).tolist()
    cases = [dict(sheet.manifest.example), *(dict(zip(columns, it, strict=True)) for it in rows)]
    shown = visit(path).evaluate(
        """(cases) => cases.map((values) => {
            const form = document.forms[0];
            for (const name in values) form.elements[name].value = values[name];
            form.dispatchEvent(new Event("input"));
            return ["reading", "hand-error", "aside", "problem"]
                .map((id) => document.getElementById(id).textContent);
        })""",
        cases,
    )
    for case, (result, error, aside, problem) in zip(cases, shown, strict=True):
        try:
            expected = read_case(sheet, case)
        except InputError:
            assert result == "No reading", case
            continue
        assert float(result.split()[0]) == pytest.approx(expected.reading, rel=1e-3, abs=1e-4), case
        assert 0.999 <= float(re.search(r"±([\d.]+)", error)[1]) / expected.hand_error <= 1.1, case
        assert ("shaded" in aside) == (expected.way == "fine"), case
        assert (expected.band or "") in aside, case
        assert problem == " ".join(f"Warning. {it}" for it in expected.cautions), case


def test_a_second_unit_is_read_off_the_other_side_of_the_scale(visit, tmp_path):
    path = tmp_path / "etcs.html"
    path.write_bytes(chart_page(open_sheet(OUTPUT / "etcs.pdf"), b"<svg></svg>"))
    page = visit(path)
    trains_an_hour = float(re.search(r"That is ([\d.]+)", page.inner_text("#aside"))[1])
    assert trains_an_hour == pytest.approx(3600 / reading(page), rel=2e-3)


def test_the_reading_follows_the_ticks_and_not_the_equation(visit, built, tmp_path):
    text = built("model2").read_text(encoding="utf-8")
    source = re.search(r'id="sheet-data">(.*?)</script>', text)[1]
    data = json.loads(source)
    track = data["scales"][data["steps"][-1]["to"]]["track"]
    track["values"] = [value + 1 for value in track["values"]]
    path = tmp_path / "misprinted.html"
    path.write_text(text.replace(source, json.dumps(data)), encoding="utf-8")
    page = visit(path)
    type_in(page, {**FIRST, "leader_kmh": 80})
    assert reading(page) == pytest.approx(6.940, abs=0.002)


def test_the_page_shows_the_drawing_of_the_pdf(visit, built):
    page = visit(built("route"))
    page.locator("#overlay").evaluate("(it) => it.remove()")
    shot = Image.open(io.BytesIO(page.locator("#sheet").screenshot()))

    def likeness(chart):
        with pypdfium2.PdfDocument(built(chart).with_suffix(".pdf")) as document:
            printed = document[0].render(scale=3).to_pil()
        small = (it.convert("L").resize((70, 99), Image.Resampling.BOX) for it in (shot, printed))
        return np.corrcoef(*(np.ravel(it) for it in small))[0, 1]

    assert likeness("route") > 0.9
    assert likeness("model2") < 0.7


def test_a_point_is_dragged_by_mouse(visit, built):
    path = built("model2")
    page = visit(path)
    start = typed(page)
    page.mouse.move(*on_screen(page, path, start, "block_km"))
    page.mouse.down()
    page.mouse.move(*on_screen(page, path, {**start, "block_km": 8}, "block_km"), steps=4)
    assert typed(page) == pytest.approx({**start, "block_km": 8}, abs=0.03)
    assert_reads_as_the_pdf(page, path)
    page.mouse.up()
    dropped = typed(page)
    page.mouse.move(*on_screen(page, path, start, "block_km"))
    assert typed(page) == dropped
    assert f"block_km={dropped['block_km']:g}" in page.evaluate("location.hash")


def test_a_point_stops_at_the_end_of_its_scale(visit, built):
    path = built("model2")
    page = visit(path)
    start = typed(page)
    here, end = (
        np.array(on_screen(page, path, {**start, "fixed_min": it}, "fixed_min")) for it in (1.5, 5)
    )
    page.mouse.move(*here)
    page.mouse.down()
    page.mouse.move(*(end + 0.1 * (end - here)))
    page.mouse.up()
    assert typed(page) == {**start, "fixed_min": 5}


def test_a_point_can_be_dragged_off_the_end_of_a_shaded_side(visit, tmp_path):
    chart, path = Path(__file__).with_name("two-sided.toml"), tmp_path / "two-sided.html"
    words = ["build", str(chart), "--format", "html,pdf", "-o", str(tmp_path)]
    result = CliRunner().invoke(cli, words)
    assert result.exit_code == 0, result.output
    page = visit(path)
    assert "shaded" in page.inner_text("#aside")
    here, further = (
        np.array(on_screen(page, path, {"first_m": it, "second_m": 5}, "first_m"))
        for it in (10, 20)
    )
    page.mouse.move(*here)
    page.mouse.down()
    page.mouse.move(*further)
    assert reading(page) == pytest.approx(25, abs=0.2)
    page.mouse.move(*(here + 1.7 * (further - here)))
    page.mouse.up()
    assert typed(page)["first_m"] > 25
    assert "shaded" not in page.inner_text("#aside")
    assert reading(page) == pytest.approx(read(path, typed(page))["reading"], abs=0.011)


def test_a_click_on_a_scale_brings_its_point(visit, built):
    path = built("model2")
    page = visit(path)
    page.mouse.click(*on_screen(page, path, {**typed(page), "fixed_min": 4}, "fixed_min"))
    assert typed(page)["fixed_min"] == pytest.approx(4, abs=0.03)


def test_a_point_is_dragged_by_touch_without_scrolling_the_page(visit, built):
    path = built("model2")
    page = visit(path, phone=True)
    start = typed(page)
    screen = page.context.new_cdp_session(page)
    for kind, value in (("touchStart", 1.5), ("touchMove", 2.5), ("touchMove", 4)):
        x, y = on_screen(page, path, {**start, "fixed_min": value}, "fixed_min")
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_url(re.compile("fixed_min="))
    assert typed(page) == pytest.approx({**start, "fixed_min": 4}, abs=0.05)
    assert page.evaluate("scrollY") == 0
    assert_reads_as_the_pdf(page, path)


def test_a_point_is_moved_by_keyboard(visit, built):
    page = visit(built("model2"))
    slider = page.get_by_role("slider", name="Leader speed")
    speeds = []
    for key in ("ArrowUp", "ArrowDown", "PageUp", "Home", "End"):
        slider.press(key)
        speeds.append(typed(page)["leader_kmh"])
        assert float(slider.get_attribute("aria-valuenow")) == speeds[-1]
        assert_reads_as_the_pdf(page, built("model2"))
    assert 80 < speeds[0] <= 85 < speeds[2]
    assert [speeds[1], *speeds[3:]] == [80, 40, 150]


def test_the_ruler_lines_pass_through_the_points_that_read_gives(visit, built):
    page = visit(built("model2"))
    type_in(page, {"block_km": 3, "train_m": 800, "leader_kmh": 55, "fixed_min": 4})
    ends = page.locator("#lines .line").evaluate_all(
        "(lines) => lines.map((it) => [it.x1, it.y1, it.x2, it.y2].map((at) => at.baseVal.value))"
    )
    for line, step in zip(ends, read(built("model2"), typed(page))["steps"], strict=True):
        start, end = np.reshape(line, (2, 2))
        for point in step["points"]:
            place = np.array([point["x_mm"], point["y_mm"]])
            detour = np.hypot(*(place - start)) + np.hypot(*(end - place))
            assert detour == pytest.approx(np.hypot(*(end - start)), abs=1e-3)


def test_next_step_lays_one_line_at_a_time(visit, built):
    page = visit(built("model2"))
    assert lines_drawn(page) == 3
    for number in (1, 2, 3, 1):
        page.get_by_role("button", name="Next step").click()
        assert lines_drawn(page) == number
        words = page.text_content("#instruction")
        assert words.startswith(f"Step {number}. ")
        assert ("(5.940\u00a0min). That is the answer." in words) == (number == 3)
        assert page.inner_text('[aria-current="step"]') in words
    page.get_by_role("button", name="Show all").click()
    assert lines_drawn(page) == 3


def test_equal_speeds_take_the_shortcut(visit, built):
    page = visit(built("model1"))
    type_in(page, {**LONGEST, "leader_kmh": 60, "follower_kmh": 80})
    every_line = lines_drawn(page)
    type_in(page, {"follower_kmh": 60})
    assert 0 < lines_drawn(page) < every_line
    assert "At equal speeds" in page.inner_text("#aside")


def test_the_route_chart_names_the_critical_block(visit, built):
    page = visit(built("route"))
    for leader, follower, block in (
        (60, 65, "5: Kut Chik – Khok Kruat"),
        (60, 100, "7: Phu Khao Lat – Nakhon Ratchasima"),
        (150, 50, "1: Nong Nam Khun – Sikhiu"),
    ):
        type_in(page, {"leader_kmh": leader, "follower_kmh": follower})
        assert page.inner_text("#aside") == f"Critical block {block}."
        assert_reads_as_the_pdf(page, built("route"))


@pytest.mark.parametrize(
    ("chart", "case", "words"),
    [
        ("model2", {"block_km": 11}, "First block is off the scale, which runs from 1 to 10 km."),
        ("model2", {"leader_kmh": 0}, "Leader speed is off the scale"),
        ("model2", {"leader_kmh": ""}, "Leader speed needs a number"),
        ("model2", {"leader_kmh": "NaN"}, "Leader speed needs a number"),
        ("model2", {"train_m": "1,000"}, "thousands mark"),
        ("model1", {"block_km": 20, "distance_km": 10}, "does not cover that case"),
    ],
)
def test_a_case_that_cannot_be_read_is_said_and_shows_no_number(visit, built, chart, case, words):
    page = visit(built(chart))
    page.get_by_role("button", name="Next step").click()
    type_in(page, case)
    assert words in page.get_by_role("alert").inner_text()
    assert answer(page) == "No reading"
    assert page.inner_text("#hand-error") + page.text_content("#instruction") == ""
    assert page.locator("#lines *, #flags *, #list li:visible").count() == 0
    page.get_by_role("button", name="Example").click()
    assert_reads_as_the_pdf(page, built(chart))


def test_a_decimal_comma_and_thai_digits_are_numbers(visit, built):
    page = visit(built("model2"))
    type_in(page, {**FIRST, "block_km": "5,52", "leader_kmh": "๑๐๐"})
    assert reading(page) == pytest.approx(5.052, abs=0.002)


def test_the_address_holds_the_case(visit, built):
    page = visit(built("model2"))
    case = {"block_km": 7.25, "train_m": 650, "leader_kmh": 95, "fixed_min": 2}
    type_in(page, case)
    shared = visit(built("model2"), page.evaluate("location.hash"))
    assert typed(shared) == case
    assert answer(shared) == answer(page)


def test_a_phone_needs_no_sideways_scrolling_and_keeps_the_answer_in_view(visit, built):
    for chart in ("model1", "route"):
        page = visit(built(chart), phone=True)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        for selector in ("output", "#next", "#zoom", "#sheet"):
            box = page.locator(selector).bounding_box()
            assert 0 <= box["x"] <= 360 - box["width"] + 0.5, selector
            assert 0 <= box["y"] <= 740 - box["height"], selector
        page.get_by_role("button", name="Enlarge").tap()
        assert page.locator("#sheet").bounding_box()["width"] > 900
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_every_control_is_labelled(visit, built):
    page = visit(built("model2"))
    for name, label in (("block_km", "First block"), ("leader_kmh", "Leader speed")):
        assert page.get_by_role("textbox", name=label).get_attribute("name") == name
    assert page.get_by_role("status", name="Minimum headway").get_attribute("name") == "reading"
    for role, selector in (("textbox", "input"), ("slider", ".handle"), ("button", "button")):
        named = page.get_by_role(role, name=re.compile(r"\w")).count()
        assert named == page.locator(selector).count() >= 4


def test_a_page_prints_as_one_sheet_of_its_paper(visit, built):
    pdf = visit(built("model1")).pdf(prefer_css_page_size=True)
    with pypdfium2.PdfDocument(pdf) as document:
        sizes_mm = [np.array(page.get_size()) * 25.4 / 72 for page in document]
    expected = open_sheet(built("model1").with_suffix(".pdf")).ink.size_mm
    assert sizes_mm == [pytest.approx(expected, abs=0.5)]


def test_a_station_named_like_markup_stays_text(visit, tmp_path):
    line = tmp_path / "line.csv"
    line.write_text("Station,km\n</script><b>,0\n<!--$title&amp;,9\nEnd,14\n", encoding="utf-8")
    words = ["build", "route", "--line", str(line), "--format", "html", "-o", str(tmp_path)]
    result = CliRunner().invoke(cli, words)
    assert result.exit_code == 0, result.output
    page = visit(tmp_path / "route.html", "#leader_kmh=100&follower_kmh=60")
    assert page.inner_text("#aside") == "Critical block 1: </script><b> – <!--$title&amp;."
    assert "From </script><b> to End" in page.inner_text("#notes")
    assert page.locator("#aside *, #notes b b").count() == 0
    assert page.locator("script").count() == 3


def test_the_gallery_leads_to_each_page_and_back(visit, built):
    built("route")
    page = visit(built("model2").with_name("index.html"), phone=True)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("img").evaluate_all("(all) => all.every((it) => it.naturalWidth > 300)")
    assert page.get_by_role("link", name="Route chart").count() == 1
    page.get_by_role("link", name="Model 2: a faster leader").click()
    assert reading(page) == pytest.approx(5.94, abs=0.002)
    page.get_by_role("link", name="All charts").click()
    assert page.url.endswith("/index.html")
