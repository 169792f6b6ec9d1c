from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest

from railnomo.definition.catalogue import catalogue, open_definition
from railnomo.draw.fieldbook import field_book
from railnomo.paper import PAPERS
from railnomo.readback.ink import ink_of, page_inks
from railnomo.readback.legibility import page_faults

OUTPUT = Path(__file__).parents[2] / "output"


@pytest.fixture(scope="module")
def sheets():
    return [(it, (OUTPUT / f"{it.name}.pdf").read_bytes()) for it in catalogue()]


@pytest.fixture(scope="module")
def book(sheets):
    with pypdfium2.PdfDocument(field_book(sheets, "a4")) as document:
        yield document


def squeezed(text):
    return "".join(filter(str.isalnum, text.lower()))


def test_each_sheet_has_a_bookmark_under_its_question(sheets, book):
    marks = [(it.level, it.get_title(), it.get_dest().get_index()) for it in book.get_toc()]
    expected = [(0, "Which chart to use", 0)]
    for page, (definition, _) in enumerate(sheets, 1):
        if definition.words.question not in (title for _, title, _ in expected):
            expected.append((0, definition.words.question, page))
        expected.append((1, definition.words.title, page))
    assert marks == expected
    assert len(book) == len(sheets) + 1


def test_the_first_page_says_when_to_use_each_chart_and_where_it_is(sheets, book):
    text = squeezed(book[0].get_textpage().get_text_range())
    for page, (definition, _) in enumerate(sheets, 2):
        words = definition.words
        warning = "Heed its warning." if words.warning else ""
        assert squeezed(f"{words.title} {words.applies} {warning} {page}") in text


@pytest.mark.parametrize("paper", PAPERS)
def test_the_guide_to_the_whole_catalogue_is_one_legible_page(sheets, paper):
    with pypdfium2.PdfDocument(field_book(sheets, paper)) as document:
        assert len(document) == len(sheets) + 1
        ink = ink_of(document[0])
    assert ink.size_mm == pytest.approx(PAPERS[paper], abs=0.01)
    assert list(page_faults(ink)) == []


@pytest.mark.parametrize("chart", ["route", "model1", "station"])
def test_a_sheet_is_bound_at_true_size(sheets, book, chart):
    index = [definition.name for definition, _ in sheets].index(chart)
    (alone,), bound = page_inks(sheets[index][1]), ink_of(book[index + 1])
    assert bound.size_mm == pytest.approx(alone.size_mm, abs=0.01)
    assert len(alone.rules) > 100
    assert bound.rules == pytest.approx(alone.rules, abs=0.01)
    assert bound.texts[-1].text == str(index + 2)


def test_a_title_that_looks_like_typst_source_is_printed_as_it_is():
    definition = open_definition("model2")
    words = replace(definition.words, title="#panic() *a* $x$", question="")
    sheet = (replace(definition, words=words), (OUTPUT / "model2.pdf").read_bytes())
    with pypdfium2.PdfDocument(field_book([sheet], "a4")) as document:
        text = document[0].get_textpage().get_text_range()
    assert "#panic() *a* $x$" in text
    assert "Other charts" in text
