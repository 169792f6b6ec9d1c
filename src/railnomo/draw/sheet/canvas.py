"""A figure that knows which of its space is taken."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from railnomo.chart.layout.placement import Frame
from railnomo.draw.collision import Rows, bounds_of, grown, is_struck, overlapping
from railnomo.draw.figure import WHITE, Box, Figure, Fill, Label, Pen, Point, Stroke
from railnomo.draw.shapes import circle

ACCENT = "#a01c1c"
"""Of the steps and the worked example. It photocopies as black."""
TINT = "#e9e9e9"
BADGE_MM = 3.7
_BADGE_PT = 7.5


class Canvas:
    def __init__(self, width_mm: float, height_mm: float) -> None:
        self.figure = Figure(width_mm, height_mm)
        self.boxes: Rows = np.empty((0, 4))
        self._segments: Rows = np.empty((0, 4))
        self._bounds: Rows = np.empty((0, 4))

    def copy(self) -> "Canvas":
        """Return a blank canvas on which the same space is taken, to try places on."""
        trial = Canvas(self.figure.width_mm, self.figure.height_mm)
        trial.boxes, trial._segments, trial._bounds = self.boxes, self._segments, self._bounds
        return trial

    def keep_clear(self, lines: Iterable[Sequence[Point]]) -> None:
        """Keep later lettering off these lines."""
        rows = [(*start, *end) for line in lines for start, end in pairwise(line)]
        segments = np.array(rows).reshape(-1, 4)
        self._segments = np.vstack([self._segments, segments])
        self._bounds = np.vstack([self._bounds, bounds_of(segments)])

    def stroke(self, lines: Iterable[Sequence[Point]], pen: Pen) -> None:
        drawn = tuple(tuple(line) for line in lines)
        self.figure.strokes.append(Stroke(drawn, pen))
        self.keep_clear(drawn)

    def fill(self, polygon: Iterable[Point], colour: str) -> None:
        self.figure.fills.append(Fill((tuple(polygon),), colour))

    def write(self, *labels: Label) -> None:
        self.figure.labels += labels
        self.take(*(label.box for label in labels))

    def take(self, *boxes: Box) -> None:
        self.boxes = np.vstack([self.boxes, np.array(boxes).reshape(-1, 4)])

    def is_free(self, box: Box, clearance_mm: float = 0.4, within: Frame | None = None) -> bool:
        if within and not (
            within.x_mm <= box[0] <= box[2] <= within.x_mm + within.width_mm
            and within.y_mm <= box[1] <= box[3] <= within.y_mm + within.height_mm
        ):
            return False
        box = grown(box, clearance_mm)
        return not overlapping(box, self.boxes).any() and not is_struck(
            box, self._segments, self._bounds
        )

    def badge(self, number: int, centre: Point, colour: str = ACCENT) -> None:
        """Draw a step's number, white on a disc."""
        self.fill(circle(centre, BADGE_MM / 2), colour)
        x, y = centre
        self.figure.labels.append(
            Label(str(number), x, y + 0.92, _BADGE_PT, "bold", "centre", WHITE)
        )
        self.take(badge_box(centre))


def badge_box(centre: Point) -> Box:
    return grown((*centre, *centre), BADGE_MM / 2)


def as_points(rows: Rows) -> list[Point]:
    return [(x, y) for x, y in rows.tolist()]
