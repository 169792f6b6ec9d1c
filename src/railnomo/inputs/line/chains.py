"""Miles and chains written as one number: 17.58 is 17 miles 58 chains, at 80 chains a mile."""

import re
from collections.abc import Sequence

from railnomo.inputs.line.advice import CellFault
from railnomo.inputs.line.units import unit_cures
from railnomo.tables.numbers import parse_number, plain_digits
from railnomo.tables.quantities import KM_PER
from railnomo.tables.rows import StoredNumber
from railnomo.tables.text import quoted

_CHAINS_A_MILE = 80
_DOTTED = re.compile(r"(-?)(\d{0,6})(?:[.,](\d{1,12}))?")
_SPACED = re.compile(r"(-?)(\d{1,5})(?: ?[:-] ?| +)(\d\d?(?:\.\d{1,6})?)")
# Decimal miles have this many fractions under .80 in a row one time in ten.
_TELLING_COUNT = 10


def keeps_zeros(cells: Sequence[str]) -> bool:
    """Whether a column shows final zeros, as in 3.40; a spreadsheet would have written 3.4."""
    return any(
        re.fullmatch(r"-?\d+[.,]\d0", cell) and not isinstance(cell, StoredNumber) for cell in cells
    )


def chains_km(cell: str, zeros_kept: bool) -> float | CellFault | None:
    """Return the distance, or None if the cell is not of this form."""
    text = plain_digits(cell)
    if not (_SPACED.fullmatch(text) or _DOTTED.fullmatch(text)) and (number := parse_number(text)):
        # Such as 1.758E+01 or +17.58, which must not be left to pass for decimal miles.
        text = f"{number.value('.'):.9f}"
    if spaced := _SPACED.fullmatch(text):
        sign, miles, chains = spaced.groups()
    elif (dotted := _DOTTED.fullmatch(text)) and text.strip("-"):
        sign, miles, digits = dotted.groups("")
        if zeros_kept and len(digits) == 1 and digits in "1234567":
            return CellFault(
                f"{quoted(cell)} could be {digits} chains or {digits}0. Write both their digits."
            )
        chains = f"{digits[:2]:0<2}.{digits[2:]}"
    elif parse_number(text):
        return CellFault(f"{quoted(cell)} is too large for a railway. Correct it.")
    else:
        return None
    if float(chains) >= _CHAINS_A_MILE:
        return CellFault(
            f"{quoted(cell)} has {float(chains):g} chains, but a mile has only 80. Correct it.",
            unit_cures("mi"),
        )
    return (-1 if sign else 1) * (int(miles or 0) + float(chains) / _CHAINS_A_MILE) * KM_PER["mi"]


def look_like_chains(cells: Sequence[str]) -> bool:
    """Whether numbers that are said to be miles have the two decimals, under 80, of chains."""
    fractions = [found[3] for cell in cells if (found := _DOTTED.fullmatch(cell)) and found[3]]
    fractions = [digits.rstrip("0") for digits in fractions if int(digits)]
    # Quarter miles are all under .80 too.
    return (
        len([digits for digits in fractions if digits not in ("25", "5", "75")]) >= _TELLING_COUNT
        and max(map(len, fractions)) == 2
        and all(digits < "8" for digits in fractions)
    )
