"""A sheet's table of blocks or bands, measured and drawn. A tag ties a row to its band."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.search import TableSpot
from railnomo.chart.manifest import Caption
from railnomo.draw.figure import WHITE, Box, Label, Pen, Point
from railnomo.draw.fonts import line_pitch_mm, shorten, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.legend import Legend, LegendRow

BETWEEN_COLUMNS_MM = 4.0
TABLE_PT = 7.0
_TAG_PT = 7.5
_TAG_MM = 3.0
_ROW_MM = 3.55
HEAD_MM = 4.3
_NOTE_MM = 3.1
# Between columns at the least, and how much more they take where there is room.
_GAP_MM, _MORE_GAP_MM = 2.0, 1.8
# Stations' names are given this much room at most, and are cut short for no less.
_NAMES_MM = (30.0, 56.0)
_TAG_PEN, _RULE_PEN, _HAIR_PEN = Pen(0.15), Pen(0.25), Pen(0.12)


def tag_box(text: str, centre: Point, framed: bool = True) -> Box:
    width = text_width_mm(text, _TAG_PT, "bold")
    across, down = (max(width + 1.1, _TAG_MM), _TAG_MM) if framed else (width, 2.0)
    return (
        centre[0] - across / 2,
        centre[1] - down / 2,
        centre[0] + across / 2,
        centre[1] + down / 2,
    )


def draw_tag(canvas: Canvas, text: str, centre: Point, framed: bool = True) -> Box:
    """Draw a band's tag. It is square and white, so that it is not taken for a step's number."""
    box = tag_box(text, centre, framed)
    if framed:
        canvas.fill(rectangle(*box), WHITE)
        canvas.stroke([rectangle(*box)], _TAG_PEN)
    canvas.write(Label(text, centre[0], centre[1] + 0.92, _TAG_PT, "bold", "centre"))
    canvas.take(box)
    return box


def _widths_mm(legend: Legend, rows: Sequence[LegendRow]) -> tuple[float, list[float]]:
    """Return the width of the tags' column, and of each column of figures with its gap."""
    columns = zip(*(row.figures for row in rows), strict=True)
    return max(2 * tag_box(row.tag, (0, 0))[2] for row in rows), [
        _GAP_MM
        + max(
            text_width_mm(head, TABLE_PT, "italic"),
            *(text_width_mm(text, TABLE_PT) for text in texts),
        )
        for head, texts in zip(legend.heads[2:], columns, strict=True)
    ]


def table_widths_mm(legend: Legend, count: int, stacked: bool = False) -> list[float]:
    """Return a table's least width, that which cuts no name short, and that which it would like."""
    rows = legend.shown(count)
    tags, figures = _widths_mm(legend, rows)
    names = max(text_width_mm(row.name, TABLE_PT) for row in rows) + 0.1
    # Its notes are given four lines at most.
    note = text_width_mm(legend.footnote(count), TABLE_PT, "italic") / 4 + 8
    least, whole = (_GAP_MM + max(min(names, limit), 8) for limit in _NAMES_MM)
    parts = [(least, sum(figures)), (whole, sum(figures))]
    parts.append((whole, sum(figures) + _MORE_GAP_MM * len(figures)))
    # Stacked, the first column of figures must still clear the head of the tags' column.
    return [
        max(tags + (max(name, rest + 3) if stacked else name + rest), note) for name, rest in parts
    ]


def _pitch_mm(rows: Sequence[LegendRow]) -> float:
    """Marks above and below a line of Thai or Arabic must stay within its row."""
    names = " ".join(row.name for row in rows)
    return line_pitch_mm([names, names], TABLE_PT, _ROW_MM - 0.3) + 0.3


def _note_lines(legend: Legend, count: int, width_mm: float) -> list[str]:
    lines: list[str] = []
    for word in legend.footnote(count).split():
        if lines and text_width_mm(f"{lines[-1]} {word}", TABLE_PT, "italic") <= width_mm:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def notes_height_mm(legend: Legend, count: int, width_mm: float) -> float:
    return _NOTE_MM * len(_note_lines(legend, count, width_mm))


def table_height_mm(
    legend: Legend, count: int, width_mm: float, columns: int = 1, stacked: bool = False
) -> float:
    body = math.ceil(count / columns) * (_pitch_mm(legend.shown(count)) + _ROW_MM * stacked)
    return HEAD_MM + body + 0.9 + notes_height_mm(legend, count, width_mm)


def draw_rows(canvas: Canvas, legend: Legend, spot: TableSpot) -> Iterator[Caption]:
    """Draw the rows down each column in turn, and yield what they say."""
    frame, count, columns, stacked = spot.frame, spot.count, spot.columns, spot.style == "stacked"
    rows = legend.shown(count)
    tags_mm, figures_mm = _widths_mm(legend, rows)
    pitch, each = _pitch_mm(rows), math.ceil(count / columns)
    width = (frame.width_mm + BETWEEN_COLUMNS_MM) / columns - BETWEEN_COLUMNS_MM
    top, under = frame.y_mm, _ROW_MM * stacked
    beside = 1 if stacked else max(text_width_mm(row.name, TABLE_PT) for row in rows) + 0.1
    spare = width - tags_mm - _GAP_MM - sum(figures_mm) - beside
    more = min(max(spare / len(figures_mm), 0), _MORE_GAP_MM)
    figures_mm = [figure_mm + more for figure_mm in figures_mm]
    names_mm = width - tags_mm - _GAP_MM - sum(figures_mm) * (not stacked)
    foot = top + HEAD_MM + each * (pitch + under) + 0.5
    # The baseline is set so that the tallest and the deepest marks are equally far from the edges.
    extent = Label(" ".join(row.name for row in rows), 0, 0, TABLE_PT).box
    drop = min(max(0.88, -extent[1] - pitch / 2), pitch / 2 - extent[3])
    for column in range(columns):
        left = frame.x_mm + column * (width + BETWEEN_COLUMNS_MM)
        right = left + width
        ends = [right - sum(figures_mm[index + 1 :]) for index in range(len(figures_mm))]
        heads = zip(legend.heads[2:], ends, strict=True)
        draw_frame(canvas, legend, heads, replace(frame, x_mm=left, width_mm=width), foot)
        for index, row in enumerate(rows[column * each :][:each]):
            middle = top + HEAD_MM + index * (pitch + under) + pitch / 2
            centre, baseline = left + tags_mm / 2, middle + drop
            draw_row_tag(canvas, row, (centre, middle))
            name = fitted_name(row.name, names_mm, TABLE_PT)
            canvas.write(Label(name, left + tags_mm + _GAP_MM, baseline, TABLE_PT))
            for text, end in zip(row.figures, ends, strict=True):
                y = middle + pitch / 2 + 2.1 if stacked else baseline
                canvas.write(Label(text, end, y, TABLE_PT, align="right"))
            box = (left, middle - pitch / 2, right, middle + pitch / 2 + under)
            yield Caption("row", row.about, "\t".join((row.tag, name, *row.figures)), box)


def draw_frame(
    canvas: Canvas, legend: Legend, heads: Iterable[tuple[str, float]], frame: Frame, foot_mm: float
) -> None:
    """Draw a table's three rules, and its heads: the first at the left, the rest at their ends."""
    left, top, right, _ = frame.box
    canvas.stroke([[(left, y), (right, y)] for y in (top, foot_mm)], _RULE_PEN)
    canvas.stroke([[(left, top + HEAD_MM - 0.5), (right, top + HEAD_MM - 0.5)]], _HAIR_PEN)
    canvas.write(Label(legend.heads[0], left, top + 2.75, TABLE_PT, "italic"))
    canvas.write(
        *(Label(head, end, top + 2.75, TABLE_PT, "italic", "right") for head, end in heads)
    )


def draw_row_tag(canvas: Canvas, row: LegendRow, centre: Point) -> None:
    if row.stressed:
        draw_tag(canvas, row.tag, centre)
    else:
        canvas.write(Label(row.tag, centre[0], centre[1] + 0.88, TABLE_PT, align="centre"))


def draw_notes(canvas: Canvas, legend: Legend, spot: TableSpot) -> None:
    """Write the notes at the foot of a table's frame."""
    left, _, _, foot = spot.frame.box
    lines = _note_lines(legend, spot.count, spot.frame.width_mm)
    for index, line in enumerate(lines):
        y = foot - 0.7 - _NOTE_MM * (len(lines) - 1 - index)
        canvas.write(Label(line, left, y, TABLE_PT, "italic"))


def fitted_name(name: str, width_mm: float, size_pt: float) -> str:
    """Cut a name to a width. Of two stations, each keeps its start."""
    first, dash, second = name.partition(" – ")
    if not dash or text_width_mm(name, size_pt) <= width_mm:
        return shorten(name, width_mm, size_pt)
    room = width_mm - text_width_mm(dash, size_pt) - 0.2
    first = shorten(first, max(room / 2, room - text_width_mm(second, size_pt)), size_pt)
    return first + dash + shorten(second, room - text_width_mm(first, size_pt), size_pt)
