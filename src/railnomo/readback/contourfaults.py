"""What else must be true of a contour chart's ink: each contour, the grid, and the regions."""

from collections.abc import Iterator

import numpy as np

from railnomo.chart.steps import Step, variable_of
from railnomo.definition.cases import Cases
from railnomo.definition.expression import Array
from railnomo.definition.surface import MOST_SHARE, Surface, allowance
from railnomo.readback.contours import RecoveredContours, within
from railnomo.readback.printed import Printed
from railnomo.readback.sweep import TOLERANCE_MM

_LEAST_GRID_LINES = 2
_GRID_GREYS = (130, 225)
_REGION_SAMPLES = 31
# A region too narrow for its name goes by its neighbour's, which may ask this much slope less.
_UNNAMED_MM = 1.5


def contour_faults(sheet: Printed) -> Iterator[str]:
    for step in sheet.manifest.steps:
        if contours := sheet.contours.get(step.target):
            faults = [*_stroke_faults(sheet, step, contours), *_grid_faults(sheet, step, contours)]
            if surface := sheet.manifest.definition.surface:
                faults += _region_faults(sheet, step, contours, surface)
            yield from (f"{step.target}: {fault}" for fault in faults)


def _inputs_at(sheet: Printed, step: Step, points: Array) -> Cases:
    tracks = {variable_of(key): sheet.scales[key].track for key in step.sources}
    return {key: track.value_at(track.nearest(points)[0]) for key, track in tracks.items()}


def _stroke_faults(sheet: Printed, step: Step, contours: RecoveredContours) -> Iterator[str]:
    """A short contour could be wrong without any of the swept cases falling near it."""
    assert step.relation
    points = np.concatenate([stroke.path_mm for stroke in contours.strokes])
    values = np.concatenate([np.full(len(one.path_mm), one.value) for one in contours.strokes])
    true = step.relation.value(_inputs_at(sheet, step, points))
    allowed = TOLERANCE_MM * contours.field.slope_at(points)
    if sheet.manifest.definition.surface:
        allowed = np.maximum(allowed, allowance(true, values - true))
    if (excess := np.nan_to_num(np.abs(values - true) / allowed)).max() > 1:
        at = excess.argmax()
        x, y = points[at]
        yield f"the contour of {values[at]:g} lies on {true[at]:.6g} at {x:.0f}, {y:.0f} mm."


def _grid_faults(sheet: Printed, step: Step, contours: RecoveredContours) -> Iterator[str]:
    """A reader follows the grid from the axes, so each of its lines must stand square on a tick."""
    pale = [
        trace.points
        for trace in sheet.ink.traces
        if trace.stroked and _GRID_GREYS[0] < trace.grey < _GRID_GREYS[1]
        if len(trace.points) == 2 and within(contours.field.box_mm, trace.points)
    ]
    lines = np.array(pale).reshape(-1, 2, 2)
    upright = np.abs(lines[:, 1] - lines[:, 0]).argmax(axis=1) == 1
    for key, own in zip(step.sources, (lines[upright], lines[~upright]), strict=True):
        axis = sheet.scales[key]
        assert axis.ticks
        if len(own) < _LEAST_GRID_LINES:
            yield f"it has no grid from {variable_of(key)}."
            continue
        along = axis.track.nearest(own)[0]
        astray = np.abs(along[..., None] - axis.ticks.along_mm).max(axis=1).min(axis=1)
        if astray.max() > TOLERANCE_MM:
            x, y = own[astray.argmax(), 0]
            yield f"the grid line at {x:.0f}, {y:.0f} mm stands on no tick."


def _region_faults(
    sheet: Printed, step: Step, contours: RecoveredContours, surface: Surface
) -> Iterator[str]:
    """Everywhere a block is named that asks the headway, to within the chart's tolerance."""
    assert surface.pair
    field, line = contours.field, surface.pair.service.line
    left, top, right, foot = field.box_mm
    shares = np.linspace(0.001, 0.999, _REGION_SAMPLES)
    lattice = np.meshgrid(left + shares * (right - left), top + shares * (foot - top))
    points = np.stack(lattice, axis=-1).reshape(-1, 2)
    inputs = _inputs_at(sheet, step, points)
    speeds = (argument(inputs) for argument in sheet.manifest.definition.equation.args)
    asked = np.concatenate(list(surface.asked_min(*speeds)))
    blocks = np.array([int(name or 0) for name in field.regions_at(points)])
    for block in np.unique(blocks).tolist():
        x, y = points[blocks == block][0]
        if not 0 < block <= asked.shape[1]:
            yield f"no block of the line is named at {x:.0f}, {y:.0f} mm."
            continue
        own, slopes = asked[blocks == block], field.slope_at(points[blocks == block])
        spare = np.maximum(MOST_SHARE * own.max(axis=1), _UNNAMED_MM * slopes)
        if (wrong := own[:, block - 1] < own.max(axis=1) - spare).any():
            x, y = points[blocks == block][wrong][0]
            critical = own[wrong][0].argmax() + 1
            yield f"block {block} is named at {x:.0f}, {y:.0f} mm, but {critical} is critical."
        posts = (f"{line.own_km(post):.2f}" for post in line.posts_km[block - 1 : block + 1])
        key = sheet.manifest.caption("key", str(block))
        if key is None or not all(words in key.text for words in (f"B{block} ", *posts)):
            yield f"its key does not give the posts of block {block}."
