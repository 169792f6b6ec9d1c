"""Read a line from a planner's file, or one of the bundled lines."""

import contextlib
import dataclasses
import os
from collections.abc import Callable
from pathlib import Path

from railnomo.errors import InputError, suggest
from railnomo.files import shipped
from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import Cure, DoubtError, advised
from railnomo.inputs.line.columns import Columns, candidates, column_option
from railnomo.inputs.line.gtfs import is_stop_times, one_trip
from railnomo.inputs.line.options import LineOptions
from railnomo.inputs.line.reading import MAX_BLOCKS, LineFile, read_columns, too_long
from railnomo.inputs.line.selection import select_rows
from railnomo.rail.line import Line
from railnomo.tables.layout import HEADER_WITHIN, Outline, find_header, lay_out
from railnomo.tables.reader import read_table
from railnomo.tables.rows import MAX_ROWS, Row, Table, TooManyRowsError
from railnomo.tables.text import clean, fold, listed, quoted

__all__ = ["BUNDLED", "MAX_BLOCKS", "LineFile", "LineOptions", "read_line"]

BUNDLED = ("nnk-nr", "mp-kk")
_SPARE_ROWS = 1_000
_MOST_COMPARED = 4
_AS_IT_STANDS = LineOptions()


def read_line(source: str | os.PathLike[str], options: LineOptions = _AS_IT_STANDS) -> LineFile:
    """Read a table of stations or blocks, or a line named in ``BUNDLED``.

    Raises ``InputError``, naming the place and the cure, where the file could mean two things.

    >>> read_line("mp-kk").line.blocks_km
    (19.16, 10.9, 15.88, 16.21, 9.94)
    """
    layout = _outline(source, options)

    def trial(cured: LineOptions) -> Line:
        # The decimal mark can change how the rows are split.
        own = layout if cured.decimal == options.decimal else _outline(source, cured)
        return _read(own, cured, Path(source)).line

    try:
        found = _read(layout, options, Path(source))
    except DoubtError as error:
        raise advised(error, options, trial, len(layout.body)) from None
    if found.has_posts or not (first_km := found.line.own_km(0)):
        return found
    told = f"Its lengths are added up in the file's order, so it starts at km {first_km:.3f}."
    return dataclasses.replace(found, understood=(*found.understood, told))


def _outline(source: str | os.PathLike[str], options: LineOptions) -> Outline:
    path = Path(source)
    bundled = isinstance(source, str) and source.lower() in BUNDLED
    if bundled:
        path = shipped("validation") / "lines" / f"{path.name.lower()}.csv"
        options = dataclasses.replace(options, encoding=None)
    elif not os.path.lexists(path):
        kinds = f"Give a CSV or TSV file or a workbook, or {listed(BUNDLED, 'or')}."
        hint = suggest(str(path), BUNDLED, kinds)
        raise InputError(f"There is no line file {clean(str(path))}. {hint}")
    table = _table(path, options)
    if bundled:
        table = dataclasses.replace(table, name=path.stem)
    if is_stop_times(table.rows[0]):
        layout = lay_out(table, 0)
    else:
        layout = find_header(table, titles.is_distance, titles.is_name)
    if not layout.body:
        raise InputError(
            f"{table.name} has no stations or blocks. Give each a row with its distance."
        )
    return layout


def _table(path: Path, options: LineOptions) -> Table:
    def read(max_rows: int, keep: Callable[[Row], bool] | None = None) -> Table:
        return read_table(
            path,
            encoding=options.encoding,
            sheet=options.sheet,
            decimal=options.decimal_mark,
            max_rows=max_rows,
            keep=keep,
        )

    whole = not (options.takes_part or options.where or options.rows == "visible")
    try:
        return read(MAX_BLOCKS + _SPARE_ROWS if whole else MAX_ROWS)
    except TooManyRowsError as error:
        header, first = error.rows[:2]
        if is_stop_times(header) and not options.where:
            trip = first.cell([clean(title) for title in header.cells].index("trip_id"))
            raise InputError(
                f"{clean(str(path))} is a GTFS timetable of many trips, such as {quoted(trip)}. "
                "Take one with --where trip_id=TRIP."
            ) from None
        if whole:
            raise too_long(clean(str(path))) from None
        if not options.where:
            raise
        last_heading = error.rows[HEADER_WITHIN].number
    # A whole timetable is too long to hold, so keep only the rows that could be chosen.
    values = {fold(value) for _, value in options.conditions}

    def may_match(row: Row) -> bool:
        text = " ".join(row.cells)
        text = text.lower() if text.isascii() else fold(text)
        return row.number < last_heading or any(value in text for value in values)

    return read(MAX_ROWS, may_match)


def _read(layout: Outline, options: LineOptions, path: Path) -> LineFile:
    layout = select_rows(layout, options)
    if layout.header and is_stop_times(layout.header):
        layout, options = one_trip(layout, options, path)
    choices = candidates(layout, options)
    if len(choices) == 1:
        return read_columns(layout, choices[0], options)
    return _read_agreeing(layout, choices, options)


def _read_agreeing(layout: Outline, choices: list[Columns], options: LineOptions) -> LineFile:
    """Several columns of distances leave no doubt if they all give the same line."""
    if len(choices) <= _MOST_COMPARED:
        with contextlib.suppress(InputError):
            reads = [read_columns(layout, columns, options, checked=True) for columns in choices]
            best = max(range(len(reads)), key=lambda at: _fineness(layout, choices[at]))
            if all(_agree(reads[best].line, read.line) for read in reads):
                others = [layout.label(c.distance) for c in choices if c is not choices[best]]
                told = f"The same blocks follow from column {listed(others)}."
                numbered = max((reads[best], *reads), key=lambda read: read.has_posts)
                line = _with_own_posts(reads[best].line, numbered.line.own_posts_km)
                return LineFile(line, (*reads[best].understood, told), numbered.has_posts)
    examples = (
        f"{layout.label(columns.distance)} (such as {quoted(example)})"
        if (example := layout.body[min(1, len(layout.body) - 1)].cell(columns.distance))
        else layout.label(columns.distance)
        for columns in choices
    )
    # Two columns of posts that join up are the likeliest, so their fault is the one to name.
    likeliest = sorted(choices, key=lambda columns: columns.start_post is None)
    cures = [Cure({"distance_column": column_option(layout, c.distance)}) for c in likeliest]
    if layout.header is None and layout.table.separator == "," and options.decimal is None:
        cures.append(Cure({"decimal": "comma"}, "a comma is the decimal mark"))
    raise DoubtError(
        f"{layout.table.name}: the distances could be in column {listed(examples, 'or', 12)}. "
        "Choose one with --distance-column.",
        cures,
        must_choose=True,
    )


def _with_own_posts(line: Line, posts_km: tuple[float, ...]) -> Line:
    """Number a line, perhaps read from lengths, from the start of posts that agree with it."""
    numbered = dataclasses.replace(line, own_posts_km=posts_km)
    return dataclasses.replace(line, own_posts_km=tuple(map(numbered.own_km, line.posts_km)))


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
