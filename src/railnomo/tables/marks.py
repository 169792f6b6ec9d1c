"""The decimal mark of a table whose numbers may be of any size."""

from collections.abc import Sequence

from railnomo.tables.numbers import Number, shown_mark, two_readings
from railnomo.tables.rows import Row, Table


def settle_mark(
    table: Table, cells: Sequence[tuple[Row, str, Number]]
) -> tuple[str, tuple[str, ...]]:
    """Return the decimal mark of these cells, and a sentence if any of them depends on it."""
    shown = shown_mark(number for _, _, number in cells)
    doubtful = [cell for cell in cells if cell[2].ambiguous]
    if not doubtful:
        return shown or ".", ()
    # A file separated by commas has decimal points unless it shows otherwise.
    mark = shown or ("." if table.separator == "," else None)
    for row, text, number in doubtful:
        if mark is None or (shown is None and "," in text):
            raise table.error(
                row,
                f"{two_readings(text, number)}. Write it without a thousands separator, "
                "or with more or fewer than three decimals.",
            )
    row, text, number = doubtful[0]
    value = number.value(mark or ".")
    plain = mark == "." and "," not in text
    return mark or ".", () if plain else (f"Read '{text}' in row {row.number} as {value:.12g}.",)
