"""One case drawn on a sheet: its ruler lines, broken wherever they would strike a text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.ruler import Way
from railnomo.definition.expression import Array
from railnomo.draw.collision import clipped
from railnomo.draw.figure import Pen, Point
from railnomo.draw.shapes import circle
from railnomo.draw.sheet.canvas import Canvas, as_points, badge_box

_CLEAR_MM = 0.45


@dataclass(frozen=True)
class RulerLine:
    number: int
    points: Array
    """The points that it is laid on, then the one that is read."""

    @property
    def ends(self) -> list[Point]:
        order = np.argsort(self.points @ (self.points[1] - self.points[0]))
        return as_points(self.points[order[[0, -1]]])


def ruler_lines(way: Way) -> list[RulerLine]:
    """Return the lines of the first case that was read this way."""
    points = {key: way.tracks[key].points(along)[0] for key, along in way.walk.along_mm.items()}
    return [
        RulerLine(step.number, np.array([points[it] for it in (*step.sources, step.target)]))
        for step in way.steps
        if step.kind != "carry"
    ]


def number_lines(canvas: Canvas, lines: Sequence[RulerLine], colour: str) -> None:
    """Put each step's number on its line, as near the middle of its widest gap as is free."""
    for line in lines:
        start, end = np.array(line.ends)
        stops = np.sort((line.points - start) @ (end - start) / ((end - start) @ (end - start)))
        widest = int(np.argmax(np.diff(stops)))
        shares = np.linspace(0.04, 0.96, 47)
        shares = shares[np.argsort(np.abs(shares - stops[widest : widest + 2].mean()))]
        others = Canvas(0, 0)
        others.keep_clear(it.ends for it in lines if it is not line)
        centres = as_points(start + shares[:, None] * (end - start))
        free = [it for it in centres if canvas.is_free(badge_box(it), 0.6)]
        if free:
            centre = next((it for it in free if others.is_free(badge_box(it), 1.5)), free[0])
            canvas.badge(line.number, centre, colour)


def draw_lines(canvas: Canvas, lines: Sequence[RulerLine], pen: Pen) -> None:
    boxes = canvas.boxes + np.array([-1, -1, 1, 1]) * _CLEAR_MM
    pieces = []
    for line in lines:
        start, end = np.array(line.ends)
        enters, leaves = clipped(np.array([[*start, *end]]), boxes)
        hit = enters < leaves
        reached = 0.0
        for enter, leave in [*sorted(zip(enters[hit], leaves[hit], strict=True)), (1.0, 1.0)]:
            if enter > reached:
                pieces.append(as_points(start + np.array([[reached], [enter]]) * (end - start)))
            reached = max(reached, leave)
    canvas.stroke(pieces, pen)
    points = {point for line in lines for point in as_points(line.points.round(3))}
    canvas.stroke([circle(it, 0.7) for it in sorted(points)], replace(pen, dash_mm=()))
