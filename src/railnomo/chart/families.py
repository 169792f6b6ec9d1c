"""A grid made drawable: the lines of its two families, chosen by their distances on the page.

A family is graduated as a scale is, at about half the density. Its lines are numbered along one
edge of the grid, which they all reach. Where they fan in, the lesser ones stop short.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from railnomo.chart.geometry import Axis
from railnomo.chart.graduation import NumeralGap
from railnomo.chart.grid import Grid, in_cells
from railnomo.chart.gridlines import Place, gaps_of, leaders_of, lines_of, unit
from railnomo.chart.scale import Scale
from railnomo.chart.ticks import Ruling, Tick, choose_ticks
from railnomo.chart.track import Track, bare_track
from railnomo.chart.widening import on_steps
from railnomo.definition.expression import Array
from railnomo.definition.numbers import is_round_step, plain, round_steps

# Lines stand this many times further apart than ticks, since the eye must follow them a long way:
# from the first figure in a family of the first width, to the second in one of the second.
_SPARSER, _FAMILY_WIDTHS_MM = (1.5, 2.6), (50.0, 100.0)
# A family is graduated for the spacing that this share of each line's length is closer than.
_TYPICAL_SHARE = 0.7
# Where a grid folds, its lines graze one another. Their spacing then counts as at least this share
# of that along the numbered edge: the first share that gives round, steady steps.
_EDGE_SHARES = (0.2, 0.35, 0.6, 1.0)
# From one line to the next the step may grow this many times, as from 1 to 5.
_GREATEST_JUMP = 5
# A family that would be narrower, as that of a narrow range may be, runs on past its range.
_NARROWEST_MM = 6.0
# One that is not wide ends on multiples of a step that is at least so long on the page.
_WIDE_MM, _LEAST_STEP_MM = 25.0, 1.6
# Between two numbered lines further apart than the first, others may be as close as the second.
_BARE_MM, _CLOSEST_MM = 4.5, 0.85
_MOST_BETWEEN = 10
_ALONG, _ACROSS = 129, 25
_NUMERAL_OUT_MM = 3.5
# A numeral that is not needed must have this many times the least room.
_ROOMY = 1.5
# One that would be missed needs less, since it can stand further out than its neighbours.
_STAGGERED = 0.55


@dataclass(frozen=True)
class Family:
    scale: Scale
    """Of its own quantity alone."""
    ticks: tuple[Tick, ...]
    lines: tuple[Array, ...]
    """One for each tick. Each has a point at every crossing, and the other values rise along it."""
    end: int
    """Which end of its lines, 0 or -1, is on the edge that must be numbered."""
    leaders: Array
    """``leaders[end, line]`` is the direction from that end of a line to its numeral."""

    def edge(self, end: int) -> Track:
        """Return the line through that end of its numbered lines."""
        pairs = zip(self.ticks, self.lines, strict=True)
        return bare_track(np.array([line[end] for tick, line in pairs if tick.rank == "numbered"]))


@dataclass(frozen=True)
class RuledGrid:
    scale: Scale
    grid: Grid
    families: tuple[Family, Family]


def rule_grid(axis: Axis, numeral_gap: NumeralGap) -> RuledGrid:
    places: tuple[Place, Place] = (axis.points, lambda own, other: axis.points(other, own))
    scales = _widened(axis.scale, places)
    for again in (False, True):
        samples = [_even(places[own], scales[own], scales[1 - own]) for own in (0, 1)]
        chosen = [
            _graduate(places[own], scales[own], samples[own], samples[1 - own], numeral_gap)
            for own in (0, 1)
        ]
        if again or not any(_unevenness(ticks)[0] for ticks, _ in chosen):
            break
        scales = [
            _to_whole_steps(scales[own], chosen[own][0], places[own], samples[1 - own])
            for own in (0, 1)
        ]
    values = [np.array([tick.value for tick in ticks]) for ticks, _ in chosen]
    first, second = (
        Family(
            scales[own],
            ticks,
            lines_of(places[own], ticks, values[1 - own], end),
            end,
            np.array(
                [leaders_of(places[own], values[own], values[1 - own], each) for each in (0, -1)]
            ),
        )
        for own, (ticks, end) in enumerate(chosen)
    )
    grid = Grid((samples[0], samples[1]), axis.points(samples[0][:, None], samples[1]))
    scale = replace(axis.scale, ranges=(scales[0].range, scales[1].range))
    return RuledGrid(scale, grid, (first, second))


def _widened(scale: Scale, places: tuple[Place, Place]) -> list[Scale]:
    """Return a scale for each family, wide enough on the page to be numbered."""
    scales = [
        replace(scale, quantities=(quantity,), ranges=(bounds,))
        for quantity, bounds in zip(scale.quantities, scale.ranges, strict=True)
    ]
    for own in (0, 1):
        (low, high), others = scales[own].range, np.linspace(*scales[1 - own].range, _ACROSS)
        lattice = places[own](np.linspace(low, high, _ACROSS)[:, None], others)
        longest_edge = np.linalg.norm(np.diff(lattice, axis=0), axis=2).sum(axis=0).max()
        typical = np.quantile(gaps_of(lattice).sum(axis=0), _TYPICAL_SHARE)
        width = round(float(max(typical, longest_edge / 2, 0.1)), 3)
        if width < _WIDE_MM:
            more = (high - low) * max(_NARROWEST_MM / width - 1, 0) / 2
            least_step = (high - low) * _LEAST_STEP_MM / width
            step = round_steps(2.6 * least_step, least_step)[-1]
            wider = on_steps(scales[own].quantity, (low - more, high + more), step, (low, high))
            if np.isfinite(places[own](np.array(wider)[:, None], others)).all():
                scales[own] = replace(scales[own], ranges=(wider,))
    return scales


def _to_whole_steps(scale: Scale, ticks: tuple[Tick, ...], place: Place, others: Array) -> Scale:
    """Carry an end that falls between two round lines on to the next, as from 0.07 to 0."""
    values, ends, limits = [tick.value for tick in ticks], [*scale.range], scale.quantity.limits
    for end, outwards in ((0, -1), (1, 1)):
        last, *inner = np.abs(np.diff(values[::-outwards])).tolist()
        step = next(filter(is_round_step, inner), None)
        if step and not is_round_step(last):
            found = float(plain(outwards * np.ceil(outwards * ends[end] / step) * step, 12))
            with np.errstate(all="ignore"):
                finite = np.isfinite(place(np.array(found), others)).all()
            if finite and limits.least <= found <= limits.most:
                ends[end] = found
    return replace(scale, ranges=((ends[0], ends[1]),))


def _even(place: Place, scale: Scale, other: Scale) -> Array:
    """Return values of a family that are about evenly spread on the page."""
    values, others = np.linspace(*scale.range, _ALONG), np.linspace(*other.range, 5)
    for _ in range(3):
        steps = np.linalg.norm(np.diff(place(values[:, None], others), axis=0), axis=2).mean(axis=1)
        along = np.append(0, np.cumsum(steps))
        values = np.interp(np.linspace(0, along[-1], _ALONG), along, values)
    return values


def _graduate(
    place: Place, scale: Scale, values: Array, others: Array, numeral_gap: NumeralGap
) -> tuple[tuple[Tick, ...], int]:
    """Return a family's lines, and the end of them at which there is more room for numerals."""
    others = others[:: _ALONG // (_ACROSS - 1) - 1]
    lattice = place(values[:, None], others)
    gaps = gaps_of(lattice)

    def room(end: int) -> tuple[int, float]:
        spots = lattice[:, end] + _NUMERAL_OUT_MM * leaders_of(place, values, others, end)
        lengths = np.linalg.norm(np.diff(lattice[:, end], axis=0), axis=1)
        # A grid may fold back over its own edge.
        hidden = int(in_cells(lattice[::4], spots[::4]).sum())
        return -hidden, round(float(np.sqrt(lengths * gaps[:, end]).sum()), 3)

    end = max((0, -1), key=room)
    runs = np.diff(lattice[:, end], axis=0)
    on_edge = np.maximum(np.linalg.norm(runs, axis=1), 1e-9)
    typical = np.quantile(gaps, _TYPICAL_SHARE, axis=1)
    typical /= np.interp(typical.sum(), _FAMILY_WIDTHS_MM, _SPARSER)
    tried = []
    for share in _EDGE_SHARES:
        steps = np.clip(typical, share * on_edge + 1e-9, on_edge + 1e-9)
        ticks = _ticks(scale, values, steps, runs, numeral_gap)
        tried.append((_unevenness(ticks), ticks))
        if not any(tried[-1][0]):
            break
    _, ticks = min(tried, key=lambda pair: pair[0])
    ticks = _with_bare_filled(ticks, place, others[end])
    return _more_numbered(ticks, place, others[end], numeral_gap), end


def _with_bare_filled(ticks: tuple[Tick, ...], place: Place, edge: Array) -> tuple[Tick, ...]:
    """Carry the neighbours' step on across a wide gap, if lines can stand as close as ticks."""
    filled, sizes = [ticks[0]], np.diff([tick.value for tick in ticks])
    for index, (before, after) in enumerate(pairwise(ticks)):
        finest = max(sizes[max(index - 1, 0) : index + 2].min(), sizes[index] / _MOST_BETWEEN)
        numbered = before.rank == after.rank == "numbered"
        for step in round_steps(sizes[index] / 1.5, finest / 1.001)[::-1] if numbered else ():
            values = np.linspace(before.value, after.value, round(sizes[index] / step) + 1)
            gaps = np.linalg.norm(np.diff(place(values, edge), axis=0), axis=1).round(3)
            whole_steps = np.allclose(values / step, np.round(values / step), rtol=0, atol=1e-6)
            if whole_steps and gaps.sum() > _BARE_MM and gaps.min() >= _CLOSEST_MM:
                filled += (Tick(float(f"{value:.12g}"), "fine") for value in values[1:-1])
                break
        filled.append(after)
    return tuple(filled)


def _more_numbered(
    ticks: tuple[Tick, ...], place: Place, edge: Array, numeral_gap: NumeralGap
) -> tuple[Tick, ...]:
    """Number each other round line that has room, since a line is harder to count than a tick."""
    feet = place(np.array([tick.value for tick in ticks]), edge)
    directions = unit(np.gradient(feet, axis=0))
    numbered = np.array([tick.rank == "numbered" for tick in ticks])
    figures = [f"{abs(tick.value):.6e}"[:8].replace(".", "").rstrip("0") for tick in ticks]

    def has_room(index: int, neighbours: list[int], least: float = _ROOMY) -> bool:
        apart = np.linalg.norm(feet[neighbours] - feet[index], axis=1).min().round(3)
        return bool(apart > least * numeral_gap(ticks[index].value, directions[index]))

    for first, last in pairwise(np.flatnonzero(numbered).tolist()):
        inner = range(first + 1, last)
        middles = [index for index in inner if ticks[index].rank == "middle"]
        row = [first, *middles, last]
        if all(has_room(index, [row[at], row[at + 2]]) for at, index in enumerate(middles)):
            numbered[middles] = True
        if not figures[first] or not figures[last]:  # next to zero every line has a single digit
            continue
        singles = [index for index in inner if len(figures[index]) == 1 and not numbered[index]]
        for index in sorted(singles, key=lambda index: figures[index] not in "24568"):
            numbered[index] = has_room(index, np.flatnonzero(numbered).tolist())
    for first, missed, last in _missed(ticks, np.flatnonzero(numbered).tolist(), figures):
        numbered[missed] = has_room(missed, [first, last], _STAGGERED)
    return tuple(
        replace(tick, rank="numbered") if own else tick
        for tick, own in zip(ticks, numbered, strict=True)
    )


def _missed(
    ticks: tuple[Tick, ...], numbered: list[int], figures: list[str]
) -> Iterator[tuple[int, int, int]]:
    """Yield each line that a reader would miss, as 90 is from 70, 80, 100, between its neighbours.

    Its numeral leaves no step finer than that of the numerals before it.
    """
    values, step = [tick.value for tick in ticks], np.inf
    for first, last in pairwise(numbered):
        fitting = (
            index
            for index in range(first + 1, last)
            if (len(figures[index]) == 1 or figures[index] == "12")
            and min(values[index] - values[first], values[last] - values[index]) > 0.999 * step
        )
        missed = next(fitting, None)
        if missed is not None:
            yield first, missed, last
        step = values[last] - values[missed or first]


def _unevenness(ticks: tuple[Tick, ...]) -> tuple[bool, bool]:
    """Say whether any step is not round, and whether the step anywhere jumps too far."""
    steps = np.diff([tick.value for tick in ticks])
    jumps = np.abs(np.diff(np.log(steps))) > np.log(_GREATEST_JUMP * 1.01)
    return not all(map(is_round_step, steps)), bool(jumps.any())


def _ticks(
    scale: Scale, values: Array, steps: Array, runs: Array, numeral_gap: NumeralGap
) -> tuple[Tick, ...]:
    """Graduate a scale whose values lie ``steps`` apart, and whose numerals lie ``runs`` apart."""
    along = np.append(0, np.cumsum(steps))

    @cache
    def gap(value: float) -> float:
        at = int(np.searchsorted(values[1:-1], value))
        return float(numeral_gap(value, unit(runs[at])) * steps[at] / (np.hypot(*runs[at]) + 1e-9))

    ruling = Ruling(
        lambda wanted: np.interp(wanted, values, along),
        values,
        gap,
        whole=scale.quantity.limits.whole,
        sparse=True,
    )
    return choose_ticks(ruling)
