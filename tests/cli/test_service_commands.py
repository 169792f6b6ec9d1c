"""``run``, and ``headway``, ``capacity`` and ``new`` with a service; and the API beside them."""

import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from made_services import PATH, STOCK

import railnomo
from railnomo.cli.main import cli

BUNDLED = "nnk-nr --service nnk-nr"
PAIR = f"headway {BUNDLED} --leader local --follower express"
STEADY = "headway nnk-nr --leader-kmh 60 --follower-kmh 60"


@pytest.fixture(autouse=True)
def in_a_folder_with_a_path_and_stock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.yaml").write_text(PATH)
    Path("stock.yaml").write_text(STOCK)


def run(words):
    return CliRunner().invoke(cli, shlex.split(words), catch_exceptions=False)


def printed(words):
    return json.loads(run(f"{words} --json").stdout)


def test_run_gives_the_time_at_each_station_by_its_own_post():
    found = printed(f"run {BUNDLED} --train local")
    first, second, *_, last = found["stations"]
    assert (first["km"], first["depart_s"], second["km"]) == (218.27, 0, 223.79)
    # 5,520 m at 25 m/s, and half the times to accelerate and to brake.
    assert second["arrive_s"] == pytest.approx(5520 / 25 + 25 + 25 / 1.2)
    assert second["depart_s"] == pytest.approx(second["arrive_s"] + 60)
    assert (
        found["running_s"]
        == last["arrive_s"]
        == railnomo.run("nnk-nr", "nnk-nr", "local").running_s
    )
    text = run(f"run {BUNDLED} --train local").stdout
    assert "Sikhiu 223.790 4:27 5:27 0" in " ".join(text.split())
    assert "Illustrative" in text


def test_run_takes_a_path_and_draws_it():
    found = printed("run path.yaml --stock stock.yaml --diagram run.svg")
    assert found["running_s"] == railnomo.run_path("path.yaml", "stock.yaml").running_s
    assert Path("run.svg").read_bytes().startswith(b"<svg")
    assert "not reached" in run("run path.yaml --stock stock.yaml").stdout


def test_headway_keeps_its_keys_and_adds_the_parts_and_the_constant_speed_figure():
    found = printed(PAIR)
    steady = printed("headway nnk-nr --leader-kmh 90 --follower-kmh 110 --train-m 120")
    assert steady.keys() <= found.keys()
    assert found["constant_speed"]["headway_min"] == pytest.approx(steady["headway_min"])
    assert sum(found["parts_s"].values()) == pytest.approx(60 * found["headway_min"])
    assert found["paper"]["short_min"] == found["headway_min"] - found["paper"]["headway_min"]
    assert (
        found["headway_min"]
        == railnomo.service_headway("nnk-nr", "nnk-nr", "local", "express").headway_min
    )


def test_the_text_has_the_parts_and_the_assumptions():
    text = " ".join(run(f"{PAIR} --diagram stairs.pdf").stdout.split())
    for words in ("min too short)", "Dwell 60.0", "Setup 12 s, sighting 12 s", "7 stops of 60 s"):
        assert words in text
    assert Path("stairs.pdf").read_bytes().startswith(b"%PDF")


def test_a_buffer_adds_to_the_headway_and_a_top_speed_replaces_the_files():
    plain_min = printed(PAIR)["headway_min"]
    assert printed(f"{PAIR} --buffer-min 2")["headway_min"] == pytest.approx(plain_min + 2)
    slower = printed(f"{PAIR} --follower-kmh 80")
    assert slower["follower_kmh"] == 80
    assert slower["headway_min"] < plain_min - 5


def test_capacity_has_every_pair_and_their_cycle():
    found = printed(f"capacity {BUNDLED} --hours 10 --efficiency 0.8")
    matrix = found["headway_matrix_min"]
    assert found["trains"] == ["local", "express", "freight"]
    assert matrix[0][1] == printed(PAIR)["headway_min"]
    assert found["compressed_min"] == pytest.approx(matrix[0][1] + matrix[1][2] + matrix[2][0])
    assert found["uic"] == pytest.approx(0.8 * 600 * 3 / found["compressed_min"])
    assert (
        found["uic"] == railnomo.service_capacity("nnk-nr", "nnk-nr", hours=10, efficiency=0.8).uic
    )
    assert "then express" in run(f"capacity {BUNDLED}").stdout


@pytest.mark.parametrize("words", [STEADY, "capacity nnk-nr --leader-kmh 60"])
def test_without_a_service_the_figures_are_said_not_to_hold_for_stopping_trains(words):
    assert "do not hold for trains that stop" in run(words).stdout
    assert "do not hold for trains that stop" in run(f"{words} --json").stderr


def test_a_target_gives_the_signals_at_the_lines_own_posts():
    target = printed(f"{STEADY} --target-min 10")["target"]
    assert (target["missing_blocks"], target["possible"]) == ([5], True)
    assert target["signals"] == [{"km": 245.545, "block": 5}]
    assert railnomo.plan_signals("nnk-nr", 60, 60, 10).signals[0].km == 245.545
    assert "245.545" in run(f"{STEADY} --target-min 10").stdout
    assert "is met already" in run(f"{STEADY} --target-min 11").stdout


def test_a_target_with_a_service_is_met_or_explained():
    target = printed(f"{PAIR} --target-min 21")["target"]
    assert (target["missing_blocks"], len(target["signals"])) == ([7], 1)
    plan = railnomo.service_signals("nnk-nr", "nnk-nr", "local", "express", 21)
    assert plan.headway_min == target["headway_min"] <= 21
    assert "New signals cannot meet it. At km 263.650" in run(
        f"{PAIR} --target-min 15"
    ).stdout.replace("\n", " ")


def test_a_new_service_works_as_it_stands_and_with_every_comment_taken_up():
    result = run("new 'my trains' --service")
    assert run(result.stderr.partition("run: railnomo ")[2]).exit_code == 0
    text = Path("my trains.toml").read_text(encoding="utf-8")
    for start in ("[", "from_km", "to_km", "kmh", "permille", "stock"):
        text = text.replace(f"\n# {start}", f"\n{start}")
    Path("all.toml").write_text(text.replace("freight.yaml", "stock.yaml"), encoding="utf-8")
    assert printed("capacity mp-kk --service all.toml")["trains"] == ["local", "express", "freight"]
    assert railnomo.new("other", service=True).read_text("utf-8").count("[trains.local]") == 1


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (f"run {BUNDLED}", "Say which train with --train: local, express or freight"),
        (f"run {BUNDLED} --train locl", "no train 'locl'. Did you mean 'local'?"),
        (f"run {BUNDLED} --train local --path a", "--path is for a railtoolkit path"),
        (f"run {BUNDLED} --stock stock.yaml", "Give either"),
        ("run nnk-nr", "Give either"),
        ("run path.yaml --service nnk-nr", "Give either"),
        ("run nnk-nr --stock stock.yaml", "goes with a railtoolkit path"),
        ("run path.yaml --stock stock.yaml --reverse", "does not go with --stock"),
        ("run nnk-nr --service absent.toml", "railnomo new NAME --service"),
        ("run mp-kk --service nnk-nr --train local", "is off the line"),
        (f"headway {BUNDLED} --leader local", "--follower"),
        (f"{PAIR} --dwell-min 1", "--dwell-min does not go with --service"),
        (f"{PAIR} --train-m 300", "--train-m does not go with --service"),
        (f"{PAIR} --leader-kmh 1500", "--leader-kmh"),
        (f"{STEADY} --leader local", "--leader names a train of a service"),
        (f"{STEADY} --target-min 0", "--target-min"),
        (f"capacity {BUNDLED} --leader-kmh 60", "--leader-kmh does not go with --service"),
        (f"capacity {BUNDLED} --trains a.csv", "--trains does not go with --service"),
        ("new mine --service --from model2", "does not go with --service"),
    ],
)
def test_bad_input_exits_2(words, said):
    result = run(words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert said in result.stderr
