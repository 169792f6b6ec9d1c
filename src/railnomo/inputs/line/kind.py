"""Whether a line file's distances are the posts of stations or the lengths of blocks."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import median

from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import LONGEST_USUAL_KM, Cure, doubt
from railnomo.inputs.line.columns import Columns
from railnomo.inputs.line.order import LENGTH_CURES, LONGEST_LIKELY_KM, Post, order_cures
from railnomo.inputs.line.stops import Listing, split_names
from railnomo.tables.layout import Outline
from railnomo.tables.rows import Row
from railnomo.tables.text import fold

_BLOCK_LABEL = re.compile(r"(?:block|blk|bl|b|section|sec|segment|ตอน(?:ที่)?)[ ._-]*\d+")
_POSTS = Cure({"distances": "posts"}, "they are stations' posts")
_LENGTHS = Cure({"distances": "lengths"}, "they are blocks' lengths")


def kind_of(listing: Listing, *, may_be_lengths: bool = False) -> tuple[titles.Kind, list[str]]:
    """Decide by the options, the titles and the run of the values; refuse if those disagree.

    A warning comes with it if the order of the values is all that there is to go by.
    ``may_be_lengths`` takes values in no order as lengths, for a column that another will check.
    """
    layout, columns, options = listing.layout, listing.columns, listing.options
    if columns.start_post is not None or options.distances == "posts":
        return "posts", []
    if options.distances is not None:
        return "lengths", []
    titled = titles.kind_of(layout.titles[columns.distance])
    # Only a block that names both its ends may have its length written as 5+520.
    chainage = listing.distances.are_chainage and not listing.ends()
    if titled == "posts" or (titled is None and chainage):
        return "posts", []
    sorting = titled is None and options.sort
    kind = "posts" if sorting else _by_values(listing, titled, may_be_lengths)
    values = [km for km in listing.distances.km if km is not None]
    title, least = layout.titles[columns.distance], min(values, default=0)
    # Values too large for lengths may still be years or heights, unless their title is a distance.
    plainly_posts = least >= LONGEST_LIKELY_KM and (not title or titles.is_distance(title))
    if kind == "lengths" or may_be_lengths or least <= 0 or plainly_posts:
        return kind, []
    reason = "of --sort" if sorting else "they rise" if values[-1] > values[0] else "they fall"
    return kind, [
        f"Warning: the distances in column {layout.label(columns.distance)} were taken for posts "
        f"only because {reason}. If they are lengths, give --distances lengths or --distances "
        "to-next; --distances posts confirms them."
    ]


def _by_values(listing: Listing, titled: titles.Kind | None, may_be_lengths: bool) -> titles.Kind:
    layout, rows, columns, km = listing.layout, listing.rows, listing.columns, listing.distances.km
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
    length_cures = LENGTH_CURES if holds in ("stations", "names") else (_LENGTHS,)
    label = f"the distances in column {layout.label(columns.distance)}"

    if titled == "lengths" or holds == "blocks":
        from_zero = len(values) > 3 and 0 in (values[0], values[-1])
        like_posts = from_zero or (len(values) > 3 and (titled is None or holds == "stations"))
        if in_order and like_posts:
            raise doubt(
                layout.table,
                points[0][0],
                f"{label} seem to be blocks' lengths, yet they only "
                f"{'rise' if rises[0] else 'fall'} from here, as posts do. Say which with "
                "--distances.",
                [_POSTS, *length_cures],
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
        message = f"{label} could be posts or lengths. Say which with --distances."
        raise doubt(layout.table, points[0][0], message, [_POSTS, *length_cures])
    if mostly:
        return "posts"  # The row that is out of order is reported later, if it is wanted at all.
    # A station at one end has no block before it, or none after, but it always has a post.
    open_ended = km.count(None) == 1 and None in (km[0], km[-1])
    block_sized = min(values) > 0 and max(values) < LONGEST_USUAL_KM
    if may_be_lengths or (block_sized and (holds is None or open_ended)):
        return "lengths"
    posts = [Post(row.cell(columns.name), row.number, value) for row, value in points]
    as_posts = [_POSTS] if listing.options.takes_part else []
    as_posts += order_cures(posts, say_posts=True)
    # Posts nearly always start at 0 or far from it, so small values without a 0 favour lengths.
    lengths_first = min(values) > 0 and max(values) < LONGEST_LIKELY_KM
    raise doubt(
        layout.table,
        _first_turn(points),
        f"{label} neither rise nor fall steadily, so they are not plainly posts. Correct the row "
        "if it is wrong, or take one line of several with --from and --to.",
        [*length_cures, *as_posts] if lengths_first else [*as_posts, *length_cures],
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
