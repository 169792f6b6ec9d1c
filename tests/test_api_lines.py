"""The API's functions on lines and tracks give what the commands print."""

import json

import pytest
from click.testing import CliRunner

import railnomo
from railnomo.cli.main import cli


def printed(command):
    return json.loads(CliRunner().invoke(cli, [*command.split(), "--json"]).stdout)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_papers_rule_is_compared_with_the_exact_headway():
    found = railnomo.compare_paper("nnk-nr", 60, 65)
    assert (found.model, found.critical_block) == ("model3", 5)
    assert (found.exact_min, found.model_min) == pytest.approx((12.450, 11.123), abs=5e-4)


def test_capacity_is_the_commands():
    found = railnomo.capacity("nnk-nr", 60, 100, follower_m=200, hours=6, efficiency=0.8)
    options = "--leader-kmh 60 --follower-kmh 100 --follower-m 200 --hours 6 --efficiency 0.8"
    shown = printed(f"capacity nnk-nr {options}")
    assert (found.uic, found.finishing) == (shown["uic"], shown["eq8"])
    assert railnomo.capacity("nnk-nr", 55, efficiency=0.7).scott == pytest.approx(90.90, abs=0.005)


def test_a_file_of_trains_is_pushed_together(tmp_path):
    (tmp_path / "trains.csv").write_text("name,speed,length\nslow,60,400\nfast,100,400\n")
    found = railnomo.occupancy("nnk-nr", "trains.csv")
    assert found.compressed_min == pytest.approx(23.778 + 5.052, abs=1e-3)


def test_tracks_are_the_commands_and_can_be_drawn(tmp_path):
    (plan,) = railnomo.tracks(length_km=30, layout="mixed-track", diagram="groups.svg")
    (shown,) = printed("tracks --length-km 30 --layout mixed-track")["layouts"]
    assert plan.total_per_day == shown["trains_per_day"]
    assert (tmp_path / "groups.svg").read_bytes().startswith(b"<svg")


def test_a_headway_diagram_and_a_handout_are_written(tmp_path):
    railnomo.headway("nnk-nr", 60, 65, diagram="stairs.pdf")
    for path in (tmp_path / "stairs.pdf", railnomo.handout("mp-kk", "out.pdf", paper="Letter")):
        assert path.read_bytes().startswith(b"%PDF")


def test_a_file_of_cases_is_filled_from_the_values_beside_it(tmp_path):
    (tmp_path / "cases.csv").write_text("leader_kmh\n80\n100\n")
    values = {"block_km": 5.52, "train_m": 400, "fixed_min": 1.5}
    found = railnomo.calc_cases("model2", tmp_path / "cases.csv", values)
    assert [case.result for case in found] == pytest.approx([5.94, 5.052])


def test_a_new_definition_can_be_worked_out():
    case = {"block_km": 5.52, "train_m": 400, "fixed_min": 1.5, "leader_kmh": 80}
    assert railnomo.calc(railnomo.new("mine", source="model2"), case).result == pytest.approx(5.94)


@pytest.mark.parametrize(
    "call",
    [
        lambda: railnomo.headway("nnk-nr", 60, 60, diagram="stairs.jpg"),
        lambda: railnomo.capacity("nnk-nr", 60, 0),
        lambda: railnomo.capacity("nnk-nr", 60, follower_m=0),
        lambda: railnomo.occupancy("nnk-nr", "absent.csv"),
        lambda: railnomo.tracks(layout="triple-track"),
        lambda: railnomo.handout("nnk-nr", "out.txt"),
        lambda: railnomo.handout("nnk-nr", "out.pdf", paper="a5"),
        lambda: railnomo.handout("nnk-nr", "out.pdf", hours=0),
        lambda: railnomo.new("a/../?"),
    ],
)
def test_bad_input_raises_input_error_and_writes_nothing(call, tmp_path):
    with pytest.raises(railnomo.InputError):
        call()
    assert list(tmp_path.iterdir()) == []
