"""Whether a line file's distances are the posts of stations or the lengths of blocks."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import median

from railnomo.inputs.line import titles
from railnomo.inputs.line.columns import Columns
from railnomo.inputs.line.distances import LONGEST_USUAL_KM
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.rows import Row
from railnomo.tables.text import fold

_JOINERS = (r"\s+(?:[-–—→>/]|->|to|ถึง)\s+", r"\s*(?:[–—→]|->)\s*", r"\s*[-/]\s*")
_BLOCK_LABEL = re.compile(r"(?:block|blk|bl|b|section|sec|segment|ตอน(?:ที่)?)[ ._-]*\d+")
_CHOOSE = "Give --distances posts if they are stations' posts, or --distances lengths if blocks'."


def split_names(names: Sequence[str]) -> list[tuple[str, str]] | None:
    """Split names like ``A - B``, ``B - C`` into their stations, if they mostly join up."""
    for joiner in _JOINERS:
        parts = [re.split(joiner, name[:300]) for name in names]
        if parts and all(len(part) == 2 and all(part) for part in parts):
            joined = sum(fold(a[1]) == fold(b[0]) for a, b in pairwise(parts))
            if 2 * joined >= len(parts) - 1:
                return [(start, end) for start, end in parts]
    return None


def kind_of(
    layout: Outline,
    rows: Sequence[Row],
    columns: Columns,
    km: Sequence[float | None],
    options: LineOptions,
    *,
    may_be_lengths: bool = False,
) -> titles.Kind:
    """Decide by the options, the titles and the run of the values; refuse if those disagree.

    ``may_be_lengths`` takes values in no order as lengths, for a column that another will check.
    """
    if columns.start_post is not None or options.distances == "posts":
        return "posts"
    if options.distances == "lengths":
        return "lengths"
    titled = titles.kind_of(layout.titles[columns.distance])
    if titled == "posts" or (titled is None and options.sort):
        return "posts"
    points = [(row, value) for row, value in zip(rows, km, strict=True) if value is not None]
    values = [value for value, _ in groupby(value for _, value in points)]
    rises = [after > before for before, after in pairwise(values)]
    # Equal blocks with one longer among them are not a rising run of posts.
    few_repeats = 3 * len(values) >= 2 * len(points)
    in_order = len(set(rises)) == 1 and few_repeats
    mostly = (
        len(rises) >= 5 and few_repeats and max(sum(rises), rises.count(False)) >= 0.8 * len(rises)
    )
    holds = _rows_hold(layout, rows, columns)
    label = f"the distances in column {layout.label(columns.distance)}"

    if titled == "lengths" or holds == "blocks":
        from_zero = len(values) > 3 and 0 in (values[0], values[-1])
        like_posts = from_zero or (len(values) > 3 and (titled is None or holds == "stations"))
        if in_order and like_posts:
            raise layout.table.error(
                points[0][0],
                f"{label} seem to be blocks' lengths, yet they only "
                f"{'rise' if rises[0] else 'fall'} from here, as posts do. {_CHOOSE}",
            )
        return "lengths"
    if not values or (len(values) == 1 and holds and (len(points) < 3 or holds == "stations")):
        return "lengths" if values and len(rows) == 1 and holds == "names" else "posts"
    if len(values) == 1:
        return "lengths"
    if in_order:
        far_out = min(values) <= 0 or median(values) > LONGEST_USUAL_KM
        if holds or far_out or len(values) > 7:
            return "posts"
        raise layout.table.error(points[0][0], f"{label} could be posts or lengths. {_CHOOSE}")
    if mostly:
        return "posts"  # The row that is out of order is reported later, if it is wanted at all.
    # A station at one end has no block before it, or none after, but it always has a post.
    open_ended = km.count(None) == 1 and None in (km[0], km[-1])
    block_sized = min(values) > 0 and max(values) < LONGEST_USUAL_KM
    if may_be_lengths or (block_sized and (holds is None or open_ended)):
        return "lengths"
    raise layout.table.error(
        _first_turn(points),
        f"{label} neither rise nor fall steadily, so they are not plainly posts. Give --sort if "
        "they are posts out of order, --distances lengths if they are blocks' lengths, or "
        "--distances posts with --from and --to for one line out of several.",
    )


def _rows_hold(layout: Outline, rows: Sequence[Row], columns: Columns) -> str | None:
    """Return ``stations``, ``blocks``, ``names`` that could be either's, or None if nameless."""
    if columns.to_name is not None:
        return "blocks"
    if columns.name is None:
        if any(map(titles.is_block, layout.titles)):
            return "blocks"
        return "stations" if any(map(titles.is_station, layout.titles)) else None
    names = [row.cell(columns.name) for row in rows[:200]]
    title = layout.titles[columns.name]
    if split_names(names) and (len(names) > 1 or not titles.is_station(title)):
        return "blocks"
    if titles.end_of(title):
        return "blocks"
    if titles.is_station(title):
        return "stations"
    labelled = all(_BLOCK_LABEL.fullmatch(fold(name)) for name in names)
    return "blocks" if labelled or titles.is_block(title) else "names"


def _first_turn(points: Sequence[tuple[Row, float]]) -> Row:
    rising = points[1][1] > points[0][1]
    for (_, before), (row, after) in pairwise(points):
        if after == before or (after > before) != rising:
            return row
    return points[-1][0]
