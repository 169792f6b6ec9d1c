"""A figure's strokes and fills, drawn by PyX as SVG. No text passes through here."""

import io
from typing import Any

from pyx import bbox, canvas, color, document, path, style, unit

from railnomo.draw.figure import Figure, Point
from railnomo.draw.fonts import MM_PER_PT


class _Polylines(path.path):  # type: ignore[misc]
    """Many polylines as one path, written with more digits than PyX's six.

    Six digits place a tick to 0.0004 mm, which the route chart of a long line magnifies
    into a visible error.
    """

    def __init__(self, lines: tuple[tuple[Point, ...], ...], closed: bool) -> None:
        super().__init__()
        self._lines, self._end = lines, "Z" if closed else ""

    def returnSVGdata(self, inverse_y: bool = True) -> str:
        return "".join(
            "M" + "L".join(f"{x / MM_PER_PT:.5f} {y / MM_PER_PT:.5f}" for x, y in line) + self._end
            for line in self._lines
        )

    def bbox(self) -> Any:
        return bbox.bbox_pt(0, 0, 0, 0)  # the page's box is given, not measured


def linework_svg(figure: Figure) -> str:
    """Return the figure without its labels, as an SVG of exactly the figure's size."""
    page = canvas.canvas()
    for fill in figure.fills:
        if fill.polygons:
            page.fill(_Polylines(fill.polygons, True), [color.rgbfromhexstring(fill.colour)])
    for stroke in figure.strokes:
        if not stroke.lines:
            continue
        pen = stroke.pen
        look = [style.linewidth(pen.width_mm * unit.t_mm), color.rgbfromhexstring(pen.colour)]
        if pen.dash_mm:
            look.append(style.dash([length / MM_PER_PT for length in pen.dash_mm], rellengths=0))
        page.stroke(_Polylines(stroke.lines, False), look)
    # PyX counts y upwards and flips it on writing, so our page lies below its origin.
    frame = bbox.bbox_pt(0, -figure.height_mm / MM_PER_PT, figure.width_mm / MM_PER_PT, 0)
    stream = io.BytesIO()
    document.document([document.page(page, bbox=frame, bboxenlarge=0)]).writeSVGfile(stream)
    return stream.getvalue().decode()
