"""What users stored in format 1 opens in every later release.

The files in ``format1`` are as the first release wrote them. Never replace them; a new format gets
a folder of its own. Between them they have bands, a ladder, a shortcut, shaded sides, second
units and constants.
"""

import shutil
from pathlib import Path

import pytest

import railnomo
from railnomo.readback.printed import open_sheet

STORED = Path(__file__).with_name("format1")
TRAINS = {"block_km": 8.79, "distance_km": 31.67, "train_m": 400, "fixed_min": 1.5}
STATION = {"length_m": 182.88, "approach_kmh": 64.37376, "depart_kmh": 64.37376, "dwell_s": 45}
CASES = [
    ("route", {"leader_kmh": 60, "follower_kmh": 65}, 12.450),
    ("model1", {**TRAINS, "leader_kmh": 60, "follower_kmh": 60}, 10.690),
    ("model1", {**TRAINS, "leader_kmh": 65, "follower_kmh": 60}, 8.223),
    ("capacity", {"headway_min": 20, "next_headway_min": 10, "hours": 12, "efficiency": 0.75}, 36),
    ("station", {**STATION, "signal_s": 0}, 91.227),
]
CHARTS = sorted({chart for chart, *_ in CASES})


@pytest.mark.parametrize(("chart", "case", "exact"), CASES)
def test_a_stored_sheet_still_reads_and_takes_a_mark(tmp_path, chart, case, exact):
    reading = railnomo.read(STORED / f"{chart}.pdf", case, mark=tmp_path / "mine.pdf")
    assert (reading.reading, reading.exact) == pytest.approx((exact, exact), abs=0.005)
    assert (tmp_path / "mine.pdf").exists()


def test_the_stored_sheets_still_validate():
    validation = railnomo.validate(STORED)
    assert validation.faults == ()
    assert sorted(sheet.chart for sheet in validation.sheets) == CHARTS


@pytest.mark.parametrize(("chart", "case", "exact"), CASES)
def test_a_stored_definition_still_gives_its_result(chart, case, exact):
    found = railnomo.calc(
        STORED / f"{chart}.toml", case, line="nnk-nr" if chart == "route" else None
    )
    assert found.result == pytest.approx(exact, abs=0.0005)


@pytest.mark.parametrize(("chart", "case", "exact"), [CASES[0], *CASES[2:]])
def test_a_stored_definition_still_builds(tmp_path, chart, case, exact):
    shutil.copy(STORED / f"{chart}.toml", tmp_path / "ours.toml")
    line = "nnk-nr" if chart == "route" else None
    (sheet,) = railnomo.build(tmp_path / "ours.toml", output=tmp_path, line=line)
    assert railnomo.read(sheet, case).reading == pytest.approx(exact, abs=0.02)


def test_a_stored_definition_whose_titles_crowd_still_builds(tmp_path):
    (sheet,) = railnomo.build(STORED / "lineside.toml", output=tmp_path)
    case = {"speed_kmh": 120, "sighting_m": 400, "blocks_m": 4045, "overlap_m": 100}
    case |= {"train_m": 200, "system_s": 3}
    assert railnomo.read(sheet, case).reading == pytest.approx(145.35, abs=0.1)


def test_a_stored_definition_with_a_hopeless_corner_says_where_that_is(tmp_path):
    (sheet,) = railnomo.build(STORED / "single-track.toml", output=tmp_path)
    case = {"length_km": 47, "speed1_kmh": 90, "speed2_kmh": 55, "headway1_min": 13}
    reading = railnomo.read(sheet, case | {"headway2_min": 13.7, "trains1": 2, "trains2": 2})
    assert 0 < reading.safe < reading.exact == pytest.approx(52.7, abs=0.1)
    assert "a reading may be out by" in open_sheet(sheet).manifest.caption("rule").text
