"""The limits and gradients of a service file, laid over those of the line file."""

from collections.abc import Sequence
from itertools import pairwise

from railnomo.inputs.keys import Keys
from railnomo.inputs.service.ranges import GRADIENT_PERMILLE, TOP_SPEED_KMH, bounded
from railnomo.inputs.service.trains import line_extent
from railnomo.rail.limits import Limit
from railnomo.rail.line import Line
from railnomo.rail.running.profile import Profile, Stretch, metres, profile_of
from railnomo.tables.text import counted, listed

_MOST_STRETCHES = 20_000


def read_profile(keys: Keys, line: Line, told: list[str]) -> Profile:
    limits = _stretches(keys, "limits", "kmh", TOP_SPEED_KMH, line, told)
    gradients = _stretches(keys, "gradients", "permille", GRADIENT_PERMILLE, line, told)
    by_place = sorted(gradients, key=gradients.__getitem__)
    for earlier, later in pairwise(by_place):
        if gradients[later][0] < gradients[earlier][1]:
            raise keys.fault(
                later,
                f"overlaps {earlier} from km {line.own_km(gradients[later][0] / 1000):.9g}. "
                "Give each place one gradient.",
            )
    own_limits, own_gradients = (
        _of_line(line, line.limits_kmh),
        _of_line(line, line.gradients_permille),
    )
    if own_limits:
        both = " Where the service file has one too, the lower holds." if limits else ""
        told.append(
            f"Using the line file's speed limits in {counted(len(own_limits), 'block')}.{both}"
        )
    if own_gradients:
        both = " Where the service file has one, it takes their place." if gradients else ""
        told.append(
            f"Using the line file's gradients in {counted(len(own_gradients), 'block')}.{both}"
        )
    return profile_of(
        metres(line.length_km),
        [*limits.values(), *own_limits],
        [*gradients.values(), *own_gradients],
    )


def _of_line(line: Line, values: Sequence[float | None]) -> list[Stretch]:
    return [
        (metres(from_km), metres(to_km), value)
        for (from_km, to_km), value in zip(pairwise(line.posts_km), values, strict=False)
        if value is not None
    ]


def _stretches(
    keys: Keys, key: str, value_key: str, limit: Limit, line: Line, told: list[str]
) -> dict[str, Stretch]:
    """Return the stretches that touch the line, by their place in the file."""
    length_m = metres(line.length_km)
    # A stretch may be written with falling posts only where the trains or the line file run so.
    may_fall = line.is_reversed or line.own_km(1) < line.own_km(0)
    stretches, off, cut, turned = {}, [], [], []
    tables = keys.tables(key, ("from_km", "to_km", value_key), _MOST_STRETCHES)
    for number, table in enumerate(tables, 1):
        place, from_km, to_km = f"{key}[{number}]", table.number("from_km"), table.number("to_km")
        value = bounded(table, value_key, limit)
        from_m, to_m = metres(line.distance_km(from_km)), metres(line.distance_km(to_km))
        if from_m == to_m or (to_km < from_km and not may_fall):
            raise table.fault(
                "to_km", f"{to_km:.9g} is not beyond from_km, {from_km:.9g}. Correct it."
            )
        if from_m > to_m:
            from_m, to_m = to_m, from_m
            if key == "gradients" and value:
                value = -value
                turned.append(place)
        if to_m <= 0 or from_m >= length_m:
            if not line.stations_beyond:
                raise keys.fault(
                    place,
                    f"km {from_km:.9g} to {to_km:.9g} is off the line. {line_extent(line)}; "
                    "give places in its own posts.",
                )
            off.append(place)
            continue
        if from_m < 0 or to_m > length_m:
            cut.append(place)
        stretches[place] = from_m, to_m, value
    if off:
        told.append(f"Left out, being off this stretch of the line: {listed(off)}.")
    if cut:
        told.append(f"Cut at the end of the line: {listed(cut)}.")
    if turned:
        told.append(f"Trains run from to_km to from_km, so the sign is turned in {listed(turned)}.")
    return stretches
