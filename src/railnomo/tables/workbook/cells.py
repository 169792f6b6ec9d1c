"""The process that reads a workbook: a request and the file come in, and JSON goes out."""

import contextlib
import datetime
import io
import json
import sys
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from railnomo.errors import InputError
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.rows import LAST_ROW, MAX_BYTES, MAX_COLUMNS, too_wide
from railnomo.tables.sheets import choose_sheet
from railnomo.tables.workbook.unseen import Unseen, find_unseen

# Room for the largest honest workbook within MAX_BYTES and MAX_ROWS, on a slow machine.
_MOST_MEMORY_BYTES = 360 << 20
_MOST_PROCESSOR_S = 10
# All sheets together may hold no more text than this, however often a shared text is used.
_MOST_LETTERS = 2 * MAX_BYTES
_SAMPLE_ROWS = 100

_Values = list[str | float]


def main() -> None:
    _limit_process()
    request = json.loads(sys.stdin.buffer.readline())
    name = request["name"]
    try:
        reply = _read(sys.stdin.buffer.read(), **request)
    except InputError as error:
        reply = {"refusal": str(error)}
    except ImportError as error:
        reply = {"refusal": f"Reading {name} needs {error.name}. Install railnomo again."}
    except MemoryError:
        raise
    except BaseException:
        # A damaged workbook fails in zipfile, zlib, an XML parser or Rust, whose panic is no
        # Exception.
        reply = {
            "refusal": f"{name} is damaged, or is no workbook (.xlsx, .xlsb, .xls or an "
            "OpenDocument .ods). Save it again as XLSX or CSV."
        }
    print("\n" + json.dumps(reply))


def _limit_process() -> None:
    if sys.platform != "win32":
        import resource

        for kind, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_AS, _MOST_MEMORY_BYTES),
            (resource.RLIMIT_CPU, _MOST_PROCESSOR_S),
        ):
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _read(data: bytes, name: str, sheet: str | None, max_rows: int) -> dict[str, Any]:
    import python_calamine as calamine

    if data.startswith(b"PK"):
        _check_archive(data, name)
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except calamine.CalamineError as error:
        if isinstance(error, calamine.PasswordError) or _is_locked(data):
            raise InputError(f"{name} is locked with a password. Save it without.") from None
        raise
    sheets = [tab for tab in book.sheets_metadata if tab.typ == calamine.SheetTypeEnum.WorkSheet]
    titles = [tab.name for tab in sheets]

    def holds_table(at: int) -> bool:
        rows = list(islice(_rows(book.get_sheet_by_name(titles[at]), name, Unseen()), _SAMPLE_ROWS))
        values = (value for _, _, row in rows for value in row)
        return len(rows) > 1 and any(parse_quantity(str(value)) for value in values)

    shown = [
        at for at, tab in enumerate(sheets) if tab.visible == calamine.SheetVisibleEnum.Visible
    ]
    chosen, told = choose_sheet(name, titles, sheet, holds_table, shown)
    unseen = find_unseen(data, book.sheet_names.index(titles[chosen]), titles[chosen])
    rows = _rows(book.get_sheet_by_name(titles[chosen]), name, unseen)
    return {"rows": list(islice(rows, max_rows + 1)), "understood": told}


def _is_locked(data: bytes) -> bool:
    return "EncryptedPackage".encode("utf-16-le") in data


def _check_archive(data: bytes, name: str) -> None:
    """Refuse what must not be unpacked."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise InputError(
                f"{name} is over {MAX_BYTES >> 20} MB when unpacked. "
                "Save the sheet that is needed by itself, as CSV."
            )
        names = set(archive.namelist())
        if any(member.endswith("stop_times.txt") for member in names):
            raise InputError(f"{name} is a GTFS feed. Unpack it, and give its stop_times.txt.")
        if not names & {"[Content_Types].xml", "content.xml"}:
            raise InputError(f"{name} is an archive, not a workbook. Unpack the table in it.")
        for member in members:
            with archive.open(member) as stream:
                # A bounded read fails its checksum if the archive understates a size.
                if b"<!ENTITY" in stream.read(member.file_size + 1):
                    raise ValueError("entities could unpack without limit")


def _rows(sheet: Any, name: str, unseen: Unseen) -> Iterator[tuple[int, bool, _Values]]:
    """Yield the number of each row that is not empty, whether it is hidden, and its values."""
    grid = sheet.to_python(skip_empty_area=True) if sheet.start else []
    top, left = sheet.start or (0, 0)
    filled = {
        number: [""] * left + values
        for number, values in enumerate(grid, top + 1)
        if values.count("") < len(values)
    }
    for (number, column), text in unseen.texts.items():
        values = filled.setdefault(number, [])
        values += [""] * (column + 1 - len(values))
        values[column] = values[column] or text
    letters = 0
    for number in sorted(filled):
        values = list(map(_plain, filled[number]))
        while values[-1] == "":
            values.pop()
        letters += sum(len(value) for value in values if isinstance(value, str))
        if letters > _MOST_LETTERS:
            raise MemoryError
        if number > LAST_ROW:
            raise ValueError("a row beyond the end of any sheet")
        if len(values) > MAX_COLUMNS:
            raise too_wide(name, number)
        if any(str(value).strip() for value in values):
            yield number, number in unseen.hidden_rows, values


def _plain(value: object) -> str | float:
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        return value
    if type(value) is datetime.date:
        return f"{value} 00:00:00"
    return str(value)


if __name__ == "__main__":
    main()
