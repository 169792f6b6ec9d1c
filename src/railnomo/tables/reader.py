"""Open a user's table, whose kind is told by its content and not by its name."""

import os
import re
import stat
from collections.abc import Callable
from pathlib import Path

from railnomo.errors import InputError
from railnomo.tables.decode import decode
from railnomo.tables.delimited import split_rows
from railnomo.tables.markdown import read_markdown
from railnomo.tables.rows import FORMATS, MAX_BYTES, MAX_ROWS, Row, Table
from railnomo.tables.text import clean

_OTHER_KINDS = {
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
    b"{\\rtf": "rich text",
}
_START_BYTES = 2000
_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
# How other kinds of text start. A header such as <name>,<km> is no XML: it closes no tag.
_OTHER_TEXTS = {
    "a web page": r"(?i)<(?:!doctype html|html|head|body|meta|table[ >])",
    "XML": r"(?s)<\?xml|<!--.*-->\s*<|<!DOCTYPE|<[\w:.-]+(?:\s+[\w:.-]+\s*=|>\s*<|>.*</|\s*/>)",
    "JSON": r'(?:\[\s*)*\{\s*"|\[\s*\[',
    "YAML": r"%YAML|(?:---\s+)?schema(?:_version)?: ",
    "TOML": r"(?:#.*\n\s*)*format ?= ?\d",
}


def read_table(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    max_rows: int = MAX_ROWS,
    keep: Callable[[Row], bool] | None = None,
) -> Table:
    """Read a CSV, TSV or Markdown file or a workbook as rows of text.

    ``decimal`` is its decimal mark, if known. Rows of a CSV or TSV file that ``keep`` turns down
    are dropped, and do not count towards ``max_rows``.
    """
    name = clean(os.fspath(path))
    data = _read_bytes(Path(path), name)
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise _no_table(name, kind)
    if data.startswith(_WORKBOOKS):
        from railnomo.tables.workbook.open import read_workbook  # Spares text files its imports.

        table = read_workbook(data, name, sheet, max_rows)
    else:
        _refuse_other_text(data[:_START_BYTES].decode("latin-1"), name)
        text, understood = decode(data, name, encoding)
        _refuse_other_text(text[:_START_BYTES], name)
        if page := read_markdown(text, name, sheet, max_rows):
            table = Table(name, page.rows, page.separator, (*understood, *page.understood))
        elif sheet is not None:
            raise InputError(f"{name} is text and has no sheets. Leave out --sheet.")
        else:
            table = Table(name, *split_rows(text, name, max_rows, decimal, keep), understood)
    if not table.rows:
        raise InputError(f"{name} is empty. Save the table again, or choose another file.")
    return table


def _no_table(name: str, kind: str) -> InputError:
    return InputError(f"{name} is {kind}. Save the table as {FORMATS}.")


def _refuse_other_text(start: str, name: str) -> None:
    for kind, pattern in _OTHER_TEXTS.items():
        if re.match(pattern, start.lstrip("\ufeff \t\r\n")):
            raise _no_table(name, kind)


def _read_bytes(path: Path, name: str) -> bytes:
    try:
        status = path.stat()
        # A pipe or a device could keep us waiting for ever.
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise InputError(f"{name or '.'} is {kind}. Give a {FORMATS} file.")
        if status.st_size > MAX_BYTES:
            raise InputError(
                f"{name} is over {MAX_BYTES >> 20} MB. Keep the rows and columns that are needed."
            )
        with path.open("rb") as stream:
            return stream.read(MAX_BYTES)
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror or error}. Check its name and permissions."
        ) from None
