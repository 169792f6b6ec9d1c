import json
import shutil

import pytest
from click.testing import CliRunner
from sheets import MODEL2_CASE, OUTPUT, Draft, words

from railnomo.cli.main import cli


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "output").mkdir()
    shutil.copy(OUTPUT / "model2.pdf", "output")
    return tmp_path / "output"


def run(*given):
    return CliRunner().invoke(cli, list(map(str, given)), catch_exceptions=False)


def test_no_path_a_folder_and_a_file_give_the_same_report(folder):
    result = run("validate")
    assert result.exit_code == 0
    assert result.stdout.endswith("All checks passed.\n")
    row = next(line for line in result.stdout.splitlines() if line.startswith("80 then 60 km/h"))
    assert row.split()[4:8] == ["model2.pdf", "min", "6", "5.940"]
    assert "touch in block 1" in row
    for path in (folder, "output/model2.pdf"):
        assert run("validate", path).stdout == result.stdout


def test_json_has_each_sheets_verdict_and_the_published_figures():
    found = json.loads(run("validate", "--json").stdout)
    assert (found["passed"], found["faults"]) == (True, [])
    assert found["sheets"][0]["verdict"]["worst_mm"] < 0.05
    assert found["published"][0]["figures"][0]["reading"] == pytest.approx(5.94, abs=0.02)


def test_one_bad_sheet_among_good_ones_exits_1_and_is_named(folder):
    draft = Draft()
    draft.shift("block_km", 0.5)
    (folder / "bad.pdf").write_bytes(draft.pdf())
    result = run("validate")
    assert result.exit_code == 1
    assert "FAILED  bad.pdf" in result.stdout and "FAILED  model2.pdf" not in result.stdout
    assert result.stderr.startswith("Error: bad.pdf")
    assert json.loads(run("validate", "--json").stdout)["passed"] is False


def test_a_sheet_whose_scales_cannot_be_recovered_fails_without_a_traceback(folder):
    draft = Draft()
    draft.labels.clear()
    (folder / "model2.pdf").write_bytes(draft.pdf())
    for form in ([], ["--json"]):
        result = run("validate", *form)
        assert result.exit_code == 1
        assert "no numeral" in result.stdout


def test_other_documents_and_marked_copies_in_a_folder_are_skipped_aloud(folder):
    alone = run("validate").stdout
    shutil.copy(OUTPUT / "field-book.pdf", folder)
    run("read", "output/model2.pdf", *words(MODEL2_CASE), "--mark", "output/mine.pdf")
    result = run("validate")
    assert (result.exit_code, result.stdout) == (0, alone)
    assert "field-book.pdf" in result.stderr and "mine.pdf" in result.stderr
    assert run("validate", "output/field-book.pdf").exit_code == 2


def test_a_damaged_sheet_in_a_folder_is_never_skipped(folder):
    (folder / "model3.pdf").write_bytes((OUTPUT / "model3.pdf").read_bytes()[:-300])
    result = run("validate")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "model3.pdf is cut short" in result.stderr


def test_two_sheets_of_one_name_are_told_apart_by_their_paths(folder):
    shutil.copytree(folder, "office")
    found = json.loads(run("validate", "output", "office", "--json").stdout)
    assert [sheet["file"][:6] for sheet in found["sheets"]] == ["output", "office"]


@pytest.mark.parametrize(("path", "message"), [(".", "holds no sheet"), ("gone", "Cannot read")])
def test_nothing_to_check_is_bad_input(path, message):
    result = run("validate", path)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_copy_of_a_chart_without_its_second_unit_is_still_checked(tmp_path):
    assert run("new", "open-line", "--from", "open-line").exit_code == 0
    copy = tmp_path / "open-line.toml"
    rows = copy.read_text(encoding="utf-8").splitlines()
    copy.write_text(
        "\n".join(line for line in rows if "3600 / headway_s" not in line), encoding="utf-8"
    )
    assert run("build", copy, "-o", "own").exit_code == 0
    found = json.loads(run("validate", "own", "--json").stdout)
    assert found["passed"]
    assert {figure["unit"] for figure in found["published"][0]["figures"]} == {"s"}
