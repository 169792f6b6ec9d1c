"""Figures for print, rounded the safe way: headways up, capacities down."""

import math

# In units of the last digit. Without it 10.690000000000001 would print as 10.70.
_NOISE = 1e-8


def rounded_up(value: float, digits: int = 2) -> str:
    """Print a headway, or any other demand, never below its value.

    >>> rounded_up(8.2231), rounded_up(10.690000000000001)
    ('8.23', '10.69')
    """
    return f"{math.ceil(value * 10**digits - _NOISE) / 10**digits:.{digits}f}"


def rounded_down(value: float, digits: int = 2) -> str:
    """Print a capacity, or any other gain, never above its value."""
    return f"{math.floor(value * 10**digits + _NOISE) / 10**digits:.{digits}f}"


def minutes_and_seconds(headway_min: float) -> str:
    """Print a headway to the next whole second."""
    minutes, seconds = divmod(math.ceil(headway_min * 60 - _NOISE), 60)
    return f"{minutes} min {seconds} s"


def clock(time_s: float) -> str:
    """Print a time as minutes and seconds, to the next whole second.

    >>> clock(64.2), clock(3600)
    ('1:05', '60:00')
    """
    return "{}:{:02}".format(*divmod(math.ceil(time_s - _NOISE), 60))
