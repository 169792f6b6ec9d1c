import io
from dataclasses import replace

import pypdfium2
import pytest
from made_lines import chinese_name, line_of, long_name, random_line

from railnomo.draw.handout.findings import assumptions, findings
from railnomo.draw.handout.pages import typeset_handout
from railnomo.draw.handout.tables import block_table, speed_table
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.paper import PAPERS
from railnomo.rail.study import Settings, study_line
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults
from railnomo.readback.wording import is_printed

PT_PER_MM = 72 / 25.4

HARD_CASES = {
    "published": (lambda: read_line("nnk-nr").line, Settings(), "a4"),
    "thai": (lambda: read_line("nnk-nr", LineOptions(name_column="thai")).line, Settings(), "a4"),
    "one block": (lambda: line_of([1.2]), Settings(30, 25), "letter"),
    "chinese": (lambda: random_line(1, 31, chinese_name), Settings(80, 80), "a3"),
    "long names": (
        lambda: random_line(2, 500, long_name),
        Settings(63.3333, 187.123, 1234.5, 12.25, 7.5, 0.75),
        "letter",
    ),
    "every block critical": (
        lambda: line_of([6 - (block - 30) ** 2 / 200 for block in range(60)], long_name),
        Settings(63, 67),
        "letter",
    ),
    "most assumptions": (
        lambda: replace(line_of([2, 3, 4]), limits_kmh=(120, 70, None)),
        Settings(80, 80),
        "letter",
    ),
    "ten thousand": (lambda: random_line(3, 10_000), Settings(300, 120), "a4"),
}


def blank_page(paper):
    stream = io.BytesIO()
    with pypdfium2.PdfDocument.new() as document:
        document.new_page(*(mm * PT_PER_MM for mm in PAPERS[paper]))
        document.save(stream)
    return stream.getvalue()


def words_of(study):
    return " ".join(" ".join(finding) for finding in findings(study))


@pytest.mark.parametrize("name", HARD_CASES)
def test_a_hard_line_still_makes_seven_legible_pages_of_the_papers_size(name):
    line, settings, paper = HARD_CASES[name]
    pdf = typeset_handout(study_line(line(), settings), blank_page(paper), paper)
    inks = page_inks(pdf)
    assert [ink.size_mm for ink in inks] == [pytest.approx(PAPERS[paper], abs=0.01)] * 7
    del inks[2]  # the route chart's place
    assert [list(page_faults(ink)) for ink in inks] == [[]] * 6
    assert min(len(ink.texts) for ink in inks) > 30


def test_the_findings_on_the_papers_line_have_its_figures():
    words = words_of(study_line(read_line("nnk-nr").line, Settings()))
    for figure in ("23.78 min", "no. 7, Phu Khao Lat", "99 trains", "102 of 441", "km 260.545"):
        assert figure in words


def test_equal_blocks_are_found_to_need_no_warning_and_to_gain_nothing_from_one_signal():
    study = study_line(line_of([2] * 10), Settings(80, 80))
    assert "is exact at all 441 pairs" in words_of(study)
    assert "too short" not in words_of(study)
    assert "would gain nothing" in words_of(study)
    assert "The second speed, 100 km/h, is only for comparison." in assumptions(study)


def test_a_rule_that_is_exact_at_the_surveyed_speeds_is_not_said_to_be_exact_at_all():
    line = line_of([2] * 100 + [2.1] + [2] * 100)
    words = words_of(study_line(line, Settings()))
    assert "exact at all 441 pairs of speeds from 50 to 150 km/h, but too short at some" in words
    assert "min short" in words_of(study_line(line, Settings(100, 100.01)))


def test_the_first_page_says_that_trains_do_not_stop_and_the_last_names_a_lower_limit():
    line = replace(line_of([2, 3, 4]), limits_kmh=(120, 70, 120))
    first, *_, last = page_inks(
        typeset_handout(study_line(line, Settings()), blank_page("a4"), "a4")
    )
    assert is_printed(first, "do not hold for trains that stop")
    assert is_printed(last, "down to 70 km/h")


def test_the_speed_table_has_the_users_speeds_and_marks_only_the_short_cells():
    table = speed_table(study_line(read_line("nnk-nr").line, Settings(60, 65)))
    slow, fast = table["speeds"].index("60"), table["speeds"].index("65")
    assert table["rows"][slow][fast] == ["12.45", "(1.33)"]
    assert table["rows"][fast][slow] == ["8.23", "(1.26)"]
    assert table["rows"][slow][slow] == ["10.69", ""]


def test_a_shortened_block_table_keeps_the_critical_block_of_every_case():
    table = block_table(study_line(random_line(5, 200), Settings()))
    assert not table["complete"]
    for case in range(4):
        assert sum(row["headways"][case][1] for row in table["rows"]) == 1


def test_every_page_gives_the_lines_own_posts(tmp_path):
    (tmp_path / "line.csv").write_text(
        "Station,km\nAshby,82.15\nBrook,86.11\nCarlton,90.49\nDenby,97.50\n"
    )
    study = study_line(read_line(tmp_path / "line.csv").line, Settings())
    with pypdfium2.PdfDocument(typeset_handout(study, blank_page("a4"), "a4")) as handout:
        pages = [page.get_textpage().get_text_range() for page in handout]
    assert "at km 93.995" in pages[0]
    assert "93.995" in pages[6]
    assert all("90.49" in pages[number] for number in (0, 3, 4))
    assert "11.845" not in " ".join(pages)
