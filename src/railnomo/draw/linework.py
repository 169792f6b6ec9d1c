"""A figure's strokes and fills as SVG. No text passes through here."""

from railnomo.draw.figure import Figure, Point
from railnomo.draw.fonts import MM_PER_PT

# A corner sharper than about 11 degrees is bevelled, as in PostScript and PDF.
_MITRE_LIMIT = 10


def _path(lines: tuple[tuple[Point, ...], ...], end: str = "") -> str:
    # Five decimals, since the route chart of a long line magnifies 0.0004 mm into a visible error.
    return "".join(
        "M" + "L".join(f"{x / MM_PER_PT:.5f} {y / MM_PER_PT:.5f}" for x, y in line) + end
        for line in lines
    )


def linework_svg(figure: Figure) -> str:
    """Return the figure without its labels, as an SVG of exactly the figure's size, in pt."""
    paths = [
        f'<path d="{_path(fill.polygons, "Z")}" fill="{fill.colour}"/>'
        for fill in figure.fills
        if fill.polygons
    ]
    for stroke in figure.strokes:
        if stroke.lines:
            pen = stroke.pen
            dashes = " ".join(f"{length / MM_PER_PT:.5f}" for length in pen.dash_mm) or "none"
            paths.append(
                f'<path d="{_path(stroke.lines)}" stroke="{pen.colour}" '
                f'stroke-width="{pen.width_mm / MM_PER_PT:.5f}" stroke-dasharray="{dashes}"/>'
            )
    width, height = (f"{size / MM_PER_PT:.5f}" for size in (figure.width_mm, figure.height_mm))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}" height="{height}" fill="none" stroke-miterlimit="{_MITRE_LIMIT}">'
        f"{''.join(paths)}</svg>"
    )
