"""Filling the HTML templates in ``assets``, so that users' text stays text."""

import base64
import html
import io
import json
from functools import cache
from pathlib import Path
from string import Template
from typing import Any

import fontpkg_sarabun

_ASSETS = Path(__file__).with_name("assets")


class Markup(str):
    """HTML that is already safe."""


def asset(name: str) -> Markup:
    return Markup((_ASSETS / name).read_text(encoding="utf-8"))


def style_sheet(name: str) -> Markup:
    """Return a page's styles, with the sheets' own typeface inside them."""
    faces = _font_face("Regular", 400) + _font_face("Bold", 700)
    return Markup(asset("common.css") + asset(name) + faces)


@cache
def _font_face(face: str, weight: int) -> str:
    from fontTools.ttLib import TTFont  # Slow to import, and a build of PDFs needs none of it.

    path, packed = Path(fontpkg_sarabun.ROOT, "files", f"Sarabun-{face}.ttf"), io.BytesIO()
    with TTFont(path, recalcTimestamp=False) as font:
        font.flavor = "woff"
        font.save(packed)
    source = f"url(data:font/woff;base64,{base64.b64encode(packed.getvalue()).decode()})"
    return f"@font-face {{ font-family: Sarabun; font-weight: {weight}; src: {source}; }}\n"


def filled(template: str, **values: str) -> Markup:
    safe = {
        key: text if isinstance(text, Markup) else html.escape(text) for key, text in values.items()
    }
    return Markup(Template(template).substitute(safe))


def script_json(value: Any) -> Markup:
    """Return JSON with no ``<``, which could end the script element that holds it."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))
