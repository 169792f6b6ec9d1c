import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from sheets import CHARTS, MODEL2_CASE, MODEL2_MIN, OUTPUT, Draft, committed, words

from railnomo.cli.main import cli
from railnomo.errors import CheckError
from railnomo.jobs.read import check_reading
from railnomo.readback.printed import open_sheet
from railnomo.readback.reading import read_case

MODEL2 = OUTPUT / "model2.pdf"
MODEL1 = OUTPUT / "model1.pdf"
FORMAT1 = OUTPUT.parent / "tests" / "readback" / "format1"
CASE = words(MODEL2_CASE)
MODEL1_CASE = {
    "block_km": 8,
    "distance_km": 30,
    "train_m": 400,
    "leader_kmh": 80,
    "follower_kmh": 80,
    "fixed_min": 2,
}
LOCKED = b"""%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]>> endobj
4 0 obj <</Filter/Standard/V 1/R 2/P -4/O(OOOO)/U(UUUU)>> endobj
trailer <</Root 1 0 R/Encrypt 4 0 R/ID[(a)(a)]>>
%%EOF
""".replace(b"OOOO", b"o" * 32).replace(b"UUUU", b"u" * 32)


@pytest.fixture(autouse=True)
def empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def run(*given):
    return CliRunner().invoke(cli, list(map(str, given)), catch_exceptions=False)


def refusal(*given):
    result = run("read", *given)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Error: ") and result.stderr.count("\n") == 1
    return result.stderr


def test_the_text_gives_the_reading_the_equation_and_each_step():
    lines = run("read", MODEL2, *CASE).stdout.splitlines()
    assert float(lines[0].split()[1]) == pytest.approx(MODEL2_MIN, abs=0.005)
    assert lines[1].split() == ["Equation", "7.0667", "min"]
    assert sum(" ruler " in line for line in lines) == len(committed("model2").manifest.steps)


@pytest.mark.parametrize(
    ("distance", "follower", "way"),
    [(20, 70, "On the shaded sides"), (95, 140, "On the white sides"), (20, 60, "Ends at step")],
)
def test_the_text_says_which_way_to_take_through_a_sheet_of_format_1(distance, follower, way):
    case = MODEL2_CASE | {"distance_km": distance, "leader_kmh": 60, "follower_kmh": follower}
    text = run("read", FORMAT1 / "model1.pdf", *words(case)).stdout
    assert way in text and "To be safe" not in text


def test_the_text_shows_each_sum_and_the_safe_figure():
    case = words(MODEL1_CASE | {"follower_kmh": 70})
    text = " ".join(run("read", MODEL1, *case).stdout.split())
    assert "sum leader_kmh=80 - follower_kmh=70 gap_kmh=10 " in text
    assert "sum block_km=8 + train_m=400 / 1000 - gain_km=3.14" in text
    safe = json.loads(run("read", MODEL1, *case, "--json").stdout)["safe"]
    assert f"To be safe {safe:g} min" in text and 5.943 < safe < 6.6
    assert "Rule" not in text and "Way" not in text


def test_at_equal_speeds_the_text_says_what_is_skipped():
    text = run("read", MODEL1, *words(MODEL1_CASE)).stdout
    assert "At equal speeds, Gain is 0" in text and "Ends at step" not in text


@pytest.mark.parametrize("follower", [79.5, 80.5])
def test_a_rule_for_the_start_of_a_scale_is_said_and_errs_on_the_safe_side(follower):
    result = run("read", MODEL1, *words(MODEL1_CASE | {"follower_kmh": follower}))
    reading, exact = (float(line.split()[1]) for line in result.stdout.splitlines()[:2])
    assert (result.exit_code, reading > exact + 0.05) == (0, True)
    start = committed("model1").manifest.starts["gap_kmh"]
    assert f"Speed gap is under {start:g} km/h, so the sheet errs on the safe side" in result.stdout


def test_a_wrong_reading_under_such_a_rule_is_not_blamed_on_the_rule():
    sheet = committed("model1")
    wrong = replace(read_case(sheet, MODEL1_CASE | {"follower_kmh": 80.5}), error_mm=0.5)
    with pytest.raises(CheckError, match=r"0\.50 mm from what its rule for a scale's start"):
        check_reading(sheet, wrong)


@pytest.mark.parametrize("chart", CHARTS)
def test_json_has_the_fixed_keys_and_each_ruler_is_a_straight_line_on_its_scales(chart):
    sheet = committed(chart)
    found = json.loads(run("read", sheet.origin, *words(sheet.manifest.example), "--json").stdout)
    assert found["reading"] == pytest.approx(found["exact"], rel=0.002)
    assert found["hand_error"] > 0
    assert found["steps"][-1]["points"][-1]["value"] == found["reading"]
    turning = {scale.id for scale in sheet.manifest.scales if scale.role == "turning"}
    for step in found["steps"]:
        *sources, total = step["points"]
        if step["kind"] == "sum":
            added = sum(term["weight"] * term["value"] for term in sources)
            assert added == pytest.approx(total["value"])
        else:
            assert len(sources) == {"ladder": 1, "carry": 1}.get(step["kind"], 2)
        places = np.array([(point["x_mm"], point["y_mm"]) for point in step["points"]])
        assert ((places > 10) & (places < np.array(sheet.ink.size_mm) - 10)).all()
        if step["kind"] == "ruler":
            assert abs(np.linalg.det(places[1:] - places[0])) < 1e-6
        for point in step["points"]:
            assert (point["value"] is None) == (point["scale"] in turning)


def test_json_names_each_quantity_and_the_shape_of_its_scale():
    def points(chart):
        sheet = committed(chart)
        found = run("read", sheet.origin, *words(sheet.manifest.example), "--json")
        return [step["points"] for step in json.loads(found.stdout)["steps"]]

    added, laid = points("best-speed")
    assert [(point["scale"], point["weight"]) for point in added] == [
        ("train_m", 1),
        ("margin_m", 1),
        ("clear_m", None),
    ]
    row = committed("best-speed").manifest.caption("step", "clear_m").box_mm
    assert all(row[1] < point["y_mm"] < row[3] for point in added)
    assert [(point["scale"], point["second_scale"], point["shape"]) for point in laid] == [
        ("clear_m", None, "straight"),
        ("speed_kmh", "brake_ms2", "grid"),
        ("headway_s", None, "straight"),
    ]
    shapes = {point["scale"]: point["shape"] for point in points("station")[0]}
    assert shapes["approach_kmh"] == "curve"


def test_json_positions_are_millimetres_from_the_top_left_of_the_page():
    found = json.loads(run("read", MODEL2, *CASE, "--json").stdout)
    with pypdfium2.PdfDocument(MODEL2) as document:
        image = document[0].render(scale=10 * 25.4 / 72, grayscale=True).to_pil()
    for point in (point for step in found["steps"] for point in step["points"]):
        assert image.getpixel((int(10 * point["x_mm"]), int(10 * point["y_mm"]))) < 128


def test_reading_loads_neither_the_geometry_nor_the_layout():
    script = (
        "import sys; from railnomo.cli.main import cli; cli(sys.argv[1:], standalone_mode=False); "
        "assert not {'pynomo', 'railnomo.chart.layout.search'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", script, "read", MODEL2, *CASE], check=True)


def test_a_sheet_that_disagrees_with_its_equation_exits_1_and_is_not_marked(tmp_path):
    draft = Draft()
    draft.shift("headway_min", 0.5)
    (tmp_path / "bad.pdf").write_bytes(draft.pdf())
    for more in ([], ["--mark", "mine.pdf"]):
        result = run("read", "bad.pdf", *CASE, *more)
        assert result.exit_code == 1
        assert "0.50 mm away" in result.stderr
    assert not (tmp_path / "mine.pdf").exists()


@pytest.mark.parametrize("chart", CHARTS)
def test_a_marked_copy_has_the_case_on_it_and_still_reads_the_same(chart):
    sheet = committed(chart)
    ranges = sheet.manifest.definition.ranges
    key = next(key for key in ranges if not sheet.manifest.definition.quantities[key].limits.whole)
    case = dict(sheet.manifest.example)
    case[key] += 0.05 * (sum(ranges[key]) / 2 - case[key])
    first = run("read", sheet.origin, *words(case), "--json", "--mark", "mine.pdf")
    found = json.loads(first.stdout)
    again = json.loads(run("read", "mine.pdf", *words(case), "--json").stdout)
    assert again["reading"] == pytest.approx(found["reading"], rel=1e-4)

    ink = open_sheet("mine.pdf").ink
    assert any(text.text.startswith("Your case") for text in ink.texts)
    added = [trace.points for trace in ink.traces[len(sheet.ink.traces) :] if trace.stroked]
    centres = np.array([(points.min(axis=0) + points.max(axis=0)) / 2 for points in added])
    for step in found["steps"]:
        for point in step["points"] if step["kind"] != "sum" else ():
            assert np.abs(centres - (point["x_mm"], point["y_mm"])).max(axis=1).min() < 0.05

    boxes = figures_in_boxes(sheet, "mine.pdf")
    assert boxes[sheet.manifest.definition.result] == pytest.approx(found["reading"], rel=1e-3)
    assert boxes.get("", found["safe"]) == found["safe"]
    for total in (step["points"][-1] for step in found["steps"] if step["kind"] == "sum"):
        assert boxes[total["scale"]] == pytest.approx(total["value"], rel=1e-3)


def figures_in_boxes(sheet, marked):
    """The numbers that a marked copy adds to the right of the worksheet's examples, by row."""
    old = {text.text for text in sheet.ink.texts if not text.text[0].isdigit()}
    figures = {}
    for text in open_sheet(marked).ink.texts:
        for row in sheet.manifest.captions:
            _, top, right, bottom = row.box_mm
            beside = text.box[0] > right and top < text.box[1] < text.box[3] < bottom
            if "example" in row.kind and beside and text.text not in old:
                figures[row.about] = float(text.text.replace("−", "-"))
    return figures


def test_a_marked_copy_has_the_readers_figures_in_the_worksheet():
    case = words(MODEL1_CASE | {"follower_kmh": 79.5})
    safe = json.loads(run("read", MODEL1, *case, "--json", "--mark", "mine.pdf").stdout)["safe"]
    assert figures_in_boxes(committed("model1"), "mine.pdf") == {
        "gap_kmh": 0.5,
        "run_km": 22,
        "gain_km": 0,
        "lead_km": 8.4,
        "running_min": 6.3,
        "headway_min": pytest.approx(8.3005, abs=0.00051),
        "": safe,
    }


def test_the_safe_figure_is_converted_in_the_row_for_the_second_unit():
    sheet = committed("station")
    case = words(sheet.manifest.example)
    safe = json.loads(run("read", sheet.origin, *case, "--json", "--mark", "m.pdf").stdout)["safe"]
    foot = sheet.manifest.caption("rule").box_mm[3]
    added = open_sheet("m.pdf").ink.texts[len(sheet.ink.texts) :]
    (figure,) = (text.text for text in added if foot < text.box[1] < foot + 5)
    assert 0.999 < float(figure) * safe / 3600 <= 1


def test_the_critical_block_is_written_in_the_ladders_box():
    run("read", OUTPUT / "route.pdf", "leader_kmh=104", "follower_kmh=124", "--mark", "mine.pdf")
    assert figures_in_boxes(committed("route"), "mine.pdf")["ratio#2"] == 6


def test_a_case_read_backwards_fills_the_same_boxes():
    case = {key: value for key, value in MODEL1_CASE.items() if key != "block_km"}
    run("read", MODEL1, *words(case), "headway_min=6", "--mark", "mine.pdf")
    boxes = figures_in_boxes(committed("model1"), "mine.pdf")
    assert (boxes["lead_km"], boxes["running_min"], boxes["headway_min"]) == (5.333, 4, 6)
    assert 6 < boxes[""] < 6.5


@pytest.mark.parametrize("path", sorted(FORMAT1.glob("*.pdf")), ids=lambda path: path.stem)
def test_a_sheet_of_format_1_is_still_marked(path):
    case = words(open_sheet(path).manifest.example)
    first = run("read", path, *case, "--mark", "mine.pdf")
    marked = open_sheet("mine.pdf")
    assert any(text.text.startswith("Your case") for text in marked.ink.texts)
    assert marked.manifest.format == 1
    assert run("read", "mine.pdf", *case).stdout == first.stdout


def test_a_mark_never_replaces_its_sheet_or_goes_on_another_mark(tmp_path):
    shutil.copy(MODEL2, "sheet.pdf")
    for name in ("sheet.pdf", tmp_path / "." / "sheet.pdf"):
        assert "is the sheet itself" in refusal("sheet.pdf", *CASE, "--mark", name)
    assert (tmp_path / "sheet.pdf").read_bytes() == MODEL2.read_bytes()
    assert "ends in .pdf" in refusal("sheet.pdf", *CASE, "--mark", "mine.png")
    assert "not a folder" in refusal("sheet.pdf", *CASE, "--mark", "sheet.pdf/mine.pdf")
    assert run("read", "sheet.pdf", *CASE, "--mark", "mine.pdf").exit_code == 0
    assert "already has a case" in refusal("mine.pdf", *CASE, "--mark", "again.pdf")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine.pdf", "sheet.pdf"]


def options_in(message):
    return re.search(r"Build it with (.*)\.$", message)[1].split()


def test_the_options_offered_for_a_value_off_the_sheet_make_a_sheet_that_reads_it():
    case = MODEL2_CASE | {"block_km": 12.34, "leader_kmh": 33}
    message = refusal(MODEL2, *words(case))
    assert "block_km is 12.34" in message and "leader_kmh is 33" in message
    assert run("build", "model2", *options_in(message)).exit_code == 0
    assert run("read", "output/model2.pdf", *words(case)).exit_code == 0

    # The next sheet must keep the ranges that this one was built with.
    case["train_m"] = 1250
    options = options_in(refusal("output/model2.pdf", *words(case)))
    assert run("build", "model2", *options).exit_code == 0
    found = json.loads(run("read", "output/model2.pdf", *words(case), "--json").stdout)
    assert found["reading"] == pytest.approx(60 * 13.59 / 33 + 2, abs=0.02)


def test_another_constant_is_refused_with_the_option_that_sets_it():
    case = ["leader_kmh=60", "follower_kmh=65", "train_m=750"]
    assert options_in(refusal(OUTPUT / "route.pdf", *case)) == ["--set", "train_m=750"]


def test_the_very_end_of_a_scale_is_on_the_sheet():
    for end in (0, 1):
        case = {
            key: ends[end] for key, ends in committed("model2").manifest.definition.ranges.items()
        }
        assert run("read", MODEL2, *words(case)).exit_code == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"block_km": "nan"}, "block_km is 'nan', which is not a number"),
        ({"block_km": "inf"}, "not a number"),
        ({"block_km": ""}, "block_km is missing a value"),
        ({"leader_kmh": 0}, "above 0"),
        ({"leader_kmh": -80}, "above 0"),
        ({"leader_kph": 80}, "no variable 'leader_kph'"),
    ],
)
def test_a_bad_value_is_refused_and_nothing_is_written(tmp_path, change, message):
    assert message in refusal(MODEL2, *words(MODEL2_CASE | change), "--mark", "mine.pdf")
    assert list(tmp_path.iterdir()) == []


def test_a_missing_or_misspelt_value_and_a_broken_condition_are_refused():
    assert "Add fixed_min=VALUE" in refusal(MODEL2, *CASE[:-1])
    misspelt = [word.replace("kmh", "kph") for word in CASE]
    assert "Did you mean 'leader_kmh'" in refusal(MODEL2, *misspelt)
    case = MODEL2_CASE | {"distance_km": 5, "follower_kmh": 100}
    assert "needs block_km <= distance_km" in refusal(OUTPUT / "model3.pdf", *words(case))


def other_pdf(path):
    with pypdfium2.PdfDocument.new() as document:
        document.new_page(595, 842)
        document.save(path)


def with_attachment(**changes):
    draft = Draft()
    draft.manifest |= changes
    return draft.pdf()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path: None, "Cannot read"),
        (lambda path: path.mkdir(), "is not a file"),
        (lambda path: path.write_bytes(b""), "does not open as a PDF"),
        (lambda path: path.write_text("block_km,7"), "does not open as a PDF"),
        (other_pdf, "is not a railnomo sheet"),
        (lambda path: shutil.copy(OUTPUT / "field-book.pdf", path), "the one-page PDF"),
        (lambda path: path.write_bytes(MODEL2.read_bytes()[:9000]), "cut short"),
        (lambda path: path.write_bytes(MODEL2.read_bytes()[:-200]), "cut short"),
        (lambda path: path.write_bytes(LOCKED), "is encrypted"),
        (lambda path: path.write_bytes(with_attachment(format=3)), "Upgrade"),
        (lambda path: path.write_bytes(with_attachment(steps=[])), "damaged"),
    ],
)
def test_a_file_that_is_not_a_whole_sheet_is_refused(tmp_path, make, message):
    make(tmp_path / "sheet.pdf")
    found = refusal("sheet.pdf", *CASE)
    assert message in found and "sheet.pdf" in found


def test_a_sheet_that_a_viewer_saved_turned_reads_the_same():
    with pypdfium2.PdfDocument(MODEL2) as document:
        document[0].set_rotation(90)
        document.save("turned.pdf")
    assert run("read", "turned.pdf", *CASE).stdout == run("read", MODEL2, *CASE).stdout


def test_the_smallest_float_is_off_the_sheet_like_any_other():
    assert "Off the sheet" in refusal(MODEL2, *words({**MODEL2_CASE, "block_km": 5e-324}))


def test_the_cure_for_a_result_beyond_its_cropped_scale_works(tmp_path):
    def build(*options):
        arguments = ["build", "capacity", "-o", str(tmp_path), *options]
        assert CliRunner().invoke(cli, arguments).exit_code == 0

    case = words({"headway_min": 4, "next_headway_min": 4, "hours": 20, "efficiency": 0.9})
    reading = ["read", str(tmp_path / "capacity.pdf"), *case]
    build("--range", "trains=10:100")
    refusal = CliRunner().invoke(cli, reading).stderr
    build(*re.search(r"with (--range.*)\.", refusal)[1].split())
    assert "270 trains" in CliRunner().invoke(cli, reading).stdout
