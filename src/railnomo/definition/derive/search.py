"""The search for recipes: each part of an equation is split until every piece has one input."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from itertools import product as every_choice

import numpy as np

from railnomo.definition.blocks import MAX_RULER_LINES
from railnomo.definition.derive.addends import plain_addend, with_easy_weights
from railnomo.definition.derive.algebra import (
    Product,
    expanded,
    factors_of,
    parted,
    power_of,
    product,
    terms_of,
    total,
)
from railnomo.definition.derive.grouping import Group, by_input, lumpings
from railnomo.definition.derive.layers import Wrapped, inside, undone, unwrapped
from railnomo.definition.derive.linear import linear_forms, shape_of
from railnomo.definition.derive.probe import HOLE, Probe
from railnomo.definition.derive.recipe import (
    LINK_WORK,
    Kind,
    Operand,
    Recipe,
    link_to,
    recipe_for,
    span,
)
from railnomo.definition.derive.rewrite import rewritings
from railnomo.definition.expression import Expression, apply, name
from railnomo.definition.rows import MAX_ADDENDS, MAX_ROWS

# These four bound the time.
_MOST_PARTS_EXPLORED = 24
"""A part met after so many others is only split as it is written."""
_KEPT_OF_A_KIND = 3
_OPTIONS_OF_AN_OPERAND = 2
_MOST_COMBINATIONS = 3


class Search:
    def __init__(self, probe: Probe) -> None:
        self._probe = probe
        self._recipes: dict[Expression, list[Recipe]] = {}
        self._known_operands: dict[tuple[Expression, Expression, Kind, bool], list[Operand]] = {}

    def recipes(self, part: Expression) -> list[Recipe]:
        """Return the better recipes that give a part with several inputs, the best first."""
        if part not in self._recipes:
            self._recipes[part] = []  # a rewriting may lead back here
            explore = len(self._recipes) <= _MOST_PARTS_EXPLORED
            found = self._explored(part) if explore else self._split(part, part, lumped=False)
            self._recipes[part] = _better_of(list(found))
        return self._recipes[part]

    def _explored(self, part: Expression) -> Iterator[Recipe]:
        probe = self._probe
        outer = unwrapped(part, probe)
        others = (inside(outer.function, other) for other in rewritings(outer.core, probe))
        forms = [part, *(form for form in others if np.isfinite(probe.values(form)).all())]
        for form in forms:
            yield from self._split(part, form, lumped=False)
        cores = (undone(form, probe) for form in forms)
        for core in {frozenset(expanded(way.core, probe)): way for way in cores}.values():
            yield from self._bent(part, core)
        for form in forms if len(self._recipes) <= 4 * _MOST_PARTS_EXPLORED else forms[:1]:
            yield from self._split(part, form, lumped=True)

    def _split(self, value: Expression, form: Expression, lumped: bool) -> Iterator[Recipe]:
        """Split one way of writing ``value`` into all its terms or factors, or into lumps."""
        yield from self._rows(value, form, lumped)
        outer = undone(form, self._probe)
        if self._probe.turn(outer.function, value) is None:
            yield from self._sums(value, outer, lumped)
            yield from self._products(value, outer, lumped)

    def _shared_out(self, groups: list[Group], lumped: bool) -> list[list[Group]]:
        if lumped:
            return lumpings(groups, lambda group: bool(plain_addend(group, self._probe)))
        return [groups] if len(groups) > 1 else []

    def _rows(self, value: Expression, form: Expression, lumped: bool) -> Iterator[Recipe]:
        probe = self._probe
        terms = terms_of(form, probe)
        fixed = [
            term for term in terms if not (parted(term, probe)[1] or plain_addend([term], probe))
        ]
        groups = by_input([term for term in terms if term not in fixed], lambda _: True, probe)
        for parts in self._shared_out(groups, lumped):
            read = [part for part in parts if not plain_addend(part, probe)]
            if len(parts) > MAX_ADDENDS or (fixed and not read):
                continue
            if any(len(probe.inputs(total(part))) < 2 for part in read):
                continue
            # A row has no place for a plain number, so the first reading takes it in.
            options = [self._addends(part + fixed * (part in read[:1])) for part in parts]
            for operands in _combinations(options):
                ordered = sorted(operands, key=lambda operand: operand.function.op == "negative")
                yield recipe_for("row", value, HOLE, tuple(ordered), probe)

    def _addends(self, part: Group) -> list[Operand]:
        if plain := plain_addend(part, self._probe):
            return [plain]
        taken_off = np.median(self._probe.values(total(part))) < 0
        reading = total([-term for term in part] if taken_off else part)
        weight = apply("negative", HOLE) if taken_off else HOLE
        return [Operand(weight, reading, recipe) for recipe in self.recipes(reading)]

    def _sums(self, value: Expression, outer: Wrapped, lumped: bool) -> Iterator[Recipe]:
        terms = terms_of(outer.core, self._probe)
        groups = by_input(terms, lambda group: bool(self._operands(total(group))), self._probe)
        for parts in self._shared_out(groups, lumped):
            options = [
                _unless_repeated(self._operands(total(part)), part in groups) for part in parts
            ]
            yield from self._added(value, outer.function, options)

    def _products(self, value: Expression, outer: Wrapped, lumped: bool) -> Iterator[Recipe]:
        probe = self._probe
        fixed, varying = parted(factors_of(outer.core, probe), probe)
        factors = [power_of(base, power) for base, power in varying] * (fixed == Product())
        groups = by_input(
            factors, lambda group: bool(self._operands(product(group).expression)), probe
        )
        ways = self._shared_out(groups, lumped)
        if not lumped and not all(probe.sign(product(group).expression) for group in groups):
            # Without logarithms, only a chain of N charts will do.
            ways += [way for way in self._shared_out(groups, lumped=True) if len(way) == 2][:2]
        for parts in ways:
            nodes = [product(part).expression for part in parts]
            if all(signs := [probe.sign(node) for node in nodes]):
                function = _logarithm(outer.function, int(np.prod(signs)))
                options = [
                    _unless_repeated(self._operands(node, _logarithm(sign=sign)), part in groups)
                    for part, node, sign in zip(parts, nodes, signs, strict=True)
                ]
                if probe.turn(function, value) is None:
                    yield from self._added(value, function, options)
            for upright, slant in (nodes, nodes[::-1]) if len(nodes) == 2 else ():
                if probe.sign(slant, or_zero=True):
                    options = [
                        self._operands(upright, kind="product"),
                        self._operands(slant, kind="product", slanting=True),
                    ]
                    for operands in _combinations(options):
                        yield recipe_for("product", value, outer.function, operands, probe)

    def _added(
        self, value: Expression, function: Expression, options: list[list[Operand]]
    ) -> Iterator[Recipe]:
        for operands in _combinations(options):
            # A chain goes on from the line that it has reached, and adds its small terms first.
            ordered = sorted(
                operands,
                key=lambda operand: (
                    operand.link != "shared",
                    operand.link != "ladder",
                    span(operand, self._probe),
                ),
            )
            yield recipe_for("sum", value, function, tuple(ordered), self._probe)

    def _bent(self, value: Expression, outer: Wrapped) -> Iterator[Recipe]:
        if self._probe.turn(outer.function, value) is not None:
            return
        for linear in linear_forms(outer.core, self._probe):
            if kind := shape_of(linear, self._probe):
                bent = (linear.times, linear.plus)
                for operands in _combinations([self._operands(linear.term, kind=kind)]):
                    yield recipe_for(kind, value, outer.function, operands, self._probe, bent)

    def _operands(
        self,
        part: Expression,
        spacing: Expression = HOLE,
        kind: Kind = "sum",
        slanting: bool = False,
    ) -> list[Operand]:
        """Return the ways to have a scale that is spaced by a function of the part."""
        question = (part, spacing, kind, slanting)
        if question not in self._known_operands:
            self._known_operands[question] = self._found_operands(*question)
        return self._known_operands[question]

    def _found_operands(
        self, part: Expression, spacing: Expression, kind: Kind, slanting: bool
    ) -> list[Operand]:
        probe = self._probe
        outer = unwrapped(part, probe)
        inputs = probe.inputs(outer.core)
        if len(inputs) == 1:
            (key,) = inputs
            outer = Wrapped(inside(outer.function, outer.core.replacing({key: HOLE})), name(key))
        elif inputs:
            outer = with_easy_weights(outer, probe)
        operand = Operand(inside(spacing, outer.function), outer.core)
        if not inputs or probe.turn(operand.function, operand.source) is not None:
            return []
        if len(inputs) == 1:
            return [operand]
        found = [
            replace(
                operand,
                recipe=recipe,
                link=link_to(recipe, operand.function, kind, slanting, probe),
            )
            for recipe in self.recipes(outer.core)
        ]
        return sorted(
            found, key=lambda way: way.recipe.burden + LINK_WORK[way.link] if way.recipe else 0
        )


def _better_of(recipes: list[Recipe]) -> list[Recipe]:
    """Keep a few of each kind, since the next block may share its scale with one kind only."""
    counts: Counter[object] = Counter()
    kept: list[Recipe] = []
    for recipe in sorted(recipes, key=lambda recipe: round(recipe.burden, 6)):
        kind = (recipe.kind, recipe.function.op == "log", recipe.ruler_lines > 0)
        rows = sum(block.kind == "row" for block in recipe.blocks)
        fits = rows <= MAX_ROWS and recipe.ruler_lines <= MAX_RULER_LINES
        again = any(
            other.kind == recipe.kind and abs(other.burden - recipe.burden) < 1e-6 for other in kept
        )
        if fits and not again and counts[kind] < _KEPT_OF_A_KIND:
            counts[kind] += 1
            kept.append(recipe)
    return kept


def _unless_repeated(options: list[Operand], single: bool) -> list[Operand]:
    """A lump that is added up on the same chain of lines is only its own terms again."""
    return [
        operand
        for operand in options
        if single
        or not (operand.recipe and operand.recipe.kind == "sum" and operand.link == "shared")
    ]


def _logarithm(function: Expression = HOLE, sign: int = 1) -> Expression:
    return apply("log", function if sign > 0 else apply("negative", function))


def _combinations(options: Sequence[list[Operand]]) -> Iterator[tuple[Operand, ...]]:
    best = (choices[:_OPTIONS_OF_AN_OPERAND] for choices in options)
    return islice(every_choice(*best), _MOST_COMBINATIONS)
