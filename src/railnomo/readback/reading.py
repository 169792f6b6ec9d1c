"""One case read off a sheet, with every point that the ruler touches."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.chart.network import StepKind
from railnomo.chart.ruler import Way, variable_of
from railnomo.definition.cases import checked_case, closed_form
from railnomo.definition.numbers import plain
from railnomo.readback.coverage import check_in_ranges, off_scale
from railnomo.readback.printed import Printed


@dataclass(frozen=True)
class Point:
    """A place on a scale, in mm from the page's top left corner."""

    scale: str
    symbol: str
    """As the sheet prints it, which for a turning line is a letter."""
    value: float | None
    """None on a turning line."""
    x_mm: float
    y_mm: float


@dataclass(frozen=True)
class Move:
    """A step of a reading. Its last point is the one that it finds."""

    kind: StepKind
    number: int
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Reading:
    """One case of a chart, from the ink of its sheet."""

    chart: str
    reading: float
    exact: float
    hand_error: float
    unit: str
    error_mm: float
    """How far the reading lies from the exact result, on the result's scale."""
    way: str
    """``plain``, ``shortcut``, or ``fine`` for the shaded sides."""
    band: str | None
    """On the route chart, the critical block."""
    cautions: tuple[str, ...]
    steps: tuple[Move, ...]


def read_case(sheet: Printed, given: Mapping[str, float]) -> Reading:
    definition = sheet.manifest.definition
    case = checked_case(definition, given)
    check_in_ranges(sheet, case)
    way = sheet.nomogram.way(case)
    for key, along in way.walk.along_mm.items():
        if not way.tracks[key].holds(along)[0]:
            raise off_scale(sheet, case, variable_of(key))
    last = way.steps[-1].target
    exact = float(closed_form(definition, case))
    return Reading(
        chart=definition.name,
        reading=float(way.walk.reading[0]),
        exact=exact,
        hand_error=float(way.walk.hand_error[0]),
        unit=definition.quantities[definition.result].unit,
        error_mm=float(np.abs(way.walk.along_mm[last] - way.tracks[last].place_of(exact))[0]),
        way=way.kind,
        band=_band(sheet, way, case),
        cautions=definition.cautions_for(case),
        steps=_moves(sheet, way, case),
    )


def legible(reading: float) -> float:
    """Drop the digits that a PDF does not hold, so that 4.46 is not rounded up to 4.461."""
    return float(plain(reading, 6))


def way_taken(sheet: Printed, reading: Reading) -> str:
    """Say which way the reading went, on a sheet that has more than one."""
    if reading.way == "shortcut":
        return f"Ends at step {reading.steps[-1].number}"
    side = "shaded" if reading.way == "fine" else "white"
    return f"On the {side} sides" if sheet.nomogram.fine_tracks else ""


def _value(way: Way, key: str, case: Mapping[str, float]) -> float | None:
    """A scale that ends "and above" shows less than the value that was carried to it."""
    if variable_of(key) in case:
        return case[variable_of(key)]
    if way.tracks[key].open_ended:
        key = next((it.sources[0] for it in way.steps if it.target == key), key)
    track = way.tracks[key]
    return float(track.value_at(way.walk.along_mm[key])[0]) if track.graduated else None


def _moves(sheet: Printed, way: Way, case: Mapping[str, float]) -> tuple[Move, ...]:
    definition = sheet.manifest.definition

    def point(key: str) -> Point:
        x, y = way.tracks[key].points(way.walk.along_mm[key])[0].tolist()
        name = definition.result if key == way.steps[-1].target else variable_of(key)
        return Point(name, sheet.scales[key].drawn.symbol, _value(way, key, case), x, y)

    return tuple(
        Move(step.kind, step.number, tuple(map(point, (*step.sources, step.target))))
        for step in way.steps
    )


def _band(sheet: Printed, way: Way, case: Mapping[str, float]) -> str | None:
    for key in way.walk.along_mm:
        curve = sheet.manifest.definition.banded.get(variable_of(key))
        if curve and (value := _value(way, key, case)) is not None:
            return curve.bands[max(bisect_right(curve.xs, value) - 1, 0)]
    return None
