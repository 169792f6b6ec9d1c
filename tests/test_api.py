import logging
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from sheets import MODEL2_CASE, MODEL2_MIN, OUTPUT, Draft

import railnomo


def test_the_docs_list_exactly_the_public_names():
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    table = page.split("\n## ")[0]
    assert sorted(re.findall(r"^\| `(\w+)", table, re.MULTILINE)) == sorted(railnomo.__all__)
    assert all(getattr(railnomo, name).__doc__ for name in railnomo.__all__)
    assert not hasattr(railnomo, "read_case")


def test_importing_the_package_loads_no_drawing_library():
    script = "import sys, railnomo; assert not {'typst', 'pyx', 'pynomo'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_charts_are_listed_with_their_titles():
    charts = railnomo.list_charts()
    assert {"model1", "route", "station"} <= charts.keys()
    assert "faster leader" in charts["model2"]


def test_calc_is_not_bound_to_a_sheets_ranges():
    found = railnomo.calc("model2", MODEL2_CASE | {"block_km": 89.4})
    assert (found.result, found.unit) == (pytest.approx(62), "min")


def test_the_route_chart_and_headway_agree_on_a_line():
    speeds = {"leader_kmh": 60, "follower_kmh": 65}
    found = railnomo.headway("nnk-nr", **speeds)
    assert (found.headway_min, found.critical_block) == (pytest.approx(12.450, abs=5e-4), 5)
    assert railnomo.calc("route", speeds, line="nnk-nr").result == pytest.approx(found.headway_min)


def test_a_line_is_loaded_with_the_commands_options_and_says_what_it_understood(tmp_path, caplog):
    (tmp_path / "line.csv").write_text("Station,Post\nA,0\nB,3000\nC,8000\nD,9000\n")
    with caplog.at_level(logging.INFO, "railnomo"):
        line = railnomo.load_line(tmp_path / "line.csv", unit="m", start="B", end="D")
    assert (line.stations, line.blocks_km) == (("B", "C", "D"), (5, 1))
    assert "2 blocks" in caplog.text
    assert railnomo.load_line("nnk-nr", reverse=True).blocks_km[0] == 6.21


def test_a_line_can_be_made_in_python():
    line = railnomo.Line("Branch", ("A", "B", "C"), (0, 3, 8))
    assert railnomo.headway(line, 60, 60, train_m=500, fixed_min=1).headway_min == 6.5


@pytest.mark.parametrize(
    "posts", [(0, 8, 3), (0, 3, 3), (2, 3, 8), (0, math.nan, 8), (0, 3, math.inf), (0, 3)]
)
def test_a_line_whose_posts_would_give_a_wrong_headway_is_refused(posts):
    with pytest.raises(railnomo.InputError, match="Branch"):
        railnomo.headway(railnomo.Line("Branch", ("A", "B", "C"), posts), 60, 60)


def test_build_read_and_validate_make_a_round_trip_and_print_nothing(tmp_path, capfd):
    files = railnomo.build(
        "route",
        output=tmp_path,
        paper="letter",
        formats=["pdf", "svg"],
        ranges={"leader_kmh": (40, 120)},
        constants={"train_m": 750},
        line="mp-kk",
    )
    assert files == [tmp_path / "route.pdf", tmp_path / "route.svg"]
    mark = tmp_path / "mine.pdf"
    reading = railnomo.read(files[0], {"leader_kmh": 45, "follower_kmh": 80}, mark=mark)
    exact = railnomo.headway("mp-kk", 45, 80, train_m=750)
    assert reading.reading == pytest.approx(exact.headway_min, abs=0.02)
    assert reading.band.startswith(f"{exact.critical_block}:")
    assert mark.read_bytes().startswith(b"%PDF")
    validation = railnomo.validate(tmp_path)
    assert validation.faults == ()
    assert [(report.chart, report.paper) for report in validation.sheets] == [("route", "letter")]
    assert capfd.readouterr() == ("", "")


def test_read_raises_for_a_wrong_sheet_and_validate_reports_it(tmp_path):
    assert railnomo.read(OUTPUT / "model2.pdf", MODEL2_CASE).exact == pytest.approx(MODEL2_MIN)
    draft = Draft()
    draft.shift("headway_min", 0.5)
    (tmp_path / "bad.pdf").write_bytes(draft.pdf())
    with pytest.raises(railnomo.CheckError, match="is wrong"):
        railnomo.read(tmp_path / "bad.pdf", MODEL2_CASE)
    assert not railnomo.validate(tmp_path / "bad.pdf").passed


@pytest.mark.parametrize(
    "call",
    [
        lambda: railnomo.calc("modle2", MODEL2_CASE),
        lambda: railnomo.calc("model2", MODEL2_CASE | {"block_km": math.nan}),
        lambda: railnomo.read(OUTPUT / "model2.pdf", MODEL2_CASE | {"block_km": None}),
        lambda: railnomo.read(OUTPUT / "model2.pdf", MODEL2_CASE, mark="mine.png"),
        lambda: railnomo.headway("nnk-nr", 0, 60),
        lambda: railnomo.build("model2", ranges={"block_km": (5, 2)}),
        lambda: railnomo.build("model2", paper="a5"),
        lambda: railnomo.validate(),
    ],
)
def test_bad_input_raises_input_error_and_writes_nothing(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(railnomo.InputError):
        call()
    assert list(tmp_path.iterdir()) == []
