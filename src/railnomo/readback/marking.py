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
from railnomo.draw.fonts import Face, text_width_mm
from railnomo.draw.shapes import circle, rectangle
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.example import draw_lines, number_lines, ruler_lines
from railnomo.draw.typeset import figure_data, typeset
from railnomo.paper import MARGIN_MM
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading, band_title, legible, read_case, start_rule, way_taken
from railnomo.readback.spaces import (
    FIGURE_DIGITS,
    SAFE_FIGURE,
    SECOND_FIGURE,
    answer_boxes,
    box_digits,
    box_figure,
    lettering,
    scales_foot_mm,
)

_HEADING = "Your case, in solid lines"
_BLUE = "#0b4fc4"
_PEN = Pen(0.35, _BLUE)
_PT = 7.5
_FIGURE_PT = 9.0
_LINE_MM = 3.3
_PAD_MM = 1.2
_RING_MM = 1.3
# A column that fits between two scales is tried first, then shapes for a flatter space.
_CAPTION_WIDTHS_MM = (38.0, 30.0, 70.0, 120.0)


def is_marked(sheet: Printed) -> bool:
    return any(text.text.startswith(_HEADING) for text in sheet.ink.texts)


def marked_pdf(sheet: Printed, given: Mapping[str, float], reading: Reading) -> bytes:
    canvas = _canvas_over(sheet)
    lines = ruler_lines(sheet.nomogram.way(given))
    page = _page(canvas)
    plate = replace(page, height_mm=scales_foot_mm(sheet) - page.y_mm)
    number_lines(canvas, lines, _BLUE, plate)
    draw_lines(canvas, lines, _PEN, plate.box)
    definition = sheet.manifest.definition
    found = definition.quantities[reading.solved_for or definition.result]
    figure, verb, verdict = _result_figure(sheet, reading), "Reads", []
    if reading.solved_for:
        bound = reading.solutions[0].bound
        figure = printed(rounded_within(legible(reading.reading), bound, FIGURE_DIGITS))
        verb, verdict = f"Reads {bound}".rstrip(), [f"Solved for {found.name}"]
    answer = found.with_unit(figure)
    inputs = {key: given[key] for key in definition.ranges}
    _fill_boxes(canvas, sheet, read_case(sheet, inputs) if reading.solved_for else reading)
    if point := _place_of(found.key, reading):
        canvas.stroke([circle(point, _RING_MM)], _PEN)
        if not _tag(canvas, point, answer):
            _tag(canvas, point, figure)
    verdict.append(f"{verb} {answer}, ±{printed(round_up(reading.hand_error))}")
    if reading.safe is not None and definition.safe_rounding != "nearest":
        verdict.append(f"To be safe: {found.with_unit(printed(reading.safe))}")
    _caption(canvas, _phrases(sheet, given, reading), verdict)
    data = {
        "title": definition.words.title,
        "figure": figure_data(canvas.figure),
        "attachment": ATTACHMENT,
        "manifest": sheet.manifest.to_json(),
    }
    return typeset("marked", data, files={"sheet.pdf": sheet.pdf})


def _result_figure(sheet: Printed, reading: Reading) -> str:
    value = legible(reading.reading)
    return printed(sheet.manifest.definition.rounded(value, box_digits(value)))


def _fill_boxes(canvas: Canvas, sheet: Printed, forwards: Reading) -> None:
    """Write each figure in its "Your case" box. A sheet of format 1 has no boxes."""
    definition = sheet.manifest.definition
    figures = {
        point.scale: box_figure(point.value)
        for step in forwards.steps
        for point in step.points[-1:]
        if point.value is not None
    }
    # A reading that a printed rule spares is 0, and is found only where it is used.
    spared = (point for step in forwards.steps for point in step.points if point.value == 0)
    figures = dict.fromkeys((point.scale for point in spared), "0") | figures
    figures[definition.result] = _result_figure(sheet, forwards)
    for step in sheet.manifest.steps:
        if step.kind == "ladder" and forwards.band:
            figures[step.target] = forwards.band.partition(":")[0]
    if forwards.safe is not None:
        figures[SAFE_FIGURE] = printed(forwards.safe)
        last = forwards.reading if definition.safe_rounding == "nearest" else forwards.safe
        if (second := definition.in_second_unit(legible(last), FIGURE_DIGITS)) is not None:
            figures[SECOND_FIGURE] = printed(second)
    for key, (left, top, right, bottom) in answer_boxes(sheet).items():
        if key in figures:
            room = (right - left - 2 * _PAD_MM) / text_width_mm(figures[key], _FIGURE_PT, "bold")
            x, y, size = right - _PAD_MM, (top + bottom) / 2 + 1.05, _FIGURE_PT * min(room, 1)
            canvas.write(Label(figures[key], x, y, size, "bold", "right", _BLUE))


def _place_of(key: str, reading: Reading) -> Point | None:
    """Return where a quantity stands on a scale, unless it is only in a sum."""
    laid = (point for step in reading.steps if step.kind != "sum" for point in step.points)
    own = [point for point in laid if key in (point.scale, point.second_scale)]
    return (own[-1].x_mm, own[-1].y_mm) if own else None


def _canvas_over(sheet: Printed) -> Canvas:
    """Return an empty drawing that keeps off whatever the sheet has printed."""
    ink = sheet.ink
    canvas = Canvas(*ink.size_mm)
    canvas.take(*lettering(ink))
    canvas.keep_clear(as_points(trace.points) for trace in ink.traces if trace.stroked)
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
    phrases = []
    for key in definition.ranges:
        quantity = definition.quantities[definition.result if key == reading.solved_for else key]
        figure = printed(float(given[quantity.key]), 7)
        phrases.append(f"{quantity.name}: {quantity.with_unit(figure)}")
    phrases += filter(None, [way_taken(sheet, reading), start_rule(sheet, reading)])
    return phrases + [f"{band_title(sheet)} {reading.band}"] * bool(reading.band)


def _wrapped(parts: Sequence[str], between: str, width_mm: float, face: Face) -> list[Label]:
    """Run the parts together in rows of at most this width. A part that is too long is broken."""
    rows: list[str] = []
    for part in parts:
        if rows and text_width_mm(rows[-1] + between + part, _PT, face) <= width_mm:
            rows[-1] += between + part
        elif text_width_mm(part, _PT, face) > width_mm and between != " ":
            name, colon, value = part.partition(": ")
            pieces = [f"{name}:", value] if colon else [part]
            for piece in pieces:  # so that a figure keeps its unit
                rows += [row.text for row in _wrapped(piece.split(" "), " ", width_mm, face)]
        else:
            rows.append(part)
    return [Label(row, 0, 0, _PT, face, colour=_BLUE) for row in rows]


def _caption(canvas: Canvas, phrases: Sequence[str], verdict: Sequence[str]) -> None:
    """Write the case in a free part of the page, or failing that in the margins."""
    page = _page(canvas)
    for most_mm in _CAPTION_WIDTHS_MM:
        rows = [
            *_wrapped([_HEADING], "", page.width_mm, "bold"),
            *_wrapped(phrases, "; ", most_mm, "regular"),
            *(row for part in verdict for row in _wrapped([part], "; ", most_mm, "bold")),
        ]
        across = max(row.box[2] for row in rows) + 2 * _PAD_MM
        down = len(rows) * _LINE_MM + 2 * _PAD_MM
        xs = np.arange(page.x_mm + page.width_mm - across - 0.5, page.x_mm, -2.0)
        ys = np.arange(page.y_mm + page.height_mm - down - 0.5, page.y_mm, -2.0)
        for y, x in itertools.product(ys.tolist(), xs.tolist()):
            box = (x, y, x + across, y + down)
            if canvas.is_free(box, 1.2, page):
                canvas.stroke([rectangle(*box)], Pen(0.25, _BLUE))
                _write(canvas, rows, x + _PAD_MM, y + _PAD_MM)
                return
    rows = [
        *_wrapped([f"{_HEADING}. {verdict[0]}", *verdict[1:]], "; ", page.width_mm, "bold"),
        *_wrapped(phrases, "; ", page.width_mm, "regular"),
    ]
    # A printer may not reach the last few mm of the paper, so both margins take a share.
    _write(canvas, rows[:1], page.x_mm, page.y_mm - _LINE_MM)
    _write(canvas, rows[1:], page.x_mm, page.y_mm + page.height_mm)


def _write(canvas: Canvas, rows: Sequence[Label], x_mm: float, top_mm: float) -> None:
    for index, row in enumerate(rows):
        canvas.write(replace(row, x_mm=x_mm, y_mm=top_mm + 2.5 + index * _LINE_MM))
