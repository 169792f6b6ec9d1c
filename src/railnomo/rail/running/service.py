"""A service: the kinds of train that use a line, and how the line is signalled."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from railnomo.errors import InputError, suggest
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Passage, Signalling, entries_m, signal_places_m
from railnomo.rail.running.braking import BrakingReach, braking_ms2
from railnomo.rail.running.driving import Halt, StallError, drive
from railnomo.rail.running.profile import Profile
from railnomo.rail.running.run import NOISE_M, Run
from railnomo.rail.running.traction import Performance
from railnomo.tables.text import listed, quoted

# With less braking than this left on a falling gradient, a stop from 60 km/h takes over 14 km.
_LEAST_BRAKING_MS2 = 0.01
# A train that must brake less than this before its distant signal is not worth a warning.
_LATE_WARNING_S = 0.05


@dataclass(frozen=True)
class ServiceTrain:
    name: str
    performance: Performance
    start_m: float | None = None
    """Where it stands before it moves off, or None if it enters at speed."""
    halts: tuple[Halt, ...] = ()
    most_kmh: float = math.inf
    """The speed limit of its rolling stock."""

    @property
    def speed_kmh(self) -> float:
        return self.performance.speed_kmh

    @property
    def length_m(self) -> float:
        return self.performance.length_m

    def at_top_speed(self, speed_kmh: float) -> "ServiceTrain":
        """Return the same train with another top speed, or that of its stock if that is lower."""
        performance = replace(self.performance, speed_kmh=min(speed_kmh, self.most_kmh))
        return replace(self, performance=performance)


@dataclass(frozen=True)
class Service:
    """A service file as it applies to one line, in one direction."""

    name: str
    line: Line
    profile: Profile
    signalling: Signalling
    trains: Mapping[str, ServiceTrain]
    order: tuple[str, ...]
    """The pattern of trains that repeats."""
    note: str = ""
    """What the file says of its figures, to be printed with every result."""

    def train(self, name: str) -> ServiceTrain:
        """Find a train by its name, in any letter case."""
        alike = [known for known in self.trains if known.casefold() == name.casefold()]
        if name in self.trains or len(alike) == 1:
            return self.trains[name if name in self.trains else alike[0]]
        raise InputError(f"{self.name} has no train {quoted(name)}. {suggest(name, self.trains)}")

    def post(self, place_m: float) -> str:
        return f"km {self.line.own_km(place_m / 1000):.3f}"

    def run(self, train: ServiceTrain) -> Run:
        """Drive a train until its tail has left the last overlap."""
        until_m = self.profile.length_m + self.signalling.overlap_m + train.length_m
        return self.run_until(train, until_m)

    def run_until(self, train: ServiceTrain, until_m: float) -> Run:
        try:
            return drive(self.profile, train.performance, train.start_m, train.halts, until_m)
        except StallError as stall:
            raise InputError(self._stalled(train, stall)) from None

    def passage(self, train: ServiceTrain) -> Passage:
        """Return a train's run with its blocking times."""
        run, gradients = self.run(train), self.profile.gradients_permille
        if self.signalling.approach == "none":
            return Passage(run, train.length_m, self.signalling)
        brake_ms2 = train.performance.brake_ms2
        for from_m, _, permille in gradients.stretches(0):
            if braking_ms2(brake_ms2, permille) < _LEAST_BRAKING_MS2:
                raise InputError(
                    f"{self.name}: {quoted(train.name)} could not stop for a signal on the fall of "
                    f"{-permille:g} per mille from {self.post(from_m)}, where gravity takes all of "
                    f"its {brake_ms2:g} m/s² of braking. Raise brake_ms2, or check the gradient."
                )
        reach = BrakingReach(run, brake_ms2, gradients)
        return Passage(run, train.length_m, self.signalling, reach)

    def late_warning(self, train: ServiceTrain, passage: Passage) -> str | None:
        """Warn of the signals for which a train must brake before it has been warned."""
        late = [
            station
            for station, entry in zip(
                self.line.stations, entries_m(signal_places_m(self.line)), strict=False
            )
            if (warned_s := passage.warned_s(*entry)) is not None
            and passage.needs_s(*entry) < warned_s - _LATE_WARNING_S
        ]
        if not late:
            return None
        warner = "signal before" if self.signalling.approach == "block" else "distant signal"
        return (
            f"Warning: {quoted(train.name)} must start to brake before the {warner} at "
            f"{listed(late, most=4)}. Its braking distance is used there instead."
        )

    def _stalled(self, train: ServiceTrain, stall: StallError) -> str:
        where = self.post(stall.place_m)
        for halt in train.halts:
            if halt.station is not None and abs(halt.place_m - stall.place_m) <= NOISE_M:
                where = f"{self.line.stations[halt.station]} ({where})"
        verb = "stalls"
        if stall.from_rest:
            verb = "cannot start" if stall.place_m == train.start_m else "cannot start again"
        slope = f"a gradient of {stall.permille:g} per mille" if stall.permille else "level track"
        return (
            f"{self.name}: {quoted(train.name)} {verb} at {where}, on {slope}. "
            "Give it more power or less load, or check the gradient."
        )
