"""A line made in Python, held to what a line file would be."""

import dataclasses
import math
from itertools import pairwise

from railnomo.errors import InputError
from railnomo.rail.line import Line


def checked_line(line: Line) -> Line:
    """Return the line with its stations and posts as tuples, or refuse it."""
    posts = line.posts_km
    if len(posts) < 2 or len(posts) != len(line.stations):
        raise InputError(f"The line {line.name} needs two stations or more, each with one post.")
    if posts[0] != 0 or not all(start < end < math.inf for start, end in pairwise(posts)):
        raise InputError(f"The posts of the line {line.name} must start at 0 km and rise.")
    _check_extras(line)
    return dataclasses.replace(
        line, stations=tuple(line.stations), posts_km=tuple(map(float, posts))
    )


def _check_extras(line: Line) -> None:
    own_posts = line.own_posts_km
    if own_posts and not (
        len(own_posts) == len(line.posts_km)
        and all(
            math.isclose(line.distance_km(own), post, abs_tol=1e-6)
            for own, post in zip(own_posts, line.posts_km, strict=True)
        )
    ):
        raise InputError(
            f"The own posts of the line {line.name} must be as far apart as its posts."
        )
    for field, least in (("limits_kmh", 0), ("gradients_permille", -math.inf)):
        values = getattr(line, field)
        known = (value for value in values if value is not None)
        if len(values) not in (0, len(line.blocks_km)) or not all(
            least < value < math.inf for value in known
        ):
            raise InputError(
                f"{field} of the line {line.name} needs None or a possible value for each block."
            )
