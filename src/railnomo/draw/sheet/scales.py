"""A scale's line, ticks and numerals, its pointers, and the rungs of a ladder."""

from dataclasses import replace

import numpy as np

from railnomo.chart.graduation import Graduation, Ruled
from railnomo.chart.layout.boxes import Frame
from railnomo.chart.network import Scale
from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed, roundest
from railnomo.draw.figure import BLACK, Label, Pen
from railnomo.draw.fonts import Face, text_width_mm
from railnomo.draw.sheet.canvas import TINT, Canvas, as_points

TICK_MM = {"numbered": 2.5, "middle": 1.85, "fine": 1.15}
MARKS_MM = 5.5
_NUMERAL_PT = 7.5
_NUMERAL_PAD_MM = 0.55
_NUMERAL_PITCH_MM = 4.4
_TICK_PENS = {"numbered": Pen(0.2), "middle": Pen(0.15), "fine": Pen(0.13)}
_LINE_PENS = {"result": Pen(0.6), "turning": Pen(0.3)}
_LINE_PEN = Pen(0.25)


def _face(scale: Scale) -> Face:
    return "bold" if scale.role == "result" else "regular"


def numeral_gap_mm(text: str, direction: Array) -> float:
    """Numerals clear each other either one above the other or side by side."""
    across, down = np.maximum(np.abs(direction), 1e-9).tolist()
    side_by_side = (text_width_mm(text, _NUMERAL_PT, "bold") + 2.4) / across
    return float(max(_NUMERAL_PITCH_MM, min(side_by_side, 3.4 / down)))


def ticked_width_mm(scale: Scale, second: bool = False) -> float:
    """Estimate, before there is a layout, the width of a scale's ticks and numerals."""
    low, high = scale.range
    if low == high or scale.role == "turning":
        return 0.0
    values = np.linspace(low, high, 513)
    spacing = scale.spacing(values)
    shares = (spacing - spacing[0]) / (spacing[-1] - spacing[0])
    centres = np.linspace(0.015, 0.985, 13)
    windows = np.interp(np.column_stack([centres - 0.015, centres + 0.015]), shares, values)
    if second and scale.quantity.second:
        windows = scale.quantity.second.value({scale.quantity.key: windows})
    windows = np.sort(windows[np.isfinite(windows).all(axis=1)])
    texts = [printed(roundest(*window)) for window in windows.tolist()]
    if scale.quantity.limits.whole and not second:
        texts = [printed(high)]
    widest = max(text_width_mm(text, _NUMERAL_PT, _face(scale)) for text in texts)
    return TICK_MM["numbered"] + _NUMERAL_PAD_MM + widest


def draw_line(canvas: Canvas, ruled: Ruled) -> None:
    canvas.stroke([as_points(ruled.track.ends_mm)], _LINE_PENS.get(ruled.scale.role, _LINE_PEN))


def _beyond(label: Label, point: Array, outwards: Array, gap_mm: float) -> Label:
    """Move a label that is centred on the origin out from a point, until its edge clears it."""
    left, top, right, bottom = label.box
    reach = abs(outwards[0]) * (right - left) / 2 + abs(outwards[1]) * (bottom - top) / 2
    x, y = (point + outwards * (gap_mm + reach)).tolist()
    return replace(label, x_mm=x, y_mm=y - (top + bottom) / 2)


def numerals(ruled: Ruled, graduation: Graduation, side: int) -> list[Label]:
    """Return each numeral centred on the line of its tick, just beyond the tip."""
    outwards = ruled.track.normal(side)
    face = _face(ruled.scale) if graduation is ruled.main else "italic"
    tips = ruled.track.points(graduation.along_mm) + outwards * TICK_MM["numbered"]
    labels = []
    for tick, tip in zip(graduation.ticks, tips, strict=True):
        if tick.rank == "numbered":
            label = Label(printed(tick.value, 12), 0, 0, _NUMERAL_PT, face, "centre")
            labels.append(_beyond(label, tip, outwards, _NUMERAL_PAD_MM))
    return labels


def draw_graduations(canvas: Canvas, ruled: Ruled, side: int) -> None:
    track = ruled.track
    if track.graduated and not ruled.main:  # one point, marked by a tick on both sides
        centre = track.points(track.along_mm)[0]
        arms = (centre + track.normal(it) * TICK_MM["numbered"] for it in (1, -1))
        canvas.stroke([as_points(np.array([centre, tip])) for tip in arms], _LINE_PEN)
    for graduation, its_side in ((ruled.main, side), (ruled.second, -side)):
        if graduation is None:
            continue
        feet, outwards = track.points(graduation.along_mm), track.normal(its_side)
        for rank, pen in _TICK_PENS.items():
            own = feet[[tick.rank == rank for tick in graduation.ticks]]
            tips = own + outwards * TICK_MM[rank]
            canvas.stroke(zip(as_points(own), as_points(tips), strict=True), pen)
        canvas.write(*numerals(ruled, graduation, its_side))
    if ruled.scale.fine and ruled.second:
        _shade(canvas, ruled, ruled.second, -side)


def _shade(canvas: Canvas, ruled: Ruled, graduation: Graduation, side: int) -> None:
    """Lay a grey band under a fine range's ticks and numerals, to tell it from the plain one."""
    track, outwards = ruled.track, ruled.track.normal(side)
    boxes = np.array([label.box for label in numerals(ruled, graduation, side)])
    corners = boxes[:, [[0, 1], [2, 1], [2, 3], [0, 3]]].reshape(-1, 2) - track.start_mm
    along = corners @ track.direction
    ends = track.points(np.array([along.min() - 0.4, along.max() + 0.4]))
    width = outwards * ((corners @ outwards).max() + 0.4)
    band = as_points(np.vstack([ends, ends[::-1] + width]))
    canvas.fill(band, TINT)
    canvas.keep_clear([band[2:]])


def draw_marks(canvas: Canvas, ruled: Ruled, side: int, frame: Frame) -> None:
    """Point out marked values from the far side, labelling those that there is room for."""
    if ruled.second:
        return
    track, outwards = ruled.track, ruled.track.normal(-side)
    low, high = ruled.scale.range
    done: list[float] = []
    for mark in ruled.scale.quantity.marks:
        along = float(track.place_of(mark.value))
        if not low <= mark.value <= high or any(abs(along - it) < 1.1 for it in done):
            continue
        tip = track.points(np.array(along))
        label = Label(mark.label, 0, 0, face="italic", align="centre")
        for nudge_mm in (0, 0.7, -0.7):
            placed = _beyond(label, tip + track.direction * nudge_mm, outwards, 2.3)
            if canvas.is_free(placed.box, 0.3, frame):
                base = tip + outwards * 1.8
                wings = track.direction * 0.5
                canvas.fill(as_points(np.array([tip, base + wings, base - wings])), BLACK)
                canvas.write(placed)
                done.append(along)
                break


def draw_rungs(canvas: Canvas, first: Ruled, second: Ruled) -> None:
    """Join equal values, at the most important ticks that are far enough apart on both rails."""
    assert first.main and second.main
    both = {tick.value for tick in first.main.ticks} & {tick.value for tick in second.main.ticks}
    weight: dict[float, int] = {}
    for tick in (*first.main.ticks, *second.main.ticks):
        weight[tick.value] = weight.get(tick.value, 0) + (tick.rank == "numbered") * 2
        weight[tick.value] += tick.rank == "middle"
    places: list[Array] = []
    for value in sorted(both, key=lambda it: (-weight[it], len(printed(it)), it % 5, it % 2, it)):
        place = np.array([it.track.place_of(value) for it in (first, second)])
        if all(np.abs(place - other).min() >= 2.0 for other in places):
            places.append(place)
    rungs = (
        as_points(np.array([first.track.points(np.array(a)), second.track.points(np.array(b))]))
        for a, b in places
    )
    canvas.stroke(rungs, Pen(0.13))
