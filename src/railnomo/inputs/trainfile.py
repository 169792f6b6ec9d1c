"""Read trains in running order from a file of names, speeds and lengths."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass

from railnomo.errors import InputError
from railnomo.rail.train import Train
from railnomo.tables.layout import Outline, find_header, warn_hidden
from railnomo.tables.marks import settle_mark
from railnomo.tables.numbers import Number, not_a_number
from railnomo.tables.quantities import (
    KM_PER,
    KMH_PER,
    length_units,
    parse_quantity,
    speed_unit,
)
from railnomo.tables.reader import read_table
from railnomo.tables.rows import Row
from railnomo.tables.text import counted, is_blank, listed, mentions, quoted

_SPEED = "speed velocity v vmax geschwindigkeit vitesse velocidad ความเร็ว 速度"
_LENGTH = "length len l lange laenge zuglange longueur longitud ความยาว 長 长"
_NAME = "name train service type class id no zug nom ชื่อ ขบวน 名"
_NOT_CONVERTED = (
    "car cars wagon wagons wagen coach coaches carriages vehicles axles achsen slu slus ตู้ "
    "knot knots kn kt kts fps"
)


@dataclass(frozen=True)
class _Measure:
    """Outside ``least`` to ``most``, a value is in another unit or in the wrong column."""

    name: str
    unit: str
    factors: dict[str, float]
    least: int
    most: int


_SPEEDS = _Measure("speed", "km/h", KMH_PER, 1, 1000)
_LENGTHS = _Measure("length", "m", {unit: 1000 * km for unit, km in KM_PER.items()}, 5, 20_000)


@dataclass(frozen=True)
class TrainFile:
    """Trains, and sentences for the user on how their file was read."""

    trains: tuple[Train, ...]
    understood: tuple[str, ...]


def read_train_file(path: str | os.PathLike[str], encoding: str | None = None) -> TrainFile:
    """Read trains, in km/h and metres unless the header or a cell gives another unit.

    A repeated row is another train.
    """
    try:
        table = read_table(path, encoding=encoding)
    except InputError as error:
        cure = "Save the trains' sheet as a file by itself"
        raise InputError(str(error).replace("Choose one with --sheet", cure)) from None
    layout = find_header(
        table,
        lambda title: _is_speed(title) or _is_length(title),
        lambda title: title.casefold() in _NAME.split(),
    )
    if not layout.body:
        raise InputError(f"{table.name} has no trains. Give each a row: name, speed, length.")
    name_at, speed_at, length_at = _columns(layout)
    speed_in = speed_unit(layout.titles[speed_at])
    length_in = next(iter(length_units(layout.titles[length_at])), None)
    for column, unit in ((speed_at, speed_in), (length_at, length_in)):
        # Thirty wagons taken for thirty metres would shorten every headway.
        if layout.header and not unit and mentions(layout.titles[column], _NOT_CONVERTED):
            raise table.error(
                layout.header,
                f"the unit of column {layout.label(column)} is unclear. Give speeds in km/h and "
                "lengths in m, and say so in the titles.",
            )
    speeds, said_of_speeds = _values(layout, speed_at, _SPEEDS, speed_in or "km/h")
    lengths, said_of_lengths = _values(layout, length_at, _LENGTHS, length_in or "m")
    names = [str(row.cell(name_at)) or f"Train {at}" for at, row in enumerate(layout.body, 1)]
    trains = tuple(map(Train, names, speeds, lengths))
    summary = (
        f"Read {counted(len(trains), 'train')} from {table.name}: "
        f"speeds in column {layout.label(speed_at)} ({speed_in or 'km/h unless marked'}), "
        f"lengths in column {layout.label(length_at)} ({length_in or 'm unless marked'})."
    )
    told = (*layout.understood, *warn_hidden(layout.body), *said_of_speeds, *said_of_lengths)
    return TrainFile(trains, (summary, *told))


def _is_speed(title: str) -> bool:
    return not re.search(r"s[2²]", title) and (mentions(title, _SPEED) or bool(speed_unit(title)))


def _is_length(title: str) -> bool:
    if speed_unit(title) or mentions(title, "braking block platform distance width height"):
        return False
    return mentions(title, _LENGTH) or (bool(length_units(title)) and not _is_speed(title))


def _columns(layout: Outline) -> tuple[int | None, int, int]:
    """Return the columns of names, speeds and lengths."""
    if layout.header is None:
        return _columns_by_place(layout)
    speed_at = _only(layout, layout.header, _is_speed, "speed")
    length_at = _only(layout, layout.header, _is_length, "length")
    others = [at for at in range(len(layout.titles)) if at not in (speed_at, length_at)]

    def rank(at: int) -> tuple[bool, bool, bool]:
        title, cell = layout.titles[at], layout.body[0].cell(at)
        return mentions(title, "name"), mentions(title, _NAME), not parse_quantity(cell)

    name_at = max(others, key=rank, default=None)
    return name_at if name_at is not None and any(rank(name_at)) else None, speed_at, length_at


def _only(layout: Outline, header: Row, fits: Callable[[str], bool], what: str) -> int:
    found = [at for at, title in enumerate(layout.titles) if fits(title)]
    if len(found) == 1:
        return found[0]
    if found:
        labels = listed(map(layout.label, found), "or")
        raise layout.table.error(header, f"the {what} could be in column {labels}. Keep one.")
    raise layout.table.error(
        header,
        f"no {what} column among {listed(map(quoted, header.texts()))}. "
        "Title the columns name, speed and length.",
    )


def _columns_by_place(layout: Outline) -> tuple[int | None, int, int]:
    sample = layout.body[:200]
    filled = [at for at in range(len(layout.titles)) if any(row.cell(at) for row in sample)]
    numeric = [at for at in filled if any(parse_quantity(row.cell(at)) for row in sample)]
    if len(numeric) == 2:
        return next((at for at in filled if at not in numeric), None), numeric[0], numeric[1]
    if len(filled) == 3:
        return filled[0], filled[1], filled[2]
    raise layout.table.error(
        layout.body[0],
        "without a header the columns must be name, speed and length. Add a header, or keep "
        "just those three.",
    )


def _values(
    layout: Outline, column: int, measure: _Measure, unit: str
) -> tuple[list[float], tuple[str, ...]]:
    table, what = layout.table, measure.name
    cells, factors, told = [], [], []
    for row in layout.body:
        text = row.cell(column)
        quantity = parse_quantity(text)
        if is_blank(text):
            raise table.error(row, f"the {what} is empty. Fill it in, or delete the row.")
        if quantity is None or quantity.plus:
            raise table.error(row, f"the {what} {not_a_number(text)}. Correct it.")
        factor, number = measure.factors.get(quantity.unit or unit), quantity.number
        if factor is None:
            raise table.error(
                row, f"{quoted(text)} is not a {what}. Title the columns name, speed and length."
            )
        readings = {number.value(mark) for mark in ".,"}
        possible = [value for value in readings if measure.least <= value * factor <= measure.most]
        if not possible:
            raise table.error(
                row,
                f"a train's {what} must be from {measure.least} to {measure.most:,} "
                f"{measure.unit}, not {number.value('.') * factor:.6g}. "
                "Correct it, or give its unit in the header.",
            )
        if len(possible) < len(readings):
            number = Number(possible[0], possible[0])
            told.append(f"Read {quoted(text)} in row {row.number} as {possible[0]:.12g}.")
        cells.append((row, text, number))
        factors.append(factor)
    mark, said = settle_mark(table, cells)
    values = [cell[2].value(mark) * factor for cell, factor in zip(cells, factors, strict=True)]
    return [round(value, 9) for value in values], (*told[:1], *said)
