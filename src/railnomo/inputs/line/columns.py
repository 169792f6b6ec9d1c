"""Which columns of a line file hold the names and the distances."""

import math
import operator
import re
from dataclasses import dataclass
from itertools import pairwise, permutations

from railnomo.errors import InputError, suggest
from railnomo.inputs.line import titles
from railnomo.inputs.line.names import name_columns
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.quantities import length_units, parse_quantity
from railnomo.tables.text import fold, is_blank, listed, quoted, words

_SAMPLE_ROWS = 200
_MOST_PAIRED = 12
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d)?")
# Metres on a national grid, and degrees to about ten metres.
_COORDINATES = (re.compile(r"\d{6,8}(?:[.,]\d+)?"), re.compile(r"-?1?\d?\d[.,]\d{4,}"))
# The titles that the rest of a post may stand under, beside its whole miles or km.
_REMAINDERS = {"mi": r"chs?|chns?|chains?", "km": r"\+|\+? ?m"}


@dataclass(frozen=True)
class Columns:
    """Columns counted from 0. A block's row has its far station in ``to_name``, and may have
    the post of its near one in ``start_post``; ``other_names`` could also have been the names."""

    distance: int
    name: int | None = None
    to_name: int | None = None
    start_post: int | None = None
    other_names: tuple[int, ...] = ()


def candidates(layout: Outline, options: LineOptions) -> list[Columns]:
    """Return the columns to read: once for each column that could be the distances."""
    sample = [
        [row.cell(column) for row in layout.body[:_SAMPLE_ROWS]]
        for column in range(len(layout.titles))
    ]
    filled = {at: [cell for cell in cells if not is_blank(cell)] for at, cells in enumerate(sample)}
    numeric = [
        at
        for at, cells in filled.items()
        if cells and 2 * sum(parse_quantity(cell) is not None for cell in cells) >= len(cells)
    ]
    texts = [
        at
        for at, cells in filled.items()
        if at not in numeric and not all(map(_TIME.fullmatch, cells))
    ]
    named = None
    if options.name_column is not None:
        named = asked_column(layout, options.name_column, "--name-column")
        numeric = [at for at in numeric if at != named]
    span = _span(layout, numeric) or _untitled_span(layout, numeric, sample)
    if options.distance_column is not None:
        distances = [asked_column(layout, options.distance_column, "--distance-column")]
        if distances == [named]:
            raise InputError("--name-column and --distance-column are one column. Change one.")
    else:
        distances = _distance_columns(layout, numeric, filled, span or ())
        for distance in distances:
            _refuse_split_posts(layout, distance, filled)
    found = []
    for distance in distances:
        spanned = span is not None and distance in span
        end, start = (span[1], span[0]) if span and spanned else (distance, None)
        others = [at for at in texts if at != distance and titles.may_name(layout.titles[at])]
        name, to_name, other_names = name_columns(layout, sample, others, named, distance)
        found.append(Columns(end, name, to_name, start, other_names))
    return list(dict.fromkeys(found))


def asked_column(layout: Outline, wanted: str, option: str) -> int:
    """Find a column by its title, its number, or words that only its title has."""
    name, count = layout.table.name, len(layout.titles)
    matches = [at for at, title in enumerate(layout.titles) if title and title == wanted] or [
        at for at, title in enumerate(layout.titles) if title and fold(title) == fold(wanted)
    ]
    if not matches and re.fullmatch(r"\d{1,4}", wanted) and 1 <= int(wanted) <= count:
        return int(wanted) - 1
    if not matches and (own := set(words(wanted))):
        matches = [at for at, title in enumerate(layout.titles) if own <= set(words(title))]
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = listed((f"{at + 1} ({quoted(layout.titles[at])})" for at in matches), "or")
        raise InputError(
            f"{name}: {option} {quoted(wanted)} could be column {choices}. Give its number."
        )
    hint = suggest(wanted, filter(None, layout.titles)) if layout.header else "It has no header."
    raise InputError(
        f"{name} has no column {quoted(wanted)} for {option}. {hint} "
        f"Columns also go by number, 1 to {count}."
    )


def column_option(layout: Outline, column: int) -> str:
    """Return what to type in an option to name a column."""
    title = layout.titles[column]
    plain = 0 < len(title) <= 50 and "=" not in title and layout.titles.count(title) == 1
    return title if plain else str(column + 1)


def _span(layout: Outline, numeric: list[int]) -> tuple[int, int] | None:
    """Find the two columns of a table of blocks that gives the post at each end."""
    ends: dict[str | None, list[int]] = {"from": [], "to": [], None: []}
    for at in numeric:
        title = layout.titles[at]
        if not (titles.is_other_number(title) or titles.runs(title)):
            ends[titles.end_of(title)].append(at)
    if len(ends["from"]) != 1 or len(ends["to"]) != 1:
        return None
    start, end = ends["from"][0], ends["to"][0]
    starts = {row.cell(start) for row in layout.body}
    rows = layout.body[:_SAMPLE_ROWS]
    joined = sum(row.cell(end) in starts for row in rows)
    return (start, end) if 2 * joined >= len(rows) - 1 else None


def _untitled_span(
    layout: Outline, numeric: list[int], sample: list[list[str]]
) -> tuple[int, int] | None:
    """Find them by their values: a block's second post is the next row's first."""
    likely = [
        at
        for at in numeric
        if not (titles.is_other_number(layout.titles[at]) or _counts_rows(sample[at]))
        and titles.kind_of(layout.titles[at]) != "lengths"
    ][:_MOST_PAIRED]
    for start, end in permutations(likely, 2):
        joins = [a == b for a, b in zip(sample[end], sample[start][1:], strict=False)]
        apart = all(a != b for a, b in zip(sample[start], sample[end], strict=True))
        if apart and any(joins) and 2 * sum(joins) >= len(joins):
            starts, ends = ([_rough_value(cell) for cell in sample[at]] for at in (start, end))
            # The lengths before and after each station join up too, but are in no order; and so
            # does a first length with the second post.
            ways = {b > a for a, b in zip(starts, ends, strict=True)}
            sums = map(math.isclose, map(operator.add, starts, ends), starts[1:])
            if len(ways) == 1 and not all(sums) and not math.isnan(sum(starts + ends)):
                return start, end
    return None


def _rough_value(cell: str) -> float:
    """A cell's number, near enough to put it in order."""
    found = parse_quantity(cell)
    return found.number.value(".") + float(found.plus or 0) / 1000 if found else math.nan


def _is_code_or_coordinate(column: int, filled: dict[int, list[str]], rivals: list[int]) -> bool:
    """Whether an untitled column is a line's number, or one of two that place it on a map."""
    cells = filled[column]
    if len(cells) > 1 and len(set(cells)) == 1 and re.fullmatch(r"\d{3,9}", cells[0]):
        return int(cells[0]) % 50 != 0  # A round number may be the metres of equal blocks.
    beside = [filled[at] for at in (column - 1, column + 1) if at in rivals]
    return any(
        all(map(shape.fullmatch, [*cells, *other])) for other in beside for shape in _COORDINATES
    )


def _distance_columns(
    layout: Outline, numeric: list[int], filled: dict[int, list[str]], span: tuple[int, ...]
) -> list[int]:
    name = layout.table.name
    titled = [at for at, title in enumerate(layout.titles) if titles.is_distance(title)]
    if found := [at for at in titled if at in numeric]:
        return found
    # A column titled as distances and full of something else is a fault to report by its row.
    spoilt = [at for at in titled if titles.name_rank(layout.titles[at]) <= 0]
    found = [at for at in numeric if not titles.is_other_number(layout.titles[at])]
    counted = [at for at in found if not _counts_rows(filled[at])]
    if len(counted) > 1:
        counted = [at for at in counted if "+" in filled[at][0][1:]] or [
            at for at in counted if at in span or not _is_code_or_coordinate(at, filled, counted)
        ]
        found = found if counted else []
    if spoilt and not counted:
        return spoilt[:1]
    if spoilt:
        return [*counted, *spoilt]
    # Serial numbers must not pass for posts, unless they are all that a headerless file has.
    if found := counted or (found if layout.header is None else []):
        return found
    if len(layout.titles) == 1:
        cure = "Separate names from distances by commas, semicolons or tabs."
    else:
        cure = "Title it km, or name it with --distance-column."
    seen = listed(map(quoted, (layout.header or layout.body[0]).texts()))
    raise InputError(f"{name} has no column of distances among {seen}. {cure}")


def _refuse_split_posts(layout: Outline, column: int, filled: dict[int, list[str]]) -> None:
    """Whole miles read without the chains beside them would put each block up to a mile out."""
    units, rest = length_units(layout.titles[column]), filled.get(column + 1)
    if (
        rest
        and len(units) == 1
        and units[0] in _REMAINDERS
        and re.fullmatch(_REMAINDERS[units[0]], fold(layout.titles[column + 1]).rstrip("."))
        and all(map(str.isdecimal, filled[column]))
        and all(re.fullmatch(r"\d{1,3}(?:[.,]\d\d?)?", cell) for cell in rest)
    ):
        raise InputError(
            f"{layout.table.name}: each distance seems to be split between columns "
            f"{layout.label(column)} and {layout.label(column + 1)}. Join them, as 12m 34ch or "
            "104+678, or give --distance-column if one column has it all."
        )


def _counts_rows(cells: list[str]) -> bool:
    if not all(re.fullmatch(r"\d{1,9}\.?", cell) for cell in cells):
        return False
    counts = [int(cell.rstrip(".")) for cell in cells]
    return counts[-1] > 0 and (
        counts == [1] or {b - a for a, b in pairwise(counts)} - {0} in ({1}, {-1})
    )
