"""The running chart, read back against trains that are run afresh from the sheet's own figures.

This does not use the tables of times that the chart was drawn from, so it proves those too.
"""

import numpy as np

from railnomo.definition.surface import allowance
from railnomo.rail.running.grid import headway_grid
from railnomo.readback.printed import Printed
from railnomo.readback.route import RouteCheck
from railnomo.readback.sweep import read_cases

_SPEEDS = 21


def check_running(sheet: Printed) -> RouteCheck | None:
    """Return None for any sheet but a running chart."""
    definition = sheet.manifest.definition
    if not definition.surface or not (pair := definition.surface.pair):
        return None
    keys = [argument.name for argument in definition.equation.args]
    ahead, behind = (np.linspace(*definition.ranges[key], _SPEEDS).tolist() for key in keys)
    grid = headway_grid(pair.service, pair.leader, pair.follower, ahead, behind)
    exact = grid.headway_min.ravel()
    leader, follower = (part.ravel() for part in np.meshgrid(ahead, behind, indexing="ij"))
    read = read_cases(sheet.nomogram, dict(zip(keys, (leader, follower), strict=True))).reading
    errors = read - exact
    faults = tuple(
        f"at {leader[at]:g} and {follower[at]:g} km/h it reads {read[at]:.3f} min, but the "
        f"trains need {exact[at]:.3f}."
        for at in np.flatnonzero(~(np.abs(errors) <= allowance(exact, errors)))[:1]
    )
    worst = float(np.abs(errors / exact).max())
    return RouteCheck(len(exact), worst, float((-errors).max(initial=0)), faults)
