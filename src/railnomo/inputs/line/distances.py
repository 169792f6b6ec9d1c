"""A column of a line file as kilometres: its numbers, and their decimal mark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import LONGEST_KM, SHORTEST_KM, CellFault, Cure, doubt
from railnomo.inputs.line.chains import chains_km, keeps_zeros, look_like_chains
from railnomo.inputs.line.options import MILES_CHAINS, LineOptions
from railnomo.inputs.line.order import is_in_order
from railnomo.inputs.line.units import ASSUMED, FROM_CELLS, find_unit, unit_cures
from railnomo.tables.layout import Outline
from railnomo.tables.numbers import not_a_number, shown_mark, two_readings
from railnomo.tables.quantities import KM_PER, Measure, parse_quantity, unit_named
from railnomo.tables.rows import Row
from railnomo.tables.text import is_blank, mentions, quoted

SKIP_MISSING = Cure({"skip_missing": True}, "no block ends there")
_FARTHEST_KM = 1e6
# Beside 12m 34ch, 9m is nine miles.
_BARE_M = re.compile(r"\d ?[mM]\.?$")
_MISSING = re.compile(r"(?i)\?+|#?n[/.]?a\.?|nan|nil|null|none|tb[acd]|unknown|…|[-–—.]+")


@dataclass(frozen=True)
class Distances:
    """``km`` has an entry a row: None for an empty cell, or for one with an entry in ``faults``.

    ``are_chainage`` says that they are written as only posts are, such as ``104+678``.
    """

    km: tuple[float | None, ...]
    faults: dict[int, CellFault]
    unit: str
    source: str
    are_chainage: bool
    understood: tuple[str, ...]


def read_distances(
    layout: Outline, rows: Sequence[Row], column: int, options: LineOptions
) -> Distances:
    cells = [row.cell(column) for row in rows]
    unit_at = next((at for at, title in enumerate(layout.titles) if titles.is_unit(title)), None)
    parsed = [parse_quantity(cell) for cell in cells]
    for at, quantity in enumerate(parsed):
        if quantity and not quantity.unit and (own := unit_named(rows[at].cell(unit_at))):
            parsed[at] = Measure(quantity.number, own, quantity.plus)
    quantities = [quantity for quantity in parsed if quantity]
    named_unit, source = find_unit(layout, column, quantities, options)
    in_chains = named_unit == MILES_CHAINS
    unit = "mi" if in_chains else named_unit
    told = _say_unit(named_unit, source, cells)
    mark = options.decimal_mark or "."
    if options.decimal is None and not in_chains:
        mark, said = _settled_mark(layout, rows, column, parsed, unit)
        told += said
    # 12+34 is km and metres on most railways, but hundreds of feet in North America.
    metric = source != ASSUMED and (options.unit or (unit == "km" and source != FROM_CELLS))
    metric = metric or any(
        found.plus and (re.match(r"-?\d{3}", found.plus) or found.number.value(".") % 1)
        for found in quantities
    )
    in_miles = unit == "mi" or any(found.unit == "mi" for found in quantities)
    in_miles |= source == FROM_CELLS and mentions(layout.titles[column], "mileage")
    zeros_kept = in_chains and keeps_zeros(cells)

    def read(cell: str, quantity: Measure | None) -> float | CellFault | None:
        if in_chains and (found := chains_km(cell, zeros_kept)) is not None:
            return found
        if quantity is None:
            missing = _MISSING.fullmatch(cell)
            if is_blank(cell) or (missing and options.skip_missing):
                return None
            return CellFault(f"{not_a_number(cell)}. Correct it.", (SKIP_MISSING,) * bool(missing))
        if in_miles and quantity.number.value(mark) and _BARE_M.search(cell):
            return CellFault(f"{quoted(cell)} could be miles or metres. Write its unit in full.")
        return _fault(cell, quantity, unit, mark, bool(metric)) or _km(quantity, unit, mark)

    results = list(map(read, cells, parsed))
    return Distances(
        tuple(None if isinstance(result, CellFault) else result for result in results),
        {at: result for at, result in enumerate(results) if isinstance(result, CellFault)},
        named_unit,
        source,
        2 * sum(found.plus is not None for found in quantities) > len(quantities),
        tuple(told),
    )


def _say_unit(unit: str, source: str, cells: Sequence[str]) -> list[str]:
    told = [f"Unit: {unit}, {source}."]
    if unit == MILES_CHAINS:
        told.append("So 17.58 would be 17 miles 58 chains, and 17.5 would be 17 miles 50.")
    elif unit == "mi" and (source.endswith(MILES_CHAINS) or look_like_chains(cells)):
        told.append(
            "Warning: the distances were read as decimal miles, but they look like miles and "
            f"chains. If so, give --unit {MILES_CHAINS}."
        )
    return told


def _settled_mark(
    layout: Outline, rows: Sequence[Row], column: int, parsed: Sequence[Measure | None], unit: str
) -> tuple[str, list[str]]:
    """Return the column's decimal mark, and a sentence if a reader might have taken the other."""
    for row, found in zip(rows, parsed, strict=True):
        if found and found.number.ambiguous:
            cell = row.cell(column)
            mark = _mark(layout, list(filter(None, parsed)), unit, cell)
            if mark is None:
                raise doubt(
                    layout.table,
                    row,
                    f"{two_readings(cell, found.number)} {unit}. Name the mark with --decimal.",
                    [Cure({"decimal": name}) for name in ("point", "comma")],
                )
            value = found.number.value(mark)
            told = f"Read {quoted(cell)} as {value:.12g}; --decimal changes that."
            return mark, [told] if "," in mark + cell else []
    return ".", []


def _km(quantity: Measure, unit: str, mark: str) -> float:
    value, unit = quantity.number.value(mark), quantity.unit or unit
    if quantity.plus is None:
        return value * KM_PER[unit]
    if unit == "ft":
        return (100 * value + float(quantity.plus)) * KM_PER["ft"]
    return value + float(quantity.plus) / 1000


def _fault(cell: str, quantity: Measure, unit: str, mark: str, metric: bool) -> CellFault | None:
    unit, text = quantity.unit or unit, quoted(cell)
    if unit not in KM_PER:
        return CellFault(f"{text} is a speed, not a distance. Give another --distance-column.")
    if quantity.plus is not None:
        if unit not in ("km", "m", "ft") or (unit == "ft" and abs(float(quantity.plus)) >= 100):
            return CellFault(f"{text} is not a post in {unit}. Correct it.", unit_cures("km"))
        if unit != "ft" and not metric:
            return CellFault(
                f"{text} could be km + m (--unit km), or hundreds of feet + feet (--unit ft).",
                unit_cures("km", "ft"),
            )
    if abs(_km(quantity, unit, mark)) > _FARTHEST_KM:
        return CellFault(
            f"{text} is too large for a railway. Correct it, or give another --distance-column."
        )
    return None


def _mark(layout: Outline, quantities: list[Measure], unit: str, example: str) -> str | None:
    """Settle ``1,234`` by the other cells, or by only one reading giving blocks of a real size."""
    if shown := shown_mark(found.number for found in quantities):
        return shown
    separator = layout.table.separator
    if separator == "," and "." in example:
        return "."
    lengths = [found for found in quantities if (found.unit or unit) in KM_PER]
    sane = [mark for mark in ".," if _could_be_a_line([_km(q, unit, mark) for q in lengths])]
    if len(sane) == 1:
        return sane[0]
    # Thousands of km or miles between stations are no railway's, whatever else is wrong.
    return None if sane or unit not in ("km", "mi") else "," if "," in example else "."


def _could_be_a_line(km: list[float]) -> bool:
    as_posts = [after - before for before, after in pairwise(sorted(km))]
    readings = [as_posts, km] if is_in_order(km) else [km]
    sizes = [[size for size in reading if size] for reading in readings]
    return any(own and min(own) >= SHORTEST_KM and max(own) <= LONGEST_KM for own in sizes)
