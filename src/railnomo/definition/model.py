"""What a definition says, once it has been read and checked."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from railnomo.definition.expression import Curve, Expression
from railnomo.definition.numbers import plain, round_down, round_up
from railnomo.definition.surface import Surface
from railnomo.errors import InputError

Range = tuple[float, float]


@dataclass(frozen=True)
class Limits:
    """The values that a quantity can have at all, on any sheet."""

    least: float = -math.inf
    most: float = math.inf
    open_below: bool = False
    whole: bool = False

    def check(self, key: str, value: float) -> None:
        """Refuse a value that the quantity ``key`` cannot have."""
        if not math.isfinite(value):
            raise InputError(f"{key} is {value}. Give an ordinary number.")
        if self.open_below and value <= self.least:
            raise InputError(f"{key} is {value:g}. Give a value above {self.least:g}.")
        if value < self.least:
            raise InputError(f"{key} is {value:g}. Give a value of {self.least:g} or more.")
        if value > self.most:
            raise InputError(f"{key} is {value:g}. Give a value of {self.most:g} or less.")
        if self.whole and value != round(value):
            raise InputError(f"{key} is {value:g}. Give a whole number.")


@dataclass(frozen=True)
class SecondUnit:
    """Another graduation, for the other side of a quantity's scale."""

    unit: str
    value: Expression


@dataclass(frozen=True)
class Mark:
    """A value pointed out on a scale, such as the length of one block of a line."""

    value: float
    label: str


@dataclass(frozen=True)
class Quantity:
    """An input, constant, intermediate value or result. One with no name is not graduated."""

    key: str
    name: str = ""
    symbol: str = ""
    unit: str = ""
    note: str = ""
    limits: Limits = Limits()
    second: SecondUnit | None = None
    marks: tuple[Mark, ...] = ()
    carry: bool = False
    start: float | str | None = None
    """Where its scale starts, though it can be less: a number, or an input whose least it is."""
    by_ratio: bool = False
    """Whether its usual values are spread evenly in the logarithm."""
    names: tuple[Mark, ...] = ()
    """Values that go by a name, such as kinds of train."""
    ticks: tuple[float, ...] = ()
    """The numerals that the author chose for its scale, rising."""

    @property
    def goes_by_symbol(self) -> bool:
        """Whether its name only repeats its symbol, so that a sheet shows the symbol alone."""
        return self.name == self.symbol.replace("_", " ")

    def with_unit(self, text: str) -> str:
        return f"{text} {self.unit}".rstrip()


@dataclass(frozen=True)
class Rule:
    """A comparison that should hold, and what to tell the reader where it does not."""

    holds: Expression
    written: str
    text: str


@dataclass(frozen=True)
class Addend:
    """One number of a sum on paper: the quantity ``key``, times ``weight``."""

    key: str
    weight: Expression
    """A number, a whole input such as ``n - 1``, or the sign of an expression in the inputs."""

    @property
    def fixed_weight(self) -> float | None:
        return None if self.weight.names else self.weight.number

    @property
    def signed(self) -> bool:
        """Whether it is added in some cases and taken off in others."""
        return self.weight.op == "sign"


@dataclass(frozen=True)
class Relation:
    """What one step does: ``function``, of the quantity ``gives``, combines the terms.

    A ``sum`` or a ``product`` is one ruler line on three straight scales, and has two terms. On a
    ``curve`` or a ``grid``, ``function = terms[0] * terms[1] + terms[2]``, where the first has a
    straight scale. The two terms of a ``contour`` space its axes. A ``row`` is a sum on paper.
    """

    kind: Literal["sum", "product", "curve", "grid", "contour", "row"]
    gives: str
    function: Expression
    terms: tuple[Expression, ...]
    value: Expression
    """The quantity ``gives`` itself, from the terms' quantities."""
    block: int
    """Its block's place in the definition, from 1. A block of type 3 has several relations."""
    slant: str = ""
    """In a product, the quantity that the definition puts on the slanting scale."""
    note: str = ""
    """The author's words, printed after the step."""
    addends: tuple[Addend, ...] = ()
    unsigned: bool = False
    """Whether a row takes the smaller of its two numbers from the larger."""
    beyond: bool = False
    """Whether a curve or a grid is to lie beyond the scale that is read, wherever it fits there."""

    @property
    def sources(self) -> list[str]:
        """The quantities that the step starts from."""
        if self.kind == "row":
            return [addend.key for addend in self.addends]
        if self.kind in ("curve", "grid"):
            return list(dict.fromkeys(key for term in self.terms for key in term.names))
        return [term.names[0] for term in self.terms]


@dataclass(frozen=True)
class Shortcut:
    """Where ``when`` holds, either ``read`` already shows the result or ``zero`` is nothing."""

    when: Rule
    read: str = ""
    zero: str = ""
    otherwise: str = ""
    """A heading for the steps that it skips, which then stand last on the sheet."""


@dataclass(frozen=True)
class FineRange:
    """Quantities that a sheet of format 1 graduates a second time, ``factor`` times as wide."""

    scales: frozenset[str]
    factor: float


@dataclass(frozen=True)
class Example:
    label: str
    values: Mapping[str, float]


@dataclass(frozen=True)
class Words:
    """The prose of a sheet."""

    title: str
    question: str
    applies: str
    not_for: str
    warning: str
    assumptions: str
    source: str
    line_note: str
    caveat: str
    usual_note: str


@dataclass(frozen=True)
class Definition:
    name: str
    origin: str
    """The file or sheet that it came from, for messages."""
    table: Mapping[str, Any]
    """The TOML that it was read from, which a sheet carries."""
    words: Words
    order: float
    """Its place in lists of charts."""
    quantities: Mapping[str, Quantity]
    ranges: Mapping[str, Range]
    """Of the inputs, in the definition's order."""
    usual: Mapping[str, Range]
    """The part of each range that the layout serves; all of it, where the file names none."""
    usual_rules: tuple[Rule, ...]
    constants: Mapping[str, float]
    result: str
    result_range: Range | None
    """What the result's scale is cropped to."""
    round_to: float | None
    safe_rounding: Literal["up", "down", "nearest"]
    equation: Expression
    conditions: tuple[Rule, ...]
    cautions: tuple[Rule, ...]
    parts: Mapping[str, Expression]
    relations: tuple[Relation, ...]
    """Empty where the file has no blocks, which are then derived from the equation."""
    ladders: Mapping[str, str]
    """The quantities that cross a ladder, each with the author's note."""
    shortcut: Shortcut | None
    fine: FineRange | None
    examples: tuple[Example, ...]
    drawn_equation: Expression | None = None
    """The equation with its curves as the blocks draw them, where that is not exactly."""
    narrower: tuple[Mapping[str, Range], ...] = ()
    """Ranges to fall back on, where no user chose these. Only the running chart has them."""

    @property
    def as_drawn(self) -> "Definition":
        """The definition whose equation the blocks agree with."""
        return replace(self, equation=self.drawn_equation) if self.drawn_equation else self

    @property
    def banded(self) -> dict[str, Curve]:
        """The quantities whose scales are divided into named bands, each with its curve."""
        terms = (term for relation in self.relations for term in relation.terms)
        nodes = (node for term in terms for node in term.walk())
        return {node.args[0].name: node.curve for node in nodes if node.curve and node.curve.bands}

    @property
    def has_contours(self) -> bool:
        return any(relation.kind == "contour" for relation in self.relations)

    @property
    def surface(self) -> Surface | None:
        """The headway of a service's trains, if that is what the chart shows."""
        return self.equation.surface

    def rounded(self, result: float, digits: int) -> float:
        """Round a result the safe way, to so many significant digits."""
        if self.safe_rounding == "nearest":
            return float(plain(result, digits))
        return (round_up if self.safe_rounding == "up" else round_down)(result, digits)

    def in_second_unit(self, result: float, digits: int) -> float | None:
        """Convert a result, rounded the safe way: trains an hour go down where headways go up."""
        second = self.quantities[self.result].second
        if second is None:
            return None
        exact, above = (
            float(second.value({self.result: value}))
            for value in (result, result + 1e-6 * (abs(result) or 1))
        )
        if not math.isfinite(exact):
            return None
        return self.rounded(exact, digits) if above > exact else -self.rounded(-exact, digits)

    def cautions_for(self, case: Mapping[str, float]) -> tuple[str, ...]:
        return tuple(rule.text for rule in self.cautions if not rule.holds(case))

    def check_condition(self, rule: Rule, values: Mapping[str, float]) -> None:
        if not rule.holds(values):
            found = ", ".join(f"{key} is {plain(values[key])}" for key in rule.holds.names)
            raise InputError(f"{self.name} needs {rule.written}, but {found}. {rule.text}")

    def fault(self, key: str, problem: str) -> InputError:
        return InputError(f"{self.origin}: {key}: {problem}")
