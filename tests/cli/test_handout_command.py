import json

import pypdfium2
import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli
from railnomo.draw.fonts import missing_glyph_note
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults


def run(words):
    return CliRunner().invoke(cli, ["handout", *words.split()], catch_exceptions=False)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_route_chart_is_page_3_at_true_size_and_the_bytes_repeat(tmp_path):
    assert run("nnk-nr -o once.pdf").stdout == "once.pdf\n"
    found = json.loads(run("nnk-nr -o again.pdf --json").stdout)
    assert found["headway_min"] == pytest.approx(23.778)
    assert (tmp_path / "once.pdf").read_bytes() == (tmp_path / "again.pdf").read_bytes()

    inks = page_inks((tmp_path / "once.pdf").read_bytes())
    assert [list(page_faults(ink)) for ink in inks] == [[]] * 7
    assert any(text.text.startswith("Route chart") for text in inks[2].texts)
    assert pytest.approx(100, abs=0.01) in [abs(end[0] - start[0]) for start, end in inks[2].rules]


def test_speeds_beyond_the_usual_chart_and_another_paper_work():
    assert run("mp-kk -o a.pdf --leader-kmh 35 --follower-kmh 200 --paper letter").exit_code == 0
    with pypdfium2.PdfDocument("a.pdf") as handout:
        assert [round(side) for side in handout[2].get_size()] == [612, 792]


def test_letters_that_no_font_has_are_named_in_a_warning(tmp_path):
    name = "\U00010f70\U00012f90\U0001e290"  # Old Uyghur, Cypro-Minoan and Toto
    (tmp_path / "line.csv").write_text(f"station,km\nA,0\n{name},4\nC,9\n", encoding="utf-8")
    warning = missing_glyph_note(name)
    if warning is None:
        pytest.skip("this machine has a font for every script tried")
    assert warning in run("line.csv -o a.pdf").stderr


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("nnk-nr", "--output"),
        ("nnk-nr -o a.docx", ".pdf"),
        ("nnk-nr -o a.pdf --paper a5", "letter"),
        ("nnk-nr -o a.pdf --leader-kmh -60", "--leader-kmh"),
        ("absent.csv -o a.pdf", "absent.csv"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(words, named, tmp_path):
    result = run(words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert named in result.stderr
    assert list(tmp_path.iterdir()) == []
