"""Plain-text tables whose columns line up in a terminal, Thai and Chinese names included."""

import unicodedata
from collections.abc import Sequence


def _columns_taken(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """Lay out a table. ``align`` has an ``l`` or an ``r`` for each column."""
    widths = [max(map(_columns_taken, column)) for column in zip(header, *rows, strict=True)]

    def line(cells: Sequence[str]) -> str:
        padded = []
        for cell, width, side in zip(cells, widths, align, strict=True):
            padding = " " * (width - _columns_taken(cell))
            padded.append(cell + padding if side == "l" else padding + cell)
        return "  ".join(padded).rstrip()

    return "\n".join(map(line, [header, ["-" * width for width in widths], *rows]))
