"""How good a placement is: its hand error, and its faults as a thing to read."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from railnomo.chart.layout.panel import Panel
from railnomo.chart.layout.placement import Placement, tapered, upright_points
from railnomo.definition.expression import Array

# Blemishes are priced as shares of the whole sheet's variance: 0.1 is worth 5% of hand error.
_PASSING_OVER = 0.4
_BACKWARDS = 0.04
_UPSIDE_DOWN = 0.1
_SHORT_SCALE = 0.35
_STUB = 1.0
_SPECK = 2.0
_TAPER = 0.05
_ANY_TAPER = 0.13
_STEEP = 1.0
_LEVEL = 2.0
_LEANING = 1.5
_UNEVEN_ENDS = 0.15

_OPEN_SINE = 0.55
_LEAST_RISE = 0.45
_BY_RAIL_MM = 3.0
_FREE_SLANT = 0.22
_USUAL_HEIGHT_MM = 130.0
_STUB_MM = 28.0
_SPECK_MM = 10.0
_LEAST_LADDER_MM = 22.0
_LEAST_N_CHART_MM = 27.0


@dataclass(frozen=True)
class Cost:
    variance: Array
    blemishes: Array
    crowding_mm: Array
    """By how much lettering would collide. A layout is usable only at zero."""

    def total(self, usual_variance: float) -> Array:
        crowding = (self.crowding_mm > 0) * 1.0 + 0.3 * self.crowding_mm
        error = np.minimum(self.variance / usual_variance, 1e3)
        # Rounding keeps the last bits of a float, which vary by machine, out of the choice.
        return np.asarray(np.nan_to_num(error + self.blemishes + 2 * crowding, nan=1e9).round(7))


def cost(panel: Panel, at: Placement) -> Cost:
    with np.errstate(all="ignore"):
        upright = upright_points(panel, at, panel.spacings)
        x, y, dx, dy = tapered(at, *upright)
        ends_x, ends_v = upright[0][..., :2], upright[1][..., :2]
        return Cost(
            _variance(panel, x[..., 2:], y[..., 2:], dx[..., 2:], dy[..., 2:]),
            _blemishes(panel, at, ends_x, ends_v, x[..., :2], y[..., :2]),
            _crowding(panel, at, ends_x, ends_v),
        )


def _variance(panel: Panel, x: Array, y: Array, dx: Array, dy: Array) -> Array:
    """The hand error's model, squared and averaged over the cases, for errors of 1 mm."""
    variance = (panel.placed / (dx * dx + dy * dy)).sum(axis=1)
    for step in panel.steps:
        if step.kind == "ruler":
            first, second, out = (panel.row(key) for key in (*step.sources, step.target))
            run, rise = x[:, second] - x[:, first], y[:, second] - y[:, first]
            across = dx[:, out] * rise - dy[:, out] * run
            variance += panel.crossed[out] * (run * run + rise * rise) / (across * across)
    return np.asarray(variance.sum(axis=1))


def _blemishes(
    panel: Panel, at: Placement, ends_x: Array, ends_v: Array, x: Array, y: Array
) -> Array:
    lengths = np.sqrt(np.diff(x)[..., 0] ** 2 + np.diff(y)[..., 0] ** 2)
    graduated = [it.role != "turning" and it.range[0] < it.range[1] for it in panel.scales]
    # A slanting scale that runs close along a rail is hard to tell from it.
    opening = (np.abs(np.diff(ends_x)[..., 0]) / lengths)[:, panel.rail_count :]
    steep = _STEEP * (np.maximum(1 - opening / _OPEN_SINE, 0) ** 2).sum(axis=1)
    # One that is level, and ends close to a rail, has its last numeral on that rail.
    rails = panel.rail_count
    apart = np.abs(ends_x[:, rails:, :, None] - at.x_mm[:, None, None, :]).min(axis=(2, 3))
    rise = (np.abs(np.diff(y)[..., 0]) / lengths)[:, rails:]
    steep += _LEVEL * (np.maximum(1 - rise / _LEAST_RISE, 0) * (apart < _BY_RAIL_MM)).sum(axis=1)
    lengths = lengths[:, graduated]
    # Not in plain proportion to the panel's height, or a low panel would look the best filled.
    full = 0.75 * np.sqrt(at.height_mm[:, None] * _USUAL_HEIGHT_MM)
    total = _SHORT_SCALE * (np.maximum(1 - lengths / full, 0) ** 2).sum(axis=1)
    total += steep + _STUB * (np.maximum(1 - lengths / _STUB_MM, 0) ** 2).sum(axis=1)
    total += _SPECK * np.maximum(1 - lengths / _SPECK_MM, 0).sum(axis=1)
    shrink = at.foot_shrink * at.top_shrink
    total += _TAPER * (shrink - 1) + _ANY_TAPER * (shrink > 1)
    slant = at.width_mm / 2 * (1 - 1 / shrink) / at.height_mm
    total += _LEANING * np.maximum(slant - _FREE_SLANT, 0)
    total += _UNEVEN_ENDS * np.abs(ends_v[:, : panel.rail_count].mean(axis=2) - 0.5).sum(axis=1)

    middles = ends_x.mean(axis=2)
    centres = []
    for step in panel.steps:
        own = middles[:, [panel.row(key) for key in (*step.sources, step.target)]]
        between = (middles > own.min(1, keepdims=True)) & (middles < own.max(1, keepdims=True))
        total += _PASSING_OVER * (between.sum(axis=1) - (own.shape[1] - 2))
        centres.append(own.mean(axis=1))
    for earlier, later in pairwise(centres):
        total += _BACKWARDS * (later < earlier)
    first, second = (middles[:, panel.row(key)] for key in panel.steps[0].sources)
    total += _BACKWARDS / 4 * (second < first)
    last = panel.row(panel.steps[-1].target)
    upside_down = np.diff(ends_v[:, last])[:, 0] * panel.rising[last] < 0
    return np.asarray(total + _UPSIDE_DOWN * upside_down)


def _crowding(panel: Panel, at: Placement, ends_x: Array, ends_v: Array) -> Array:
    """Sum what slanting scales, ladders and titles lack of the room that they need."""
    rails = panel.rail_count
    shrink = (at.foot_shrink * at.top_shrink)[:, None]
    x = at.x_mm / shrink
    total = at.shortfall_mm + 50 * np.maximum(np.abs(ends_v - 0.5) - 0.52, 0).sum(axis=(1, 2))

    halves = np.array([room.title_width_mm / 2 for room in panel.rooms[:rails]])
    wanted = np.triu((halves[:, None] + halves) * (halves[:, None] * halves > 0), 1)
    apart = np.abs(at.x_mm[:, :, None] - at.x_mm[:, None, :]) / at.top_shrink[:, None, None]
    total += np.maximum(wanted - apart, 0).sum(axis=(1, 2))

    taken: list[tuple[Array, Array]] = []
    for step in panel.steps:
        if step.is_sum:
            continue
        keys = [term.scale for term in step.terms] or [*step.sources, step.target]
        own = [panel.row(key) for key in keys[:2]]
        if step.kind == "ladder":
            span, lettering, least = x[:, own], 0.0, _LEAST_LADDER_MM
        else:
            room = panel.rooms[panel.row(keys[2])]
            span, lettering = ends_x[:, panel.row(keys[2])] / shrink, room.ticked_mm
            least = _LEAST_N_CHART_MM + room.far_mm
        start, end = span.min(axis=1, keepdims=True), span.max(axis=1, keepdims=True)
        # A link may touch its own rails, but only on a side that has no lettering.
        left, right = at.left_mm + lettering, at.right_mm + lettering
        for side, room_mm in ((left, at.left_mm), (right, at.right_mm)):
            side[:, own] = np.where(room_mm[:, own] > 2, room_mm[:, own] + 2, -1e-6)
        total += np.maximum(np.minimum(end - (x - left), (x + right) - start), 0).sum(axis=1)
        total += np.maximum(least - np.abs(x[:, own[0]] - x[:, own[1]]), 0)
        for other_start, other_end in taken:
            total += np.maximum(np.minimum(end - other_start, other_end - start) + 8, 0)[:, 0]
        taken.append((start, end))
    return np.asarray(total)
