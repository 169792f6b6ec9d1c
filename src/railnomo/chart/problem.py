"""A definition made ready to draw: proved sound, with all its ranges and its examples."""

from collections.abc import Mapping
from dataclasses import dataclass

from railnomo.chart.fine import check_fine_range, with_fine_sides
from railnomo.chart.network import Network, build_network
from railnomo.definition.cases import Cases, all_ranges, sample
from railnomo.definition.examples import worked_examples
from railnomo.definition.model import Definition, Example, Range
from railnomo.definition.soundness import check_agreement, check_inputs, check_second_units


@dataclass(frozen=True)
class Problem:
    definition: Definition
    ranges: Mapping[str, Range]
    examples: tuple[Example, ...]
    cases: Cases
    """A seeded sample of the valid cases, with the corners first."""

    def network(self, cuts: frozenset[str] = frozenset()) -> Network:
        """Return the scales and steps, with the quantities in ``cuts`` carried between panels."""
        plain = build_network(self.definition, self.ranges, cuts)
        return with_fine_sides(self.definition, plain, self.ranges, self.examples)


def prepare(definition: Definition) -> Problem:
    """Raise ``InputError`` for anything in the definition or its ranges that cannot be drawn."""
    check_inputs(definition)
    cases = sample(definition, 2000, seed=1)
    check_agreement(definition, cases)
    ranges = all_ranges(definition, cases)
    check_second_units(definition, ranges)
    check_fine_range(definition, cases)
    return Problem(definition, ranges, worked_examples(definition, cases), cases)
