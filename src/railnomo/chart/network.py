"""The scales and steps of a sheet, before any of them has a place on the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from railnomo.definition.expression import Array, Curve, Expression, apply, number
from railnomo.definition.model import Definition, Quantity, Range, Relation
from railnomo.definition.soundness import check_scale, check_slant

Role = Literal["input", "turning", "between", "carried", "result"]
StepKind = Literal["ruler", "ladder", "carry"]

_TURNING_LETTERS = "PQRSUWXYZABCDEFGHJKLMNTVO"


@dataclass(frozen=True)
class Scale:
    """One straight line of the sheet. ``function`` of its quantity spaces its graduations."""

    id: str
    quantity: Quantity
    role: Role
    function: Expression
    range: Range
    slant: bool = False
    panel: int = -1
    fine: bool = False
    """Whether its second graduation is a fine range, not another unit."""

    @property
    def open_ended(self) -> bool:
        """Whether its last value stands for every greater one too."""
        return self.curve is not None and self.range[0] < self.range[1] == self.curve.xs[-1]

    def spacing(self, value: ArrayLike) -> Array:
        return self.function({self.quantity.key: value})

    @property
    def curve(self) -> Curve | None:
        """The curve whose bends and bands this scale shows, if it is spaced by one."""
        curves = (it for it in self.function.walk() if it.curve and it.args[0].op == "name")
        return next((it.curve for it in curves), None)


@dataclass(frozen=True)
class Term:
    """A scale as a block uses it: the term is ``gain * spacing + offset``."""

    scale: str
    gain: float = 1.0
    offset: float = 0.0

    def of(self, spacing: Array) -> Array:
        return self.gain * spacing + self.offset


@dataclass(frozen=True)
class Step:
    """One move of the reader's, from ``sources`` to the scale ``target``.

    On a ruler line, ``terms`` are a sum's two terms and then the sum, or else an N chart's
    product, its upright factor and its slanting factor.
    """

    kind: StepKind
    sources: tuple[str, ...]
    target: str
    number: int = 0
    """As printed. A carry has the number of the step that it follows."""
    relation: Relation | None = None
    terms: tuple[Term, ...] = ()

    @property
    def is_sum(self) -> bool:
        return self.relation is not None and self.relation.kind == "sum"


@dataclass(frozen=True)
class Network:
    scales: Mapping[str, Scale]
    steps: tuple[Step, ...]

    @property
    def panel_count(self) -> int:
        return 1 + max(scale.panel for scale in self.scales.values())

    @property
    def fine_scales(self) -> list[Scale]:
        return [scale for scale in self.scales.values() if scale.fine]


def leading_to(steps: Sequence[Step], target: str) -> tuple[Step, ...]:
    """Return those of the steps that a reading on ``target`` needs, in order."""
    needed, found = {target}, []
    for step in reversed(steps):
        if step.target in needed:
            needed.update(step.sources)
            found.append(step)
    return tuple(reversed(found))


def build_network(
    definition: Definition, ranges: Mapping[str, Range], cuts: frozenset[str] = frozenset()
) -> Network:
    """Join the blocks on shared scales. A value is carried where they cannot share, or at a cut."""
    builder = _Builder(definition, ranges, cuts)
    for relation in definition.relations:
        builder.add(relation)
    return builder.finish()


class _Builder:
    def __init__(
        self, definition: Definition, ranges: Mapping[str, Range], cuts: frozenset[str]
    ) -> None:
        self._definition, self._ranges, self._cuts = definition, ranges, cuts
        self._scales: dict[str, Scale] = {}
        self._steps: list[Step] = []

    def add(self, relation: Relation) -> None:
        first, second = relation.terms
        slant = self._slant(relation)
        if slant == 2:  # x = a b is drawn as a = x (1/b)
            second = apply("/", number(1), second)
        sources = [
            self._source(relation, term, slant == index)
            for index, term in enumerate((first, second))
        ]
        role: Role = "result" if relation.gives == self._definition.result else "between"
        target = Term(self._new(relation, relation.function, role, slant == 2).id)
        terms = (*sources, target)
        if slant in (0, 1):
            terms = (target, sources[1 - slant], sources[slant])
        ids = tuple(source.scale for source in sources)
        self._steps.append(Step("ruler", ids, target.scale, relation=relation, terms=terms))

    def _slant(self, relation: Relation) -> int | None:
        """Say which of a product's two terms, or (2) its result, lies on the slanting scale."""
        if relation.kind == "sum":
            return None
        keys = [term.names[0] for term in relation.terms]
        if relation.slant:
            return [*keys, relation.gives].index(relation.slant)
        inputs = self._definition.ranges
        return 0 if keys[0] in inputs and keys[1] not in inputs else 1

    def _new(self, relation: Relation, function: Expression, role: Role, slant: bool) -> Scale:
        (key,) = function.names
        count = sum(scale.quantity.key == key for scale in self._scales.values())
        quantity = self._definition.quantities[key]
        scale_id = f"{key}#{count + 1}" if count else key
        scale = Scale(scale_id, quantity, role, function, self._ranges[key], slant)
        if scale.curve and scale.range[1] > scale.curve.xs[-1]:
            end = scale.curve.xs[-1]  # level from here on, so the scale ends "and above"
            scale = replace(scale, range=(min(scale.range[0], end), end))
        place = f"blocks[{relation.block}]"
        check_scale(self._definition, place, function, scale.range, bent=bool(scale.curve))
        if slant:
            check_slant(self._definition, place, function, scale.range)
        self._scales[scale.id] = scale
        return scale

    def _source(self, relation: Relation, function: Expression, slant: bool) -> Term:
        (key,) = function.names
        if key in self._definition.ranges:
            return Term(self._new(relation, function, "input", slant).id)
        earlier = self._scales[key]
        apart = slant or earlier.slant or earlier.quantity.carry or key in self._cuts
        ladder = key in self._definition.ladders
        if ladder and (slant or earlier.slant):
            raise self._definition.fault(
                f"blocks[{relation.block}]",
                f"a ladder cannot reach '{key}' on a slanting scale. Remove the ladder.",
            )
        if not apart and not ladder and (shared := _shared(earlier, function)):
            return shared
        scale = self._new(relation, function, "carried", slant)
        # The number is taken across as soon as it has been read.
        after = next(index for index, step in enumerate(self._steps) if step.target == key)
        kind: StepKind = "ladder" if ladder and key not in self._cuts else "carry"
        self._steps.insert(after + 1, Step(kind, (key,), scale.id))
        return Term(scale.id)

    def _numbered(self) -> tuple[Step, ...]:
        steps, count = [], 0
        for step in self._steps:
            count += step.kind != "carry"
            steps.append(replace(step, number=count))
        return tuple(steps)

    def finish(self) -> Network:
        steps = self._numbered()
        root = {steps[-1].target: steps[-1].target}
        for step in reversed(steps):
            root |= {it: it if step.kind == "carry" else root[step.target] for it in step.sources}
        panels = [step.target for step in steps if root[step.target] == step.target]
        carried = {step.sources[0] for step in steps if step.kind != "ruler"}
        taken = {it.symbol.partition("_")[0] for it in self._definition.quantities.values()}
        letters = iter(sorted(_TURNING_LETTERS, key=lambda letter: letter in taken))
        quantities = {}
        for step in steps:
            quantity = self._scales[step.target].quantity
            if step.kind == "ruler" and not quantity.name:
                name = f"Value of step {step.number}" if step.target in carried else ""
                quantities[quantity.key] = replace(quantity, name=name, symbol=next(letters))
        scales = {}
        for scale in self._scales.values():
            quantity = quantities.get(scale.quantity.key, scale.quantity)
            role = scale.role if quantity.name else "turning"
            panel = panels.index(root[scale.id])
            scales[scale.id] = replace(scale, quantity=quantity, role=role, panel=panel)
        return Network(scales, steps)


def _shared(scale: Scale, function: Expression) -> Term | None:
    """Return ``function`` as a term on ``scale``, if the two are spaced alike."""
    values = np.linspace(*scale.range, 33)
    have, want = scale.spacing(values), function({scale.quantity.key: values})
    with np.errstate(all="ignore"):
        gain = (want[-1] - want[0]) / (have[-1] - have[0])
        offset = want[0] - gain * have[0]
        alike = np.abs(gain * have + offset - want).max() < 1e-8 * abs(want[-1] - want[0])
    return Term(scale.id, float(gain), float(offset)) if alike else None
