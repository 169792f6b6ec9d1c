"""Numbers as people type them: either decimal mark, any script's digits, thousands grouped."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from railnomo.tables.rows import StoredNumber
from railnomo.tables.text import quoted

_LONGEST = 60
_SHAPE = re.compile(r"([+-]?)([0-9.,](?:[0-9.,' ]*[0-9.,])?|[0-9])([eE][+-]?[0-9]{1,3})?")
# Groups of two are India's lakhs and crores.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3}")
_SIGNS = str.maketrans("−–’٫＋－．，\xa0\u202f\u2009", "--'.+-.,   ")


@dataclass(frozen=True, slots=True)
class Number:
    """A cell's value if the decimal mark is a point, and if it is a comma; None if it cannot be."""

    by_point: float | None
    by_comma: float | None

    @property
    def ambiguous(self) -> bool:
        """True of ``1,234`` and ``1.234``, and of no other shape."""
        return None not in (self.by_point, self.by_comma) and self.by_point != self.by_comma

    def value(self, mark: str) -> float:
        """Return the value, using the decimal ``mark`` only where the cell leaves a choice."""
        pair = (self.by_comma, self.by_point) if mark == "," else (self.by_point, self.by_comma)
        return next(value for value in pair if value is not None)


def plain_digits(text: str) -> str:
    """Turn Thai, full-width and other digits and signs into ASCII."""
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(sign, sign)) for sign in text).translate(_SIGNS)


def parse_number(text: str) -> Number | None:
    """Read a cell that holds one finite number and nothing else."""
    if len(text) > _LONGEST:
        return None
    shape = _SHAPE.fullmatch(plain_digits(text).strip())
    if not shape:
        return None
    sign, body, exponent = shape.groups("")
    by_point, by_comma = _read(sign, body, exponent, "."), _read(sign, body, exponent, ",")
    if by_point is None and by_comma is None:
        return None
    if isinstance(text, StoredNumber):
        return Number(by_point, by_point)
    return Number(by_point, by_comma)


def _read(sign: str, body: str, exponent: str, mark: str) -> float | None:
    whole, _, fraction = body.partition(mark)
    if not (whole or fraction) or (fraction and not fraction.isdigit()):
        return None
    if whole and not whole.isdigit():
        groupers = set(whole) - set("0123456789")
        whole = whole.replace(groupers.pop(), "_")
        if exponent or not _GROUPED.fullmatch(whole):
            return None
    value = float(f"{sign}{whole or 0}.{fraction or 0}{exponent}")
    return value + 0.0 if math.isfinite(value) else None


def shown_mark(numbers: Iterable[Number]) -> str | None:
    """Return the decimal mark that the unambiguous numbers agree on, if there is one."""
    marks = {
        "." if number.by_comma is None else ","
        for number in numbers
        if None in (number.by_point, number.by_comma)
    }
    return marks.pop() if len(marks) == 1 else None


def two_readings(text: str, number: Number) -> str:
    low, high = sorted((number.value("."), number.value(",")), key=abs)
    return f"{quoted(text)} could be {low:.12g} or {high:.12g}"


def not_a_number(text: str) -> str:
    """Say what is wrong with a cell that should hold a number."""
    if text.startswith("="):
        return f"{quoted(text)} is a formula with no saved value; save it from a spreadsheet"
    if re.match(r"\d{4}-\d\d-\d\d", text):
        return f"{quoted(text)} is a date, which a spreadsheet may have made of a number"
    return f"{quoted(text)} is not a number"
