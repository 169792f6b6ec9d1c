"""A sheet's one safety rule: the margin that puts 19 readings in 20 on the safe side."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from railnomo.chart.ruler import PERCENTILE_95, Nomogram, Way
from railnomo.definition.cases import is_usual
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain
from railnomo.definition.starts import Mask

# The hand error bounds 19 readings in 20 on both sides. A margin need only cover one of them.
ONE_SIDED = 1.645 / PERCENTILE_95

Clause = Literal["", "at least", "elsewhere", "elsewhere by amount", "above"]


@dataclass(frozen=True)
class SafetyRule:
    percent: float
    """Of the reading. Zero where results lie about zero, so that only ``figure`` applies."""
    round_to: float = 1.0
    clause: Clause = ""
    """What ``figure`` is: the least margin, in the result's unit; or the percentage or the amount
    outside the usual cases; or the amount for a reading over ``limit``."""
    figure: float = 0.0
    term_percents: tuple[float, ...] = ()
    """Of the reading that a shortcut skips, in the usual cases and outside them. Where that is
    taken off, its error may be any share of the result, so it has a margin of its own."""
    limit: float = 0.0

    def margin(self, reading: Array, usual: Mask, term_worth: Array) -> Array:
        """Return what the rule adds or takes off. ``term_worth`` is from ``worth_of_term``."""
        percent = np.where(usual | (self.clause != "elsewhere"), self.percent, self.figure)
        margin = np.abs(reading) * percent / 100
        if self.term_percents:
            margin = margin + term_worth * np.where(usual, *self.term_percents) / 100
        amount = (self.clause == "at least") | (~usual & (self.clause == "elsewhere by amount"))
        amount |= (self.clause == "above") & (reading > self.limit)
        return np.asarray(np.maximum(margin, self.figure * amount))


def safe_figure(
    nomogram: Nomogram, rule: SafetyRule, case: Mapping[str, float], reading: float
) -> float:
    """Return one case's reading with its margin, rounded the safe way."""
    definition, cases = (
        nomogram.definition,
        {key: np.array([case[key]]) for key in nomogram.definition.ranges},
    )
    worth = worth_of_term(definition, nomogram.way(case))
    margin = float(rule.margin(np.array([reading]), is_usual(definition, cases), worth)[0])
    steps = round(reading / rule.round_to)
    if definition.safe_rounding == "up":
        steps = math.ceil((reading + margin) / rule.round_to - 1e-9)
    elif definition.safe_rounding == "down":
        steps = math.floor((reading - margin) / rule.round_to + 1e-9)
    return float(plain(steps * rule.round_to, 12))


def needed_margin(definition: Definition, hand_error: Array) -> Array:
    return hand_error * (1.0 if definition.safe_rounding == "nearest" else ONE_SIDED)


def worth_of_term(definition: Definition, way: Way) -> Array:
    """Return what the whole of the reading that a shortcut skips is worth in the result."""
    zero = definition.shortcut.zero if definition.shortcut else ""
    if zero not in way.errors:
        return np.zeros_like(way.reading)
    keys = [relation.gives for relation in definition.relations]
    # The sum that takes it is nudged, since there it counts whichever its sign.
    row = next(row for row in definition.relations if zero in row.sources)
    weight = next(addend.weight for addend in row.addends if addend.key == zero)
    results = []
    for nudge in (0, 1e-3):
        values = dict(way.values)
        size = np.abs(weight(values) * values[zero])
        values[row.gives] = (
            np.maximum(values[row.gives], way.starts.get(row.gives, -np.inf)) + nudge * size
        )
        for relation in definition.relations[keys.index(row.gives) + 1 :]:
            values[relation.gives] = relation.value(values)
        results.append(values[definition.result])
    return np.asarray(np.abs(results[1] - results[0]) / 1e-3)
