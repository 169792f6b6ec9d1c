"""The hand error that a sheet states, and the safety rule that follows from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram, hand_errors
from railnomo.chart.safety import SafetyRule, needed_margin
from railnomo.definition.cases import Cases, greatest, is_usual, joined, pick, valid
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain, round_up
from railnomo.definition.starts import by_the_rules

# The search for the worst case may stop a little short of it, and a stated bound must hold.
_MARGIN = 1.03
_ROUNDS = 8
# A percentage that would be this many times what the median case needs gives way to an amount.
_MOST_EXCESS = 2.5
# Above this many per cent, the error outside the usual cases is stated as an amount.
_MOST_PERCENT = 30.0


@dataclass(frozen=True)
class Accuracy:
    """Hand errors, in the result's unit."""

    at_example: float
    bounds: tuple[tuple[float, float], ...]
    """In format 1, pairs: for results up to the first, the error is at most the second."""
    anywhere: float
    by_way: Mapping[str, float]
    """The most that it can be on the ``shortcut`` and on the ``fine`` sides, if there are any."""
    usual: float | None = None
    """The share of the result that nine usual cases in ten are within."""
    rule: SafetyRule | None = None
    """A sheet of format 1 has neither of these two."""


def assess(problem: Problem, nomogram: Nomogram, example: Mapping[str, float]) -> Accuracy:
    definition = problem.definition
    errors, shares = _errors(nomogram, problem.usual)
    need = float(needed_margin(definition, np.array(1.0)))
    # The most that is asked of every reading, where results that near zero would ask for more.
    fair = _percent(need * _MOST_EXCESS * float(np.median(shares)))
    zero = definition.shortcut.zero if definition.shortcut else ""

    def scores(cases: Cases) -> Array:
        ways = nomogram.ways(cases)
        error = hand_errors(ways)
        share = _share(
            definition, error, np.select([w.taken for w in ways], [w.reading for w in ways])
        )
        # A shortcut such as "equal speeds" is too narrow to search, so every case counts for it.
        short, full = ways[0], ways[-1]
        relative = [share]
        if zero:
            with np.errstate(all="ignore"):
                relative += [
                    _share(definition, short.hand_error, short.reading),
                    full.errors[zero] / full.values[zero],
                ]
        usual = is_usual(definition, cases)
        unfair = error * (need * share > fair / 100)
        return np.stack(
            [error, short.hand_error, unfair, *relative, *(row * usual for row in relative)]
        )

    starts = joined(problem.cases, problem.usual, _at_edges(definition, problem.cases))
    if problem.has_usual:
        starts = joined(
            starts, _at_edges(replace(definition, ranges=definition.usual), problem.usual)
        )
    anywhere, on_shortcut, unfair, *found = (
        _MARGIN * greatest(definition, starts, scores, _ROUNDS)
    ).tolist()
    whole, usual = np.reshape([_percent(need * share) for share in found], (2, -1)).tolist()
    usual = usual if problem.has_usual else whole
    if zero and max(whole[1:]) <= _MOST_PERCENT and _grows_with_term(problem):
        terms = (math.ceil(usual[2]), math.ceil(whole[2]))
        rule = SafetyRule(
            usual[1],
            1,
            "elsewhere" if problem.has_usual else "",
            whole[1] * problem.has_usual,
            terms,
        )
    elif fair > _MOST_PERCENT:
        rule = SafetyRule(0, 1, "at least", round_up(need * anywhere, 1))
    elif usual[0] > fair + 0.5 and (unfair < 2 * errors.max() or not problem.has_usual):
        rule = SafetyRule(fair, 1, "at least", round_up(need * unfair, 1))
    elif whole[0] <= usual[0]:
        rule = SafetyRule(whole[0])
    elif whole[0] <= _MOST_PERCENT:
        rule = SafetyRule(usual[0], 1, "elsewhere", math.ceil(whole[0]))
    else:
        rule = SafetyRule(usual[0], 1, "elsewhere by amount", round_up(need * anywhere, 1))
    # The reading is rounded to about the size of its usual error.
    unit = 10.0 ** round(math.log10(float(np.median(errors)) or anywhere))
    return Accuracy(
        at_example=float(plain(nomogram.way(example).hand_error[0], 5)),
        bounds=(),
        anywhere=round_up(anywhere),
        by_way={"shortcut": round_up(on_shortcut)} if definition.shortcut else {},
        usual=float(plain(min(float(np.quantile(shares, 0.9)), 1e3), 3)),
        rule=replace(rule, round_to=definition.round_to or unit),
    )


def _grows_with_term(problem: Problem) -> bool:
    """Whether adding to the sum that a shortcut's reading enters is the safe way."""
    definition = problem.definition
    assert definition.shortcut
    total = next(
        row.gives for row in definition.relations if definition.shortcut.zero in row.sources
    )
    values = by_the_rules(definition, problem.starts, problem.usual).values
    more = {total: values[total] + 1e-3 * np.abs(values[total])}
    change = (
        by_the_rules(definition, problem.starts, problem.usual, more).values[definition.result]
        - values[definition.result]
    )
    return bool(
        ({"up": 1, "down": -1, "nearest": np.nan}[definition.safe_rounding] * change >= 0).all()
    )


def _errors(nomogram: Nomogram, cases: Cases) -> tuple[Array, Array]:
    """Return each case's hand error, and that as a share of its reading."""
    ways = nomogram.ways(cases)
    errors = hand_errors(ways)
    readings = np.select([way.taken for way in ways], [way.reading for way in ways])
    return errors, errors / np.maximum(np.abs(readings), 1e-300)


def _share(definition: Definition, error: Array, reading: Array) -> Array:
    """A margin is a share of the reading, which may itself be short by the error."""
    short = needed_margin(definition, error) if definition.safe_rounding == "up" else 0
    return np.asarray(np.minimum(error / np.maximum(np.abs(reading) - short, 1e-300), 1e3))


def _percent(share: float) -> float:
    """Round up to a half per cent, or to one digit where it is less than that."""
    return math.ceil(200 * share - 1e-6) / 2 if share > 0.005 else round_up(100 * share, 1)


def _at_edges(definition: Definition, pool: Cases) -> Cases:
    """Return cases with most inputs at an end of their range, where rulers lie steepest."""
    generator = np.random.RandomState(2)
    cases: dict[str, Array] = {}
    for key, (low, high) in definition.ranges.items():
        ends = generator.randint(3, size=len(pool[key]))
        cases[key] = np.select([ends == 0, ends == 1], [low, high], pool[key])
    return pick(cases, valid(definition, cases))
