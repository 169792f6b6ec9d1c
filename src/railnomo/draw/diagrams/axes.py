"""A rectangle of the page with a quantity along each side."""

import math
from dataclasses import dataclass

from railnomo.draw.figure import Box, Figure, Label, Pen, Point, Stroke
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.shapes import rectangle

TEXT_PT = 8.0
MIDDLE_MM = 0.95
"""From the middle of a numeral down to its baseline."""
BELOW_AXIS_MM = 10.5
"""The room that ``bottom_axis`` takes."""
NUMERAL_PITCH_MM = 7.0
"""The least distance between numerals up the side of a frame."""

BORDER = Pen(0.3)
HAIR = Pen(0.15)
GRID = Pen(0.1, "#999999")


@dataclass(frozen=True)
class Axes:
    box: Box
    across: tuple[float, float]
    """The values at the left and right edges."""
    down: tuple[float, float]
    """The values at the top and bottom edges."""

    def x_mm(self, value: float) -> float:
        left, _, right, _ = self.box
        return left + (right - left) * (value - self.across[0]) / (self.across[1] - self.across[0])

    def y_mm(self, value: float) -> float:
        _, top, _, bottom = self.box
        return top + (bottom - top) * (value - self.down[0]) / (self.down[1] - self.down[0])

    def point(self, across: float, down: float) -> Point:
        return self.x_mm(across), self.y_mm(down)


def round_step(least: float) -> float:
    """Return the smallest of 1, 2, 5, 10, 20 and so on, at any power of ten, that is ``least``."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-9))


def ticks(low: float, high: float, step: float) -> list[tuple[float, str]]:
    """Return the multiples of a step in a range, each with its numeral."""
    digits = max(-math.floor(math.log10(step) + 1e-9), 0)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(count * step, f"{count * step:.{digits}f}".replace("-", "−")) for count in counts]


def bottom_axis(figure: Figure, frame: Axes, title: str, grid: bool = False) -> None:
    """Draw the frame's border, and graduate its bottom edge."""
    left, top, right, bottom = frame.box
    low, high = sorted(frame.across)
    per_mm = (high - low) / (right - left)
    step = round_step(10 * per_mm)
    while any(
        text_width_mm(text, TEXT_PT) + 4 > step / per_mm for _, text in ticks(low, high, step)
    ):
        step = round_step(1.5 * step)
    marks = [(frame.x_mm(value), numeral) for value, numeral in ticks(low, high, step)]
    fine = step / (4 if f"{step:e}".startswith("2") else 5)
    minor = [frame.x_mm(value) for value, _ in ticks(low, high, fine)]
    if grid:
        figure.strokes.append(Stroke(tuple(((x, top), (x, bottom)) for x, _ in marks), GRID))
    figure.strokes += [
        Stroke((rectangle(*frame.box),), BORDER),
        Stroke(tuple(((x, bottom), (x, bottom + 0.8)) for x in minor), HAIR),
        Stroke(tuple(((x, bottom), (x, bottom + 1.5)) for x, _ in marks)),
    ]
    numerals = (Label(numeral, x, bottom + 4.6, TEXT_PT, align="centre") for x, numeral in marks)
    figure.labels += [
        label for label in numerals if label.box[0] >= 0 and label.box[2] <= figure.width_mm
    ]
    figure.labels.append(Label(title, (left + right) / 2, bottom + 9, TEXT_PT, "italic", "centre"))


def left_axis(figure: Figure, frame: Axes, unit: str = "", step: float | None = None) -> None:
    """Graduate the left edge, and rule the frame across. A unit takes the top numeral's place."""
    left, top, right, bottom = frame.box
    low, high = sorted(frame.down)
    marks = ticks(low, high, step or round_step((high - low) * NUMERAL_PITCH_MM / (bottom - top)))
    heights_mm = [frame.y_mm(value) for value, _ in marks]
    figure.strokes += [
        Stroke(tuple(((left, y), (right, y)) for y in heights_mm), GRID),
        Stroke(tuple(((left - 1.5, y), (left, y)) for y in heights_mm)),
    ]
    figure.labels += [
        Label(numeral, left - 2.5, y_mm + MIDDLE_MM, TEXT_PT, align="right")
        for (_, numeral), y_mm in zip(marks, heights_mm, strict=True)
        if not unit or y_mm > top + 4.5
    ]
    if unit:
        figure.labels.append(Label(unit, left - 2.5, top + MIDDLE_MM, TEXT_PT, "italic", "right"))


def dimension(figure: Figure, from_mm: float, to_mm: float, y_mm: float, foot_mm: float) -> None:
    """Mark a span of time as a draughtsman would, with witness lines down to ``foot_mm``."""
    ends = (from_mm, to_mm)
    figure.strokes += [
        Stroke(tuple(((x, y_mm - 0.9), (x, foot_mm)) for x in ends), HAIR),
        Stroke((((from_mm, y_mm), (to_mm, y_mm)),)),
        Stroke(tuple(((x - 0.6, y_mm + 0.6), (x + 0.6, y_mm - 0.6)) for x in ends), Pen(0.35)),
    ]
