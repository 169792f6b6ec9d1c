"""What posts that are out of order may mean: shuffled rows, several lines, or lengths."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from railnomo.inputs.line.advice import Cure

LENGTH_CURES = (
    Cure({"distances": "to-next"}, "each is the length to the next row's station"),
    Cure({"distances": "lengths"}, "each is the length of the block that ends at its row"),
)
LONGEST_LIKELY_KM = 50.0
"""A list whose every value is over this is hardly one of blocks' lengths."""

_SHORTEST_RUN = 3
# A mistyped post, once sorted, leaves a block this many times the usual one.
_SLIP_RATIO = 10
_MOST_STRETCHES = 3


class Post(NamedTuple):
    name: str
    row: int
    km: float


def is_in_order(values: Sequence[float]) -> bool:
    """Whether values never fall, or never rise."""
    return len({after > before for before, after in pairwise(values) if after != before}) < 2


def overlap(runs: Sequence[Sequence[float]]) -> bool:
    """Whether sorting would put the posts of one run among those of another."""
    spans = sorted((min(run), max(run)) for run in runs)
    return any(after[0] < before[1] for before, after in pairwise(spans))


def separate_lines(posts: Sequence[Post]) -> list[Sequence[Post]]:
    """Return the runs of a list whose posts start again, as a network's do; or else nothing."""
    values = [post.km for post in posts]
    if is_in_order(values) or _has_one_stray(values):
        return []
    runs = [posts[first:after] for first, after in pairwise([0, *_turns(values), len(posts)])]
    lines = [run for run in runs if len(run) >= _SHORTEST_RUN]
    return lines if len(lines) > 1 and sum(map(len, lines)) >= 0.8 * len(posts) else []


def order_cures(posts: Sequence[Post], *, say_posts: bool = False) -> list[Cure]:
    """Propose to take one of several lines or else to sort, since sorting would interleave them.

    ``say_posts`` is for a column that is not yet known to hold posts.
    """
    names, values = [post.name for post in posts], [post.km for post in posts]

    def called(post: Post) -> str:
        return post.name if post.name and names.count(post.name) == 1 else f"row {post.row}"

    def take(part: Sequence[Post], when: str) -> Cure:
        also = {"distances": "posts"} if say_posts else {}
        return Cure({"start": called(part[0]), "end": called(part[-1]), **also}, when)

    sort = Cure({"sort": True}, "they are posts and the rows are out of order")
    if lines := separate_lines(posts):
        stretches = [take(line, "that is a line of its own") for line in lines[:_MOST_STRETCHES]]
        interleaved = overlap([[post.km for post in line] for line in lines])
        return stretches if interleaved else [*stretches, sort]
    blocks = [after - before for before, after in pairwise(sorted(set(values)))]
    if blocks and not (_has_one_stray(values) and max(blocks) > _SLIP_RATIO * median(blocks)):
        return [sort]
    return [
        take(rest, f"row {stray.row} is not on this line")
        for stray, rest in ((posts[0], posts[1:]), (posts[-1], posts[:-1]))
        if len(rest) >= _SHORTEST_RUN and is_in_order([post.km for post in rest])
    ]


def _turns(values: Sequence[float]) -> list[int]:
    """Return the places of the values that step against the way that most go."""
    steps = [after - before for before, after in pairwise(values)]
    direction = 1 if sum(step > 0 for step in steps) >= sum(step < 0 for step in steps) else -1
    return [at for at, step in enumerate(steps, 1) if step * direction < 0]


def _has_one_stray(values: Sequence[float]) -> bool:
    turns = _turns(values)
    return len(turns) == 1 and any(
        is_in_order([*values[:at], *values[at + 1 :]]) for at in (turns[0] - 1, turns[0])
    )
