"""Tables of numbers under a header of known names, such as the cases of a chart."""

import difflib
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railnomo.errors import InputError, suggest
from railnomo.tables.layout import HEADER_WITHIN, Outline, lay_out, warn_hidden
from railnomo.tables.marks import settle_mark
from railnomo.tables.numbers import Number, not_a_number, parse_number
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.reader import read_table
from railnomo.tables.rows import Row
from railnomo.tables.text import counted, fold, is_blank, listed, quoted, words


@dataclass(frozen=True)
class Record:
    """A row: its number in the file, a cell for each title, and the known columns' values."""

    number: int
    cells: tuple[str, ...]
    values: dict[str, float]


@dataclass(frozen=True)
class Records:
    header: tuple[str, ...]
    rows: tuple[Record, ...]
    understood: tuple[str, ...]
    numeric: frozenset[int]
    """Which of the header's columns gave values."""


def read_records(
    path: str | os.PathLike[str],
    columns: Sequence[str],
    *,
    required: Sequence[str],
    encoding: str | None = None,
    sheet: str | None = None,
    names: Mapping[str, Mapping[str, float]] | None = None,
) -> Records:
    """Read the numbers under the titles ``columns``; every row must fill those ``required``.

    A title matches whatever its case and punctuation, so ``Leader (km/h)`` is ``leader_kmh``.
    ``names`` has, for a column, the words that may stand for numbers.
    """
    table = read_table(path, encoding=encoding, sheet=sheet)
    known = {_key(name): name for name in (*columns, *required)}
    layout = lay_out(table, _header_at(table.rows[:HEADER_WITHIN], known))
    places = _places(layout, known, required)
    if not layout.body:
        raise InputError(f"{table.name} has a header and no rows. Add one row for each case.")
    named = [_named(layout, row, places, names or {}) for row in layout.body]
    parsed = [
        _numbers(layout, row, {key: at for key, at in places.items() if key not in own}, required)
        for row, own in zip(layout.body, named, strict=True)
    ]
    mark, told = settle_mark(
        table,
        [
            (row, row.cell(places[name]), number)
            for row, numbers in zip(layout.body, parsed, strict=True)
            for name, number in numbers.items()
        ],
    )
    kept = [
        column
        for column, title in enumerate(layout.titles)
        if title or any(row.cell(column) for row in layout.body)
    ]
    records = tuple(
        Record(
            row.number,
            tuple(str(row.cell(column)) for column in kept),
            {name: number.value(mark) for name, number in numbers.items()} | own,
        )
        for row, numbers, own in zip(layout.body, parsed, named, strict=True)
    )
    count = counted(len(records), "row")
    summary = f"Read {count} of {listed(places, most=len(places))} from {table.name}."
    if unused := [layout.label(column) for column in kept if column not in places.values()]:
        summary += f" Columns not used: {listed(unused)}."
    header = tuple(layout.titles[column] for column in kept)
    numeric = frozenset(map(kept.index, places.values()))
    understood = (summary, *layout.understood, *warn_hidden(layout.body), *told)
    return Records(header, records, understood, numeric)


def _key(title: str) -> str:
    return re.sub(r"[\W_]", "", fold(title[:200]))


def _header_at(rows: Sequence[Row], known: dict[str, str]) -> int:
    """Return the row with the most known names, or failing that the most near misses."""

    def score(at: int) -> tuple[int, int, int]:
        texts = rows[at].texts()
        keys = {_key(text) for text in texts}
        near = sum(bool(_resembled(text, list(known.values()))) for text in texts[:30])
        return len(keys & known.keys()), near, sum(not parse_number(text) for text in texts)

    return max(range(len(rows)), key=score)


def _resembled(title: str, names: Sequence[str]) -> str | None:
    """Return the name that a title misspells, or gives with another unit or none."""
    keys = {_key(name): name for name in names}
    if near := difflib.get_close_matches(_key(title), keys, n=1, cutoff=0.8):
        return keys[near[0]]
    for name in names:
        stem = words(name)[:-1]
        if stem and words(title)[: len(stem)] == stem and not _is_label(title):
            return name
    return None


def _is_label(title: str) -> bool:
    return words(title)[-1] in ("name", "type", "id", "no", "number", "code", "class")


def _places(layout: Outline, known: dict[str, str], required: Sequence[str]) -> dict[str, int]:
    table, header = layout.table, layout.header
    assert header is not None
    places: dict[str, int] = {}
    for column, title in enumerate(layout.titles):
        name = known.get(_key(title)) or known.get(_key(header.cell(column)))
        if name is None:
            continue
        unit = _key(title).removeprefix(_key(name))
        if unit and "_" in name and not _is_in(name, unit):
            raise table.error(header, f"the unit of {quoted(title)} is not {name}'s. Convert it.")
        if name in places:
            raise table.error(
                header, f"columns {places[name] + 1} and {column + 1} are both {name}. Remove one."
            )
        places[name] = column
    absent = [name for name in known.values() if name not in places]
    for column, title in enumerate(layout.titles):
        name = None if column in places.values() else _resembled(title, absent)
        if name and (name in required or any(_has_digit(row, column) for row in layout.body)):
            raise table.error(
                header,
                f"unknown column {quoted(title)}. Did you mean '{name}'? Rename it so, with its "
                "values in that unit, or give it a title unlike that.",
            )
    if missing := [name for name in required if name not in places]:
        raise table.error(
            header,
            f"no column {listed(missing, 'or')} among {listed(map(quoted, header.texts()))}. "
            f"The header must name {listed(required, most=len(required))}.",
        )
    if not places:
        raise table.error(header, f"no known column. Title them from: {', '.join(absent)}.")
    return places


def _is_in(name: str, unit: str) -> bool:
    """Whether a name ends in the whole of a unit: ``block_km`` is in km, and not in m."""
    parts = name.split("_")
    return any(_key("".join(parts[at:])) == _key(unit) for at in range(1, len(parts)))


def _has_digit(row: Row, column: int) -> bool:
    return row.cell(column)[:1].isdecimal() or parse_number(row.cell(column)) is not None


def _named(
    layout: Outline, row: Row, places: dict[str, int], names: Mapping[str, Mapping[str, float]]
) -> dict[str, float]:
    """Return the values of a row that are given by name."""
    values = {}
    for key in filter(names.get, places):
        text, known = row.cell(places[key]), {fold(word): n for word, n in names[key].items()}
        if fold(text) in known:
            values[key] = known[fold(text)]
        elif not is_blank(text) and parse_quantity(text) is None:
            cure = suggest(text, names[key])
            raise layout.table.error(
                row, f"under {key}, {quoted(text)} is no number or name. {cure}"
            )
    return values


def _numbers(
    layout: Outline, row: Row, places: dict[str, int], required: Sequence[str]
) -> dict[str, Number]:
    numbers = {}
    for name, column in places.items():
        text = row.cell(column)
        if is_blank(text):
            if name in required:
                raise layout.table.error(row, f"{name} is empty. Fill it in, or delete the row.")
            continue
        quantity = parse_quantity(text)
        if quantity is None or quantity.plus:
            raise layout.table.error(row, f"under {name}, {not_a_number(text)}. Correct it.")
        if quantity.unit and not _is_in(name, quantity.unit):
            raise layout.table.error(
                row, f"the unit of {quoted(text)} is not {name}'s. Convert it."
            )
        numbers[name] = quantity.number
    return numbers
