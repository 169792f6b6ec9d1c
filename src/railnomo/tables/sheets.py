"""Which of a file's several tables is meant."""

import re
from collections.abc import Callable, Sequence

from railnomo.errors import InputError, suggest
from railnomo.tables.text import clean, fold, listed, quoted


def choose_sheet(
    name: str,
    titles: Sequence[str],
    wanted: str | None,
    holds_table: Callable[[int], bool],
    shown: Sequence[int] = (),
) -> tuple[int, tuple[str, ...]]:
    """Return the place of the sheet named or numbered, or else of the only one that holds a table.

    ``shown`` has the places of those that are not hidden. A sentence for the user comes with it.
    """
    if wanted:
        chosen = _named(name, titles, wanted)
    else:
        shown = shown or range(len(titles))
        tables = shown if len(shown) == 1 else list(filter(holds_table, shown))
        if len(tables) != 1:
            choices = listed(quoted(titles[at]) for at in tables or shown)
            raise InputError(f"{name} has the sheets {choices}. Choose one with --sheet.")
        chosen = tables[0]
    told = f"Read sheet {quoted(titles[chosen])}, one of {len(titles)}."
    return chosen, (told,) if len(titles) > 1 else ()


def _named(name: str, titles: Sequence[str], wanted: str) -> int:
    for at, title in enumerate(titles):
        if fold(title) == fold(wanted):
            return at
    if re.fullmatch(r"\d{1,4}", wanted) and 1 <= int(wanted) <= len(titles):
        return int(wanted) - 1
    hint = suggest(wanted, map(clean, titles))
    raise InputError(f"{name} has no --sheet {quoted(wanted)}. {hint}")
