"""The speed limits and gradients in a line file's own columns.

A column that is doubtful in any way is left unused, with a sentence that says why. It never
refuses the file, whose distances may be all that is wanted.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from railnomo.inputs.line import titles
from railnomo.tables.layout import Outline
from railnomo.tables.numbers import Number, parse_number, plain_digits, shown_mark
from railnomo.tables.quantities import KMH_PER, parse_quantity, speed_unit
from railnomo.tables.rows import Row
from railnomo.tables.text import counted, fold, is_blank, listed, quoted

# Outside these, a value is a code or in another unit. Adhesion railways reach about 135 permille.
_SLOWEST_KMH, _FASTEST_KMH, _STEEPEST_PERMILLE = 3, 600, 150
_PERMILLE, _PERCENT, _ONE_IN = "permille", "percent", "1 in N"
_GRADIENT_UNITS = {
    _PERMILLE: r"‰|[o0]/(?:oo|00)|(?:per|pro)[ _-]?mil(?:le)?|(?<![a-z])(?:mm ?/ ?m|m ?/ ?km)\b",
    _PERCENT: r"%|per[ _-]?cent|prozent|pct",
    _ONE_IN: r"(?<![\d.])1[ _]?(?:in|:|/)",
}
_GRADIENT = re.compile(
    r"(?P<before>r|f|rise|fall|up|down)? ?(?P<sign>[-+]?) ?(?P<ratio>1 ?(?:in|:|/) ?)?"
    r"(?P<number>[-+]?[\d.,]+(?:e[-+]?\d+)?) ?(?P<unit>‰|%)? ?"
    r"\(?(?P<after>r|f|rise|fall|rising|falling|up|down)?\)?"
)
_LEVEL = ("level", "l", "lvl", "flat", "∞")
_RISES, _FALLS = {"r", "rise", "rising"}, {"f", "fall", "falling"}


@dataclass(frozen=True)
class BlockRows:
    """The rows that describe each block, with blocks in the file's own direction.

    Where rows are stations, ``onward`` has those from each block's start and ``closing`` the one
    at its end, and ``stations`` has all the file's in order. Where they are blocks, both are empty.
    """

    onward: Sequence[Sequence[Row]]
    closing: Sequence[Sequence[Row]] = ()
    stations: Sequence[Row] = ()


@dataclass(frozen=True)
class BlockValues:
    """One value a block in the file's direction, or none at all, and sentences for the user."""

    values: tuple[float | None, ...] = ()
    understood: tuple[str, ...] = ()


class _UnusableError(Exception):
    """Says why a column is left unused."""


def read_limits(layout: Outline, blocks: BlockRows, imperial: bool) -> BlockValues:
    """Return km/h. A column without a unit is in mph if the distances are ``imperial``."""

    def read(column: int) -> BlockValues:
        titled = speed_unit(layout.titles[column])
        unit = titled or ("mph" if imperial else "km/h")
        groups, reach = _rows_for(blocks, column)
        # A block that takes in a skipped row has the lower of their limits.
        limits = [
            min(filter(None, (_limit_kmh(row, column, unit) for row in rows)), default=None)
            for rows in groups
        ]
        own_units = all(
            (found := parse_quantity(row.cell(column))) is None or found.unit
            for rows in groups
            for row in rows
        )
        source = "as marked" if own_units else f"in {unit}" if titled else f"{unit} assumed"
        told = f"Speed limits in column {layout.label(column)}, {source}{reach}"
        return _reported(limits, told, "km/h")

    return _from_one_column(layout, titles.is_limit, "speed limits", read)


def read_gradients(layout: Outline, blocks: BlockRows) -> BlockValues:
    """Return permille, positive uphill in the file's direction."""

    def read(column: int) -> BlockValues:
        title = fold(layout.titles[column][:200])
        units = [unit for unit, marks in _GRADIENT_UNITS.items() if re.search(marks, title)]
        unit = units[0] if len(units) == 1 else None
        groups, reach = _rows_for(blocks, column)
        rows = [own[0] if own else None for own in groups]
        _refuse_sign_elsewhere(layout, column)
        numbers = (parse_number(row.cell(column)) for row in rows if row)
        mark = shown_mark(filter(None, numbers))
        values = [_permille(row, column, unit, mark) if row else None for row in rows]
        source = f"in {unit}" if unit else "as marked"
        told = (
            f"Gradients in column {layout.label(column)}, {source}, positive uphill in the file's "
            f"direction{reach}"
        )
        return _reported(values, told, "permille")

    return _from_one_column(layout, titles.is_gradient, "gradients", read)


def _from_one_column(
    layout: Outline, fits: Callable[[str], bool], what: str, read: Callable[[int], BlockValues]
) -> BlockValues:
    found = [
        column
        for column, title in enumerate(layout.titles)
        if fits(title) and not all(is_blank(row.cell(column)) for row in layout.body)
    ]
    try:
        if len(found) > 1:
            raise _UnusableError("there is no telling which holds. Keep one")
        return read(found[0]) if found else BlockValues()
    except _UnusableError as reason:
        labels = listed(map(layout.label, found), "or")
        return BlockValues((), (f"Took no {what} from column {labels}: {reason}.",))


def _rows_for(blocks: BlockRows, column: int) -> tuple[Sequence[Sequence[Row]], str]:
    """A station's value holds to the next one, unless only the first station is without."""
    if not blocks.closing:
        return blocks.onward, ""
    first, *others = (is_blank(row.cell(column)) for row in blocks.stations)
    if first and not any(others):
        return blocks.closing, ", each from the station before"
    return blocks.onward, ", each as far as the next station"


def _reported(values: Sequence[float | None], told: str, unit: str) -> BlockValues:
    known = [value for value in values if value is not None]
    if not known:
        return BlockValues()
    span = " to ".join(dict.fromkeys(f"{value:.4g}" for value in (min(known), max(known))))
    missing = len(values) - len(known)
    lacking = f", and none for {counted(missing, 'block')}" if missing else ""
    return BlockValues(tuple(values), (f"{told}: {span} {unit}{lacking}.",))


def _limit_kmh(row: Row, column: int, unit: str) -> float | None:
    cell = row.cell(column)
    if is_blank(cell):
        return None
    quantity = parse_quantity(cell)
    if quantity and not quantity.plus and (quantity.unit or unit) in KMH_PER:
        for mark in ".,":
            kmh = quantity.number.value(mark) * KMH_PER[quantity.unit or unit]
            if _SLOWEST_KMH <= kmh <= _FASTEST_KMH:
                return round(kmh, 9)
    raise _UnusableError(f"{quoted(cell)} in row {row.number} is no speed limit. Correct it")


def _permille(row: Row, column: int, unit: str | None, mark: str | None) -> float | None:
    cell = row.cell(column)
    if is_blank(cell):
        return None
    text = fold(plain_digits(cell[:60]))
    parts = _GRADIENT.fullmatch(text)
    number = parse_number(parts["number"]) if parts else None
    if text in _LEVEL or (number and number.value(".") == 0):
        return 0.0
    if parts and number:
        unit = (
            _ONE_IN if parts["ratio"] else {"‰": _PERMILLE, "%": _PERCENT}.get(parts["unit"], unit)
        )
        if unit is None:
            raise _UnusableError("its unit is unclear. Put ‰, % or 1 in N in its title")
        permille = _in_permille(number, unit, mark)
        falls = parts["sign"] == "-" or {parts["before"], parts["after"]} & {*_FALLS, "down"}
        if abs(permille) <= _STEEPEST_PERMILLE:
            return round(-abs(permille) if falls else permille, 9)
    raise _UnusableError(f"{quoted(cell)} in row {row.number} is no railway's gradient. Correct it")


def _in_permille(number: Number, unit: str, mark: str | None) -> float:
    """Of the two readings of 1,200, a ratio has the larger and the other units the smaller."""
    readings = sorted({number.value(one) for one in mark or ".,"}, key=abs)
    if unit == _ONE_IN:
        return 1000 / readings[-1]
    return readings[0] * (10 if unit == _PERCENT else 1)


def _refuse_sign_elsewhere(layout: Outline, column: int) -> None:
    for other in {column - 1, column + 1} - {-1}:
        cells = {fold(row.cell(other)) for row in layout.body[:200]} - {"", *_LEVEL}
        if cells & {*_FALLS, "down"} and cells <= {*_RISES, *_FALLS, "up", "down"}:
            raise _UnusableError(
                f"column {layout.label(other)} may say which fall. Give those a minus sign instead"
            )
