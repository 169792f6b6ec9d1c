"""The rest of a sheet's ink that must be true: second units, rungs, pointers and the example.

The sweep uses none of these, but a reader does. Each function yields the faults.
"""

from collections.abc import Iterator

import numpy as np

from railnomo.chart.steps import variable_of
from railnomo.chart.track import Track, cross
from railnomo.definition.model import Quantity
from railnomo.draw.sheet.example import example_lines
from railnomo.readback.ink import Ink
from railnomo.readback.printed import Printed
from railnomo.readback.recover import Recovered, joined_up, rungs_between, standing_on
from railnomo.readback.sweep import TOLERANCE_MM


def detail_faults(sheet: Printed) -> Iterator[str]:
    definition = sheet.manifest.definition
    for key, scale in sheet.scales.items():
        yield from _place_faults(scale)
        if scale.ticks and (quantity := definition.quantities.get(variable_of(key))):
            yield from _far_side_faults(sheet, scale, quantity)
            yield from _pointer_faults(sheet.ink, scale, quantity)
    for step in sheet.manifest.steps:
        if step.kind == "ladder":
            rails = (sheet.scales[key].track for key in (*step.sources, step.target))
            yield from (f"step {step.number}: {fault}" for fault in _rung_faults(sheet.ink, *rails))
    yield from _example_faults(sheet)


def _place_faults(scale: Recovered) -> Iterator[str]:
    """A scale of a small term could move some way before the sweep would notice."""
    track = scale.track
    # The last numeral of a ladder's bent rail may stand short of its end.
    ticked = scale.ticks and scale.drawn.far_side != "rungs"
    ends = track.along_mm[[0, -1]] if ticked else np.array([0, track.length_mm])
    astray = np.linalg.norm(track.points(ends) - scale.drawn.ends_mm, axis=1).max()
    if astray > TOLERANCE_MM:
        yield f"{scale.drawn.id}: it lies {astray:.2f} mm from where it was drawn."


def _far_side_faults(sheet: Printed, scale: Recovered, quantity: Quantity) -> Iterator[str]:
    if not scale.far_ticks:
        return
    track, far, fine = scale.track, scale.far_track, sheet.manifest.definition.fine
    values = track.value_at(scale.far_ticks.along_mm)
    if scale.drawn.far_side == "fine" and fine:
        values = values / fine.factor
    elif quantity.second:
        values = quantity.second.value({quantity.key: values})
    astray = np.abs(far.place_of(values) - far.place_of(scale.far_ticks.values))
    if not astray.max() <= TOLERANCE_MM:
        value = scale.far_ticks.values[astray.argmax()]
        yield f"{scale.drawn.id}: {value:g} on its second side is {astray.max():.2f} mm astray."


def _pointer_faults(ink: Ink, scale: Recovered, quantity: Quantity) -> Iterator[str]:
    marks = (*quantity.marks, *quantity.names)
    if not marks:
        return
    tips = np.array([trace.points[0] for trace in ink.traces if trace.black and not trace.stroked])
    along, on_line = standing_on(scale.track, tips.reshape(-1, 2))
    places = scale.track.place_of([mark.value for mark in marks])
    for place in along[on_line]:
        if np.abs(places - place).min() > TOLERANCE_MM:
            yield f"{scale.drawn.id}: a pointer at {scale.track.value_at(place):.4g} marks nothing."


def _rung_faults(ink: Ink, first: Track, second: Track) -> Iterator[str]:
    strokes = [t.points for t in ink.traces if t.stroked and not t.dashed and len(t.points) == 2]
    starts, ends = rungs_between(
        np.vstack([strokes, joined_up(np.array(strokes), first, second)]), first, second
    )
    values = first.value_at(starts)
    astray = np.abs(second.place_of(values) - ends)
    if len(values) < 3:
        yield "its ladder has under three rungs."
    elif astray.max() > TOLERANCE_MM:
        yield f"the rung from {values[astray.argmax()]:.4g} ends {astray.max():.2f} mm astray."


def _example_faults(sheet: Printed) -> Iterator[str]:
    dashes = [trace.points for trace in sheet.ink.traces if trace.dashed and not trace.black]
    if not dashes:
        yield "the worked example is not drawn."
        return
    points, astray = np.vstack(dashes), []
    for line in example_lines(sheet.nomogram, sheet.manifest.examples):
        start, end = np.array(line.ends)
        astray.append(np.abs(cross(end - start, points - start)) / np.linalg.norm(end - start))
    if not (worst := np.min(astray, axis=0).max()) <= 2 * TOLERANCE_MM:
        yield f"a dashed line of the worked example is {worst:.2f} mm astray."
