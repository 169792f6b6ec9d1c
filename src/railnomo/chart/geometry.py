"""The geometry of the scales, constructed by PyNomo. No other module imports it.

Each block is given its scales' own functions and ranges. It is then put on the page by its own
``add_transformation``, with the projective map that takes its two outer rails to where the layout
wants them. Every point of a sheet is asked of the block's atoms.
"""

import copy
import importlib.util
import random
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from railnomo.chart.axisparams import axis_params, pynomo_function, span_of
from railnomo.chart.layout.arrangement import Strip
from railnomo.chart.layout.search import Layout, PanelPlan
from railnomo.chart.network import Network, Term
from railnomo.chart.scale import Scale
from railnomo.definition.expression import Array, apply, number

# PyNomo reseeds the global random generator, which must be put back as it was.
_LOCK = threading.Lock()
# PyNomo walks each scale in 350 sections, only to size its block. We resize the block afterwards.
_SECTIONS = 8


@dataclass(frozen=True)
class Axis:
    """A scale in its place."""

    scale: Scale
    atom: Any
    """PyNomo's, with the transformation of its ruler line."""

    def points(self, *values: ArrayLike) -> Array:
        """Return the page positions in mm of these values: two arrays of them on a grid."""
        return _points(self.atom, *values)


def _points(atom: Any, *values: ArrayLike) -> Array:
    arrays = [np.atleast_1d(np.asarray(one, dtype=np.float64)) for one in values]
    across, down = (
        (atom.give_x, atom.give_y) if len(arrays) == 1 else (atom.give_x_grid, atom.give_y_grid)
    )
    with np.errstate(all="ignore"):
        return np.stack(np.broadcast_arrays(across(*arrays), down(*arrays)), axis=-1)


@cache
def pynomo_blocks() -> Any:
    """Import PyNomo's blocks, putting off the half second of SciPy that only its contours need."""
    import scipy

    spec = None if "scipy.optimize" in sys.modules else importlib.util.find_spec("scipy.optimize")
    if spec and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        scipy.optimize = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(scipy.optimize)
    from pynomo.nomo_axis_func import Axis_Wrapper

    spec = importlib.util.find_spec("pynomo.nomo_wrapper")
    assert spec and spec.loader
    # A copy of the module of our own, so that a caller's PyNomo keeps its fine sampling.
    blocks: Any = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(blocks)
    blocks.Axis_Wrapper = partial(Axis_Wrapper, sections=_SECTIONS)
    return blocks


def construct(layout: Layout) -> dict[str, Axis]:
    """Return every scale's axis."""
    network = layout.arrangement.network
    atoms: dict[str, Any] = {}
    with _LOCK, np.errstate(all="ignore"):
        state = random.getstate()
        try:
            for plan in layout.plans:
                for strips in blocks_of(network, plan.strips):
                    block, found = _built(network, strips)
                    block.add_transformation()
                    for strip in strips:
                        atoms |= _placed(network, plan, strip, block, found)
        finally:
            random.setstate(state)
    return {key: Axis(scale, atoms[key]) for key, scale in network.scales.items()}


def blocks_of(network: Network, strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    """Yield a panel's strips block by block, each block's in the order in which they are worked."""
    blocks: dict[object, list[Strip]] = {}
    for strip in sorted(strips, key=lambda strip: network.steps.index(strip.step)):
        relation = strip.step.relation
        blocks.setdefault(relation.block if relation else strip.step.target, []).append(strip)
    yield from blocks.values()


def signed_terms(network: Network, strips: Sequence[Strip]) -> list[Term]:
    """Return a sum's terms from one outer rail to the other, signed so that they add up to zero."""
    terms = {term.scale: term for strip in strips for term in network.terms[strip.step.target]}
    total = terms[strips[-1].step.target]
    terms[total.scale] = Term(total.scale, apply("negative", total.function))
    turning = {strip.step.target for strip in strips[:-1]}
    first, *_, last = (
        key for strip in strips for key in (strip.left, strip.right) if key not in turning
    )
    return [terms[key] for key in (first, *(strip.middle for strip in strips), last) if key]


def _built(network: Network, strips: Sequence[Strip]) -> tuple[Any, dict[str, Any]]:
    """Return PyNomo's block, and its atom for each scale."""
    relation = strips[0].step.relation
    if relation is None:
        return _ladder(network, strips[0])
    if relation.kind == "sum":
        return _sum(network, strips)
    return _multiplied(network, strips[0])


def _ladder(network: Network, strip: Strip) -> tuple[Any, dict[str, Any]]:
    block = pynomo_blocks().Nomo_Block_Type_6()
    rails = [network.scales[key] for key in (strip.left, strip.right)]
    block.define(*(axis_params(rail, rail.function) for rail in rails))
    block.set_block()
    return block, {rail.id: atom for rail, atom in zip(rails, block.atom_stack, strict=True)}


def _sum(network: Network, strips: Sequence[Strip]) -> tuple[Any, dict[str, Any]]:
    """Type 1, or type 3 if it has turning lines."""
    terms = signed_terms(network, strips)
    scales = [network.scales[term.scale] for term in terms]
    # PyNomo sizes a block by its terms' greatest values, which it needs to be above zero.
    shifts = [
        -float(span_of(*pair).mean())
        for pair in zip(scales, (t.function for t in terms), strict=True)
    ]
    shifts[1] -= sum(shifts)
    params = [
        axis_params(scale, apply("+", term.function, number(shift)))
        for scale, term, shift in zip(scales, terms, shifts, strict=True)
    ]
    if len(strips) == 1:
        block = pynomo_blocks().Nomo_Block_Type_1()
        for define, own in zip(
            (block.define_F1, block.define_F2, block.define_F3), params, strict=True
        ):
            define(own)
    else:
        block = pynomo_blocks().Nomo_Block_Type_3()
        for own in params:
            block.add_F(own)
    block.set_block()
    atoms = dict(zip((term.scale for term in terms), block.atom_stack, strict=False))
    for strip, reference in zip(strips[:-1], block.atom_stack[len(terms) :], strict=True):
        atoms[strip.step.target] = _graduated(network, strip, atoms, reference)
    return block, atoms


def _graduated(network: Network, strip: Strip, atoms: dict[str, Any], reference: Any) -> Any:
    """Give one of PyNomo's bare reference lines its values, by laying two rulers across to it."""
    first, second, _ = network.terms[strip.step.target]
    spans = [
        span_of(network.scales[term.scale], term.function, ordered=False)
        for term in (first, second)
    ]
    ends = [np.array(network.scales[term.scale].range) for term in (first, second)]
    if (spans[0][1] > spans[0][0]) != (spans[1][1] > spans[1][0]):
        spans[1], ends[1] = spans[1][::-1], ends[1][::-1]
    (x0, y0), (x1, y1) = (
        (atoms[term.scale].f(values), atoms[term.scale].g(values))
        for term, values in zip((first, second), ends, strict=True)
    )
    heights, sums = y0 + (y1 - y0) * (reference.f(0.0) - x0) / (x1 - x0), spans[0] + spans[1]
    rate = (heights[1] - heights[0]) / (sums[1] - sums[0])
    reference.g = lambda value: heights[0] + rate * (value - sums[0])
    return reference


def _multiplied(network: Network, strip: Strip) -> tuple[Any, dict[str, Any]]:
    """Types 2, 10 and 9: ``total = upright * times + plus``, with ``times`` made positive."""
    total, upright, third = network.terms[strip.step.target]
    relation = strip.step.relation
    assert relation is not None
    first, second, middle = (network.scales[term.scale] for term in (total, upright, third))
    centre = {
        q.key: np.mean(bounds) for q, bounds in zip(middle.quantities, middle.ranges, strict=True)
    }
    sign = number(1 if third.function(centre) > 0 else -1)
    factor, times = apply("*", sign, upright.function), apply("*", sign, third.function)
    wrapper = pynomo_blocks()
    if relation.kind == "product":
        block = wrapper.Nomo_Block_Type_2()
        block.define_F1(axis_params(first, total.function))
        block.define_F2(axis_params(middle, times))
        block.define_F3(axis_params(second, factor))
        order = (first, middle, second)
    elif relation.kind == "curve":
        block, key = wrapper.Nomo_Block_Type_10(), [middle.quantity.key]
        block.define_F1(axis_params(first, apply("negative", total.function)))
        block.define_F2(axis_params(second, factor))
        bent = {
            "function_3": pynomo_function(times, key),
            "function_4": pynomo_function(relation.terms[2], key),
        }
        block.define_F3(axis_params(middle, middle.function) | bent)
        order = (first, second, middle)
    else:
        block = wrapper.Nomo_Block_Type_9()
        block.define_determinant(
            *_determinant(first, second, middle, total.function, factor, times, relation.terms[2])
        )
        order = (first, middle, second)
    block.set_block()
    return block, {scale.id: atom for scale, atom in zip(order, block.atom_stack, strict=True)}


def _determinant(first: Scale, second: Scale, grid: Scale, *functions: Any) -> list[dict[str, Any]]:
    """Return the rows of a type 9 block, with each rail's function brought to a span of one."""
    total, factor, times, plus = functions
    sizes = [float(np.ptp(span_of(*pair))) for pair in ((first, total), (second, factor))]
    keys = [quantity.key for quantity in grid.quantities]
    weight = apply("*", times, number(sizes[1] / sizes[0]))
    rows: list[dict[str, Any]] = []
    for x, scale, function, size in (
        (0.0, first, total, sizes[0]),
        (1.0, second, factor, -sizes[1]),
    ):
        row = axis_params(scale, apply("/", function, number(size)))
        rows.append(row | {"grid": False, "f": _fixed(x), "g": row["function"], "h": _fixed(1.0)})
    (u_start, u_stop), (v_start, v_stop) = grid.ranges
    middle = {
        **{
            "grid": True,
            "u_start": u_start,
            "u_stop": u_stop,
            "v_start": v_start,
            "v_stop": v_stop,
        },
        "f_grid": pynomo_function(weight, keys),
        "g_grid": pynomo_function(apply("/", plus, number(sizes[0])), keys),
        "h_grid": pynomo_function(apply("+", weight, number(1)), keys),
    }
    return [rows[0], middle, rows[1]]


def _fixed(value: float) -> Callable[[Any], float]:
    return lambda _: value


def _placed(
    network: Network, plan: PanelPlan, strip: Strip, block: Any, atoms: dict[str, Any]
) -> dict[str, Any]:
    """Transform the block for one of its ruler lines, and keep that line's atoms as they then are.

    PyNomo's type 3 gives every term one modulus, so each of its ruler lines has a map of its own.
    So has each rail of a ladder, since rungs, unlike rulers, tie nothing down.
    """
    placed: dict[str, Any] = {}
    for rails in [[strip.left, strip.right]] if strip.middle else [[strip.left], [strip.right]]:
        block.change_last_transformation()
        here, there = [], []
        for key in rails:
            scale = network.scales[key]
            ends = np.array(scale.range)
            spacing = scale.spacing(ends)
            here.append(_points(atoms[key], ends))
            if spacing[0] == spacing[1]:  # one point: PyNomo was given a stretch of unit length
                here[-1], spacing = (
                    _points(atoms[key], ends + np.array([0, 1])),
                    spacing + np.array([0, 1]),
                )
            if not strip.middle:  # a line beside the rail stands in for a second one
                there.append(plan.rail_points(key, spacing, aside_mm=10))
                here.insert(0, here[-1] + [1, 0])
            there.append(plan.rail_points(key, spacing))
        matrix = _from_square(np.vstack(there)) @ np.linalg.inv(_from_square(np.vstack(here)))
        block.change_last_transformation(*(matrix / np.abs(matrix).max()).ravel().tolist())
        placed |= {key: copy.copy(atoms[key]) for key in (*rails, strip.middle) if key}
    return placed


def _from_square(corners: Array) -> Array:
    """Return the projective map from the four standard points to these four."""
    points = np.column_stack([corners, np.ones(4)]).T
    return np.asarray(points[:, :3] * np.linalg.solve(points[:, :3], points[:, 3]))
