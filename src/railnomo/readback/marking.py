"""A copy of a sheet with the reader's own case drawn on it, in solid blue."""

import itertools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from railnomo.chart.layout.boxes import Frame
from railnomo.chart.manifest import ATTACHMENT
from railnomo.chart.numbers import printed, round_up
from railnomo.draw.figure import Label, Pen
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.example import draw_lines, number_lines, ruler_lines
from railnomo.draw.typeset import figure_data, typeset
from railnomo.paper import MARGIN_MM
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading

_BLUE = "#0b4fc4"
_PT = 7.5
_LINE_MM = 3.3
_PAD_MM = 1.2


def marked_pdf(sheet: Printed, given: Mapping[str, float], reading: Reading) -> bytes:
    ink = sheet.ink
    canvas = Canvas(*ink.size_mm)
    canvas.take(*(text.box for text in ink.texts))
    for trace in ink.traces:
        corners = np.concatenate([trace.points.min(axis=0), trace.points.max(axis=0)])
        if not trace.stroked and (corners[2:] - corners[:2]).max() < 5:  # a step's number
            canvas.take(tuple(corners.tolist()))
    canvas.keep_clear(as_points(it.points) for it in ink.traces if it.stroked)
    lines = ruler_lines(sheet.nomogram.way(given))
    number_lines(canvas, lines, _BLUE)
    draw_lines(canvas, lines, Pen(0.35, _BLUE))
    _caption(canvas, _phrases(sheet, given, reading))
    data = {
        "title": sheet.manifest.definition.words.title,
        "figure": figure_data(canvas.figure),
        "attachment": ATTACHMENT,
        "manifest": sheet.manifest.to_json(),
    }
    return typeset("marked", data, files={"sheet.pdf": sheet.pdf})


def _phrases(sheet: Printed, given: Mapping[str, float], reading: Reading) -> list[str]:
    definition = sheet.manifest.definition
    phrases = ["Your case, in solid lines:"]
    for key in definition.ranges:
        quantity = definition.quantities[key]
        phrases.append(f"{quantity.name} {quantity.with_unit(printed(given[key], 7))},")
    answer = printed(definition.rounded(reading.reading, 4))
    error = printed(round_up(reading.hand_error))
    side = ["on the shaded sides"] * (reading.way == "fine")
    return [*phrases, *side, f"reads {answer} ± {error} {reading.unit}".rstrip() + "."]


def _wrapped(phrases: list[str], width_mm: float) -> list[str]:
    rows = phrases[:1]
    for phrase in phrases[1:]:
        if text_width_mm(f"{rows[-1]} {phrase}", _PT) <= width_mm:
            rows[-1] += f" {phrase}"
        else:
            rows.append(phrase)
    return rows


def _caption(canvas: Canvas, phrases: list[str]) -> None:
    """Write the case in a free part of the page, or failing that in the bottom margin."""
    width, height = canvas.figure.width_mm, canvas.figure.height_mm
    page = Frame(MARGIN_MM, MARGIN_MM, width - 2 * MARGIN_MM, height - 2 * MARGIN_MM)
    for most_mm in (0, 45, 70, 120):
        rows = _wrapped(phrases, most_mm)
        across = max(text_width_mm(row, _PT) for row in rows) + 2 * _PAD_MM
        down = len(rows) * _LINE_MM + 2 * _PAD_MM
        xs, ys = np.arange(width - 11 - across, 10, -2.0), np.arange(height - 11 - down, 10, -2.0)
        for y, x in itertools.product(ys.tolist(), xs.tolist()):
            if canvas.is_free((x, y, x + across, y + down), 1.0, page):
                corners = [(x, y), (x + across, y), (x + across, y + down), (x, y + down)]
                canvas.stroke([[*corners, *corners[:2]]], Pen(0.25, _BLUE))
                _write(canvas, rows, x + _PAD_MM, y + _PAD_MM)
                return
    _write(canvas, _wrapped(phrases, page.width_mm), MARGIN_MM, height - MARGIN_MM)


def _write(canvas: Canvas, rows: list[str], x_mm: float, top_mm: float) -> None:
    first = Label("", x_mm, top_mm + 2.5, _PT, colour=_BLUE)
    for index, row in enumerate(rows):
        canvas.write(replace(first, text=row, y_mm=first.y_mm + index * _LINE_MM))
