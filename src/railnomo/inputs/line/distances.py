"""A column of a line file as kilometres: its unit, its decimal mark, and whether it is sane."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from railnomo.errors import InputError
from railnomo.inputs.line import titles
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.numbers import not_a_number, shown_mark, two_readings
from railnomo.tables.quantities import KM_PER, Measure, length_units, parse_quantity, unit_named
from railnomo.tables.rows import Row
from railnomo.tables.text import is_blank, listed, mentions, quoted

# Blocks run from a metro's tens of metres to the few hundred km between loops in a desert.
_SHORTEST_KM, _LONGEST_KM = 0.02, 500.0
# Metres taken for km make the usual block longer than this.
LONGEST_USUAL_KM = 100.0
_FARTHEST_KM = 1e6
_MULTIPLE = re.compile(r"(?i)(?<![\d.+])(?:10+|000)s? ?(?:of )?(?:k?m|ft|feet|met\w+)\b")
# Beside 12m 34ch, 9m is nine miles.
_BARE_M = re.compile(r"\d ?[mM]\.?$")
_ASSUMED, _GIVEN = "assumed, as the file gives none; --unit sets another", "from --unit"


@dataclass(frozen=True)
class Distances:
    """``km`` has an entry a row: None for an empty cell, or for one with an entry in ``faults``."""

    km: tuple[float | None, ...]
    faults: dict[int, str]
    unit: str
    source: str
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
    unit, source = _unit(layout, column, quantities, options)
    told = [f"Unit: {unit}, {source}."]
    mark = options.decimal_mark or "."
    doubt = next((at for at, found in enumerate(parsed) if found and found.number.ambiguous), None)
    if doubt is not None and options.decimal is None:
        number = next(found.number for found in parsed[doubt:] if found)
        settled = _mark(layout, quantities, unit, cells[doubt])
        if settled is None:
            raise layout.table.error(
                rows[doubt],
                f"{two_readings(cells[doubt], number)} {unit}. "
                "Give --decimal point or --decimal comma.",
            )
        mark = settled
        if mark == "," or "," in cells[doubt]:
            told.append(
                f"Read {quoted(cells[doubt])} as {number.value(mark):.12g}; --decimal changes that."
            )
    # 12+34 is km and metres on most railways, but hundreds of feet in North America.
    metric = source != _ASSUMED and (options.unit or (unit == "km" and source != "from the cells"))
    metric = metric or any(found.plus and re.match(r"-?\d{3}", found.plus) for found in quantities)
    in_miles = unit == "mi" or any(found.unit == "mi" for found in quantities)
    in_miles |= source == "from the cells" and mentions(layout.titles[column], "mileage")
    km: list[float | None] = [None] * len(rows)
    faults = {}
    for at, (cell, quantity) in enumerate(zip(cells, parsed, strict=True)):
        if quantity is None:
            if not is_blank(cell):
                faults[at] = f"{not_a_number(cell)}. Correct it."
        elif in_miles and quantity.number.value(mark) and _BARE_M.search(cell):
            faults[at] = f"{quoted(cell)} could be miles or metres. Write its unit in full."
        elif fault := _fault(
            quantity, unit, mark, bool(metric) or quantity.number.value(".") % 1 > 0
        ):
            faults[at] = f"{quoted(cell)} {fault}"
        else:
            km[at] = _km(quantity, unit, mark)
    return Distances(tuple(km), faults, unit, source, tuple(told))


def _km(quantity: Measure, unit: str, mark: str) -> float:
    value, unit = quantity.number.value(mark), quantity.unit or unit
    if quantity.plus is None:
        return value * KM_PER[unit]
    if unit == "ft":
        return (100 * value + float(quantity.plus)) * KM_PER["ft"]
    return value + float(quantity.plus) / 1000


def _fault(quantity: Measure, unit: str, mark: str, metric: bool) -> str | None:
    unit = quantity.unit or unit
    if unit not in KM_PER:
        return "is a speed, not a distance. Choose another column with --distance-column."
    if quantity.plus is not None:
        if unit not in ("km", "m", "ft") or (unit == "ft" and abs(float(quantity.plus)) >= 100):
            return f"is not a post in {unit}. Give --unit km if it is km + m."
        if unit != "ft" and not metric:
            return "could be km + m, or hundreds of feet + feet. Give --unit km or --unit ft."
    if abs(_km(quantity, unit, mark)) > _FARTHEST_KM:
        return "is too large for a railway. Correct it, or give another --distance-column."
    return None


def _unit(
    layout: Outline, column: int, quantities: list[Measure], options: LineOptions
) -> tuple[str, str]:
    title, name = layout.titles[column], layout.table.name
    in_title = length_units(title)
    in_cells = {found.unit for found in quantities if found.unit in KM_PER}
    plus = any(found.plus for found in quantities)
    if options.unit is not None:
        unit = unit_named(options.unit) or options.unit
        if in_cells - {unit} and all(found.unit for found in quantities):
            raise InputError(f"{name}: every distance has its own unit. Leave out --unit.")
        if in_title and unit not in in_title:
            return unit, f"{_GIVEN}, ALTHOUGH the header says {listed(in_title)}"
        return unit, _GIVEN
    if _MULTIPLE.search(title):
        raise InputError(
            f"{name}: column {layout.label(column)} counts in multiples of a unit. Write the "
            "distances in km, m, mi or ft, and title it so."
        )
    if len(in_title) == 1 or (plus and in_title == ["km", "m"]):
        return in_title[0], "from the header"
    if in_cells and all(found.unit for found in quantities):
        return next(found.unit for found in quantities if found.unit in in_cells), "from the cells"
    above = _units_above(layout, column)
    odd = mentions(title, "cm mm hm dm nm nmi nautical mileage ml mls")
    if in_title or len(above) > 1 or in_cells - {"km"} or (odd and not above and not plus):
        raise InputError(
            f"{name}: the unit of column {layout.label(column)} is unclear. Give --unit km, m, mi "
            "or ft. (Miles and chains can be written as 12m 34ch.)"
        )
    if above:
        return above[0], "from the title above the table"
    return "km", "from the cells" if plus or in_cells else _ASSUMED


def _units_above(layout: Outline, column: int) -> list[str]:
    """Find a unit over the column's title, or in a phrase like "Distances in miles"."""
    found = []
    for row in layout.above:
        text = " ".join(row.texts())[:200]
        phrases = re.findall(r"(?i)(?:\bin |\bunits? ?[:=]? |[(\[])([^\s)\],;]+)", text)
        for phrase in (*phrases, row.cell(column)):
            if (unit := unit_named(phrase)) in KM_PER:
                found.append(str(unit))
    return list(dict.fromkeys(found))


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
    steps = [after - before for before, after in pairwise(km)]
    in_order = all(step >= 0 for step in steps) or all(step <= 0 for step in steps)
    as_posts = [after - before for before, after in pairwise(sorted(km))]
    readings = [as_posts, km] if in_order else [km]
    sizes = [[size for size in reading if size] for reading in readings]
    return any(own and min(own) >= _SHORTEST_KM and max(own) <= _LONGEST_KM for own in sizes)


def absurdity(blocks_km: Sequence[float], distances: Distances) -> tuple[int, str] | None:
    """Return the index of a block that shows the unit to be wrong, and what to tell the user."""
    if distances.source.startswith(_GIVEN):
        return None
    assumed = distances.source == _ASSUMED
    usual, longest = median(blocks_km), max(blocks_km)
    if longest > _LONGEST_KM or (assumed and usual > LONGEST_USUAL_KM):
        size = f"{longest:,.6g} km"
    elif longest < 2 * _SHORTEST_KM and (assumed or distances.unit in ("m", "ft")):
        size = f"only {1000 * longest:.3g} m, and the longest"
    else:
        return None
    basis = "with km assumed" if assumed else f"in {distances.unit}"
    return blocks_km.index(longest), (
        f"{basis}, the block that ends here is {size}, which is absurd. Correct the row, or give "
        f"the right --unit (km, m, mi or ft); --unit {distances.unit} insists."
    )
