"""The forms of a bare formula: whole definitions with blocks, each checked against the equation."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.definition.cases import through_blocks
from railnomo.definition.derive.probe import HOLE, Probe, same
from railnomo.definition.derive.recipe import Operand, Recipe, recipe_for
from railnomo.definition.derive.refusal import check_equation, why_not
from railnomo.definition.derive.search import Search
from railnomo.definition.derive.tables import Tables, described
from railnomo.definition.expression import apply, name
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition
from railnomo.errors import InputError

_WIDE_RATIO = 4.0
"""A contour chart's axis is also tried with logarithmic spacing where its range is this wide."""


@dataclass(frozen=True)
class Form:
    definition: Definition
    description: str
    ruler_lines: int
    work: float
    """The reader's, in plain ruler lines."""
    meanings: Mapping[str, str]
    """Each intermediate as an expression in the inputs."""

    @property
    def is_last_resort(self) -> bool:
        """Whether it takes several ruler lines for two inputs, where contours take none."""
        return len(self.definition.ranges) == 2 and self.ruler_lines > 1


def forms_of(definition: Definition) -> list[Form]:
    """Return the forms, the most promising first, or refuse with the part that has none."""
    with np.errstate(all="ignore"):
        probe = Probe(definition)
        check_equation(probe)
        search = Search(probe)
        recipes = [recipe for recipe in search.recipes(definition.equation) if recipe.ruler_lines]
        recipes += _contours(probe)
        recipes.sort(key=lambda recipe: round(recipe.burden, 6))
        found = [form for recipe in recipes if (form := _checked(recipe, probe))]
        if not found:
            raise definition.fault("equation", why_not(definition.equation, search, probe))
    # The rough score is least sure of curves and grids, so the shortest form is always tried.
    shortest = min(found, key=lambda form: form.ruler_lines or math.inf)
    return sorted(found, key=lambda form: (form.is_last_resort, form is not shortest))


def _contours(probe: Probe) -> Iterator[Recipe]:
    ranges = probe.definition.ranges
    if len(ranges) != 2:
        return
    # A numeral is wide and low, so it fits best between level contours. The input that moves the
    # result more therefore runs up the page.
    first, second = (
        [Operand(apply("log", HOLE), name(key))] * (0 < _WIDE_RATIO * low <= high)
        + [Operand(HOLE, name(key))]
        for key in sorted(ranges, key=lambda key: float(f"{np.median(probe.changes(key)):.1e}"))
        for low, high in [ranges[key]]
    )
    for across in first:
        for up in second:
            yield recipe_for("contour", probe.definition.equation, HOLE, (across, up), probe)


def _checked(recipe: Recipe, probe: Probe) -> Form | None:
    """Write a recipe out and load it as any file is, so that what is checked is what is stored."""
    bare, tables = probe.definition, Tables(recipe, probe)
    table = {key: value for key, value in bare.table.items() if key != "intermediates"}
    if tables.intermediates:
        table["intermediates"] = tables.intermediates
    try:
        definition = load_definition(table | {"blocks": tables.blocks}, bare.name, bare.origin)
    except InputError:
        return None  # over a limit of the language, such as an expression's length
    found = through_blocks(definition, probe.cases)[bare.result]
    if not same(found, probe.values(bare.equation)):
        return None
    return Form(
        definition, described(recipe, probe), recipe.ruler_lines, recipe.work, tables.meanings
    )
