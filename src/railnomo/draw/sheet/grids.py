"""A grid's lines, numerals and titles.

Its first family is dotted, with italic numerals, and its second solid, with upright ones. Each
title shows a sample of its own line. The dots are far finer than the example's dashes.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from railnomo.chart.families import Family, RuledGrid
from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.rooms import Room
from railnomo.chart.manifest import Caption
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step
from railnomo.chart.track import Track
from railnomo.definition.expression import Array, name
from railnomo.definition.numbers import printed
from railnomo.draw.collision import clipped, overlapping
from railnomo.draw.figure import BLACK, Label, Pen
from railnomo.draw.fonts import Face
from railnomo.draw.sheet.canvas import BADGE_MM, Canvas, as_points
from railnomo.draw.sheet.scales import beyond, ticked_width_mm
from railnomo.draw.sheet.titleplace import draw_title
from railnomo.draw.sheet.titles import title_of

_PENS = (
    {
        "numbered": Pen(0.3, BLACK, (0.3, 0.4)),
        "middle": Pen(0.18, BLACK, (0.2, 0.4)),
        "fine": Pen(0.16, BLACK, (0.18, 0.42)),
    },
    {"numbered": Pen(0.24), "middle": Pen(0.13), "fine": Pen(0.1)},
)
_FACES: tuple[Face, Face] = ("italic", "regular")
# A leader is as short as leaves its numeral clear of its neighbours.
_LEADERS_MM = (1.6, 2.4, 3.4, 4.6, 6.0, 8.0)
_NUMERAL_PT, _NUMERAL_PAD_MM = 7.5, 0.55
_SAMPLE_MM = 4.5
# A second row of numerals with more gaps than this would not be worth its clutter.
_LEAST_SHARE_FITTING = 0.7
# The numerals of an edge this near to a scale could be read as that scale's own.
_MISTAKABLE_MM = 12.0
# Above and below a grid: a leader and its numeral.
_NUMERAL_ROW_MM = 6.0


def grid_room(scale: Scale, spare_mm: float) -> Room:
    """Either family may be numbered on any side."""
    beside = spare_mm + max(
        ticked_width_mm(
            replace(scale, quantities=(quantity,), ranges=(bounds,), function=name(quantity.key))
        )
        for quantity, bounds in zip(scale.quantities, scale.ranges, strict=True)
    )
    return Room(beside, beside, 0.1, _NUMERAL_ROW_MM + spare_mm, _NUMERAL_ROW_MM + spare_mm)


def draw_grid_lines(canvas: Canvas, ruled: RuledGrid) -> None:
    for family, pens in zip(ruled.families, _PENS, strict=True):
        for rank, pen in pens.items():
            pairs = zip(family.ticks, family.lines, strict=True)
            canvas.stroke([as_points(line) for tick, line in pairs if tick.rank == rank], pen)


def draw_grid_numerals(
    canvas: Canvas,
    ruled: RuledGrid,
    frame: Frame,
    others: Collection[Ruled],
    added: Collection[str],
) -> list[list[int]]:
    """Number each family along its edge, and along the opposite one too if most numerals fit.

    Beside a scale of their own unit, those numerals could be read as the scale's. They are left out
    there, unless their quantity is simply ``added``, so that a plus sign can set them apart.

    Return, for each family, the ends of its lines that are numbered.
    """
    styles = list(zip(ruled.families, _FACES, (pens["numbered"] for pens in _PENS), strict=True))
    for family, face, pen in styles:
        row = list(_numerals(family, family.end, face))
        for index in _roundest_first(row):
            free = (
                choice
                for clearance_mm, choices in ((1.0, row[index][:4]), (0.25, row[index]))
                for choice in choices
                if _fits(canvas, *choice, clearance_mm, frame)
            )
            # An inner line whose end is hidden, as by a fold, can be counted instead.
            if chosen := next(free, row[index][0] if index in (0, len(row) - 1) else None):
                _write(canvas, pen, *chosen)
    ends = []
    for family, face, pen in styles:
        trial, kept = canvas.copy(), []
        mistakable = _mistakable(family, others)
        signed = mistakable and family.scale.quantity.key in added
        wanted = list(_numerals(family, -1 - family.end, face, signed))
        for index in _roundest_first(wanted):
            # At a corner, a long leader would take its numeral in among the other family's.
            choices = wanted[index][: 4 if 0 < index < len(wanted) - 1 else 2]
            free = (choice for choice in choices if _fits(trial, *choice, 0.6, frame))
            if chosen := next(free, None):
                _write(trial, pen, *chosen)
                kept.append(chosen)
        both = len(kept) >= _LEAST_SHARE_FITTING * len(wanted) and (signed or not mistakable)
        for leader, label in kept if both else ():
            _write(canvas, pen, leader, label)
        ends.append([family.end, -1 - family.end][: 1 + both])
    return ends


def _mistakable(family: Family, others: Collection[Ruled]) -> bool:
    """Whether a family's second row of numerals would stand by a scale that has its unit."""
    edge, unit = family.edge(-1 - family.end).path_mm, family.scale.quantity.unit
    return any(
        np.median(other.track.nearest(edge)[1]).round(3) < _MISTAKABLE_MM
        for other in others
        if other.main and other.scale.quantity.unit == unit
    )


def _roundest_first(row: Sequence[Sequence[tuple[Array, Label]]]) -> list[int]:
    """Order the numerals to choose their places: the ends first, and such as 90 and 120 last."""
    figures = [choices[0][1].text.replace(".", "").strip("+−0") for choices in row]
    inner = sorted(range(1, len(row) - 1), key=lambda index: figures[index] in ("9", "12"))
    return [0, len(row) - 1, *inner]


def _numerals(
    family: Family, end: int, face: Face, signed: bool = False
) -> Iterator[list[tuple[Array, Label]]]:
    """Yield, for each numbered line, the leaders and places that its numeral may have."""
    for tick, line, way in zip(family.ticks, family.lines, family.leaders[end], strict=True):
        if tick.rank == "numbered":
            text = "+" * (signed and tick.value >= 0) + printed(tick.value, 12)
            label = Label(text, 0, 0, _NUMERAL_PT, face, "centre")
            tips = (line[end] + length * way for length in _LEADERS_MM)
            yield [
                (np.array([line[end], tip]), beyond(label, tip, way, _NUMERAL_PAD_MM))
                for tip in tips
            ]


def _fits(
    canvas: Canvas, leader: Array, label: Label, clearance_mm: float, frame: Frame | None
) -> bool:
    enters, leaves = clipped(leader.reshape(1, 4), canvas.boxes + np.array([-1, -1, 1, 1]) * 0.2)
    # Side by side, two numerals need twice the clearance, or they would be read as one.
    runs_on = overlapping(label.box, canvas.boxes + np.array([-2, 0, 2, 0]) * clearance_mm).any()
    return canvas.is_free(label.box, clearance_mm, frame) and not (
        runs_on or (enters < leaves).any()
    )


def _write(canvas: Canvas, pen: Pen, leader: Array, label: Label) -> None:
    canvas.stroke([as_points(leader)], pen)
    canvas.write(label)


def draw_grid_titles(
    canvas: Canvas,
    rulers: Canvas,
    ruled: RuledGrid,
    numbered: Sequence[Sequence[int]],
    steps: Sequence[Step],
    frame: Frame,
    others: Sequence[Track],
) -> Iterator[Caption]:
    """Put each family's title by its numerals, with a sample of its line under it."""
    for own, (family, pens) in enumerate(zip(ruled.families, _PENS, strict=True)):
        # A grid has no room for a second unit.
        scale = replace(family.scale, quantities=(replace(family.scale.quantity, second=None),))
        title = title_of(scale, steps)
        reach = max(x for _, (x, _) in title.badges) + BADGE_MM / 2 + 0.5
        title = replace(title, least_half_width_mm=reach + _SAMPLE_MM)
        rivals = [*others, *(ruled.families[1 - own].edge(end) for end in numbered[1 - own])]
        # In a tight place the sample of its line must be enough to tell whose title it is.
        options = [
            (title, Ruled(scale, family.edge(end)), _inner_side(family, end), frame, avoided)
            for avoided in (rivals, others)
            for end in numbered[own]
        ]
        free = (
            option
            for option in options
            if canvas.is_free(draw_title(canvas.copy(), rulers, *option), 0.2, frame)
        )
        box = draw_title(canvas, rulers, *next(free, options[0]))
        x, y = box[0] - title.box[0], box[3] - BADGE_MM / 2
        canvas.stroke(
            [[(x + way * reach, y), (x + way * (reach + _SAMPLE_MM), y)] for way in (-1, 1)],
            pens["numbered"],
        )
        yield Caption("title", ruled.scale.id, title.text, box)


def _inner_side(family: Family, end: int) -> int:
    edge, outwards = family.edge(end), family.leaders[end, len(family.lines) // 2]
    return -1 if outwards @ edge.normal(1, edge.length_mm / 2) > 0 else 1
