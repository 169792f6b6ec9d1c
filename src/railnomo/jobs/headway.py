"""The minimum headway of two trains on a line, and its diagram."""

from dataclasses import dataclass
from pathlib import Path

from railnomo.jobs.outputs import Tell, write_diagram
from railnomo.rail.headway import Headway, minimum_headway
from railnomo.rail.line import Line, speed_limit_warning
from railnomo.rail.models import PaperComparison, compare_models
from railnomo.rail.running.blocking import steady_passage
from railnomo.rail.running.headways import ServiceHeadway, pair_headway
from railnomo.rail.running.service import Service
from railnomo.rail.signals.spacing import PassagePair
from railnomo.rail.signals.target import SignalPlan, plan_signals


@dataclass(frozen=True)
class SteadyHeadway:
    """The exact headway at constant speeds, and the published rule's beside it."""

    headway: Headway
    paper: PaperComparison
    plan: SignalPlan | None
    """For the target, if there is one."""


def steady_headway(
    line: Line,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float,
    fixed_min: float,
    diagram: Path | None,
    tell: Tell,
    target_min: float | None = None,
) -> SteadyHeadway:
    headway = minimum_headway(line, leader_kmh, follower_kmh, train_m, fixed_min)
    (paper,) = compare_models(line, [(leader_kmh, follower_kmh)], train_m, fixed_min)
    if warning := speed_limit_warning(line, leader_kmh, follower_kmh):
        tell(warning)
    plan = None
    if target_min is not None:
        passages = (steady_passage(kmh, train_m, fixed_min) for kmh in (leader_kmh, follower_kmh))
        plan = plan_signals(line, PassagePair(*passages), target_min)
    if diagram:
        from railnomo.draw.diagrams.plates import headway_plate

        plate = headway_plate(line, leader_kmh, follower_kmh, train_m, fixed_min)
        write_diagram(plate, diagram, tell)
    return SteadyHeadway(headway, paper, plan)


def real_headway(
    service: Service,
    leader: tuple[str | None, float | None],
    follower: tuple[str | None, float | None],
    target_min: float | None,
    diagram: Path | None,
    tell: Tell,
) -> tuple[ServiceHeadway, SignalPlan | None]:
    """Each train is given by its name, and by a top speed if that is not to be the file's."""
    from railnomo.jobs.service import named_train, warned_passage

    ahead = named_train(service, leader[0], "--leader", leader[1])
    behind = named_train(service, follower[0], "--follower", follower[1])
    passages = service.passage(ahead), warned_passage(service, behind, tell)
    headway, plan = pair_headway(service, (ahead, behind), passages), None
    if target_min is not None:
        plan = plan_signals(service.line, PassagePair(*passages), target_min)
    if diagram:
        from railnomo.draw.diagrams.running import service_headway_plate

        write_diagram(service_headway_plate(service, headway), diagram, tell)
    return headway, plan
