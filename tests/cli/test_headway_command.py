import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli

CLOSE = "nnk-nr --leader-kmh 60 --follower-kmh 65"


def run(words):
    return CliRunner().invoke(cli, ["headway", *words.split()], catch_exceptions=False)


def test_json_has_the_exact_headway_every_block_and_the_papers_figure():
    result = run(f"{CLOSE} --json")
    found = json.loads(result.stdout)
    assert (found["headway_min"], found["critical_block"]) == (pytest.approx(12.45), 5)
    assert len(found["blocks"]) == 7
    assert found["blocks"][4] == {
        "from": "Kut Chik",
        "to": "Khok Kruat",
        "length_km": 8.79,
        "headway_min": found["headway_min"],
    }
    assert found["paper"]["headway_min"] == pytest.approx(11.123, abs=0.0005)
    assert found["paper"]["too_short"]
    assert "too short" in result.stderr


def test_the_text_rounds_up_names_the_block_and_warns():
    text = run("nnk-nr --leader-kmh 65 --follower-kmh 60").stdout
    assert "Minimum headway  8.23 min (8 min 14 s)" in text
    assert "5, Kut Chik – Khok Kruat" in text
    assert "1.26 min too short" in text
    assert "rounded up" in text


def test_it_says_when_the_cross_check_is_short_too():
    assert "still 2.22 min too short" in run("mp-kk --leader-kmh 60 --follower-kmh 80").stdout


def test_there_is_no_warning_where_the_paper_is_right():
    assert "Warning" not in run("nnk-nr --leader-kmh 60 --follower-kmh 100").output


def test_buffer_and_dwell_add_to_the_fixed_time():
    found = json.loads(run(f"{CLOSE} --fixed-min 1 --buffer-min 2 --dwell-min 0.75 --json").stdout)
    assert found["headway_min"] == pytest.approx(12.45 - 1.5 + 3.75)


@pytest.mark.parametrize(
    ("name", "start"), [("a.pdf", b"%PDF"), ("a.SVG", b"<svg"), ("new/a.png", b"\x89PNG")]
)
def test_the_diagram_is_in_the_format_of_its_suffix(name, start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(f"{CLOSE} --diagram {name}").exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (f"{CLOSE} --leader-kmh nan", "--leader-kmh"),
        (f"{CLOSE} --follower-kmh 0", "--follower-kmh"),
        (f"{CLOSE} --train-m 400m", "--train-m"),
        (f"{CLOSE} --buffer-min -1", "--buffer-min"),
        (f"{CLOSE} --dwell-min inf", "--dwell-min"),
        (f"{CLOSE} --diagram a.jpg", ".png"),
        ("nnk-nr --leader-kmh 60", "--follower-kmh"),
        ("absent.csv --leader-kmh 60 --follower-kmh 60", "absent.csv"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(words, named, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(f"--diagram a.pdf {words}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert named in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_commands_load_no_drawing_library_until_they_draw():
    script = (
        "import sys, railnomo.cli.headway, railnomo.cli.capacity, railnomo.cli.tracks, "
        "railnomo.cli.handout; print({'numpy', 'pyx', 'typst', 'pypdfium2'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.strip() == "set()"
