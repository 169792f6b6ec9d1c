"""The ways to share the terms of a sum, or the factors of a product, among scales."""

from collections.abc import Callable, Iterator, Sequence

from railnomo.definition.derive.algebra import Product
from railnomo.definition.derive.probe import Probe

Group = list[Product]

_MOST_TRIED_EVERY_WAY = 4
"""Groups. Four can be shared out in 14 ways, and five already in 51."""


def by_input(
    pieces: Sequence[Product], fits_a_scale: Callable[[Group], bool], probe: Probe
) -> list[Group]:
    """Put the pieces in one input together. Where they would turn back, each gets a scale."""
    groups: dict[object, Group] = {}
    for index, piece in enumerate(pieces):
        inputs = probe.inputs(piece.expression)
        groups.setdefault(inputs if len(inputs) == 1 else index, []).append(piece)
    found: list[Group] = []
    for group in groups.values():
        found += [group] if len(group) == 1 or fits_a_scale(group) else [[piece] for piece in group]
    return found


def lumpings(groups: list[Group], is_plain: Callable[[Group], bool]) -> list[list[Group]]:
    """Return ways to lump some of the groups together, leaving two parts or more."""
    if len(groups) <= _MOST_TRIED_EVERY_WAY:
        ways = sorted(_every_partition(groups), key=lambda parts: -len(parts))
    else:
        plain = [group for group in groups if is_plain(group)]
        other = [group for group in groups if not is_plain(group)]
        ways = [
            [*plain, _lumped(other)],
            [_lumped(plain), *other],
            [_lumped(groups[:4]), *groups[4:]],
            [_lumped(groups[:-3]), *groups[-3:]],
            [_lumped(groups[:-1]), groups[-1]],
        ]
    kept = ([part for part in parts if part] for parts in ways)
    return [parts for parts in kept if 1 < len(parts) < len(groups)]


def _lumped(groups: list[Group]) -> Group:
    return [piece for group in groups for piece in group]


def _every_partition(groups: list[Group]) -> Iterator[list[Group]]:
    if not groups:
        yield []
        return
    *earlier, last = groups
    for parts in _every_partition(earlier):
        yield [*parts, last]
        for index, part in enumerate(parts):
            yield [*parts[:index], part + last, *parts[index + 1 :]]
