"""A grid as a ruler meets it: a table of the points where its two families of lines cross.

Between them it follows the polynomial through the nearest few lines of each family. The same
table serves a grid from the geometry and one from a PDF's ink.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railnomo.chart.steps import Shape
from railnomo.chart.track import cross
from railnomo.definition.expression import Array

STENCIL = 6
"""How many neighbouring lines place a value between two of them. Four would leave a reciprocal
a few hundredths of a millimetre out."""
# A value may be past the outermost line by this share of the last step, as on a tick's width.
EDGE_SHARE = 0.02


@dataclass(frozen=True)
class Grid:
    values: tuple[Array, Array]
    """Of each family's lines, rising."""
    nodes_mm: Array
    """``nodes_mm[i, j]`` is where line ``i`` of the first family meets line ``j`` of the second."""

    @property
    def shape(self) -> Shape:
        return "grid"

    @property
    def ends_mm(self) -> Array:
        """The corner at which both values are least, and the one at which both are greatest."""
        return self.nodes_mm[[0, -1], [0, -1]]

    def locate(self, values: Sequence[Array]) -> Array:
        first, second = np.broadcast_arrays(*values)
        rows, row_weights = stencil(self.values[0], first)
        columns, column_weights = stencil(self.values[1], second)
        near = self.nodes_mm[rows[..., :, None], columns[..., None, :]]
        weights = row_weights[..., :, None] * column_weights[..., None, :]
        return np.asarray((near * weights[..., None]).sum(axis=(-3, -2)))

    def covers(self, values: Sequence[Array]) -> NDArray[np.bool_]:
        first, second = (
            (wanted >= lines[0] - EDGE_SHARE * (lines[1] - lines[0]))
            & (wanted <= lines[-1] + EDGE_SHARE * (lines[-1] - lines[-2]))
            for wanted, lines in zip(values, self.values, strict=True)
        )
        return np.asarray(first & second)


def stencil(known: Array, wanted: ArrayLike) -> tuple[NDArray[np.intp], Array]:
    """Return the indices of the known values about each wanted one, and Lagrange's weights."""
    at, size = np.asarray(wanted, dtype=np.float64), min(STENCIL, len(known))
    first = np.clip(np.searchsorted(known, at, side="right") - size // 2, 0, len(known) - size)
    indices = first[..., None] + np.arange(size)
    near, own = known[indices], np.eye(size, dtype=bool)
    spans = np.where(own, 1, near[..., :, None] - near[..., None, :])
    factors = (at[..., None, None] - near[..., None, :]) / spans
    return indices, np.where(own, 1, factors).prod(axis=-1)


def interpolated(known: Array, points: Array, wanted: ArrayLike) -> Array:
    """Return the points of other values, on the smooth line through the points of known ones."""
    indices, weights = stencil(known, wanted)
    return np.asarray((points[indices] * weights[..., None]).sum(axis=-2))


def in_cells(lattice: Array, spots: Array) -> NDArray[np.bool_]:
    """Whether each spot is in a cell of a lattice of points."""
    corners = [lattice[:-1, :-1], lattice[1:, :-1], lattice[1:, 1:], lattice[:-1, 1:]]
    turns = np.array(
        [
            cross(corners[index] - corners[index - 1], spots[:, None, None] - corners[index - 1])
            for index in range(4)
        ]
    )
    inside = np.abs(np.sign(turns).sum(axis=0)) == 4
    return np.asarray(inside.reshape(len(spots), -1).any(axis=1))
