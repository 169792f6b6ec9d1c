"""Genomes turned into geometry, many at once: a quick model of what PyNomo will construct.

A panel is first laid out upright, with ``x`` in mm and ``v`` from 0 at the foot to 1 at the
top. One projective map, which keeps straight lines straight, then tapers it.
"""

from dataclasses import dataclass

import numpy as np

from railnomo.chart.layout.genome import Genes, genes
from railnomo.chart.layout.panel import Panel
from railnomo.chart.network import Step
from railnomo.definition.expression import Array

FOOT_MM = 6.3
"""Kept free under the scales, for the numbers of their steps and for rounded-out ends."""
_HEAD_MM = 1.8
_CLEARANCE_MM = 2.0
_BARE_SIDE_MM = 1.2
_MOST_TAPER = 1.3
_TAPER_DEAD_ZONE = 0.12


@dataclass(frozen=True)
class Placement:
    """A row for each genome. A rail puts its function's value ``f`` at ``v = gain f + offset``."""

    x_mm: Array
    gain: Array
    offset: Array
    left_mm: Array
    right_mm: Array
    """The room that each rail's lettering takes on either side."""
    ticks_right: np.ndarray
    width_mm: Array
    height_mm: Array
    """Of the scales alone, without their titles."""
    foot_shrink: Array
    top_shrink: Array
    """By how many times the taper narrows each end; one of the two is 1."""
    shortfall_mm: Array
    """How much wider the box would have to be for the lettering to fit."""


def title_band_mm(panel: Panel) -> float:
    return _HEAD_MM + max(room.title_height_mm for room in panel.rooms[: panel.rail_count])


def place(panel: Panel, genomes: Array, width_mm: Array, box_height_mm: Array) -> Placement:
    gene = genes(genomes)
    lean = 2 * gene.taper - 1
    taper = np.maximum(np.abs(lean) - _TAPER_DEAD_ZONE, 0) / (1 - _TAPER_DEAD_ZONE)
    shrink = 1 + _MOST_TAPER * taper
    rooms = panel.rooms[: panel.rail_count]
    ticked = np.array([max(room.ticked_mm, _BARE_SIDE_MM) for room in rooms])
    far = np.array([max(room.far_mm, _BARE_SIDE_MM) for room in rooms])
    # A second unit or range always stands on the right, so that a reader never swaps sides.
    ticks_right = (gene.side > 0.5) & [not it.quantity.second for it in panel.scales[: len(rooms)]]
    left, right = np.where(ticks_right, far, ticked), np.where(ticks_right, ticked, far)
    top_shrink = np.where(lean > 0, shrink, 1.0)
    x_mm, shortfall = _across(panel, gene, left, right, width_mm, shrink, top_shrink)
    gain, offset = _upwards(panel, gene, x_mm)
    return Placement(
        x_mm=x_mm,
        gain=gain,
        offset=offset,
        left_mm=left,
        right_mm=right,
        ticks_right=ticks_right,
        width_mm=width_mm,
        height_mm=np.maximum(box_height_mm - title_band_mm(panel) - FOOT_MM, 5.0),
        foot_shrink=np.where(lean > 0, 1.0, shrink),
        top_shrink=top_shrink,
        shortfall_mm=shortfall,
    )


def _across(
    panel: Panel,
    gene: Genes,
    left: Array,
    right: Array,
    width_mm: Array,
    shrink: Array,
    top_shrink: Array,
) -> tuple[Array, Array]:
    """Give each gap what the lettering needs at the narrow end, then share out the rest."""
    order = np.argsort(gene.place, axis=1, kind="stable")
    rows = np.arange(len(order))[:, None]
    halves = np.array([room.title_width_mm / 2 for room in panel.rooms])[order]
    left, right = left[rows, order], right[rows, order]
    titles = (halves[:, :-1] + halves[:, 1:] + 1) * (halves[:, :-1] * halves[:, 1:] > 0)
    least = np.maximum(
        (right[:, :-1] + left[:, 1:] + _CLEARANCE_MM) * shrink[:, None],
        titles * top_shrink[:, None],
    )
    first = np.maximum(left[:, 0], halves[:, 0])
    spare = width_mm - first - np.maximum(right[:, -1], halves[:, -1]) - least.sum(axis=1)
    claims = gene.gap[rows, order][:, :-1] ** 2 + 1e-3
    gaps = least + claims * (np.maximum(spare, 0) / claims.sum(axis=1))[:, None]
    x_mm = np.empty_like(gene.place)
    x_mm[rows, order] = np.cumsum(np.column_stack([first, gaps]), axis=1)
    return x_mm, np.maximum(-spare, 0)


def _upwards(panel: Panel, gene: Genes, x_mm: Array) -> tuple[Array, Array]:
    """Work back from the last step. Sums fix each other's moduli; other links start a new group."""
    gain, offset = np.zeros_like(x_mm), np.zeros_like(x_mm)
    group_of: dict[int, int] = {}
    least, most = panel.spacings[:, 0], panel.spacings[:, 1]
    rising = np.where(panel.rising, panel.rising, 1.0)

    def start_group(row: int, direction: Array) -> None:
        gain[:, row], group_of[row] = direction / (most[row] - least[row]), row

    for step in reversed(panel.steps):
        target = panel.row(step.target)
        rows = [panel.row(term.scale) for term in step.terms]
        known = rows[0] if target >= panel.rail_count else target
        if not group_of:
            start_group(known, np.where(gene.flip > 0.5, -1.0, 1.0) * rising[known])
        if step.kind == "ladder":
            source = panel.row(step.sources[0])
            start_group(source, np.sign(gain[:, target]) * rising[target] * rising[source])
        elif step.is_sum:
            _place_terms(panel, step, rows, gene.tilt[:, target], x_mm, gain, offset)
            group_of |= dict.fromkeys(rows[:2], group_of[target])
        else:  # an N chart's rails run opposite ways, so that its slanting scale lies between
            signs = step.terms[0].gain * step.terms[1].gain
            signs *= step.terms[2].of(panel.spacings[rows[2], :2]).sum()
            start_group(rows[1], -np.sign(gain[:, rows[0]] * signs))

    ends = gain[..., None] * panel.spacings[: panel.rail_count, :2] + offset[..., None]
    for group in set(group_of.values()):
        members = [row for row, its_group in group_of.items() if its_group == group]
        low, high = ends[:, members].min(axis=(1, 2)), ends[:, members].max(axis=(1, 2))
        height = np.minimum(0.35 + 0.8 * gene.height[:, group], 1)
        stretch = (height / (high - low))[:, None]
        gain[:, members] *= stretch
        offset[:, members] = (offset[:, members] - low[:, None]) * stretch + (
            gene.lift[:, group] * (1 - height)
        )[:, None]
    return gain, offset


def _place_terms(
    panel: Panel, step: Step, rows: list[int], tilt: Array, x_mm: Array, gain: Array, offset: Array
) -> None:
    """Three parallel scales are collinear when each modulus times the opposite gap is alike."""
    first, second, total = (x_mm[:, row] for row in rows)
    out = rows[2]
    ends = [term.of(panel.spacings[row, :2]) for term, row in zip(step.terms, rows, strict=True)]
    moment = gain[:, out] * (second - first)
    moduli = (moment / (second - total), moment / (total - first))
    longest = np.maximum(*(np.abs(moduli[i] * (ends[i][1] - ends[i][0])) for i in (0, 1)))
    width = np.abs(second - first) + np.abs(total - first) + np.abs(total - second)
    slope = (2 * tilt - 1) * 2 * longest / width
    middle = gain[:, out] * (ends[0].mean() + ends[1].mean()) + offset[:, out]
    for row, term, modulus in zip(rows, step.terms, moduli, strict=False):
        gain[:, row] = modulus * term.gain
        at_middle = middle + slope * (x_mm[:, row] - total)
        offset[:, row] = at_middle - gain[:, row] * panel.spacings[row, :2].mean()


def upright_points(panel: Panel, at: Placement, spacings: Array) -> tuple[Array, ...]:
    """Return ``x``, ``v`` and their rates of change, by genome, scale and value of its function."""
    rails = panel.rail_count
    shape = (len(at.x_mm), *spacings.shape)
    x, v, dx, dv = np.empty(shape), np.empty(shape), np.zeros(shape), np.empty(shape)
    x[:, :rails], dv[:, :rails] = at.x_mm[..., None], at.gain[..., None]
    v[:, :rails] = at.gain[..., None] * spacings[:rails] + at.offset[..., None]
    for step in panel.steps:
        if step.kind == "ladder" or step.is_sum:
            continue
        # The slanting scale joins the rails' zeros, and divides that line in the ratio it shows.
        rows = [panel.row(term.scale) for term in step.terms]
        moduli = [at.gain[:, rows[i], None] / step.terms[i].gain for i in (0, 1)]
        zeros = [at.offset[:, rows[i], None] - moduli[i] * step.terms[i].offset for i in (0, 1)]
        start = at.x_mm[:, rows[0], None]
        run, rise = at.x_mm[:, rows[1], None] - start, zeros[1] - zeros[0]
        weight = moduli[0] * spacings[rows[2]]
        share = weight / (weight - moduli[1])
        rate = -moduli[0] * moduli[1] / (weight - moduli[1]) ** 2
        x[:, rows[2]], v[:, rows[2]] = start + share * run, zeros[0] + share * rise
        dx[:, rows[2]], dv[:, rows[2]] = rate * run, rate * rise
    return x, v, dx, dv


def tapered(at: Placement, x: Array, v: Array, dx: Array, dv: Array) -> tuple[Array, ...]:
    """Return the same in mm from the foot of the box's left edge, after the projective fit."""
    foot, top, height, half = (
        it[:, None, None] for it in (at.foot_shrink, at.top_shrink, at.height_mm, at.width_mm / 2)
    )
    scale = 1 / np.maximum(foot + (top - foot) * v, 0.1)
    aside = (x - half) * scale
    rate = dv * scale
    return (
        half + aside,
        (height * top) * v * scale,
        dx * scale - aside * (top - foot) * rate,
        (height * top * foot) * rate * scale,
    )
