"""A panel's free choices as a row of numbers, and how the search varies them."""

from dataclasses import dataclass

import numpy as np

from railnomo.definition.expression import Array


@dataclass(frozen=True)
class Genes:
    """Views of many genomes. Every gene lies between 0 and 1; most come one to a rail."""

    place: Array
    """The rails stand in the order of these."""
    side: Array
    """Over a half: the ticks are on the right."""
    gap: Array
    """The rail's claim on the spare width, for the gap to its right."""
    tilt: Array
    """Of a sum's result: how the line through its terms' mid-points slopes."""
    height: Array
    """Of the rail that a group of sums ends in: how much of the box the group fills."""
    lift: Array
    """Where in the box that group sits."""
    taper: Array
    """One to a panel: how far the projective fit narrows its top or its foot."""
    flip: Array
    """One to a panel: over a half turns it upside down."""


def genes(genomes: Array) -> Genes:
    per_rail = np.split(genomes[:, :-2], 6, axis=1)
    return Genes(*per_rail, genomes[:, -2], genomes[:, -1])  # type: ignore[call-arg]


def first_genomes(generator: np.random.RandomState, count: int, rails: int) -> Array:
    """Return plain, full-height layouts whose rails stand more or less in reading order."""
    genomes = generator.random_sample((count, 6 * rails + 2))
    view = genes(genomes)
    disorder = generator.random_sample((count, 1))
    view.place[:] = disorder * view.place + (1 - disorder) * np.linspace(0, 1, rails)
    # Ticks mostly face away from the nearer neighbour, where the numerals have room.
    apart = view.place[:, None, :] - view.place[:, :, None]
    nearest = np.abs(apart + 9 * np.eye(rails)).argmin(axis=2)[..., None]
    view.side[::2] = (np.take_along_axis(apart, nearest, 2)[..., 0] < 0)[::2]
    view.tilt[:], view.height[:], view.taper[:], view.flip[:] = 0.5, 1.0, 0.5, 0.0
    view.taper[::3] = 0.85
    return genomes


def varied(generator: np.random.RandomState, parents: Array, reach: float) -> Array:
    """Return a child of each parent: a few genes nudged, and now and then a rail moved."""
    count, size = parents.shape
    rails = (size - 2) // 6
    draws = generator.random_sample((2, count, size))
    strides = reach * (0.3 + 1.7 * generator.random_sample((count, 1)))
    nudges = (2 * draws[0] - 1) * strides * (draws[1] < 0.22)
    nudges[:, : 2 * rails] = nudges[:, -1:] = 0
    children = np.clip(parents + nudges, 0, 1)
    view = genes(children)
    chance, fresh = generator.random_sample((2, count))
    rail = generator.randint(rails, size=count)
    rows = np.flatnonzero(chance < 0.3)
    view.place[rows, rail[rows]] = fresh[rows]
    rows = np.flatnonzero((chance > 0.2) & (chance < 0.42))
    view.side[rows, rail[rows]] = 1 - view.side[rows, rail[rows]]
    view.taper[:] = np.where((chance > 0.85) & (chance <= 0.93), fresh, view.taper)
    view.flip[:] = np.where(chance > 0.96, 1 - view.flip, view.flip)
    mirrored = (chance > 0.93) & (chance <= 0.96)
    _mirror(view, mirrored)
    return np.asarray(children)


def _mirror(view: Genes, rows: np.ndarray) -> None:
    order = np.argsort(view.place[rows], axis=1)
    gaps = view.gap[rows]
    # The gap to a rail's right becomes the gap to the right of its old neighbour.
    np.put_along_axis(gaps, np.roll(order, -1, 1), np.take_along_axis(gaps, order, 1), 1)
    view.gap[rows] = gaps
    view.place[rows] = 1 - view.place[rows]
    view.side[rows] = 1 - view.side[rows]
    view.tilt[rows] = 1 - view.tilt[rows]
