"""Named values, such as kinds of train, pointed out from the far side of their scale."""

from dataclasses import replace

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption
from railnomo.chart.scale import Scale
from railnomo.definition.expression import Array
from railnomo.definition.model import Mark
from railnomo.draw.figure import BLACK, Label, Pen
from railnomo.draw.sheet.canvas import Canvas, as_points

_POINTER_MM = 1.8
# From the scale to its names: straight after the pointers, or after leaders where some are moved.
_NEAR_MM, _FAR_MM = 2.3, 5.5
_BEFORE_NAME_MM = 0.5
_LINE_PITCH_MM, _WORD_GAP_MM = 3.4, 2.0
_LEADER_PEN = Pen(0.12)


def _shown(scale: Scale) -> list[Mark]:
    low, high = scale.range
    return [mark for mark in scale.quantity.names if low <= mark.value <= high]


def _label(mark: Mark) -> Label:
    return Label(mark.label, 0, 0, face="italic", align="centre")


def names_width_mm(scale: Scale) -> float:
    boxes = [_label(mark).box for mark in _shown(scale)]
    return max((_FAR_MM + right - left for left, _, right, _ in boxes), default=0.0)


def draw_names(canvas: Canvas, ruled: Ruled, side: int, frame: Frame) -> list[Caption]:
    """Names that would touch are moved apart along the scale, and joined to their pointers."""
    track, marks = ruled.track, _shown(ruled.scale)
    if not marks:
        return []
    labels = list(map(_label, marks))
    along = track.place_of([mark.value for mark in marks])
    tips, outwards = track.points(along), track.normal(-side, along)
    bases, wings = tips + outwards * _POINTER_MM, track.direction(along) * 0.5
    places = _spread(along, _pitches(labels, track.direction(along)), track.length_mm)
    feet, normals = track.points(places), track.normal(-side, places)

    def placed(gap_mm: float) -> list[Label]:
        return [
            _at(label, foot + normal * gap_mm, normal)
            for label, foot, normal in zip(labels, feet, normals, strict=True)
        ]

    moved = np.abs(places - along).max() > 0.3
    gap_mm = min(
        [_NEAR_MM] * (not moved) + [_FAR_MM, 1.5 * _FAR_MM, 2 * _FAR_MM],
        key=lambda gap: sum(not canvas.is_free(label.box, 0.3, frame) for label in placed(gap)),
    )
    for corners in np.stack([tips, bases + wings, bases - wings], axis=1):
        canvas.fill(as_points(corners), BLACK)
        canvas.take((*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist()))
    if gap_mm > _NEAR_MM:
        ends = feet + normals * (gap_mm - _BEFORE_NAME_MM)
        canvas.stroke(zip(as_points(bases), as_points(ends), strict=True), _LEADER_PEN)
    canvas.write(*placed(gap_mm))
    return [Caption("name", ruled.scale.id, label.text, label.box) for label in placed(gap_mm)]


def _at(label: Label, point: Array, outwards: Array) -> Label:
    """Start or end a name at a point, or centre it there if its scale is nearly level."""
    left, top, right, bottom = label.box
    lean = np.clip(outwards * (20, 1.4), -1, 1)
    x, y = (point + lean * (right - left, bottom - top) / 2).tolist()
    return replace(label, x_mm=x, y_mm=y - (top + bottom) / 2)


def _pitches(labels: list[Label], directions: Array) -> Array:
    """Return how far along the line each name must be from the next: above it, or beside it."""
    widths = np.array([label.box[2] - label.box[0] for label in labels])
    across, down = np.maximum(np.abs(directions[1:]), 1e-9).T
    beside = np.maximum(widths[:-1], widths[1:]) + _WORD_GAP_MM
    return np.asarray(np.minimum(beside / across, _LINE_PITCH_MM / down))


def _spread(along: Array, pitches: Array, length_mm: float) -> Array:
    """Return the places nearest to these that are their pitches apart, and on the scale."""
    offsets = np.append(0, np.cumsum(pitches))
    groups: list[list[float]] = []
    for wanted in (along - offsets).tolist():
        groups.append([wanted])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    starts = np.array([np.mean(group) for group in groups for _ in group])
    spare = length_mm - offsets[-1]
    return np.asarray(np.clip(starts, min(spare / 2, 0), max(spare, spare / 2)) + offsets)
