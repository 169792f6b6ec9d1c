import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli
from railnomo.definition.catalogue import chart_names, open_definition


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return CliRunner().invoke(cli, words, catch_exceptions=False)


@pytest.mark.parametrize("words", [["สีคิ้ว"], ["my line", "--from", "route"]])
def test_the_command_that_it_suggests_builds_the_new_file(words):
    result = run("new", *words)
    assert result.stdout == f"{words[0]}.toml\n"
    assert run(*shlex.split(result.stderr.partition("run: railnomo ")[2])).exit_code == 0
    assert Path(f"output/{words[0]}.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("chart", chart_names())
def test_a_copy_is_the_same_definition_with_comments(chart):
    assert run("new", "mine", "--from", chart).exit_code == 0
    assert open_definition("mine.toml").table == open_definition(chart).table
    assert "# The closed form." in Path("mine.toml").read_text("utf-8")


def test_a_copy_of_a_copy_has_each_comment_once():
    run("new", "first")
    run("new", "second.toml", "--from", "first.toml")
    first, second = (Path(f"{name}.toml").read_text("utf-8") for name in ("first", "second"))
    assert second == first.replace("first.toml", "second.toml")


def test_it_never_overwrites():
    Path("mine.toml").write_text("my work")
    result = run("new", "mine")
    assert (result.exit_code, Path("mine.toml").read_text()) == (2, "my work")
    assert "exists already" in result.stderr


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([""], "Cannot name"),
        (["a=b"], "Cannot name"),
        (["x" * 300], "Cannot name"),
        (["index"], "Choose another name"),
        (["mine", "--from", "modle2"], "Did you mean 'model2'?"),
        (["mine", "--from", ""], "Unknown chart"),
        (["mine", "--from", "absent.toml"], "Cannot read absent.toml"),
    ],
)
def test_bad_input_writes_nothing(words, said):
    result = run("new", *words)
    assert (result.exit_code, list(Path().iterdir())) == (2, [])
    assert said in result.stderr
