"""A cure for a chart that cannot be drawn. Each is built and proved before it is offered."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from railnomo.definition.cases import closed_form, sample
from railnomo.definition.fitting import fitted
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down, round_up, roundest
from railnomo.errors import CheckError, InputError
from railnomo.jobs.derive import chosen_form
from railnomo.jobs.failure import UndrawableError
from railnomo.jobs.sheet import proved_sheet
from railnomo.rail.line import Line

# A trial that passes so soon also passes a whole build, and one that fails costs little.
_ATTEMPTS = 1
# The ratios between a range's ends that are tried, the wider first.
_RATIOS = (10, 2)
# The last trials keep these shares of each range, over which even a wave is nearly straight.
_WINDOWS = (0.2, 0.02)
# An input hardly matters if it moves the result by under this share, in each of so many cases.
_SLIGHT, _CASES = 0.01, 500


def with_cure(
    error: UndrawableError, definition: Definition, paper: str, line: Line | None, options: bool
) -> CheckError:
    """Add a cure to the message, as ``build``'s ``options`` or else as changes to the file."""
    if not error.keys:
        return CheckError(str(error))
    if cure := _as_a_constant(definition, paper, line):
        return CheckError(f"{error} {cure}")
    any_paper = options and not error.misreads
    for ranges, other_paper in _trials(definition, error.keys, paper, any_paper):
        with suppress(InputError, CheckError):
            trial = fitted(definition, ranges, {}, line)
            if trial.relations:
                proved_sheet(trial, other_paper, line, _ATTEMPTS)
            else:
                chosen_form(trial, other_paper, line, _ATTEMPTS)
            shape = "--range {}={}:{}" if options else "{}.range = [{}, {}]"
            words = [shape.format(key, *map(plain, ends)) for key, ends in ranges.items()]
            cure = (" " if options else " and ").join(words) or f"--paper {other_paper}"
            return CheckError(f"{error} It builds with {cure}.")
    cure = "Make an input a constant, or split the equation between two charts."
    if len(definition.ranges) == 2:
        cure = "Use railnomo calc, which needs no sheet."
    return CheckError(f"{error} Narrower ranges did not help. {cure}")


def _as_a_constant(bare: Definition, paper: str, line: Line | None) -> str | None:
    """Offer to fix an input that hardly matters, whose scale would lie on top of another."""
    if bare.relations or len(bare.ranges) < 3:
        return None
    cases = sample(bare, _CASES, seed=1)
    results = closed_form(bare, cases)
    middles = {
        key: roundest((2 * low + high) / 3, (low + 2 * high) / 3)
        for key, (low, high) in bare.ranges.items()
    }
    with np.errstate(all="ignore"):
        shares = {
            key: float(np.nanmax(np.abs(closed_form(bare, {**cases, key: value}) / results - 1)))
            for key, value in middles.items()
        }
    key = min(shares, key=shares.__getitem__)
    if not shares[key] < _SLIGHT:
        return None
    table = {name: part for name, part in bare.table.items() if name != "examples"}
    table["variables"] = {name: part for name, part in table["variables"].items() if name != key}
    table["constants"] = {**table.get("constants", {}), key: {"value": middles[key]}}
    with suppress(InputError, CheckError):
        chosen_form(load_definition(table, bare.name, bare.origin), paper, line, _ATTEMPTS)
        return (
            f"{key} moves the result by only about {plain(round_up(100 * shares[key], 1))}%. It "
            f"builds with constants.{key}.value = {plain(middles[key])} in place of that variable."
        )
    return None


def _trials(
    definition: Definition, at_fault: tuple[str, ...], paper: str, any_paper: bool
) -> Iterator[tuple[dict[str, Range], str]]:
    """Yield changes from the mildest on: the faulty scale's inputs, the paper, then all inputs."""
    own = [key for key in at_fault if key in definition.ranges]
    trials = [(_narrowed(definition, own, _RATIOS[0]), paper)]
    trials += [(_shortened(definition, own), paper), *[({}, "a3")] * any_paper]
    trials.append((_narrowed(definition, own, _RATIOS[1]), paper))
    trials += [(_narrowed(definition, definition.ranges, ratio), paper) for ratio in _RATIOS]
    trials += [(_window(definition, share), paper) for share in _WINDOWS]
    for index, trial in enumerate(trials):
        if trial not in (({}, paper), *trials[:index]):
            yield trial


def _shortened(definition: Definition, keys: Iterable[str]) -> dict[str, Range]:
    """Take a tenth off the top of each range, where a sine, say, comes to a standstill."""
    ends = {key: definition.ranges[key] for key in keys}
    return {
        key: (low, round_down(high - (high - low) / 10, 2)) for key, (low, high) in ends.items()
    }


def _window(definition: Definition, share: float) -> dict[str, Range]:
    """Keep a short stretch of each range, a little above its middle and so clear of zero."""
    ranges = {}
    for key, (low, high) in definition.ranges.items():
        if not definition.quantities[key].limits.whole:
            start = roundest(low + 0.6 * (high - low), low + 0.7 * (high - low))
            ranges[key] = start, float(plain(start + round_down(share * (high - low), 1)))
    return ranges


def _narrowed(definition: Definition, keys: Iterable[str], ratio: float) -> dict[str, Range]:
    """Keep the larger values of each range that is wider than the ratio, on one side of zero."""
    ranges = {}
    for key in keys:
        low, high = definition.ranges[key]
        if definition.quantities[key].limits.whole:
            continue
        if high >= -low and low < (start := round_down(high / ratio, 1)):
            ranges[key] = start, high
        elif high < -low and high > (end := round_up(low / ratio, 1)):
            ranges[key] = low, end
    return ranges
