"""Write CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from railnomo.tables.numbers import parse_number

_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f]*[-=+@＝＋－＠]")
# A spreadsheet set to semicolons or tabs starts a new cell at each, whatever our quotes say.
_INNER_FORMULA = re.compile(r'([;\t\r\n])(?=[ "]*[-=+@＝＋－＠])')


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table as CSV. Text that could run as a formula gets a leading apostrophe."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_defused, header))
    writer.writerows(map(_defused, row) for row in rows)
    return stream.getvalue()


def _defused(cell: object) -> str:
    text = "" if cell is None else str(cell)
    if isinstance(cell, int | float) or text == "-" or parse_number(text):
        return text
    # The writer quotes only the line end that it uses, so a bare CR would start a row.
    safe = _INNER_FORMULA.sub(r"\1'", re.sub(r"\r\n?", "\n", text))
    return f"'{safe}" if _FORMULA.match(text) else safe
