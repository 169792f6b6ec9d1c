"""The rows of a line file that ``--where`` and ``--rows`` choose."""

import dataclasses
import re
from collections.abc import Sequence

from railnomo.errors import InputError, suggest
from railnomo.inputs.line.columns import asked_column
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline, say_skipped
from railnomo.tables.rows import Row
from railnomo.tables.text import counted, fold, is_blank, listed, quoted

_JOINER = re.compile(r" ?[/,;+&|] ?")
_NUMBER = re.compile(r"\d{1,15}(?:\.\d{1,15})?", re.ASCII)
_MOST_SUGGESTED = 2000


def select_rows(layout: Outline, options: LineOptions) -> Outline:
    """Keep the rows that meet a condition on each column named, and say which were kept."""
    body, told = list(layout.body), []
    wanted: dict[int, list[str]] = {}
    for title, value in options.conditions:
        wanted.setdefault(asked_column(layout, title, "--where"), []).append(value)
    for column, values in wanted.items():
        labels = column_labels(layout.body, column)
        matching = set().union(*(_matching(layout, column, labels, value) for value in values))
        body = [row for row in body if labels[row.number] in matching]
    if wanted:
        conditions = listed(
            f"{layout.label(column)} is {listed(map(quoted, values), 'or')}"
            for column, values in wanted.items()
        )
        if not body:
            raise InputError(f"{layout.table.name} has no row where {conditions}. Change --where.")
        told.append(
            f"Took {counted(len(body), 'row')} of {len(layout.body):,}, where {conditions}."
        )
    if options.rows == "visible" and (hidden := [row for row in body if row.hidden]):
        body = [row for row in body if not row.hidden]
        if not body:
            raise InputError(f"{layout.table.name}: those rows are hidden. Give --rows all.")
        told.append(say_skipped(hidden, "hidden"))
    return dataclasses.replace(layout, body=tuple(body), understood=(*layout.understood, *told))


def column_labels(rows: Sequence[Row], column: int) -> dict[int, str]:
    """Return each row's cell by the row's number.

    Where each value is written once, at the head of its rows as in merged cells, all have it.
    """
    cells = ["" if is_blank(cell := row.cell(column)) else cell for row in rows]
    filled = list(filter(None, cells))
    if cells and cells[0] and 1 < len(set(filled)) == len(filled) <= len(cells) / 2:
        for at in range(1, len(cells)):
            cells[at] = cells[at] or cells[at - 1]
    return {row.number: cell for row, cell in zip(rows, cells, strict=True)}


def label_parts(label: str) -> list[str]:
    """Split the label of a row on several lines, such as a junction's ``10/20``."""
    return _JOINER.split(fold(label))


def _matching(layout: Outline, column: int, labels: dict[int, str], value: str) -> set[str]:
    """Return the labels that a value stands for: in any letter case, or else as a number."""
    known = {label: fold(label) for label in labels.values()}
    wanted, folded = fold(value), set(known.values())
    found = {label for label in known if known[label] == wanted}
    if not found and _NUMBER.fullmatch(wanted):
        found = {
            label for label in known if _NUMBER.fullmatch(label) and float(label) == float(wanted)
        }
    for label in filter(_JOINER.search, known):
        parts = label_parts(label)
        # Trip T1/2 is not part of trip T1, but a junction on lines 10/20 is part of line 10.
        if wanted in parts and (wanted not in folded or folded.issuperset(parts)):
            found.add(label)
    if found:
        return found
    names = list(filter(None, known))
    values = f"Give --where one of its values: {listed(map(quoted, names), 'or')}." if names else ""
    hint = suggest(value[:100], names[:_MOST_SUGGESTED], values)
    raise InputError(
        f"{layout.table.name} has no row with {quoted(value)} in column {layout.label(column)}. "
        + hint
    )
