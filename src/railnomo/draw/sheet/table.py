"""A sheet's table of blocks or bands, measured and drawn. A tag ties a row to its band."""

import math
from collections.abc import Iterator, Sequence

from railnomo.chart.layout.search import TableSpot
from railnomo.chart.manifest import Caption
from railnomo.draw.figure import WHITE, Box, Label, Pen, Point
from railnomo.draw.fonts import line_pitch_mm, shorten, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.legend import Legend, LegendRow

BETWEEN_COLUMNS_MM = 4.0
_PT = 7.0
_TAG_PT = 7.5
_TAG_MM = 3.0
_ROW_MM = 3.55
_HEAD_MM = 4.3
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
        + max(text_width_mm(head, _PT, "italic"), *(text_width_mm(text, _PT) for text in texts))
        for head, texts in zip(legend.heads[2:], columns, strict=True)
    ]


def table_widths_mm(legend: Legend, count: int, stacked: bool = False) -> list[float]:
    """Return a table's least width, that which cuts no name short, and that which it would like."""
    rows = legend.shown(count)
    tags, figures = _widths_mm(legend, rows)
    names = max(text_width_mm(row.name, _PT) for row in rows) + 0.1
    note = text_width_mm(legend.footnote(count), _PT, "italic") / 2 + 8
    least, whole = (_GAP_MM + max(min(names, limit), 8) for limit in _NAMES_MM)
    parts = [(least, sum(figures)), (whole, sum(figures))]
    parts.append((whole, sum(figures) + _MORE_GAP_MM * len(figures)))
    # Stacked, the first figures must still clear the head of the tags' column.
    return [
        max(tags + (max(name, rest + 5) if stacked else name + rest), note) for name, rest in parts
    ]


def _pitch_mm(rows: Sequence[LegendRow]) -> float:
    """Marks above and below a line of Thai or Arabic must stay within its row."""
    names = " ".join(row.name for row in rows)
    return line_pitch_mm([names, names], _PT, _ROW_MM - 0.3) + 0.3


def _note_lines(legend: Legend, count: int, width_mm: float) -> list[str]:
    lines: list[str] = []
    for word in legend.footnote(count).split():
        if lines and text_width_mm(f"{lines[-1]} {word}", _PT, "italic") <= width_mm:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def table_height_mm(
    legend: Legend, count: int, width_mm: float, columns: int = 1, stacked: bool = False
) -> float:
    body = math.ceil(count / columns) * (_pitch_mm(legend.shown(count)) + _ROW_MM * stacked)
    return _HEAD_MM + body + 0.9 + 3.1 * len(_note_lines(legend, count, width_mm))


def draw_table(canvas: Canvas, legend: Legend, spot: TableSpot) -> Iterator[Caption]:
    """Draw the rows down each column in turn, and yield what they say."""
    frame, count, columns = spot.frame, spot.count, spot.columns
    rows = legend.shown(count)
    tags_mm, figures_mm = _widths_mm(legend, rows)
    pitch, each = _pitch_mm(rows), math.ceil(count / columns)
    width = (frame.width_mm + BETWEEN_COLUMNS_MM) / columns - BETWEEN_COLUMNS_MM
    top, under = frame.y_mm, _ROW_MM * spot.stacked
    beside = 3 if spot.stacked else max(text_width_mm(row.name, _PT) for row in rows) + 0.1
    spare = width - tags_mm - _GAP_MM - sum(figures_mm) - beside
    more = min(max(spare / len(figures_mm), 0), _MORE_GAP_MM)
    figures_mm = [figure_mm + more for figure_mm in figures_mm]
    names_mm = width - tags_mm - _GAP_MM - sum(figures_mm) * (not spot.stacked)
    foot = top + _HEAD_MM + each * (pitch + under) + 0.5
    # The baseline is set so that the tallest and the deepest marks are equally far from the edges.
    extent = Label(" ".join(row.name for row in rows), 0, 0, _PT).box
    drop = min(max(0.88, -extent[1] - pitch / 2), pitch / 2 - extent[3])
    for column in range(columns):
        left = frame.x_mm + column * (width + BETWEEN_COLUMNS_MM)
        right = left + width
        ends = [right - sum(figures_mm[index + 1 :]) for index in range(len(figures_mm))]
        canvas.stroke([[(left, y), (right, y)] for y in (top, foot)], _RULE_PEN)
        canvas.stroke([[(left, top + _HEAD_MM - 0.5), (right, top + _HEAD_MM - 0.5)]], _HAIR_PEN)
        canvas.write(Label(legend.heads[0], left, top + 2.75, _PT, "italic"))
        for head, end in zip(legend.heads[2:], ends, strict=True):
            canvas.write(Label(head, end, top + 2.75, _PT, "italic", "right"))
        for index, row in enumerate(rows[column * each :][:each]):
            middle = top + _HEAD_MM + index * (pitch + under) + pitch / 2
            centre, baseline = left + tags_mm / 2, middle + drop
            if row.stressed:
                draw_tag(canvas, row.tag, (centre, middle))
            else:
                canvas.write(Label(row.tag, centre, middle + 0.88, _PT, align="centre"))
            name = fitted_name(row.name, names_mm, _PT)
            canvas.write(Label(name, left + tags_mm + _GAP_MM, baseline, _PT))
            for text, end in zip(row.figures, ends, strict=True):
                y = middle + pitch / 2 + 2.1 if spot.stacked else baseline
                canvas.write(Label(text, end, y, _PT, align="right"))
            box = (left, middle - pitch / 2, right, middle + pitch / 2 + under)
            yield Caption("row", row.about, "\t".join((row.tag, name, *row.figures)), box)
    for index, line in enumerate(_note_lines(legend, count, frame.width_mm)):
        canvas.write(Label(line, frame.x_mm, foot + 2.8 + 3.1 * index, _PT, "italic"))
    canvas.take(frame.box)


def fitted_name(name: str, width_mm: float, size_pt: float) -> str:
    """Cut a name to a width. Of two stations, each keeps its start."""
    first, dash, second = name.partition(" – ")
    if not dash or text_width_mm(name, size_pt) <= width_mm:
        return shorten(name, width_mm, size_pt)
    room = width_mm - text_width_mm(dash, size_pt) - 0.2
    first = shorten(first, max(room / 2, room - text_width_mm(second, size_pt)), size_pt)
    return first + dash + shorten(second, room - text_width_mm(first, size_pt), size_pt)
