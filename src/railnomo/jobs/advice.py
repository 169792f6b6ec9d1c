"""Telling the user when a sheet's ranges are too wide to read well, and what would be better."""

import math
from dataclasses import replace

import numpy as np

from railnomo.definition.cases import closed_form, sample
from railnomo.definition.fitting import fitted
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down, round_up
from railnomo.errors import CheckError, InputError
from railnomo.jobs.sheet import Proved, proved_sheet
from railnomo.readback.sweep import read_cases

_POOR_SHARE = 0.15
_MOST_NARROWED = 3
_A3_GAIN = 1.5


def _share(proved: Proved) -> float:
    """Return the hand error as a share of the result, towards the poor end of the sheet.

    No scale reads a result of zero to any share, so a sheet that reaches zero is judged by its
    middle case. A poor worked example counts in either event.
    """
    problem = proved.problem
    readings = read_cases(proved.printed.nomogram, problem.cases)
    reaches_zero = readings.exact.min() <= 0 <= readings.exact.max()
    shares = readings.hand_error / np.maximum(np.abs(readings.exact), 1e-300)
    usual = float(np.quantile(shares, 0.5 if reaches_zero else 0.85))
    for example in problem.examples:
        if result := abs(float(closed_form(problem.definition, example.values))):
            error = proved.printed.nomogram.way(example.values).hand_error[0]
            usual = max(usual, float(error) / result)
    return usual


def too_wide_note(proved: Proved) -> str | None:
    share = _share(proved)
    if share <= _POOR_SHARE:
        return None
    manifest = proved.sheet.manifest
    definition = manifest.definition
    most = definition.quantities[definition.result].with_unit(plain(manifest.accuracy.anywhere))
    cures = []
    if ranges := _narrowed(definition, dict(proved.problem.examples[0].values)):
        try:
            narrower = fitted(definition, ranges, {}, None)
            better = _share(proved_sheet(narrower, manifest.paper, manifest.line))
        except (InputError, CheckError):
            better = share
        if better < 0.8 * share:
            flags = (f"--range {key}={plain(a)}:{plain(b)}" for key, (a, b) in ranges.items())
            cures.append(f"With {' '.join(flags)} it is {_percent(better)}.")
    if manifest.line:
        cures.append("A shorter stretch of the line (--from, --to) reads better.")
    if manifest.paper != "a3":
        cures.append(f"With --paper a3 it would be about {_percent(share / _A3_GAIN)}.")
    return (
        f"Warning: the ranges of {definition.name} are too wide to read well. The hand error is "
        f"up to ±{most}, and often {_percent(share)} of the result. "
        f"{' '.join(cures) or 'Split them between two sheets.'}"
    )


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
        trials = [chosen | {key: it} for key, it in options.items() if key not in chosen]
        best = min(trials, key=width, default=chosen)
        if width(best) > 0.75 * width(chosen):
            break
        chosen = best
    return chosen
