import csv
import io
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli

MPH, FOOT = 1.609344, 0.3048
TRAIN = "train_m=400 fixed_min=1.5"
LONGEST = f"block_km=8.79 distance_km=31.67 {TRAIN}"
LAST = f"block_km=6.21 distance_km=45.38 {TRAIN}"
MODEL2 = f"model2 block_km=5.52 {TRAIN}"
STATION = f"station approach_kmh={40 * MPH} depart_kmh={40 * MPH} dwell_s=45 signal_s=0"
OPEN_LINE = f"open-line emergency_ms2={3 * MPH / 3.6} signal_s=0"
PASSENGER, FREIGHT = (90, 12.9987), (55, 13.6669)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(words):
    return CliRunner().invoke(cli, ["calc", *words.split()], catch_exceptions=False)


def groups(chart, first, second, count):
    return (
        f"{chart} length_km=47 speed1_kmh={first[0]} headway1_min={first[1]} trains1={count} "
        f"speed2_kmh={second[0]} headway2_min={second[1]} trains2=1"
    )


SECTION = "length_km=47 speed1_kmh=90 speed2_kmh=55 headway2_min=13.6669"
FIGURES = {
    f"model1 {LONGEST} leader_kmh=60 follower_kmh=60": "10.690",
    f"model1 {LONGEST} leader_kmh=100 follower_kmh=100": "7.014",
    f"{MODEL2} leader_kmh=80": "5.940",
    f"{MODEL2} leader_kmh=100": "5.052",
    f"{MODEL2} leader_kmh=65": "6.965",
    f"model3 {LAST} leader_kmh=60 follower_kmh=80": "17.903",
    f"model3 {LAST} leader_kmh=60 follower_kmh=100": "23.778",
    f"model3 {LAST} leader_kmh=60 follower_kmh=65": "11.123",
    "route --line nnk-nr leader_kmh=65 follower_kmh=60": "8.223",
    "route --line nnk-nr leader_kmh=60 follower_kmh=65": "12.450",
    "route --line nnk-nr leader_kmh=60 follower_kmh=65 train_m=900 fixed_min=0": "11.450",
    "route --line mp-kk leader_kmh=60 follower_kmh=80": "29.595",
    "capacity headway_min=23.778 next_headway_min=5.052 hours=24 efficiency=1": "99.90",
    "double-track wait_min=12 block_km=1 train_m=498 speed_kmh=90": "110.78",
    "double-track wait_min=12 block_km=1 train_m=528 speed_kmh=55": "105.36",
    groups("single-track", PASSENGER, PASSENGER, 5): "75.35",
    groups("single-track", FREIGHT, FREIGHT, 2): "37.17",
    groups("single-track", PASSENGER, FREIGHT, 3): "53.04",
    groups("mixed-track", PASSENGER, FREIGHT, 6): "90.32",
    f"side-tracks {SECTION}": "6.044",
    f"passing-loops {SECTION}": "1.459",
    f"{OPEN_LINE} length_m={1400 * FOOT} speed_kmh={50 * MPH}": "35.76",
    f"{OPEN_LINE} length_m={1400 * FOOT} speed_kmh={25 * MPH}": "46.52",
    f"{OPEN_LINE} length_m={1000 * FOOT} speed_kmh={25 * MPH}": "35.61",
    f"{STATION} length_m={600 * FOOT}": "91.23",
}


@pytest.mark.parametrize(("words", "figure"), FIGURES.items())
def test_the_reference_figures_to_their_last_digit(words, figure):
    half = 0.5001 * 10 ** -len(figure.partition(".")[2])
    found = json.loads(run(f"{words} --json").stdout)
    assert found["result"] == pytest.approx(float(figure), abs=half)


# Irlik (2021), Table 1, with the site's constants fitted to it.
IRLIK = {
    "lineside blocks_m=4045 overlap_m=100 system_s=3": """speed_kmh,sighting_m,paper,hourly
        40,400,430.05,8\n80,400,216.53,16\n100,400,173.82,20\n120,400,145.35,24
        140,466.7,126.73,28\n160,533,112.76,31""",
    "etcs block_m=1530 overlap_m=100 system_s=4.5": """speed_kmh,braking_m,paper,hourly
        40,420,207.00,17\n80,788,122.31,29\n100,831,100.30,35\n120,1106,92.58,38
        140,1422,88.12,40\n160,1850,87.30,41""",
    "virtual-block block_m=200 system_s=4.5 report_s=6": """speed_kmh,braking_m,block_m,paper,hourly
        40,420,,84.30,42\n80,788,,63.96,56\n100,831,,54.82,65\n120,1106,,55.68,64
        140,1422,233.3,58.21,61\n160,1850,266.7,62.63,57""",
}


@pytest.mark.parametrize("words", IRLIK)
def test_a_file_of_cases_gives_irliks_table(words):
    Path("cases.csv").write_text(IRLIK[words])
    found = json.loads(run(f"{words} train_m=200 --cases cases.csv --json").stdout)
    assert len(found) == 6
    for case in found:
        assert case["result"] == pytest.approx(float(case["row"]["paper"]), abs=0.01)
        assert int(case["second"]) == int(case["row"]["hourly"])


def test_it_is_not_bound_to_the_ranges_of_the_sheet():
    assert run("model2 block_km=99 train_m=1000 leader_kmh=300 fixed_min=0").stdout.endswith(
        " 20 min\n"
    )


def test_text_is_rounded_the_safe_way():
    assert " 4.2324 min" in run(f"{MODEL2} leader_kmh=130").stdout  # 4.232308
    capacity = "capacity headway_min=9 next_headway_min=9 hours=1 efficiency=1"
    assert " 6.6666 trains" in run(capacity).stdout


def test_a_second_unit_is_rounded_the_safe_way_too():
    assert "(39.461 trains/h)" in run(f"{STATION} length_m={600 * FOOT}").stdout  # 39.46188
    braking = Path(__file__).parents[1] / "chart/own/braking.toml"
    Path("braking.toml").write_bytes(braking.read_bytes())
    result = run("braking.toml speed_kmh=90 brake_ms2=0.5 reaction_s=2")
    assert "675 m (738.19 yd)" in result.stdout  # 738.18898


def test_the_paper_s_models_warn_that_they_can_be_short():
    assert "can read short" in run(f"{MODEL2} leader_kmh=65").stderr


def test_the_station_shows_parts_that_add_up():
    words = f"{STATION} length_m={600 * FOOT}"
    found = json.loads(run(f"{words} --json").stdout)
    assert list(found["parts"].values()) == pytest.approx([16.894, 45, 16, 0, 13.333], abs=0.001)
    assert sum(found["parts"].values()) == pytest.approx(found["result"])
    assert all(label in run(words).stdout for label in found["parts"])


@pytest.mark.parametrize(("length_m", "warned"), [(119.1, True), (119.3, False)])
def test_the_station_warns_where_the_train_cannot_stop_within_its_length(length_m, warned):
    result = run(f"{STATION} length_m={length_m}")  # it needs 119.2 m
    assert result.exit_code == 0
    assert ("stop within its own length" in result.stderr) == warned


@pytest.fixture
def trains():
    text = "Our fleet\n\nName;Length (m);accel_ms2\n=Long;182,88;\nShort;80;1,2\n"
    Path("trains.csv").write_text(text, "utf-16")
    return f"{STATION} --cases trains.csv"


def test_cases_as_text_mark_the_rows_that_are_warned_of(trains):
    header, _, long, short = run(trains).stdout.splitlines()
    assert header.split()[-2:] == ["headway_s", "trains/h"]
    assert long.split() == ["=Long", "182,88", "91.228", "39.461"]
    assert short.endswith("see warning")


def test_cases_as_csv_have_one_decimal_mark_and_no_formula(trains):
    long, short = csv.DictReader(io.StringIO(run(f"{trains} --csv").stdout))
    assert (long["Name"], long["length_m"], long["caution"]) == ("'=Long", "182.88", "")
    assert (long["accel_ms2"], short["accel_ms2"]) == ("1.1176", "1.2")
    assert float(long["headway_s"]) == pytest.approx(91.22727, abs=1e-5)
    assert "own length" in short["caution"]


def test_its_own_csv_is_a_file_of_cases(trains):
    Path("again.csv").write_text(run(f"{trains} --csv").stdout)
    first, second = (
        [case["result"] for case in json.loads(run(f"{words} --json").stdout)]
        for words in (trains, "station --cases again.csv")
    )
    assert second == pytest.approx(first)


def test_a_value_that_no_row_needs_is_not_dropped_in_silence(trains):
    assert "Every row has its own length_m" in run(f"{trains} length_m=99").stderr
    assert "Every row" not in run(f"{trains} accel_ms2=1").stderr


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("modle2", "Did you mean 'model2'?"),
        (MODEL2, "missing a value. Add leader_kmh=VALUE."),
        (f"{MODEL2} leader_kmh=", "leader_kmh is missing a value"),
        (f"{MODEL2} leader_khm=80", "Did you mean 'leader_kmh'?"),
        (f"{MODEL2} leader_kmh=80 follower_kmh=60", "'follower_kmh'. It takes block_km,"),
        (f"{MODEL2} leader_kmh 80", "Write it as NAME=VALUE"),
        (f"{MODEL2} leader_kmh=nan", "not a number"),
        (f"{MODEL2} leader_kmh=inf", "not a number"),
        (f"{MODEL2} leader_kmh=80mph", "with no unit"),
        (f"{MODEL2} leader_kmh=0", "leader_kmh is 0. Give a value above 0."),
        (f"{MODEL2} leader_kmh=-80", "Give a value above 0."),
        (f"{MODEL2} leader_kmh=1e-320", "no finite value"),
        (f"{MODEL2} leader_kmh=1,200", "reads two ways"),
        (f"{MODEL2} leader_kmh=80 train_m=1", "train_m is given twice"),
        (f"{MODEL2} leader_kmh=80 --csv --json", "Choose one"),
        (f"{MODEL2} leader_kmh=80 --line nnk-nr", "use the chart route"),
        (f"model3 {LAST} leader_kmh=80 follower_kmh=60", "needs leader_kmh <= follower_kmh, but"),
        (groups("mixed-track", FREIGHT, PASSENGER, 6), "needs speed2_kmh <= speed1_kmh"),
        (groups("single-track", FREIGHT, FREIGHT, 2.5), "Give a whole number."),
        ("capacity headway_min=5 next_headway_min=5 hours=24 efficiency=80", "1 or less"),
        ("route leader_kmh=60 follower_kmh=65", "Add --line"),
        (f"{MODEL2} --cases absent.csv", "Cannot read absent.csv"),
        (f"{MODEL2} --cases speeds.csv", "speeds.csv, row 3: leader_kmh is 0."),
        (f"{MODEL2} --cases speeds.csv --decimal comma", "--decimal is for a line file"),
    ],
)
def test_bad_input_exits_2_with_one_message_and_no_result(words, said):
    Path("speeds.csv").write_text("leader_kmh\n80\n0\n")
    result = run(words)
    assert (result.exit_code, result.stdout, result.stderr.count("Error:")) == (2, "", 1)
    assert said in result.stderr
