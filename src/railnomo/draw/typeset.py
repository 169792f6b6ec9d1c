"""Typst, which sets every letter. Data reaches a template as JSON, never as source."""

import contextlib
import io
import json
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import typst

from railnomo.draw.bidi import isolated
from railnomo.draw.figure import Figure
from railnomo.draw.fonts import plain_form
from railnomo.draw.linework import linework_svg
from railnomo.draw.pdfium import opened, picture_of
from railnomo.draw.typefaces import families_for, typst_fonts
from railnomo.errors import CheckError, InputError

_TEMPLATES = Path(__file__).with_name("templates")
PNG_DPI = 150
# The code points from Arabic to Khmer, which take in Thai, Lao and the Indian scripts.
_TALL_SCRIPTS = range(0x0600, 0x1800)
# Keys of a template's data whose values are files, not words, and must reach it unchanged.
_VERBATIM = frozenset({"manifest", "svg"})


def figure_data(figure: Figure) -> dict[str, Any]:
    """Return a figure as ``draw-figure`` in ``templates/common.typ`` takes it."""
    return {
        "width": figure.width_mm,
        "height": figure.height_mm,
        "svg": linework_svg(figure),
        "labels": [
            [
                label.text,
                round(label.box[0], 3),
                round(label.y_mm, 3),
                label.size_pt,
                label.face,
                label.colour,
            ]
            for label in figure.labels
        ],
    }


def _printable(value: Any, letters: set[str]) -> Any:
    """Return data with every string made ready to set, and add what is not ASCII to ``letters``."""
    if isinstance(value, str):
        if value.isascii():
            return value
        text = isolated(plain_form(value))
        letters.update(text)
        return text
    if isinstance(value, list | tuple):
        return [_printable(member, letters) for member in value]
    if isinstance(value, dict):
        return {
            key: member if key in _VERBATIM else _printable(member, letters)
            for key, member in value.items()
        }
    return value


@contextlib.contextmanager
def _compiler(template: Path, data: Mapping[str, Any]) -> Iterator[typst.Compiler]:
    """Give a compiler with only the fonts that the data needs, and report its failures."""
    letters: set[str] = set()
    text = json.dumps(_printable(dict(data), letters), ensure_ascii=False)
    families = families_for("".join(letters))
    inputs = {
        "data": text,
        "fonts": json.dumps([family.name for family in families]),
        "tall": "".join(sorted(letter for letter in letters if ord(letter) in _TALL_SCRIPTS)),
    }
    try:
        yield typst.Compiler(template, font_paths=typst_fonts(families), sys_inputs=inputs)
    except BaseException as error:
        # A panic in Rust is no Exception, and its class cannot be imported.
        if not isinstance(error, typst.TypstError) and type(error).__name__ != "PanicException":
            raise
        raise CheckError(
            f"Typst could not set the {template.stem}, so nothing was written: {error}. If a name "
            "or a title has unusual characters, try without them."
        ) from error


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
        compiler = stack.enter_context(_compiler(folder / f"{template}.typ", data))
        result = compiler.compile(format=kind, timestamp=0, pdf_tags=False)
    assert isinstance(result, bytes)
    return result


def ask(template: str, data: Mapping[str, Any], label: str) -> Any:
    """Return the value of the template's ``metadata`` that carries ``label``."""
    with _compiler(_TEMPLATES / f"{template}.typ", data) as compiler:
        return json.loads(compiler.query(f"<{label}>", field="value", one=True))


def png_of(pdf: bytes) -> bytes:
    """Render the first page of a PDF."""
    with opened(pdf) as document:
        image = picture_of(document[0], PNG_DPI / 72)
    stream = io.BytesIO()
    image.save(stream, "PNG", dpi=(PNG_DPI, PNG_DPI))
    return stream.getvalue()
