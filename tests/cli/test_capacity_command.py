import json

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli


def run(words):
    return CliRunner().invoke(cli, ["capacity", "nnk-nr", *words.split()], catch_exceptions=False)


@pytest.fixture(autouse=True)
def trains_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "name,speed_kmh,length_m\n" + "Freight,60,400\nExpress,100,400\n" * 3
    (tmp_path / "trains.csv").write_text(rows)


def test_two_alternating_types_give_all_four_methods():
    words = "--leader-kmh 60 --follower-kmh 100"
    found = json.loads(run(f"{words} --json").stdout)
    assert [found[key] for key in ("uic", "eq8", "whole_trains")] == pytest.approx(
        [99.90, 96.55, 98], abs=0.005
    )
    text = run(words).stdout
    assert all(
        words in text for words in ("99.89", "96.55", " 98 ", "23.78", "5.06", "rounded down")
    )


def test_one_speed_is_one_type_of_train():
    found = json.loads(run("--leader-kmh 55 --efficiency 0.7 --json").stdout)
    assert found["scott"] == pytest.approx(90.90, abs=0.005)
    assert found["uic"] == pytest.approx(0.7 * 1440 / found["headway_min"])


def test_the_second_types_length_counts_only_when_it_leads():
    found = json.loads(run("--leader-kmh 60 --follower-kmh 100 --follower-m 900 --json").stdout)
    assert (found["headway_min"], found["next_headway_min"]) == pytest.approx((23.778, 5.352))


def test_a_trains_file_gives_the_matrix_and_both_shares():
    found = json.loads(run("--trains trains.csv --hours 2 --json").stdout)
    assert found["headway_matrix_min"][0] == pytest.approx([10.69, 23.778])
    assert found["compressed_share"] == pytest.approx(86.49 / 120)
    assert found["grouped_share"] == pytest.approx(64.238 / 120)


def test_the_text_says_which_order_fits_the_usable_share():
    listed, grouped = run("--trains trains.csv --hours 2 --efficiency 0.7").stdout.splitlines()[2:4]
    assert listed.split()[-2:] == ["72.1%", "NO"]
    assert grouped.split()[-2:] == ["53.6%", "yes"]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("", "--leader-kmh"),
        ("--follower-kmh 60", "--leader-kmh"),
        ("--leader-kmh 60 --efficiency 70", "--efficiency"),
        ("--leader-kmh 60 --hours 0", "--hours"),
        ("--trains trains.csv --train-m 300", "--train-m"),
        ("--trains absent.csv", "absent.csv"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(words, named):
    result = run(words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert named in result.stderr


def test_a_slowest_speed_above_a_trains_is_warned_of():
    assert "too high" in run("--leader-kmh 100 --follower-kmh 60 --slowest-kmh 80").stderr
    assert "Warning" not in run("--leader-kmh 60 --slowest-kmh 55").stderr
