"""The drawing of a sheet, put together from its scales."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.boxes import GUTTER_MM, Frame
from railnomo.chart.layout.panel import Room
from railnomo.chart.layout.search import Layout
from railnomo.chart.network import Network, Scale
from railnomo.chart.ruler import Way
from railnomo.draw.figure import Figure, Pen
from railnomo.draw.sheet import scales
from railnomo.draw.sheet.bands import BANDS_MM, draw_bands
from railnomo.draw.sheet.canvas import ACCENT, Canvas
from railnomo.draw.sheet.example import draw_lines, number_lines, ruler_lines
from railnomo.draw.sheet.titles import draw_title, footing_of, title_of

_EXAMPLE_PEN = Pen(0.25, ACCENT, (1.8, 1.0))
_DIVIDER_PEN = Pen(0.15, "#888888")


def room_for(scale: Scale, network: Network, spare_mm: float = 0.0) -> Room:
    """Return the space that the layout must leave for a scale's lettering."""
    if scale.role == "turning":
        return Room(0.0, 0.0, 0.0, 0.0)
    far = 0.0
    if scale.curve:
        far = BANDS_MM
    elif scale.quantity.second:
        far = scales.ticked_width_mm(scale, second=True) + 0.8 * scale.fine + spare_mm
    elif scale.quantity.marks:
        far = scales.MARKS_MM
    left, top, right, _ = title_of(scale, network.steps).box
    half = max(-left, right, footing_of(scale, network.steps).box[2] + 0.5)
    ticked = max(scales.ticked_width_mm(scale), scales.TICK_MM["numbered"]) + spare_mm
    return Room(ticked, far, 2 * half + 0.8 + spare_mm, -top + 2.0 + spare_mm)


def draw_plate(
    page_mm: tuple[float, ...],
    layout: Layout,
    network: Network,
    ruled: Mapping[str, Ruled],
    example: Way,
) -> tuple[Figure, dict[str, int]]:
    """Return the drawing, and the side that each scale's ticks are on."""
    canvas = Canvas(*page_mm)
    plans = layout.plans
    _divide(canvas, layout.area, [plan.frame for plan in plans])
    for each in ruled.values():
        scales.draw_line(canvas, each)
    sides = {}
    for each in sorted(ruled.values(), key=lambda it: it.scale.slant):
        scale, plan = each.scale, plans[each.scale.panel]
        if scale.slant:
            sides[scale.id] = _freer_side(canvas, each, plan.frame)
        else:
            rightwards = each.track.normal(1)[0] > 0
            sides[scale.id] = 1 if rightwards == plan.ticks_right(scale.id) else -1
        scales.draw_graduations(canvas, each, sides[scale.id])
        if scale.curve:
            draw_bands(canvas, each, sides[scale.id], plan.frame)
    for step in network.steps:
        if step.kind == "ladder":
            scales.draw_rungs(canvas, ruled[step.sources[0]], ruled[step.target])
    for key, each in ruled.items():
        if each.main:
            scales.draw_marks(canvas, each, sides[key], plans[each.scale.panel].frame)
    lines = ruler_lines(example)
    rulers = Canvas(*page_mm)
    rulers.keep_clear(line.ends for line in lines)
    rails = [it for it in ruled.values() if not it.scale.slant]
    titles = [(footing_of(it.scale, network.steps), it) for it in rails]
    for each in sorted(ruled.values(), key=lambda it: it.scale.slant):
        if each.scale.role != "turning":
            rightwards = each.track.normal(sides[each.scale.id])[0] > 0
            titles.append((title_of(each.scale, network.steps, rightwards), each))
    for title, each in titles:
        frame = plans[each.scale.panel].frame
        frame = replace(frame, y_mm=frame.y_mm - 1.0, height_mm=frame.height_mm + 2.2)
        # A bare line cannot be mistaken for a scale, but the answer's title keeps off those too.
        rivals = (it for it in ruled.values() if it.main or title.framed)
        others = [it.track for it in rivals if it is not each]
        draw_title(canvas, rulers, title, each, sides[each.scale.id], frame, others)
    number_lines(canvas, lines, ACCENT)
    draw_lines(canvas, lines, _EXAMPLE_PEN)
    return canvas.figure, sides


def _freer_side(canvas: Canvas, ruled: Ruled, frame: Frame) -> int:
    """Put a slanting scale's numerals where they have more room; above it, if that is equal."""

    def faults(side: int) -> tuple[int, bool, int, int, bool]:
        labels = [
            label
            for graduation, its_side in ((ruled.main, side), (ruled.second, -side))
            if graduation
            for label in scales.numerals(ruled, graduation, its_side)
        ]
        ends = ruled.track.points(np.array([0.6, ruled.track.length_mm - 0.6]))
        outwards = ruled.track.normal(side)
        # Just inside either end, a tick and its numeral should not have to cross a rail.
        ways = (ends + outwards * np.arange(0.5, 5, 0.25)[:, None, None]).reshape(-1, 2)
        return (
            sum(not canvas.is_free(label.box, 0.2, frame) for label in labels),
            bool(ruled.second and not ruled.scale.fine and outwards[0] > 0),
            sum(not canvas.is_free((x, y, x, y), 0.15) for x, y in ways.tolist()),
            sum(not canvas.is_free(label.box, 3.0) for label in labels),
            bool(outwards[1] > 0),
        )

    return min((1, -1), key=faults)


def _divide(canvas: Canvas, area: Frame, frames: Sequence[Frame]) -> None:
    """Rule a hairline in the gutter above and to the left of each panel that has one."""
    lines = []
    for frame in frames:
        left, top = frame.x_mm - GUTTER_MM / 2, frame.y_mm - GUTTER_MM / 2
        right = min(left + frame.width_mm + GUTTER_MM, area.x_mm + area.width_mm)
        foot = min(top + frame.height_mm + GUTTER_MM, area.y_mm + area.height_mm)
        if top > area.y_mm:
            lines.append([(max(left, area.x_mm), top), (right, top)])
        if left > area.x_mm:
            lines.append([(left, max(top, area.y_mm)), (left, foot)])
    canvas.stroke(lines, _DIVIDER_PEN)
