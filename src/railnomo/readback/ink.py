"""What is printed on a PDF's page: its lines and its letters, in mm from the top left corner."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

from railnomo.definition.expression import Array
from railnomo.draw.figure import Box
from railnomo.draw.fonts import MM_PER_PT


@dataclass(frozen=True)
class Trace:
    """One unbroken path. A curve is given by its control points."""

    points: Array
    stroked: bool
    black: bool
    dashed: bool


@dataclass(frozen=True)
class Text:
    """A run of letters in one font."""

    text: str
    size_pt: float
    horizontal: bool
    letters: Array
    """The box of each visible letter."""

    @cached_property
    def box(self) -> Box:
        left, top = self.letters[:, :2].min(axis=0).tolist()
        right, bottom = self.letters[:, 2:].max(axis=0).tolist()
        return left, top, right, bottom


@dataclass(frozen=True)
class Ink:
    size_mm: tuple[float, float]
    traces: tuple[Trace, ...]
    texts: tuple[Text, ...]

    @cached_property
    def text_boxes(self) -> Array:
        return np.array([text.box for text in self.texts]).reshape(-1, 4)

    @cached_property
    def segments(self) -> Array:
        """Every straight piece of every stroke, as a row of its two ends."""
        pieces = [np.hstack([it.points[:-1], it.points[1:]]) for it in self.traces if it.stroked]
        return np.vstack([np.empty((0, 4)), *pieces])

    @cached_property
    def rules(self) -> Array:
        """The black, solid strokes of one straight piece: scales, ticks and rungs."""
        plain = (it for it in self.traces if it.stroked and it.black and not it.dashed)
        return np.array([it.points for it in plain if len(it.points) == 2]).reshape(-1, 2, 2)


def ink_of(page: Any) -> Ink:
    width, height = page.get_size()
    to_mm = np.array([[1, 0], [0, -1], [0, height]]) * MM_PER_PT
    return Ink(
        (width * MM_PER_PT, height * MM_PER_PT),
        tuple(_traces(page, None, to_mm)),
        tuple(_texts(page.get_textpage(), height)),
    )


def _traces(page: Any, form: Any, to_mm: Array) -> Iterator[Trace]:
    for thing in page.get_objects(max_depth=1, form=form):
        if thing.type not in (pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_FORM):
            continue
        a, b, c, d, e, f = thing.get_matrix().get()
        matrix = np.array([[a, b, 0], [c, d, 0], [e, f, 1]]) @ to_mm
        if thing.type == pdfium.FPDF_PAGEOBJ_FORM:
            yield from _traces(page, thing, matrix)
        else:
            yield from _path(thing.raw, matrix)


def _path(path: Any, matrix: Array) -> Iterator[Trace]:
    fill, stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, fill, stroked)
    red, green, blue, alpha = colour = [ctypes.c_uint() for _ in range(4)]
    (pdfium.FPDFPageObj_GetStrokeColor if stroked else pdfium.FPDFPageObj_GetFillColor)(
        path, *colour
    )
    if not alpha.value or not (fill or stroked):
        return
    black = max(red.value, green.value, blue.value) < 40
    dashed = pdfium.FPDFPageObj_GetDashCount(path) > 0
    x, y = ctypes.c_float(), ctypes.c_float()
    points, starts = [], []
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        points.append((x.value, y.value, 1.0))
        if pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_MOVETO:
            starts.append(index)
    placed = np.array(points).reshape(-1, 3) @ matrix
    for start, end in zip(starts, [*starts[1:], len(points)], strict=True):
        if end - start > 1:
            yield Trace(placed[start:end], bool(stroked), black, dashed)


def _texts(page: Any, height_pt: float) -> Iterator[Text]:
    raw = page.raw
    left, right, bottom, top = edges = [ctypes.c_double() for _ in range(4)]
    matrix = pdfium.FS_MATRIX()

    def owner(index: int) -> int:
        thing = pdfium.FPDFText_GetTextObject(raw, index)
        return ctypes.addressof(thing.contents) if thing else 0

    # PDFium makes up spaces and line ends between runs; they are not ink.
    real = (it for it in range(page.count_chars()) if not pdfium.FPDFText_IsGenerated(raw, it))
    for _, run in groupby(real, owner):
        indices, letters, boxes = list(run), [], []
        for index in indices:
            letters.append(chr(min(pdfium.FPDFText_GetUnicode(raw, index), 0x10FFFF)))
            pdfium.FPDFText_GetCharBox(raw, index, *edges)
            if not letters[-1].isspace() and right.value > left.value:
                box = (left.value, height_pt - top.value, right.value, height_pt - bottom.value)
                boxes.append(box)
        if boxes:
            pdfium.FPDFText_GetMatrix(raw, indices[0], matrix)
            size = pdfium.FPDFText_GetFontSize(raw, indices[0]) * math.hypot(matrix.c, matrix.d)
            horizontal = matrix.a > 0 and abs(matrix.b) < 1e-4
            yield Text("".join(letters).strip(), size, horizontal, np.array(boxes) * MM_PER_PT)


def page_inks(pdf: bytes) -> list[Ink]:
    with pypdfium2.PdfDocument(pdf) as document:
        return [ink_of(page) for page in document]
