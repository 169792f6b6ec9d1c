"""A contour block in its place on the page: its two axes, its value at every point, its contours.

PyNomo's type 5 draws a contour only where it is given as a curve ``y = f(x)`` from the top of its
frame to the foot. Most formulas cannot be solved so, and closed or creased contours never, so they
are traced on a lattice by contourpy and then moved onto their true place.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import contourpy
import numpy as np

from railnomo.chart.contours.field import PITCH_MM, lattice_of, steepness
from railnomo.chart.geometry import Axis
from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step
from railnomo.definition.cases import Cases
from railnomo.definition.expression import Array, Values
from railnomo.definition.starts import Mask

Box = tuple[float, float, float, float]

# So many points of an axis give the value at any place on it to 0.0001 mm.
_AXIS_POINTS = 2049
_NUDGE_MM = 0.01
# How far a straight piece of a contour may lie from its curve.
_SAG_MM = 0.003
# How far a point of a headway's contour may lie from its value, as a share and in minutes.
_STRAY_SHARE, _STRAY_MIN = 0.004, 0.03


@dataclass(frozen=True)
class _Edge:
    """An edge of the frame, in the form of one of PyNomo's atoms."""

    scale: Scale
    start_mm: tuple[float, float]
    end_mm: tuple[float, float]

    def _at(self, values: Array, part: int) -> Array:
        first, last = self.scale.spacing(self.scale.range)
        share = (self.scale.spacing(values) - first) / (last - first)
        return np.asarray(self.start_mm[part] + share * (self.end_mm[part] - self.start_mm[part]))

    def give_x(self, values: Array) -> Array:
        return self._at(values, 0)

    def give_y(self, values: Array) -> Array:
        return self._at(values, 1)


def contour_step(network: Network) -> Step:
    return next(step for step in network.steps if step.kind == "contour")


class Relief:
    """The first term's values rise along the foot of the frame, and the second's up its left."""

    def __init__(
        self,
        problem: Problem,
        network: Network,
        box_mm: Box,
        pitch_mm: float = PITCH_MM,
        stretch: float = 1.0,
    ) -> None:
        """Every value is drawn ``stretch`` times as great, to keep a reading on the safe side."""
        step = contour_step(network)
        assert step.relation
        self.problem, self.step, self.relation = problem, step, step.relation
        self.box_mm, self.stretch = box_mm, stretch
        left, top, right, foot = box_mm
        # An axis has one graduated side, since its other is among the contours.
        scales = (network.scales[key] for key in step.sources)
        plain = (
            replace(scale, quantities=(replace(scale.quantity, second=None, marks=()),))
            for scale in scales
        )
        self.axes = [
            Axis(scale, _Edge(scale, (left, foot), end))
            for scale, end in zip(plain, ((right, foot), (left, top)), strict=True)
        ]
        self._tables = [_table(axis, part) for part, axis in enumerate(self.axes)]
        self.xs, self.ys = lattice_of(box_mm, pitch_mm)
        self.nodes = np.stack(np.meshgrid(self.xs, self.ys), axis=-1)
        # Single precision keeps the choice of contours clear of a float's last bits.
        with np.errstate(over="ignore"):
            values = self.value_at(self.nodes).astype(np.float32).astype(np.float64)
        self.values = np.where(np.isfinite(values), values, np.nan)
        self.slopes = steepness(self.xs, self.ys, self.values)
        self.flat = np.zeros(self.values.shape, dtype=bool)
        """The nodes of cells that have their value printed, and so need no contours."""

    def in_flat(self, points: Array) -> Mask:
        start, pitch = self.nodes[0, 0], self.nodes[1, 1] - self.nodes[0, 0]
        columns, rows = np.rint((points - start) / pitch + 1e-6).astype(int).T
        return np.asarray(self.flat[rows, columns])

    def inputs_at(self, points: Array) -> Cases:
        return {
            axis.scale.quantity.key: np.interp(points[..., part], *self._tables[part])
            for part, axis in enumerate(self.axes)
        }

    def value_at(self, points: Array) -> Array:
        return self.stretch * self.relation.value(self.inputs_at(points))

    @cached_property
    def wanted(self) -> Mask:
        """The nodes that some valid case may fall on."""
        problem, inputs = self.problem, self.inputs_at(self.nodes)
        values = {**inputs, self.relation.gives: self.values / self.stretch}
        wanted = np.isfinite(self.slopes)
        for key, found in values.items():
            if key in inputs or problem.definition.result_range:
                low, high = problem.ranges[key]
                spare = 1e-6 * (high - low)
                wanted &= (found >= low - spare) & (found <= high + spare)
        known: Values = {**problem.definition.constants, **inputs}
        for rule in problem.definition.conditions:
            if known.keys() >= set(rule.holds.names):
                wanted &= rule.holds(known) > 0
        return wanted

    @property
    def most_turns(self) -> int:
        """How often the value changes between rising and falling, along any row or column."""
        steps = (np.diff(rows) for rows in (self.values, self.values.T))
        return max(int((own[:, 1:] * own[:, :-1] < 0).sum(axis=1).max()) for own in steps)

    @cached_property
    def _tracer(self) -> contourpy.ContourGenerator:
        return contourpy.contour_generator(self.xs, self.ys, np.ma.masked_invalid(self.values))

    def traced(self, level: float) -> list[tuple[Array, Array]]:
        """Return each path of one value, with the slope at each of its points."""
        rough = [_finer(np.asarray(path)) for path in self._tracer.lines(level)]
        if not rough:
            return []
        points = np.concatenate(rough)
        start, end = np.array(self.box_mm[:2]), np.array(self.box_mm[2:])
        # Differences are taken towards the middle, so that none reaches past the frame.
        nudges = _NUDGE_MM * np.where(points < (start + end) / 2, 1, -1)
        here, *nudged = self.value_at(points + nudges * np.array([[[0, 0]], [[1, 0]], [[0, 1]]]))
        with np.errstate(all="ignore"):
            rise = (np.array(nudged) - here).T / nudges
            # One of Newton's steps, in which an end on the frame moves only along it.
            free = rise * ((points > start + 1e-6) & (points < end - 1e-6))
            moves = free * ((level - here) / (free**2).sum(axis=1))[:, None]
        sound = np.hypot(*moves.T) < 0.3 * PITCH_MM
        points = np.clip(points + np.where(sound[:, None], moves, 0), start, end).round(4)
        slopes, true = np.hypot(*rise.T), np.ones(len(points), dtype=bool)
        if self.problem.definition.surface:
            # Newton's step can miss where a contour turns a crease. The corner is then cut.
            true = np.abs(self.value_at(points) - level) < min(_STRAY_SHARE * level, _STRAY_MIN)
        owners = np.repeat(np.arange(len(rough)), [len(path) for path in rough])
        chosen = (true & (owners == owner) for owner in range(len(rough)))
        found = [(points[own], slopes[own]) for own in chosen if own.sum() > 1]
        return [(path[kept], slopes[kept]) for path, slopes in found for kept in [_distinct(path)]]


def _finer(path: Array) -> Array:
    """Divide a path's pieces where it bends too much for them to follow."""
    path = path[_distinct(path)]
    runs = np.diff(path, axis=0)
    lengths, headings = np.hypot(*runs.T), np.unwrap(np.arctan2(*runs.T))
    if len(runs) < 2:
        return path
    bends = np.abs(np.gradient(headings, np.cumsum(lengths) - lengths / 2))
    parts = np.ceil(np.sqrt(bends / (8 * _SAG_MM)).round(3) * lengths).clip(1, 4).astype(int)
    stops = np.interp(np.arange(parts.sum() + 1), np.r_[0, np.cumsum(parts)], np.arange(len(path)))
    return np.column_stack([np.interp(stops, np.arange(len(path)), part) for part in path.T])


def _distinct(path: Array) -> Mask:
    """Leave out points so near the one before that they show no direction, but never an end."""
    kept = np.append(True, np.hypot(*np.diff(path, axis=0).T) > 0.05)
    if not kept[-1] and len(path) > 2:
        kept[-2:] = False, True
    return kept


def _table(axis: Axis, part: int) -> tuple[Array, Array]:
    """Return rising places on an axis, about evenly spread, and their values."""
    values = np.linspace(*axis.scale.range, _AXIS_POINTS)[:: 1 - 2 * part]
    for _ in range(4):
        places = axis.points(values)[:, part]
        values = np.interp(np.linspace(places[0], places[-1], _AXIS_POINTS), places, values)
    return axis.points(values)[:, part], values
