"""A scale's title: its name, symbol and unit, and the numbers of the steps that use it."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step
from railnomo.chart.track import Track
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition
from railnomo.draw.collision import grown
from railnomo.draw.figure import Box, Label, Pen, Point
from railnomo.draw.fonts import MM_PER_PT, Face, line_pitch_mm, text_extent, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import ACCENT, BADGE_MM, Canvas, badge_box

_NAME_PT = 8.0
_SYMBOL_PT = 9.0
_LONE_SYMBOL_PT = 11.0
_SUBSCRIPT_PT = 7.0
_LINE_MM = 3.1
_ARROW_MM = 3.4
_ONE_LINE_MM = 19.5
_WIDE_MM = 24.0
_FARTHEST_MM = 16.0
# Lettering nearer than this to a title's frame would seem to touch it.
_CLEAR_OF_FRAME_MM = 0.6
_MOST_REORDERS = 3
# How far a title may slide from the middle of its line, as shares of half its width.
_SHIFTS = (0, 0.15, -0.15, 0.3, -0.3, 0.5, -0.5, 0.68, -0.68, 0.85, -0.85)
_PLACES_AT_END = 4 * len(_SHIFTS)


@dataclass(frozen=True)
class Title:
    """Laid out about the middle of its foot."""

    labels: tuple[Label, ...]
    badges: tuple[tuple[int, Point], ...] = ()
    arrow: Point | None = None
    framed: bool = False
    aside: bool = False
    """Whether it is a remark, which stands beside the scale if there is room."""
    least_half_width_mm: float = 0.0

    @property
    def text(self) -> str:
        numbers = (str(number) for number, _ in self.badges)
        return " ".join((*(label.text for label in self.labels), *numbers))

    @property
    def box(self) -> Box:
        boxes = [label.box for label in self.labels]
        boxes += [badge_box(centre) for _, centre in self.badges]
        left, top, right, _ = zip(*boxes, strict=True)
        pad = 1.1 * self.framed
        half = self.least_half_width_mm
        return min(*left, -half) - pad, min(top) - pad, max(*right, half) + pad, 0.0


def warning_of(definition: Definition, scale: Scale) -> Title | None:
    """Taken for the result, a reading in its unit would lack whatever is still to be added."""
    unit = definition.quantities[definition.result].unit
    if scale.role != "between" or not unit or scale.quantity.unit != unit:
        return None
    lines = (("not the", -3.6), ("answer", -0.6))
    labels = (Label(words, 0, y, _NAME_PT, "italic", "centre", ACCENT) for words, y in lines)
    return Title(tuple(labels), aside=True)


def title_of(scale: Scale, steps: Sequence[Step], ticks_right: bool = True) -> Title:
    """Return what stands over a rail or beside another scale, with the numbers of its steps.

    Height is dear over a rail, so there the numbers share the line of the symbol.
    """
    quantity = scale.quantity
    if scale.role == "turning":
        return Title((Label(quantity.symbol, 0, 0, 10.0, "bold", "centre"),))
    framed = scale.role == "result"
    face: Face = "bold" if framed else "regular"
    badges, arrow = _badges(scale, steps, -BADGE_MM / 2 - framed)
    y = -0.9 - 0.9 * framed - (BADGE_MM + 0.6) * (not scale.upright)
    alone = quantity.goes_by_symbol
    runs, middle = _symbol_runs(quantity.symbol, _LONE_SYMBOL_PT if alone else _SYMBOL_PT), 0.0
    labels: list[Label] = []
    if quantity.second:
        # Each unit stands over its own side of the line.
        units: list[tuple[str, Face]] = [(quantity.second.unit, "italic"), (quantity.unit, face)]
        (left, left_face), (right, right_face) = units if ticks_right else units[::-1]
        labels = [
            Label(right, 1.0, y, _NAME_PT, right_face, "left"),
            Label("|", 0, y, _NAME_PT, "regular", "centre"),
            Label(left, -1.0, y, _NAME_PT, left_face, "right"),
        ]
        y -= _LINE_MM + 0.8
        middle = framed * (labels[-1].box[0] + labels[0].box[2]) / 2
    elif quantity.unit:
        runs.append(Label(f", {quantity.unit}", 0, 0, _NAME_PT, face))
    row = _row(runs, y)
    if scale.upright:
        badges_mm = 2 * badges[-1][1][0] + BADGE_MM + 0.8
        shift = middle + row[-1].x_mm - 0.4
        badges = tuple((number, (x + shift, y - 0.95)) for number, (x, _) in badges)
        arrow = arrow and (shift, y - 0.95)
        row = [replace(label, x_mm=label.x_mm + badges_mm / 2) for label in row]
    labels += (replace(label, x_mm=label.x_mm + middle) for label in row)
    names = _wrapped(quantity.name, face)
    pitch = line_pitch_mm(names, _NAME_PT, _LINE_MM, face)
    y -= (
        0.8
        + max(text_extent(names[-1], face)[2] * _NAME_PT * MM_PER_PT - 0.6, 0)
        + _LINE_MM
        - pitch
    )
    for count, line in enumerate(() if alone else reversed(names), 1):
        labels.append(Label(line, middle, y - count * pitch, _NAME_PT, face, "centre"))
    return Title(tuple(reversed(labels)), badges, arrow, framed)


def _symbol_runs(symbol: str, size_pt: float) -> list[Label]:
    base, _, subscript = symbol.partition("_")
    runs = [Label(base, 0, 0, size_pt, "italic")]
    return [*runs, Label(subscript, 0, 0.6, _SUBSCRIPT_PT)] if subscript else runs


def _row(runs: list[Label], y_mm: float) -> list[Label]:
    """Set runs end to end, centred. The gap allows for an italic's overhang."""
    widths = [text_width_mm(run.text, run.size_pt, run.face) + 0.25 for run in runs]
    starts = itertools.accumulate(widths, initial=-sum(widths) / 2)
    row = [replace(run, x_mm=x, y_mm=y_mm + run.y_mm) for run, x in zip(runs, starts, strict=False)]
    return row[::-1]


def _wrapped(name: str, face: Face) -> list[str]:
    """Break a name into the narrowest two lines, or more if those are wide."""
    words = name.split()

    def width(lines: list[str]) -> float:
        return max(text_width_mm(line, _NAME_PT, face) for line in lines)

    best = [name]
    for count in range(1, min(len(words), 4)):
        if count > 1 and width(best) <= _WIDE_MM:
            break
        splits = (
            [" ".join(words[a:b]) for a, b in itertools.pairwise((0, *cuts, len(words)))]
            for cuts in itertools.combinations(range(1, len(words)), count)
        )
        best = best if width(best) < _ONE_LINE_MM else min(splits, key=width)
    return best


def _badges(
    scale: Scale, steps: Sequence[Step], y_mm: float
) -> tuple[tuple[tuple[int, Point], ...], Point | None]:
    """Number the steps that use a scale. A carry shows on both its scales as two with an arrow."""
    ids = {scale.id}
    for step in steps:
        if step.kind == "carry" and scale.id in (*step.sources, step.target):
            ids = {*step.sources, step.target}
    drawn = (step for step in steps if step.kind in ("ruler", "ladder"))
    numbers = sorted(step.number for step in drawn if ids & {*step.sources, step.target})
    pitch = BADGE_MM + (_ARROW_MM if len(ids) > 1 else 0.4)
    first = -pitch * (len(numbers) - 1) / 2
    badges = tuple((number, (first + index * pitch, y_mm)) for index, number in enumerate(numbers))
    return badges, (0.0, y_mm) if len(ids) > 1 else None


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

    def is_own(x: float, y: float) -> bool:
        spine = np.array([[x, y], [x, y + top / 2], [x, y + top]])
        own = _distance(ruled.track, spine)
        return ruled.scale.role == "turning" or all(
            own + 1 < _distance(track, spine) for track in others
        )

    x, y = next(
        (
            (x, y)
            for obstacles, clearance_mm, tried in (
                # Among a curve's or a grid's numerals, a title must not run on from one.
                ((canvas, rulers), 2.0, places * (ruled.scale.shape != "straight")),
                ((canvas, rulers), 0.6, places[:_PLACES_AT_END]),
                ((canvas,), 0.25, places[:_PLACES_AT_END]),
                ((canvas,), 0.6, places[: 2 * _PLACES_AT_END]),
                ((canvas,), 0.3, places),
                ((canvas,), 0.3, _round_about(title, ruled)),
            )
            for x, y in tried
            if all(
                taken.is_free((x + left, y + top, x + right, y), clearance_mm, frame)
                for taken in obstacles
            )
            and is_own(x, y)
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


def _distance(track: Track, points: Array) -> float:
    return float(track.nearest(points)[1].min())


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
    """Yield a fine grid of places near a scale, nearest first: the last resort."""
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
