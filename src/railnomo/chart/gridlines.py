"""The course of a grid's lines: their points, where the lesser ones stop, and their leaders."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from railnomo.chart.ticks import Tick
from railnomo.chart.track import cross
from railnomo.definition.expression import Array

# A lesser line stops where it comes this near to a neighbour.
_CLOSEST_MM = 0.7
# A drawn line departs from the true one by no more than about this.
_CHORD_MM = 0.004
# A leader leaves the edge at an angle with at least this sine, so that its numeral clears it.
_LEAST_LEADER_SINE = 0.8

Place = Callable[[Array, Array], Array]
"""Gives the points of a family's own values, and of the other family's."""


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12))


def gaps_of(lattice: Array) -> Array:
    """Return how far each line of a lattice is from the next, square to itself, at each point."""
    directions = unit(np.gradient(lattice[1:] + lattice[:-1], axis=1))
    return np.abs(cross(directions, np.diff(lattice, axis=0)))


def leaders_of(place: Place, values: Array, others: Array, end: int) -> Array:
    """Carry each line straight on past the edge, or turn it outwards if it meets it too flatly."""
    at, inward = others[end], others[1 if end == 0 else -2]
    here = place(values, at)
    onwards = unit(here - place(values, at + 1e-3 * (inward - at)))
    nudges = 1e-3 * np.append(np.diff(values), values[-2] - values[-1])
    edge = unit(place(values + nudges, at) - here)
    sines = cross(edge, onwards)
    kept = np.where(sines < 0, -1, 1) * np.maximum(np.abs(sines), _LEAST_LEADER_SINE)
    cosines = np.sign((edge * onwards).sum(axis=1)) * np.sqrt(np.maximum(1 - kept**2, 0))
    return np.asarray(edge * cosines[:, None] + edge[:, ::-1] * [-1, 1] * kept[:, None])


def lines_of(place: Place, ticks: tuple[Tick, ...], others: Array, end: int) -> tuple[Array, ...]:
    values = np.array([tick.value for tick in ticks])
    nodes = place(values[:, None], others)
    middles = place(values[:, None], (others[:-1] + others[1:]) / 2)
    sags = np.abs(cross(unit(np.diff(nodes, axis=1)), middles - nodes[:, :-1]))
    pieces = np.ceil(np.sqrt(sags.round(5) / _CHORD_MM)).clip(1 + (len(others) < 3), 16).astype(int)
    lines = []
    for value, counts, cells in zip(values, pieces, _reaches(nodes, ticks, end), strict=True):
        first = 0 if end == 0 else len(counts) - cells
        between = [
            np.linspace(others[cell], others[cell + 1], counts[cell], endpoint=False)
            for cell in range(first, first + cells)
        ]
        lines.append(place(value, np.concatenate([*between, [others[first + cells]]])).round(3))
    return tuple(lines)


def _reaches(nodes: Array, ticks: tuple[Tick, ...], end: int) -> list[int]:
    """Say through how many cells each line runs from the numbered edge.

    The lines between two numerals stop together, so that those which go on can still be counted.
    """
    nodes = nodes if end == 0 else nodes[:, ::-1]
    turns = cross(np.diff(nodes, axis=0)[:, 1:], np.diff(nodes, axis=1)[1:]).round(6)
    folded = (turns * np.sign(turns.sum()) < 0).any(axis=1)
    ranks = np.array([tick.rank for tick in ticks])
    reaches = np.full(len(ticks), nodes.shape[1] - 1)
    numbered = np.flatnonzero(ranks == "numbered")
    for first, last in pairwise(numbered):
        lines = np.arange(first, last + 1)
        # Beyond a fold the lines part again, and their neighbours are no guide to them.
        for rank in () if folded[first:last].any() else ("fine", "middle"):
            clear = np.flatnonzero(gaps_of(nodes[lines]).min(axis=0).round(3) >= _CLOSEST_MM)
            reaches[lines[ranks[lines] == rank]] = max(clear.max(initial=0), 2)
            lines = lines[ranks[lines] != rank]
    return [int(reach) for reach in reaches.clip(max=nodes.shape[1] - 1)]
