"""One sheet of an XLSX workbook to rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any

from railnomo.errors import InputError, suggest
from railnomo.tables.quantities import parse_quantity
from railnomo.tables.rows import (
    LAST_ROW,
    MAX_BYTES,
    MAX_COLUMNS,
    Row,
    StoredNumber,
    Table,
    TooManyRowsError,
    too_wide,
)
from railnomo.tables.text import clean, fold, listed, quoted

_UNSAVED_FORMULA = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def read_workbook(data: bytes, name: str, sheet: str | None, max_rows: int) -> Table:
    """Read the sheet named or numbered, or else the only one that holds a table."""
    try:
        unsaved_formulas = _inspect(data, name)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; only values matter here.
            warnings.simplefilter("ignore")
            sheets = _load(data, values=True).worksheets
            chosen = _named(sheets, sheet, name) if sheet else _only_table(sheets, name)
            formulas = _load(data, values=False)[chosen.title] if unsaved_formulas else None
            rows = tuple(islice(_rows(chosen, name, formulas), max_rows + 1))
    except InputError:
        raise
    except Exception:
        # A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each in its way.
        raise InputError(
            f"{name} is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV."
        ) from None
    if len(rows) > max_rows:
        raise TooManyRowsError(name, max_rows)
    told = f"Read sheet {quoted(chosen.title)}, one of {len(sheets)}."
    return Table(name, rows, understood=(told,) if len(sheets) > 1 else ())


def _inspect(data: bytes, name: str) -> bool:
    """Refuse what must not be unpacked, and return whether a formula lacks its value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise InputError(
                f"{name} is over {MAX_BYTES >> 20} MB when unpacked. "
                "Save the sheet that is needed by itself, as CSV."
            )
        names = set(archive.namelist())
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
            kind = "an OpenDocument file" if "content.xml" in names else "an archive"
            raise InputError(f"{name} is {kind}, not an XLSX workbook. Save it as XLSX or CSV.")
        unsaved = False
        for member in members:
            with archive.open(member) as stream:
                # A bounded read fails its checksum if the archive understates a size.
                content = stream.read(member.file_size + 1)
            if b"<!ENTITY" in content:
                raise ValueError("entities could unpack without limit")
            unsaved = unsaved or bool(_UNSAVED_FORMULA.search(content))
        return unsaved


def _load(data: bytes, *, values: bool) -> Any:
    import openpyxl  # Slow to import, and most files are text.

    return openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=values, keep_links=False
    )


def _named(sheets: list[Any], wanted: str, name: str) -> Any:
    for sheet in sheets:
        if fold(sheet.title) == fold(wanted):
            return sheet
    if re.fullmatch(r"\d{1,4}", wanted) and 1 <= int(wanted) <= len(sheets):
        return sheets[int(wanted) - 1]
    titles = [clean(sheet.title) for sheet in sheets]
    raise InputError(f"{name} has no --sheet {quoted(wanted)}. {suggest(wanted, titles)}")


def _only_table(sheets: list[Any], name: str) -> Any:
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    tables = [sheet for sheet in visible if _holds_table(sheet, name)]
    if len(tables) == 1:
        return tables[0]
    titles = listed(quoted(sheet.title) for sheet in tables or visible)
    raise InputError(f"{name} has the sheets {titles}. Choose one with --sheet.")


def _holds_table(sheet: Any, name: str) -> bool:
    rows = list(islice(_rows(sheet, name), 100))
    return len(rows) > 1 and any(parse_quantity(cell) for row in rows for cell in row.cells)


def _values(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs record the sheet's size wrongly, and trusting it would drop rows.
    sheet.reset_dimensions()
    yield from sheet.iter_rows(max_col=MAX_COLUMNS + 1, values_only=True)


def _rows(sheet: Any, name: str, formulas: Any = None) -> Iterator[Row]:
    behind = repeat(()) if formulas is None else _values(formulas)
    for number, (values, typed) in enumerate(zip(_values(sheet), behind, strict=False), 1):
        if number > LAST_ROW:
            raise ValueError("a row beyond the end of any sheet")
        if typed and typed != values:
            values = tuple(b if a is None else a for a, b in zip(values, typed, strict=True))
        filled = len(values) - values.count(None)
        if not filled:
            continue
        if values[-1] is not None:
            raise too_wide(name, number)
        cells = []
        for value in values:
            cells.append(_text(value))
            filled -= value is not None
            if not filled:
                break
        if "".join(cells).strip():
            yield Row(number, tuple(cells))


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Fifteen figures are what a spreadsheet shows; the rest is the noise of its sums.
        return StoredNumber(f"{value:.15g}")
    return "" if value is None else str(value)
