"""A column that tells lines, trips or directions apart, which must not be run together."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from railnomo.inputs.line import titles
from railnomo.inputs.line.advice import Cure, DoubtError
from railnomo.inputs.line.columns import asked_column, column_option
from railnomo.inputs.line.order import is_in_order, overlap
from railnomo.inputs.line.selection import column_labels, label_parts
from railnomo.inputs.line.stops import Listing
from railnomo.tables.layout import Outline, warn_hidden
from railnomo.tables.text import fold, listed, quoted

_MOST_TRIED = 4
# Under Track, these may count one line's tracks or say where a station's platform is.
_OF_ONE_LINE = re.compile(r"(?i)\d+|main|through|loop|bay|siding")


def group_doubt(layout: Outline, column: int, what: str, labels: Sequence[str]) -> DoubtError:
    """Refuse rows of several ``what``, such as "lines", and propose to take each by itself."""
    option = column_option(layout, column)
    cures = [Cure({"where": (f"{option}={label}",)}) for label in labels[:_MOST_TRIED]]
    hidden = warn_hidden(layout.body, "--rows visible leaves such rows out.")
    message = (
        f"{layout.table.name}: column {layout.label(column)} tells {len(labels):,} {what} apart "
        f"({listed(map(quoted, labels))}), which cannot be joined into one. Take one with --where."
    )
    return DoubtError(" ".join((message, *hidden)), cures, must_choose=True)


def check_groups(
    listing: Listing, kind: titles.Kind | None, numbers: Collection[int] | None = None
) -> list[str]:
    """Refuse to join the rows of different lines, unless the file shows one running on to the next.

    Only the rows with these ``numbers`` matter, if they are given. Returns any warnings.
    ``kind`` is None where the distances are not plainly posts or lengths.
    """
    layout, told = listing.layout, []
    places = [at for at, row in enumerate(listing.rows) if numbers is None or row.number in numbers]
    for column, what, all_labels in _grouping_columns(listing, kind or "posts"):
        labels = {at: all_labels[at] for at in places if all_labels[at]}
        names = list({fold(label): label for label in labels.values()}.values())
        if len(names) < 2 or (kind == "posts" and _all_alike(listing, labels)):
            continue
        if what == "tracks" and all(map(_OF_ONE_LINE.fullmatch, names)) and _is_ordered(listing):
            joined = True
        elif kind != "lengths":
            joined = _posts_run_on(listing, labels, Counter(all_labels))
        else:
            joined = _lengths_join(listing, places)
        if not joined:
            raise group_doubt(layout, column, what, names)
        told.append(
            f"Warning: column {layout.label(column)} has {listed(map(quoted, names))}, which were "
            "read as one route. If they are not, take one with --where."
        )
    return told


def _grouping_columns(listing: Listing, kind: titles.Kind) -> Iterator[tuple[int, str, list[str]]]:
    """Yield each such column, what it tells apart, and every row's label in it."""
    layout, columns = listing.layout, listing.columns
    settled = {asked_column(layout, title, "--where") for title, _ in listing.options.conditions}
    settled |= {at for at in (columns.distance, columns.start_post) if at is not None}
    unordered = kind == "posts" and not _is_ordered(listing)
    for column, title in enumerate(layout.titles):
        what = titles.tells_apart(title)
        sample = {fold(row.cell(column)) for row in listing.rows[:200]}
        if not what and titles.are_directions(title, sample):
            what = "directions"
        if column in settled or not (what or unordered) or titles.are_features(sample):
            continue
        labels = list(column_labels(listing.rows, column).values())
        filled = list(filter(None, labels))
        distinct = {fold(label) for label in set(filled)}
        # Serial numbers and remarks seldom repeat, and 10 and 10/20 are both on line 10.
        if not 1 < len(distinct) <= 2 * len(filled) / 3:
            continue
        if set.intersection(*(set(label_parts(label)) for label in distinct)):
            continue
        if what or (not titles.is_kind_of_place(title) and _restart_with(listing, labels)):
            yield column, what or "lines", labels


def _posts(listing: Listing, places: Collection[int]) -> list[float]:
    return [km for at in places if (km := listing.distances.km[at]) is not None]


def _is_ordered(listing: Listing) -> bool:
    return is_in_order(_posts(listing, range(len(listing.rows))))


def _runs(labels: dict[int, str]) -> list[list[int]]:
    return [list(run) for _, run in groupby(labels, key=lambda at: fold(labels[at]))]


def _restart_with(listing: Listing, labels: list[str]) -> bool:
    """Whether, whatever its title, the column changes just where the posts start again."""
    runs = [_posts(listing, run) for run in _runs(dict(enumerate(labels)))]
    if len(runs) != len(set(labels)) or not all(len(run) > 1 and is_in_order(run) for run in runs):
        return False
    return overlap(runs) and max(map(len, runs)) > 2


def _all_alike(listing: Listing, labels: dict[int, str]) -> bool:
    """Whether the later groups only repeat stations of the first, as a return trip does."""
    first, *others = (
        {(fold(listing.name(at)), listing.distances.km[at]) for at in run} for run in _runs(labels)
    )
    return all(other <= first for other in others)


def _posts_run_on(listing: Listing, labels: dict[int, str], sizes: Counter[str]) -> bool:
    """Whether each group's rows stand together, with posts that go on from the one before."""
    if not listing.options.sort:
        # One station labelled differently is a remark or a slip, not a line.
        labels = {at: label for at, label in labels.items() if sizes[label] > 1}
    runs = _runs(labels)
    if len(runs) > len(set(map(fold, labels.values()))):
        return False
    posts = [own for run in runs if (own := _posts(listing, run))]
    return len(posts) < 2 or is_in_order([km for own in posts for km in (own[0], own[-1])])


def _lengths_join(listing: Listing, places: list[int]) -> bool:
    """Whether stations' names show every block to start where the one before ends."""
    if ends := listing.ends():
        near, far = ([fold(ends[at][side]) for at in places] for side in (0, 1))
        return near[1:] == far[:-1] and len(set(near)) == len(near)
    # In one list of stations, only the first or the last has no length.
    nil = [at for at in range(len(listing.rows)) if listing.is_nil(at)]
    names = [fold(listing.name(at)) for at in places]
    return nil in ([0], [len(listing.rows) - 1]) and len(set(names)) == len(names)
