"""Working a sheet, step by step and for many cases at once, with the hand error that results.

The hand error is a model: a ruler misses each of its three points by an independent normal error
across itself, and sums on paper are exact. The errors are small, so they are carried forward as
variances.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from railnomo.chart.contours.field import Field
from railnomo.chart.steps import Step, leading_to, variable_of, variables_of
from railnomo.chart.track import Locus, Track, cross, dot
from railnomo.definition.cases import Cases, takes_shortcut
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition, Shortcut
from railnomo.definition.starts import Mask, by_the_rules

HAND_MM = 0.2
PERCENTILE_95 = 1.96
# A scale's spacing is taken over at most this length, and over this share of an entered error.
SECANT_MM, NUDGE = 1.0, 0.01


@dataclass(frozen=True)
class Way:
    """One way through a sheet, and where many cases fall on each scale that it touches."""

    kind: Literal["plain", "shortcut", "fine"]
    loci: Mapping[str, Locus | Field]
    steps: Sequence[Step]
    taken: Mask
    """Which of the cases the sheet sends this way."""
    points: Mapping[str, Array]
    along_mm: Mapping[str, Array]
    """On each scale that is read, or that a reading is carried to."""
    values: Cases
    """Of each quantity: as given, read or added up."""
    errors: Cases
    """The hand error of each quantity that is read or added up."""
    laid: Mapping[str, Mask]
    """For each step, by its target: the cases that the sheet's rules do not spare it."""
    off: Mapping[str, Mask]
    """For each scale, the cases that fall beyond it."""
    starts: Mapping[str, float]

    @property
    def reading(self) -> Array:
        return self.values[variable_of(self.steps[-1].target)]

    @property
    def hand_error(self) -> Array:
        return self.errors[variable_of(self.steps[-1].target)]

    @property
    def on_sheet(self) -> Mask:
        return np.asarray(~np.any(list(self.off.values()), axis=0))

    def track(self, key: str) -> Track:
        found = self.loci[key]
        assert isinstance(found, Track)
        return found


@dataclass(frozen=True)
class Nomogram:
    """Scales that can be read, whether they come from the geometry or from a PDF's ink."""

    definition: Definition
    steps: Sequence[Step]
    loci: Mapping[str, Locus | Field]
    starts: Mapping[str, float] = field(default_factory=dict)
    fine_tracks: Mapping[str, Track] = field(default_factory=dict)
    """The shaded sides, which only sheets of format 1 have."""
    misses_along: bool = False
    """Sheets of format 1 state their errors for a ruler that misses its ends along their scales."""

    def ways(self, cases: Cases) -> list[Way]:
        """Read the cases as the sheet tells its reader to. Each takes exactly one of the ways."""
        short = takes_shortcut(self.definition, cases)
        ways, left = [], ~short
        if shortcut := self.definition.shortcut:
            steps = shortcut_steps(self.steps, shortcut)
            ways.append(_Walk(self, self.loci, cases).way("shortcut", steps, short))
        if self.fine_tracks:
            walk = _Walk(self, {**self.loci, **self.fine_tracks}, cases)
            ways.append(walk.way("fine", self.steps, left, if_on_sheet=True))
            left = left & ~ways[-1].taken
        return [*ways, _Walk(self, self.loci, cases).way("plain", self.steps, left)]

    def way(self, case: Mapping[str, float]) -> Way:
        cases = {key: np.array([case[key]]) for key in self.definition.ranges}
        return next(way for way in self.ways(cases) if way.taken[0])


def shortcut_steps(steps: Sequence[Step], shortcut: Shortcut) -> tuple[Step, ...]:
    if not shortcut.zero:
        return leading_to(steps, shortcut.read)
    spared = leading_to(steps, shortcut.zero)
    return tuple(step for step in steps if step not in spared)


def readings_of(ways: Sequence[Way]) -> Array:
    return np.select([way.taken for way in ways], [way.reading for way in ways])


def hand_errors(ways: Sequence[Way]) -> Array:
    return np.select([way.taken for way in ways], [way.hand_error for way in ways])


class _Walk:
    def __init__(self, nomogram: Nomogram, loci: Mapping[str, Locus | Field], cases: Cases) -> None:
        definition = nomogram.definition
        self._nomogram, self._loci = nomogram, loci
        self._values = {key: np.asarray(cases[key], dtype=np.float64) for key in definition.ranges}
        self._zero = np.zeros(np.shape(next(iter(self._values.values()))))
        self._values |= {key: value + self._zero for key, value in definition.constants.items()}
        self._skipped: Mapping[str, Mask] = {}
        if nomogram.starts or (definition.shortcut and definition.shortcut.zero):
            self._skipped = by_the_rules(definition, nomogram.starts, cases).skipped
            self._values |= dict.fromkeys(self._skipped, self._zero)
        self._errors: Cases = {}
        self._points: dict[str, Array] = {}
        self._along: dict[str, Array] = {}
        self._spread: dict[str, Array] = {}
        """The standard deviation of each place in ``_along``."""
        self._off: dict[str, Mask] = {}

    def way(
        self,
        kind: Literal["plain", "shortcut", "fine"],
        steps: Sequence[Step],
        taken: Mask,
        if_on_sheet: bool = False,
    ) -> Way:
        moves = {"ruler": self._lay, "sum": self._add, "contour": self._meet}
        with np.errstate(all="ignore"):
            for step in steps:
                moves.get(step.kind, self._hand_over)(step)
        laid = {step.target: self._zero == 0 for step in steps}
        for key, skipped in self._skipped.items():
            for step in leading_to(steps, key):
                if step.kind != "sum":
                    laid[step.target] = laid[step.target] & ~skipped
        used: dict[str, Mask] = {}
        for step in steps:
            for key in (*step.sources, step.target) if step.kind != "sum" else ():
                used[key] = used.get(key, False) | laid[step.target]
        off = {key: beyond & used[key] for key, beyond in self._off.items()}
        if if_on_sheet:
            taken = taken & ~np.any(list(off.values()), axis=0)
        found = (self._points, self._along, self._values, self._errors, laid, off)
        return Way(kind, self._loci, steps, taken, *found, self._nomogram.starts)

    def _entered(self, key: str, value: Array) -> Array:
        return np.maximum(value, self._nomogram.starts.get(key, -np.inf))

    def _laid_on(self, key: str) -> tuple[Array, list[Array]]:
        """Return a ruler's point on a scale, and the moves of it that earlier errors would make."""
        locus = self._loci[key]
        assert not isinstance(locus, Field)
        if key in self._along:
            assert isinstance(locus, Track)
            return self._points[key], [
                locus.direction(self._along[key]) * self._spread[key][..., None]
            ]
        keys = variables_of(key)
        entered = [self._entered(name, self._values[name]) for name in keys]
        if isinstance(locus, Track):  # one look-up serves both
            along = locus.place_of(entered[0])
            point, covered = locus.points(along), locus.holds(along)
        else:
            point, covered = locus.locate(entered), locus.covers(entered)
        self._points[key], self._off[key] = point, ~covered
        moves = []
        for index, name in enumerate(keys):
            if name in self._errors:
                nudged = entered[index] + NUDGE * self._errors[name]
                moved = locus.locate([*entered[:index], nudged, *entered[index + 1 :]]) - point
                # Well below a scale's start, no error in the value moves the ruler.
                felt = self._values[name] + self._errors[name] >= entered[index]
                moves.append(moved * felt[..., None] / (NUDGE * PERCENTILE_95))
        return point, moves

    def _lay(self, step: Step) -> None:
        (first, first_moves), (second, second_moves) = map(self._laid_on, step.sources)
        target = self._loci[step.target]
        assert isinstance(target, Track)
        along = target.crossing(first, second)
        length = np.sqrt(dot(second - first, second - first))
        ruler = (second - first) / length[..., None]
        # Moving one end across the ruler moves the crossing by the lever's ratio.
        lever = dot(target.points(along) - first, ruler) / length
        variance = HAND_MM**2 + self._zero
        ends = zip(step.sources, (first_moves, second_moves), (1 - lever, lever), strict=True)
        for key, moves, ratio in ends:
            miss, locus = HAND_MM + self._zero, self._loci[key]
            if self._nomogram.misses_along and isinstance(locus, Track):
                miss = miss * cross(ruler, locus.direction())
            variance = variance + ratio**2 * (
                miss**2 + sum(cross(ruler, move) ** 2 for move in moves)
            )
        self._reach(
            step.target, along, np.sqrt(variance) / np.abs(cross(ruler, target.direction()))
        )
        if target.graduated:
            self._read(step.target, target)

    def _meet(self, step: Step) -> None:
        """The point is missed from each axis, and then again in judging it between two contours."""
        (across, _), (up, _) = map(self._laid_on, step.sources)
        contours, key = self._loci[step.target], step.target
        assert isinstance(contours, Field)
        point = self._points[key] = np.stack([across[..., 0], up[..., 1]], axis=-1)
        error = PERCENTILE_95 * np.hypot(HAND_MM, HAND_MM) * contours.slope_at(point)
        self._values[key], self._errors[key] = np.where(
            self._skipped.get(key, False), 0, [contours.value_at(point), error]
        )

    def _reach(self, key: str, along: Array, spread: Array) -> None:
        track = self._loci[key]
        assert isinstance(track, Track)
        self._along[key], self._spread[key] = along, spread
        self._points[key], self._off[key] = track.points(along), ~track.holds(along)

    def _read(self, key: str, track: Track) -> None:
        # Over a long way a scale's spacing changes, which would be mistaken for more error.
        error_mm = PERCENTILE_95 * self._spread[key]
        reach_mm = error_mm if self._nomogram.misses_along else np.minimum(error_mm, SECANT_MM)
        places = self._along[key] + np.multiply.outer([0, -1, 1], reach_mm)
        values = track.value_at(places)
        # Past an end the scale is only guessed, and wildly where it stands still, like a square.
        errors = np.abs(values[1:] - values[0])
        guessed = np.minimum(errors, errors[::-1])
        error = np.where(track.holds(places[1:], edge_mm=0), errors, guessed).max(axis=0)
        skipped = self._skipped.get(key, False)
        self._values[key], self._errors[key] = np.where(
            skipped, 0, [values[0], error * error_mm / reach_mm]
        )

    def _hand_over(self, step: Step) -> None:
        """Take a reading to another scale. On a grid it is entered when the ruler is laid."""
        source, target = self._loci[step.sources[0]], self._loci[step.target]
        if isinstance(source, Track) and isinstance(target, Track):
            (key,) = step.sources
            errors_mm = np.multiply.outer([0, -1, 1], PERCENTILE_95 * self._spread[key])
            values = source.value_at(self._along[key] + errors_mm)
            places = target.place_of(self._entered(variable_of(step.target), values))
            # The larger departure counts, so that a bend never makes the error look smaller.
            spread = np.abs(places[1:] - places[0]).max(axis=0) / PERCENTILE_95
            self._reach(step.target, places[0], spread)

    def _add(self, step: Step) -> None:
        assert step.relation is not None
        self._values[step.target] = step.relation.value(self._values) + self._zero
        squares = [
            (addend.weight(self._values) * self._errors[addend.key]) ** 2
            for addend in step.relation.addends
            if addend.key in self._errors
        ]
        if squares or step.target == self._nomogram.definition.result:
            self._errors[step.target] = np.sqrt(sum(squares, self._zero))
