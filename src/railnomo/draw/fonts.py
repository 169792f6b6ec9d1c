"""The packaged font: how much room a text takes, and which characters no font can print."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import fontpkg_sarabun
import typst
from fontTools.ttLib import TTFont, TTLibError

Face = Literal["regular", "bold", "italic"]

MM_PER_PT = 25.4 / 72
_FOLDER = Path(fontpkg_sarabun.ROOT) / "files"
# Width, height and depth in em that hold an ideograph or a letter of any fallback font.
_FALLBACK_EXTENT = (1.0, 0.9, 0.25)


@cache
def _font(face: Face) -> Any:
    return TTFont(_FOLDER / f"Sarabun-{face.title()}.ttf", lazy=True)


@cache
def _glyph_extent(character: str, face: Face) -> tuple[float, float, float]:
    font = _font(face)
    name = font.getBestCmap().get(ord(character))
    if name is None:
        return _FALLBACK_EXTENT
    glyph, em = font["glyf"][name], font["head"].unitsPerEm
    top, bottom = (glyph.yMax, glyph.yMin) if glyph.numberOfContours else (0, 0)
    return font["hmtx"][name][0] / em, top / em, -bottom / em


@lru_cache(maxsize=8192)
def text_extent(text: str, face: Face = "regular") -> tuple[float, float, float]:
    """Return a text's width, height above the baseline and depth below it, in em."""
    widths, heights, depths = zip((0, 0, 0), *(_glyph_extent(c, face) for c in text), strict=True)
    return sum(widths), max(heights), max(depths)


def text_width_mm(text: str, size_pt: float, face: Face = "regular") -> float:
    return text_extent(text, face)[0] * size_pt * MM_PER_PT


def shorten(text: str, width_mm: float, size_pt: float, face: Face = "regular") -> str:
    """Cut a text to a width, ending it with an ellipsis if anything was cut."""
    if text_width_mm(text, size_pt, face) <= width_mm:
        return text
    room_mm = width_mm - text_width_mm("…", size_pt, face)
    for index, character in enumerate(text):
        room_mm -= text_width_mm(character, size_pt, face)
        if room_mm < 0:
            return text[:index].rstrip() + "…"
    return text


def foreign_characters(text: str) -> set[str]:
    """Return the visible characters that the packaged font lacks."""
    known = _font("regular").getBestCmap()
    return {c for c in set(text) if ord(c) not in known and unicodedata.category(c)[0] not in "CZ"}


@cache
def typst_fonts(with_system: bool) -> typst.Fonts:
    """Return the fonts to set with. Leaving out the system's keeps the bytes alike everywhere."""
    return typst.Fonts(include_system_fonts=with_system, font_paths=[_FOLDER])


def missing_glyph_note(text: str) -> str | None:
    """Return a warning that names the characters of ``text`` that would print as boxes."""
    missing = foreign_characters(text)
    seen = set()
    for font in typst_fonts(True).fonts() if missing else ():
        # The faces of one collection share their letters, and a CJK one is slow to read.
        if font.path is None or font.path in seen or not missing:
            continue
        seen.add(font.path)
        try:
            with TTFont(font.path, fontNumber=font.index, lazy=True) as file:
                known = file.getBestCmap() or {}
        except (TTLibError, OSError, KeyError):
            continue
        missing = {character for character in missing if ord(character) not in known}
    if not missing:
        return None
    words = list(dict.fromkeys(word for word in text.split() if missing & set(word)))
    more = f" and {len(words) - 5} more" if len(words) > 5 else ""
    return (
        f"Warning: no font here has all the letters of {', '.join(words[:5])}{more}; they will "
        "print as boxes. Install a font for that script, such as one of the Noto family."
    )
