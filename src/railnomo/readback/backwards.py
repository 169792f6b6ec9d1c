"""A sheet read backwards: one input from the result and the others, on the ink alone.

The sheet is worked forwards for many values of the unknown, so sums, curves, grids and contours
need no inverse of their own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from railnomo.chart.ruler import Way
from railnomo.chart.safety import worth_of_term
from railnomo.definition.backwards import Question, question_of, solve
from railnomo.definition.cases import is_usual
from railnomo.definition.expression import Array
from railnomo.definition.numbers import plain
from railnomo.definition.roots import Response, Solution
from railnomo.errors import InputError
from railnomo.readback.coverage import check_in_ranges
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Move, Point, Reading, read_case

# A reading this near its target, as a share of the hand error, touches it. That is about 0.005 mm,
# the precision of a scale that is recovered from its ticks.
_TOUCH = 0.01
_READ_DIGITS, _SAFE_DIGITS = 5, 3


def read_backwards(sheet: Printed, given: Mapping[str, float | str]) -> Reading:
    """Return the reading of the lowest solution, with all the solutions beside it."""
    definition = sheet.manifest.definition
    question = question_of(definition, given)
    bounds = definition.ranges[question.unknown]
    check_in_ranges(sheet, question.case(bounds[0]))
    response = Response(
        lambda values: _read(sheet, question, values), bounds, question.known.values()
    )
    solutions = []
    if response.reach:
        closest = question.case(response.nearest(question.target))
        tolerance = _TOUCH * float(sheet.nomogram.way(closest).hand_error[0])
        solutions = response.solutions(question.goal(tolerance, _READ_DIGITS, jumps=True))
    if not solutions:
        raise InputError(
            question.unanswered(bounds, response.reach, f" on {sheet.origin}") + _aside(question)
        )
    first = solutions[0]
    forwards = read_case(sheet, question.case(first.value))
    return replace(
        forwards,
        reading=first.value,
        exact=_exact(question, first),
        hand_error=response.spread(first.value, forwards.hand_error),
        unit=definition.quantities[question.unknown].unit,
        steps=_turned(sheet, question.unknown, forwards.steps),
        safe=_safe(sheet, question, solutions),
        solved_for=question.unknown,
        target=question.target,
        solutions=tuple(solutions),
    )


def _read(sheet: Printed, question: Question, values: Array, with_margin: bool = False) -> Array:
    definition, rule = question.definition, sheet.manifest.accuracy.rule
    cases = question.cases(values)

    def figure(way: Way) -> Array:
        reading = way.reading
        if with_margin and rule:
            usual, worth = is_usual(definition, cases), worth_of_term(definition, way)
            margin = rule.margin(reading, usual, worth)
            reading = reading + (margin if definition.safe_rounding == "up" else -margin)
        return np.where(way.on_sheet, reading, np.nan)

    ways = sheet.nomogram.ways(cases)
    with np.errstate(all="ignore"):
        readings = np.select([way.taken for way in ways], [figure(way) for way in ways])
    return np.where(question.allowed(cases), readings, np.nan)


def _aside(question: Question) -> str:
    """Say where the equation has a solution that the sheet does not show."""
    try:
        inside, outside = solve(question)
    except InputError:
        return ""
    value = plain((inside or outside)[0].rounded)
    return f" The equation has {question.unknown}={value}: use railnomo calc."


def _exact(question: Question, read: Solution) -> float:
    """Return the equation's nearest solution, or where it has none, its closest approach."""
    low, high = question.definition.ranges[question.unknown]
    least, most = question.widest
    # The ink's solution may lie just inside a range whose end the equation's lies just past.
    spare = 0.05 * (high - low)
    response, solutions = question.by_equation((max(low - spare, least), min(high + spare, most)))
    values = (
        float(np.clip(read.value, *one.stretch)) if one.stretch else one.value for one in solutions
    )
    return min(
        values, key=lambda value: abs(value - read.value), default=response.nearest(question.target)
    )


def _safe(sheet: Printed, question: Question, solutions: Sequence[Solution]) -> float | None:
    """Return the nearest value at which the reading meets the target with the sheet's margin."""
    first = solutions[0]
    if not sheet.manifest.accuracy.rule or not first.bound:
        return None
    low, high = question.definition.ranges[question.unknown]
    if first.bound == "at most":
        high = first.value
    else:
        low, high = first.value, solutions[1].value if solutions[1:] else high
    goal = question.goal(0.0, _SAFE_DIGITS, jumps=True)
    if goal.excess(_read(sheet, question, np.array([first.rounded]), with_margin=True))[0] <= 0:
        return first.rounded  # a whole number may have the margin to spare
    if low == high:
        return None
    response = Response(
        lambda values: _read(sheet, question, values, with_margin=True),
        (low, high),
        question.known.values(),
    )
    values = (one.rounded for one in response.solutions(goal) if one.bound == first.bound)
    return min(values, key=lambda value: abs(value - first.value), default=None)


def _turned(sheet: Printed, unknown: str, moves: tuple[Move, ...]) -> tuple[Move, ...]:
    """Return the moves as a reader makes them: the known side first, then back from the result.

    An input that enters twice is found only by trial, so its moves stay as they are.
    """
    rows = sheet.manifest.definition.relations
    if any(unknown in addend.weight.names for row in rows for addend in row.addends):
        return moves
    plain_moves, turned, latest, reached = [], [], unknown, {unknown}
    for move in moves:
        *sources, found = move.points
        entries = [point for point in sources if {point.scale, point.second_scale} & reached]
        if not entries:
            plain_moves.append(move)
            continue
        entry = entries[0]
        names = [name for name in (entry.scale, entry.second_scale) if name in reached]
        if len(entries) > 1 or names != [latest] or entry.weight == 0:
            return moves
        others = [point for point in sources if point is not entry]
        if weight := entry.weight:
            found = replace(found, weight=1 / weight)
            others = [replace(term, weight=-(term.weight or 0) / weight + 0.0) for term in others]
        turned.append(replace(move, points=(found, *others, _facing(sheet, entry, latest))))
        # A carry onto a grid ends on a point that is named after either of its quantities.
        latest = latest if move.kind in ("carry", "ladder") else found.scale
        reached.add(latest)
    return (*plain_moves, *reversed(turned))


def _facing(sheet: Printed, point: Point, key: str) -> Point:
    """Return a point as the one that a move finds. On a grid, ``key`` then comes first."""
    if point.scale == key:
        return replace(point, weight=None)
    return replace(
        point,
        scale=key,
        symbol=sheet.manifest.definition.quantities[key].symbol,
        value=point.second_value,
        second_scale=point.scale,
        second_value=point.value,
    )
