import json
import re
import shutil
import subprocess
import sys

import numpy as np
import pypdfium2
import pytest
from click.testing import CliRunner
from sheets import CHARTS, MODEL2_CASE, MODEL2_MIN, OUTPUT, Draft, committed, words

from railnomo.cli.main import cli
from railnomo.readback.printed import open_sheet

MODEL2 = OUTPUT / "model2.pdf"
CASE = words(MODEL2_CASE)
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
    assert sum(" ruler " in line for line in lines) == 3


@pytest.mark.parametrize(
    ("distance", "follower", "way"),
    [(20, 70, "On the shaded sides"), (95, 140, "On the white sides"), (20, 60, "Ends at step")],
)
def test_the_text_says_which_way_through_the_sheet_to_take(distance, follower, way):
    case = MODEL2_CASE | {"distance_km": distance, "leader_kmh": 60, "follower_kmh": follower}
    assert way in run("read", OUTPUT / "model1.pdf", *words(case)).stdout


@pytest.mark.parametrize("chart", CHARTS)
def test_json_has_the_fixed_keys_and_each_ruler_is_a_straight_line_on_its_scales(chart):
    sheet = committed(chart)
    found = json.loads(run("read", sheet.origin, *words(sheet.manifest.example), "--json").stdout)
    assert found["reading"] == pytest.approx(found["exact"], rel=0.002)
    assert found["hand_error"] > 0
    assert found["steps"][-1]["points"][-1]["value"] == found["reading"]
    turning = {it.id for it in sheet.manifest.scales if it.role == "turning"}
    for step in found["steps"]:
        assert len(step["points"]) == {"ruler": 3, "ladder": 2, "carry": 2}[step["kind"]]
        places = np.array([(it["x_mm"], it["y_mm"]) for it in step["points"]])
        assert ((places > 10) & (places < np.array(sheet.ink.size_mm) - 10)).all()
        if step["kind"] == "ruler":
            assert abs(np.linalg.det(places[1:] - places[0])) < 1e-6
        for point in step["points"]:
            assert (point["value"] is None) == (point["scale"] in turning)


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
    key = next(it for it in ranges if not sheet.manifest.definition.quantities[it].limits.whole)
    case = dict(sheet.manifest.example)
    case[key] += 0.05 * (sum(ranges[key]) / 2 - case[key])
    first = run("read", sheet.origin, *words(case), "--json", "--mark", "mine.pdf")
    found = json.loads(first.stdout)
    again = json.loads(run("read", "mine.pdf", *words(case), "--json").stdout)
    assert again["reading"] == pytest.approx(found["reading"], rel=1e-4)

    ink = open_sheet("mine.pdf").ink
    assert any(text.text.startswith("Your case") for text in ink.texts)
    added = [it.points for it in ink.traces[len(sheet.ink.traces) :] if it.stroked]
    centres = np.array([(it.min(axis=0) + it.max(axis=0)) / 2 for it in added])
    for step in found["steps"]:
        for point in step["points"]:
            assert np.abs(centres - (point["x_mm"], point["y_mm"])).max(axis=1).min() < 0.05


def test_a_mark_never_replaces_its_sheet_or_goes_on_another_mark(tmp_path):
    shutil.copy(MODEL2, "sheet.pdf")
    for name in ("sheet.pdf", tmp_path / "." / "sheet.pdf"):
        assert "is the sheet itself" in refusal("sheet.pdf", *CASE, "--mark", name)
    assert (tmp_path / "sheet.pdf").read_bytes() == MODEL2.read_bytes()
    assert "ends in .pdf" in refusal("sheet.pdf", *CASE, "--mark", "mine.png")
    assert "not a folder" in refusal("sheet.pdf", *CASE, "--mark", "sheet.pdf/mine.pdf")
    assert run("read", "sheet.pdf", *CASE, "--mark", "mine.pdf").exit_code == 0
    assert "already has a case" in refusal("mine.pdf", *CASE, "--mark", "again.pdf")
    assert sorted(it.name for it in tmp_path.iterdir()) == ["mine.pdf", "sheet.pdf"]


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
        case = {key: it[end] for key, it in committed("model2").manifest.definition.ranges.items()}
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
    misspelt = [it.replace("kmh", "kph") for it in CASE]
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
        (lambda path: path.write_bytes(with_attachment(format=2)), "Upgrade"),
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
