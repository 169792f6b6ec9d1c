"""The running chart proved at the widest speeds that it can hold, and what to say of it."""

from contextlib import suppress

from railnomo.definition.fitting import fitted
from railnomo.definition.model import Definition
from railnomo.jobs.failure import UndrawableError
from railnomo.jobs.sheet import Proved, proved_sheet
from railnomo.rail.line import Line


def widest_proved(definition: Definition, paper: str, line: Line | None) -> Proved:
    """A region that just clips a corner has no room for a contour. Other ends move it away."""
    try:
        return proved_sheet(definition, paper, line)
    except UndrawableError:
        for ranges in definition.narrower:
            with suppress(UndrawableError):
                return proved_sheet(fitted(definition, ranges, {}, line), paper, line)
        raise


def running_summary(proved: Proved) -> str | None:
    """Its contours are held to minutes, so millimetres would say nothing of them."""
    definition, check = proved.problem.definition, proved.verdict.route
    if not (definition.surface and check):
        return None
    speeds = " and ".join(f"{low:g}-{high:g}" for low, high in definition.ranges.values())
    return (
        f"{check.pairs} pairs of speeds read back, at {speeds} km/h: within "
        f"{check.worst_share:.2%} and at most {check.most_short_min:.2f} min short"
    )
