"""A sheet's SVG made shorter, to keep a crowded page under 1 MB."""

import base64
import re
from urllib.parse import quote

from railnomo.web.document import Markup

_DEFAULTS = re.compile(r' (?:fill-rule="nonzero"|[xy]="0")')
_GLYPH_ID = re.compile(r'(?<=["#])g[0-9A-F]{24,32}(?=")')
_EXCESS_DIGITS = re.compile(r"(?<=\d\.\d{5})\d+")
_LINEWORK = re.compile(r"data:image/svg\+xml;base64,([A-Za-z0-9+/=]+)")
# The linework is in points, and a hundredth of one is under 0.004 mm.
_FINE_NUMBER = re.compile(r"\d+\.\d{3,}")


def inline_drawing(svg: bytes) -> Markup:
    ids: dict[str, str] = {}
    text = _GLYPH_ID.sub(lambda found: ids.setdefault(found[0], f"g{len(ids)}"), svg.decode())
    text = _EXCESS_DIGITS.sub("", _DEFAULTS.sub("", text))
    return Markup(_LINEWORK.sub(_shorter_linework, text.replace("xlink:href", "href")))


def _shorter_linework(found: re.Match[str]) -> str:
    linework = base64.b64decode(found[1]).decode()
    rounded = _FINE_NUMBER.sub(lambda number: f"{float(number[0]):.2f}", linework)
    return f"data:image/svg+xml,{quote(rounded, safe=' =/:,')}"
