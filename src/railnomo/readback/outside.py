"""Real running beside the results of two other programs, in ``validation/running/``."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railnomo.files import shipped
from railnomo.inputs.line.file import read_line
from railnomo.inputs.service.file import read_service
from railnomo.rail.headway import headway_between, minimum_headway


@dataclass(frozen=True)
class SimulatedHeadway:
    """A headway that SUMO found, beside the one that railnomo works out now."""

    label: str
    sumo_s: float
    sumo_block: int
    headway_s: float
    critical_block: int
    constant_speed_s: float
    """With no fixed time, as these services have none."""
    fault: str | None


@dataclass(frozen=True)
class RecordedTime:
    """A running time of TrainRuns.jl. Its inputs are not shipped, so railnomo's is a record."""

    train: str
    path: str
    published_s: float
    converged_s: float
    recorded_s: float


@dataclass(frozen=True)
class OutsideResults:
    sumo: tuple[SimulatedHeadway, ...]
    sumo_allowed_s: tuple[float, float]
    """The least and the most by which railnomo may exceed SUMO."""
    trainruns: tuple[RecordedTime, ...]
    trainruns_allowed_s: float

    @property
    def faults(self) -> list[str]:
        return [f"SUMO, {case.label}: {case.fault}" for case in self.sumo if case.fault]


def outside_results() -> OutsideResults:
    folder = shipped("validation") / "running"
    figures = tomllib.loads((folder / "figures.toml").read_text(encoding="utf-8"))
    sumo, trainruns = figures["sumo"], figures["trainruns"]
    allowed_s = sumo["least_difference_s"], sumo["most_difference_s"]
    return OutsideResults(
        tuple(_simulated(folder / "sumo", case, allowed_s) for case in sumo["cases"]),
        allowed_s,
        tuple(RecordedTime(**case) for case in trainruns["cases"]),
        trainruns["most_difference_s"],
    )


def _simulated(
    folder: Path, case: Mapping[str, Any], allowed_s: tuple[float, float]
) -> SimulatedHeadway:
    line = read_line(folder / f"{case['line']}.csv").line
    service = read_service(folder / f"{case['service']}.toml", line).service
    leader, follower = service.train("leader"), service.train("follower")
    found = headway_between(line, service.passage(leader), service.passage(follower))
    steady = minimum_headway(line, leader.speed_kmh, follower.speed_kmh, leader.length_m, 0)
    headway_s, fault = 60 * found.headway_min, None
    if not allowed_s[0] <= headway_s - case["headway_s"] <= allowed_s[1]:
        fault = f"the headway is {headway_s:.1f} s, not {case['headway_s']:.1f}."
    elif found.critical_block != case["block"]:
        fault = f"the critical block is {found.critical_block}, not {case['block']}."
    return SimulatedHeadway(
        f"{case['service']}, {case['label']}",
        case["headway_s"],
        case["block"],
        headway_s,
        found.critical_block,
        60 * steady.headway_min,
        fault,
    )
