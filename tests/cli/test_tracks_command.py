import json

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli
from railnomo.rail.tracks.layouts import LAYOUTS
from railnomo.readback.trackstable import published_table


def run(words):
    return CliRunner().invoke(cli, ["tracks", *words.split()], catch_exceptions=False)


def test_the_defaults_give_the_whole_of_table_2_in_its_order():
    first_ways = {}
    for plan in json.loads(run("--json").stdout)["layouts"]:
        first_ways.setdefault((plan["layout"], *plan["trains"]), plan["directions_per_day"])
    published = [row.paper for row in published_table() if "priority" in row.label]
    ours = [each for pair in first_ways.values() for each in pair]
    assert ours == pytest.approx(published, abs=1)


def test_figures_with_side_tracks_and_no_others_are_marked_ideal():
    table = run("").stdout.split("\n\n")[1].splitlines()[2:]
    assert {row.split()[0] for row in table} == set(LAYOUTS)
    for row in table:
        assert ("ideal" in row) == row.startswith(("side-tracks", "passing-loops"))


def test_a_layout_that_cannot_work_is_explained_and_the_others_are_still_given():
    text = run("--max-cycle-min 70").stdout
    assert "No single-track for trains 1 and 2: one train of each takes 82.61 min" in text
    assert "groups of 1 + 1 in 62.67 min" in text


def test_a_layout_can_be_shown_and_drawn_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = json.loads(run("--layout passing-loops --diagram loops.pdf --json").stdout)
    assert {plan["layout"] for plan in found["layouts"]} == {"passing-loops"}
    assert (tmp_path / "loops.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--length-km 0", "--length-km"),
        ("--speed2-kmh nan", "--speed2-kmh"),
        ("--max-cycle-min inf", "--max-cycle-min"),
        ("--max-cycle-min 30", "--max-cycle-min"),
        ("--max-cycle-min 1e9", "--max-cycle-min"),
        ("--layout triple", "double-track"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(words, named, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(f"{words} --diagram a.pdf")
    assert (result.exit_code, result.stdout) == (2, "")
    assert named in result.stderr
    assert list(tmp_path.iterdir()) == []
