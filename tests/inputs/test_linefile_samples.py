"""Small files in the forms of public ones, each of which stands for a way to be misread.

Results are blocks, km and minutes, for 60 and 80 km/h, a 400 m train and 1.5 min.
"""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import railnomo
from railnomo.cli.main import cli
from railnomo.jobs.config import read_config

SAMPLES = Path(__file__).parent / "samples"
OFFER = re.compile(r"(?:Try|; or) (--.*?)(?: if [^()]*)? \((\d+) blocks?, ([\d.]+) km")


def headway(name, options=""):
    speeds = "--leader-kmh 60 --follower-kmh 80 --json"
    return CliRunner().invoke(
        cli, ["headway", str(SAMPLES / name), *shlex.split(f"{speeds} {options}")]
    )


def size(result):
    assert result.exit_code == 0, result.stderr
    return re.findall(r": (\d+) blocks?, ([\d.]+) km\.$", result.stderr, re.MULTILINE)[-1]


@pytest.mark.parametrize(
    ("name", "options", "blocks", "km", "minutes"),
    [
        ("network.csv", "--where Line=10", 3, 12.0, 8.350),
        ("network.csv", "--from Ashby --to Denby", 3, 12.0, 8.350),
        ("hidden-rows.xlsx", "--unit ft --rows visible", 3, 1.036, 2.418),
        ("hidden-rows.xlsx", "--unit ft --where DIRECTION=Up", 3, 1.036, 2.418),
        ("length-to-next.csv", "--distances to-next", 4, 10.6, 7.200),
        ("miles-chains.tsv", "", 3, 5.311, 4.988),
        ("miles-chains.tsv", "--unit mi.ch", 3, 5.311, 4.988),
        ("posts-beside-block.csv", "--unit ft --from 'row 3' --to 'row 6'", 3, 0.445, 2.145),
        ("two-posts-no-header.csv", "", 3, 5.614, 5.240),
        ("two-posts-no-header.csv", "--distance-column 2", 3, 5.614, 5.240),
        ("two-posts-no-header.csv", "--distance-column 3", 3, 5.614, 5.240),
        ("stop_times.txt", "--where trip_id=T1", 2, 3.1, 4.100),
        ("block-table.xlsx", "", 8, 1.15, 2.288),
        ("markdown.txt", "", 2, 12.4, 10.400),
        ("halt-without-post.tsv", "--skip-missing", 3, 9.1, 7.400),
        ("ids-and-coordinates.csv", "", 2, 8.34, 7.270),
    ],
)
def test_a_sample_gives_its_right_result(name, options, blocks, km, minutes):
    result = headway(name, options)
    assert size(result) == (str(blocks), f"{km:.3f}")
    assert json.loads(result.stdout)["headway_min"] == pytest.approx(minutes, abs=6e-4)


@pytest.mark.parametrize(
    ("name", "options", "cause", "first_offer"),
    [
        ("network.csv", "", "column 'Line'", "--where Line=10"),
        ("network.csv", "--sort", "column 'Line'", "--where Line=10"),
        ("network.csv", "--sort --from Ashby --to Brook", "column 'Line'", "--where Line=10"),
        ("hidden-rows.xlsx", "--unit ft", "rows 3, 5 and 7 are hidden", "--where DIRECTION=Up"),
        ("length-to-next.csv", "", "not plainly posts", "--distances to-next"),
        ("posts-beside-block.csv", "--unit ft", "row 3", "--from U1T --to U4T"),
        ("stop_times.txt", "", "2 trips", "--where trip_id=T1"),
        ("halt-without-post.tsv", "", "row 4: 'Old Halt'", "--skip-missing"),
        ("gap.csv", "", "row 4.*'1700' to '1705'", None),
        ("no-prolog.xml", "", "is XML", None),
    ],
)
def test_a_refusal_names_its_cause_and_each_cure_gives_what_it_says(
    name, options, cause, first_offer
):
    result = headway(name, options)
    assert result.exit_code == 2
    assert re.search(cause, result.stderr)
    offers = OFFER.findall(result.stderr)
    assert (offers[0][0] if offers else None) == first_offer
    for cure, *promised in offers:
        assert size(headway(name, f"{options} {cure}")) == tuple(promised)


def test_a_line_keeps_its_own_posts_whichever_way_it_runs():
    line = railnomo.load_line(SAMPLES / "posts-not-from-zero.csv")
    assert line.own_km(11.845) == 93.995
    back = railnomo.load_line(SAMPLES / "posts-not-from-zero.csv", reverse=True)
    assert back.own_posts_km == (97.5, 90.49, 86.11, 82.15)
    assert railnomo.load_line("nnk-nr").own_km(0) == 218.27


def test_a_table_of_blocks_is_named_by_number_and_warns_of_its_limits():
    assert railnomo.load_line(SAMPLES / "block-table.xlsx").stations[3] == "End of block 3"
    assert "limit is below 80 km/h in 8 of 8 blocks" in headway("block-table.xlsx").stderr


def test_hidden_rows_are_read_with_a_warning_until_the_user_chooses():
    sheet = "../../tables/samples/line.ods"
    result = headway(sheet)
    assert size(result)[0] == "2"
    assert "Warning: row 3 is hidden" in result.stderr
    assert "hidden" not in headway(sheet, "--rows all").stderr
    assert size(headway(sheet, "--rows visible"))[0] == "1"


def test_gtfs_stops_go_by_id_or_by_their_names_beside_it(tmp_path):
    header, *rows = (SAMPLES / "stop_times.txt").read_text().splitlines()
    path = tmp_path / "stop_times.txt"
    path.write_text("\n".join([header, *reversed(rows)]))
    assert railnomo.load_line(path, where="trip_id=T2").stations == ("ASH", "BRK", "CAR")
    (tmp_path / "stops.txt").write_text('stop_name,stop_id\nAshby,ASH\n"Carlton, East",CAR\n')
    line = railnomo.load_line(path, where={"trip_id": "T2"})
    assert line.stations == ("Ashby", "BRK", "Carlton, East")


def test_gtfs_without_distances_says_so(tmp_path):
    (tmp_path / "stop_times.txt").write_text("trip_id,stop_id,stop_sequence\n1,70,1\n1,75,4")
    with pytest.raises(railnomo.InputError, match="without shape_dist_traveled"):
        railnomo.load_line(tmp_path / "stop_times.txt")


def test_one_trip_is_found_in_a_timetable_too_long_to_hold(tmp_path, monkeypatch):
    monkeypatch.setattr("railnomo.inputs.line.file.MAX_ROWS", 1000)
    rows = (f"t{trip},{stop},{70 + stop},{2 * stop}" for trip in range(4000) for stop in range(3))
    path = tmp_path / "stop_times.txt"
    path.write_text("\n".join(["trip_id,stop_sequence,stop_id,shape_dist_traveled", *rows]))
    with pytest.raises(railnomo.InputError, match=r"'t0'.*--where trip_id="):
        railnomo.load_line(path)
    assert railnomo.load_line(path, where="trip_id=t3999").stations == ("70", "71", "72")


@pytest.mark.parametrize(
    ("name", "keys", "km"),
    [
        ("network.csv", 'where = "Line=10"', 12),
        ("network.csv", 'where = ["Line=20"]', 8.8),
        ("network.csv", "where = { Line = 10 }", 12),
        ("hidden-rows.xlsx", 'rows = "visible", unit = "m"', 3.4),
        ("length-to-next.csv", 'distances = "to-next"', 10.6),
        ("halt-without-post.tsv", "skip_missing = true", 9.1),
    ],
)
def test_a_set_file_takes_the_options(tmp_path, name, keys, km):
    shutil.copy(SAMPLES / name, tmp_path)
    (tmp_path / "set.toml").write_text(f'format = 1\nline = {{ file = "{name}", {keys} }}')
    assert read_config(tmp_path / "set.toml", print).line.length_km == km
