"""The words of a sheet, as the data of ``templates/sheet.typ``.

A sentence is a list of runs, each ``[style, content]``: ``plain``, ``bold``, ``example`` (a
number of the worked example) or ``formula``.
"""

from collections.abc import Mapping
from typing import Any

from railnomo.chart.accuracy import Accuracy
from railnomo.chart.network import Network, Scale, Step, leading_to
from railnomo.chart.problem import Problem
from railnomo.definition.cases import closed_form, through_blocks
from railnomo.definition.model import Definition, Example, Quantity, Rule
from railnomo.definition.numbers import printed, round_up
from railnomo.draw.sheet.formula import formula, symbol
from railnomo.tables.text import listed

Runs = list[list[Any]]

_ROUNDING = {
    "up": "To be safe, add the hand error and round up.",
    "down": "To be safe, take off the hand error and round down.",
    "nearest": "Hand error.",
}


def sheet_words(problem: Problem, network: Network, accuracy: Accuracy) -> dict[str, Any]:
    definition = problem.definition
    words, quantities = definition.words, definition.quantities
    result = quantities[definition.result]
    first, *others = problem.examples
    values = {key: float(it) for key, it in through_blocks(definition, first.values).items()}
    values[definition.result] = definition.rounded(values[definition.result], 3)
    equation = formula(definition.equation, quantities)
    return {
        "title": words.title,
        "equation": ["row", symbol(result.symbol), ["sign", "="], equation],
        "heads": _paragraphs(
            ("Use when", _plain(words.applies)),
            ("Not for", _plain(words.not_for)),
            ("Line.", _plain(words.line_note)),
            ("Drawn for", _constants(definition)),
        ),
        "warning": words.warning,
        "steps": _steps(definition, network, values),
        "notes": _paragraphs(
            ("Two-sided scales.", _fine_sides(network)),
            ("Example", [["plain", _drawn_example(first)]]),
            *(("Try this.", _other_example(definition, example)) for example in others),
            (_ROUNDING[definition.safe_rounding], _hand_error(definition, network, accuracy)),
            ("", _variable_notes(definition)),
            ("Only for", _conditions(definition)),
            *(("", _caution(rule, quantities)) for rule in definition.cautions),
            ("Assumes:", _plain(words.assumptions)),
        ),
        "source": words.source,
    }


def _plain(text: str) -> Runs:
    return [["plain", text]] if text else []


def _paragraphs(*headed: tuple[str, Runs]) -> list[Runs]:
    return [[["bold", f"{head} "], *runs] if head else runs for head, runs in headed if runs]


def _name(quantity: Quantity) -> str:
    """Return a name as it stands inside a sentence; an acronym keeps its capitals."""
    name = quantity.name
    return name[0].lower() + name[1:] if name[1:2].islower() else name


def _conditions(definition: Definition) -> Runs:
    runs: Runs = []
    for index, rule in enumerate(definition.conditions, 1):
        runs.append(["formula", formula(rule.holds, definition.quantities, inline=True)])
        runs.append(["plain", "." if index == len(definition.conditions) else " and "])
    return runs


def _caution(rule: Rule, quantities: Mapping[str, Quantity]) -> Runs:
    test = formula(rule.holds, quantities, inline=True)
    return [["bold", f"{rule.text.rstrip('.')}: "], ["formula", test], ["plain", "."]]


def _fine_sides(network: Network) -> Runs:
    if not network.fine_scales:
        return []
    names = listed([_name(scale.quantity) for scale in network.fine_scales])
    return [
        ["plain", f"Use the shaded side of {names} if all fit on it, as in the example. "],
        ["plain", "If any does not, use the white side of them all. "],
        ["bold", "Never mix the sides."],
    ]


def _constants(definition: Definition) -> Runs:
    runs: Runs = []
    for index, (key, value) in enumerate(definition.constants.items(), 1):
        quantity = definition.quantities[key]
        amount = quantity.with_unit(printed(value, 4 if quantity.second else 10))
        if second := quantity.second:
            amount += f" ({printed(float(second.value({key: value})), 3)} {second.unit})"
        ending = "." if index == len(definition.constants) else ", "
        runs += [["plain", f"{_name(quantity)} "], ["formula", symbol(quantity.symbol)]]
        runs.append(["plain", f" = {amount}{ending}"])
    return runs


def _variable_notes(definition: Definition) -> Runs:
    runs: Runs = []
    for quantity in definition.quantities.values():
        if quantity.note:
            runs += [["formula", symbol(quantity.symbol)], ["plain", f": {quantity.note}. "]]
    return runs


def _scale(scale: Scale, values: Mapping[str, float]) -> Runs:
    """Name a scale in a step, with the worked example's value on it."""
    quantity = scale.quantity
    if scale.role == "turning":
        return [["plain", "point\u00a0"], ["bold", quantity.symbol]]
    value = printed(values[quantity.key], 7 if scale.role == "input" else 3)
    amount = quantity.with_unit(value).replace(" ", "\u00a0")
    # The brackets keep "speed 1" from running on into its value.
    amount = f"({amount})" if quantity.name[-1].isdigit() else amount
    return [["bold", _name(quantity)], ["example", f" {amount}"]]


def _step(network: Network, step: Step, values: Mapping[str, float]) -> Runs:
    target = network.scales[step.target]
    sources = [_scale(network.scales[key], values) for key in step.sources]
    if step.kind == "ladder":
        return [["plain", "Follow the rungs from "], *sources[0], ["plain", " to the other side."]]
    if step.kind == "carry":
        onward = next(it.number for it in network.steps if step.target in it.sources)
        return [["plain", f" Carry\u00a0to\u00a0{onward}."]]
    runs: Runs = [["plain", "Join "], *sources[0], ["plain", " and "], *sources[1]]
    if target.role == "turning":
        return [
            *runs,
            ["plain", ". Mark point\u00a0"],
            ["bold", target.quantity.symbol],
            ["plain", "."],
        ]
    onward_here = any(it.kind == "ruler" and step.target in it.sources for it in network.steps)
    verb = ". Mark " if onward_here else ". Read "
    runs += [["plain", verb], *_scale(target, values), ["plain", "."]]
    if target.fine:
        runs.append(["bold", " Same side on all."])
    return runs


def _steps(definition: Definition, network: Network, values: Mapping[str, float]) -> list[Any]:
    rows: dict[int, Runs] = {}
    for step in network.steps:
        rows.setdefault(step.number, []).extend(_step(network, step, values))
    if shortcut := definition.shortcut:
        needed = {step.number for step in leading_to(network.steps, shortcut.read)}
        skipped = [str(number) for number in rows if number not in needed]
        skip = f"skip step{'s' * (len(skipped) > 1)} {listed(skipped, most=len(skipped))}"
        rows[max(needed)].append(["bold", f" {shortcut.when.text}, {skip}: this is the answer."])
    return list(rows.items())


def _drawn_example(example: Example) -> str:
    return f"(dashed lines, italic figures){': ' * bool(example.label)}{example.label}."


def _other_example(definition: Definition, example: Example) -> Runs:
    label = example.label or "Another case"
    runs: Runs = [["plain", f"{label}: "]]
    for key in definition.ranges:
        runs += [["formula", symbol(definition.quantities[key].symbol)]]
        runs += [["plain", f"\u00a0{printed(example.values[key], 7)}, "]]
    answer = printed(definition.rounded(float(closed_form(definition, example.values)), 3))
    return [
        *runs,
        ["plain", f"gives {definition.quantities[definition.result].with_unit(answer)}."],
    ]


def _hand_error(definition: Definition, network: Network, accuracy: Accuracy) -> Runs:
    result = definition.quantities[definition.result]

    def error(value: float) -> str:
        return result.with_unit(f"±{printed(round_up(value))}").replace(" ", "\u00a0")

    bounds = [f"{error(it)} for readings to {printed(limit)}" for limit, it in accuracy.bounds]
    places = {"fine": "on the shaded sides"} if network.fine_scales else {}
    if definition.shortcut:
        places = {"shortcut": definition.shortcut.when.text.lower(), **places}
    bounds[:0] = (
        f"{error(accuracy.by_way.get(it, accuracy.anywhere))} {places[it]}" for it in places
    )
    bounds.append(f"{error(accuracy.anywhere)} anywhere")
    return _plain(
        f"By a model, 19 readings in 20 are within {error(accuracy.at_example)} at the "
        f"example, {', '.join(bounds)}."
    )
