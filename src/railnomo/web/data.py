"""What a page's script is told of its sheet: its scales, steps, rules and words.

A reading in the browser, like one from the PDF, comes from the ticks. The blocks' arithmetic goes
with them only to say which of the sheet's rules a case falls under.
"""

from collections.abc import Iterable
from typing import Any

from railnomo.chart import ruler
from railnomo.chart.steps import Step, leading_to
from railnomo.chart.track import EDGE_MM
from railnomo.definition.expression import Expression
from railnomo.definition.model import Definition, Relation, Rule
from railnomo.readback.printed import Printed
from railnomo.readback.reading import below_start_words, shortcut_words
from railnomo.readback.spaces import (
    FIGURE_DIGITS,
    SAFE_FIGURE,
    SECOND_FIGURE,
    answer_boxes,
    lettering,
    scales_foot_mm,
)
from railnomo.web.scales import scales_data
from railnomo.web.words import input_faults, page_words, sentence, step_words


def sheet_data(sheet: Printed) -> dict[str, Any]:
    manifest, definition = sheet.manifest, sheet.manifest.definition
    result = definition.quantities[definition.result]
    return {
        "handMm": ruler.HAND_MM,
        "percentile": ruler.PERCENTILE_95,
        "secantMm": ruler.SECANT_MM,
        "nudge": ruler.NUDGE,
        "edgeMm": EDGE_MM,
        "figureDigits": FIGURE_DIGITS,
        "inputs": [_input(definition, key) for key in definition.ranges],
        "constants": definition.constants,
        "example": manifest.example,
        "result": definition.result,
        "units": {key: quantity.unit for key, quantity in definition.quantities.items()},
        "secondUnit": result.second
        and {
            "unit": result.second.unit,
            "box": SECOND_FIGURE,
            "value": _tree(definition, result.second.value),
        },
        "rounding": definition.safe_rounding,
        "scales": scales_data(sheet),
        "steps": [_step(sheet, step) for step in manifest.steps],
        "relations": [_relation(definition, relation) for relation in definition.relations],
        "starts": {
            key: {"value": start, "words": sentence(below_start_words(sheet, [key]))}
            for key, start in manifest.starts.items()
        },
        "shortcut": _shortcut(sheet),
        "conditions": _rules(definition, definition.conditions),
        "cautions": _rules(definition, definition.cautions),
        "usualRules": _rules(definition, definition.usual_rules),
        "safety": _safety(sheet),
        "words": page_words(sheet),
        "footMm": scales_foot_mm(sheet),
        "boxes": {key: _rounded(box) for key, box in answer_boxes(sheet).items()},
        "lettering": list(map(_rounded, lettering(sheet.ink))),
    }


def _rounded(box: Iterable[float]) -> list[float]:
    return [round(float(edge), 1) for edge in box]


def _input(definition: Definition, key: str) -> dict[str, Any]:
    quantity = definition.quantities[key]
    low, high = definition.ranges[key]
    return {
        "key": key,
        "name": quantity.name,
        "unit": quantity.unit,
        "low": low,
        "high": high,
        "usual": definition.usual[key],
        "whole": quantity.limits.whole,
        "names": [(mark.label, mark.value) for mark in quantity.names],
        "faults": input_faults(definition, key),
    }


def _step(sheet: Printed, step: Step) -> dict[str, Any]:
    return {
        "kind": step.kind,
        "number": step.number,
        "from": step.sources,
        "to": step.target,
        "words": step_words(sheet, step),
        "needs": [earlier.target for earlier in leading_to(sheet.manifest.steps, step.target)],
    }


def _relation(definition: Definition, relation: Relation) -> dict[str, Any]:
    return {
        "gives": relation.gives,
        "sources": relation.sources,
        "value": _tree(definition, relation.value),
        "isRead": relation.kind != "row" and bool(definition.quantities[relation.gives].name),
        "addends": [
            {"key": addend.key, "weight": _tree(definition, addend.weight), "signed": addend.signed}
            for addend in relation.addends
        ],
    }


def _shortcut(sheet: Printed) -> dict[str, Any] | None:
    definition, steps = sheet.manifest.definition, sheet.manifest.steps
    if not (shortcut := definition.shortcut):
        return None
    taken = ruler.shortcut_steps(steps, shortcut)
    return {
        "test": _tree(definition, shortcut.when.holds),
        "zero": shortcut.zero,
        "targets": [step.target for step in taken],
        "words": sentence(shortcut_words(sheet, taken[-1].number)),
    }


def _safety(sheet: Printed) -> dict[str, Any]:
    rule = sheet.manifest.accuracy.rule
    assert rule
    return {
        "box": SAFE_FIGURE,
        "percent": rule.percent,
        "roundTo": rule.round_to,
        "clause": rule.clause,
        "figure": rule.figure,
        "limit": rule.limit,
        "termPercents": rule.term_percents,
    }


def _rules(definition: Definition, rules: Iterable[Rule]) -> list[dict[str, Any]]:
    return [{"test": _tree(definition, rule.holds), "text": rule.text} for rule in rules]


def _tree(definition: Definition, expression: Expression) -> list[Any]:
    def branch(node: Expression) -> list[Any]:
        if node.op in ("number", "name"):
            return [node.op, node.number if node.op == "number" else node.name]
        points = [node.curve.xs, node.curve.ys] if node.curve else []
        return [node.op, *map(branch, node.args), *points]

    return branch(expression.given(definition.constants))
