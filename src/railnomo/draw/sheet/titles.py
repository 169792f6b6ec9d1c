"""A scale's title: its name, symbol and unit, and the numbers of the steps that use it."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step
from railnomo.definition.model import Definition
from railnomo.draw.figure import Box, Label, Point
from railnomo.draw.fonts import MM_PER_PT, Face, line_pitch_mm, text_extent, text_width_mm
from railnomo.draw.sheet.canvas import ACCENT, BADGE_MM, badge_box

_NAME_PT = 8.0
_SYMBOL_PT = 9.0
_LONE_SYMBOL_PT = 11.0
_SUBSCRIPT_PT = 7.0
_LINE_MM = 3.1
_ARROW_MM = 3.4
# A longer name takes two lines. Beside a grid's numerals there is less room.
_ONE_LINE_MM, _ON_GRID_MM = 19.5, 14.5
_WIDE_MM = 24.0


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
    names = _wrapped(quantity.name, face, _ON_GRID_MM if scale.shape == "grid" else _ONE_LINE_MM)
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


def _wrapped(name: str, face: Face, one_line_mm: float) -> list[str]:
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
        best = best if width(best) < one_line_mm else min(splits, key=width)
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
