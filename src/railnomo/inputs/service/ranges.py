"""The figures that a train or a line can have. Outside them a unit or a sign has slipped."""

from railnomo.inputs.keys import Keys
from railnomo.rail.limits import Limit

TOP_SPEED_KMH = Limit(1, 1_000, "km/h")
LENGTH_M = Limit(1, 20_000, "m")
RATE_MS2 = Limit(0.01, 5, "m/s²")
GRADIENT_PERMILLE = Limit(-200, 200, "per mille")
DWELL_S = Limit(0, 86_400, "s")
SIGNAL_TIME_S = Limit(0, 3_600, "s")
SIGNAL_DISTANCE_M = Limit(0, 20_000, "m")


def bounded(keys: Keys, key: str, limit: Limit, default: float | None = None) -> float:
    """Return a number within a limit. With no default the key is required."""
    if default is not None and key not in keys:
        return default
    if key not in keys:
        raise keys.fault(key, f"missing. Add it, as a number in {limit.unit}.")
    value = keys.number(key)
    if complaint := limit.complaint(value):
        raise keys.fault(key, complaint)
    return value
