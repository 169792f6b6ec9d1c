from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from sheets import CHARTS, OUTPUT

from railnomo.definition.catalogue import catalogue, open_definition
from railnomo.draw.fieldbook import field_book
from railnomo.paper import PAPERS
from railnomo.readback.ink import ink_of, page_inks
from railnomo.readback.legibility import page_faults


@pytest.fixture(scope="module")
def sheets():
    charts = (chart for chart in catalogue() if chart.name in CHARTS)
    return [(chart, (OUTPUT / f"{chart.name}.pdf").read_bytes()) for chart in charts]


@pytest.fixture(scope="module")
def book(sheets):
    with pypdfium2.PdfDocument(field_book(sheets, "a4")) as document:
        yield document


def squeezed(text):
    return "".join(filter(str.isalnum, text.lower()))


def test_each_sheet_has_a_bookmark_under_its_question(sheets, book):
    marks = [(mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in book.get_toc()]
    expected = [(0, "Which chart to use", 0), (0, "How to work a sheet", 1)]
    for page, (definition, _) in enumerate(sheets, 2):
        if definition.words.question not in (title for _, title, _ in expected):
            expected.append((0, definition.words.question, page))
        expected.append((1, definition.words.title, page))
    assert marks == expected
    assert len(book) == len(sheets) + 2


def test_the_first_page_says_when_to_use_each_chart_and_where_it_is(sheets, book):
    text = squeezed(book[0].get_textpage().get_text_range())
    for page, (definition, _) in enumerate(sheets, 3):
        words = definition.words
        warning = "Heed its warning." if words.warning else ""
        assert squeezed(f"{words.title} {words.applies} {warning} {page}") in text


@pytest.mark.parametrize("paper", PAPERS)
def test_the_guide_to_the_whole_catalogue_is_two_legible_pages(sheets, paper):
    with pypdfium2.PdfDocument(field_book(sheets, paper)) as document:
        assert len(document) == len(sheets) + 2
        inks = [ink_of(document[index]) for index in (0, 1)]
    for ink in inks:
        assert ink.size_mm == pytest.approx(PAPERS[paper], abs=0.01)
        assert list(page_faults(ink)) == []


def test_a_general_book_lists_the_charts_that_are_drawn_for_one_line(sheets):
    general = [sheet for sheet in sheets if sheet[0].name != "route"]
    with pypdfium2.PdfDocument(field_book(general, "a4")) as document:
        text = squeezed(document[0].get_textpage().get_text_range())
        assert len(document) == len(general) + 2
    for chart in catalogue():
        assert squeezed(chart.words.title) in text
    assert squeezed("railnomo build route --line LINE") in text
    assert squeezed("railnomo build running --line LINE --service FILE") in text


@pytest.mark.parametrize(("lead", "speed", "minutes"), [(9, 90, 6), (20, 60, 20), (2, 120, 1)])
def test_the_practice_nomograph_is_true(book, lead, speed, minutes):
    ink = ink_of(book[1])
    upright = ink.rules[np.abs(np.diff(ink.rules, axis=1))[:, 0, 1] > 50]
    top, foot, points = upright[..., 1].min(), upright[..., 1].max(), []
    for x, value in zip(sorted(upright[:, 0, 0]), (lead, minutes, speed), strict=True):
        boxes = (text.box for text in ink.texts if text.text == str(value))
        (box,) = (box for box in boxes if abs(box[0] - x) < 8 and top < box[3] < foot + 3)
        points.append((x, (box[1] + box[3]) / 2))
    (west, first), (middle, read), (east, last) = points
    assert read == pytest.approx(np.interp(middle, [west, east], [first, last]), abs=0.1)


@pytest.mark.parametrize("chart", ["route", "model1", "station"])
def test_a_sheet_is_bound_at_true_size(sheets, book, chart):
    index = [definition.name for definition, _ in sheets].index(chart)
    (alone,), bound = page_inks(sheets[index][1]), ink_of(book[index + 2])
    assert bound.size_mm == pytest.approx(alone.size_mm, abs=0.01)
    assert len(alone.rules) > 100
    assert bound.rules == pytest.approx(alone.rules, abs=0.01)
    assert bound.texts[-1].text == str(index + 3)


def test_a_title_that_looks_like_typst_source_is_printed_as_it_is():
    definition = open_definition("model2")
    words = replace(definition.words, title="#panic() *a* $x$", question="")
    sheet = (replace(definition, words=words), (OUTPUT / "model2.pdf").read_bytes())
    with pypdfium2.PdfDocument(field_book([sheet], "a4")) as document:
        text = document[0].get_textpage().get_text_range()
    assert "#panic() *a* $x$" in text
    assert "Other charts" in text
