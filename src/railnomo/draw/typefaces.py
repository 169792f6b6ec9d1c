"""Which font prints which letter. Measuring and typesetting both ask here, so they agree."""

import importlib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import typst
import uharfbuzz

Face = Literal["regular", "bold", "italic"]

# A letter is set in the first of these that has it. Devanagari comes before Noto Sans, which has
# an older copy of that script.
_PACKAGES = (
    "fontpkg_sarabun",  # Latin, Vietnamese and Thai
    "fontpkg_noto_sans_devanagari",
    "fontpkg_noto_sans",  # Greek, Cyrillic and rarer Latin
    "fontpkg_noto_sans_arabic",
    "fontpkg_heebo",  # Hebrew
    "fontpkg_hind_siliguri",  # Bengali
    "fontpkg_noto_sans_tamil",
    "fontpkg_noto_sans_telugu",
    "fontpkg_noto_sans_khmer",
)
_REGULAR_WEIGHT, _BOLD_WEIGHT = 400, 700


@dataclass(frozen=True, order=True)
class FontFamily:
    rank: int
    """Its place in the order of preference."""
    name: str
    folder: Path | None
    """Where its package keeps it, or None for one of the system's."""


@cache
def _packaged(rank: int) -> FontFamily:
    package = importlib.import_module(_PACKAGES[rank])
    return FontFamily(rank, package.FAMILY, Path(package.ROOT) / "files")


def main_family() -> FontFamily:
    return _packaged(0)


@cache
def _system_fonts() -> tuple[typst.FontInfo, ...]:
    return tuple(typst.Fonts(include_system_fonts=True, include_embedded_fonts=False).fonts())


def _families() -> Iterator[FontFamily]:
    """Yield them by preference. The system is searched only if the packages do not serve."""
    yield from map(_packaged, range(len(_PACKAGES)))
    names = sorted(
        {font.family for font in _system_fonts()},
        key=lambda name: (
            not name.startswith("Noto Sans"),
            "Mono" in name,
            "Sans" not in name,
            name,
        ),
    )
    for rank, name in enumerate(names, len(_PACKAGES)):
        yield FontFamily(rank, name, None)


@cache
def _variants(family: FontFamily) -> list[typst.FontInfo]:
    if family.folder is None:
        return [font for font in _system_fonts() if font.family == family.name]
    return typst.Fonts(False, False, [family.folder]).fonts()


@cache
def shaping_font(family: FontFamily, face: Face) -> Any:
    """Return the HarfBuzz font of the file that Typst picks: by style, then width, then weight."""
    weight = _BOLD_WEIGHT if face == "bold" else _REGULAR_WEIGHT
    variant = min(
        _variants(family),
        key=lambda font: (
            (font.style != "normal") != (face == "italic"),
            abs(font.stretch - 1),
            abs(font.weight - weight),
        ),
    )
    try:
        blob = uharfbuzz.Blob.from_file_path(variant.path)
    except uharfbuzz.HarfBuzzError:  # gone or unreadable: it then has no letters
        blob = uharfbuzz.Blob(b"")
    font = uharfbuzz.Font(uharfbuzz.Face(blob, variant.index))
    font.set_variations({"wght": weight})
    return font


@lru_cache(maxsize=8192)
def family_of(character: str) -> FontFamily | None:
    """Return the family that prints a character, or None if it would print as a box."""
    if character.isascii() or unicodedata.category(character) in ("Cc", "Cf", "Zs", "Zl", "Zp"):
        return main_family()
    for family in _families():
        if shaping_font(family, "regular").get_nominal_glyph(ord(character)):
            return family
    return None


def families_for(text: str) -> tuple[FontFamily, ...]:
    """Return the families that a text needs, in the order in which Typst must try them."""
    return tuple(sorted({main_family(), *filter(None, map(family_of, set(text)))}))


@cache
def typst_fonts(families: tuple[FontFamily, ...]) -> typst.Fonts:
    """Load these families. Leaving out the system's keeps a PDF's bytes alike everywhere."""
    folders = [family.folder for family in families if family.folder]
    return typst.Fonts(include_system_fonts=len(folders) < len(families), font_paths=folders)
