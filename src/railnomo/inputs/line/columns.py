"""Which columns of a line file hold the names and the distances."""

import re
from dataclasses import dataclass
from itertools import pairwise

from railnomo.errors import InputError, suggest
from railnomo.inputs.line import titles
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.quantities import length_units, parse_quantity
from railnomo.tables.text import fold, is_blank, listed, quoted, words

_SAMPLE_ROWS = 200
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
    texts = [at for at, cells in filled.items() if cells and at not in numeric]
    named = None
    if options.name_column is not None:
        named = _asked(layout, options.name_column, "--name-column")
        numeric = [at for at in numeric if at != named]
    span = _span(layout, numeric)
    if options.distance_column is not None:
        distances = [_asked(layout, options.distance_column, "--distance-column")]
        if distances == [named]:
            raise InputError("--name-column and --distance-column are one column. Change one.")
    else:
        distances = _distance_columns(layout, numeric, filled)
        for distance in distances:
            _refuse_split_posts(layout, distance, filled)
    found = []
    for distance in distances:
        spanned = span is not None and distance in span
        end, start = (span[1], span[0]) if span and spanned else (distance, None)
        others = [at for at in texts if at != distance and not titles.is_unit(layout.titles[at])]
        name, to_name, other_names = _names(layout, sample, others, named, distance)
        found.append(Columns(end, name, to_name, start, other_names))
    return list(dict.fromkeys(found))


def _asked(layout: Outline, wanted: str, option: str) -> int:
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
    rows = list(pairwise(layout.body[:_SAMPLE_ROWS]))
    joined = sum(row.cell(end) == after.cell(start) for row, after in rows)
    return (start, end) if 2 * joined >= len(rows) else None


def _distance_columns(
    layout: Outline, numeric: list[int], filled: dict[int, list[str]]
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
        counted = [at for at in counted if "+" in filled[at][0][1:]] or counted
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


def _names(
    layout: Outline, sample: list[list[str]], texts: list[int], named: int | None, distance: int
) -> tuple[int | None, int | None, tuple[int, ...]]:
    """Return the name column, the far station's if rows are blocks, and the runners-up."""

    def rank(at: int) -> tuple[bool, int, int]:
        distinct = len({cell for cell in sample[at] if not is_blank(cell)})
        return 2 * distinct > len(sample[at]), titles.name_rank(layout.titles[at]), distinct

    ranked = sorted(texts, key=rank, reverse=True)
    pair = _pair(layout, sample, ranked if named is None else [named, *ranked], named)
    if named is not None:
        return (*pair, ()) if pair and named in pair else (named, None, ())
    # A list of stations may also say which comes next; then its last row leads nowhere.
    if pair and not (ranked[0] not in pair and is_blank(sample[pair[1]][-1])):
        return *pair, ()
    if not ranked:
        # Stations may go by number.
        numbered = (
            at
            for at, title in enumerate(layout.titles)
            if titles.is_station(title) and titles.is_name(title) and at != distance
        )
        return next(numbered, None), None, ()
    rivals = tuple(at for at in ranked[1:] if rank(at)[:2] == rank(ranked[0])[:2])
    return ranked[0], None, rivals


def _pair(
    layout: Outline, sample: list[list[str]], ranked: list[int], named: int | None
) -> tuple[int, int] | None:
    """Find From and To: by each row starting where the last one ended, or else by title."""
    likely = ranked[:12]
    pairs = [(a, b) for a in likely for b in likely if a != b and named in (None, a, b)]
    ends = {at: titles.end_of(layout.titles[at]) for at in likely}
    for start, end in pairs:
        joins = list(zip(sample[end], sample[start][1:], strict=False))
        chained = {fold(a) for a, b in joins if not is_blank(a) and fold(a) == fold(b)}
        if 2 * len(chained) > len(joins) and sample[start] != sample[end]:
            return start, end
    return next((pair for pair in pairs if (ends[pair[0]], ends[pair[1]]) == ("from", "to")), None)
