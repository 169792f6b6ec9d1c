"""The options that the commands about trains on a line share."""

import functools
from collections.abc import Callable
from typing import Any

import click

from railnomo.rail import limits

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class _Number(click.ParamType[float]):
    """A number within a limit. Click's own range lets NaN through."""

    name = "number"

    def __init__(self, limit: limits.Limit) -> None:
        self._limit = limit

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            number = float(value)
        except ValueError:
            self.fail(f"'{value}' is not a number. Write it like 12.5, with no unit.", param, ctx)
        if complaint := self._limit.complaint(number):
            self.fail(complaint, param, ctx)
        return number


def number_option(
    flag: str, limit: limits.Limit, text: str, default: float | None = None
) -> Decorator:
    if default is None:
        return click.option(flag, type=_Number(limit), help=text)
    shown = int(default) if default == int(default) else default
    return click.option(flag, type=_Number(limit), help=text, default=shown, show_default=True)


train_option = number_option("--train-m", limits.TRAIN_M, "Length of a train.", 400)
hours_option = number_option("--hours", limits.HOURS, "The period to fill with trains.", 24)
efficiency_option = number_option(
    "--efficiency", limits.EFFICIENCY, "Usable share of the period, commonly 0.7 to 0.9.", 1
)


def fixed_time_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the three parts of the fixed time; the command receives their sum as ``fixed_min``."""

    @number_option(
        "--fixed-min", limits.TIME_MIN, "Time to watch and clear a signal and release a block.", 1.5
    )
    @number_option("--buffer-min", limits.TIME_MIN, "Buffer time, added to the fixed time.", 0)
    @number_option("--dwell-min", limits.TIME_MIN, "Dwell time, added to the fixed time.", 0)
    @functools.wraps(command)
    def summed(
        *args: Any, fixed_min: float, buffer_min: float, dwell_min: float, **rest: Any
    ) -> Any:
        total_min = fixed_min + buffer_min + dwell_min
        limits.TIME_MIN.check(**{"--fixed-min, --buffer-min and --dwell-min together": total_min})
        return command(*args, fixed_min=total_min, **rest)

    return summed
