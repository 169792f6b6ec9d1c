"""The Makefile's care for the report, and git's for the sheets."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
@pytest.mark.parametrize(
    ("failing", "report"), [("none", "new\n"), ("validate", "old\n"), ("build", "old\n")]
)
def test_make_charts_replaces_the_report_only_when_all_has_passed(failing, report, tmp_path):
    scripts = {"pip": "", "python": "", "railnomo": f'echo new; test "$1" != {failing}'}
    (tmp_path / "env/bin").mkdir(parents=True)
    for name, text in scripts.items():
        (tmp_path / "env/bin" / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / "env/bin" / name).chmod(0o755)
    (tmp_path / "pyproject.toml").touch()
    (tmp_path / "validation").mkdir()
    (tmp_path / "validation/report.txt").write_text("old\n")
    command = ["make", "-f", ROOT / "Makefile", "charts", "VENV=env"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode == 0) == (failing == "none"), done.stderr
    assert [file.read_text() for file in (tmp_path / "validation").iterdir()] == [report]


@pytest.mark.skipif(not (ROOT / ".git").exists() or not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("file", ["output/model2.pdf", "output/route.png"])
def test_git_never_changes_the_line_ends_of_a_sheet(file):
    said = subprocess.check_output(["git", "check-attr", "text", file], cwd=ROOT, text=True)
    assert said == f"{file}: text: unset\n"
