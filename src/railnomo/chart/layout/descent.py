"""Finding the least of a smooth cost, by a quasi-Newton descent from one fixed start.

SciPy's minimisers ask for one point at a time and take half a second to import. Here a whole
gradient, or a whole line of trial steps, is one call. Each point and slope is rounded, so that
the last bits of a float, which differ between processors, never change the path.
"""

from collections.abc import Callable

import numpy as np

from railnomo.definition.expression import Array

_LATTICE = 1e-4
# Over a shorter probe, the noise in a cost's last bits would reach the slope's kept decimals.
_PROBE, _SLOPE_DECIMALS = 1e-4, 4
_TRIAL_STEPS = np.array([0.004, 0.015, 0.05, 0.15, 0.4, 1.0, 2.2])[:, None]
_LONGEST_MOVE = 0.35
_MOST_ROUNDS = 70
# It stops when so many rounds have gained under a thousandth of the hand error.
_PATIENCE, _LEAST_GAIN = 5, 1e-3


def descend(cost: Callable[[Array], Array], start: Array) -> Array:
    """``cost`` takes one row of parameters for each point, and may give NaN for a hopeless one."""
    here, size = start, len(start)
    probes = np.vstack([np.zeros(size), _PROBE * np.eye(size)])
    inverse, history = np.eye(size), []
    before: tuple[Array, Array] | None = None
    for _ in range(_MOST_ROUNDS):
        costs = cost(here + probes)
        slope = ((costs[1:] - costs[0]) / _PROBE).round(_SLOPE_DECIMALS)
        history.append(costs[0])
        stalled = len(history) > _PATIENCE and history[-1 - _PATIENCE] - costs[0] < _LEAST_GAIN
        if stalled or not np.isfinite(slope).all():
            break
        if before:
            inverse = _updated(inverse, here - before[0], slope - before[1])
        move = -inverse @ slope
        move *= min(1, _LONGEST_MOVE / (np.abs(move).max() + 1e-12))
        trials = np.round((here + _TRIAL_STEPS * move) / _LATTICE) * _LATTICE
        found = np.nan_to_num(cost(trials), nan=np.inf).round(9)
        before = (here, slope)
        if found.min() < costs[0] - 1e-8:
            here = trials[found.argmin()]
        else:
            inverse, before = np.eye(size), None
    return here


def _updated(inverse: Array, moved: Array, turned: Array) -> Array:
    """Mend the inverse Hessian by the rule of Broyden, Fletcher, Goldfarb and Shanno."""
    curvature = float(moved @ turned)
    if curvature < 1e-9:
        return inverse
    mend = np.eye(len(moved)) - np.outer(moved, turned) / curvature
    return np.asarray(mend @ inverse @ mend.T + np.outer(moved, moved) / curvature)
