"""The table of a whole line, set as in a working timetable: each block between its two stations.

Every station and post is printed once, so it is narrower than a table with a row for each block.
"""

from collections.abc import Iterator, Sequence

from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption
from railnomo.draw.figure import Label, Pen
from railnomo.draw.fonts import line_pitch_mm, text_width_mm
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.legend import Legend, LegendRow
from railnomo.draw.sheet.table import HEAD_MM, TABLE_PT, draw_frame, draw_row_tag, notes_height_mm

_PITCH_MM = 4.0
_TAGS_MM = 8.5
_GAP_MM = 3.0
_BETWEEN_BLOCKS_PEN = Pen(0.12, "#777777")


def is_chain(legend: Legend, count: int) -> bool:
    """Whether these rows are all the blocks of a line, with names that part into two stations."""
    whole = count == legend.total and len(legend.heads) == 6
    return whole and all(row.name.count(" – ") == 1 for row in legend.rows)


def _stations(rows: Sequence[LegendRow]) -> list[tuple[str, str]]:
    """Return each station's name and post."""
    first = rows[0].name.split(" – ")[0], rows[0].figures[0]
    return [first, *((row.name.split(" – ")[1], row.figures[1]) for row in rows)]


def _columns_mm(legend: Legend) -> list[float]:
    """Return the widths of the names, the posts and the blocks' two figures."""
    rows = legend.shown(legend.total)
    columns = [
        *zip(*_stations(rows), strict=True),
        *zip(*(row.figures[2:] for row in rows), strict=True),
    ]
    return [
        max(
            text_width_mm(head, TABLE_PT, "italic"),
            *(text_width_mm(text, TABLE_PT) for text in texts),
        )
        for head, texts in zip(("Station", "km", *legend.heads[4:]), columns, strict=True)
    ]


def _pitch_mm(legend: Legend) -> float:
    names = " ".join(row.name for row in legend.rows)
    return line_pitch_mm([names, names], TABLE_PT, _PITCH_MM - 0.3) + 0.3


def chain_width_mm(legend: Legend) -> float:
    return round(_TAGS_MM + sum(_columns_mm(legend)) + 3 * _GAP_MM, 2)


def chain_height_mm(legend: Legend) -> float:
    notes = notes_height_mm(legend, legend.total, chain_width_mm(legend))
    return HEAD_MM + (legend.total + 1) * _pitch_mm(legend) + 0.9 + notes


def draw_chain(canvas: Canvas, legend: Legend, frame: Frame) -> Iterator[Caption]:
    rows, pitch = legend.shown(legend.total), _pitch_mm(legend)
    left, top, right, _ = frame.box
    *_, length_mm, last_mm = _columns_mm(legend)
    ends = [right - last_mm - length_mm - 2 * _GAP_MM, right - last_mm - _GAP_MM, right]
    heads = zip(("km", *legend.heads[4:]), ends, strict=True)
    draw_frame(canvas, legend, heads, frame, top + HEAD_MM + (len(rows) + 1) * pitch + 0.5)
    canvas.write(Label("Station", left + _TAGS_MM, top + 2.75, TABLE_PT, "italic"))
    levels = [top + HEAD_MM + (index + 0.5) * pitch for index in range(len(rows) + 1)]
    for (name, post), y in zip(_stations(rows), levels, strict=True):
        canvas.write(
            Label(name, left + _TAGS_MM, y + 0.88, TABLE_PT),
            Label(post, ends[0], y + 0.88, TABLE_PT, align="right"),
        )
        spans = (left, left + _TAGS_MM - 1.2), (ends[0] + 1.2, right)
        canvas.stroke([[(start, y), (end, y)] for start, end in spans], _BETWEEN_BLOCKS_PEN)
    for row, y in zip(rows, levels, strict=False):
        middle = y + pitch / 2
        draw_row_tag(canvas, row, (left + (_TAGS_MM - 1.2) / 2, middle))
        for text, end in zip(row.figures[2:], ends[1:], strict=True):
            canvas.write(Label(text, end, middle + 0.88, TABLE_PT, align="right"))
        box = (left, middle - 0.88 * pitch, right, middle + 0.88 * pitch)
        yield Caption("row", row.about, "\t".join((row.tag, row.name, *row.figures)), box)
