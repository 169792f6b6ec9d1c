"""The letters on a PDF's page, put together into the texts that a person sees.

Typst paints a word of Thai, Devanagari or Arabic in many pieces, a cluster or a dot at a time, and
PDFium reorders any line that has a right-to-left letter. So the pieces are taken in the order of
painting, which is from left to right, and joined again here.
"""

import ctypes
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium

from railnomo.definition.expression import Array
from railnomo.draw.bidi import RIGHT_TO_LEFT
from railnomo.draw.figure import Box
from railnomo.draw.fonts import MM_PER_PT, plain_form
from railnomo.readback.painted import (
    WHITE_GREY,
    Painted,
    colour_of,
    extent_of,
    grey_of,
    placing_of,
    stated_text,
)

# Combining accents, and the scripts from Greek to Balinese, whose words come in pieces that may
# touch. Their digits stay apart, since in Arabic they run against the word.
_SHAPED = re.compile("(?!\\d)[\u0300-\u1cff\ua800-\uabff\ufb1d-\ufdff\ufe70-\ufefc]")
# A mark or a dot is at most this wide, and this far from its letter's baseline.
_MARK_EM = 1.0
# The next piece of a line starts at most this far behind the end of the last, or this far past it.
_BEHIND_EM, _PAST_EM = 1.2, 0.7
# Less than any space between words.
_SPACE_EM = 0.15
_SAME_BASELINE_MM = 0.005
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
MISSING = "\ufffd"
"""Stands for a letter that no font had, which is printed as a box."""
# PDFium's own codes for such a box, and for a hyphen that ends a line.
_STAND_INS = {0x0: MISSING, 0x2: "-", 0xFFFE: "-"}


@dataclass(frozen=True)
class Text:
    """A run of letters in one font."""

    text: str
    """From left to right, so a right-to-left word is backwards, and a cluster that is painted in
    several pieces is repeated. ``wording.is_printed`` allows for both."""
    size_pt: float
    horizontal: bool
    letters: Array
    """The box of each visible letter."""
    grey: float = 0.0
    """How its colour would photocopy on white paper, from 0 for black to 255."""
    order: int = 0
    """What has a higher order is painted over it."""
    baseline_mm: float = 0.0
    continues: bool = False
    """Whether it goes on from the text before, like a comma after a Hindi name. They may touch."""

    @cached_property
    def box(self) -> Box:
        left, top = self.letters[:, :2].min(axis=0).tolist()
        right, bottom = self.letters[:, 2:].max(axis=0).tolist()
        return left, top, right, bottom

    @property
    def named(self) -> str:
        """How a fault speaks of it."""
        return f"the text '{self.text[:30]}' at {self.box[0]:.0f}, {self.box[1]:.0f} mm"


class _Piece(NamedTuple):
    """One text object of the PDF."""

    text: str
    boxes: list[Box]
    size_pt: float
    horizontal: bool
    baseline_mm: float
    grey: float
    order: int
    shaped: bool


def texts_of(page: Any, painted: Sequence[Painted]) -> Iterator[Text]:
    line: list[_Piece] = []
    for piece in _pieces(page, painted):
        if line and not _goes_on(line, piece):
            yield from _joined(line)
            line = []
        line.append(piece)
    yield from _joined(line)


def _goes_on(line: list[_Piece], piece: _Piece) -> bool:
    """Whether a piece is the next of a line of shaped text, and not another text nearby."""
    last = line[-1]
    if not (piece.shaped or last.shaped) or abs(piece.size_pt - last.size_pt) > 0.01:
        return False
    em_mm = piece.size_pt * MM_PER_PT
    (left, right), (line_left, line_right) = _span([piece]), _span(line)
    if not -_BEHIND_EM * em_mm < left - line_right < _PAST_EM * em_mm:
        return False
    if right < line_left - _SPACE_EM * em_mm:  # the next word of a right-to-left name
        return False
    shifts_mm = [abs(piece.baseline_mm - earlier.baseline_mm) for earlier in line]
    mark = piece.shaped and right - left < _MARK_EM * em_mm
    after_mark = last.shaped and line_right - line_left < _MARK_EM * em_mm
    return min(shifts_mm) < (_MARK_EM * em_mm if mark or after_mark else _SAME_BASELINE_MM)


def _span(pieces: list[_Piece]) -> tuple[float, float]:
    boxes = [box for piece in pieces for box in piece.boxes]
    return min(box[0] for box in boxes), max(box[2] for box in boxes)


def _baseline_mm(line: list[_Piece]) -> float:
    """Return that of the widest piece, which is a letter and not a mark."""
    return max(line, key=lambda piece: piece.boxes[-1][2] - piece.boxes[0][0]).baseline_mm


def _joined(line: list[_Piece]) -> Iterator[Text]:
    groups = groupby(line, key=lambda piece: (piece.shaped, piece.grey))
    for index, (_, group) in enumerate(groups):
        first, *_ = pieces = list(group)
        yield Text(
            text="".join(piece.text for piece in pieces).strip(),
            size_pt=first.size_pt,
            horizontal=all(piece.horizontal for piece in pieces),
            letters=np.array([box for piece in pieces for box in piece.boxes]),
            grey=first.grey,
            order=first.order,
            baseline_mm=_baseline_mm(line),
            continues=index > 0,
        )


def _pieces(page: Any, painted: Sequence[Painted]) -> Iterator[_Piece]:
    text_page, size_pt = page.get_textpage(), ctypes.c_float()
    characters = _characters(text_page.raw, page.get_height())
    for order, thing in enumerate(painted):
        if thing.kind != pdfium.FPDF_PAGEOBJ_TEXT:
            continue
        own = characters.get(ctypes.addressof(thing.handle.contents)) or _skipped(thing)
        boxes = [box for _, box in own if box]
        if not boxes:
            continue
        text = "".join(letter for letter, _ in own)
        (across_x, across_y), up, (_, baseline_mm) = placing_of(thing).tolist()
        pdfium.FPDFTextObj_GetFontSize(thing.handle, size_pt)
        unpainted = pdfium.FPDFTextObj_GetTextRenderMode(thing.handle) in _UNPAINTED
        yield _Piece(
            text=text,
            boxes=boxes,
            size_pt=size_pt.value * math.hypot(*up) / MM_PER_PT,
            horizontal=across_x > 0 and abs(across_y) < 1e-4 * MM_PER_PT,
            baseline_mm=baseline_mm,
            grey=WHITE_GREY if unpainted else grey_of(*colour_of(thing.handle, False)),
            order=order,
            shaped=not text.isascii() and bool(_SHAPED.search(text)),
        )


def _skipped(thing: Painted) -> list[tuple[str, Box | None]]:
    """Return the cluster of an object that PDFium's text leaves out, as it does some Arabic."""
    cluster = "".join(plain_form(stated_text(thing.handle)).split())
    return [(cluster[::-1], extent_of(thing))] if RIGHT_TO_LEFT.search(cluster) else []


def _characters(text_page: Any, height_pt: float) -> dict[int, list[tuple[str, Box | None]]]:
    """Return each text object's characters from left to right, with a box for each that shows."""
    codes = (
        pdfium.FPDFText_GetUnicode(text_page, index)
        for index in range(pdfium.FPDFText_CountChars(text_page))
    )
    letters = [_STAND_INS.get(code) or chr(min(code, 0x10FFFF)) for code in codes]
    indices: Sequence[int] = range(len(letters))
    if RIGHT_TO_LEFT.search("".join(letters)):
        indices = sorted(indices, key=lambda index: _place(text_page, index, letters[index]))
    left, right, bottom, top = edges = [ctypes.c_double() for _ in range(4)]
    to_edges = [ctypes.byref(edge) for edge in edges]
    found: dict[int, list[tuple[str, Box | None]]] = defaultdict(list)
    for index in indices:
        letter, box = letters[index], None
        if letter.isspace():
            # PDFium makes up spaces and line ends between runs; they are not ink.
            if pdfium.FPDFText_IsGenerated(text_page, index):
                continue
        elif letter > "~" and unicodedata.category(letter) == "Cf":
            continue
        else:
            pdfium.FPDFText_GetCharBox(text_page, index, *to_edges)
            if right.value > left.value:
                box = (
                    left.value * MM_PER_PT,
                    (height_pt - top.value) * MM_PER_PT,
                    right.value * MM_PER_PT,
                    (height_pt - bottom.value) * MM_PER_PT,
                )
        if owner := pdfium.FPDFText_GetTextObject(text_page, index):
            found[ctypes.addressof(owner.contents)].append((letter, box))
    return found


def _place(text_page: Any, index: int, letter: str) -> tuple[float, int]:
    """Return a key that puts characters from left to right, and those of one ligature too."""
    x, y = ctypes.c_double(), ctypes.c_double()
    pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
    return x.value, -index if RIGHT_TO_LEFT.match(letter) else index
