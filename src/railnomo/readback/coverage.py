"""Refusing a case that a sheet does not cover, with the options of a sheet that would."""

import math
from collections.abc import Mapping

from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down, round_up
from railnomo.errors import InputError
from railnomo.readback.printed import Printed

# A value that differs from the end of its scale by float rounding alone is on the scale.
_NOISE = 1e-9
_SPARE = 0.1


def check_in_ranges(sheet: Printed, case: Mapping[str, float]) -> None:
    definition = sheet.manifest.definition
    faults = [
        f"{key} is {plain(case[key])}, but its scale runs from {plain(low)} to {plain(high)}"
        for key, (low, high) in definition.ranges.items()
        if _covering(definition, key, case[key], 0) != (low, high)
    ]
    faults += [
        f"{key} is {plain(case[key])}, but the sheet is drawn for {plain(value)}"
        for key, value in definition.constants.items()
        if not math.isclose(case[key], value, rel_tol=_NOISE)
    ]
    if faults:
        raise InputError(
            f"Off the sheet {sheet.origin}: {'; '.join(faults)}. "
            f"Build it with {_options(sheet, case, 0)}."
        )


def off_scale(sheet: Printed, case: Mapping[str, float], key: str) -> InputError:
    """Return the refusal of a case whose inputs are on the sheet, but lead off another scale."""
    options = _options(sheet, case, _SPARE)
    return InputError(
        f"This case falls off the end of the scale {key} on {sheet.origin}. Use railnomo calc, "
        f"or build the sheet {f'with {options}' if options else 'again'}."
    )


def _options(sheet: Printed, case: Mapping[str, float], spare: float) -> str:
    """Repeat what the sheet was built with too, or the new one might lose the rest of the case."""
    definition, default = sheet.manifest.definition, sheet.bundled
    options = []
    for key in definition.ranges:
        low, high = _covering(definition, key, case[key], spare)
        if default is None or (low, high) != default.ranges[key]:
            options.append(f"--range {key}={plain(low)}:{plain(high)}")
    if definition.result_range:
        (low, high), result = definition.result_range, float(definition.equation(case))
        if math.isfinite(result):
            room = _SPARE * abs(result) * (not low <= result <= high)
            low = round_down(result - room) if result < low else low
            high = round_up(result + room) if result > high else high
        if default is None or (low, high) != default.result_range:
            options.append(f"--range {definition.result}={plain(low)}:{plain(high)}")
    for key in definition.constants:
        if default is None or case[key] != default.constants.get(key):
            options.append(f"--set {key}={plain(case[key])}")
    return " ".join(options)


def _covering(definition: Definition, key: str, value: float, spare: float) -> Range:
    """Widen an input's range to round ends, with a share of the value to spare."""
    low, high = definition.ranges[key]
    limits, room = definition.quantities[key].limits, (spare - _NOISE) * abs(value)
    if limits.whole:
        return min(low, value), max(high, value)
    if value - room < low:
        wider = max(round_down(value - room), limits.least)
        low = min(low, value) if limits.open_below and wider <= limits.least else wider
    if value + room > high:
        high = min(round_up(value + room), limits.most)
    return low, high
