"""One case drawn on a sheet: its ruler lines, broken wherever they would strike a text."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.layout.placement import Frame
from railnomo.chart.ruler import Nomogram, Way
from railnomo.chart.steps import Step
from railnomo.chart.worked import example_of
from railnomo.definition.expression import Array
from railnomo.draw.collision import clipped
from railnomo.draw.figure import Box, Pen, Point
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


def ruler_lines(way: Way, only: Collection[Step] | None = None) -> list[RulerLine]:
    """Return the lines of the first case that was read this way."""
    lines: list[RulerLine] = []
    for step in way.steps:
        if step.kind == "contour" and step in (only or way.steps):
            point = way.points[step.target][0]
            # A point that lies on an axis has no line from it.
            lines += (
                RulerLine(step.number, np.array([way.points[key][0], point]))
                for key in step.sources
                if np.abs(way.points[key][0] - point).max() > 0
            )
        if (
            step.kind in ("ruler", "ladder")
            and way.laid[step.target][0]
            and step in (only or way.steps)
        ):
            points = [way.points[key][0] for key in (*step.sources, step.target)]
            if step.kind == "ladder":  # from past the end of its rail, the way is the last rung
                rail, key = way.track(step.sources[0]), step.sources[0]
                last = rail.place_of(way.track(step.target).value_at(way.along_mm[step.target]))
                points[0] = rail.points(np.minimum(way.along_mm[key], last))[0]
            lines.append(RulerLine(step.number, np.array(points)))
    return lines


def example_lines(nomogram: Nomogram, examples: Sequence[Mapping[str, float]]) -> list[RulerLine]:
    """Return each step's line for the first of the examples that takes that step."""
    shown = example_of(nomogram, examples)
    return [
        line
        for index, case in enumerate(examples)
        for line in ruler_lines(
            nomogram.way(case), [step for step in shown if shown[step] == index]
        )
    ]


def number_lines(canvas: Canvas, lines: Sequence[RulerLine], colour: str, within: Frame) -> None:
    """Put each step's number on its line, as near the middle of its widest gap as is free."""
    for line in lines:
        start, end = np.array(line.ends)
        stops = np.sort((line.points - start) @ (end - start) / ((end - start) @ (end - start)))
        widest = int(np.argmax(np.diff(stops)))
        shares = np.linspace(0.04, 0.96, 47)
        shares = shares[np.argsort(np.abs(shares - stops[widest : widest + 2].mean()))]
        others = Canvas(0, 0)
        others.keep_clear(other.ends for other in lines if other is not line)
        centres = as_points(start + shares[:, None] * (end - start))
        free = [centre for centre in centres if canvas.is_free(badge_box(centre), 0.6, within)]
        if free:
            centre = next((spot for spot in free if others.is_free(badge_box(spot), 1.5)), free[0])
            canvas.badge(line.number, centre, colour)


def draw_lines(canvas: Canvas, lines: Sequence[RulerLine], pen: Pen, within: Box) -> None:
    """A ruler may cross a scale far past its end, so the lines stop at the edge of ``within``."""
    boxes = canvas.boxes + np.array([-1, -1, 1, 1]) * _CLEAR_MM
    pieces = []
    for line in lines:
        start, end = np.array(line.ends)
        enters, leaves = clipped(np.array([[*start, *end]]), boxes)
        hit = enters < leaves
        reached, last = (
            float(share[0]) for share in clipped(np.array([[*start, *end]]), np.array([within]))
        )
        for enter, leave in [*sorted(zip(enters[hit], leaves[hit], strict=True)), (last, last)]:
            if last >= enter > reached:
                pieces.append(as_points(start + np.array([[reached], [enter]]) * (end - start)))
            reached = max(reached, leave)
    canvas.stroke(pieces, pen)
    points = {point for line in lines for point in as_points(line.points.round(3))}
    inside = [
        (x, y) for x, y in sorted(points) if within[1] < y < within[3] and within[0] < x < within[2]
    ]
    canvas.stroke([circle(point, 0.7) for point in inside], replace(pen, dash_mm=()))
