"""The scales and steps of a sheet, before any of them has a place on the page."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.problem import Problem
from railnomo.chart.scale import Scale, with_round_ends
from railnomo.chart.steps import Role, Step, StepKind, leading_to
from railnomo.chart.widening import roomy, spanning
from railnomo.definition.expression import Expression, apply, name, number
from railnomo.definition.model import Range, Relation
from railnomo.definition.soundness import check_scale, check_slant, doubles_back

MOST_IN_CHAIN = 4
"""More ruler lines than this do not fit side by side on a page, so the value is carried."""
# A scale that a curve's last bend cuts short starts early enough to span this ratio.
_LEAST_BENT_SPAN = 1.5
# A sum's lesser term is graduated further, until the other spans only so many times as much.
_MOST_SPAN_RATIO = 20.0
_TURNING_LETTERS = "PQRSUWXYZABCDEFGHJKLMNTVO"


@dataclass(frozen=True)
class Term:
    """A scale as a ruler line uses it. ``function`` is spaced as the scale is."""

    scale: str
    function: Expression


@dataclass(frozen=True)
class Network:
    scales: Mapping[str, Scale]
    steps: tuple[Step, ...]
    terms: Mapping[str, tuple[Term, Term, Term]]
    """For each ruler line, by its target: a sum's two terms and their sum; a product, its upright
    factor and its slanting one; or a result, the straight term and the curve or grid."""


def build_network(problem: Problem, cuts: frozenset[str] = frozenset()) -> Network:
    """Join the blocks on shared scales. A value is carried where they cannot share, or at a cut."""
    builder = _Builder(problem, cuts)
    for relation in problem.definition.relations:
        builder.add(relation)
    return builder.finish()


def spaced_alike(scale: Scale, function: Expression) -> bool:
    """Whether ``function`` is the scale's own, times a number and plus a number."""
    values = np.linspace(*scale.range, 33)
    have, want = scale.spacing(values), function({scale.quantity.key: values})
    with np.errstate(all="ignore"):
        fitted = want[0] + (have - have[0]) * (want[-1] - want[0]) / (have[-1] - have[0])
        return bool(np.abs(fitted - want).max() < 1e-8 * abs(want[-1] - want[0]))


class _Builder:
    def __init__(self, problem: Problem, cuts: frozenset[str]) -> None:
        self._problem, self._definition, self._cuts = problem, problem.definition, set(cuts)
        self._scales: dict[str, Scale] = {}
        self._steps: list[Step] = []
        self._terms: dict[str, tuple[Term, Term, Term]] = {}
        self._chains: dict[str, int] = {}
        """For a scale, how many ruler lines lead to it without a carry."""

    def add(self, relation: Relation) -> None:
        if self._definition.surface and relation.kind != "contour":
            raise self._definition.fault("blocks", "a service's headway takes one, of type 5.")
        if relation.kind == "row":
            self._steps.append(Step("sum", tuple(relation.sources), relation.gives, 0, relation))
            return
        if relation.kind == "contour":
            self._add_contours(relation)
            return
        slant = self._slant(relation)
        if relation.kind in ("curve", "grid"):
            sources = [self._source(relation, relation.terms[0], False), self._bent(relation)]
            self._widen(self._scales[sources[0].scale])
        else:
            first, second = relation.terms
            if slant == 2:  # x = a b is drawn as a = x (1/b)
                second = apply("/", number(1), second)
            sources = [self._source(relation, first, slant == 0)]
            if self._chains.get(sources[0].scale, 0) + self._chain_of(second) >= MOST_IN_CHAIN:
                self._cuts.update(second.names)
            sources.append(self._source(relation, second, slant == 1))
            if relation.kind == "sum":
                self._balance(*sorted(sources, key=self._span))
        role: Role = "result" if relation.gives == self._definition.result else "between"
        target = Term(self._new(relation, relation.function, role, slant == 2), relation.function)
        terms = (sources[0], sources[1], target)
        if slant in (0, 1):
            terms = (target, sources[1 - slant], sources[slant])
        elif relation.kind in ("curve", "grid"):
            terms = (target, sources[0], sources[1])
        chains = [self._chains.get(source.scale, 0) for source in sources]
        self._chains[target.scale] = 1 + sum(chains)
        # Between two chains the reading lies in the middle, where no third chain can start.
        if all(chains) or self._chains[target.scale] >= MOST_IN_CHAIN:
            self._cuts.add(relation.gives)
        self._terms[target.scale] = terms
        ids = tuple(source.scale for source in sources)
        self._steps.append(Step("ruler", ids, target.scale, 0, relation))

    def _add_contours(self, relation: Relation) -> None:
        """Two axes, and the contours between them as the scale that is read."""
        definition = self._definition
        if sum(other.kind != "row" for other in definition.relations) > 1:
            raise definition.fault(
                f"blocks[{relation.block}]",
                "contours fill the page, so they go with worksheet sums alone. Put the other "
                "blocks on a sheet of their own.",
            )
        axes = tuple(self._source(relation, term, False).scale for term in relation.terms)
        key = relation.gives
        role: Role = "result" if key == definition.result else "between"
        quantities, ranges = (definition.quantities[key],), (self._range(key, False),)
        self._scales[key] = Scale(key, quantities, ranges, role, name(key), "contours")
        self._steps.append(Step("contour", axes, key, 0, relation))

    def _widen(self, rail: Scale) -> None:
        """A narrow input would leave the rail of a curve or a grid too short to graduate."""
        wider = roomy(rail.quantity, rail.range)
        steps = np.diff(rail.spacing(np.linspace(*wider, 41)))
        if rail.role == "input" and not rail.curve and ((steps > 0).all() or (steps < 0).all()):
            self._scales[rail.id] = replace(rail, ranges=(wider,))

    def _span(self, term: Term) -> float:
        scale = self._scales[term.scale]
        return float(np.ptp(term.function({scale.quantity.key: np.array(scale.range)})))

    def _balance(self, lesser: Term, greater: Term) -> None:
        """An input that hardly counts in a sum would leave the other two scales on one line."""
        scale, span = self._scales[lesser.scale], self._span(greater) / _MOST_SPAN_RATIO
        if scale.role == "input" and not scale.curve and 0 < self._span(lesser) < span:
            wider = spanning(scale.quantity, lesser.function, scale.range, span)
            self._scales[scale.id] = replace(scale, ranges=(wider,))

    def _chain_of(self, term: Expression) -> int:
        return self._chains.get(term.names[0], 0)

    def _slant(self, relation: Relation) -> int | None:
        """Say which of a product's two terms, or (2) its result, lies on the slanting scale."""
        if relation.kind != "product":
            return None
        keys = relation.sources
        if relation.slant:
            return [*keys, relation.gives].index(relation.slant)
        return 0 if keys[0] not in self._chains and keys[1] in self._chains else 1

    def _range(self, key: str, entered: bool = True) -> Range:
        """A scale that values are entered on may leave out the least. One that is read may not."""
        low, high = self._problem.ranges[key]
        return self._problem.starts.get(key, low) if entered else low, high

    def _id(self, keys: list[str]) -> str:
        plain = ",".join(keys)
        count = sum(key.partition("#")[0] == plain for key in self._scales)
        return f"{plain}#{count + 1}" if count else plain

    def _new(self, relation: Relation, function: Expression, role: Role, slant: bool) -> str:
        (key,) = function.names
        quantity = self._definition.quantities[key]
        scale = Scale(
            self._id([key]),
            (quantity,),
            (self._range(key, role in ("input", "carried")),),
            role,
            function,
            slant=slant,
        )
        if scale.curve and scale.range[1] > scale.curve.xs[-1]:
            end = scale.curve.xs[-1]  # level from here on, so the scale ends "and above"
            low = min(scale.range[0], end)
            if (
                0 < end / _LEAST_BENT_SPAN < low < end
                and end / _LEAST_BENT_SPAN > scale.curve.xs[0]
            ):
                low = end / _LEAST_BENT_SPAN
            scale = replace(scale, ranges=((low, end),), open_ended=True)
        place = f"blocks[{relation.block}]"
        check_scale(self._definition, place, function, scale.range, bent=bool(scale.curve))
        if slant:
            check_slant(self._definition, place, function, scale.range)
        self._scales[scale.id] = scale
        return scale.id

    def _bent(self, relation: Relation) -> Term:
        """Make the curve or the grid of a relation. Its values reach it as numbers."""
        keys = relation.sources[1:]
        quantities = tuple(self._definition.quantities[key] for key in keys)

        def sound(ranges: tuple[Range, ...]) -> bool:
            lattice = np.meshgrid(*(np.linspace(*bounds, 41) for bounds in ranges))
            values = dict(zip(keys, lattice, strict=True))
            times, plus = (term(values) for term in relation.terms[1:])
            one_sign = times.min() * times.max() >= -1e-9 * np.ptp(times) ** 2
            finite = np.isfinite(times + plus).all()
            return bool(finite and one_sign and not doubles_back(*np.broadcast_arrays(times, plus)))

        asked = tuple(map(self._range, keys))
        ranges = next(filter(sound, (tuple(map(roomy, quantities, asked)), asked)), None)
        if ranges is None:
            raise self._definition.fault(
                f"blocks[{relation.block}].times",
                f"it changes sign, or it or 'plus' has a pole, or both turn back, over the range "
                f"of {' and '.join(keys)}, so the scale would run off the page or over itself. "
                "Keep the range to one side of that.",
            )
        read = [key for key in keys if key in self._chains]
        scale = Scale(
            self._id(keys),
            quantities,
            ranges,
            "carried" if read else "input",
            name(keys[0]),
            "curve" if relation.kind == "curve" else "grid",
        )
        self._scales[scale.id] = scale
        for key in read:
            self._hand_over("carry", key, scale.id)
        return Term(scale.id, relation.terms[1])

    def _source(self, relation: Relation, function: Expression, slant: bool) -> Term:
        (key,) = function.names
        if key not in self._chains:
            return Term(self._new(relation, function, "input", slant), function)
        earlier = self._scales[key]
        ladder = key in self._definition.ladders
        if ladder and (slant or earlier.slant):
            raise self._definition.fault(
                f"blocks[{relation.block}]",
                f"a ladder cannot reach '{key}' on a slanting scale. Remove the ladder.",
            )
        apart = slant or earlier.slant or earlier.quantity.carry or key in self._cuts
        apart = apart or key in self._problem.starts
        if not apart and not ladder and spaced_alike(earlier, function):
            return Term(key, function)
        scale = self._scales[self._new(relation, function, "carried", slant)]
        # The rails share their ends, and a plain one may start at a zero that a logarithm lacks.
        ladder = ladder and bool(np.isfinite(scale.spacing(with_round_ends(earlier).range)).all())
        if ladder and key not in self._cuts and scale.range[0] < scale.range[1]:
            self._hand_over("ladder", key, scale.id)
            self._chains[scale.id] = self._chains[key]
            # Past the last rung all values are alike, so the first rail need not go much further.
            if scale.open_ended:
                self._scales[key] = replace(earlier, ranges=scale.ranges, open_ended=True)
        else:
            self._hand_over("carry", key, scale.id)
        return Term(scale.id, function)

    def _hand_over(self, kind: StepKind, key: str, target: str) -> None:
        """The number is taken across as soon as it has been read."""
        after = next(index for index, step in enumerate(self._steps) if step.target == key)
        self._steps.insert(after + 1, Step(kind, (key,), target))

    def _numbered(self) -> tuple[Step, ...]:
        """Number the steps as they are worked, unless those that a shortcut skips stand last."""
        shortcut = self._definition.shortcut
        lesser = leading_to(self._steps, shortcut.zero) if shortcut and shortcut.otherwise else ()
        numbers, count = {}, 0
        for step in sorted(self._steps, key=lambda step: step in lesser):
            count += step.kind != "carry"
            numbers[step] = count
        return tuple(replace(step, number=numbers[step]) for step in self._steps)

    def finish(self) -> Network:
        steps = self._numbered()
        handed = {step.sources[0] for step in steps if step.kind in ("carry", "ladder")}
        taken = {known.symbol.partition("_")[0] for known in self._definition.quantities.values()}
        letters = iter(sorted(_TURNING_LETTERS, key=lambda letter: letter in taken))
        lettered = {}
        for step in steps:
            if step.kind == "ruler" and not (bare := self._scales[step.target].quantity).name:
                title = f"Value of step {step.number}" if step.target in handed else ""
                lettered[bare.key] = replace(bare, name=title, symbol=next(letters))
        scales = {}
        for scale in self._scales.values():
            quantities = tuple(lettered.get(known.key, known) for known in scale.quantities)
            role = scale.role if quantities[0].name else "turning"
            given = scale.quantity.key in self._definition.ranges
            scales[scale.id] = with_round_ends(
                replace(scale, quantities=quantities, role=role, given=given)
            )
        for step in steps:
            if step.kind == "ladder" and step.sources[0] not in self._problem.starts:
                # The rails start on the same rung.
                first, second = scales[step.sources[0]], scales[step.target]
                if second.curve and first.range[1] > (end := second.curve.xs[-1]):
                    # Rounding the first rail's end may have taken it to where the curve is level.
                    second = replace(second, ranges=((first.range[0], end),), open_ended=True)
                    scales[first.id] = replace(first, open_ended=True)
                high = second.range[1] if second.open_ended else first.range[1]
                scales[second.id] = replace(second, ranges=((first.range[0], high),))
        return Network(scales, steps, self._terms)
