"""Where boxes and line segments meet. Rows are ``x0, y0, x1, y1`` in both cases."""

import numpy as np
from numpy.typing import NDArray

from railnomo.draw.figure import Box

Rows = NDArray[np.float64]


def grown(box: Box, by_mm: float) -> Box:
    return box[0] - by_mm, box[1] - by_mm, box[2] + by_mm, box[3] + by_mm


def overlapping(box: Box, boxes: Rows) -> NDArray[np.bool_]:
    left, top, right, bottom = boxes.T
    return np.asarray((left < box[2]) & (right > box[0]) & (top < box[3]) & (bottom > box[1]))


def bounds_of(segments: Rows) -> Rows:
    starts, ends = segments[:, :2], segments[:, 2:]
    return np.hstack([np.minimum(starts, ends), np.maximum(starts, ends)])


def clipped(segments: Rows, boxes: Rows) -> tuple[Rows, Rows]:
    """Return the shares of each segment at which it enters and leaves its box.

    It misses the box unless the first is less than the second. Either may be a single row.
    """
    start, run = segments[:, :2], segments[:, 2:] - segments[:, :2]
    run = np.where(run == 0, 1e-12, run)
    near, far = (boxes[:, :2] - start) / run, (boxes[:, 2:] - start) / run
    return (
        np.maximum(np.minimum(near, far).max(axis=1), 0),
        np.minimum(np.maximum(near, far).min(axis=1), 1),
    )


def is_struck(box: Box, segments: Rows, bounds: Rows) -> bool:
    """Whether any segment passes through the box. ``bounds`` are the segments' own boxes."""
    near = segments[overlapping(box, bounds)]
    if not len(near):
        return False
    enters, leaves = clipped(near, np.array([box]))
    return bool((enters < leaves).any())
