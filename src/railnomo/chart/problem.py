"""A definition made ready to draw: proved sound, with all its ranges and its examples."""

from collections.abc import Mapping
from dataclasses import dataclass

from railnomo.definition.cases import Cases, pick, sample, usual_sample
from railnomo.definition.examples import worked_examples
from railnomo.definition.model import Definition, Example, Range
from railnomo.definition.soundness import check_agreement, check_inputs, check_second_units
from railnomo.definition.starts import ranges_and_starts

_CASES = 2000
_FEWEST_USUAL = 200


@dataclass(frozen=True)
class Problem:
    definition: Definition
    ranges: Mapping[str, Range]
    starts: Mapping[str, float]
    """Of the scales that leave out a quantity's least values."""
    examples: tuple[Example, ...]
    cases: Cases
    """A seeded sample of the valid cases, with the corners first."""
    usual: Cases
    """A seeded sample of the usual cases, or of all where hardly any is usual."""
    has_usual: bool
    """Whether the usual cases are fewer than all."""


def prepare(definition: Definition) -> Problem:
    """Raise ``InputError`` for anything in the definition or its ranges that cannot be drawn."""
    check_inputs(definition)
    cases = sample(definition, _CASES, seed=1)
    check_agreement(definition, cases)
    ranges, starts = ranges_and_starts(definition, cases)
    check_second_units(definition, ranges)
    usual = usual_sample(definition, _CASES // 2, seed=1)
    has_usual = definition.usual != definition.ranges or bool(definition.usual_rules)
    if len(next(iter(usual.values()))) < _FEWEST_USUAL:
        usual, has_usual = pick(cases, slice(-_CASES // 2, None)), False
    examples = worked_examples(definition, cases)
    return Problem(definition, ranges, starts, examples, cases, usual, has_usual)
