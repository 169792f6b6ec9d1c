"""The rows of a line file, in any of their forms, as one list of stations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.inputs.line import titles
from railnomo.inputs.line.columns import Columns
from railnomo.inputs.line.distances import LONGEST_USUAL_KM, Distances, read_distances
from railnomo.inputs.line.kind import split_names
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline, say_skipped
from railnomo.tables.rows import Row
from railnomo.tables.text import fold, quoted

_EMPTY = "has no distance. Fill it in, delete the row, or leave it out with --from and --to."


@dataclass(frozen=True, slots=True)
class Stop:
    """A station. ``km`` is its post or, in a list of lengths, the block that ends at it.

    Faults wait here because they matter only in the stretch that is wanted: ``fault`` is in
    ``km`` itself, and ``gap`` is a break between the stop before and this one.
    """

    name: str
    row: int
    km: float
    fault: str | None = None
    gap: str | None = None


@dataclass(frozen=True)
class Stops:
    stops: list[Stop]
    understood: tuple[str, ...] = ()


@dataclass(frozen=True)
class Listing:
    """The data rows of a line file, with the columns and distances that were found in them."""

    layout: Outline
    rows: Sequence[Row]
    columns: Columns
    distances: Distances
    options: LineOptions

    def name(self, at: int) -> str:
        return self.rows[at].cell(self.columns.name)

    def stop(self, at: int, name: str, distances: Distances | None = None) -> Stop:
        distances = distances or self.distances
        km, number = distances.km[at], self.rows[at].number
        if km is None:
            label = quoted(self.name(at)) if self.name(at) else "the row"
            return Stop(name, number, 0.0, distances.faults.get(at, f"{label} {_EMPTY}"))
        return Stop(name, number, km)

    def is_nil(self, at: int) -> bool:
        return not self.distances.km[at] and at not in self.distances.faults

    def ends(self) -> list[tuple[str, str]] | None:
        """Return each row's two stations, if the rows are blocks that name them."""
        if self.columns.to_name is None:
            return split_names([self.name(at) for at in range(len(self.rows))])
        to_name = self.columns.to_name
        return [(row.cell(self.columns.name), row.cell(to_name)) for row in self.rows]


def stops_from_posts(listing: Listing) -> Stops:
    count = len(listing.rows)
    if listing.columns.start_post is not None:
        return _from_spans(listing, listing.columns.start_post)
    ends = listing.ends() if count > 1 else None
    if ends is None or not ends[-1][1] or not ends[0][0]:
        to_side = ends is not None and not ends[0][0]
        names = [end[to_side] for end in ends] if ends else map(listing.name, range(count))
        return Stops([listing.stop(at, name) for at, name in enumerate(names)])
    first = listing.distances.km[0]
    if first is not None and not 0 < first < LONGEST_USUAL_KM:
        raise listing.layout.table.error(
            listing.rows[0],
            "the rows are blocks with one post each, so one end of the line has no post. Add a "
            "row for it, or choose the blocks' lengths with --distance-column.",
        )
    told = f"Each post is taken as the end of its block, with {quoted(ends[0][0])} at 0."
    return Stops(_chain(listing, ends, range(count)), (told,))


def _from_spans(listing: Listing, start_post: int) -> Stops:
    starts = read_distances(listing.layout, listing.rows, start_post, listing.options)
    stops: list[Stop] = []
    for at, (near, far) in enumerate(listing.ends() or [("", "")] * len(listing.rows)):
        if at and listing.rows[at].cells == listing.rows[at - 1].cells:
            stops.append(listing.stop(at, far))  # Reported as a repeat with the other posts.
            continue
        start = listing.stop(at, near, starts)
        if not stops or start.fault or not math.isclose(start.km, stops[-1].km, abs_tol=1e-6):
            gap = "this block does not start at the post where the one before ends."
            stops.append(Stop(near, start.row, start.km, start.fault, gap))
        stops.append(listing.stop(at, far))
    return Stops(stops)


def stops_from_lengths(listing: Listing) -> Stops:
    kept, told = _without_extras(listing)
    first, last = kept[0], kept[-1]
    if ends := listing.ends():
        if listing.is_nil(last) and not ends[last][1] and len(kept) > 1:
            kept.pop()
        elif listing.is_nil(first) and not ends[first][0] and len(kept) > 1:
            kept.pop(0)
        return Stops(_chain(listing, ends, kept), told)
    return _from_named_lengths(listing, kept, told)


def _from_named_lengths(listing: Listing, kept: list[int], told: tuple[str, ...]) -> Stops:
    """With one name a row, that name is where the block starts, where it ends, or its own."""
    layout, first, name_at = listing.layout, kept[0], listing.columns.name
    name_title = "" if name_at is None else layout.titles[name_at]
    side = titles.runs(layout.titles[listing.columns.distance])
    if side is None and (listing.is_nil(first) or listing.is_nil(kept[-1])):
        side = "to" if listing.is_nil(first) else "from"
    open_start = side != "from" and not listing.is_nil(first)
    said = listing.options.distances or (side and listing.options.start)
    if open_start and titles.is_station(name_title) and not (said or titles.end_of(name_title)):
        raise layout.table.error(
            listing.rows[first],
            "the first station has a length, so one end of the line is missing. Add it with a "
            "length of 0, or give --distances lengths to take each row as a block.",
        )
    side = side or titles.end_of(name_title)
    names = [listing.name(at) for at in kept]
    if side == "to":
        told += ("Each length runs from the station before.",)
        if not open_start:
            return Stops(list(map(listing.stop, kept, names)), told)
        near, far = "", names
    elif side == "from":
        told += ("Each length runs to the next station.",)
        near, far = names[0], names[1:] if listing.is_nil(kept[-1]) else [*names[1:], ""]
    else:
        near = f"Start of {names[0]}" if names[0] else ""
        far = [f"End of {name}" if name else "" for name in names]
    return Stops([Stop(near, listing.rows[first].number, 0.0), *map(listing.stop, kept, far)], told)


def _chain(listing: Listing, ends: Sequence[tuple[str, str]], kept: Sequence[int]) -> list[Stop]:
    stops: list[Stop] = []
    for at in kept:
        near, far = ends[at]
        if not stops:
            stops.append(Stop(near, listing.rows[at].number, 0.0))
        elif near and fold(near) != fold(stops[-1].name):
            gap = (
                f"this block starts at {quoted(near)}, "
                f"but the one before ends at {quoted(stops[-1].name)}."
            )
            stops.append(Stop(near, listing.rows[at].number, 0.0, gap=gap))
        stops.append(listing.stop(at, far))
    return stops


def _without_extras(listing: Listing) -> tuple[list[int], tuple[str, ...]]:
    """Leave out the rows of a list of lengths that would pass for blocks: repeats and totals."""
    rows, km = listing.rows, listing.distances.km
    names = [listing.name(at) for at in range(len(rows))]
    # Only a name can show that a row is a repeat, and not the next block of the same length.
    telling = 2 * len(set(names)) > len(names)
    kept, repeats = [0], []
    for at in range(1, len(rows)):
        if telling and names[at] and rows[at].texts() == rows[at - 1].texts():
            repeats.append(rows[at])
        else:
            kept.append(at)
    told = [say_skipped(repeats, "repeated")] if repeats else []
    *before, last = kept
    total = sum(km[at] or 0 for at in before)
    if len(before) > 1 and total and math.isclose(km[last] or 0, total, rel_tol=2e-3):
        if len(rows[last].texts()) == 1 < len(rows[before[-1]].texts()):
            return before, (*told, say_skipped([rows[last]], "a total"))
        if len(before) > 2 and not listing.ends():
            if listing.options.distances is None:
                raise listing.layout.table.error(
                    rows[last],
                    "this length is the sum of those above. If it is a total, delete it or "
                    "call it Total; if it is a block, give --distances lengths.",
                )
            told.append(f"Row {rows[last].number} is the sum of the others, but taken as a block.")
    return kept, tuple(told)
