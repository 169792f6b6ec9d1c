"""A line's own chart, read back against the largest of all its blocks' headways.

This does not use the curve that the chart was drawn from, so it proves that curve too.
"""

from dataclasses import dataclass

import numpy as np

from railnomo.readback.printed import Printed
from railnomo.readback.sweep import TOLERANCE_MM, read_cases

_SPEEDS = 21
_MOST_SHARE = 0.002
_INPUTS = ("leader_kmh", "follower_kmh")
_CONSTANTS = ("train_m", "fixed_min")


@dataclass(frozen=True)
class RouteCheck:
    pairs: int
    worst_share: float
    most_short_min: float
    faults: tuple[str, ...]


def check_route(sheet: Printed) -> RouteCheck | None:
    """Return None for any sheet but the route chart."""
    definition, line = sheet.manifest.definition, sheet.manifest.line
    if line is None or definition.name != "route" or not sheet.bundled:
        return None
    grids = np.meshgrid(*(np.linspace(*definition.ranges[key], _SPEEDS) for key in _INPUTS))
    leader, follower = (grid.ravel() for grid in grids)
    train_m, fixed_min = (definition.constants[key] for key in _CONSTANTS)
    posts = np.array(line.posts_km)
    exact = fixed_min + 60 * np.array(
        [
            ((posts[1:] + train_m / 1000) / ahead - posts[:-1] / behind).max()
            for ahead, behind in zip(leader, follower, strict=True)
        ]
    )
    read = read_cases(sheet.nomogram, {"leader_kmh": leader, "follower_kmh": follower}).reading
    track = sheet.scales[sheet.manifest.steps[-1].target].track
    shares = np.abs(read / exact - 1)
    astray = np.abs(track.place_of(read) - track.place_of(exact))
    wrong = np.flatnonzero(~((shares <= _MOST_SHARE) & (astray <= TOLERANCE_MM)))
    faults = tuple(
        f"at {leader[at]:g} and {follower[at]:g} km/h it reads {read[at]:.3f} min, but the "
        f"blocks need {exact[at]:.3f}."
        for at in wrong[:1]
    )
    return RouteCheck(len(exact), float(shares.max()), float((exact - read).max(initial=0)), faults)
