"""A scale graduated from its author's own numerals, with ticks between that can be counted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

import numpy as np

from railnomo.chart.network import Network
from railnomo.chart.ticks import LEAST_GAP_MM, LONGEST_BARE_MM, Rank, Ruling, Tick, choose_ticks
from railnomo.definition.model import Definition, Quantity
from railnomo.definition.numbers import plain, round_steps, roundest
from railnomo.errors import InputError

# Ticks keep a little inside the two limits, which are checked on the finished ink.
_FINEST_MM, _WIDEST_MM = LEAST_GAP_MM + 0.05, LONGEST_BARE_MM - 0.2
# Ten ticks between two numerals are counted at a glance. More are counted by their longer fifths.
_EASY_COUNT, _MOST_COUNT = 10, 25
# Ticks further apart than this are halved, even if that makes more than ten.
_COARSE_MM = 3.5


class _NumeralsError(InputError):
    """Chosen numerals that a reader could not use. The message does not yet name the file."""


@contextmanager
def chosen_numerals(definition: Definition, network: Network) -> Iterator[None]:
    """Refuse numerals that have no line to stand on, and name the file in any later refusal."""
    lined = {
        scale.quantity.key
        for scale in network.scales.values()
        if len(scale.quantities) == 1 and scale.role != "turning"
    }
    for key, quantity in definition.quantities.items():
        if quantity.ticks and key not in lined:
            raise definition.fault(
                f"{key}.ticks", "it has no scale of its own on this sheet. Remove its ticks."
            )
    try:
        yield
    except _NumeralsError as error:
        raise InputError(f"{definition.origin}: {error}") from None


def ticks_for(ruling: Ruling, quantity: Quantity) -> tuple[Tick, ...]:
    """Return the ticks. Where the scale runs on past the author's numerals, they are ours."""
    low, high = (float(plain(ruling.values[end], 12)) for end in (0, -1))
    numerals = [value for value in quantity.ticks if low <= value <= high]
    if not numerals:
        return choose_ticks(ruling)
    ticks, step = [Tick(numerals[0], "numbered")], 0.0
    for start, end in pairwise(numerals):
        _check_apart(ruling, quantity, start, end)
        step = _step(ruling, quantity, start, end, step)
        ticks += _divided(start, end, step)
    before, after = (
        _rest(ruling, quantity, *ends) for ends in ((low, numerals[0]), (numerals[-1], high))
    )
    return (*before[:-1], *ticks, *after[1:])


def _refusal(quantity: Quantity, problem: str) -> InputError:
    return _NumeralsError(f"{quantity.key}.ticks: {problem}")


def _check_apart(ruling: Ruling, quantity: Quantity, start: float, end: float) -> None:
    length_mm = float(np.ptp(ruling.place(np.array([start, end]))))
    if length_mm < (ruling.numeral_gap_mm(start) + ruling.numeral_gap_mm(end)) / 2:
        chosen = [plain(value) for value in (start, end) if value in quantity.ticks]
        raise _refusal(
            quantity,
            f"the numerals {plain(start)} and {plain(end)} would touch, being {length_mm:.1f} mm "
            f"apart. Remove {' or '.join(chosen)}.",
        )


def _rest(ruling: Ruling, quantity: Quantity, start: float, end: float) -> tuple[Tick, ...]:
    if start == end:
        return ()
    _check_apart(ruling, quantity, start, end)
    inside = ruling.values[(ruling.values > start) & (ruling.values < end)]
    slack = (0.0, ruling.slack_mm[1] * (start in quantity.ticks))
    return choose_ticks(replace(ruling, values=np.r_[start, inside, end], slack_mm=slack))


def _step(ruling: Ruling, quantity: Quantity, start: float, end: float, before: float) -> float:
    """Return the step of the ticks between two numerals. It stays as ``before`` if it can."""
    size = end - start
    steps = [
        step
        for step in round_steps(size * 1.001, max(size / _MOST_COUNT / 1.001, 1.0 * ruling.whole))
        if all(abs(value / step - round(value / step)) < 1e-6 for value in (start, end))
    ]
    between = f"between {plain(start)} and {plain(end)}"
    if not steps:
        raise _refusal(
            quantity,
            f"no step of 1, 2 or 5 leads from {plain(start)} to {plain(end)} in {_MOST_COUNT} "
            "ticks or fewer, so they could not be counted. Choose rounder numerals.",
        )
    gaps = {
        step: np.abs(np.diff(ruling.place(np.linspace(start, end, round(size / step) + 1)))).round(
            6
        )
        for step in steps
    }
    roomy = [step for step in steps if gaps[step].min() >= _FINEST_MM]
    if not roomy:
        raise _refusal(
            quantity,
            f"the ticks {between} must step by {plain(steps[0])} to be counted, and would be "
            f"under {LEAST_GAP_MM:g} mm apart. Choose rounder numerals.",
        )
    fit = [step for step in roomy if gaps[step].max() <= _WIDEST_MM or (ruling.whole and step == 1)]
    if not fit:
        middle = roundest(start + 0.2 * size, end - 0.3 * size)
        raise _refusal(
            quantity,
            f"ticks that can be counted {between} would leave {gaps[roomy[-1]].max():.0f} mm "
            f"bare. Add a numeral there, such as {plain(middle)}.",
        )
    easy = [
        step for step in fit if round(size / step) <= _EASY_COUNT and gaps[step].max() <= _COARSE_MM
    ] or fit[-1:]
    return before if before in easy[-2:] else easy[-1]


def _divided(start: float, end: float, step: float) -> Iterator[Tick]:
    count, first = round((end - start) / step), round(start / step)
    every = 2 if f"{step:e}"[0] == "5" else 5  # steps of 5 stand out where they make a whole ten
    for index in range(first + 1, first + count):
        rank: Rank = "middle" if index % every == 0 and (count > 5 or count == 4) else "fine"
        yield Tick(float(plain(index * step, 12)), rank)
    yield Tick(end, "numbered")
