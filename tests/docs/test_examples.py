"""The examples in the manual, in each command's help and in docstrings all run."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sysconfig
import textwrap

import pytest
from click.testing import CliRunner
from manual_pages import FENCE, PAGES, ROOT, text_of

from railnomo.cli.main import cli

SETTING_UP = re.compile(r"^(make|pipx?|(py|python3?) -m pip) .*$", re.MULTILINE)
RUN = [
    page
    for page in PAGES
    if any(fence["info"] in ("sh", "python") for fence in FENCE.finditer(text_of(page)))
]
DOCTESTED = [
    ".".join(path.relative_to(ROOT / "src").with_suffix("").parts)
    for path in sorted((ROOT / "src").rglob("*.py"))
    if ">>> " in text_of(path)
]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


def shell(script):
    if not shutil.which("sh"):
        pytest.skip("the examples need a POSIX shell")
    done = subprocess.run(
        ["sh", "-ec", script], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, f"{script}\n{done.stderr}"
    return done.stdout + done.stderr


def follow(text, folder, capsys):
    """Do what a page's blocks say, in order."""
    names, printed = {"__name__": "example"}, ""
    for block in FENCE.finditer(text):
        info, body = block["info"], textwrap.dedent(block["body"])
        if title := re.search(r'title="(.+)"', info):
            (folder / title[1]).parent.mkdir(parents=True, exist_ok=True)
            (folder / title[1]).write_text(body, encoding="utf-8")
        elif info == "sh":
            printed = shell(SETTING_UP.sub("", body))
        elif info == "python":
            exec(compile(body, "<example>", "exec"), names)
            printed = capsys.readouterr().out
        elif info == "text output":
            for line in filter(None, body.splitlines()):
                assert line in printed.splitlines(), printed


@pytest.mark.parametrize("page", RUN, ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, tmp_path, capsys):
    follow(text_of(page), tmp_path, capsys)


@pytest.mark.parametrize(
    "text",
    [
        "```sh\nrailnomo calc model9\nrailnomo list\n```",
        "```python\nassert 1 > 2\n```",
        "```sh\necho 12.45 min\n```\n```text output\n12.4\n```",
    ],
    ids=["command", "python", "output"],
)
def test_a_wrong_example_is_caught(text, tmp_path, capsys):
    with pytest.raises(AssertionError):
        follow(text, tmp_path, capsys)


@pytest.mark.parametrize("command", ["", *cli.list_commands(None)])
def test_the_help_of_a_command_has_an_example_that_runs(command):
    shown = CliRunner().invoke(cli, [*command.split(), "--help"]).output
    example = re.search(r"^  Example:\n((?:    .+\n)+)", shown, re.MULTILINE)
    assert example
    assert f"railnomo {command}" in example[1]
    shell(example[1])


@pytest.mark.parametrize("module", DOCTESTED)
def test_the_examples_in_docstrings_hold(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted and not failed
