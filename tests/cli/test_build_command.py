import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pypdfium2
import pytest
from click.testing import CliRunner
from PIL import Image

import railnomo
from railnomo.cli.main import cli
from railnomo.readback.printed import open_sheet

LETTER_MM = [215.9, 279.4]
# The command, in a process that ends if it tries to start any other program.
ALONE = """
import os, sys
starts = ("subprocess.Popen", "os.system", "os.exec", "os.spawn", "os.posix_spawn")
sys.addaudithook(lambda event, _: event in starts and os._exit(99))
from railnomo.cli.main import main
main()
"""


def build(*arguments):
    return CliRunner().invoke(cli, ["build", "--jobs", "1", *map(str, arguments)])


def written(folder):
    return sorted(file.name for file in (folder / "output").iterdir())


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_each_format_is_the_size_of_the_paper_and_needs_no_other_program(tmp_path):
    arguments = "build model2 --paper Letter --format pdf,svg --format PNG -o new/folder"
    done = subprocess.run(
        [sys.executable, "-c", ALONE, *arguments.split()],
        env={**os.environ, "PATH": ""},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    pdf, svg, png = files = [tmp_path / name for name in done.stdout.splitlines()]
    assert sorted(files) == sorted((tmp_path / "new/folder").iterdir())
    assert [file.name for file in files] == ["model2.pdf", "model2.svg", "model2.png"]
    assert "cases read back" in done.stderr
    with pypdfium2.PdfDocument(pdf) as document:
        (page,) = document
        sizes_pt = [page.get_size()]
    sizes_pt.append(
        [float(number) for number in ElementTree.parse(svg).getroot().get("viewBox").split()[2:]]
    )
    for size in sizes_pt:
        assert sorted(side * 25.4 / 72 for side in size) == pytest.approx(LETTER_MM, abs=0.01)
    with Image.open(png) as image:
        size_mm = sorted(25.4 * side / image.info["dpi"][0] for side in image.size)
        assert size_mm == pytest.approx(LETTER_MM, abs=0.3)
        assert image.convert("L").getextrema() == (0, 255)


def test_a_range_a_constant_and_a_line_reach_every_sheet_that_has_them(tmp_path):
    (tmp_path / "line.csv").write_text("Station,km\nA,0\nB,2\nC,7\nD,10\n")
    result = build(
        *("route", "model2", "--line", "line.csv", "--paper", "a3", "--json"),
        *("--range", "leader_kmh=30:90", "follower_kmh=30:100", "--set", "train_m=600"),
    )
    assert result.exit_code == 0, result.output
    route, model2 = map(open_sheet, json.loads(result.stdout)["files"])
    assert written(tmp_path) == ["model2.pdf", "route.pdf"]
    assert "3 blocks" in result.stderr
    assert "[2/2]" in result.stderr
    for sheet in (route, model2):
        assert sheet.manifest.line.blocks_km == (2, 5, 3)
        assert sorted(sheet.ink.size_mm) == pytest.approx([297, 420], abs=0.01)
        assert sheet.manifest.definition.ranges["leader_kmh"] == (30, 90)
    low, high = model2.manifest.definition.ranges["block_km"]
    assert low <= 2 < 5 <= high < 7
    # The second block: 60 (7 + 0.6) / 40 - 60 (2) / 40 + 1.5.
    reading = railnomo.read(route.origin, {"leader_kmh": 40, "follower_kmh": 40})
    assert reading.reading == pytest.approx(9.9, abs=0.02)


def test_a_picture_alone_is_written_without_its_pdf(tmp_path):
    assert build("route", "--line", "mp-kk", "--format", "png").exit_code == 0
    assert written(tmp_path) == ["route.png"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("modle2", "Did you mean 'model2'?"),
        ("model2 modle3", "Did you mean 'model3'?"),
        ("missing.toml", "missing.toml"),
        ("--config missing.toml", "missing.toml"),
        ("model2 --range blok_km=1:2", "Did you mean 'block_km'?"),
        ("--range blok_km=1:2", "Did you mean 'block_km'?"),
        ("model2 --range block_km", "NAME=MIN:MAX"),
        ("model2 --range block_km=4", "block_km=MIN:MAX"),
        ("model2 --range block_km=1:", "missing a value"),
        ("model2 --range block_km=nan:4", "not a number"),
        ("model2 --range block_km=1:inf", "not a number"),
        ("model2 --range leader_kmh=0:100", "above 0"),
        ("model2 --range leader_kmh=-5:100", "above 0"),
        ("model2 --range block_km=5:2", "reversed"),
        ("model2 --range block_km=2:2", "empty"),
        ("model2 --range block_km=1:2 --range block_km=1:3", "twice"),
        ("capacity --range efficiency=0.5:1.2", "1 or less"),
        ("model3 --range block_km=10:20 distance_km=1:5", "block_km <= distance_km"),
        ("model2 --set train_m=300", "--range train_m=MIN:MAX"),
        ("station --range accel_ms2=1:2", "--set accel_ms2=VALUE"),
        ("station --set accel_ms2=0", "above 0"),
        ("station --set accel_ms2=", "missing a value"),
        ("route", "--line"),
        ("route --line missing.csv", "missing.csv"),
        ("capacity --line nnk-nr", "cannot use a line"),
        ("model2 --reverse", "--line"),
        ("model2 --paper a5", "a4, a3, letter"),
        ("model2 --format pfd", "Did you mean 'pdf'?"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(arguments, said, tmp_path):
    result = build(*arguments.split())
    assert result.exit_code == 2
    assert result.stdout == ""
    assert result.stderr.count("Error:") == 1
    assert said in result.stderr.splitlines()[-1]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("folder", ["notes.txt", "notes.txt/sheets"])
def test_a_file_in_place_of_the_folder_is_refused_before_any_work(folder, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    result = build("model2", "-o", folder)
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: Cannot write in")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_folder_that_cannot_be_written_is_refused_before_any_work(tmp_path, monkeypatch):
    # The tests may run as root, whom no mode keeps out.
    monkeypatch.setattr(os, "access", lambda path, mode: not mode & os.W_OK)
    result = build("model2")
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: Cannot write in output: permission denied")
    assert not list(tmp_path.iterdir())
