"""The hand error that a sheet states, and the safety rule that follows from it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram, Way, hand_errors, readings_of
from railnomo.chart.safety import SafetyRule, needed_margin
from railnomo.definition.cases import Cases, at_edges, greatest, is_usual, joined
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain, round_up
from railnomo.definition.starts import by_the_rules

# The search for the worst case may stop a little short of it, and a stated bound must hold.
_MARGIN = 1.03
_ROUNDS = 8
# Where small results need a large percentage, a lesser one with a least amount may ask less of the
# reader. The percentages tried are those that cover these shares of the usual cases.
_LESSER_RANKS = (0.8, 0.95, 0.99)
# Where large results crowd at the end of their scale, the percentage may be for the others alone.
# The limits tried lie over these shares of the usual readings, and the search goes a little past.
_LIMIT_RANKS, _PAST_LIMIT = (0.9, 0.99), 1.1
# How much the margin outside the usual cases counts, in choosing among rules.
_OTHER_CASES = 0.1
# A rule with two figures for the usual cases must ask this much less than one with a single figure.
_MIXED = 0.5
# A reading that a shortcut skips has a margin of its own, unless that would be more than this.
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
    errors, readings = _read(nomogram.ways(problem.usual))
    shares = np.minimum(errors / np.maximum(np.abs(readings), 1e-300), 1e3)
    need = float(needed_margin(definition, np.array(1.0)))
    lesser = sorted({_percent(need * share) for share in np.quantile(shares, _LESSER_RANKS)})
    limits = sorted(
        {round_up(limit, 1) for limit in np.quantile(readings, _LIMIT_RANKS) if limit > 0}
    )
    worst = _worst(problem, nomogram, lesser, limits)
    rules = list(_rules(problem, worst, lesser, limits))

    def burden(rule: SafetyRule) -> float:
        """The margin that the rule asks in the usual cases, and a little of that in the others."""
        size = np.maximum(np.abs(readings), 0.2 * np.median(np.abs(readings)) + 1e-300)
        usual, other = (
            rule.margin(readings, np.full(len(size), flag), 0 * size) for flag in (True, False)
        )
        # A margin as large as the reading makes it useless, and a larger one is no worse.
        usual, other = np.minimum([usual / size, other / size], 1)
        mixed = problem.has_usual and rule.clause in ("at least", "above")
        return round(float(np.mean(usual + _OTHER_CASES * other)) * (1 + _MIXED * mixed), 6)

    # The reading is rounded by no more than twice its usual error.
    unit = 10.0 ** math.floor(math.log10(2 * (float(np.median(errors)) or worst.error)))
    return Accuracy(
        at_example=float(plain(nomogram.way(example).hand_error[0], 5)),
        bounds=(),
        anywhere=round_up(worst.error),
        by_way={"shortcut": round_up(worst.on_shortcut)} if definition.shortcut else {},
        usual=float(plain(float(np.quantile(shares, 0.9)), 3)),
        rule=replace(min(rules, key=burden), round_to=definition.round_to or unit),
    )


@dataclass(frozen=True)
class _Worst:
    """The greatest hand errors on a sheet."""

    error: float
    on_shortcut: float
    beyond: Sequence[float]
    """For each of some percentages, among the cases that it does not cover."""
    below: Sequence[float]
    """As a share of the result, for each of some limits, among the readings up to it."""
    shares: Sequence[float]
    """Of the result; then, where a shortcut skips a reading, of the result without it and of it."""
    usual_shares: Sequence[float]


def _worst(
    problem: Problem, nomogram: Nomogram, percents: Sequence[float], limits: Sequence[float]
) -> _Worst:
    definition = problem.definition
    zero = definition.shortcut.zero if definition.shortcut else ""

    def scores(cases: Cases) -> Array:
        ways = nomogram.ways(cases)
        error, reading = _read(ways)
        shares = [_share(definition, error, reading)]
        # A shortcut such as "equal speeds" is too narrow to search, so every case counts for it.
        short, full = ways[0], ways[-1]
        if zero:
            with np.errstate(all="ignore"):
                shares.append(_share(definition, short.hand_error, short.reading))
                shares.append(full.errors[zero] / full.values[zero])
        needed = 100 * needed_margin(definition, shares[0])
        beyond = (error * (_MARGIN * needed > percent) for percent in percents)
        below = (shares[0] * (reading <= _PAST_LIMIT * limit) for limit in limits)
        usual = is_usual(definition, cases)
        return np.stack(
            [error, short.hand_error, *beyond, *below, *shares, *(row * usual for row in shares)]
        )

    starts = joined(problem.cases, problem.usual, at_edges(definition, problem.cases))
    if problem.has_usual:
        starts = joined(
            starts, at_edges(replace(definition, ranges=definition.usual), problem.usual)
        )
    error, on_shortcut, *rest = (_MARGIN * greatest(definition, starts, scores, _ROUNDS)).tolist()
    beyond, below, both = np.split(rest, [len(percents), len(percents) + len(limits)])
    shares, usual_shares = np.reshape(both, (2, -1)).tolist()
    return _Worst(
        error,
        on_shortcut,
        beyond.tolist(),
        below.tolist(),
        shares,
        usual_shares if problem.has_usual else shares,
    )


def _rules(
    problem: Problem, worst: _Worst, percents: Sequence[float], limits: Sequence[float]
) -> Iterator[SafetyRule]:
    """Yield rules that each hold over the whole sheet, the plainest first."""
    need = float(needed_margin(problem.definition, np.array(1.0)))
    whole, usual = (
        [_percent(need * share) for share in row] for row in (worst.shares, worst.usual_shares)
    )
    amount = round_up(need * worst.error, 1)
    if len(whole) > 1 and max(whole[1:]) <= _MOST_PERCENT and _grows_with_term(problem):
        terms = (math.ceil(usual[2]), math.ceil(whole[2]))
        yield SafetyRule(
            usual[1],
            1,
            "elsewhere" if problem.has_usual else "",
            whole[1] * problem.has_usual,
            terms,
        )
        return
    if whole[0] < 100:
        clause = ("elsewhere", math.ceil(whole[0])) if whole[0] > usual[0] else ("", 0)
        yield SafetyRule(usual[0], 1, *clause)  # type: ignore[arg-type]
    if problem.has_usual and usual[0] < 100:
        yield SafetyRule(usual[0], 1, "elsewhere by amount", amount)
    yield SafetyRule(0, 1, "at least", amount)
    for percent, error in zip(percents, worst.beyond, strict=True):
        if error and percent < 100:
            yield SafetyRule(percent, 1, "at least", round_up(need * error, 1))
    for limit, share in zip(limits, worst.below, strict=True):
        if share and need * share < 1 and need * worst.shares[0] >= 1:
            yield SafetyRule(_percent(need * share), 1, "above", amount, limit=limit)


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


def _read(ways: Sequence[Way]) -> tuple[Array, Array]:
    """Return each case's hand error and its reading."""
    return hand_errors(ways), readings_of(ways)


def _share(definition: Definition, error: Array, reading: Array) -> Array:
    """A margin is a share of the reading, which may itself be short by the error."""
    short = needed_margin(definition, error) if definition.safe_rounding == "up" else 0
    return np.asarray(np.minimum(error / np.maximum(np.abs(reading) - short, 1e-300), 1e3))


def _percent(share: float) -> float:
    """Round up to a half per cent, or to one digit where it is less than that."""
    return math.ceil(200 * share - 1e-6) / 2 if share > 0.005 else round_up(100 * share, 1)
