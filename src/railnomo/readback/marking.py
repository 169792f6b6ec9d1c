"""A copy of a sheet with the reader's own case drawn on it, in solid blue."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import ATTACHMENT
from railnomo.definition.numbers import printed, round_up
from railnomo.definition.roots import rounded_within
from railnomo.draw.collision import grown
from railnomo.draw.figure import WHITE, Label, Pen, Point
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.shapes import circle, rectangle
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.example import draw_lines, number_lines, ruler_lines
from railnomo.draw.typeset import figure_data, typeset
from railnomo.paper import MARGIN_MM
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Point as Touched
from railnomo.readback.reading import Reading, legible, way_taken

_HEADING = "Your case, in solid lines"
_BLUE = "#0b4fc4"
_PEN = Pen(0.35, _BLUE)
_PT = 7.5
_LINE_MM = 3.3
_PAD_MM = 1.2
_RING_MM = 1.3


def is_marked(sheet: Printed) -> bool:
    return any(text.text.startswith(_HEADING) for text in sheet.ink.texts)


def marked_pdf(sheet: Printed, given: Mapping[str, float], reading: Reading) -> bytes:
    canvas = _canvas_over(sheet)
    lines = ruler_lines(sheet.nomogram.way(given))
    number_lines(canvas, lines, _BLUE)
    page = _page(canvas)
    draw_lines(canvas, lines, _PEN, page.box)
    definition, end = sheet.manifest.definition, reading.steps[-1].points[-1]
    result = definition.quantities[definition.result]
    figure = printed(definition.rounded(legible(reading.reading), 4))
    if reading.solved_for:
        result, first = definition.quantities[reading.solved_for], reading.solutions[0]
        figure = printed(rounded_within(legible(reading.reading), first.bound, 4))
        points = [point for step in reading.steps for point in step.points]
        end = _place_of(reading.solved_for, points) or end
    answer, point = result.with_unit(figure), (end.x_mm, end.y_mm)
    canvas.stroke([circle(point, _RING_MM)], _PEN)
    if not _tag(canvas, point, answer):
        _tag(canvas, point, figure)
    error = printed(round_up(reading.hand_error))
    verdict = "Reads"
    if reading.solved_for:
        verdict = f"{result.name} reads {reading.solutions[0].bound}".rstrip()
    _caption(canvas, [*_phrases(sheet, given, reading), f"{verdict} {answer}, ±{error}"])
    data = {
        "title": definition.words.title,
        "figure": figure_data(canvas.figure),
        "attachment": ATTACHMENT,
        "manifest": sheet.manifest.to_json(),
    }
    return typeset("marked", data, files={"sheet.pdf": sheet.pdf})


def _place_of(key: str, points: Sequence[Touched]) -> Touched | None:
    """Return where a quantity stands, on a scale rather than in a sum if it is on both."""
    own = [point for point in points if key in (point.scale, point.second_scale)]
    return min(own, key=lambda point: point.weight is not None, default=None)


def _canvas_over(sheet: Printed) -> Canvas:
    """Return an empty drawing that keeps off whatever the sheet has printed."""
    ink = sheet.ink
    canvas = Canvas(*ink.size_mm)
    canvas.take(*(text.box for text in ink.texts))
    for trace in ink.traces:
        corners = np.concatenate([trace.points.min(axis=0), trace.points.max(axis=0)])
        if not trace.stroked and 3 < (corners[2:] - corners[:2]).max() < 5:  # a step's number
            canvas.take(tuple(corners.tolist()))
    canvas.keep_clear(as_points(it.points) for it in ink.traces if it.stroked)
    return canvas


def _page(canvas: Canvas) -> Frame:
    width, height = canvas.figure.width_mm, canvas.figure.height_mm
    return Frame(MARGIN_MM, MARGIN_MM, width - 2 * MARGIN_MM, height - 2 * MARGIN_MM)


def _tag(canvas: Canvas, point: Point, answer: str) -> bool:
    """Write the answer in the free place nearest to its point, if there is one."""
    label = Label(answer, 0, 0, 8.5, "bold", "centre", WHITE)
    left, top, right, bottom = grown(label.box, 0.9)
    for gap_mm, turn in itertools.product(range(2, 16), range(16)):
        across, down = math.cos(math.tau * turn / 16), math.sin(math.tau * turn / 16)
        x = point[0] + across * (gap_mm + right)
        y = point[1] + down * (gap_mm + (bottom - top) / 2) - (top + bottom) / 2
        box = (x + left, y + top, x + right, y + bottom)
        if canvas.is_free(box, 0.4, _page(canvas)):
            canvas.fill(rectangle(*box), _BLUE)
            canvas.write(replace(label, x_mm=x, y_mm=y))
            canvas.take(box)
            return True
    return False


def _phrases(sheet: Printed, given: Mapping[str, float], reading: Reading) -> list[str]:
    definition = sheet.manifest.definition
    phrases = [_HEADING]
    for key in definition.ranges:
        quantity = definition.quantities[definition.result if key == reading.solved_for else key]
        key = quantity.key
        phrases.append(f"{quantity.name}: {quantity.with_unit(printed(float(given[key]), 7))}")
    phrases += filter(None, [way_taken(sheet, reading)])
    return phrases + [f"Band {reading.band}"] * bool(reading.band)


def _wrapped(phrases: Sequence[str], width_mm: float) -> list[str]:
    """Run the phrases together, but for the heading and the answer."""
    rows = list(phrases[:2])
    for phrase in phrases[2:-1]:
        if text_width_mm(f"{rows[-1]}; {phrase}", _PT) <= width_mm:
            rows[-1] += f"; {phrase}"
        else:
            rows.append(phrase)
    return [*rows, phrases[-1]]


def _caption(canvas: Canvas, phrases: Sequence[str]) -> None:
    """Write the case in a free part of the page, or failing that in the bottom margin."""
    page = _page(canvas)
    for most_mm in (0, 70, 120):
        rows = _wrapped(phrases, most_mm)
        widths = [text_width_mm(row, _PT) for row in rows]
        widths += [text_width_mm(rows[end], _PT, "bold") for end in (0, -1)]
        across = max(widths) + 2 * _PAD_MM
        down = len(rows) * _LINE_MM + 2 * _PAD_MM
        xs = np.arange(page.x_mm + page.width_mm - across - 0.5, page.x_mm, -2.0)
        ys = np.arange(page.y_mm + page.height_mm - down - 0.5, page.y_mm, -2.0)
        for y, x in itertools.product(ys.tolist(), xs.tolist()):
            box = (x, y, x + across, y + down)
            if canvas.is_free(box, 1.2, page):
                canvas.stroke([rectangle(*box)], Pen(0.25, _BLUE))
                _write(canvas, rows, x + _PAD_MM, y + _PAD_MM)
                return
    heading, *inputs, answer = _wrapped(phrases, page.width_mm)
    _write(canvas, [f"{heading}. {answer}", *inputs], page.x_mm, page.y_mm + page.height_mm, (0,))


def _write(
    canvas: Canvas, rows: list[str], x_mm: float, top_mm: float, bold: Sequence[int] = (0, -1)
) -> None:
    for index, row in enumerate(rows):
        label = Label(row, x_mm, top_mm + 2.5 + index * _LINE_MM, _PT, colour=_BLUE)
        strong = index in bold or index - len(rows) in bold
        canvas.write(replace(label, face="bold") if strong else label)
