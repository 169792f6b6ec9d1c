"""How much room a text takes once it is shaped, and which characters no font can print."""

import bisect
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, groupby, pairwise
from typing import Any

import uharfbuzz

from railnomo.draw.bidi import without_controls
from railnomo.draw.typefaces import Face, FontFamily, family_of, main_family, shaping_font

__all__ = [
    "MM_PER_PT",
    "Face",
    "clusters_of",
    "line_pitch_mm",
    "missing_glyph_note",
    "plain_form",
    "shorten",
    "text_extent",
    "text_width_mm",
]

MM_PER_PT = 25.4 / 72
# Width, height and depth in em that hold the box printed for a letter that no font has.
_BOX_EXTENT = (1.0, 0.9, 0.25)
# Thai shares the main font with Latin, but is shaped by its own rules.
_THAI_RUN = re.compile("([\u0e00-\u0e7f]+)")
# A grapheme cluster, with any consonant that a virama or a joiner binds to it.
_CLUSTER = r"(?:\X(?<=[\p{ccc=9}\u200d])(?=\p{L}))*\X"
# In Thai and Lao these are written before the consonant that they belong to.
_LEADING_VOWELS = "เแโใไເແໂໃໄ"
# The paper left between one line's lowest mark and the next one's highest.
_BETWEEN_LINES_MM = 0.15
# Marks that no spelling has, and that would reach the next line: a third loose accent on one
# letter, or a Thai or Lao tone mark typed again.
_TOWER = re.compile("(?<=[\u0300-\u036f]{2})[\u0300-\u036f]|([\u0e48-\u0e4b\u0ec8-\u0ecb])(?=\\1)")
_MOST_WORDS_NAMED = 5
# The first word of a character's Unicode name is its script. Noto has these under other names.
_NOTO_NAMES = dict.fromkeys(("Cjk", "Hiragana", "Katakana", "Hangul", "Ideographic"), "CJK")


def _runs(text: str) -> Iterator[tuple[FontFamily | None, str]]:
    """Cut a text where Typst does: at each change of font or of script."""
    if text.isascii():
        yield main_family(), text
        return
    families: list[FontFamily | None] = []
    for character in text:
        follows = families and unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf")
        families.append(families[-1] if follows else family_of(character))
    for family, pairs in groupby(zip(families, text, strict=True), key=lambda pair: pair[0]):
        for run in _THAI_RUN.split("".join(character for _, character in pairs)):
            yield family, run


@cache
def _glyph_reach(font: Any, glyph: int) -> tuple[int, int]:
    """Return the top and the bottom of a glyph, in the font's units above the baseline."""
    extents = font.get_glyph_extents(glyph)
    return (extents.y_bearing, extents.y_bearing + extents.height) if extents else (0, 0)


def _run_extent(family: FontFamily | None, run: str, face: Face) -> tuple[float, float, float]:
    if not run:
        return 0, 0, 0
    if family is None:
        return len(run) * _BOX_EXTENT[0], *_BOX_EXTENT[1:]
    font, buffer = shaping_font(family, face), uharfbuzz.Buffer()
    buffer.add_codepoints(list(map(ord, run)))
    buffer.guess_segment_properties()
    uharfbuzz.shape(font, buffer)
    width = height = depth = 0
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        top, bottom = _glyph_reach(font, glyph.codepoint)
        width += position.x_advance
        height = max(height, top + position.y_offset)
        depth = max(depth, -bottom - position.y_offset)
    em = font.face.upem
    return width / em, height / em, depth / em


@lru_cache(maxsize=8192)
def text_extent(text: str, face: Face = "regular") -> tuple[float, float, float]:
    """Return a text's width, height above the baseline and depth below it, in em."""
    extents = (_run_extent(family, run, face) for family, run in _runs(plain_form(text)))
    widths, heights, depths = zip((0, 0, 0), *extents, strict=True)
    return sum(widths), max(heights), max(depths)


def plain_form(text: str) -> str:
    """Return a text as it is set: accents composed, and no direction marks or towers of marks."""
    if text.isascii():
        return text
    return _TOWER.sub("", unicodedata.normalize("NFC", without_controls(text)))


def text_width_mm(text: str, size_pt: float, face: Face = "regular") -> float:
    return text_extent(text, face)[0] * size_pt * MM_PER_PT


def line_pitch_mm(
    lines: Sequence[str], size_pt: float, least_mm: float, face: Face = "regular"
) -> float:
    """Return how far apart to set these lines: ``least_mm``, or more if their marks would meet."""
    reaches = (
        text_extent(upper, face)[2] + text_extent(lower, face)[1]
        for upper, lower in pairwise(lines)
    )
    return max(least_mm, max(reaches, default=0) * size_pt * MM_PER_PT + _BETWEEN_LINES_MM)


def shorten(text: str, width_mm: float, size_pt: float, face: Face = "regular") -> str:
    """Cut a text to a width between two clusters, ending it with an ellipsis if it was cut."""
    if text_width_mm(text, size_pt, face) <= width_mm:
        return text

    def cut(end: int) -> str:
        return text[:end].rstrip() + "…"

    ends = list(accumulate(map(len, clusters_of(text))))[:-1]
    ends = [end for end in ends if text[end - 1] not in _LEADING_VOWELS]
    fitting = bisect.bisect(ends, width_mm, key=lambda end: text_width_mm(cut(end), size_pt, face))
    return cut(ends[fitting - 1] if fitting else 0)


def clusters_of(text: str) -> list[str]:
    """Split a text into its units of writing, such as a letter with its marks or a conjunct."""
    if text.isascii():
        return list(text)
    import regex  # Slow to import, and most names need none of it.

    return [cluster[0] for cluster in regex.finditer(_CLUSTER, text)]


def missing_glyph_note(text: str) -> str | None:
    """Return a warning that names what of ``text`` would print as boxes, and what to install."""
    text = plain_form(text)
    missing = {character for character in set(text) if family_of(character) is None}
    if not missing:
        return None
    words = list(dict.fromkeys(word for word in text.split() if missing & set(word)))
    unnamed = len(words) - _MOST_WORDS_NAMED
    more = f" and {unnamed} more" if unnamed > 0 else ""
    return (
        f"Warning: no font here has all the letters of {', '.join(words[:_MOST_WORDS_NAMED])}"
        f"{more}; they will print as boxes. {_cure(missing)}"
    )


def _cure(missing: set[str]) -> str:
    letters = (character for character in missing if character.isalpha())
    scripts = {
        name.split()[0].title() for letter in letters if (name := unicodedata.name(letter, ""))
    }
    fonts = sorted({f"Noto Sans {_NOTO_NAMES.get(script, script)}" for script in scripts})
    if not fonts:
        codes = ", ".join(f"U+{ord(sign):04X}" for sign in sorted(missing)[:_MOST_WORDS_NAMED])
        return f"Install a font that has {codes}, such as one of the Noto family, or remove them."
    packages = sorted({"fonts-noto-cjk" if "CJK" in font else "fonts-noto-core" for font in fonts})
    return (
        f"Install {' and '.join(fonts)} (on Debian or Ubuntu: apt install {' '.join(packages)}), "
        "and run this again."
    )
