"""The wording of a sheet's steps, of their worked figures and of its safety rule.

It is written here alone. The sheet's attachment hands it on to the browser page.
"""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.safety import SafetyRule
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step, leading_to, variable_of, variables_of
from railnomo.definition.model import Addend, Definition, Quantity
from railnomo.definition.numbers import printed
from railnomo.definition.starts import by_the_rules
from railnomo.draw.sheet.legend import band_noun, tag_and_name
from railnomo.tables.text import listed


@dataclass(frozen=True)
class Sentence:
    """Words in which every second part, from the second, is bold."""

    parts: tuple[str, ...] = ("",)

    def __add__(self, more: "Sentence | str") -> "Sentence":
        first, *rest = (more,) if isinstance(more, str) else more.parts
        return Sentence((*self.parts[:-1], self.parts[-1] + first, *rest))

    @property
    def text(self) -> str:
        return "".join(self.parts)


def bold(words: str) -> Sentence:
    return Sentence(("", words, ""))


def instruction(problem: Problem, network: Network, step: Step) -> Sentence:
    """Return what the reader does in a step. A carry belongs to the step before it."""
    definition = problem.definition
    if step.kind == "sum":
        return _sum(definition, network, step)
    if step.kind == "ladder":
        rail = network.scales[step.target]
        words = Sentence() + "Follow the rungs from " + bold(rail.quantity.name)
        words += " to the same number on the other side."
        if rail.open_ended:
            end = printed(rail.range[1], 4)
            words += f" Past the last heavy rung, even off the page, take the dot, at {end}."
        return words + _spaced(definition.ladders[rail.quantity.key])
    assert step.relation is not None
    first, second = (_place(network.scales[key]) for key in step.sources)
    target = network.scales[step.target]
    # From the near rail of a ladder, which has the same name, the ruler would read wrong.
    laddered = [other.target for other in network.steps if other.kind == "ladder"]
    first, second = (
        place + " (where the rung ends)" * (key in laddered)
        for place, key in zip((first, second), step.sources, strict=True)
    )
    if step.kind == "contour":
        words = Sentence() + "Go up from " + first + " and across from " + second
        words = words + ". Read " + _place(target) + " between the contours."
        return words + _below_start(problem, network, step) + _spaced(step.relation.note)
    onward = [later for later in network.steps if step.target in later.sources]
    marked = any(later.kind in ("ruler", "ladder") for later in onward)
    words = Sentence() + "Join " + first + " and " + second
    words = words + (". Mark " if marked else ". Read ") + _place(target) + "."
    for carry in (later for later in onward if later.kind == "carry"):
        number = next(later.number for later in network.steps if carry.target in later.sources)
        words += f" Carry it to step {number}."
        if (rail := network.scales[carry.target]).open_ended and rail.range[0] < rail.range[1]:
            words += " Past the end of that scale, use its end."
        elif rail.open_ended:
            words += " Every value has the same point there, so this step may be skipped."
    return (
        words
        + _below_start(problem, network, step)
        + _shortcut(definition, network, step)
        + _spaced(step.relation.note)
    )


def _spaced(words: str) -> str:
    return f" {words}" if words else ""


def _place(scale: Scale) -> Sentence:
    names = [bold(quantity.name) for quantity in scale.quantities]
    if scale.role == "turning":
        return Sentence() + "point " + bold(scale.quantity.symbol)
    if len(names) == 1:
        return names[0]
    return Sentence() + "the point where " + names[0] + " (dotted) meets " + names[1] + " (solid)"


def _below_start(problem: Problem, network: Network, step: Step) -> str:
    """Word the rules of ``definition.starts`` for the scales of one ruler line."""
    definition, words = problem.definition, ""
    if step in lesser_steps(definition, network):
        return ""  # their heading says it once for them all
    for key in (name for scale in step.sources for name in variables_of(scale)):
        if key in problem.starts:
            start = printed(problem.starts[key])
            words += f" Under {definition.quantities[key].with_unit(start)}, use {start}"
            words += _nothing(problem, network, key, step)
    return words


def _nothing(problem: Problem, network: Network, key: str, step: Step) -> str:
    """End a sentence with the cases in which a value below its scale gives a reading of zero."""
    definition = problem.definition
    cases = {name: np.array([value]) for name, value in problem.examples[0].values.items()}
    at_zero = by_the_rules(definition, {}, cases | {key: np.zeros(1)}, {key: np.zeros(1)}).values
    signed = {a.key for relation in definition.relations for a in relation.addends if a.signed}
    for later in network.steps:
        if later.kind in ("ruler", "contour") and step in leading_to(network.steps, later.target):
            name = definition.quantities[later.target].name
            if later.target in signed:
                return f", or a {name} of 0 if the value is 0 or the {name} is taken off."
            reaches_zero = abs(problem.ranges[key][0]) < 0.1 * problem.starts[key]
            if name and reaches_zero and at_zero[later.target][0] == 0:
                return f"; at 0, {name} is 0."
    return "."


def lesser_steps(definition: Definition, network: Network) -> tuple[Step, ...]:
    """Return the steps that stand last, under a heading, because a shortcut usually skips them."""
    shortcut = definition.shortcut
    return leading_to(network.steps, shortcut.zero) if shortcut and shortcut.otherwise else ()


def _shortcut(definition: Definition, network: Network, step: Step) -> Sentence:
    shortcut = definition.shortcut
    if not shortcut or step.target != shortcut.read:
        return Sentence()
    needed = {earlier.number for earlier in leading_to(network.steps, shortcut.read)}
    skipped = [str(number) for number in sorted({s.number for s in network.steps} - needed)]
    skip = f"skip step{'s' * (len(skipped) > 1)} {listed(skipped, most=len(skipped))}"
    return bold(f" {shortcut.when.text}, {skip}: this is the answer.")


def _sum(definition: Definition, network: Network, step: Step) -> Sentence:
    assert step.relation is not None
    row, quantities = step.relation, definition.quantities
    names = {key: quantity.name for key, quantity in quantities.items()}
    total = quantities[row.gives]
    for addend in row.addends:
        if (own := quantities[addend.key]).unit != total.unit and own.unit:
            names[addend.key] += f" in {own.unit}"
    if row.unsigned:
        first, second = (names[addend.key] for addend in row.addends)
        return bold(total.name) + f" = the difference of {first} and {second}." + _spaced(row.note)
    signs = ["±" if addend.signed else _sign(addend.fixed_weight or 1) for addend in row.addends]
    words = bold(total.name) + f" = {_added(row.addends, signs, names)}"
    if (shortcut := definition.shortcut) and shortcut.zero in row.sources:
        words += f". {shortcut.when.text}, {names[shortcut.zero]} is 0"
        if shortcut.otherwise:
            numbers = [lesser.number for lesser in lesser_steps(definition, network)]
            first = f"otherwise do steps {min(numbers)} to {max(numbers)} first."
            return words + "; " + bold(first + _spaced(row.note))
    return words + "." + _spaced(row.note)


def _sign(weight: float) -> str:
    return "−" if weight < 0 else "+"


def _added(addends: Sequence[Addend], signs: Sequence[str], words: Mapping[str, str]) -> str:
    """Write a sum with these words, names or figures, for its quantities."""
    parts = []
    for addend, sign in zip(addends, signs, strict=True):
        term, size, weight = words[addend.key], abs(addend.fixed_weight or 1), addend.weight
        if size != 1:
            term = f"{term} ÷ {printed(1 / size)}" if size < 1 else f"{printed(size)} × {term}"
        elif weight.op == "name":
            term = f"{words[weight.name]} × {term}"
        elif weight.op in ("+", "-"):
            shift = f"{_sign(1 if weight.op == '+' else -1)} {printed(weight.args[1].number)}"
            term = f"({words[weight.args[0].name]} {shift}) × {term}"
        parts.append(f"{sign} {term}")
    return " ".join(parts).removeprefix("+ ")


def working(
    definition: Definition, network: Network, step: Step, figures: Mapping[str, float]
) -> str:
    """Return a step in the figures of an example."""
    words = {key: printed(value, 7) for key, value in figures.items()}
    if step.kind == "ladder":
        (key,) = step.sources
        if (curve := network.scales[step.target].curve) and curve.bands:
            tag, _ = tag_and_name(curve, max(bisect_right(curve.xs, figures[key]) - 1, 0))
            return f"{band_noun(definition)} {tag}, at {words[key]}"
        return words[key]
    assert step.relation is not None
    if step.kind == "sum":
        addends = list(step.relation.addends)
        weights = {addend: float(addend.weight(figures)) for addend in addends}
        if step.relation.unsigned:
            addends.sort(key=lambda addend: -figures[addend.key])
            weights = dict(zip(addends, (1.0, -1.0), strict=True))
        words |= {key: f"({words[key]})" for key in step.relation.sources if figures[key] < 0}
        total = printed(figures[step.target], 5)
        return f"{_added(addends, [_sign(weights[addend]) for addend in addends], words)} = {total}"

    def figure(key: str) -> str:
        scale = network.scales[key]
        if scale.role == "turning":
            return scale.quantity.symbol
        found = ", ".join(words[quantity.key] for quantity in scale.quantities)
        return f"({found})" if scale.shape == "grid" else found

    first, second, target = map(figure, (*step.sources, step.target))
    return f"{first} and {second} give {target}"


def lesser_heading(problem: Problem, network: Network, rule: SafetyRule) -> Sentence:
    definition = problem.definition
    assert definition.shortcut
    steps = lesser_steps(definition, network)
    last = min(step.number for step in steps) - 1
    term, into = _skipped_term(definition)
    words = bold(definition.shortcut.otherwise)
    words += f": find the {term} first, then do steps 1 to {last}."
    if rule.term_percents:  # said here too, or the reader learns of it after the last ruler line
        share = printed(rule.term_percents[0])
        words += bold(f" For a safe figure, also add {share}% of the {term} to the {into}.")
    rulers = (step for step in steps if step.kind == "ruler")
    floored = [(k, s) for s in rulers for k in map(variable_of, s.sources) if k in problem.starts]
    if floored:
        words += " Only if a value is below its scale: use the scale’s start"
        words += _nothing(problem, network, *floored[0])
    return words


def _skipped_term(definition: Definition) -> tuple[str, str]:
    """Name the reading that a shortcut takes as nothing, and the sum that it is a term of."""
    assert definition.shortcut
    zero = definition.shortcut.zero
    total = next(row.gives for row in definition.relations if zero in row.sources)
    return definition.quantities[zero].name, definition.quantities[total].name


def second_unit(definition: Definition) -> Sentence | None:
    """Say how to work out the result's other unit, where no scale has it on its far side."""
    result = definition.quantities[definition.result]
    if not result.second or definition.relations[-1].kind != "row":
        return None
    written = definition.table["result"][result.key]["second"]["value"]
    for sign, shown in (("**", "^"), ("*", "×"), ("/", "÷"), ("-", "−")):
        written = written.replace(sign, shown)
    whole_name = rf"\b{result.key}\b"
    safe = "that figure" if definition.safe_rounding != "nearest" else result.name
    return bold(f"In {result.second.unit}") + f": {re.sub(whole_name, lambda _: safe, written)}."


def safety_sentence(definition: Definition, rule: SafetyRule) -> str:
    result = definition.quantities[definition.result]
    way, amount = definition.safe_rounding, _amount(result, rule.figure)
    percent, figure = f"{printed(rule.percent)}%", f"{printed(rule.figure)}%"
    margin = percent if rule.percent else amount
    if rule.clause == "at least" and rule.percent:
        margin += (
            f" ({amount} at least)" if way != "nearest" else f" or {amount}, whichever is more"
        )
    elsewhere = {"elsewhere": figure, "elsewhere by amount": amount}.get(rule.clause)
    above = f"; above {_amount(result, rule.limit)}, a reading may be out by {amount}"
    tail = above * (rule.clause == "above")
    if way == "nearest":
        tail = f"; outside the usual cases, within {elsewhere}" if elsewhere else tail
        return f"By a model, 19 readings in 20 are within {margin}{tail}."
    verb = "add" if way == "up" else "take off"
    unit = "a whole number" if rule.round_to == 1 else _amount(result, rule.round_to)
    words = f"To be safe, {verb} {margin} and round {way} to {unit}"
    if rule.term_percents:
        term, into = _skipped_term(definition)
        usual, other = (f"{printed(share)}%" for share in rule.term_percents)
        words += f"; first add {usual} of any {term} to the {into}, even a {term} taken off"
        elsewhere = elsewhere and f"{elsewhere} and {other}"
    if elsewhere:
        how = f"{elsewhere} instead"
        if rule.clause != "elsewhere":
            how = f"{margin} or {amount}, whichever is more"
        tail = f"; outside the usual cases, {verb} {how}"
    return f"{words}{tail}."


def _amount(quantity: Quantity, value: float) -> str:
    return quantity.with_unit(printed(value)).replace(" ", "\u00a0")
