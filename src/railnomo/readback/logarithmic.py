"""Reading between the ticks of a scale that they show to be logarithmic.

On a long line a thousandth of a millimetre is worth more than the minutes that a route chart may
lose, and a general curve through three ticks is not that close. The law is not assumed: it is used
only where one rate foretells every tick from its two neighbours.
"""

import numpy as np

from railnomo.definition.expression import Array

_FORETOLD_MM = 0.002
_FEWEST_TRIPLES = 3
# Each interval is cut into so many, over which a projective map is exact to the PDF's own digits.
_PARTS = 8
_ROUNDS = 4


def logarithmic_rate(along: Array, values: Array, edges: Array) -> float | None:
    """Return ``k`` if values are ``a + b exp(k along)`` between each two edges, else None."""
    bands = np.searchsorted(edges, values)
    within = bands[:-2] == bands[2:]
    if within.sum() < _FEWEST_TRIPLES:
        return None
    lengths = np.diff(along)
    before, after = lengths[:-1][within], lengths[1:][within]
    growth = np.diff(np.log(np.diff(values) / lengths))[within]
    # A misfit in the growth of the slope moves the middle tick by this many millimetres.
    lever_mm, run = before * after / (before + after), (before + after) / 2
    rate, misfit = 0.0, growth
    for _ in range(_ROUNDS):
        rate += float((lever_mm**2 * run * misfit).sum() / ((lever_mm * run) ** 2).sum())
        misfit = growth - np.log(_mean_slope(rate * after) / _mean_slope(-rate * before))
    return rate if np.abs(lever_mm * misfit).max() < _FORETOLD_MM else None


def _mean_slope(exponents: Array) -> Array:
    """Return the mean slope of ``exp`` from 0 to each of these."""
    safe = np.where(exponents == 0, 1e-300, exponents)
    return np.asarray(np.expm1(safe) / safe)


def by_rate(along: Array, values: Array, rate: float) -> tuple[Array, Array, Array]:
    """Return these places and values with more between them, and each interval's bend."""
    shares, lengths = np.arange(_PARTS) / _PARTS, np.diff(along)[:, None]
    grown = shares * _mean_slope(rate * lengths * shares) / _mean_slope(rate * lengths)
    finer = np.append(along[:-1, None] + lengths * shares, along[-1])
    found = np.append(values[:-1, None] + np.diff(values)[:, None] * grown, values[-1])
    return finer, found, np.exp(rate * np.diff(finer) / 2)
