"""Where a reader's own case may be written on a finished sheet, and what it must not cover."""

import math

import numpy as np

from railnomo.definition.numbers import printed
from railnomo.draw.collision import overlapping
from railnomo.draw.figure import Box
from railnomo.paper import MARGIN_MM
from railnomo.readback.ink import Ink, Trace
from railnomo.readback.printed import Printed

SAFE_FIGURE, SECOND_FIGURE = "", "second unit"
"""What ``answer_boxes`` calls the box of the safety rule, and that of its figure converted."""
FIGURE_DIGITS = 4
"""One more than a ruler gives, so that the figures in the boxes add up."""

# The disc behind a step's number is the only filled shape of about this width.
_BADGE_MM = (3.0, 5.0)
# A box is taller than a line of type, and starts where its row's example ends.
_LEAST_BOX_MM, _BESIDE_MM = 2.5, 1.0
# From the rule over the worksheet to its first step.
_WORKSHEET_HEAD_MM = 4.0


def lettering(ink: Ink) -> list[Box]:
    """Return the box of every text and of every step's number."""
    filled = (_extent(trace) for trace in ink.traces if not trace.stroked)
    least, most = _BADGE_MM
    badges = [box for box in filled if least < max(box[2] - box[0], box[3] - box[1]) < most]
    return [*(text.box for text in ink.texts), *badges]


def scales_foot_mm(sheet: Printed) -> float:
    """Return where a ruler line that passes the end of its scale must stop: at the worksheet."""
    rows = (caption.box_mm[1] for caption in sheet.manifest.captions if caption.kind == "step")
    return min((top - _WORKSHEET_HEAD_MM for top in rows), default=sheet.ink.size_mm[1] - MARGIN_MM)


def answer_boxes(sheet: Printed) -> dict[str, Box]:
    """Return the empty part of each "Your case" box, by the target of its step."""
    ink, definition = sheet.ink, sheet.manifest.definition
    rows = [row for row in sheet.manifest.captions if row.kind in ("example", "safe example")]
    second = definition.quantities[definition.result].second
    boxes = {}
    for box in (_extent(trace) for trace in ink.traces if rows and trace.stroked):
        left, top, right, foot = box
        if abs(left - rows[0].box_mm[2]) > _BESIDE_MM or foot - top < _LEAST_BOX_MM:
            continue
        units = [ink.texts[index] for index in np.flatnonzero(overlapping(box, ink.text_boxes))]
        own = [row.about for row in rows if row.box_mm[1] <= top and foot <= row.box_mm[3]]
        # The row that converts the answer has no caption, so it is known by its unit.
        if second and top > rows[0].box_mm[1] and second.unit in (unit.text for unit in units):
            own.append(SECOND_FIGURE)
        if own:
            boxes[own[0]] = (left, top, min((unit.box[0] for unit in units), default=right), foot)
    return boxes


def box_digits(value: float) -> int:
    """Return how many digits a box gives a figure. A whole number keeps all of its own."""
    return max(FIGURE_DIGITS, math.floor(math.log10(abs(value) or 1)) + 1)


def box_figure(value: float) -> str:
    return printed(value, box_digits(value))


def _extent(trace: Trace) -> Box:
    left, top, right, bottom = np.append(trace.points.min(axis=0), trace.points.max(axis=0))
    return float(left), float(top), float(right), float(bottom)
