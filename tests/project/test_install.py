"""The installed package runs from an empty folder. Its dependencies are this environment's."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]


def run(*command, cwd, **environment):
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(source):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", "dist", ".", cwd=source)
    (built,) = (source / "dist").glob("railnomo-*-py3-none-any.whl")
    return str(built)


def git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    settings = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *arguments, cwd=source, **settings)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_install_builds_validates_and_reads_a_sheet(package, tmp_path, monkeypatch):
    for name in [key for key in os.environ if key.startswith("GIT_")]:
        monkeypatch.delenv(name)  # inside a git hook, these would name the real repository
    source, site, empty = (tmp_path / name for name in ("source", "site", "empty"))
    for name in ("src", "nomographs", "validation"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, source)
    run(*PIP, "install", *OFFLINE, "--target", site, package(source), cwd=tmp_path)
    data = {file.relative_to(source / "src") for file in (source / "src").rglob("*.*")}
    assert not [file for file in data if not (site / file).exists()]
    shutil.rmtree(source / "nomographs")
    empty.mkdir()

    def installed(*command):
        return run(*command, cwd=empty, PYTHONPATH=str(site))

    where = "from railnomo.files import shipped; print(shipped('nomographs'), end='')"
    assert Path(installed(sys.executable, "-c", where)).is_relative_to(site.resolve())
    railnomo = shutil.which("railnomo", path=site / "bin")
    installed(railnomo, "build", "route", "--line", "nnk-nr", "--format", "pdf,html")
    assert "10.690" in installed(railnomo, "validate")
    speeds = ["leader_kmh=60", "follower_kmh=100"]
    answer = json.loads(installed(railnomo, "read", "output/route.pdf", *speeds, "--json"))
    assert answer["reading"] == pytest.approx(23.778, abs=0.02)
