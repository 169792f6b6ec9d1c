"""The geometry of the scales, constructed by PyNomo. No other module imports it.

PyNomo builds each block in its own coordinates. A projective map, which keeps every ruler line
straight, then carries the block to the place that the layout chose.

Its scales are given the identity as their function, over the range of the real function's
values: it then cannot hang on a function, and it answers for whole arrays at once.
"""

import importlib.util
import itertools
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from railnomo.chart.layout.search import PanelPlan
from railnomo.chart.network import Network, Scale, Step, Term
from railnomo.definition.expression import Array

Locate = Callable[[Array], Array]
"""From values to points, one a row."""


@dataclass(frozen=True)
class Axis:
    """A scale in its place."""

    scale: Scale
    of_spacing: Locate

    def points(self, values: ArrayLike) -> Array:
        """Return the page positions of these values, in mm."""
        with np.errstate(all="ignore"):
            return self.of_spacing(np.atleast_1d(self.scale.spacing(values)))


@cache
def pynomo_blocks() -> Any:
    """Import PyNomo's blocks, putting off the half second of SciPy that only its grids need."""
    import scipy

    spec = None if "scipy.optimize" in sys.modules else importlib.util.find_spec("scipy.optimize")
    if spec and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        scipy.optimize = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(scipy.optimize)
    from pynomo import nomo_wrapper

    return nomo_wrapper


def construct(network: Network, plans: Sequence[PanelPlan]) -> dict[str, Axis]:
    """Return every scale's axis."""
    axes: dict[str, Axis] = {}
    drawn = [step for step in network.steps if step.kind != "carry"]
    state = random.getstate()  # PyNomo reseeds the global generator
    try:
        for step, constructed in _blocks(network, drawn):
            plan = plans[network.scales[step.target].panel]
            for term, locate in _fitted(network, plan, step, constructed):
                axes.setdefault(term.scale, Axis(network.scales[term.scale], locate))
    finally:
        random.setstate(state)
    return {key: axes[key] for key in network.scales}


def _blocks(network: Network, steps: list[Step]) -> list[tuple[Step, list[Locate]]]:
    """Return, for each step, where PyNomo puts the values of each of its terms."""
    found = []
    blocks: dict[int, list[Step]] = {}
    for step in steps:
        if step.relation is None:
            found.append((step, _ladder(network, step)))
        else:
            blocks.setdefault(step.relation.block, []).append(step)
    for block in blocks.values():
        if len(block) > 1:
            found += zip(block, _long_sum(network, block), strict=True)
        else:
            found.append((block[0], (_sum if block[0].is_sum else _product)(network, block[0])))
    return sorted(found, key=lambda it: it[0].kind != "ladder")


def _ends(network: Network, term: Term) -> Array:
    scale = network.scales[term.scale]
    ends = np.sort(term.of(scale.spacing(scale.range)))
    return ends if ends[0] < ends[1] else ends + np.array([0, 1])  # a scale that is one point


def _axis(ends: Array) -> dict[str, Any]:
    return {"u_min": float(min(ends)), "u_max": float(max(ends)), "function": lambda u: u}


def _locate(atom: Any, gain: float = 1.0, offset: float = 0.0) -> Locate:
    def locate(terms: Array) -> Array:
        u = gain * terms + offset
        return np.column_stack(np.broadcast_arrays(atom.give_x(u), atom.give_y(u)))

    return locate


def _centred(network: Network, terms: Sequence[Term]) -> tuple[list[Array], list[float], float]:
    """Shift and scale a sum's terms to about zero, where PyNomo's small steps keep their digits.

    Returns the ranges of the terms and of minus their sum, what is added to each, and the gain.
    """
    ends = [_ends(network, term) for term in terms]
    ends.append(-np.sum(ends, axis=0))
    gain = 1 / float(np.ptp(ends[-1]))
    offsets = [-gain * float(pair.mean()) for pair in ends]
    return [np.array([-0.5, 0.5])] * len(ends), offsets, gain


def _sum(network: Network, step: Step) -> list[Locate]:
    ranges, offsets, gain = _centred(network, step.terms[:2])
    block = pynomo_blocks().Nomo_Block_Type_1()
    block.define_F1(_axis(ranges[0]))
    block.define_F2(_axis(ranges[2]))
    block.define_F3(_axis(ranges[1]))
    block.set_block()
    return [
        _locate(block.atom_F1, gain, offsets[0]),
        _locate(block.atom_F3, gain, offsets[1]),
        _locate(block.atom_F2, -gain, offsets[2]),
    ]


def _long_sum(network: Network, steps: list[Step]) -> list[list[Locate]]:
    terms = [steps[0].terms[0], *(step.terms[1] for step in steps)]
    ranges, offsets, gain = _centred(network, terms)
    block = pynomo_blocks().Nomo_Block_Type_3()
    for ends in ranges:
        block.add_F(_axis(ends))
    block.set_block()
    gains = [gain] * len(terms) + [-gain]
    lines = [_locate(*it) for it in zip(block.atom_stack, gains, offsets, strict=False)]
    running, found = [lines[0]], []
    for index, reference in enumerate(block.atom_stack[len(ranges) :]):
        spans = [_ends(network, term) for term in steps[index].terms[:2]]
        running.append(_turning(running[-1], lines[index + 1], spans, reference.give_x_ref(0.0)))
    running.append(lines[-1])
    for index, (before, after) in enumerate(itertools.pairwise(running)):
        found.append([before, lines[index + 1], after])
    return found


def _turning(first: Locate, second: Locate, ends: list[Array], x: float) -> Locate:
    """Graduate one of PyNomo's bare reference lines, by laying two rulers across to it."""
    start, through = first(ends[0]), second(ends[1])
    run = through - start
    heights = start[:, 1] + run[:, 1] * (x - start[:, 0]) / run[:, 0]
    sums = ends[0] + ends[1]
    slope = (heights[1] - heights[0]) / (sums[1] - sums[0])
    return lambda terms: np.column_stack(
        [np.full(len(terms), x), heights[0] + slope * (terms - sums[0])]
    )


def _product(network: Network, step: Step) -> list[Locate]:
    ends = [_ends(network, term) for term in step.terms]
    gains = [1 / float(np.ptp(ends[0])), 1 / float(np.ptp(ends[1]))]
    gains[1] *= np.sign(ends[2].sum())  # PyNomo's slanting factor must be positive
    gains.append(gains[0] / gains[1])
    block = pynomo_blocks().Nomo_Block_Type_2()
    # These ranges only size the block. Round ones keep PyNomo's sampling of it short.
    block.define_F1(_axis(np.array([0, 1])))
    block.define_F2(_axis(np.array([0.5, 2])))
    block.define_F3(_axis(np.array([0, 1])))
    block.set_block()
    atoms = (block.atom_F1, block.atom_F3, block.atom_F2)
    return [_locate(atom, gain) for atom, gain in zip(atoms, gains, strict=True)]


def _ladder(network: Network, step: Step) -> list[Locate]:
    block = pynomo_blocks().Nomo_Block_Type_6()
    block.define(_axis(np.array([0, 1])), _axis(np.array([0, 1])))
    block.set_block()
    ends = [_ends(network, Term(key)) for key in (*step.sources, step.target)]
    return [
        _locate(atom, 1 / np.ptp(pair), -pair[0] / np.ptp(pair))
        for atom, pair in zip(block.atom_stack, ends, strict=True)
    ]


def _fitted(
    network: Network, plan: PanelPlan, step: Step, constructed: list[Locate]
) -> list[tuple[Term, Locate]]:
    """Carry a step's scales to the page. The ends of two fix the map; the third must follow."""
    terms = step.terms or (Term(step.sources[0]), Term(step.target))
    ends = [_ends(network, term) for term in terms[:2]]
    here = np.vstack([locate(pair) for locate, pair in zip(constructed, ends, strict=False)])
    there = np.vstack(
        [
            plan.points(term.scale, (pair - term.offset) / term.gain)
            for term, pair in zip(terms, ends, strict=False)
        ]
    )
    if step.kind == "ladder":
        return [
            _ladder_rail(network, plan, term, it)
            for term, it in zip(terms, constructed, strict=True)
        ]
    matrix = _from_square(there) @ np.linalg.inv(_from_square(here))
    return [(term, _mapped(matrix, term, it)) for term, it in zip(terms, constructed, strict=True)]


def _ladder_rail(
    network: Network, plan: PanelPlan, term: Term, locate: Locate
) -> tuple[Term, Locate]:
    """Carry one rail of a ladder by a map of its own: rungs, unlike rulers, tie nothing down."""
    ends = _ends(network, term)
    start, end, middle = plan.points(term.scale, np.append(ends, ends.mean()))
    foot, top = locate(ends)[:, 1]
    weight = np.linalg.norm(middle - start) / np.linalg.norm(end - middle)
    first, last = np.append(start, 1), weight * np.append(end, 1)
    matrix = np.column_stack([np.zeros(3), last - first, top * first - foot * last])
    return term, _mapped(matrix, term, locate)


def _from_square(corners: Array) -> Array:
    """Return the projective map from the four standard points to these four."""
    points = np.column_stack([corners, np.ones(4)]).T
    return np.asarray(points[:, :3] * np.linalg.solve(points[:, :3], points[:, 3]))


def _mapped(matrix: Array, term: Term, locate: Locate) -> Locate:
    def on_page(spacings: Array) -> Array:
        points = locate(term.of(spacings)) @ matrix[:, :2].T + matrix[:, 2]
        return points[:, :2] / points[:, 2:]

    return on_page
