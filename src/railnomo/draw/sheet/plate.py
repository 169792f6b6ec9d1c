"""The drawing of a sheet's scales, put together on its canvas."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.families import RuledGrid
from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.arrangement import scales_of
from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.rooms import Room
from railnomo.chart.layout.search import GUTTER_MM, Layout
from railnomo.chart.manifest import Caption, FarSide
from railnomo.chart.network import Network
from railnomo.chart.scale import Scale
from railnomo.definition.model import Definition
from railnomo.draw.figure import Box, Fill, Label, Pen
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet import grids, scales
from railnomo.draw.sheet.bands import BANDS_MM, draw_bands
from railnomo.draw.sheet.canvas import ACCENT, Canvas
from railnomo.draw.sheet.example import RulerLine, draw_lines, number_lines
from railnomo.draw.sheet.instructions import lesser_steps
from railnomo.draw.sheet.ladder import BEYOND_MM, draw_ladder
from railnomo.draw.sheet.legend import band_noun
from railnomo.draw.sheet.names import draw_names, names_width_mm
from railnomo.draw.sheet.titleplace import draw_title, in_placing_order
from railnomo.draw.sheet.titles import Title, title_of, warning_of

EXAMPLE_PEN = Pen(0.22, ACCENT, (1.8, 1.0))
_LETTER_MM = 4.6
_LESSER_TINT = "#f3f3f3"
_DIVIDER_PEN = Pen(0.15, "#777777")


@dataclass(frozen=True)
class DrawnPlate:
    sides: Mapping[str, int]
    """The side that each scale's ticks are on."""
    captions: tuple[Caption, ...]


def far_side(scale: Scale, network: Network) -> FarSide:
    if scale.shape == "grid":
        return "bare"
    if any(
        step.kind == "ladder" and scale.id in (*step.sources, step.target) for step in network.steps
    ):
        return "rungs" if scale.curve else "bare"
    if scale.curve:
        return "bands"
    return "unit" if scale.quantity.second else "bare"


def room_for(scale: Scale, network: Network, spare_mm: float) -> Room:
    """Return the space that the layout must leave for a scale's lettering."""
    if scale.shape == "grid":
        return grids.grid_room(scale, spare_mm)
    if scale.role == "turning":
        return Room(0.0, 0.0, 0.0, _LETTER_MM, 1.0)
    far = {
        "bands": BANDS_MM,
        "unit": scales.ticked_width_mm(scale, second=True) + spare_mm,
        "bare": max(scales.MARKS_MM * bool(scale.quantity.marks), names_width_mm(scale)),
    }.get(far_side(scale, network), 0.0)
    ticked = max(scales.ticked_width_mm(scale), scales.TICK_MM["numbered"]) + spare_mm
    left, top, right, _ = title_of(scale, network.steps).box
    if not scale.upright:  # its title stands beside it, wherever there is room
        return Room(ticked, far, 0.1, 4.0 + spare_mm, 4.0)
    below = BEYOND_MM + 0.3 if scale.open_ended and scale.curve else 1.3
    return Room(ticked, far, 2 * max(-left, right) + 0.4 + spare_mm, 2.0 - top + spare_mm, below)


def draw_plate(
    canvas: Canvas,
    definition: Definition,
    layout: Layout,
    ruled: Mapping[str, Ruled],
    example: Sequence[RulerLine],
    gridded: Mapping[str, RuledGrid],
) -> DrawnPlate:
    network = layout.arrangement.network
    plans = {key: plan for plan in layout.plans for key in scales_of(plan.strips)}
    _divide(canvas, layout.area, [plan.frame for plan in layout.plans])
    for each in ruled.values():
        scales.draw_line(canvas, each)
    for grid in gridded.values():
        grids.draw_grid_lines(canvas, grid)
    sides, captions = dict.fromkeys(gridded, 1), []
    upright_first = sorted(ruled.values(), key=lambda each: not each.scale.upright)
    for each in upright_first:
        scale, plan = each.scale, plans[each.scale.id]
        if scale.upright:
            rightwards = each.track.normal(1)[0] > 0
            sides[scale.id] = 1 if rightwards == plan.ticks_right[scale.id] else -1
        else:
            sides[scale.id] = _freer_side(canvas, each, plan.frame)
        scales.draw_graduations(canvas, each, sides[scale.id])
        if far_side(scale, network) == "bands":
            captions += draw_bands(canvas, each, sides[scale.id], plan.frame, band_noun(definition))
    for step in network.steps:
        if step.kind == "ladder":
            rails = ruled[step.sources[0]], ruled[step.target]
            captions += draw_ladder(
                canvas, *rails, band_noun(definition), [line.ends for line in example]
            )
    for key, each in ruled.items():
        if each.main and far_side(each.scale, network) == "bare":
            captions += draw_names(canvas, each, sides[key], plans[key].frame)
        if each.main:
            scales.draw_marks(canvas, each, sides[key], plans[key].frame)
    # The last term of a grid's relation is its ``plus``.
    added = {each.terms[-1].name for each in definition.relations if each.kind == "grid"}
    numbered = {
        key: grids.draw_grid_numerals(canvas, grid, plans[key].frame, ruled.values(), added)
        for key, grid in gridded.items()
    }
    rulers = Canvas(0, 0)
    rulers.keep_clear(line.ends for line in example)
    titles = []
    for each in sorted(upright_first, key=lambda each: each.scale.role != "result"):
        rightwards = each.track.normal(sides[each.scale.id], each.track.length_mm / 2)[0] > 0
        titles.append((title_of(each.scale, network.steps, rightwards), each))
    titles += [
        (note, each) for each in upright_first if (note := warning_of(definition, each.scale))
    ]

    def entitle(on: Canvas, title: Title, each: Ruled) -> Box:
        frame = plans[each.scale.id].frame
        frame = replace(frame, y_mm=frame.y_mm - 0.6, height_mm=frame.height_mm + 1.2)
        # A bare line cannot be mistaken for a scale.
        others = [other.track for other in ruled.values() if other.main and other is not each]
        return draw_title(on, rulers, title, each, sides[each.scale.id], frame, others)

    for title, each in in_placing_order(canvas, titles, entitle):
        box = entitle(canvas, title, each)
        if not title.aside:
            captions.append(Caption("title", each.scale.id, title.text, box))
    others = [other.track for other in ruled.values() if other.main]
    for key, grid in gridded.items():
        captions += grids.draw_grid_titles(
            canvas, rulers, grid, numbered[key], network.steps, plans[key].frame, others
        )
    _head_panels(canvas, rulers, definition, layout)
    number_lines(canvas, example, ACCENT, layout.area)
    draw_lines(canvas, example, EXAMPLE_PEN, layout.area.box)
    return DrawnPlate(sides, tuple(captions))


def _head_panels(canvas: Canvas, rulers: Canvas, definition: Definition, layout: Layout) -> None:
    """Shade the panels that a shortcut skips, and say so in them where there is room."""
    shortcut = definition.shortcut
    lesser = lesser_steps(definition, layout.arrangement.network)
    for frame in (plan.frame for plan in layout.plans if plan.strips[0].step in lesser):
        assert shortcut
        left, top, right, bottom = frame.box
        canvas.figure.fills.insert(
            0,
            Fill((rectangle(left - GUTTER_MM / 2, top - 0.5, right, bottom + 0.5),), _LESSER_TINT),
        )
        first, _, rest = shortcut.otherwise.partition(" ")
        lines = [first, *textwrap.wrap(rest, max(len(first), 14))]
        for y in np.arange(bottom - 1.5 - 3.4 * (len(lines) - 1), top + 4, -2.0).tolist():
            labels = [
                Label(line, left + 0.5, y + 3.4 * row, 8.0, "bold")
                for row, line in enumerate(lines)
            ]
            if all(
                taken.is_free(label.box, 1.2, frame)
                for taken in (canvas, rulers)
                for label in labels
            ):
                canvas.write(*labels)
                break


def _freer_side(canvas: Canvas, ruled: Ruled, frame: Frame) -> int:
    """Put the numerals of a slanting or curved scale where they have more room."""
    track = ruled.track

    def faults(side: int) -> tuple[int, bool, int, int, bool, bool]:
        labels = [
            label
            for graduation, its_side in ((ruled.main, side), (ruled.second, -side))
            if graduation
            for label in scales.numerals(ruled, graduation, its_side)
        ]
        along = np.array([0.6, track.length_mm - 0.6])
        middle, outwards = (
            track.points(track.length_mm / 2),
            track.normal(side, track.length_mm / 2),
        )
        # Just inside either end, a tick and its numeral should not have to cross a rail.
        reach = track.normal(side, along) * np.arange(0.5, 5, 0.25)[:, None, None]
        ways = (track.points(along) + reach).reshape(-1, 2)
        return (
            sum(not canvas.is_free(label.box, 0.2, frame) for label in labels),
            bool(ruled.second and outwards[0] > 0),
            sum(not canvas.is_free((x, y, x, y), 0.15) for x, y in ways.tolist()),
            sum(not canvas.is_free(label.box, 3.0) for label in labels),
            # Numerals spread out on the outside of a bend, and crowd on the inside.
            bool((track.ends_mm.mean(axis=0) - middle) @ outwards > 0.5),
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
        if frame.y_mm > area.y_mm + 1:
            lines.append([(max(left, area.x_mm), top), (right, top)])
        if frame.x_mm > area.x_mm + 1:
            lines.append([(left, max(top, area.y_mm)), (left, foot)])
    canvas.stroke(lines, _DIVIDER_PEN)
