"""One case read off a sheet, with every point that the ruler touches and every sum."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.chart.ruler import Way
from railnomo.chart.safety import safe_figure
from railnomo.chart.steps import Shape, Step, StepKind, variable_of, variables_of
from railnomo.definition.cases import checked_case, through_blocks
from railnomo.definition.numbers import plain
from railnomo.definition.roots import Solution
from railnomo.readback.bands import inked_bands
from railnomo.readback.coverage import check_in_ranges, off_scale
from railnomo.readback.printed import Printed
from railnomo.readback.sweep import TOLERANCE_MM, read_cases


@dataclass(frozen=True)
class Point:
    """A place on a scale or in a row of the worksheet, in mm from the page's top left corner."""

    scale: str
    """The name of its quantity."""
    symbol: str
    """As the sheet prints it, which for a turning line is a letter."""
    value: float | None
    """None on a turning line."""
    x_mm: float
    y_mm: float
    weight: float | None = None
    """Of a sum's term: the change of the total for one unit of it."""
    shape: Shape = "straight"
    second_scale: str | None = None
    second_value: float | None = None
    """These two are a grid's other quantity."""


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
    """The furthest that a reading lies from its true place on its scale."""
    way: str
    """``plain``, ``shortcut``, or ``fine`` for the shaded sides of a sheet of format 1."""
    band: str | None
    """On the route and running charts, the critical block."""
    cautions: tuple[str, ...]
    steps: tuple[Move, ...]
    safe: float | None = None
    """The reading after the sheet's safety rule. A sheet of format 1 has no such rule."""
    below_start: tuple[str, ...] = ()
    """The quantities that lie below the start of their scales, so that a printed rule applied."""
    tolerance_mm: float = TOLERANCE_MM
    """What ``error_mm`` may be. The running chart's is in minutes, and so differs by the case."""
    solved_for: str | None = None
    """The input that was found from the result. The figures and the unit above are then its."""
    target: float | None = None
    """The result that was given."""
    solutions: tuple[Solution, ...] = ()
    """All on the sheet, rising. The first is the one that is read."""


def read_case(sheet: Printed, given: Mapping[str, float | str]) -> Reading:
    manifest, definition = sheet.manifest, sheet.manifest.definition
    case = checked_case(definition, given)
    check_in_ranges(sheet, case)
    way = sheet.nomogram.way(case)
    for key, beyond in way.off.items():
        if beyond[0]:
            raise off_scale(sheet, case, variable_of(key))
    read = read_cases(sheet.nomogram, {key: np.array([case[key]]) for key in definition.ranges})
    reading, rule = float(read.reading[0]), manifest.accuracy.rule
    below = (
        key
        for key, start in manifest.starts.items()
        if key in way.values and way.values[key][0] < start
    )
    return Reading(
        chart=definition.name,
        reading=reading,
        exact=float(read.exact[0]),
        hand_error=float(read.hand_error[0]),
        unit=definition.quantities[definition.result].unit,
        error_mm=float(read.error_mm[0]),
        tolerance_mm=float(read.tolerance_mm[0]),
        way=way.kind,
        band=_band(sheet, way),
        cautions=definition.cautions_for(case),
        steps=tuple(_move(sheet, way, step) for step in way.steps if way.laid[step.target][0]),
        safe=safe_figure(sheet.nomogram, rule, case, legible(reading)) if rule else None,
        below_start=tuple(below) if read.due[0] != read.exact[0] else (),
    )


def legible(reading: float) -> float:
    """Drop the digits that a PDF does not hold, so that 4.46 is not rounded up to 4.461."""
    return float(plain(reading, 6))


def way_taken(sheet: Printed, reading: Reading) -> str:
    """Say which way the reading went, on a sheet that has more than one."""
    if reading.way == "shortcut":
        return shortcut_words(sheet, max(step.number for step in reading.steps))
    side = "shaded" if reading.way == "fine" else "white"
    return f"On the {side} sides" if sheet.nomogram.fine_tracks else ""


def shortcut_words(sheet: Printed, last_step: int) -> str:
    definition, shortcut = sheet.manifest.definition, sheet.manifest.definition.shortcut
    if shortcut and shortcut.zero:
        return f"{shortcut.when.text}, {definition.quantities[shortcut.zero].name} is 0"
    return f"Ends at step {last_step}"


def band_title(sheet: Printed) -> str:
    """Say what a reading's ``band`` is."""
    return "Critical block" if sheet.manifest.line or sheet.manifest.definition.surface else "Band"


def start_rule(sheet: Printed, reading: Reading) -> str:
    """Say why the reading is not the equation's, where a value lay below the start of its scale."""
    return below_start_words(sheet, reading.below_start)


def below_start_words(sheet: Printed, keys: Iterable[str]) -> str:
    quantities, starts = sheet.manifest.definition.quantities, sheet.manifest.starts
    below = [
        f"{quantities[key].name} is under {quantities[key].with_unit(plain(starts[key]))}"
        for key in keys
    ]
    return f"{' and '.join(below)}, so the sheet errs on the safe side" if below else ""


def _move(sheet: Printed, way: Way, step: Step) -> Move:
    if step.kind == "sum":
        return Move(step.kind, step.number, tuple(_row(sheet, way, step)))
    points = (
        _point(sheet, way, key, key == step.target and step.kind in ("ruler", "contour"))
        for key in (*step.sources, step.target)
    )
    return Move(step.kind, step.number, tuple(points))


def _point(sheet: Printed, way: Way, key: str, read_here: bool) -> Point:
    drawn = next(scale for scale in sheet.manifest.scales if scale.id == key)
    names = variables_of(key)
    values = [
        max(float(way.values[name][0]), -np.inf if read_here else way.starts.get(name, -np.inf))
        if drawn.role != "turning"
        else None
        for name in names
    ]
    if drawn.open_ended and (beyond := _beyond_the_end(sheet, way, names[0])):
        values = [beyond]
    x, y = way.points[key][0].tolist()
    # A shortcut may end on an earlier scale, which then shows the result.
    name = sheet.manifest.definition.result if key == way.steps[-1].target else names[0]
    second = (names[1], values[1]) if len(names) > 1 else (None, None)
    return Point(name, drawn.symbol, values[0], x, y, None, drawn.shape, *second)


def _beyond_the_end(sheet: Printed, way: Way, key: str) -> float | None:
    """Past the end of its scale a value cannot be read, so it is given as worked out."""
    definition = sheet.manifest.definition
    if key in definition.ranges or way.values[key][0] <= way.track(key).values[-1]:
        return None
    return float(
        through_blocks(definition, {name: way.values[name] for name in definition.ranges})[key][0]
    )


def _row(sheet: Printed, way: Way, step: Step) -> Iterator[Point]:
    """Yield a sum's terms and then its total, spread along its row of the worksheet."""
    row, caption = step.relation, sheet.manifest.caption("step", step.target)
    assert row and caption
    left, top, right, bottom = caption.box_mm
    weights: list[float | None] = [
        float(addend.weight(way.values).ravel()[0]) for addend in row.addends
    ]
    if row.unsigned and sum(float(term(way.values)[0]) for term in row.terms) < 0:
        weights = [-weight for weight in weights if weight]
    keys = [*row.sources, row.gives]
    for key, weight, x in zip(
        keys, [*weights, None], np.linspace(left, right, len(keys)), strict=True
    ):
        symbol = sheet.manifest.definition.quantities[key].symbol
        yield Point(key, symbol, float(way.values[key][0]), float(x), (top + bottom) / 2, weight)


def _band(sheet: Printed, way: Way) -> str | None:
    if surface := sheet.manifest.definition.surface:
        key = way.steps[-1].target
        (block,) = sheet.contours[key].field.regions_at(way.points[key])
        return surface.band(int(block)) if block else None
    for key, inked in inked_bands(sheet).items():
        if key in way.values:
            return inked.name(inked.index_at(float(way.values[key][0])))
    # A sheet of format 1 is taken at its attachment's word.
    for key, curve in sheet.manifest.definition.banded.items():
        if key in way.values:
            return curve.bands[max(bisect_right(curve.xs, way.values[key][0]) - 1, 0)]
    return None
