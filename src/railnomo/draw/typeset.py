"""Typst, which sets every letter. Data reaches a template as JSON, never as source."""

import contextlib
import io
import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import pypdfium2
import typst

from railnomo.draw.figure import Figure
from railnomo.draw.fonts import foreign_characters, typst_fonts
from railnomo.draw.linework import linework_svg
from railnomo.errors import InputError

_TEMPLATES = Path(__file__).with_name("templates")
PNG_DPI = 150


def figure_data(figure: Figure) -> dict[str, Any]:
    """Return a figure as ``draw-figure`` in ``templates/common.typ`` takes it."""
    return {
        "width": figure.width_mm,
        "height": figure.height_mm,
        "svg": linework_svg(figure),
        "labels": [
            [it.text, round(it.box[0], 3), round(it.y_mm, 3), it.size_pt, it.face, it.colour]
            for it in figure.labels
        ],
    }


def _compiler(template: Path, data: Mapping[str, Any]) -> typst.Compiler:
    text = json.dumps(data, ensure_ascii=False)
    fonts = typst_fonts(bool(foreign_characters(text)))
    return typst.Compiler(template, font_paths=fonts, sys_inputs={"data": text})


def typeset(
    template: str,
    data: Mapping[str, Any],
    kind: Literal["pdf", "svg"] = "pdf",
    files: Mapping[str, bytes] | None = None,
) -> bytes:
    """Fill ``templates/TEMPLATE.typ`` with ``data``. It may read ``files`` by their names."""
    with contextlib.ExitStack() as stack:
        folder = _TEMPLATES
        if files:
            # Typst reads binary files only from beside the template.
            try:
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
                for source in _TEMPLATES.glob("*.typ"):
                    shutil.copyfile(source, folder / source.name)
                for name, content in files.items():
                    (folder / name).write_bytes(content)
            except OSError as error:
                raise InputError(
                    f"Cannot write a temporary file: {error.strerror}. Free some space."
                ) from None
        compiler = _compiler(folder / f"{template}.typ", data)
        result = compiler.compile(format=kind, timestamp=0, pdf_tags=False)
    assert isinstance(result, bytes)
    return result


def ask(template: str, data: Mapping[str, Any], label: str) -> Any:
    """Return the value of the template's ``metadata`` that carries ``label``."""
    compiler = _compiler(_TEMPLATES / f"{template}.typ", data)
    return json.loads(compiler.query(f"<{label}>", field="value", one=True))


def png_of(pdf: bytes) -> bytes:
    """Render the first page of a PDF."""
    with pypdfium2.PdfDocument(pdf) as document:
        image = document[0].render(scale=PNG_DPI / 72).to_pil()
    stream = io.BytesIO()
    image.save(stream, "PNG", dpi=(PNG_DPI, PNG_DPI))
    return stream.getvalue()
