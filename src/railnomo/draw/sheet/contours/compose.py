"""One attempt at a whole sheet whose drawing is a contour chart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.contours.between import crease_lines
from railnomo.chart.contours.field import Field
from railnomo.chart.contours.levels import Density
from railnomo.chart.contours.relief import Box, Relief, contour_step
from railnomo.chart.graduation import rule
from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption, DrawnScale
from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram
from railnomo.chart.track import Track
from railnomo.definition.expression import Array
from railnomo.draw.sheet import scales
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.compose import Page, Sheet, drawing_area, finished
from railnomo.draw.sheet.contours import flats, regions
from railnomo.draw.sheet.contours.key import draw_key, key_height_mm
from railnomo.draw.sheet.contours.plate import (
    draw_contours,
    draw_corners,
    draw_guides,
    draw_title,
    printed_headway,
)
from railnomo.draw.sheet.example import draw_lines, example_lines
from railnomo.draw.sheet.plate import EXAMPLE_PEN
from railnomo.errors import InputError
from railnomo.paper import PAPERS

# The room about the frame: for titles above, numerals and a title below, and half a numeral.
_ABOVE_MM, _BELOW_MM, _RIGHT_MM = 7.0, 10.0, 1.0
# Both axes have their ticks outside the frame.
_SIDES = (1, -1)
_SURVEY_PITCH_MM = 3.0
# A value that turns back more often across the page leaves no room for a numeral between its
# crests, and its thousands of strokes would take minutes to trace.
_MOST_TURNS = 24
_TOO_DENSE = "its contours have no room for their numerals. Narrow the ranges."


@dataclass(frozen=True)
class Attempt:
    density: Density
    spare_mm: float = 0.0
    """Taken off the frame's height, which moves every contour and numeral a little."""
    longer: float = 0.0
    """The share by which a headway is drawn too long, where 0.1 min is too fine to read."""


def compose_contours(
    problem: Problem,
    network: Network,
    page: Page,
    attempt: Attempt,
) -> Sheet:
    definition, surface = problem.definition, problem.definition.surface
    area, blocks = drawing_area(problem, network, page, attempt.spare_mm), []
    if surface:
        if definition.result_range:
            raise InputError(
                f"{definition.name}: its contours cover every pair of speeds, so "
                f"{definition.result} takes no range. Give one to {' or '.join(definition.ranges)}."
            )
        survey = Relief(problem, network, _frame(network, area), _SURVEY_PITCH_MM)
        blocks = regions.critical_blocks(survey, surface)
        # One entry more for the creases, of which the survey can miss a slight one.
        key_mm = key_height_mm(surface, len(blocks) + 1)
        area = replace(area, height_mm=area.height_mm - key_mm)
    relief = Relief(
        problem, network, _frame(network, area), stretch=1 + attempt.longer * bool(surface)
    )
    place = f"blocks[{relief.relation.block}]"
    wanted = relief.values[relief.wanted]
    if surface and len(wanted) and np.ptp(wanted) <= flats.FLAT_SHARE * wanted.min():
        raise InputError(
            f"{definition.name}: the headway is about {printed_headway(wanted.max()):g} min at all "
            "of these speeds, so it has no contours. Take lower speeds with --range, or use "
            "railnomo headway."
        )
    if not len(wanted) or np.ptp(wanted) <= 1e-4 * np.abs(wanted).max():
        raise definition.fault(
            place,
            f"{relief.relation.gives} hardly changes over these ranges, so it has no contours. "
            "Widen them with --range, or use railnomo calc.",
        )
    if not surface and relief.most_turns > _MOST_TURNS:
        raise definition.fault(place, _TOO_DENSE)

    canvas, cases = Canvas(*PAPERS[page.paper]), [example.values for example in page.examples]
    axes = [rule(axis, scales.numeral_gap_mm) for axis in relief.axes]
    for ruled, side in zip(axes, _SIDES, strict=True):
        scales.draw_line(canvas, ruled)
        scales.draw_graduations(canvas, ruled, side)
    captions = _titles(canvas, relief, network, area)
    tracks = {ruled.scale.id: ruled.track for ruled in axes}

    def read_with(field: Field) -> Nomogram:
        loci: dict[str, Track | Field] = {**tracks, relief.step.target: field}
        return Nomogram(definition, network.steps, loci, problem.starts)

    example = example_lines(read_with(Field(relief.box_mm, relief.values, relief.slopes)), cases)
    lines, marks = [part.points for part in example], draw_corners(canvas, relief, example)
    borders: Sequence[Array] = ()
    creases: Sequence[Array] = ()
    if surface:
        marks = replace(marks, creases_mm=flats.creases_mm(relief, surface))
        creases = list(crease_lines(relief.box_mm, marks))
        canvas.keep_clear(path.tolist() for path in (*lines, *creases))
        named = regions.draw_regions(canvas, relief, surface, blocks)
        marks, relief.flat = flats.draw_flats(canvas, relief, replace(marks, regions=named.areas))
        borders, under = named.borders, replace(area, y_mm=area.y_mm + area.height_mm)
        captions += draw_key(canvas, surface, named.blocks, bool(creases), under)
    field = draw_contours(canvas, relief, marks, lines, [*borders, *creases], attempt.density)
    if field is None:
        raise definition.fault(place, _TOO_DENSE)
    draw_guides(canvas, relief.box_mm, axes, borders, creases)
    draw_lines(canvas, example, EXAMPLE_PEN, area.box)

    left, top, right, foot = relief.box_mm
    ends = (
        ((left, foot), (right, foot)),
        ((left, foot), (left, top)),
        ((left, foot), (right, top)),
    )
    drawn = [
        DrawnScale(key, scale.role, scale.quantity.symbol, own, side, "bare", False, scale.shape)
        for key, own, side in zip(
            (*relief.step.sources, relief.step.target), ends, (*_SIDES, 1), strict=True
        )
        for scale in [network.scales[key]]
    ]
    return finished(problem, network, page, read_with(field), canvas, drawn, captions)


def _frame(network: Network, area: Frame) -> Box:
    step = contour_step(network)
    across, up = (scales.ticked_width_mm(network.scales[key]) for key in step.sources)
    half_numeral = (across - scales.TICK_MM["numbered"]) / 2
    left, top, right, foot = area.box
    box = (left + up + 1.5, top + _ABOVE_MM, right - half_numeral - _RIGHT_MM, foot - _BELOW_MM)
    return round(box[0], 1), round(box[1], 1), round(box[2], 1), round(box[3], 1)


def _titles(canvas: Canvas, relief: Relief, network: Network, area: Frame) -> list[Caption]:
    left, top, right, foot = relief.box_mm
    places = (((left + right) / 2, foot + 8.8), (area.x_mm + 0.2, top - 3), (right - 0.8, top - 3))
    keys = (*relief.step.sources, relief.step.target)
    return [
        draw_title(canvas, key, network.scales[key].quantity, place, before, key == keys[-1])
        for key, place, before in zip(keys, places, (0.5, 0.0, 1.0), strict=True)
    ]
