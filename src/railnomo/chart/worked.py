"""The cases that a sheet works through, with the figures that a careful reader would write down."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram
from railnomo.chart.steps import Step
from railnomo.definition.cases import Cases, pick, valid
from railnomo.definition.examples import rounded_case
from railnomo.definition.model import Example
from railnomo.definition.numbers import plain
from railnomo.definition.starts import by_the_rules

_MOST_TRIED = 40


def drawn_examples(problem: Problem) -> tuple[Example, ...]:
    """Return one example, or two if the first takes a shortcut past some of the steps.

    Neither leans on a rule for values below a scale's start, or past the end of a banded one.
    """
    definition = problem.definition
    found: list[Example] = []
    for example in _candidates(problem):
        case = {key: np.array([value]) for key, value in example.values.items()}
        worked = by_the_rules(definition, problem.starts, case)
        skipped = {key for key, mask in worked.skipped.items() if mask[0]}
        if worked.raised[definition.result][0] or not valid(definition, case)[0]:
            continue
        if any(worked.values[key][0] > curve.xs[-1] for key, curve in definition.banded.items()):
            continue
        if not skipped:
            return (*found, example)
        if not found and definition.shortcut and skipped == {definition.shortcut.zero}:
            found.append(example)
    return problem.examples[:1]


def _candidates(problem: Problem) -> Iterator[Example]:
    yield from problem.examples
    for index in range(_MOST_TRIED):
        case = {
            key: float(value[0])
            for key, value in pick(problem.usual, slice(index, index + 1)).items()
        }
        yield Example("", rounded_case(problem.definition, case))


def example_of(nomogram: Nomogram, examples: Sequence[Mapping[str, float]]) -> dict[Step, int]:
    """Say which of the examples each step shows: the first that takes it."""
    shown: dict[Step, int] = {}
    for index, case in enumerate(examples):
        way = nomogram.way(case)
        for step in way.steps:
            if way.laid[step.target][0]:
                shown.setdefault(step, index)
    return shown


def written_figures(nomogram: Nomogram, case: Mapping[str, float]) -> dict[str, float]:
    """Round each reading to the digits that a ruler gives, and go on from it as rounded."""
    definition, way = nomogram.definition, nomogram.way(case)
    cases = {key: np.array([value]) for key, value in case.items()}
    known: Cases = {}
    for relation in definition.relations:
        if (key := relation.gives) in way.errors and relation.kind != "row":
            value = float(by_the_rules(definition, nomogram.starts, cases, known).values[key][0])
            if relation.kind == "contour":  # which may be drawn on the safe side
                value = float(way.values[key][0])
            error = float(way.errors[key][0]) or 1.0
            digits = -math.floor(math.log10(min(error * 0.7, abs(value) / 30 or error)))
            known[key] = np.array([round(value + 1e-9 * error, digits)])
    values = by_the_rules(definition, nomogram.starts, cases, known).values
    return {
        **definition.constants,
        **{key: float(plain(value[0], 9)) for key, value in values.items()},
    }
