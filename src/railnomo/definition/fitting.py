"""A definition fitted to what the user asked for: ranges, constants and a line.

Fitting rewrites the definition's table, so that a sheet carries all that it was built from.
"""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from railnomo.definition.cases import check_values
from railnomo.definition.loader import check_range, load_definition
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import round_down, round_up
from railnomo.errors import InputError, suggest
from railnomo.rail.envelope import critical_bands
from railnomo.rail.line import Line
from railnomo.tables.text import counted, shortened

_MOST_MARKS = 40


def needs_service(definition: Definition) -> bool:
    return definition.surface is not None and definition.surface.pair is None


def needs_line(definition: Definition) -> bool:
    curves = definition.table.get("curves", {}).values()
    return needs_service(definition) or any("points" not in curve for curve in curves)


def takes_line(definition: Definition) -> bool:
    return needs_line(definition) or "line_block" in definition.table


def fitted(
    definition: Definition,
    ranges: Mapping[str, Range],
    constants: Mapping[str, float],
    line: Line | None,
) -> Definition:
    """Apply the line, then those ranges and constants that this chart has."""
    table = copy.deepcopy(dict(definition.table))
    if needs_service(definition):
        raise InputError(f"{definition.name} needs a service. Use railnomo build or calc for it.")
    if needs_line(definition):
        if line is None:
            raise InputError(
                f"{definition.name} is the chart of one line. Add --line with your line's "
                "file, or --line nnk-nr."
            )
        _fit_curves(table, line)
    if line and "line_block" in table:
        _fit_blocks(table, line)
    for key in filter({*definition.ranges, definition.result}.__contains__, ranges):
        try:
            low, high = map(float, ranges[key])
        except (TypeError, ValueError):
            raise InputError(f"The range of {key} must be two numbers, as in (1, 10).") from None
        check_range(key, (low, high), definition.quantities[key].limits)
        if key == definition.result:
            table["result"][key]["range"] = [low, high]
        else:
            _set_range(table["variables"][key], low, high)
    own = {key: value for key, value in constants.items() if key in definition.constants}
    for key, value in check_values(definition, own).items():
        table["constants"][key]["value"] = value
    changed = load_definition(table, definition.name, definition.origin)
    return changed if ranges else replace(changed, narrower=definition.narrower)


def _set_range(variable: dict[str, Any], low: float, high: float) -> None:
    """Keep what the new range holds of the usual one, unless it is for another kind of railway."""
    usual, before = variable.pop("usual", None), variable["range"]
    variable["range"] = [low, high]
    if usual and high <= 1.5 * before[1]:
        start, end = max(usual[0], low), min(usual[1], high)
        if end - start >= min(usual[1] - usual[0], high - low) / 2:
            variable["usual"] = [start, end]


def check_names(
    definitions: list[Definition], ranges: Mapping[str, Range], constants: Mapping[str, float]
) -> None:
    """Refuse a range or a constant that none of the charts has."""
    inputs = dict.fromkeys(key for chart in definitions for key in chart.ranges)
    fixed = dict.fromkeys(key for chart in definitions for key in chart.constants)
    where = definitions[0].name if len(definitions) == 1 else "these charts"
    for key in ranges:
        if key not in inputs and all(key != chart.result for chart in definitions):
            cure = f"It is a constant: use --set {key}=VALUE." if key in fixed else ""
            if not cure and any(key in chart.quantities for chart in definitions):
                cure = f"Its range follows from those of {', '.join(inputs)}."
            raise InputError(f"No input '{key}' on {where}. {cure or suggest(key, inputs)}")
    for key in constants:
        if key not in fixed:
            cure = f"It has a scale: use --range {key}=MIN:MAX." if key in inputs else ""
            raise InputError(f"No constant '{key}' on {where}. {cure or suggest(key, fixed)}")


def _block_name(line: Line, block: int, longest: int = 28) -> str:
    return " – ".join(shortened(name, longest) for name in line.stations[block - 1 : block + 1])


def _heading(line: Line) -> str:
    blocks = counted(len(line.blocks_km), "block")
    ends = " to ".join(shortened(line.stations[end], 40) for end in (0, -1))
    return f"From {ends}: {blocks}, {line.length_km:.2f} km."


def _fit_curves(table: dict[str, Any], line: Line) -> None:
    bands = critical_bands(line)
    for curve in table["curves"].values():
        if "points" not in curve:
            curve["points"] = [
                [band.from_ratio, band.end_km - band.from_ratio * band.start_km] for band in bands
            ]
            curve["bands"] = [f"{band.block}: {line.block_name(band.block)}" for band in bands]
    table["line_note"] = f"{_heading(line)} For this direction only."


def blocks_by_interest(line: Line, which: str) -> list[int]:
    """Return the blocks' numbers: a chart's own, then those that can be critical, longest first."""
    lengths, critical = line.blocks_km, {band.block for band in critical_bands(line)}
    own = {"first": 1, "last": len(lengths), "longest": lengths.index(max(lengths)) + 1}[which]
    return sorted(
        range(1, len(lengths) + 1),
        key=lambda block: (block != own, block not in critical, -lengths[block - 1]),
    )


def _fit_blocks(table: dict[str, Any], line: Line) -> None:
    blocks = line.blocks_km
    which = table["line_block"].lower()
    # Of marks that collide, the later are dropped. A long line's shortest blocks can never be
    # critical, and would only stretch the scales.
    order = [block - 1 for block in blocks_by_interest(line, which)[:_MOST_MARKS]]
    chosen = order[0]
    facts = {"block_km": blocks, "distance_km": line.posts_km[1:]}
    for key, variable in table["variables"].items():
        if "from_line" not in variable:
            continue
        values = facts[variable["from_line"].lower()]
        least = min(values[index] for index in order)
        variable["range"] = [round_down(0.9 * least, 1), round_up(1.05 * max(values), 2)]
        variable.pop("usual", None)
        variable["marks"] = [{"value": values[index], "label": str(index + 1)} for index in order]
        for example in table.setdefault("examples", [{}]):
            example.setdefault("values", {})[key] = _as_tabled(values[chosen])
    for example in table.get("examples", []):
        example["label"] = f"{_block_name(line, chosen + 1)}, the {which} block"
    table["line_note"] = f"{_heading(line)} The {which} is no.\u00a0{chosen + 1}."


def _as_tabled(km: float) -> float:
    """Round to the metre, as the table does, since miles and feet give endless decimals."""
    return round(km, 3) if km >= 0.01 else km
