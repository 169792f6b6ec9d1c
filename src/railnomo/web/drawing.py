"""A sheet's SVG made shorter, to keep a crowded page under 1 MB."""

import re

from railnomo.web.document import Markup

_DEFAULTS = re.compile(r' (?:fill-rule="nonzero"|[xy]="0")')
_GLYPH_ID = re.compile(r'(?<=["#])g[0-9A-F]{24,32}(?=")')
_EXCESS_DIGITS = re.compile(r"(?<=\d\.\d{5})\d+")


def inline_drawing(svg: bytes) -> Markup:
    ids: dict[str, str] = {}
    text = _GLYPH_ID.sub(lambda it: ids.setdefault(it[0], f"g{len(ids)}"), svg.decode())
    text = _EXCESS_DIGITS.sub("", _DEFAULTS.sub("", text))
    return Markup(text.replace("xlink:href", "href"))
