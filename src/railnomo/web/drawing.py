"""A sheet's SVG made shorter, to keep a crowded page under 1 MB."""

import base64
import re
from urllib.parse import quote

import numpy as np

from railnomo.web.document import Markup

_DEFAULTS = re.compile(r' (?:fill-rule="nonzero"|[xy]="0")')
_GLYPH_ID = re.compile(r'(?<=["#])g[0-9A-F]{24,32}(?=")')
_EXCESS_DIGITS = re.compile(r"(?<=\d\.\d{5})\d+")
_LINEWORK = re.compile(r"data:image/svg\+xml;base64,([A-Za-z0-9+/=]+)")
# The linework is in points, and a hundredth of one is under 0.004 mm.
_FINE_NUMBER = re.compile(r"\d+\.\d{3,}")
_POLYLINE = re.compile(r"M[\d.]+ [\d.]+(?:L[\d.]+ [\d.]+)+")
_LEADING_ZERO = re.compile(r"\b0(?=\.)")
_GLYPH_OUTLINE = re.compile(r'(?<=overflow="visible"><path d=")[^"]*')
_DECIMAL = re.compile(r"\d+\.\d+")


def inline_drawing(svg: bytes) -> Markup:
    ids: dict[str, str] = {}
    text = _GLYPH_ID.sub(lambda found: ids.setdefault(found[0], f"g{len(ids)}"), svg.decode())
    text = _EXCESS_DIGITS.sub("", _DEFAULTS.sub("", text))
    text = _GLYPH_OUTLINE.sub(_shorter_outline, text)
    return Markup(_LINEWORK.sub(_shorter_linework, text.replace("xlink:href", "href")))


def _shorter_outline(found: re.Match[str]) -> str:
    """An outline goes by steps, whose errors add up, so it keeps thousandths of a point."""
    rounded = _DECIMAL.sub(lambda number: f"{round(float(number[0]), 3):g}", found[0])
    return _LEADING_ZERO.sub("", rounded)


def _shorter_linework(found: re.Match[str]) -> str:
    linework = base64.b64decode(found[1]).decode()
    rounded = _FINE_NUMBER.sub(lambda number: f"{float(number[0]):.2f}", linework)
    return f"data:image/svg+xml,{quote(_POLYLINE.sub(_by_steps, rounded), safe=' =/:,')}"


def _by_steps(found: re.Match[str]) -> str:
    """Give a line's points, already rounded, as steps from one to the next."""
    corners = found[0][1:].split("L")
    points = np.array([corner.split() for corner in corners], dtype=float)
    steps = " ".join(f"{step:g}" for step in np.diff(points, axis=0).round(2).ravel().tolist())
    return f"M{corners[0]}l{_LEADING_ZERO.sub('', steps).replace(' -', '-')}"
