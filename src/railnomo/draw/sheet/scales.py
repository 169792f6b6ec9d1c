"""A scale's line, ticks and numerals, and its pointers."""

from dataclasses import replace

import numpy as np

from railnomo.chart.graduation import Graduation, Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.scale import Scale
from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed, roundest
from railnomo.draw.figure import BLACK, Label, Pen
from railnomo.draw.fonts import Face, text_width_mm
from railnomo.draw.sheet.canvas import Canvas, as_points

TICK_MM = {"numbered": 2.6, "middle": 1.9, "fine": 1.2}
MARKS_MM = 5.5
_NUMERAL_PT = 7.5
_NUMERAL_PAD_MM = 0.55
# Single digits stand this close from 9 to 10 on a slide rule. It leaves them 1.2 mm apart.
_NUMERAL_PITCH_MM = 3.1
# How far along its scale a numeral may move, and still be plainly its tick's.
_NUDGES_MM = (0.0, 0.7, -0.7, 1.1, -1.1, 1.5, -1.5)
# Thin enough to read a crossing to a tenth of a millimetre, and thick enough to photocopy.
_TICK_PENS = {"numbered": Pen(0.18), "middle": Pen(0.14), "fine": Pen(0.12)}
_LINE_PENS = {"result": Pen(0.35), "turning": Pen(0.22)}
_LINE_PEN = Pen(0.2)


def _face(scale: Scale) -> Face:
    return "bold" if scale.role == "result" else "regular"


def numeral_gap_mm(value: float, direction: Array) -> float:
    """Numerals clear each other either one above the other or side by side."""
    across, down = (max(abs(part), 1e-9) for part in direction.tolist())
    if across < 0.05:
        return _NUMERAL_PITCH_MM
    side_by_side = (text_width_mm(printed(value, 12), _NUMERAL_PT, "bold") + 2.0) / across
    return float(min(side_by_side, (_NUMERAL_PITCH_MM + 0.8 * across) / down))


def ticked_width_mm(scale: Scale, second: bool = False) -> float:
    """Estimate, before there is a layout, the width of a scale's ticks and numerals."""
    low, high = scale.range
    if low == high or scale.role == "turning":
        return 0.0
    values = np.geomspace(low, high, 513) if low > 0 else np.linspace(low, high, 513)
    spacing = scale.spacing(values)
    shares = (spacing - spacing[0]) / (spacing[-1] - spacing[0])
    centres = np.linspace(0.02, 0.98, 13)
    windows = np.interp(np.column_stack([centres - 0.02, centres + 0.02]), shares, values)
    if second and scale.quantity.second:
        windows = scale.quantity.second.value({scale.quantity.key: windows})
    windows = np.sort(windows[np.isfinite(windows).all(axis=1)])
    texts = [printed(roundest(*window)) for window in windows.tolist()]
    if scale.quantity.limits.whole and not second:
        texts = [printed(high)]
    widest = max(text_width_mm(text, _NUMERAL_PT, _face(scale)) for text in texts)
    return TICK_MM["numbered"] + _NUMERAL_PAD_MM + widest


def draw_line(canvas: Canvas, ruled: Ruled) -> None:
    canvas.stroke([as_points(ruled.track.path_mm)], _LINE_PENS.get(ruled.scale.role, _LINE_PEN))


def beyond(label: Label, point: Array, outwards: Array, gap_mm: float) -> Label:
    """Move a label that is centred on the origin out from a point, until its edge clears it."""
    left, top, right, bottom = label.box
    reach = abs(outwards[0]) * (right - left) / 2 + abs(outwards[1]) * (bottom - top) / 2
    x, y = (point + outwards * (gap_mm + reach)).tolist()
    return replace(label, x_mm=x, y_mm=y - (top + bottom) / 2)


def numerals(ruled: Ruled, graduation: Graduation, side: int) -> list[Label]:
    """Return each numeral centred on the line of its tick, just beyond the tip."""
    face = _face(ruled.scale) if graduation is ruled.main else "italic"
    normals = ruled.track.normal(side, graduation.along_mm)
    tips = ruled.track.points(graduation.along_mm) + normals * TICK_MM["numbered"]
    return [
        beyond(
            Label(printed(tick.value, 12), 0, 0, _NUMERAL_PT, face, "centre"),
            tip,
            outwards,
            _NUMERAL_PAD_MM,
        )
        for tick, tip, outwards in zip(graduation.ticks, tips, normals, strict=True)
        if tick.rank == "numbered"
    ]


def draw_graduations(canvas: Canvas, ruled: Ruled, side: int) -> None:
    track = ruled.track
    if track.graduated and not ruled.main:  # one point, marked by a tick on both sides
        centre = track.points(track.along_mm)[0]
        arms = (centre + track.normal(way) * TICK_MM["numbered"] for way in (1, -1))
        canvas.stroke([as_points(np.array([centre, tip])) for tip in arms], _LINE_PEN)
    for graduation, its_side in ((ruled.main, side), (ruled.second, -side)):
        if graduation is None:
            continue
        feet, normals = (
            track.points(graduation.along_mm),
            track.normal(its_side, graduation.along_mm),
        )
        for rank, pen in _TICK_PENS.items():
            own = [tick.rank == rank for tick in graduation.ticks]
            tips = feet[own] + normals[own] * TICK_MM[rank]
            canvas.stroke(zip(as_points(feet[own]), as_points(tips), strict=True), pen)
        first, *inner, last = numerals(ruled, graduation, its_side)
        canvas.write(
            _clear_of_rails(canvas, first, track.direction()),
            *inner,
            _clear_of_rails(canvas, last, -track.direction(track.length_mm)),
        )


def _clear_of_rails(canvas: Canvas, numeral: Label, inwards: Array) -> Label:
    """A slanting scale may end on a rail. Its last numeral then steps aside, if that frees it."""
    moved = (
        replace(numeral, x_mm=numeral.x_mm + x, y_mm=numeral.y_mm + y)
        for x, y in np.outer(_NUDGES_MM, inwards).tolist()
    )
    return next((label for label in moved if canvas.is_free(label.box, 0.25)), numeral)


def draw_marks(canvas: Canvas, ruled: Ruled, side: int, frame: Frame) -> None:
    """Point out marked values from the far side, labelling those that there is room for."""
    if ruled.second:
        return
    track, (low, high) = ruled.track, ruled.scale.range
    done = track.place_of([mark.value for mark in ruled.scale.quantity.names]).tolist()
    for mark in ruled.scale.quantity.marks:
        along = float(track.place_of(mark.value))
        if not low <= mark.value <= high or any(abs(along - other) < 1.1 for other in done):
            continue
        tip, onwards, outwards = (
            track.points(along),
            track.direction(along),
            track.normal(-side, along),
        )
        label = Label(mark.label, 0, 0, face="italic", align="centre")
        for nudge_mm in (0, 0.7, -0.7):
            placed = beyond(label, tip + onwards * nudge_mm, outwards, 2.3)
            if canvas.is_free(placed.box, 0.3, frame):
                base, wings = tip + outwards * 1.8, onwards * 0.5
                canvas.fill(as_points(np.array([tip, base + wings, base - wings])), BLACK)
                canvas.write(placed)
                done.append(along)
                break
