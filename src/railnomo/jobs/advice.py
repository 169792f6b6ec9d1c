"""Telling the user when a sheet reads poorly in its usual cases, and what would be better."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from railnomo.definition.cases import closed_form, sample
from railnomo.definition.fitting import fitted
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down, round_up
from railnomo.errors import CheckError, InputError
from railnomo.jobs.sheet import Proved, proved_sheet
from railnomo.readback.sweep import read_cases

# A sheet is poor if one usual case in ten has a hand error of over the first share of its result,
# or if one in a hundred has over the second.
_POOR_SHARE, _VERY_POOR_SHARE = 0.12, 0.4
# A cure is offered only if it leaves less than this share of the error.
_WORTHWHILE = 0.8
_MOST_NARROWED = 3


def _shares(proved: Proved) -> tuple[float, float]:
    """Return the hand errors that nine usual cases in ten, and 99 in 100, are within.

    No scale reads a result of zero to any share, so a sheet that reaches zero is judged by its
    middle case. A poor worked example counts in either event.
    """
    problem = proved.problem
    readings = read_cases(proved.printed.nomogram, problem.usual)
    low, high = problem.ranges[problem.definition.result]
    shares = readings.hand_error / np.maximum(np.abs(readings.exact), 1e-300)
    usual, rare = np.quantile(shares, (0.5, 0.5) if low <= 0 <= high else (0.9, 0.99)).tolist()
    example = proved.sheet.manifest.example
    if result := abs(float(closed_form(problem.definition, example))):
        usual = max(usual, float(proved.printed.nomogram.way(example).hand_error[0]) / result)
    return usual, rare


def long_line_note(proved: Proved) -> str | None:
    """Warn of a line's own chart that reads poorly at close speeds."""
    return _line_note(proved, *_shares(proved))


def _line_note(proved: Proved, usual: float, rare: float) -> str | None:
    manifest = proved.sheet.manifest
    if not (manifest.line and manifest.definition.banded) or not _is_poor(usual, rare):
        return None
    return (
        "Warning: the chart of this line reads poorly at close speeds; for those use railnomo "
        f"headway, which is exact. Its hand error is up to {_most(proved)}, and often "
        f"{_percent(usual)} of the result."
    )


def too_wide_note(proved: Proved) -> str | None:
    """Warn of a sheet that reads poorly. Each cure is built and measured before it is offered."""
    share, rare = _shares(proved)
    if not _is_poor(share, rare):
        return None
    manifest = proved.sheet.manifest
    definition = manifest.definition
    trials = {}
    if ranges := _narrowed(definition, dict(manifest.example)):
        flags = (f"--range {key}={plain(low)}:{plain(high)}" for key, (low, high) in ranges.items())
        trials[" ".join(flags)] = ranges, manifest.paper
    if manifest.paper != "a3":
        trials["--paper a3"] = {}, "a3"
    cures = []
    for option, (ranges, paper) in trials.items():
        with suppress(InputError, CheckError):
            better, _ = _shares(
                proved_sheet(fitted(definition, ranges, {}, None), paper, manifest.line)
            )
            if better < _WORTHWHILE * share:
                cures.append(f"With {option} it is {_percent(better)}.")
    if note := _line_note(proved, share, rare):
        return " ".join([note, *cures])
    return (
        f"Warning: the ranges of {definition.name} are too wide to read well. The hand error is "
        f"up to {_most(proved)}, and often {_percent(share)} of the result. "
        f"{' '.join(cures) or 'Split them between two sheets.'}"
    )


def _is_poor(usual: float, rare: float) -> bool:
    return usual > _POOR_SHARE or rare > _VERY_POOR_SHARE


def _most(proved: Proved) -> str:
    manifest = proved.sheet.manifest
    result = manifest.definition.quantities[manifest.definition.result]
    return f"±{result.with_unit(plain(manifest.accuracy.anywhere))}"


def _percent(share: float) -> str:
    return f"{plain(round_up(100 * share))}%"


def _narrowed(definition: Definition, example: dict[str, float]) -> dict[str, Range]:
    """Narrow, about the example, the few inputs that do most to widen the result's range."""

    def width(ranges: dict[str, Range]) -> float:
        trial = replace(definition, ranges={**definition.ranges, **ranges})
        try:
            return float(np.ptp(closed_form(trial, sample(trial, 200, seed=1))))
        except InputError:
            return math.inf

    options = {}
    for key, (low, high) in definition.ranges.items():
        value = example[key]
        if value > 0 and not definition.quantities[key].limits.whole:
            options[key] = (
                max(low, round_down(value / 3, 1)),
                min(high, round_up(value * 2, 1)),
            )
    chosen: dict[str, Range] = {}
    for _ in range(_MOST_NARROWED):
        trials = [chosen | {key: bounds} for key, bounds in options.items() if key not in chosen]
        best = min(trials, key=width, default=chosen)
        if width(best) > 0.75 * width(chosen):
            break
        chosen = best
    return chosen
