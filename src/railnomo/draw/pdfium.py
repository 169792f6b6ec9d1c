"""PDFium, which opens and renders PDFs. Two threads in it at once can kill the interpreter."""

import contextlib
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pypdfium2
from numpy.typing import NDArray

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()


@contextlib.contextmanager
def opened(pdf: bytes) -> Iterator[Any]:
    """Open a PDF, with PDFium to this thread alone. Nothing of it may be kept past the block."""
    with _LOCK, pypdfium2.PdfDocument(pdf) as document:
        yield document


def picture_of(page: Any, px_per_pt: float) -> "Image":
    """Render a page of an open PDF in colour."""
    # Closed here, or the garbage collector would call PDFium later, without the lock.
    with contextlib.closing(page.render(scale=px_per_pt)) as bitmap:
        picture: Image = bitmap.to_pil().copy()
    return picture


def greys_of(page: Any, px_per_pt: float) -> NDArray[np.uint8]:
    """Render a page of an open PDF as rows of pixels, from 0 for black to 255 for white."""
    with contextlib.closing(page.render(scale=px_per_pt, grayscale=True)) as bitmap:
        return np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)
