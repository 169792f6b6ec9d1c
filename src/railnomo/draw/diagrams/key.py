"""The key under a drawing."""

from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.draw.diagrams.axes import HAIR, MIDDLE_MM, TEXT_PT
from railnomo.draw.figure import Figure, Fill, Label, Pen, Stroke
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.shapes import circle, rectangle

ROW_MM = 5.0
RING_MM = 1.5
RING = Pen(0.3)
_SAMPLE_MM = 9.0


@dataclass(frozen=True)
class Entry:
    """Words, after a sample made of any of a shaded box, a line and a ring."""

    text: str
    pen: Pen | None = None
    shade: str | None = None
    ring: bool = False


def _places(entries: Sequence[Entry], width_mm: float) -> list[tuple[float, int]]:
    places, x_mm, row = [], 0.0, 0
    for entry in entries:
        taken_mm = _SAMPLE_MM + 2 + text_width_mm(entry.text, TEXT_PT)
        if x_mm and x_mm + taken_mm > width_mm:
            x_mm, row = 0.0, row + 1
        places.append((x_mm, row))
        x_mm += taken_mm + 6
    return places


def draw_key(figure: Figure, entries: Sequence[Entry]) -> float:
    """Set the entries in rows along the foot of the figure, and return where their top is."""
    places = _places(entries, figure.width_mm - 1)
    top_mm = figure.height_mm - ROW_MM * (places[-1][1] + 1)
    for entry, (x_mm, row) in zip(entries, places, strict=True):
        left, right, y_mm = x_mm + 0.2, x_mm + _SAMPLE_MM, top_mm + ROW_MM * (row + 0.55)
        if entry.shade:
            box = rectangle(left, y_mm - 1.5, right, y_mm + 1.5)
            figure.fills.append(Fill((box,), entry.shade))
            figure.strokes.append(Stroke((box,), HAIR))
        if entry.pen:
            figure.strokes.append(Stroke((((left, y_mm), (right, y_mm)),), entry.pen))
        if entry.ring:
            figure.strokes.append(Stroke((circle(((left + right) / 2, y_mm), RING_MM),), RING))
        figure.labels.append(Label(entry.text, right + 2, y_mm + MIDDLE_MM, TEXT_PT))
    return top_mm
