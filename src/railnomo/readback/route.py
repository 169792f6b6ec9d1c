"""A line's own chart, read back against the largest of all its blocks' headways.

This does not use the curve that the chart was drawn from, so it proves that curve too.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railnomo.definition.expression import Array
from railnomo.definition.merging import NEAR_TIE
from railnomo.readback.bands import inked_bands
from railnomo.readback.printed import Printed
from railnomo.readback.sweep import TOLERANCE_MM, read_cases

MOST_SHORT_MIN = 0.02
MOST_LONG_SHARE = 0.01
MISNAMED = "which is not the critical block."
# A sheet of format 1 has no merged bands, and is held to this share either way.
_FORMAT_1_SHARE = 0.002
_SPEEDS = 21
# The ink is least sure between ticks and at bends, which a lattice of round speeds would miss. So
# this many ratios are added, evenly along each scale of the ratio, and one at each edge of a band.
_RATIOS = 400
# A band's block asks for the whole headway, to this share; that of a merged band, to the second.
_TIE_SHARES = (1e-4, 0.015)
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
    leader, follower = _pairs(sheet)
    posts = np.array(line.posts_km)
    # In batches, so that a line of thousands of blocks needs little memory.
    batches = np.array_split(np.column_stack([leader, follower]), 1 + len(posts) // 50)
    exact = np.concatenate(
        [
            _asked_min(sheet, posts[:-1], posts[1:], pairs[:, :1], pairs[:, 1:]).max(axis=1)
            for pairs in batches
        ]
    )
    read = read_cases(sheet.nomogram, {"leader_kmh": leader, "follower_kmh": follower}).reading
    shares = np.abs(read / exact - 1)
    if sheet.manifest.format == 1:
        track = sheet.scales[sheet.manifest.steps[-1].target].track
        astray = np.abs(track.place_of(read) - track.place_of(exact))
        right = (shares <= _FORMAT_1_SHARE) & (astray <= TOLERANCE_MM)
    else:
        right = (exact - read <= MOST_SHORT_MIN) & (read <= exact * (1 + MOST_LONG_SHARE))
    faults = (
        *(
            f"at {leader[at]:g} and {follower[at]:g} km/h it reads {read[at]:.3f} min, but the "
            f"blocks need {exact[at]:.3f}."
            for at in np.flatnonzero(~right)[:1]
        ),
        *_naming_faults(sheet, posts, leader, follower, exact),
    )
    return RouteCheck(len(exact), float(shares.max()), float((exact - read).max(initial=0)), faults)


def _asked_min(
    sheet: Printed, start_km: Array, end_km: Array, leader: Array, follower: Array
) -> Array:
    train_m, fixed_min = (sheet.manifest.definition.constants[key] for key in _CONSTANTS)
    return np.asarray(fixed_min + 60 * ((end_km + train_m / 1000) / leader - start_km / follower))


def _pairs(sheet: Printed) -> tuple[Array, Array]:
    """Return leaders' and followers' speeds. Each added ratio is tried at three speeds."""
    ranges = [sheet.manifest.definition.ranges[key] for key in _INPUTS]
    grids = np.meshgrid(*(np.linspace(*bounds, _SPEEDS) for bounds in ranges))
    leaders, followers = ([grid.ravel()] for grid in grids)
    (slowest, fastest), (least, most) = ranges
    for key, scale in sheet.scales.items() if sheet.manifest.format > 1 else ():
        if key.startswith("ratio") and scale.ticks:
            along = np.linspace(scale.track.along_mm[0], scale.track.along_mm[-1], _RATIOS)
            ratios = np.append(scale.track.value_at(along), scale.edges)
            ratios = ratios[(ratios > slowest / most) & (ratios < fastest / least)]
            low, high = np.maximum(slowest, ratios * least), np.minimum(fastest, ratios * most)
            for leader in (low, np.sqrt(low * high), high):
                leaders.append(leader)
                followers.append(leader / ratios)
    return np.concatenate(leaders), np.concatenate(followers)


def _naming_faults(
    sheet: Printed, posts: Array, leader: Array, follower: Array, exact: Array
) -> Iterator[str]:
    """The block that the ink names must be the one that sets the headway."""
    for inked in inked_bands(sheet).values():
        bands = np.array([inked.index_at(ratio) for ratio in (leader / follower).tolist()])
        for band in np.unique(bands).tolist():
            name, own = inked.name(band), bands == band
            tag = name.partition(":")[0]
            block = int(tag) if tag.isdecimal() and int(tag) < len(posts) else 0
            asked = _asked_min(sheet, posts[block - 1], posts[block], leader[own], follower[own])
            lacks = exact[own] * (1 - _TIE_SHARES[name.endswith(NEAR_TIE)]) - asked
            if not block or lacks.max() > MOST_SHORT_MIN:
                at = lacks.argmax()
                yield (
                    f"at {leader[own][at]:g} and {follower[own][at]:g} km/h it names "
                    f"'{name[:60]}', {MISNAMED}"
                )
