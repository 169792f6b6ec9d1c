"""Where a title stands: by its own scale, and clear of the other ink and of the example."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.track import Track
from railnomo.draw.collision import grown
from railnomo.draw.figure import Box, Pen, Point
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import ACCENT, Canvas
from railnomo.draw.sheet.titles import Title

# A title stands no further than this from its scale.
_FARTHEST_MM = 16.0
# Lettering nearer than this to a title's frame would seem to touch it.
_CLEAR_OF_FRAME_MM = 0.6
# So many times, a title that found no place may go first instead.
_MOST_REORDERS = 3
# How far a title may slide from the middle of its line, as shares of half its width.
_SHIFTS = (0, 0.15, -0.15, 0.3, -0.3, 0.5, -0.5, 0.68, -0.68, 0.85, -0.85)
_PLACES_AT_END = 4 * len(_SHIFTS)


def in_placing_order(
    canvas: Canvas,
    titles: Sequence[tuple[Title, Ruled]],
    draw: Callable[[Canvas, Title, Ruled], Box],
) -> list[tuple[Title, Ruled]]:
    """Move to the front each title that those before it would leave without a place."""
    order = list(titles)
    for _ in range(_MOST_REORDERS):
        trial = canvas.copy()
        for index, (title, ruled) in enumerate(order):
            before = trial.copy()
            if not before.is_free(draw(trial, title, ruled), 0.2) and index and not title.aside:
                order.insert(0, order.pop(index))
                break
        else:
            break
    return order


def draw_title(
    canvas: Canvas,
    rulers: Canvas,
    title: Title,
    ruled: Ruled,
    side: int,
    frame: Frame,
    others: Sequence[Track],
) -> Box:
    """Put a title in the first free place, for choice clear of the example, and return its box.

    It never stands nearer to one of the other scales than to its own, where it would be taken
    for theirs. If there is no such place, the legibility check will say so.
    """
    left, top, right, _ = title.box
    places = list(
        (_at_ends if ruled.scale.upright and not title.aside else _beside)(title, ruled, side)
    )
    rivals = () if ruled.scale.role == "turning" else others

    @cache
    def round_about() -> list[Point]:
        return _its_own(list(_round_about(title, ruled)), top, ruled.track, rivals)

    def searches() -> Iterator[tuple[tuple[Canvas, ...], float, list[Point]]]:
        """Yield what to keep clear of, by how much, and the places to try."""
        own = partial(_its_own, top_mm=top, track=ruled.track, rivals=rivals)
        # Among a curve's or a grid's numerals, a title must not run on from one.
        if ruled.scale.shape != "straight":
            yield (canvas, rulers), 2.0, own(places)
            yield (canvas, rulers), 2.0, round_about()
        at_end = own(places[:_PLACES_AT_END])
        yield (canvas, rulers), 0.6, at_end
        yield (canvas,), 0.25, at_end
        yield (canvas,), 0.6, own(places[: 2 * _PLACES_AT_END])
        yield (canvas,), 0.3, own(places)
        yield (canvas,), 0.3, round_about()

    x, y = next(
        (
            (x, y)
            for obstacles, clearance_mm, tried in searches()
            for x, y in tried
            if all(
                taken.is_free((x + left, y + top, x + right, y), clearance_mm, frame)
                for taken in obstacles
            )
        ),
        places[0],
    )
    box = (x + left, y + top, x + right, y)
    if title.aside and not canvas.is_free(box, 0.2, frame):
        return box
    if title.framed:
        canvas.stroke([rectangle(*box)], Pen(0.35))
    canvas.write(
        *(replace(label, x_mm=label.x_mm + x, y_mm=label.y_mm + y) for label in title.labels)
    )
    for number, (dx, dy) in title.badges:
        canvas.badge(number, (x + dx, y + dy))
    if title.arrow:
        x, y = x + title.arrow[0], y + title.arrow[1]
        canvas.stroke([[(x - 1.3, y), (x + 0.4, y)]], Pen(0.3, ACCENT))
        canvas.fill([(x + 1.4, y), (x + 0.1, y - 0.6), (x + 0.1, y + 0.6)], ACCENT)
    canvas.take(grown(box, _CLEAR_OF_FRAME_MM * title.framed))
    return box


def _its_own(
    places: list[Point], top_mm: float, track: Track, rivals: Sequence[Track]
) -> list[Point]:
    """Keep the places at which a title's foot, middle or top is nearest to its own track."""
    spines = np.reshape(places, (-1, 1, 2)) + np.outer([0, 0.5, 1], [0, top_mm])
    own, *others = (
        each.nearest(spines.reshape(-1, 2))[1].reshape(-1, 3).min(axis=1)
        for each in (track, *rivals)
    )
    return list(itertools.compress(places, own + 1 < np.min([own + 2, *others], axis=0)))


def _at_ends(title: Title, ruled: Ruled, side: int) -> Iterator[Point]:
    """Yield places over a rail's top and under its foot, nearest first, and then beside it."""
    ends = ruled.track.ends_mm
    (top_x, top_y), (foot_x, foot_y) = ends[np.argsort(ends[:, 1])].tolist()
    height, half = -title.box[1], title.box[2]
    gap, foot_cost = (1.2 if ruled.scale.role == "turning" else 2.0), 20.0
    options: list[tuple[float, Point]] = []
    for shift, further in itertools.product(_SHIFTS, (0, 0.8, 2, 5)):
        # No two cost the same, so that the choice never hangs on a float's last bits.
        cost = 9 * abs(shift) + further + 1e-4 * len(options)
        options.append((cost, (top_x + shift * half, top_y - gap - further)))
        options.append((cost + foot_cost, (foot_x + shift * half, foot_y + gap + height + further)))
    yield from (place for _, place in sorted(options))
    yield from _beside(title, ruled, side)


def _round_about(title: Title, ruled: Ruled) -> Iterator[Point]:
    """Yield a fine grid of places near a scale, nearest first."""
    left, top, right, _ = title.box
    points = ruled.track.points(np.linspace(0, ruled.track.length_mm, 24))
    reach = np.array([right - left, -top]) / 2 + _FARTHEST_MM
    spans = zip(points.min(axis=0) - reach, points.max(axis=0) + reach, strict=True)
    grid = np.stack(np.meshgrid(*(np.arange(*span, 1.5) for span in spans)), -1).reshape(-1, 2)
    apart = np.maximum(np.abs(grid[:, None] - points) - (reach - _FARTHEST_MM), 0)
    distances = np.linalg.norm(apart, axis=2).min(axis=1).round(3)
    for index in np.argsort(distances, kind="stable"):
        if 1 < distances[index] < _FARTHEST_MM:
            yield float(grid[index, 0] - (left + right) / 2), float(grid[index, 1] - top / 2)


def _beside(title: Title, ruled: Ruled, side: int) -> Iterator[Point]:
    """Yield places along a scale, on its bare side for choice, and off its ends."""
    track = ruled.track
    left, top, right, _ = title.box
    half = np.array([right - left, -top]) / 2
    shares = (0.5, 0.6, 0.4, 0.7, 0.3, 0.85, 0.15, 1.0, 0.0)
    along = np.array(shares) * track.length_mm
    options = []
    for its_side, away in itertools.product((-side, side), (1.6, 4, 6.5, 9, 12, 15)):
        outwards = track.normal(its_side, along)
        centres = track.points(along) + outwards * (away + np.abs(outwards) @ half)[:, None]
        for share, centre in zip(shares, centres, strict=True):
            options.append((round(away + 6 * abs(share - 0.5), 6), centre))
    for end, away in itertools.product((0, 1), (2, 5, 8)):
        onwards = track.direction(end * track.length_mm) * (2 * end - 1)
        centre = track.points(np.array(end * track.length_mm))
        options.append((away + 5, centre + onwards * (away + np.abs(onwards) @ half)))
    for _, centre in sorted(options, key=lambda option: option[0]):
        yield float(centre[0] - (left + right) / 2), float(centre[1] + half[1])
