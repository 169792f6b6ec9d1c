"""One reading of a line file: from a choice of its columns to the line, and what to tell of it."""

import dataclasses
import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from railnomo.errors import InputError
from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import DoubtError, doubt
from railnomo.inputs.line.columns import Columns
from railnomo.inputs.line.distances import read_distances
from railnomo.inputs.line.groups import check_groups
from railnomo.inputs.line.kind import kind_of
from railnomo.inputs.line.limits import BlockRows, read_gradients, read_limits
from railnomo.inputs.line.options import LineOptions
from railnomo.inputs.line.stops import Listing, Stop, Stops, stops_from_lengths, stops_from_posts
from railnomo.inputs.line.stretch import stretch
from railnomo.inputs.line.units import absurdity
from railnomo.rail.line import Line
from railnomo.tables.layout import Outline, row_label, say_skipped, warn_hidden
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.rows import Row
from railnomo.tables.text import counted, is_blank, listed, quoted

MAX_BLOCKS = 10_000
_STATISTIC = re.compile(
    r"(?:average|mean|median|minimum|maximum|longest|shortest|count)(?: block| length)*:?"
)


@dataclass(frozen=True)
class LineFile:
    """A line, and sentences for the user on how its file was read."""

    line: Line
    understood: tuple[str, ...]
    has_posts: bool = True
    """False where the line's own posts are only its blocks' lengths added up."""


def too_long(name: str) -> InputError:
    return InputError(
        f"{name} has more than {MAX_BLOCKS:,} blocks. Take a part with --from and --to, or one "
        "line with --where."
    )


def read_columns(
    layout: Outline, columns: Columns, options: LineOptions, *, checked: bool = False
) -> LineFile:
    """``checked`` says that the line will be compared with another column's."""
    table = layout.table
    rows, skipped = _data_rows(layout, columns)
    distances = read_distances(layout, rows, columns.distance, options)
    if distances.faults and not options.takes_part:
        at, fault = next(iter(distances.faults.items()))
        raise doubt(table, rows[at], fault.text, fault.cures)
    listing = Listing(layout, rows, columns, distances, options)
    try:
        kind, warnings = kind_of(listing, may_be_lengths=checked)
    except DoubtError:
        check_groups(listing, None)
        raise
    if not options.takes_part:
        warnings += check_groups(listing, kind)
    whole = stops_from_posts(listing) if kind == "posts" else stops_from_lengths(listing)
    part = stretch(listing, whole.stops, kind)
    numbers = {stop.row for stop in part.stops}
    if options.takes_part:
        warnings += check_groups(listing, kind, numbers)
    if options.sort and whole.spans:
        _check_sorted_spans(listing, whole, part)
    if len(part.stops) > MAX_BLOCKS + 1:
        raise too_long(table.name)
    line = _line(part)
    if absurd := absurdity(line.blocks_km, distances.unit, distances.source):
        block, fault = absurd
        row = max(stop.row for stop in part.stops[block : block + 2])
        raise doubt(table, row, fault.text, fault.cures)
    line, said_of_limits = _with_limits(line, listing, whole, part)
    if options.rows is None:
        used = [row for row in rows if row.number in numbers]
        warnings += warn_hidden(used, "--rows visible leaves such rows out; --rows all keeps them.")
    return LineFile(
        line,
        (
            _say_columns(layout, columns, kind),
            *distances.understood,
            *layout.understood,
            *skipped,
            *whole.understood,
            *part.understood,
            *said_of_limits,
            *warnings,
            f"{line.name}: {counted(len(line.blocks_km), 'block')}, {line.length_km:,.3f} km.",
        ),
        has_posts=kind == "posts",
    )


def _check_sorted_spans(listing: Listing, whole: Stops, part: Stops) -> None:
    """Sorting must not make a block of a gap, or cut up blocks that overlap."""
    for near, far in pairwise(part.stops):
        posts = round(near.km, 6), round(far.km, 6)
        if posts not in whole.spans and posts[::-1] not in whole.spans:
            raise listing.layout.table.error(
                far.row,
                f"once sorted, no block runs from km {near.km:.10g} to km {far.km:.10g}. Correct "
                "the gap or the overlap.",
            )


def _with_limits(
    line: Line, listing: Listing, whole: Stops, part: Stops
) -> tuple[Line, tuple[str, ...]]:
    layout, step = listing.layout, -1 if part.reversed else 1
    if not any(titles.is_limit(title) or titles.is_gradient(title) for title in layout.titles):
        return line, ()
    if listing.options.sort and whole.spans and all(start > end for start, end in whole.spans):
        step = -step
    blocks = _block_rows(listing, whole, part.stops[::step])
    limits = read_limits(layout, blocks, listing.distances.unit not in ("km", "m"))
    gradients = read_gradients(layout, blocks)
    uphill = (None if value is None else step * value + 0.0 for value in gradients.values[::step])
    line = dataclasses.replace(
        line, limits_kmh=limits.values[::step], gradients_permille=tuple(uphill)
    )
    return line, (*limits.understood, *gradients.understood)


def _block_rows(listing: Listing, whole: Stops, stops: list[Stop]) -> BlockRows:
    """Find the rows that describe each block, given its stations in the file's direction."""
    by_number = {row.number: row for row in listing.rows}
    pairs = list(pairwise(stops))
    if whole.spans:
        found = (whole.spans.get((round(near.km, 6), round(far.km, 6))) for near, far in pairs)
        return BlockRows([[by_number[number]] if number else [] for number in found])
    if whole.rows_are_blocks:
        return BlockRows([[by_number[far.row]] for _, far in pairs])
    numbers = sorted(by_number)
    stations = sorted(whole.stops, key=lambda stop: stop.km if listing.options.sort else stop.row)

    def between(near: Stop, far: Stop) -> list[Row]:
        if listing.options.sort:
            return []
        first, last = bisect_left(numbers, near.row + 1), bisect_left(numbers, far.row)
        return [by_number[number] for number in numbers[first:last]]

    return BlockRows(
        [[by_number[near.row], *between(near, far)] for near, far in pairs],
        [[*between(near, far), by_number[far.row]] for near, far in pairs],
        [by_number[stop.row] for stop in stations],
    )


def _data_rows(layout: Outline, columns: Columns) -> tuple[list[Row], list[str]]:
    """Drop what is plainly no station, and take in what may be one that lacks its distance."""
    rows = list(layout.body)
    footer: list[Row] = []
    while len(rows) > 1 and _is_footer(rows[-1], rows[-2], columns):
        footer.append(rows.pop())
    told = [say_skipped(footer[::-1], "below the table")] if footer else []
    if layout.header is None and layout.above and columns.name is not None:
        above, first = layout.above[-1], parse_quantity(rows[0].cell(columns.distance))
        adjacent = above.number + 1 == rows[0].number
        in_step = len(above.cells) == len(rows[0].cells) or not layout.table.separator
        if adjacent and in_step and first and first.number.value("."):
            raise layout.table.error(
                above,
                f"{quoted(row_label(above))} could be a title, or a station with no distance. "
                "Give it its distance (0 in a list of lengths), or add a header under it.",
            )
    return rows, told


def _is_footer(row: Row, before: Row, columns: Columns) -> bool:
    texts = row.texts()
    if _STATISTIC.fullmatch(row_label(row).casefold()):
        return True
    if not is_blank(row.cell(columns.distance)) and any(map(parse_quantity, texts)):
        return False
    if len(texts) > 1:
        return texts[0].endswith(":")
    wordy = len(texts[0].split()) >= (3 if row.number > before.number + 1 else 6)
    nameless = columns.name is not None and not row.cell(columns.name)
    return wordy or ": " in texts[0] or (nameless and not row.cell(columns.distance))


def _line(part: Stops) -> Line:
    stops = part.stops
    names = tuple(stop.name or f"km {round(stop.km, 6):.12g}" for stop in stops)
    posts = tuple(round(abs(stop.km - stops[0].km), 9) for stop in stops)
    return Line(
        f"{names[0]} – {names[-1]}",
        tuple(map(str, names)),
        posts,
        tuple(round(stop.km, 9) for stop in stops),
        is_reversed=part.reversed,
        stations_beyond=part.beyond,
    )


def _say_columns(layout: Outline, columns: Columns, kind: titles.Kind) -> str:
    def named(*places: int | None) -> str:
        labels = [layout.label(at) for at in places if at is not None]
        return f"{'column' if len(labels) == 1 else 'columns'} {listed(labels)}"

    what = "posts" if kind == "posts" else "block lengths"
    names = "no names"
    if columns.name is not None:
        names = f"names in {named(columns.name, columns.to_name)}"
    if columns.other_names:
        names += f" (--name-column picks {listed(map(layout.label, columns.other_names), 'or')})"
    header = "" if layout.header else " no header,"
    return (
        f"Read {layout.table.name}:{header} {names}, "
        f"{what} in {named(columns.start_post, columns.distance)}."
    )
