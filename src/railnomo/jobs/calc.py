"""A chart's equation worked forwards or backwards, whatever the ranges of its sheet."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from railnomo.definition.backwards import question_of, solve
from railnomo.definition.cases import check_values, checked_case
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted, needs_line
from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain
from railnomo.definition.roots import Solution
from railnomo.errors import InputError
from railnomo.jobs.outputs import Tell
from railnomo.jobs.trains import NO_TRAINS, TrainChoice, fitted_to_trains
from railnomo.rail.line import Line, speed_limit_warning

if TYPE_CHECKING:
    from railnomo.tables.cases import Records


@dataclass(frozen=True)
class Calculation:
    """One case of a chart, by its equation."""

    chart: str
    inputs: Mapping[str, float]
    """With the constants, and any input that was solved for."""
    result: float
    """Or the value of the input ``solved_for``."""
    unit: str
    second: float | None
    """The result in the unit of its scale's other side, such as trains an hour."""
    second_unit: str | None
    parts: Mapping[str, float]
    cautions: tuple[str, ...]
    """Where the case lies outside what the equation assumes."""
    solved_for: str | None = None
    target: float | None = None
    """The result that was given, where an input was solved for."""
    solutions: tuple[Solution, ...] = ()
    """All in that input's range, rising; or if it has none, the nearest beyond each end."""


def equation_of(
    chart: str | os.PathLike[str],
    line: Line | None,
    trains: TrainChoice = NO_TRAINS,
    tell: Tell = lambda _: None,
) -> Definition:
    (definition,) = fitted_to_trains([open_definition(chart)], line, trains, tell)
    if definition.surface:
        return definition
    if needs_line(definition):
        return fitted(definition, {}, {}, line)
    if line:
        raise InputError(
            f"{definition.name} takes its lengths as values, not from a line. Leave the line "
            "out, or use the chart route."
        )
    return definition


def limit_warnings(line: Line | None, results: Iterable[Calculation]) -> list[str]:
    """Warn if the line's own speed limits are below the speeds of any of these cases."""
    speeds_kmh = [
        found.inputs.get(key, 0.0) for found in results for key in ("leader_kmh", "follower_kmh")
    ]
    warning = speed_limit_warning(line, *speeds_kmh) if line else None
    return [warning] if warning else []


def calculate(definition: Definition, given: Mapping[str, float | str]) -> Calculation:
    if definition.result in given:
        return _backwards(definition, given)
    case = checked_case(definition, given)
    result = float(definition.equation(case))
    if not math.isfinite(result):
        raise InputError(
            f"The equation of {definition.name} has no finite value for this case. Check the "
            "values and their units."
        )
    return _calculation(definition, case, definition.result, result)


def _backwards(definition: Definition, given: Mapping[str, float | str]) -> Calculation:
    question = question_of(definition, given)
    inside, outside = solve(question)
    solutions, unknown = inside or outside, question.unknown
    case = checked_case(definition, question.case(solutions[0].value))
    found = _calculation(definition, case, unknown, case[unknown])
    cautions = [
        text for one in solutions for text in definition.cautions_for(question.case(one.value))
    ]
    span = " to ".join(map(plain, definition.ranges[unknown]))
    cautions += [
        f"{unknown}={plain(one.rounded)} {'gives that result too, but ' * bool(inside)}is outside "
        f"the chart's range, {definition.quantities[unknown].with_unit(span)}."
        for one in outside
    ]
    return replace(
        found,
        cautions=tuple(dict.fromkeys(cautions)),
        solved_for=unknown,
        target=question.target,
        solutions=tuple(solutions),
    )


def _calculation(
    definition: Definition, case: Mapping[str, float], key: str, result: float
) -> Calculation:
    quantity = definition.quantities[key]
    second = float(quantity.second.value({quantity.key: result})) if quantity.second else math.nan
    parts = {label: float(part(case)) for label, part in definition.parts.items()}
    return Calculation(
        chart=definition.name,
        inputs=case,
        result=result,
        unit=quantity.unit,
        second=second if math.isfinite(second) else None,
        second_unit=quantity.second.unit if quantity.second else None,
        parts={label: value for label, value in parts.items() if math.isfinite(value)},
        cautions=definition.cautions_for(case),
    )


@dataclass(frozen=True)
class Cases:
    """A file's rows as they stand, each with its calculation."""

    header: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]
    results: tuple[Calculation, ...]
    understood: tuple[str, ...]
    numeric: frozenset[int] = frozenset()
    """The columns that gave values."""

    def row(self, index: int) -> dict[str, str]:
        return dict(zip(self.header, self.cells[index], strict=True))


def calculate_file(
    definition: Definition,
    path: str,
    given: Mapping[str, float | str],
    encoding: str | None,
    sheet: str | None,
) -> Cases:
    """Work out every row. ``given`` fills the columns and cells that the file leaves out."""
    check_values(definition, given, with_result=definition.result in given)
    records = _records(definition, path, given, encoding, sheet)
    results = []
    for record in records.rows:
        try:
            results.append(calculate(definition, {**given, **record.values}))
        except InputError as error:
            raise InputError(f"{path}, row {record.number}: {error}") from None
    cells = tuple(record.cells for record in records.rows)
    unused = (
        f"Every row has its own {key}, so the value given beside the file is not used."
        for key in given
        if all(key in record.values for record in records.rows)
    )
    understood = (*records.understood, *unused)
    return Cases(records.header, cells, tuple(results), understood, records.numeric)


def _records(
    definition: Definition,
    path: str,
    given: Mapping[str, float | str],
    encoding: str | None,
    sheet: str | None,
) -> "Records":
    """Read a file's cases. A column of results is only a label, unless an input is missing."""
    from railnomo.tables.cases import read_records

    keys, result = [*definition.ranges, *definition.constants], definition.result
    names = {
        key: {mark.label: mark.value for mark in definition.quantities[key].names} for key in keys
    }

    def read(columns: list[str], required: list[str]) -> "Records":
        return read_records(
            path, columns, required=required, encoding=encoding, sheet=sheet, names=names
        )

    if result in given:
        return read([*keys, result], [])
    try:
        return read(keys, [key for key in definition.ranges if key not in given])
    except InputError as forwards:
        try:
            records = read([*keys, result], [])
        except InputError as backwards:
            # A bad cell is a fault either way. A doubtful title may be a label of no use to us.
            raise (backwards if ": under " in str(backwards) else forwards) from None
        if not any(result in record.values for record in records.rows):
            raise
        return records
