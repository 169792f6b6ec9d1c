"""What calamine does not report of a sheet: hidden rows, error cells and unsaved formulas."""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise
from xml.etree import ElementTree

from railnomo.tables.rows import LAST_ROW

# Parsing a large sheet again takes seconds, so rows are found by their tags, and only those with
# an error or a formula without its value are parsed.
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row(\s[^<>]*)?>")
_ATTRIBUTE = re.compile(rb"""\s(r|hidden|ht)=["']([^"']*)""")
_ODD_CELL = re.compile(rb"""t=["']e["']|f>(?!\s*<(?:\w+:)?v>[^<])(?=\s*<)""")
_PREFIX = re.compile(rb"(?<=<)\w+:|(?<=</)\w+:|\s\w+:\w+=\"[^\"<]*\"")
# Record types and the flag of a hidden row, from [MS-XLSB] 2.3.2 and 2.4.
_XLSB_ROW, _XLSB_SHEET, _XLSB_HIDDEN = 0, 156, 0x10


@dataclass
class Unseen:
    """Rows count from 1. ``texts`` has what a person sees in a cell, by row and column from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)


def find_unseen(data: bytes, index: int, title: str) -> Unseen:
    """Look at one sheet, given by its place among all the workbook's and by its title."""
    if not data.startswith(b"PK"):
        return _in_xls(data, title)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _in_ods(archive.read("content.xml"), title)
        book = next(
            part for kind, part in _related(archive, "").values() if kind == "officeDocument"
        )
        if book.endswith(".bin"):
            link = _xlsb_links(_member(archive, book))[index]
            return _in_xlsb(_member(archive, _related(archive, book)[link][1]))
        sheets = ElementTree.fromstring(_member(archive, book)).iterfind("{*}sheets/{*}sheet")
        link = _attributes(list(sheets)[index])["id"]
        return _in_xlsx(_member(archive, _related(archive, book)[link][1]))


def _member(archive: zipfile.ZipFile, part: str) -> bytes:
    """Parts are named without regard to case, and some programs write them with backslashes."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    return archive.read(names[part.lower()])


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """Return the kind and the name of each part that this one links to, by the link's id."""
    folder, file = posixpath.split(part)
    links = ElementTree.fromstring(_member(archive, posixpath.join(folder, f"_rels/{file}.rels")))
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.attrib["Type"]),
            posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in links
    }


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _in_xlsx(xml: bytes) -> Unseen:
    unseen, number = Unseen(), 0
    for row, after in pairwise(chain(_XLSX_ROW.finditer(xml), [None])):
        assert row is not None
        attributes = dict(_ATTRIBUTE.findall(row[1] or b""))
        number = int(float(attributes.get(b"r", number + 1)))
        if attributes.get(b"hidden") in (b"1", b"true") or attributes.get(b"ht") == b"0":
            unseen.hidden_rows.add(number)
        end = xml.rfind(b"row>", row.end(), after.start() if after else None)
        if end > 0 and _ODD_CELL.search(xml, row.end(), end):
            cells = ElementTree.fromstring(_PREFIX.sub(b"", xml[row.start() : end]) + b"row>")
            unseen.texts.update(((number, column), text) for column, text in _odd_cells(cells))
    return unseen


def _odd_cells(row: ElementTree.Element) -> Iterator[tuple[int, str]]:
    column = -1
    for cell in row:
        column = _column(cell.attrib["r"]) if "r" in cell.attrib else column + 1
        value, formula = cell.findtext("v"), cell.findtext("f")
        if cell.get("t") == "e" and value:
            yield column, value
        elif formula is not None and not value and cell.get("t") != "str":
            yield column, f"={formula}"


def _column(reference: str) -> int:
    """Return the column of a cell such as ``AB12``, counted from 0."""
    column = 0
    for letter in reference.rstrip("0123456789").upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


def _in_ods(xml: bytes, title: str) -> Unseen:
    hidden: set[int] = set()
    number = 1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag not in ("table", "table-row"):
            continue
        attributes = _attributes(element)
        element.clear()
        if tag == "table":
            if attributes.get("name") == title:
                break
            hidden, number = set(), 1
            continue
        after = min(number + int(attributes.get("number-rows-repeated", 1)), LAST_ROW + 1)
        if attributes.get("visibility") in ("collapse", "filter"):
            hidden.update(range(number, after))
        number = after
    return Unseen(hidden)


def _in_xls(data: bytes, title: str) -> Unseen:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    sheet = book.sheet_by_name(title)
    errors = {
        (row + 1, column): xlrd.error_text_from_code[sheet.cell_value(row, column)]
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    return Unseen({row + 1 for row, shape in sheet.rowinfo_map.items() if shape.hidden}, errors)


def _in_xlsb(part: bytes) -> Unseen:
    rows = (record for kind, record in _xlsb_records(part) if kind == _XLSB_ROW)
    return Unseen({struct.unpack_from("<I", row)[0] + 1 for row in rows if row[11] & _XLSB_HIDDEN})


def _xlsb_links(book: bytes) -> list[str]:
    """Return the id of the link to each sheet, which follows its state, number and length."""
    return [
        record[12 : 12 + 2 * struct.unpack_from("<I", record, 8)[0]].decode("utf-16-le")
        for kind, record in _xlsb_records(book)
        if kind == _XLSB_SHEET
    ]


def _xlsb_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    stream = io.BytesIO(part)

    def whole_number() -> int:
        """Seven bits a byte, lowest first; the eighth says that another byte follows."""
        byte = stream.read(1)[0]
        return (byte & 0x7F) + (whole_number() << 7 if byte & 0x80 else 0)

    while stream.tell() < len(part):
        yield whole_number(), stream.read(whole_number())
