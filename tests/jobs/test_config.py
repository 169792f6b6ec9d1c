"""Sets of charts, and what the options of a build do to them."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli
from railnomo.jobs.config import read_config
from railnomo.jobs.request import Changes, definitions_for
from railnomo.rail.line import Line

SET = """\
format = 1
charts = ["route", "model2", "capacity"]
output = "sheets"
paper = "A3"
formats = ["pdf", "svg"]
line = { file = "lines\\\\branch.csv", from = "Brook", unit = "km" }

[ranges]
leader_kmh = [40, 120]
hours = [2, 18]

[constants]
train_m = 600

[chart.model2.ranges]
leader_kmh = [30, 90]
block_km = [2, 9]
"""
CONFIG = Path("office/set.toml")


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("office/lines").mkdir(parents=True)
    Path("office/lines/branch.csv").write_text("Ashby,0\nBrook,5\nCarlton,8\nDenby,15\n")
    CONFIG.write_text(SET)


def request(charts=(), output=None, paper=None, formats=(), changes=None, line=None):
    kept = read_config(CONFIG, print)
    return kept.overridden(charts, output, paper, formats, changes or Changes(), line)


def charts(**options):
    return {chart.name: chart for chart in definitions_for(request(**options))}


def build(*words):
    return CliRunner().invoke(cli, ["build", *words], catch_exceptions=False)


def test_paths_start_from_the_folder_of_the_set():
    found = request()
    assert (found.output, found.paper) == (Path("office/sheets"), "a3")
    assert found.line.stations == ("Brook", "Carlton", "Denby")


def test_a_set_finds_a_definition_beside_it_and_changes_it_by_name():
    CliRunner().invoke(cli, ["new", "office/mine"])
    CONFIG.write_text('format = 1\ncharts = ["mine.toml"]\nchart.mine.ranges.speed_kmh = [20, 80]')
    assert charts()["mine"].ranges["speed_kmh"] == (20, 80)


def test_a_set_that_names_no_chart_is_the_catalogue():
    CONFIG.write_text("format = 1")
    assert len(charts()) == 16
    CONFIG.write_text('format = 1\nline = "mp-kk"')
    assert len(charts()) == 17


def test_a_charts_own_range_outranks_the_sets_and_the_lines():
    found = charts()
    assert found["route"].ranges["leader_kmh"] == (40, 120)
    assert found["route"].constants["train_m"] == 600
    assert found["model2"].ranges["leader_kmh"] == (30, 90)
    assert found["model2"].ranges["block_km"] == (2, 9)


def test_options_outrank_the_set():
    found = charts(changes=Changes({"leader_kmh": (60, 70)}, {"train_m": 200}))
    assert found["route"].ranges["leader_kmh"] == found["model2"].ranges["leader_kmh"] == (60, 70)
    assert found["route"].constants["train_m"] == 200
    line = Line("other", ("A", "B"), (0, 4))
    found = request(output="here", paper="letter", formats=["png"], line=line)
    assert (found.output, found.paper, found.formats) == (Path("here"), "letter", ("png",))
    assert found.line == line


def test_one_chart_of_a_set_is_built_though_it_has_neither_its_line_nor_all_its_ranges():
    assert charts(charts=["capacity"])["capacity"].ranges["hours"] == (2, 18)
    assert build("capacity", "--config", str(CONFIG)).exit_code == 0
    assert sorted(file.name for file in Path("office/sheets").iterdir()) == [
        "capacity.pdf",
        "capacity.svg",
    ]


@pytest.mark.parametrize(
    ("sound", "faulty", "said"),
    [
        ("format = 1", "format = 2\nnovelty = 1", "format: is 2; this railnomo reads format 1."),
        ("paper =", "papr =", "papr: unknown key. Did you mean 'paper'?"),
        ('"A3"', '"A0"', "paper: cannot be 'a0'."),
        ('"svg"', '"svgg"', "formats: cannot have 'svgg'. Did you mean 'svg'?"),
        ('"capacity"', '"capacty"', "charts: Unknown chart 'capacty'. Did you mean 'capacity'?"),
        ('"capacity"', '"absent.toml"', "charts: Cannot read "),
        ('"route", "model2", ', "", "line: none of these charts can use it."),
        ('"sheets"', '"sheets\\new"', "output: has a control character. Write a path with /"),
        ("branch", "absent", "line: There is no line file "),
        ("lines\\\\branch.csv", "", "line: names no file."),
        ("from =", "form =", "line.form: unknown key. Did you mean 'from'?"),
        ("[40, 120]", "[120, 40]", "ranges.leader_kmh: the range of leader_kmh is reversed."),
        ("[40, 120]", "[0, 120]", "ranges.leader_kmh: leader_kmh is 0."),
        ("hours", "huors", "ranges.huors: No input 'huors' on these charts. Did you mean 'hours'?"),
        ("= 600", "= -1", "constants.train_m: train_m is -1."),
        ("chart.model2", "chart.model3", "chart.model3: unknown key."),
        ("block_km", "hours", "chart.model2.ranges.hours: No input 'hours' on model2."),
    ],
)
def test_an_error_in_a_set_names_the_file_and_the_key(sound, faulty, said):
    assert SET.count(sound) == 1
    CONFIG.write_text(SET.replace(sound, faulty))
    result = build("--config", str(CONFIG))
    assert (result.exit_code, Path("office/sheets").exists()) == (2, False)
    assert f"Error: {CONFIG}: {said}" in result.stderr


def test_a_definition_is_not_taken_for_a_set():
    CliRunner().invoke(cli, ["new", "mine"])
    assert "Leave out --config" in build("--config", "mine.toml").stderr


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("model2 --range block_km=5:1", "reversed. Put 1 before 5."),
        ("model2 --range block_km=5:5", "empty"),
        ("model2 --range block_km=nan:5", "not a number"),
        ("model2 --range block_km=5", "Write it as block_km=MIN:MAX."),
        ("model2 --range leader_kmh=0:80", "above 0"),
        ("model2 --range blok_km=1:5", "Did you mean 'block_km'?"),
        ("model3 --range gain_km=1:5", "Its range follows from"),
        ("model2 --set train_m=500", "use --range train_m=MIN:MAX"),
        ("station --range accel_ms2=1:2", "use --set accel_ms2=VALUE"),
        ("model3 --range block_km=50:60 --range distance_km=1:10", "hardly any case"),
        ("capacity --line nnk-nr", "capacity cannot use a line"),
        (f"capacity --config {CONFIG} --range leader_kmh=1:2", "No input 'leader_kmh' on capacity"),
    ],
)
def test_a_change_that_no_sheet_could_take_is_refused(words, said):
    result = build(*words.split(), "-o", "out")
    assert (result.exit_code, Path("out").exists()) == (2, False)
    assert said in result.stderr
