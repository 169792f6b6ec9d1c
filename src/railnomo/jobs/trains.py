"""The pair of a service's trains that the running chart is for, as the user names them."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railnomo.definition.fitting import needs_service
from railnomo.definition.model import Definition
from railnomo.errors import InputError
from railnomo.jobs.outputs import Tell
from railnomo.rail.line import Line

if TYPE_CHECKING:
    from railnomo.rail.running.pair import TrainPair


@dataclass(frozen=True)
class TrainChoice:
    service: str | os.PathLike[str] | None = None
    leader: str | None = None
    follower: str | None = None

    def then(self, later: "TrainChoice") -> "TrainChoice":
        return TrainChoice(
            later.service or self.service,
            later.leader or self.leader,
            later.follower or self.follower,
        )

    @property
    def given(self) -> bool:
        return (self.service, self.leader, self.follower) != (None, None, None)


NO_TRAINS = TrainChoice()


def fitted_to_trains(
    definitions: list[Definition], line: Line | None, choice: TrainChoice, tell: Tell
) -> list[Definition]:
    """Put the trains into each chart that takes them. They must not go unused."""
    takers = [definition for definition in definitions if needs_service(definition)]
    if choice.given and not takers:
        names = ", ".join(definition.name for definition in definitions[:3])
        raise InputError(
            f"{names} cannot use a service. Leave out --service, --leader and --follower, or "
            "use the chart running."
        )
    if not takers:
        return definitions
    from railnomo.definition.trains import with_trains

    pair = _pair(takers[0].name, line, choice, tell)
    return [with_trains(chart, pair) if needs_service(chart) else chart for chart in definitions]


def _pair(chart: str, line: Line | None, choice: TrainChoice, tell: Tell) -> "TrainPair":
    from railnomo.jobs.service import named_train, open_service, warned_passage
    from railnomo.rail.running.pair import TrainPair

    if line is None or choice.service is None:
        raise InputError(
            f"{chart} is the chart of two trains on one line. Give --line, --service, --leader and "
            "--follower, as in: --line nnk-nr --service nnk-nr --leader local --follower express"
        )
    service = open_service(choice.service, line, tell)
    leader = named_train(service, choice.leader, "--leader")
    follower = named_train(service, choice.follower, "--follower")
    warned_passage(service, follower, tell)
    return TrainPair(service, leader, follower)
