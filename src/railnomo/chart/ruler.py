"""Laying the ruler, step by step and for many cases at once, with the hand error that results.

The hand error is a model: each point that a ruler is laid on is misplaced along its scale, and
each crossing is misread across the ruler, by independent normal errors. They are small, so they
are carried forward as variances.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.network import Step, leading_to
from railnomo.chart.track import Track, cross
from railnomo.definition.cases import Cases, takes_shortcut
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition

HAND_MM = 0.2
PERCENTILE_95 = 1.96


@dataclass(frozen=True)
class Walk:
    """Where many cases fall on each scale that the steps touch, and what they come to."""

    along_mm: Mapping[str, Array]
    reading: Array
    hand_error: Array


@dataclass(frozen=True)
class Way:
    """One way through a sheet: all its steps, its shortcut, or all its steps on the fine sides."""

    kind: Literal["plain", "shortcut", "fine"]
    tracks: Mapping[str, Track]
    steps: Sequence[Step]
    taken: NDArray[np.bool_]
    """Which of the cases the sheet sends this way."""
    walk: Walk


@dataclass(frozen=True)
class Nomogram:
    """Scales that can be read, whether they come from the geometry or from a PDF's ink."""

    definition: Definition
    steps: Sequence[Step]
    tracks: Mapping[str, Track]
    fine_tracks: Mapping[str, Track]

    def ways(self, cases: Cases) -> list[Way]:
        """Read the cases as the sheet tells its reader to. Each takes exactly one of the ways."""
        short = takes_shortcut(self.definition, cases)
        ways, left = [], ~short
        if shortcut := self.definition.shortcut:
            steps = leading_to(self.steps, shortcut.read)
            ways.append(Way("shortcut", self.tracks, steps, short, walk(self.tracks, steps, cases)))
        if self.fine_tracks:
            tracks = {**self.tracks, **self.fine_tracks}
            fine = walk(tracks, self.steps, cases)
            fits = np.logical_and.reduce([tracks[it].holds(fine.along_mm[it]) for it in tracks])
            ways.append(Way("fine", tracks, self.steps, left & fits, fine))
            left = left & ~fits
        plain = walk(self.tracks, self.steps, cases)
        return [*ways, Way("plain", self.tracks, self.steps, left, plain)]

    def way(self, case: Mapping[str, float]) -> Way:
        cases = {key: np.array([case[key]]) for key in self.definition.ranges}
        return next(way for way in self.ways(cases) if way.taken[0])


def hand_errors(ways: Sequence[Way]) -> Array:
    return np.select([way.taken for way in ways], [way.walk.hand_error for way in ways])


def variable_of(scale_id: str) -> str:
    """A quantity's second scale is ``name#2``."""
    return scale_id.partition("#")[0]


def walk(tracks: Mapping[str, Track], steps: Sequence[Step], cases: Cases) -> Walk:
    along: dict[str, Array] = {}
    variance: dict[str, Array] = {}
    for step in steps:
        for key in step.sources:
            if key not in along:
                along[key] = tracks[key].place_of(cases[variable_of(key)])
                variance[key] = np.zeros_like(along[key])
        target = tracks[step.target]
        if step.kind == "ruler":
            first, second = (tracks[key].points(along[key]) for key in step.sources)
            along[step.target] = target.crossing(first, second)
            crossing = target.points(along[step.target])
            # Moving one end across the ruler moves the crossing by the lever's ratio.
            spread = HAND_MM**2 * ((second - first) ** 2).sum(axis=-1)
            for key, pivot in zip(step.sources, (second, first), strict=True):
                lever = cross(tracks[key].direction, crossing - pivot)
                spread = spread + lever**2 * (variance[key] + HAND_MM**2)
            variance[step.target] = spread / cross(target.direction, second - first) ** 2
        else:
            (key,) = step.sources
            places = target.place_of(tracks[key].value_at(_with_errors(along[key], variance[key])))
            along[step.target] = places[0]
            variance[step.target] = (_worse_side(places) / PERCENTILE_95) ** 2
    last = steps[-1].target
    places = _with_errors(along[last], variance[last])
    values = tracks[last].value_at(places)
    # Past an end the scale is only guessed, and wildly so where it stands still, as a square does.
    errors = np.abs(values[1:] - values[0])
    guessed = np.minimum(errors, 1.5 * errors[::-1])
    errors = np.where(tracks[last].holds(places[1:], edge_mm=0), errors, guessed)
    return Walk(along, values[0], errors.max(axis=0))


def _with_errors(along_mm: Array, variance: Array) -> Array:
    error_mm = PERCENTILE_95 * np.sqrt(variance)
    return np.stack([along_mm, along_mm - error_mm, along_mm + error_mm])


def _worse_side(three: Array) -> Array:
    """Take the larger departure, so that a bend in a scale never makes the error look smaller."""
    return np.asarray(np.abs(three[1:] - three[0]).max(axis=0))
