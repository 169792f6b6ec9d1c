"""The names of places along the top of a drawing, with a train's time at each."""

from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.draw.diagrams.axes import HAIR, TEXT_PT, Axes
from railnomo.draw.figure import Figure, Label, Stroke
from railnomo.draw.fonts import shorten, text_width_mm
from railnomo.rail.rounding import clock
from railnomo.rail.running.journey import Timing

_NAME_MM = 32.0
_TIME_MM = 11.0
# With room for Thai vowels and tone marks above and below.
_NAME_ROW_MM = 4.4
_NAME_ROWS = 2
# With less width than this for each place, most of them cannot be named.
_CROWDED_MM = 9.0


@dataclass(frozen=True)
class _Name:
    timing: Timing
    text: str
    x_mm: float
    middle_mm: float
    """Of the text, which stays on the page."""
    row: int


def _fitted_names(
    width_mm: float, along: Axes, timings: Sequence[Timing], timed: bool, end_row: int
) -> list[_Name]:
    """Give rows to as many names as fit: the ends first, in ``end_row``, and then the stops.

    A name goes up a row only if its leader can pass between the names below.
    """
    taken: list[list[tuple[float, float]]] = [[] for _ in range(_NAME_ROWS)]
    # On a crowded line the names are only a guide, and one row of them is enough.
    rows = _NAME_ROWS if len(timings) * _CROWDED_MM < along.box[2] - along.box[0] else 1
    between = sorted(timings[1:-1], key=lambda timing: not timing.stops)
    names: list[_Name] = []
    for timing in (timings[0], timings[-1], *between):
        text, x_mm = shorten(timing.name, _NAME_MM, TEXT_PT), along.x_mm(timing.km)
        half_mm = max(text_width_mm(text, TEXT_PT), _TIME_MM * timed) / 2
        middle_mm = min(max(x_mm, half_mm + 0.3), width_mm - half_mm - 0.3)
        for row in range(min(end_row, rows - 1) if len(names) < 2 else 0, rows):
            wanted = [(x_mm - 0.1, x_mm + 0.1)] * row
            wanted.append((middle_mm - half_mm - 1.2, middle_mm + half_mm + 1.2))
            claims = list(zip(wanted, taken, strict=False))
            if not any(low < to and at < high for (low, high), spans in claims for at, to in spans):
                for span, spans in claims:
                    spans.append(span)
                names.append(_Name(timing, text, x_mm, middle_mm, row))
                break
    return names


def name_places(
    figure: Figure, along: Axes, timings: Sequence[Timing], timed: bool
) -> tuple[float, list[float]]:
    """Name places above the frame; return its top, and where they stand."""
    ways = (_fitted_names(figure.width_mm, along, timings, timed, row) for row in range(_NAME_ROWS))
    names, row_mm = max(ways, key=len), _NAME_ROW_MM * (2 if timed else 1)
    top_mm = 3.0 + row_mm * (1 + max(name.row for name in names))
    for name in names:
        foot_mm = top_mm - 1.6 - name.row * row_mm
        figure.strokes.append(Stroke((((name.x_mm, foot_mm), (name.x_mm, top_mm)),), HAIR))
        baseline_mm = foot_mm - 1.5 - 3.9 * timed
        figure.labels.append(Label(name.text, name.middle_mm, baseline_mm, TEXT_PT, align="centre"))
        at_s = name.timing.arrive_s if name.timing is timings[-1] else name.timing.depart_s
        if timed and at_s is not None:
            half_mm = text_width_mm(clock(at_s), TEXT_PT, "italic") / 2
            at_mm = min(name.x_mm, figure.width_mm - half_mm - 0.3)
            time = Label(clock(at_s), at_mm, foot_mm - 1.2, TEXT_PT, "italic", "centre")
            figure.labels.append(time)
    return top_mm, [name.x_mm for name in names]
