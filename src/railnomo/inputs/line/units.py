"""The unit of a line file's distances: from the options, the titles or the cells."""

import re
from collections.abc import Sequence
from statistics import median

from railnomo.errors import InputError
from railnomo.inputs.line.advice import (
    LONGEST_KM,
    LONGEST_USUAL_KM,
    SHORTEST_KM,
    CellFault,
    Cure,
    DoubtError,
)
from railnomo.inputs.line.options import MILES_CHAINS, LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.quantities import KM_PER, Measure, length_units, unit_named
from railnomo.tables.text import fold, listed, mentions

ASSUMED, GIVEN = "assumed, as the file gives none; --unit sets another", "from --unit"
FROM_CELLS = "from the cells"
_MULTIPLE = re.compile(r"(?i)(?<![\d.+])(?:10+|000)s? ?(?:of )?(?:k?m|ft|feet|met\w+)\b")
_MILES_CHAINS = re.compile(
    r"(?<![a-z])(?:mm?|mi|mls?|miles?)(?:[ _.:/&+-]{1,3}|[ _]and[ _])(?:cc|chn?s?|chains?)(?![a-z])"
)
_MEANINGS = {"mi": "they are decimal miles", MILES_CHAINS: "they are miles.chains"}


def unit_cures(*units: str) -> tuple[Cure, ...]:
    return tuple(Cure({"unit": unit}, _MEANINGS.get(unit, "")) for unit in dict.fromkeys(units))


def find_unit(
    layout: Outline, column: int, quantities: Sequence[Measure], options: LineOptions
) -> tuple[str, str]:
    """Return the unit of the cells that have none of their own, and where it came from."""
    title, name = layout.titles[column], layout.table.name
    in_title = [MILES_CHAINS] if _MILES_CHAINS.search(fold(title[:200])) else length_units(title)
    in_cells = [found.unit for found in quantities if found.unit and found.unit in KM_PER]
    all_marked = all(found.unit for found in quantities)
    plus = any(found.plus for found in quantities)
    if unit := options.unit_name:
        if set(in_cells) - {unit.partition(".")[0]} and all_marked:
            raise InputError(f"{name}: every distance has its own unit. Leave out --unit.")
        if in_title and unit not in in_title:
            return unit, f"{GIVEN}, ALTHOUGH the header says {listed(in_title)}"
        return unit, GIVEN
    if _MULTIPLE.search(title):
        raise InputError(
            f"{name}: column {layout.label(column)} counts in multiples of a unit. Write the "
            "distances in km, m, mi or ft, and title it so."
        )
    if len(in_title) == 1 or (plus and in_title == ["km", "m"]):
        return in_title[0], "from the header"
    if in_cells and all_marked:
        return in_cells[0], FROM_CELLS
    above = _units_above(layout, column)
    in_miles = mentions(title, "mileage ml mls")
    odd = in_miles or mentions(title, "cm mm hm dm nm nmi nautical")
    others = set(in_cells) - {"km", *(unit.partition(".")[0] for unit in above)}
    if in_title or len(above) > 1 or others or (odd and not above and not plus):
        likely = [*in_title, *above, *in_cells] or ["mi"] * in_miles
        raise DoubtError(
            f"{name}: the unit of column {layout.label(column)} is unclear. Write it in the title, "
            "or name it with --unit.",
            unit_cures(*likely, *[MILES_CHAINS] * ("mi" in likely)),
        )
    if above:
        return above[0], "from the title above the table"
    return "km", FROM_CELLS if plus or in_cells else ASSUMED


def _units_above(layout: Outline, column: int) -> list[str]:
    """Find a unit over the column's title, or in a phrase like "Distances in miles"."""
    found = []
    for row in layout.above:
        text = " ".join(row.texts())[:200]
        if _MILES_CHAINS.search(fold(text)):
            found.append(MILES_CHAINS)
            continue
        phrases = re.findall(r"(?i)(?:\bin |\bunits? ?[:=]? |[(\[])([^\s)\],;]+)", text)
        for phrase in (*phrases, row.cell(column)):
            if (unit := unit_named(phrase)) in KM_PER:
                found.append(str(unit))
    return list(dict.fromkeys(found))


def absurdity(blocks_km: Sequence[float], unit: str, source: str) -> tuple[int, CellFault] | None:
    """Return the index of a block that shows the unit to be wrong, and what to tell the user."""
    if source.startswith(GIVEN):
        return None
    assumed = source == ASSUMED
    usual, longest = median(blocks_km), max(blocks_km)
    if longest > LONGEST_KM or (assumed and usual > LONGEST_USUAL_KM):
        size = f"{longest:,.6g} km"
        # One block far too long among ordinary ones is a slip, which no unit mends.
        cures = unit_cures("m", "ft") if usual > LONGEST_USUAL_KM or assumed else ()
    elif longest < 2 * SHORTEST_KM and (assumed or unit in ("m", "ft")):
        size, cures = f"only {1000 * longest:.3g} m, and the longest", unit_cures("km", "mi")
    else:
        return None
    basis = "with km assumed" if assumed else f"in {unit}"
    return blocks_km.index(longest), CellFault(
        f"{basis}, the block that ends here is {size}, which is absurd. Correct the row, or name "
        "the unit with --unit, which overrides this check.",
        cures,
    )
