"""The minimum headway of two trains on a line, and its diagram."""

from dataclasses import dataclass
from pathlib import Path

from railnomo.jobs.outputs import Tell, write_diagram
from railnomo.rail.headway import Headway, minimum_headway
from railnomo.rail.line import Line, speed_limit_warning
from railnomo.rail.models import PaperComparison, compare_models


@dataclass(frozen=True)
class SteadyHeadway:
    """The exact headway at constant speeds, and the published rule's beside it."""

    headway: Headway
    paper: PaperComparison


def steady_headway(
    line: Line,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float,
    fixed_min: float,
    diagram: Path | None,
    tell: Tell,
) -> SteadyHeadway:
    headway = minimum_headway(line, leader_kmh, follower_kmh, train_m, fixed_min)
    (paper,) = compare_models(line, [(leader_kmh, follower_kmh)], train_m, fixed_min)
    if warning := speed_limit_warning(line, leader_kmh, follower_kmh):
        tell(warning)
    if diagram:
        from railnomo.draw.diagrams.plates import headway_plate

        plate = headway_plate(line, leader_kmh, follower_kmh, train_m, fixed_min)
        write_diagram(plate, diagram, tell)
    return SteadyHeadway(headway, paper)
