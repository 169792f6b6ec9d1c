"""Blocking times: from when a train needs a block until the block is free again."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Literal

from railnomo.rail.line import Line
from railnomo.rail.running.braking import BrakingReach
from railnomo.rail.running.profile import metres
from railnomo.rail.running.run import Run, steady_run

Approach = Literal["braking", "block", "none"] | float
"""The rule for when a train needs a signal. A number is the metres back to its distant signal."""


@dataclass(frozen=True)
class Signalling:
    """The defaults are assumptions, of the size quoted for relay and electronic interlockings."""

    approach: Approach = "braking"
    setup_s: float = 12.0
    sighting_s: float = 12.0
    release_s: float = 6.0
    overlap_m: float = 200.0
    buffer_s: float = 0.0


@dataclass(frozen=True)
class Passage:
    """One train going down the line unhindered, on its own clock."""

    run: Run
    train_m: float
    signalling: Signalling
    reach: BrakingReach | None = None
    """None where the approach rule is ``none``."""

    def warned_s(self, before_m: float, signal_m: float) -> float | None:
        """Return when the train learns a signal's aspect, if the rule has a place for that.

        That is at the distant signal, or at the signal before. A train that stops in between
        learns it afresh as it moves off.
        """
        approach, run = self.signalling.approach, self.run
        if isinstance(approach, str) and approach != "block":
            return None
        passes_s = run.passes_s(before_m if isinstance(approach, str) else signal_m - approach)
        departure = run.last_departure(signal_m)
        return passes_s if departure is None else max(passes_s, run.times_s[departure])

    def needs_s(self, before_m: float, signal_m: float) -> float:
        """Return when the train needs a signal to be clear. ``before_m`` is the signal before."""
        if self.reach is None:
            return self.run.passes_s(signal_m)
        brakes_s, warned_s = self.reach.overruns_s(signal_m), self.warned_s(before_m, signal_m)
        return brakes_s if warned_s is None else min(brakes_s, warned_s)

    def takes_s(self, before_m: float, signal_m: float) -> float:
        """Return when the block behind a signal must be given to this train."""
        signalling = self.signalling
        return self.needs_s(before_m, signal_m) - signalling.sighting_s - signalling.setup_s

    def cleared_m(self, exit_m: float) -> float:
        """Return where the front is when the tail leaves the overlap of a block's exit signal."""
        return exit_m + self.signalling.overlap_m + self.train_m

    def frees_s(self, exit_m: float) -> float:
        """Return when the block that ends at a signal can be given to the next train."""
        signalling = self.signalling
        return (
            self.run.passes_s(self.cleared_m(exit_m)) + signalling.release_s + signalling.buffer_s
        )

    def taken_s(self, signals_m: Sequence[float]) -> list[float]:
        return [self.takes_s(*pair) for pair in entries_m(signals_m)]

    def freed_s(self, signals_m: Sequence[float]) -> list[float]:
        return [self.frees_s(exit_m) for exit_m in signals_m[1:]]


def signal_places_m(line: Line) -> list[float]:
    return [metres(post_km) for post_km in line.posts_km]


def entries_m(signals_m: Sequence[float]) -> list[tuple[float, float]]:
    """Return the signal before each block's entry signal, and that entry signal.

    The block before the line is taken to be as long as the first.
    """
    return list(zip((-signals_m[1], *signals_m), signals_m[:-1], strict=False))


def steady_passage(speed_kmh: float, train_m: float, fixed_min: float) -> Passage:
    """Return a train of Sangphong et al. (2017): one speed, no approach, and one fixed time.

    The method knows only the sum of the fixed times, so all of it is put after the tail has left.
    Moving a part before the head enters would shift every stairway alike and change no gap.
    """
    return Passage(steady_run(speed_kmh), train_m, Signalling("none", 0, 0, 60 * fixed_min, 0))


@dataclass(frozen=True)
class BlockParts:
    """What one block's headway is made of, in seconds."""

    setup: float
    sighting: float
    approach: float
    """The follower's, from needing the entry signal to passing it."""
    running: float
    """The leader's, from signal to signal, without its dwell."""
    dwell: float
    """The leader's, at every stop that it makes before it has cleared the block."""
    clearing: float
    """The leader's, until its tail has left the overlap."""
    release: float
    buffer: float
    gained: float
    """How much sooner than the leader the follower comes to the block; negative if later."""

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))


def block_parts(
    leader: Passage, follower: Passage, before_m: float, entry_m: float, exit_m: float
) -> BlockParts:
    ahead, signalling, cleared_m = leader.run, leader.signalling, leader.cleared_m(exit_m)
    enters_s, leaves_s = ahead.passes_s(entry_m), ahead.passes_s(exit_m)
    follows_s = follower.run.passes_s(entry_m)
    within_s, astride_s = ahead.standing_s(entry_m, exit_m), ahead.standing_s(exit_m, cleared_m)
    return BlockParts(
        setup=signalling.setup_s,
        sighting=signalling.sighting_s,
        approach=follows_s - follower.needs_s(before_m, entry_m),
        running=leaves_s - enters_s - within_s,
        dwell=float(within_s + astride_s),
        clearing=ahead.passes_s(cleared_m) - leaves_s - astride_s,
        release=signalling.release_s,
        buffer=signalling.buffer_s,
        gained=enters_s - follows_s,
    )
