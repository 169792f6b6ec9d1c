"""A way to work out one part of an equation, with the reader's work and a rough hand error."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from railnomo.definition.derive.probe import HOLE, Probe, line_through
from railnomo.definition.expression import Array, Expression

Kind = Literal["sum", "product", "curve", "grid", "contour", "row"]
Link = Literal["number", "shared", "ladder", "carry"]

# The reader's work, in plain ruler lines. A ruler may graze a slanting or curved scale, a point on
# a grid or among contours lies between two families of lines, and a ladder or a carry is a second
# chance to misread a number. Contours are priced so that they displace one ruler line only where
# they read four or five times as finely.
_WORK: dict[Kind, float] = {
    "sum": 1.0,
    "product": 1.25,
    "curve": 1.25,
    "grid": 1.9,
    "contour": 2.4,
    "row": 0.45,
}
LINK_WORK: dict[Link, float] = {"number": 0.0, "shared": 0.0, "ladder": 0.7, "carry": 1.0}
_LINES_PER_DOUBLING = 0.6
"""The work that is worth doing to halve the hand error."""
_FINE_ENOUGH = 0.005
"""A share of the result. Inputs are seldom known better, so less error than this gains little."""
_NEAR_ZERO = 0.08
"""A scale that ends within this share of its length from zero may be drawn from there."""
_MISS = 0.002
"""How far a ruler misses a point, as a share of a scale's length: about 0.4 mm in 200."""


def burden(work: float, error_share: float) -> float:
    """Put the reader's work and the hand error into one figure, by which forms are ranked."""
    return work + _LINES_PER_DOUBLING * math.log2(1 + error_share / _FINE_ENOUGH)


@dataclass(frozen=True, eq=False)
class Operand:
    """``function`` of ``source``, which is an input, a constant or what ``recipe`` gives."""

    function: Expression
    source: Expression
    recipe: "Recipe | None" = None
    link: Link = "number"


@dataclass(frozen=True, eq=False)
class Recipe:
    """One block, whose ``function`` of ``value`` combines the operands."""

    kind: Kind
    value: Expression
    function: Expression
    operands: tuple[Operand, ...]
    bent: tuple[Expression, ...]
    """``times`` and ``plus`` of a curve or a grid."""
    work: float
    error: Array
    burden: float

    @property
    def blocks(self) -> list["Recipe"]:
        """This recipe and those before it, in reading order."""
        earlier = (operand.recipe.blocks for operand in self.operands if operand.recipe)
        return [*(recipe for recipes in earlier for recipe in recipes), self]

    @property
    def ruler_lines(self) -> int:
        return sum(_own_lines(recipe.kind, len(recipe.operands)) for recipe in self.blocks)


def link_to(recipe: Recipe, function: Expression, kind: Kind, slanting: bool, probe: Probe) -> Link:
    """Say how what ``recipe`` gives reaches a block that spaces it by ``function``."""
    if "row" in (kind, recipe.kind):
        return "number"
    if slanting or recipe.kind == "contour":
        return "carry"
    values = probe.along(recipe.value)
    if line_through(probe.of(recipe.function, values), probe.of(function, values)):
        return "shared"
    # A ladder's rails share their ends, and a plain one may be rounded to a logarithm's pole.
    ends = np.array([0, values[0], values[-1]])
    heights = probe.of(recipe.function, ends)
    near_zero = np.abs(heights[1:] - heights[0]).min() < _NEAR_ZERO * np.ptp(heights[1:])
    at_a_pole = near_zero and not np.isfinite(probe.of(function, ends)[0])
    return "carry" if at_a_pole or kind in ("curve", "grid") else "ladder"


def span(operand: Operand, probe: Probe) -> float:
    return float(np.ptp(probe.of(operand.function, probe.along(operand.source)[[0, -1]])))


def recipe_for(
    kind: Kind,
    value: Expression,
    function: Expression,
    operands: tuple[Operand, ...],
    probe: Probe,
    bent: tuple[Expression, ...] = (),
) -> Recipe:
    """Make a recipe. Its error takes every scale as a page high, and serves only to prune."""
    spans = [span(operand, probe) for operand in operands] if kind != "row" else []
    whole = span(Operand(function, value), probe)
    weights: list[Array | float] = [1.0] * len(operands)
    own: Array | float = 0.0
    if kind == "sum":
        own = math.sqrt(len(spans)) * max(whole, sum(spans))
    elif kind == "contour":
        own = 2 * whole
    elif kind != "row":
        terms = [probe.of(operand.function, probe.values(operand.source)) for operand in operands]
        times = np.abs(probe.values(bent[0]) if bent else terms[1])
        weights = [times, np.abs(terms[0])]
        own = 1.2 * (whole + spans[0] * times)
    variance = np.square(_MISS * own) + np.zeros(probe.values(value).shape)
    work = _WORK[kind] * max(1, _own_lines(kind, len(operands)))
    for operand, weight in zip(operands, weights, strict=False):
        if earlier := operand.recipe:
            slope = probe.slope(operand.function, operand.source)
            variance += np.square(weight * slope * earlier.error)
            work += earlier.work + LINK_WORK[operand.link]
    error = np.sqrt(variance) / (1 if function == HOLE else probe.slope(function, value))
    rank = burden(work, probe.usual_share(error, value))
    return Recipe(kind, value, function, operands, bent, work, error, rank)


def _own_lines(kind: Kind, operands: int) -> int:
    return {"row": 0, "contour": 0, "sum": operands - 1}.get(kind, 1)
