"""CSV and TSV text to rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from railnomo.errors import InputError
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.rows import FORMATS, LAST_ROW, MAX_COLUMNS, Row, TooManyRowsError, too_wide

# A comma comes last: beside any of the others it is a decimal mark or part of a name.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
# A rule drawn across a table in plain text. A shorter one may stand for a missing value.
_DRAWN = re.compile(r"[-=+_─━═┼ ]{5,}")
_LONGEST_LINE = 100_000
_NO_SEPARATOR = "\x1f"


def split_rows(
    text: str,
    name: str,
    max_rows: int,
    decimal: str | None = None,
    keep: Callable[[Row], bool] | None = None,
) -> tuple[tuple[Row, ...], str]:
    """Return the rows that are not empty, and the separator, which is empty for one column."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = [line for line in text[:200_000].splitlines() if line.strip()][:200]
        separator = "" if _one_column(sample, decimal) else _separator(sample)
    rows = tuple(islice(filter(keep, _rows(text, name, separator or _NO_SEPARATOR)), max_rows + 1))
    if len(rows) > max_rows:
        raise TooManyRowsError(name, rows)
    return rows, separator


def _one_column(lines: list[str], decimal: str | None) -> bool:
    """Whether the commas of ``5,52`` under a single title are decimal marks."""
    if not lines or decimal == ".":
        return False
    titled = not re.search(r"[\d,;\t|]", lines[0])
    body = lines[1:] if titled else lines
    if not all(re.fullmatch(r"\d+(,\d+)?", line.strip()) for line in body):
        return False
    numbered = all(line.startswith(f"{count},") for count, line in enumerate(body, 1))
    return decimal == "," or (titled and not numbered)


def _separator(lines: list[str]) -> str:
    split, with_numbers = {}, {}
    for separator in _SEPARATORS:
        rows = [_cells(line[:5000], separator) for line in lines if separator in line]
        rows = [cells for cells in rows if len(cells) > 1]
        split[separator] = len(rows)
        with_numbers[separator] = sum(any(map(parse_quantity, cells)) for cells in rows)
    scores = with_numbers if any(with_numbers.values()) else split
    best = max(scores.values())
    return next((mark for mark in _SEPARATORS if 2 * scores[mark] > best), "")


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _lines(text: str, name: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if number > LAST_ROW:
            raise InputError(f"{name} runs past row {LAST_ROW:,}. Delete its empty rows.")
        if len(line) > _LONGEST_LINE:
            raise InputError(
                f"{name}, row {number}: over {_LONGEST_LINE:,} characters long, which is no row "
                f"of a table. Save the table as {FORMATS}."
            )
        yield line


def _rows(text: str, name: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text, name), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallows_rows(cells, separator):
                raise csv.Error
            text = "".join(cells).strip(" \t\n\xa0\x00")
            if text and not _DRAWN.fullmatch(text) and not cells[0].startswith("```"):
                if any(cells[MAX_COLUMNS:]):
                    raise too_wide(name, number)
                yield Row(number, tuple(cells[:MAX_COLUMNS]))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{name}, row {number}: a quotation mark (") opens a cell that runs on over the rows '
            "below. Close it or remove it."
        ) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Tell a stray quote or ditto mark, which hides whole rows, from a line break in a cell."""
    return any(
        (separator in line or len(cells) == 1) and any(map(parse_quantity, line.split(separator)))
        for cell in cells
        for line in cell.split("\n")[1:]
    )
