"""A case with its result given and one input left out, and that input found from the equation."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.definition.cases import Cases, check_values, closed_form
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition, Limits, Range
from railnomo.definition.numbers import plain
from railnomo.definition.roots import Goal, Response, Solution
from railnomo.definition.starts import Mask
from railnomo.errors import InputError
from railnomo.tables.text import listed

# The equation is searched this many times beyond each end of a range. Much further, and a
# mistaken target would be answered with an absurd train rather than refused.
_BEYOND = 10
# Of the target: what rounding in floats may leave of a result that meets it exactly.
_EXACT = 1e-11


@dataclass(frozen=True)
class Question:
    definition: Definition
    unknown: str
    known: Mapping[str, float]
    """The other inputs, and the constants."""
    target: float

    def case(self, value: float) -> dict[str, float]:
        return {**self.known, self.unknown: value}

    def cases(self, values: Array) -> Cases:
        same = {key: np.full(values.shape, value) for key, value in self.known.items()}
        return {**same, self.unknown: values}

    def allowed(self, cases: Cases) -> Mask:
        holds = np.ones(cases[self.unknown].shape, dtype=bool)
        for rule in self.definition.conditions:
            holds &= rule.holds(cases) > 0
        return holds

    def goal(self, tolerance: float, digits: int = 5, jumps: bool = False) -> Goal:
        whole = self.definition.quantities[self.unknown].limits.whole
        return Goal(self.target, self.definition.safe_rounding, tolerance, whole, digits, jumps)

    def by_equation(self, bounds: Range) -> tuple[Response, list[Solution]]:
        def forward(values: Array) -> Array:
            cases = self.cases(values)
            return np.where(self.allowed(cases), closed_form(self.definition, cases), np.nan)

        response = Response(forward, bounds, self.known.values())
        size = abs(self.target) or min(max(map(abs, response.reach or (1,))), 1)
        return response, response.solutions(self.goal(_EXACT * size))

    @property
    def widest(self) -> Range:
        """How far beyond its range the unknown is looked for. It does not pass zero unasked."""
        low, high = self.definition.ranges[self.unknown]
        limits = self.definition.quantities[self.unknown].limits
        return _lowered(low, limits), min(
            high * _BEYOND if high > 0 else high / _BEYOND, limits.most
        )

    def unanswered(self, bounds: Range, reach: Range | None, where: str = "") -> str:
        """Say that there is no solution, and what the result can be."""
        definition = self.definition
        unknown, result = (definition.quantities[key] for key in (self.unknown, definition.result))
        span = unknown.with_unit(" to ".join(plain(end, 6) for end in bounds))
        text = (
            f"No {'whole ' * unknown.limits.whole}{unknown.key} from {span} gives "
            f"{result.key}={plain(self.target)}{where}."
        )
        if reach is None:
            rules = [rule for rule in definition.conditions if unknown.key in rule.holds.names]
            needs = "".join(f" It needs {rule.written}." for rule in rules)
            return f"{text} With the other values as given, none gives a result at all.{needs}"
        least, most = (plain(end, 5) for end in reach)
        if least == most:
            return f"{text} It is {result.with_unit(least)} whatever {unknown.key} is."
        text += f" With the other values as given, it runs from {least} to {result.with_unit(most)}"
        if reach[0] < self.target < reach[1]:
            return f"{text}, but skips that figure."
        if definition.safe_rounding == "nearest":
            return f"{text}."
        safe = (self.target > reach[1]) == (definition.safe_rounding == "up")
        return f"{text}, so the target is {'always' if safe else 'never'} met."


def _lowered(low: float, limits: Limits) -> float:
    if low > 0 and limits.least >= 0 and not limits.open_below:
        return limits.least
    wider = low / _BEYOND if low > 0 else low * _BEYOND
    if wider > limits.least:
        return wider
    return limits.least + (low - limits.least) / _BEYOND * limits.open_below


def question_of(definition: Definition, given: Mapping[str, float | str]) -> Question:
    """Check the values of a case whose result is among them."""
    values = check_values(definition, given, with_result=True)
    target = values.pop(definition.result)
    missing = [key for key in definition.ranges if key not in values]
    if not missing:
        raise InputError(
            f"{definition.result} is the result of {definition.name}, and every input is given "
            "too. Leave it out, or leave out the one input that is to be found."
        )
    if len(missing) > 1:
        raise InputError(
            f"Working backwards finds one input, but {listed(missing, most=len(missing))} are "
            "missing. Give all but one of them."
        )
    known = {**definition.constants, **values}
    for rule in definition.conditions:
        if missing[0] not in rule.holds.names:
            definition.check_condition(rule, known)
    return Question(definition, missing[0], known, target)


def solve(question: Question) -> tuple[list[Solution], list[Solution]]:
    """Return the solutions in the unknown's range, and the nearest beyond each end of it."""
    low, high = question.definition.ranges[question.unknown]
    least, most = question.widest
    response, inside = question.by_equation((low, high))
    reaches, outside = [response.reach], []
    for bounds, end in (((least, low), -1), ((high, most), 0)):
        if bounds[0] < bounds[1]:
            response, found = question.by_equation(bounds)
            reaches.append(response.reach)
            beyond = [one for one in found if not _meets(one, (low, high))]
            outside += [beyond[end]] if beyond else []
    if not inside and not outside:
        ends = [end for reach in reaches if reach for end in reach]
        raise InputError(
            question.unanswered((least, most), (min(ends), max(ends)) if ends else None)
        )
    return inside, outside


def _meets(solution: Solution, bounds: Range) -> bool:
    start, end = solution.stretch or (solution.value, solution.value)
    return start <= bounds[1] and end >= bounds[0]
