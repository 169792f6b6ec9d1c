"""What is printed on a PDF's page: its lines and its letters, in mm from the top left corner."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from railnomo.definition.expression import Array
from railnomo.draw.figure import Box
from railnomo.draw.fonts import MM_PER_PT
from railnomo.draw.pdfium import opened
from railnomo.readback.painted import Trace, box_of, extent_of, painted_on, traces_of
from railnomo.readback.texts import Text, texts_of

__all__ = ["Ink", "Picture", "Text", "Trace", "ink_of", "page_inks", "segments_of"]

# A link and a closed pop-up paint nothing.
_UNSEEN_ANNOTATIONS = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)


@dataclass(frozen=True)
class Picture:
    """An image, a shading or an annotation: something that may show anything within its box."""

    box: Box
    order: int


@dataclass(frozen=True)
class Ink:
    size_mm: tuple[float, float]
    traces: tuple[Trace, ...]
    texts: tuple[Text, ...]
    """In the order of painting, which is that of reading within a paragraph or a label."""
    pictures: tuple[Picture, ...] = ()

    @cached_property
    def text_boxes(self) -> Array:
        return np.array([text.box for text in self.texts]).reshape(-1, 4)

    def texts_within(self, box: Box) -> list[Text]:
        """Return the texts whose middles lie in a box."""
        centres = (self.text_boxes[:, :2] + self.text_boxes[:, 2:]) / 2
        inside = ((centres >= box[:2]) & (centres <= box[2:])).all(axis=1)
        return [self.texts[index] for index in np.flatnonzero(inside)]

    @cached_property
    def segments(self) -> Array:
        """Every straight piece of every stroke, as a row of its two ends."""
        lines = [trace.points for trace in self.traces if trace.stroked]
        return segments_of(lines)[0]

    @cached_property
    def rules(self) -> Array:
        """The black, solid strokes of one straight piece: scales, ticks and rungs."""
        plain = (
            trace for trace in self.traces if trace.stroked and trace.black and not trace.dashed
        )
        return np.array([trace.points for trace in plain if len(trace.points) == 2]).reshape(
            -1, 2, 2
        )

    @cached_property
    def curves(self) -> list[Array]:
        """The black, solid strokes of more than one piece."""
        plain = (trace for trace in self.traces if trace.stroked and trace.black)
        return [trace.points for trace in plain if not trace.dashed and len(trace.points) > 2]


def segments_of(lines: Sequence[Array]) -> tuple[Array, NDArray[np.intp]]:
    """Return the straight pieces of polylines as rows of two ends, and the line that each is of."""
    points = np.concatenate([np.empty((0, 2)), *lines])
    owners = np.repeat(np.arange(len(lines)), np.array([len(line) for line in lines], dtype=int))
    within = owners[:-1] == owners[1:]
    return np.hstack([points[:-1], points[1:]])[within], owners[1:][within]


def ink_of(page: Any) -> Ink:
    """Read a page of a document that ``draw.pdfium.opened`` holds open."""
    width, height = page.get_size()
    to_mm = np.array([[1, 0], [0, -1], [0, height]]) * MM_PER_PT
    painted = painted_on(page, to_mm)
    traces: list[Trace] = []
    pictures = []
    for order, thing in enumerate(painted):
        if thing.kind == pdfium.FPDF_PAGEOBJ_PATH:
            traces += traces_of(thing, order)
        elif thing.kind != pdfium.FPDF_PAGEOBJ_TEXT:
            pictures.append(Picture(extent_of(thing), order))
    pictures += [Picture(box, len(painted)) for box in _annotations(page, to_mm)]
    size_mm = width * MM_PER_PT, height * MM_PER_PT
    return Ink(size_mm, tuple(traces), tuple(texts_of(page, painted)), tuple(pictures))


def _annotations(page: Any, to_mm: Array) -> Iterator[Box]:
    for index in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
        annotation, place = pdfium.FPDFPage_GetAnnot(page.raw, index), pdfium.FS_RECTF()
        pdfium.FPDFAnnot_GetRect(annotation, place)
        seen = pdfium.FPDFAnnot_GetSubtype(annotation) not in _UNSEEN_ANNOTATIONS
        pdfium.FPDFPage_CloseAnnot(annotation)
        if seen:
            yield box_of(place.left, place.bottom, place.right, place.top, to_mm)


def page_inks(pdf: bytes) -> list[Ink]:
    with opened(pdf) as document:
        return [ink_of(page) for page in document]
