"""A sheet's heading and notes, as the data of ``templates/sheet.typ``.

A sentence is a list of runs, each ``[style, content]``: ``plain``, ``bold``, ``whole`` (never
broken over two lines) or ``formula``.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from railnomo.chart.problem import Problem
from railnomo.definition.cases import closed_form
from railnomo.definition.expression import apply, name
from railnomo.definition.model import Definition, Example, Quantity, Rule
from railnomo.definition.numbers import printed
from railnomo.draw.sheet.formula import formula, symbol

Runs = list[list[Any]]

_BY_A_MODEL = "By a model of the hand, the margin covers 19 readings in 20."
_UNDOING = {"up": "take the margin off", "down": "add the margin to"}
_BEFORE_UNIT = re.compile(r"(?<=[0-9]) (?=(?:s|m|min|km)\b)")


def sheet_words(problem: Problem, drawn: Sequence[Example]) -> dict[str, Any]:
    definition = problem.definition
    words, quantities = definition.words, definition.quantities
    equation = apply("==", name(definition.result), definition.equation)
    others = dict.fromkeys(
        (example.label, tuple(example.values.items()))
        for example in (*drawn[1:], *problem.examples[1:])
    )
    return {
        "title": words.title,
        "equation": formula(equation, quantities),
        "heads": _paragraphs(
            ("Use when", _plain(words.applies)),
            ("Not for", _plain(words.not_for)),
            ("Line.", _plain(words.line_note)),
            ("Drawn for", _constants(definition)),
        ),
        "warning": words.warning,
        "notes": _paragraphs(
            ("Usual cases:" if problem.has_usual else "Inputs:", _inputs(problem)),
            ("Only for", _conditions(definition)),
            *(("", _caution(rule, quantities)) for rule in definition.cautions),
            ("Assumes:", _plain(_BEFORE_UNIT.sub("\u00a0", words.assumptions))),
            ("Corners", _plain("have their own values, in italics." * definition.has_contours)),
            ("Example:", _plain(drawn[0].label and f"{drawn[0].label}.")),
            *(
                ("Try:", _other_example(definition, label, dict(values)))
                for label, values in others
            ),
            ("Backwards:", _backwards(problem)),
            ("", _plain(_BY_A_MODEL * (definition.safe_rounding != "nearest"))),
        ),
        "caveat": words.caveat,
        "source": words.source.replace("eq. ", "eq.\u00a0"),
    }


def _plain(text: str) -> Runs:
    return [["plain", text]] if text else []


def _paragraphs(*headed: tuple[str, Runs]) -> list[Runs]:
    return [
        [["bold", f"{head} ".replace(" ", "\u00a0")], *runs] if head else runs
        for head, runs in headed
        if runs
    ]


def _joined(parts: Sequence[Runs], between: str) -> Runs:
    ends = [*[between] * (len(parts) - 1), "."]
    return [run for part, end in zip(parts, ends, strict=False) for run in (*part, ["plain", end])]


def _named(quantity: Quantity, rest: str) -> Runs:
    return [
        ["plain", "" if quantity.goes_by_symbol else f"{quantity.name}\u00a0"],
        ["formula", symbol(quantity.symbol)],
        ["plain", rest],
    ]


def _inputs(problem: Problem) -> Runs:
    """Name every input, since some have no scale, with its symbol, usual values and note."""
    definition, parts = problem.definition, []
    for key, (low, high) in (definition.usual if problem.has_usual else definition.ranges).items():
        quantity = definition.quantities[key]
        span = quantity.with_unit(f"{printed(low)}{' to ' if low < 0 else '–'}{printed(high)}")
        names = ", ".join(f"{mark.label}\u00a0{printed(mark.value)}" for mark in quantity.names)
        note = "".join(f" ({words})" for words in (quantity.note, names) if words)
        parts.append([*_named(quantity, "\u00a0"), ["whole", span], *_plain(note)])
    noted = [
        q for key, q in definition.quantities.items() if q.note and key not in definition.ranges
    ]
    if problem.has_usual and definition.words.usual_note:
        parts.append(_plain(definition.words.usual_note))
    return _joined(parts + [_named(quantity, f": {quantity.note}") for quantity in noted], "; ")


def _conditions(definition: Definition) -> Runs:
    rules = definition.conditions
    return _joined(
        [[["formula", formula(r.holds, definition.quantities, inline=True)]] for r in rules],
        " and ",
    )


def _caution(rule: Rule, quantities: Mapping[str, Quantity]) -> Runs:
    test = formula(rule.holds, quantities, inline=True)
    return [["bold", f"{rule.text.rstrip('.')}: "], ["formula", test], ["plain", "."]]


def _constants(definition: Definition) -> Runs:
    parts = []
    for key, value in definition.constants.items():
        quantity = definition.quantities[key]
        amount = quantity.with_unit(printed(value, 4 if quantity.second else 10))
        if second := quantity.second:
            amount += f" ({printed(float(second.value({key: value})), 3)} {second.unit})"
        parts.append(_named(quantity, f" = {amount}"))
    return _joined(parts, ", ")


def _other_example(definition: Definition, label: str, values: Mapping[str, float]) -> Runs:
    runs: Runs = _plain(label and f"{label}, ")
    for key in definition.ranges:
        runs += [["formula", symbol(definition.quantities[key].symbol)]]
        runs += [["plain", f"\u00a0{printed(values[key], 7)}, "]]
    answer = printed(definition.rounded(float(closed_form(definition, values)), 3))
    answer = definition.quantities[definition.result].with_unit(answer)
    return [*runs, ["plain", "reads "], ["whole", f"{answer}."]]


def _backwards(problem: Problem) -> Runs:
    """An input that enters once can be found from the result, by undoing the steps."""
    definition = problem.definition
    if any(curve.xs[-1] <= problem.ranges[key][0] for key, curve in definition.banded.items()):
        return []  # a curve that is level all over the sheet hides what went into it
    uses = Counter(
        key
        for relation in definition.relations
        for key in relation.value.names
        if key in definition.ranges
    )
    once = [
        [["formula", symbol(definition.quantities[key].symbol)]]
        for key in definition.ranges
        if uses[key] == 1
    ]
    if not once:
        return []
    how = "work the steps in reverse"
    if definition.has_contours:
        how = "follow the grid from the input that you know to the contour"
        how += ", and undo each sum" * (len(definition.relations) > 1)
    if way := _UNDOING.get(definition.safe_rounding):
        how = f"{way} your target, then {how}"
    return [["plain", "for "], *_joined(once, ", ")[:-1], ["plain", f", {how}."]]
