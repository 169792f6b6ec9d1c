"""What a PDF's page paints, in order, and the paths among it. Lengths are mm from the top left."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium

from railnomo.definition.expression import Array
from railnomo.draw.figure import Box

WHITE_GREY = 255.0
# No channel of a colour that counts as black reaches this, of 255.
_BLACK_BELOW = 40


class Painted(NamedTuple):
    """One of PDFium's page objects. It is valid only while its document is open."""

    handle: Any
    kind: int
    to_mm: Array
    """From the space of the page or form that holds it: ``[x, y, 1] @ to_mm``."""


@dataclass(frozen=True)
class Trace:
    """One unbroken path. A curve is given by its control points."""

    points: Array
    stroked: bool
    black: bool
    dashed: bool
    grey: float = 0.0
    """How its colour would photocopy on white paper, from 0 for black to 255."""
    filled: bool = False
    curved: bool = False
    order: int = 0
    """What has a higher order is painted over it."""


def painted_on(page: Any, to_mm: Array) -> list[Painted]:
    """Return the page's objects in the order of painting, with its forms opened."""
    count = pdfium.FPDFPage_CountObjects(page.raw)
    return list(_opened((pdfium.FPDFPage_GetObject(page.raw, at) for at in range(count)), to_mm))


def _opened(handles: Iterator[Any], to_mm: Array) -> Iterator[Painted]:
    for handle in handles:
        thing = Painted(handle, pdfium.FPDFPageObj_GetType(handle), to_mm)
        if thing.kind == pdfium.FPDF_PAGEOBJ_FORM:
            yield from _opened(_members(handle), placing_of(thing))
        else:
            yield thing


def _members(form: Any) -> Iterator[Any]:
    for index in range(pdfium.FPDFFormObj_CountObjects(form)):
        yield pdfium.FPDFFormObj_GetObject(form, index)


def placing_of(thing: Painted) -> Array:
    """Return the map from an object's own space to the page."""
    own = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(thing.handle, own)
    matrix: Array = np.array([[own.a, own.b, 0], [own.c, own.d, 0], [own.e, own.f, 1]])
    return matrix @ thing.to_mm


def box_of(left: float, bottom: float, right: float, top: float, to_mm: Array) -> Box:
    corners = np.array([[x, y, 1] for x in (left, right) for y in (bottom, top)]) @ to_mm
    (x_least, y_least), (x_most, y_most) = corners.min(axis=0), corners.max(axis=0)
    return float(x_least), float(y_least), float(x_most), float(y_most)


def extent_of(thing: Painted) -> Box:
    left, bottom, right, top = edges = [ctypes.c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(thing.handle, *edges)
    return box_of(left.value, bottom.value, right.value, top.value, thing.to_mm)


def colour_of(handle: Any, stroked: bool) -> tuple[int, int, int, int]:
    """Return red, green, blue and opacity, each up to 255."""
    red, green, blue, alpha = colour = [ctypes.c_uint() for _ in range(4)]
    read = pdfium.FPDFPageObj_GetStrokeColor if stroked else pdfium.FPDFPageObj_GetFillColor
    read(handle, *colour)
    return red.value, green.value, blue.value, alpha.value


def grey_of(red: int, green: int, blue: int, alpha: int) -> float:
    luma = 0.3 * red + 0.59 * green + 0.11 * blue  # the weights of PDF's own conversion
    return WHITE_GREY - (WHITE_GREY - luma) * alpha / 255


def stated_text(handle: Any) -> str:
    """Return the ActualText that marks an object: the characters that its glyphs stand for."""
    for index in range(pdfium.FPDFPageObj_CountMarks(handle)):
        mark, length = pdfium.FPDFPageObj_GetMark(handle, index), ctypes.c_ulong()
        if pdfium.FPDFPageObjMark_GetParamBlobValue(mark, b"ActualText", None, 0, length):
            blob = (ctypes.c_ubyte * length.value)()
            pdfium.FPDFPageObjMark_GetParamBlobValue(mark, b"ActualText", blob, length, length)
            raw = bytes(blob)
            return raw.decode("utf-16" if raw.startswith(b"\xfe\xff") else "latin-1", "replace")
    return ""


def traces_of(thing: Painted, order: int) -> Iterator[Trace]:
    path = thing.handle
    fill_mode, stroke_mode = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, fill_mode, stroke_mode)
    filled, stroked = bool(fill_mode), bool(stroke_mode)
    colour = colour_of(path, stroked)
    if not colour[3] or not (filled or stroked):
        return
    black, grey = max(colour[:3]) < _BLACK_BELOW, grey_of(*colour)
    dashed = pdfium.FPDFPageObj_GetDashCount(path) > 0
    x, y = ctypes.c_float(), ctypes.c_float()
    to_x, to_y = ctypes.byref(x), ctypes.byref(y)
    points, kinds = [], []
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, to_x, to_y)
        points.append((x.value, y.value, 1.0))
        kinds.append(pdfium.FPDFPathSegment_GetType(segment))
    placed = np.array(points).reshape(-1, 3) @ placing_of(thing)
    starts = [at for at, kind in enumerate(kinds) if kind == pdfium.FPDF_SEGMENT_MOVETO]
    for start, end in zip(starts, [*starts[1:], len(points)], strict=False):
        if end - start > 1:
            curved = pdfium.FPDF_SEGMENT_BEZIERTO in kinds[start:end]
            yield Trace(placed[start:end], stroked, black, dashed, grey, filled, curved, order)
