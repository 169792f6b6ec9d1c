"""Round numbers, and numbers as they are printed."""

import math
import sys
from decimal import Decimal


def plain(value: float, digits: int = 10) -> str:
    """Write a number without float noise, trailing zeros or an exponent."""
    return format(Decimal(f"{value + 0.0:.{digits}g}"), "f")


def printed(value: float, digits: int = 10) -> str:
    """Write a number for a sheet, with a true minus sign."""
    return plain(value, digits).replace("-", "−")


def round_up(value: float, digits: int = 2) -> float:
    """Round towards plus infinity, to so many significant digits."""
    if value == 0:
        return 0.0
    step = 10.0 ** max(math.floor(math.log10(abs(value))) - digits + 1, sys.float_info.min_10_exp)
    return float(plain(math.ceil(value / step - 1e-9) * step, 12))


def round_down(value: float, digits: int = 2) -> float:
    return -round_up(-value, digits) + 0.0


def is_round_step(step: float) -> bool:
    return f"{step:.3e}"[:5] in ("1.000", "2.000", "5.000")


def round_steps(most: float, least: float) -> list[float]:
    """Return the steps of 1, 2 or 5 times a power of ten between two sizes, coarsest first."""
    powers = range(math.ceil(math.log10(most)), math.floor(math.log10(least)) - 1, -1)
    steps = (float(f"{digit}e{power}") for power in powers for digit in (5, 2, 1))
    return [step for step in steps if least * (1 - 1e-9) <= step <= most * (1 + 1e-9)]


def roundest(low: float, high: float) -> float:
    """Return the number between two others, inclusive, with the fewest digits."""
    if low <= 0 <= high:
        return 0.0
    top = math.ceil(math.log10(max(abs(low), abs(high))))
    for exponent in range(top, top - 13, -1):
        for step in (10.0**exponent, 5 * 10.0 ** (exponent - 1), 2 * 10.0 ** (exponent - 1)):
            first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
            if first <= last:
                middle = round((low + high) / 2 / step)
                return float(plain(min(max(middle, first), last) * step, 13))
    return low
