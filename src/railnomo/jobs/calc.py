"""A chart's equation worked out for one case, whatever the ranges of its sheet."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from railnomo.definition.cases import check_values, checked_case
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted, needs_line
from railnomo.definition.model import Definition
from railnomo.errors import InputError
from railnomo.rail.line import Line, speed_limit_warning


@dataclass(frozen=True)
class Calculation:
    """One case of a chart, by its equation."""

    chart: str
    inputs: Mapping[str, float]
    """With the constants."""
    result: float
    unit: str
    second: float | None
    """The result in the unit of its scale's other side, such as trains an hour."""
    second_unit: str | None
    parts: Mapping[str, float]
    cautions: tuple[str, ...]
    """Where the case lies outside what the equation assumes."""


def equation_of(chart: str | os.PathLike[str], line: Line | None) -> Definition:
    definition = open_definition(chart)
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


def calculate(definition: Definition, given: Mapping[str, float]) -> Calculation:
    case = checked_case(definition, given)
    result = float(definition.equation(case))
    if not math.isfinite(result):
        raise InputError(
            f"The equation of {definition.name} has no finite value for this case. Check the "
            "values and their units."
        )
    quantity = definition.quantities[definition.result]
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
    given: Mapping[str, float],
    encoding: str | None,
    sheet: str | None,
) -> Cases:
    """Work out every row. ``given`` fills the columns and cells that the file leaves out."""
    from railnomo.tables.cases import read_records

    check_values(definition, given)
    records = read_records(
        path,
        [*definition.ranges, *definition.constants],
        required=[key for key in definition.ranges if key not in given],
        encoding=encoding,
        sheet=sheet,
    )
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
