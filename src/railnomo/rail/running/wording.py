"""A service's trains and signalling in words, alike in the terminal and on paper."""

from railnomo.rail.headway import NOISE_MIN
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.blocking import Signalling
from railnomo.rail.running.service import ServiceTrain
from railnomo.rail.running.traction import SteadyRate
from railnomo.tables.text import counted

STEADY_ONLY = "Speeds are constant: these figures do not hold for trains that stop."
TIME_ZERO = (
    "The clock of a train starts as it moves off from rest, or else as it passes the first signal."
)

PARTS = {
    "setup": "to set the route and clear the signal",
    "sighting": "for the driver to see it",
    "approach": "of the follower, from needing the signal to passing it",
    "running": "of the leader, through the block",
    "dwell": "of the leader, before it has cleared the block",
    "clearing": "of the leader, until its tail is past the overlap",
    "release": "to release the block",
    "buffer": "kept in hand for a late train",
    "gained": "by the follower on the leader, before the block",
}
"""What each field of ``BlockParts`` is, to follow its name."""


def approach_words(signalling: Signalling) -> str:
    """Complete the sentence "A train needs a signal ..."."""
    if not isinstance(signalling.approach, str):
        return f"from its distant signal, {signalling.approach:g} m before it"
    return {
        "braking": "from its braking distance",
        "block": "from the signal before",
        "none": "only as it passes",
    }[signalling.approach]


def signalling_words(signalling: Signalling) -> str:
    buffer = f", buffer {signalling.buffer_s:g} s" if signalling.buffer_s else ""
    return (
        f"A train needs a signal {approach_words(signalling)}. Setup {signalling.setup_s:g} s, "
        f"sighting {signalling.sighting_s:g} s, release {signalling.release_s:g} s, overlap "
        f"{signalling.overlap_m:g} m{buffer}."
    )


def stops_words(train: ServiceTrain) -> str:
    dwells_s = sorted({halt.dwell_s for halt in train.halts})
    if not dwells_s:
        return "no stops"
    if dwells_s == [0]:
        return counted(len(train.halts), "stop")
    span = f"{dwells_s[0]:g}" if len(dwells_s) == 1 else f"{dwells_s[0]:g} to {dwells_s[-1]:g}"
    return f"{counted(len(train.halts), 'stop')} of {span} s"


def train_words(train: ServiceTrain) -> str:
    """Describe a train, without its name or a full stop."""
    traction = train.performance.traction
    pulls = (
        f"accelerates at {traction.level_ms2:g}"
        if isinstance(traction, SteadyRate)
        else f"{traction.mass_kg / 1000:g} t,"
    )
    joint = " and" if isinstance(traction, SteadyRate) else ""
    return (
        f"{train.speed_kmh:g} km/h, {train.length_m:g} m, {pulls}{joint} brakes at "
        f"{train.performance.brake_ms2:g} m/s²; "
        f"{'enters at speed' if train.start_m is None else 'from rest'}, {stops_words(train)}"
    )


def missed_words(missed_min: float) -> str:
    """Judge the constant-speed headway by how much longer the real one is."""
    if abs(missed_min) <= NOISE_MIN:
        return "the same"
    if missed_min > 0:
        return f"{rounded_up(missed_min)} min too short"
    return f"{rounded_down(-missed_min)} min longer than needed"
