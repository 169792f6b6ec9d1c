"""Open a user's table, whose kind is told by its content and not by its name."""

import os
import stat
from pathlib import Path

from railnomo.errors import InputError
from railnomo.tables.decode import decode
from railnomo.tables.delimited import split_rows
from railnomo.tables.rows import MAX_BYTES, MAX_ROWS, Table
from railnomo.tables.text import clean

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one locked with a password",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
    b"<?xml": "XML",
    b"<!doctype": "a web page",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
    b"{\\rtf": "rich text",
}


def read_table(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    max_rows: int = MAX_ROWS,
) -> Table:
    """Read a CSV, TSV or XLSX file as rows of text. ``decimal`` is its decimal mark, if known."""
    name = clean(os.fspath(path))
    data = _read_bytes(Path(path), name)
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {kind}. Save the table as CSV, TSV or XLSX.")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from railnomo.tables.workbook import read_workbook  # Spares text files the zip modules.

        table = read_workbook(data, name, sheet, max_rows)
    elif sheet is not None:
        raise InputError(f"{name} is text and has no sheets. Leave out --sheet.")
    else:
        text, understood = decode(data, name, encoding)
        table = Table(name, *split_rows(text, name, max_rows, decimal), understood)
    if not table.rows:
        raise InputError(f"{name} is empty. Save the table again, or choose another file.")
    return table


def _read_bytes(path: Path, name: str) -> bytes:
    try:
        status = path.stat()
        # A pipe or a device could keep us waiting for ever.
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise InputError(f"{name or '.'} is {kind}. Give a CSV, TSV or XLSX file.")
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
