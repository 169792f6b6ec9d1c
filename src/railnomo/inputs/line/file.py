"""Read a line from a planner's file, or one of the bundled lines."""

import contextlib
import dataclasses
import os
import re
from dataclasses import dataclass
from pathlib import Path

from railnomo.errors import InputError, suggest
from railnomo.files import shipped
from railnomo.inputs.line import titles
from railnomo.inputs.line.columns import Columns, candidates
from railnomo.inputs.line.distances import absurdity, read_distances
from railnomo.inputs.line.kind import kind_of
from railnomo.inputs.line.options import LineOptions
from railnomo.inputs.line.stops import Listing, Stop, stops_from_lengths, stops_from_posts
from railnomo.inputs.line.stretch import stretch
from railnomo.rail.line import Line
from railnomo.tables.layout import Outline, find_header, row_label, say_skipped
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.reader import read_table
from railnomo.tables.rows import MAX_ROWS, Row, Table, TooManyRowsError
from railnomo.tables.text import clean, counted, is_blank, listed, quoted

__all__ = ["BUNDLED", "MAX_BLOCKS", "LineFile", "LineOptions", "read_line"]

BUNDLED = ("nnk-nr", "mp-kk")
MAX_BLOCKS = 10_000
_SPARE_ROWS = 1_000
_MOST_COMPARED = 4
_AS_IT_STANDS = LineOptions()
_STATISTIC = re.compile(
    r"(?:average|mean|median|minimum|maximum|longest|shortest|count)(?: block| length)*:?"
)


@dataclass(frozen=True)
class LineFile:
    """A line, and sentences for the user on how its file was read."""

    line: Line
    understood: tuple[str, ...]


def read_line(source: str | os.PathLike[str], options: LineOptions = _AS_IT_STANDS) -> LineFile:
    """Read a CSV, TSV or XLSX file of stations or blocks, or a line named in ``BUNDLED``.

    Raises ``InputError``, naming the place and the cure, where the file could mean two things.

    >>> read_line("mp-kk").line.blocks_km
    (19.16, 10.9, 15.88, 16.21, 9.94)
    """
    layout = find_header(_table(source, options), titles.is_distance, titles.is_name)
    if not layout.body:
        raise InputError(
            f"{layout.table.name} has no stations or blocks. Give each a row with its distance."
        )
    choices = candidates(layout, options)
    if len(choices) == 1:
        return _read(layout, choices[0], options)
    return _read_agreeing(layout, choices, options)


def _table(source: str | os.PathLike[str], options: LineOptions) -> Table:
    path = Path(source)
    bundled = isinstance(source, str) and source.lower() in BUNDLED
    if bundled:
        path = shipped("validation") / "lines" / f"{path.name.lower()}.csv"
    elif not os.path.lexists(path):
        hint = suggest(str(path), BUNDLED)
        if not hint.startswith("Did"):
            hint = f"Give a CSV, TSV or XLSX file, or {listed(BUNDLED, 'or')}."
        raise InputError(f"There is no line file {clean(str(path))}. {hint}")
    try:
        table = read_table(
            path,
            encoding=None if bundled else options.encoding,
            sheet=options.sheet,
            decimal=options.decimal_mark,
            max_rows=MAX_ROWS if options.takes_part else MAX_BLOCKS + _SPARE_ROWS,
        )
    except TooManyRowsError:
        if options.takes_part:
            raise
        raise _too_long(clean(str(path))) from None
    return dataclasses.replace(table, name=path.stem) if bundled else table


def _too_long(name: str) -> InputError:
    return InputError(
        f"{name} has more than {MAX_BLOCKS:,} blocks. Take a part with --from and --to."
    )


def _read_agreeing(layout: Outline, choices: list[Columns], options: LineOptions) -> LineFile:
    """Several columns of distances leave no doubt if they all give the same line."""
    if len(choices) <= _MOST_COMPARED:
        with contextlib.suppress(InputError):
            reads = [_read(layout, columns, options, checked=True) for columns in choices]
            best = max(range(len(reads)), key=lambda at: _fineness(layout, choices[at]))
            if all(_agree(reads[best].line, read.line) for read in reads):
                others = [layout.label(c.distance) for c in choices if c is not choices[best]]
                told = f"The same blocks follow from column {listed(others)}."
                return LineFile(reads[best].line, (*reads[best].understood, told))
    examples = (
        f"{layout.label(columns.distance)} (such as {quoted(example)})"
        if (example := layout.body[min(1, len(layout.body) - 1)].cell(columns.distance))
        else layout.label(columns.distance)
        for columns in choices
    )
    split = layout.header is None and layout.table.separator == ","
    raise InputError(
        f"{layout.table.name}: the distances could be in column {listed(examples, 'or', 12)}. "
        "Choose one with --distance-column."
        + (" If a comma is the decimal mark, give --decimal comma." if split else "")
    )


def _fineness(layout: Outline, columns: Columns) -> tuple[bool, int]:
    """Prefer km or metres, of which miles are usually a rounding, and then more digits."""
    title = layout.titles[columns.distance]
    digits = sum(len(row.cell(columns.distance)) for row in layout.body[:200])
    return not titles.is_imperial(title), digits


def _agree(line: Line, other: Line) -> bool:
    return len(line.posts_km) == len(other.posts_km) and all(
        abs(one - two) <= min(0.02, 0.02 * one)
        for one, two in zip(line.blocks_km, other.blocks_km, strict=True)
    )


def _read(
    layout: Outline, columns: Columns, options: LineOptions, *, checked: bool = False
) -> LineFile:
    table = layout.table
    rows, skipped = _data_rows(layout, columns)
    distances = read_distances(layout, rows, columns.distance, options)
    if distances.faults and not options.takes_part:
        at, fault = next(iter(distances.faults.items()))
        raise table.error(rows[at], fault)
    kind = kind_of(layout, rows, columns, distances.km, options, may_be_lengths=checked)
    listing = Listing(layout, rows, columns, distances, options)
    whole = stops_from_posts(listing) if kind == "posts" else stops_from_lengths(listing)
    part = stretch(table, whole.stops, kind, options)
    if len(part.stops) > MAX_BLOCKS + 1:
        raise _too_long(table.name)
    line = _line(part.stops, kind)
    blocks = line.blocks_km
    if absurd := absurdity(blocks, distances):
        ends = part.stops[absurd[0] : absurd[0] + 2]
        raise table.error(max(stop.row for stop in ends), absurd[1])
    summary = f"{line.name}: {counted(len(blocks), 'block')}, {line.length_km:,.3f} km."
    return LineFile(
        line,
        (
            _say_columns(layout, columns, kind),
            *distances.understood,
            *layout.understood,
            *skipped,
            *whole.understood,
            *part.understood,
            summary,
        ),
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


def _line(stops: list[Stop], kind: titles.Kind) -> Line:
    names = tuple(stop.name or f"km {round(stop.km, 6):.12g}" for stop in stops)
    posts = tuple(round(abs(stop.km - stops[0].km), 9) for stop in stops)
    own_posts = tuple(round(stop.km, 9) for stop in stops) if kind == "posts" else ()
    return Line(f"{names[0]} – {names[-1]}", tuple(map(str, names)), posts, own_posts)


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
