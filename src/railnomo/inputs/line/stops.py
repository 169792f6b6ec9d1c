"""The rows of a line file, in any of their forms, as one list of stations."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from railnomo.errors import InputError
from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import LONGEST_USUAL_KM, CellFault, Cure, doubt
from railnomo.inputs.line.columns import Columns
from railnomo.inputs.line.distances import SKIP_MISSING, Distances, read_distances
from railnomo.inputs.line.options import LineOptions
from railnomo.inputs.line.order import LENGTH_CURES
from railnomo.tables.layout import Outline, say_skipped
from railnomo.tables.rows import Row
from railnomo.tables.text import fold, quoted

_JOINERS = (r"\s+(?:[-–—→>/]|->|to|ถึง)\s+", r"\s*(?:[–—→]|->)\s*", r"\s*[-/]\s*")


def split_names(names: Sequence[str]) -> list[tuple[str, str]] | None:
    """Split names like ``A - B``, ``B - C`` into their stations, if they mostly join up."""
    for joiner in _JOINERS:
        parts = [re.split(joiner, name[:300]) for name in names]
        if parts and all(len(part) == 2 and all(part) for part in parts):
            joined = sum(fold(a[1]) == fold(b[0]) for a, b in pairwise(parts))
            if 2 * joined >= len(parts) - 1:
                return [(start, end) for start, end in parts]
    return None


@dataclass(frozen=True, slots=True)
class Stop:
    """A station. ``km`` is its post or, in a list of lengths, the block that ends at it.

    Faults wait here because they matter only in the stretch that is wanted: ``fault`` is in
    ``km`` itself, and ``gap`` is a break between the stop before and this one.
    """

    name: str
    row: int
    km: float
    fault: CellFault | None = None
    gap: str | None = None


@dataclass(frozen=True)
class Stops:
    """``reversed`` says that they run against the file, and ``beyond`` names the file's others.
    ``spans`` has the number of each row that gives a post at both ends of its block, by those
    posts."""

    stops: list[Stop]
    understood: tuple[str, ...] = ()
    rows_are_blocks: bool = True
    reversed: bool = False
    beyond: tuple[str, ...] = ()
    spans: Mapping[tuple[float, float], int] = field(default_factory=dict)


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
            empty = CellFault(f"{label} has no distance. Fill it in.", (SKIP_MISSING,))
            return Stop(name, number, 0.0, distances.faults.get(at, empty))
        return Stop(name, number, km)

    def is_nil(self, at: int) -> bool:
        return not self.distances.km[at] and at not in self.distances.faults

    def with_distances(self) -> tuple[list[int], tuple[str, ...]]:
        """Return the places of the rows that ``--skip-missing`` keeps, and what to say of it."""
        places = range(len(self.rows))
        if not self.options.skip_missing:
            return list(places), ()
        empty = {at for at in places if self.distances.km[at] is None} - {*self.distances.faults}
        if len(empty) == len(places):
            raise self.layout.table.error(self.rows[0], "no row has a distance. Fill them in.")
        told = (say_skipped([self.rows[at] for at in sorted(empty)], "no distance"),)
        return [at for at in places if at not in empty], told if empty else ()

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
        stops = [listing.stop(at, name) for at, name in enumerate(names)]
        kept, skipped = listing.with_distances()
        return Stops([stops[at] for at in kept], skipped, rows_are_blocks=False)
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
    ends = listing.ends() or [("", "")] * len(listing.rows)
    kept, skipped = listing.with_distances()
    spans, last_post = {}, ""
    for at in kept:
        near, far = ends[at]
        if stops and listing.rows[at].cells == listing.rows[at - 1].cells:
            stops.append(listing.stop(at, far))  # Reported as a repeat with the other posts.
            continue
        start = listing.stop(at, near, starts)
        if not stops or start.fault or not math.isclose(start.km, stops[-1].km, abs_tol=1e-6):
            gap = (
                "this block does not start where the one before ends: the posts jump from "
                f"{quoted(last_post)} to {quoted(listing.rows[at].cell(start_post))}."
            )
            stops.append(Stop(near, start.row, start.km, start.fault, gap))
        stops.append(listing.stop(at, far))
        spans[round(start.km, 6), round(stops[-1].km, 6)] = start.row
        last_post = listing.rows[at].cell(listing.columns.distance)
    return Stops(stops, skipped, spans=spans)


def stops_from_lengths(listing: Listing) -> Stops:
    kept, told = _without_extras(listing)
    if listing.options.skip_missing and any(listing.distances.km[at] is None for at in kept[1:-1]):
        raise InputError(
            f"{listing.layout.table.name} lists blocks' lengths, so --skip-missing would shorten "
            "the line. Leave it out, and fill in the missing lengths."
        )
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
    to_next = listing.options.distances == "to-next"
    side = "from" if to_next else titles.runs(layout.titles[listing.columns.distance])
    if side is None and (listing.is_nil(first) or listing.is_nil(kept[-1])):
        side = "to" if listing.is_nil(first) else "from"
    open_start = side != "from" and not listing.is_nil(first)
    said = listing.options.distances or (side and listing.options.start)
    if open_start and titles.is_station(name_title) and not (said or titles.end_of(name_title)):
        raise doubt(
            layout.table,
            listing.rows[first],
            "the first station has a length, so one end of the line is missing. Add that station, "
            "or say what the lengths are.",
            LENGTH_CURES[side == "to" :],
        )
    side = side or titles.end_of(name_title)
    names = [listing.name(at) for at in kept]
    if titles.is_block(name_title) and all(map(str.isdecimal, names)):
        names = [f"block {name}" for name in names]
    if side == "to":
        told += ("Each length runs from the station before.",)
        if not open_start:
            return Stops(list(map(listing.stop, kept, names)), told)
        near, far = "", names
    elif side == "from":
        told += ("Each length runs to the next station.",)
        near, far = names[0], names[1:]
        if not listing.is_nil(kept[-1]):
            if to_next and names[-1] and not titles.is_block(name_title):
                last = listing.rows[kept[-1]]
                told += (f"Left out the length in row {last.number}, as no station follows it.",)
            else:
                far.append("")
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
                raise doubt(
                    listing.layout.table,
                    rows[last],
                    "this length is the sum of those above. If it is a total, delete it or "
                    "call it Total.",
                    [Cure({"distances": "lengths"}, "it is a block")],
                )
            told.append(f"Row {rows[last].number} is the sum of the others, but taken as a block.")
    return kept, tuple(told)
