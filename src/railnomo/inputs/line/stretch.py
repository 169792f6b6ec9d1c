"""From a file's list of stations to the stretch that is wanted, checked and in running order."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise, takewhile

from railnomo.errors import InputError, suggest
from railnomo.inputs.line.advice import Cure, doubt
from railnomo.inputs.line.order import (
    LENGTH_CURES,
    LONGEST_LIKELY_KM,
    Post,
    order_cures,
    overlap,
    separate_lines,
)
from railnomo.inputs.line.stops import Listing, Stop, Stops
from railnomo.inputs.line.titles import Kind, kind_of
from railnomo.tables.rows import Table
from railnomo.tables.text import clean, fold, quoted, rows_named

_SAME_KM = 1e-6
_PART = "or take one line with --from and --to"


def stretch(listing: Listing, stops: list[Stop], kind: Kind) -> Stops:
    """Return the stations from ``--from`` to ``--to`` with their posts, rising or falling."""
    table, options, told = listing.layout.table, listing.options, []
    if options.sort:
        if kind == "lengths":
            raise InputError(
                f"{table.name} lists blocks' lengths, which --sort cannot order. Leave it out."
            )
        _check_values(table, stops)
        lines = separate_lines(_posts(stops))
        if overlap([[post.km for post in line] for line in lines]):
            told.append(
                f"Warning: the posts start again in {rows_named([own[0].row for own in lines[1:]])}"
                ", as if each part were a line of its own, and --sort has mixed them. To take "
                "one, give --from and --to instead."
            )
        stops = sorted((Stop(s.name, s.row, s.km) for s in stops), key=lambda stop: stop.km)
        told.append("Sorted by post.")
    first = 0 if options.start is None else _find(table, stops, options.start, "--from", kind)
    last = len(stops) - 1
    if options.end is not None:
        last = _find(table, stops, options.end, "--to", kind)
    low, high = sorted((first, last))
    before, part, after = stops[:low], stops[low : high + 1], stops[high + 1 :]
    spanned = listing.columns.start_post is not None
    for stop in part[1:]:
        if stop.gap:
            cures = [Cure({"sort": True}, "the rows are out of order")] * spanned
            raise doubt(table, stop.row, f"{stop.gap} Correct it, {_PART}.", cures)
    if kind == "lengths":
        part = _added_up(table, part, _length_km([*before, part[0]]))
    else:
        # The fault reported is the first in the file, whether of order or of value.
        sound, repeats = _without_repeats(list(takewhile(lambda stop: not stop.fault, part)))
        _check_order(listing, sound)
        _check_values(table, part)
        part = sound
        if repeats:
            told.append(f"Skipped {rows_named(repeats)} (repeated).")
    if len(part) < 2:
        cure = "Add the others."
        if options.takes_part:
            cure = "Give --from and --to as two different stations."
        raise table.error(part[0].row, f"one station is no line. {cure}")
    if options.takes_part:
        numbers = [stop.row for stop in part]
        told.append(f"Took the stretch in rows {min(numbers)} to {max(numbers)}.")
    if backwards := (first > last) != options.reverse:
        part.reverse()
        told.append("Reversed.")
    beyond = tuple(stop.name for stop in (*before, *after))
    return Stops(part, tuple(told), reversed=backwards, beyond=beyond)


def _find(table: Table, stops: Sequence[Stop], wanted: str, option: str, kind: Kind) -> int:
    """Find a station by its name, its name without a code in brackets, or ``row N``."""
    exact, loose = clean(wanted), fold(wanted)
    found = (
        [at for at, stop in enumerate(stops) if stop.name == exact]
        or [at for at, stop in enumerate(stops) if fold(stop.name) == loose]
        or [
            at
            for at, stop in enumerate(stops)
            if re.split(r" [(\[]", fold(stop.name), maxsplit=1)[0] == loose
        ]
    )
    if not found and (by_row := re.fullmatch(r"row ?(\d{1,9})", loose)):
        # A block's row has two stations, and both ends of a stretch take in the whole row.
        found = [at for at, stop in enumerate(stops) if stop.row == int(by_row[1])]
        found = found[:1] if option == "--from" else found[-1:]
    if not found:
        names = list(dict.fromkeys(stop.name for stop in stops if stop.name))
        span = ""
        if len(names) > 12:
            span = f"Its stations run from {quoted(names[0])} to {quoted(names[-1])}."
        hint = suggest(exact[:100], names[:2000], span)
        raise InputError(
            f"{table.name} has no station {quoted(wanted)} for {option}. {hint} "
            f"A station can also be given by its row, as {option} 'row {stops[0].row}'."
        )
    together = kind == "posts" and all(b - a == 1 for a, b in pairwise(found))
    if len(found) > 1 and not (together and len({stops[at].km for at in found}) == 1):
        numbers = [stops[at].row for at in found]
        raise InputError(
            f"{table.name} has {quoted(wanted)} in {rows_named(numbers)}. "
            f"Choose one, as {option} 'row {numbers[0]}'."
        )
    return found[0]


def _check_values(table: Table, stops: Sequence[Stop]) -> None:
    for stop in stops:
        if stop.fault:
            raise doubt(table, stop.row, stop.fault.text, stop.fault.cures)


def _length_km(stops: Sequence[Stop]) -> float:
    """Return the length of the blocks between some stops, or 0 if a fault leaves it unknown."""
    blocks = stops[1:]
    is_known = all(stop.km > 0 and not stop.gap for stop in blocks)
    return sum(stop.km for stop in blocks) if is_known else 0.0


def _added_up(table: Table, stops: list[Stop], first_km: float) -> list[Stop]:
    _check_values(table, stops[1:])
    for stop in stops[1:]:
        if stop.km < _SAME_KM:
            raise doubt(
                table,
                stop.row,
                "a block's length must be more than 0. Correct it.",
                [Cure({"distances": "posts"}, "the column holds posts")],
            )
    posts = accumulate((stop.km for stop in stops[1:]), initial=first_km)
    return [Stop(stop.name, stop.row, km) for stop, km in zip(stops, posts, strict=True)]


def _without_repeats(stops: list[Stop]) -> tuple[list[Stop], list[int]]:
    kept: dict[tuple[str, float], Stop] = {}
    repeats = []
    for stop in stops:
        if kept.setdefault((fold(stop.name), stop.km), stop) is not stop:
            repeats.append(stop.row)
    return list(kept.values()), sorted(repeats)


def _posts(stops: Sequence[Stop]) -> list[Post]:
    return [Post(stop.name, stop.row, stop.km) for stop in stops]


def _check_order(listing: Listing, stops: list[Stop]) -> None:
    table, is_sorted = listing.layout.table, listing.options.sort
    steps = [after.km - before.km for before, after in pairwise(stops)]
    ups, downs = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    rising = ups >= downs
    for step, (before, stop) in zip(steps, pairwise(stops), strict=True):
        if abs(step) < _SAME_KM:
            cure = "or use a file with one line in it" if is_sorted else _PART
            raise table.error(
                stop.row,
                f"{_at(stop)} has the same post as {_at(before)} in row {before.row}. "
                f"Correct or delete one, {cure}.",
            )
        if (step > 0) != rising:
            raise doubt(
                table,
                stop.row,
                f"{_at(stop)} follows {_at(before)}, though the posts mostly "
                f"{'rise' if rising else 'fall'}. Correct it, {_PART}.",
                _cures_of_order(listing, _posts(stops)),
            )


def _cures_of_order(listing: Listing, posts: Sequence[Post]) -> list[Cure]:
    may_be_lengths = (
        kind_of(listing.layout.titles[listing.columns.distance]) is None
        and not listing.distances.are_chainage
        and all(0 < post.km < LONGEST_LIKELY_KM for post in posts)
        and not separate_lines(posts)
    )
    return [*(LENGTH_CURES if may_be_lengths else ()), *order_cures(posts)]


def _at(stop: Stop) -> str:
    post = f"km {stop.km:.10g}"
    return f"{quoted(stop.name)} ({post})" if stop.name else post
