"""The pages in real Chromium, used as a person uses them."""

import io
import json
import re
from urllib.parse import urlencode

import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from pages import (
    FIRST,
    LAST,
    LONGEST,
    answer,
    assert_reads_as_the_pdf,
    drag,
    lines_drawn,
    on_screen,
    read,
    reading,
    sheet_of,
    type_in,
    typed,
)
from PIL import Image

from railnomo.cli.main import cli


@pytest.mark.parametrize(
    ("chart", "block", "headways"),
    [
        ("model1", LONGEST, {(60, 60): 10.690, (100, 100): 7.014}),
        ("model2", FIRST, {(80,): 5.940, (100,): 5.052}),
        ("model3", LAST, {(60, 80): 17.903, (60, 100): 23.778}),
    ],
)
def test_the_published_cases_read_as_the_closed_form(visit, bare, chart, block, headways):
    page = visit(bare(chart), f"#{urlencode(block)}&leader_kmh=55")
    for speeds, closed_form in headways.items():
        type_in(page, dict(zip(("leader_kmh", "follower_kmh"), speeds, strict=False)))
        assert reading(page) == pytest.approx(closed_form, abs=0.02)
        assert answer(page).endswith(" min")
        assert_reads_as_the_pdf(page, bare(chart))


def test_the_answer_is_given_in_its_second_unit_too(visit, bare):
    page = visit(bare("station"))
    trains_an_hour = float(re.search(r"That is ([\d.]+)", page.inner_text("#aside"))[1])
    assert trains_an_hour == pytest.approx(3600 / reading(page), rel=2e-3)
    safe, converted = (page.text_content(f'[data-box="{key}"]') for key in ("", "second unit"))
    assert 0.999 < float(converted) * float(safe) / 3600 <= 1


def test_the_reading_follows_the_ticks_and_not_the_equation(visit, bare, tmp_path):
    text = bare("model2").read_text(encoding="utf-8")
    source = re.search(r'id="sheet-data">(.*?)</script>', text)[1]
    data = json.loads(source)
    track = data["scales"][data["steps"][-1]["to"]]["locus"]
    track["values"] = [value + 1 for value in track["values"]]
    path = tmp_path / "misprinted.html"
    path.write_text(text.replace(source, json.dumps(data)), encoding="utf-8")
    page = visit(path)
    type_in(page, {**FIRST, "leader_kmh": 80})
    assert reading(page) == pytest.approx(6.940, abs=0.002)


def test_the_page_shows_the_drawing_of_the_pdf(visit, built):
    page = visit(built("route"))
    page.locator("#overlay").evaluate("(layer) => layer.remove()")
    shot = Image.open(io.BytesIO(page.locator("#sheet").screenshot()))

    def likeness(chart):
        with pypdfium2.PdfDocument(built(chart).with_suffix(".pdf")) as document:
            printed = document[0].render(scale=3).to_pil()
        small = (one.convert("L").resize((70, 99), Image.Resampling.BOX) for one in (shot, printed))
        return np.corrcoef(*(np.ravel(image) for image in small))[0, 1]

    assert likeness("route") > 0.9
    assert likeness("model2") < 0.7


def test_a_point_is_dragged_by_mouse(visit, bare):
    path = bare("model2")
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


def test_a_point_stops_at_the_end_of_its_scale(visit, bare):
    path = bare("model2")
    page = visit(path)
    start = typed(page)
    here, end = (
        np.array(on_screen(page, path, {**start, "block_km": value}, "block_km"))
        for value in (start["block_km"], 10)
    )
    page.mouse.move(*here)
    page.mouse.down()
    page.mouse.move(*(end + 0.1 * (end - here)))
    page.mouse.up()
    assert typed(page) == {**start, "block_km": 10}


@pytest.mark.parametrize(
    ("chart", "shape"), [("quadratic", "curve"), ("best-speed", "grid"), ("annuity", "contours")]
)
def test_a_point_is_dragged_along_a_curve_and_across_a_grid_or_contours(visit, bare, chart, shape):
    path = bare(chart)
    page, manifest = visit(path), sheet_of(path).manifest
    scale = next(scale.id for scale in manifest.scales if scale.shape == shape)
    start, ranges = typed(page), manifest.definition.ranges
    keys = list(ranges) if shape == "contours" else scale.split(",")
    end = start | {key: 0.7 * start[key] + 0.3 * ranges[key][1] for key in keys}
    drag(page, *(on_screen(page, path, case, scale.split(",")[0]) for case in (start, end)))
    for key, (low, high) in ranges.items():
        assert typed(page)[key] == pytest.approx(end[key], abs=0.01 * (high - low) * (key in keys))
    assert_reads_as_the_pdf(page, path)
    dropped = typed(page)
    page.keyboard.press("ArrowLeft")
    assert [key for key, value in typed(page).items() if value < dropped[key]] == keys[-1:]


def test_a_bare_formula_with_named_values_takes_a_name(visit, tmp_path):
    chart = tmp_path / "time.toml"
    chart.write_text(
        """format = 1
        title = "Running time"
        equation = "60 * km / kmh"
        variables.km = { name = "Distance", range = [1, 50] }
        variables.kmh = { name = "Speed", range = [40, 160], names = { "<i>Goods" = 60 } }
        result.minutes = { name = "Time" }
        blocks = [{ type = 1, gives = "log(minutes)", terms = ["log(km)", "log(60 / kmh)"] }]""",
        encoding="utf-8",
    )
    words = ["build", str(chart), "--format", "html", "-o", str(tmp_path)]
    result = CliRunner().invoke(cli, words)
    assert result.exit_code == 0, result.output
    page = visit(tmp_path / "time.html")
    assert page.locator("datalist option").get_attribute("value") == "<i>Goods"
    type_in(page, {"km": 12, "kmh": "<i>goods"})
    assert reading(page) == pytest.approx(12, abs=0.01)
    assert not page.locator("#safely").is_visible()  # it has no safe side
    type_in(page, {"kmh": "Express"})
    assert "a number, or one of: <i>Goods." in page.inner_text("#problem")


def test_a_click_on_a_scale_brings_its_point(visit, bare):
    path = bare("model2")
    page = visit(path)
    page.mouse.click(*on_screen(page, path, {**typed(page), "block_km": 3}, "block_km"))
    assert typed(page)["block_km"] == pytest.approx(3, abs=0.03)


def test_a_point_is_dragged_by_touch_without_scrolling_the_page(visit, bare):
    path = bare("model2")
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


def test_a_point_is_moved_by_keyboard(visit, bare):
    page = visit(bare("model2"))
    slider = page.get_by_role("slider", name="Leader speed")
    speeds = []
    for key in ("ArrowUp", "ArrowDown", "PageUp", "Home", "End"):
        slider.press(key)
        speeds.append(typed(page)["leader_kmh"])
        assert float(slider.get_attribute("aria-valuenow")) == speeds[-1]
        assert_reads_as_the_pdf(page, bare("model2"))
    assert 80 < speeds[0] <= 90 < speeds[2]
    assert [speeds[1], *speeds[3:]] == [80, 40, 150]


def test_the_ruler_lines_pass_through_the_points_that_read_gives(visit, bare):
    page = visit(bare("model2"))
    type_in(page, {"block_km": 3, "train_m": 800, "leader_kmh": 55, "fixed_min": 4})
    ends = page.locator("#lines .line").evaluate_all(
        "(all) => all.map(({ points: [a, , b] }) => [a.x, a.y, b.x, b.y])"
    )
    for line, step in zip(ends, read(bare("model2"), typed(page))["steps"], strict=True):
        start, end = np.reshape(line, (2, 2))
        for point in step["points"]:
            place = np.array([point["x_mm"], point["y_mm"]])
            detour = np.hypot(*(place - start)) + np.hypot(*(end - place))
            assert detour == pytest.approx(np.hypot(*(end - start)), abs=1e-3)


def test_next_step_lays_one_line_at_a_time(visit, bare):
    page = visit(bare("model2"))
    last = len(sheet_of(bare("model2")).manifest.steps)
    assert lines_drawn(page) == last > 1
    for number in (*range(1, last + 1), 1):
        page.get_by_role("button", name="Next step").click()
        assert lines_drawn(page) == number
        words = page.text_content("#instruction")
        assert words.startswith(f"Step {number}. ")
        assert words.endswith("Yours: 5.940 min.") == (number == last)
        assert page.inner_text('[aria-current="step"] span') in words
    page.get_by_role("button", name="Show all").click()
    assert lines_drawn(page) == last


def test_the_steps_are_in_the_sheets_own_words_and_in_the_order_of_working(visit, bare):
    page, manifest = visit(bare("model1"), "#follower_kmh=110"), sheet_of(bare("model1")).manifest
    captions = [manifest.caption("step", step.target).text for step in manifest.steps]
    # The sheet says which way the gain goes in a heading, and the page in the step that uses it.
    lead = [step.target for step in manifest.steps].index("lead_km")
    captions[lead] += f" {manifest.steps[lead].relation.note}"
    assert "behind a slower leader" in captions[lead]
    assert page.locator("#list li:visible span").all_text_contents() == captions
    assert page.text_content("#rule") == manifest.caption("rule").text
    for step in manifest.steps:
        page.get_by_role("button", name="Next step").click()
        assert page.text_content("#instruction").startswith(f"Step {step.number}. ")
        assert (page.locator('[data-box=""]').count() == 1) == (step is manifest.steps[-1])


def test_the_readers_figures_stand_in_the_sheets_boxes(visit, bare):
    page, sheet = visit(bare("model1")), sheet_of(bare("model1"))
    type_in(page, {"train_m": 710})  # an input that has no scale
    frame = page.locator("#sheet").bounding_box()
    pixels = frame["width"] / sheet.ink.size_mm[0]
    for key, figure in (("lead_km", "9.5"), ("running_min", "5.7"), ("headway_min", "7.200")):
        text = page.locator(f'[data-box="{key}"] text')
        assert text.text_content() == figure
        box, row = text.bounding_box(), sheet.manifest.caption("example", key).box_mm
        assert row[2] < (box["x"] - frame["x"]) / pixels
        assert row[1] < (box["y"] + box["height"] / 2 - frame["y"]) / pixels < row[3]


def test_a_value_below_the_start_of_a_scale_follows_the_printed_rule(visit, bare):
    page = visit(bare("model1"))
    type_in(page, {**LONGEST, "leader_kmh": 100, "follower_kmh": 100.5})
    start = sheet_of(bare("model1")).manifest.starts["gap_kmh"]
    assert f"Speed gap is under {start:g} km/h" in page.inner_text("#aside")
    assert reading(page) == pytest.approx(0.6 * (9.19 + 22.88 * start / 100.5) + 1.5, abs=0.002)
    type_in(page, {"follower_kmh": 99.5})
    assert page.text_content('[data-box="gain_km"]') == "0"
    assert (lines_drawn(page), reading(page)) == (1, pytest.approx(7.014, abs=0.002))


def test_equal_speeds_take_the_shortcut(visit, bare):
    page = visit(bare("model1"))
    type_in(page, {**LONGEST, "leader_kmh": 60, "follower_kmh": 80})
    every_line = lines_drawn(page)
    type_in(page, {"follower_kmh": 60})
    assert 0 < lines_drawn(page) < every_line
    assert "At equal speeds" in page.inner_text("#aside")


def test_the_route_chart_names_the_critical_block(visit, bare):
    page = visit(bare("route"))
    for leader, follower, block in (
        (60, 65, "5: Kut Chik – Khok Kruat"),
        (60, 100, "7: Phu Khao Lat – Nakhon Ratchasima"),
        (150, 50, "1: Nong Nam Khun – Sikhiu"),
    ):
        type_in(page, {"leader_kmh": leader, "follower_kmh": follower})
        assert page.inner_text("#aside") == f"Critical block {block}."
        assert_reads_as_the_pdf(page, bare("route"))


UNREADABLE = {
    "model2": [
        ({"block_km": 11}, "First block is off the sheet, which takes 1 to 10 km."),
        ({"leader_kmh": 0}, "Leader speed is off the sheet"),
        ({"leader_kmh": ""}, "Leader speed needs a number"),
        ({"leader_kmh": "NaN"}, "Leader speed needs a number"),
        ({"train_m": "1,000"}, "thousands mark"),
    ],
    "model1": [({"block_km": 20, "distance_km": 10}, "does not cover that case")],
}


@pytest.mark.parametrize("chart", UNREADABLE)
def test_a_case_that_cannot_be_read_is_said_and_shows_no_number(visit, bare, chart):
    page = visit(bare(chart))
    page.get_by_role("button", name="Next step").click()
    for case, words in UNREADABLE[chart]:
        type_in(page, case)
        assert words in page.get_by_role("alert").inner_text()
        assert answer(page) == "No reading"
        assert page.inner_text("#hand-error") + page.text_content("#instruction") == ""
        assert page.locator("#lines *, #figures *, #flags *, #list li:visible").count() == 0
        page.get_by_role("button", name="Example").click()
        assert_reads_as_the_pdf(page, bare(chart))


def test_a_decimal_comma_and_thai_digits_are_numbers(visit, bare):
    page = visit(bare("model2"))
    type_in(page, {**FIRST, "block_km": "5,52", "leader_kmh": "๑๐๐"})
    assert reading(page) == pytest.approx(5.052, abs=0.002)


def test_the_address_holds_the_case(visit, bare):
    page = visit(bare("model2"))
    case = {"block_km": 7.25, "train_m": 650, "leader_kmh": 95, "fixed_min": 2}
    type_in(page, case)
    first = answer(page)
    shared = visit(bare("model2"), page.evaluate("location.hash"))
    assert (typed(shared), answer(shared)) == (case, first)


def test_a_phone_needs_no_sideways_scrolling_and_keeps_the_answer_in_view(visit, bare):
    for chart in ("model1", "route"):
        page = visit(bare(chart), phone=True)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        for selector in ("#reading", "#safe", "#next", "#zoom", "#sheet"):
            box = page.locator(selector).bounding_box()
            assert 0 <= box["x"] <= 360 - box["width"] + 0.5, selector
            assert 0 <= box["y"] <= 740 - box["height"], selector
        page.get_by_role("button", name="Next step").tap()
        page.locator("#reading").tap()  # which fails if anything covers it
        page.get_by_role("button", name="Enlarge").tap()
        assert page.locator("#sheet").bounding_box()["width"] > 900
        assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("chart", ["model1", "best-speed"])
def test_on_a_phone_each_step_is_brought_out_from_under_the_answer(visit, bare, chart):
    page = visit(bare(chart), "#follower_kmh=110", phone=True)
    places = page.evaluate("""() => state.way.steps.map(() => {
        part("next").click();
        const shown = document.querySelector("#overlay .active").getBoundingClientRect();
        return [0, shown.top, shown.bottom, part("dock").getBoundingClientRect().top];
    })""")
    assert (np.diff(places) > 0).all()


def test_a_ruler_past_the_end_of_its_scale_stops_above_the_worksheet(visit, bare):
    page = visit(bare("route"), "#leader_kmh=130&follower_kmh=60")
    lowest = page.locator("#lines").evaluate("(all) => all.getBBox().y + all.getBBox().height")
    worksheet = sheet_of(bare("route")).manifest.caption("step", "ratio").box_mm[1]
    assert worksheet - 10 < lowest < worksheet


def test_every_control_is_labelled(visit, bare):
    page = visit(bare("model2"))
    for name, label in (("block_km", "First block"), ("leader_kmh", "Leader speed")):
        assert page.get_by_role("textbox", name=label).get_attribute("name") == name
    assert page.get_by_role("status", name="Minimum headway").get_attribute("name") == "reading"
    roles = {"textbox": "input:not([type])", "slider": ".handle, #slider", "button": "button"}
    for role, selector in roles.items():
        named = page.get_by_role(role, name=re.compile(r"\w")).count()
        assert named == page.locator(selector).count() >= 4


def test_a_page_prints_as_one_sheet_of_its_paper(visit, built):
    pdf = visit(built("model2")).pdf(prefer_css_page_size=True)
    with pypdfium2.PdfDocument(pdf) as document:
        sizes_mm = [np.array(page.get_size()) * 25.4 / 72 for page in document]
    expected = sheet_of(built("model2")).ink.size_mm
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
    assert page.locator("img").evaluate_all("(all) => all.every((img) => img.naturalWidth > 300)")
    assert page.get_by_role("link", name="Route chart").count() == 1
    page.get_by_role("link", name="Model 2: a faster leader").click()
    page.locator("#reading:not(:empty)").wait_for()
    assert reading(page) == pytest.approx(5.94, abs=0.002)
    page.get_by_role("link", name="All charts").click()
    assert page.url.endswith("/index.html")
