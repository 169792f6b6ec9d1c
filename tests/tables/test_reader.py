import datetime
import gzip
import os
import random
import zipfile

import openpyxl
import pytest

from railnomo.errors import InputError
from railnomo.tables.reader import read_table
from railnomo.tables.rows import MAX_BYTES


def read(tmp_path, data, **options):
    (tmp_path / "table.csv").write_bytes(data)
    return read_table(tmp_path / "table.csv", **options)


def numbered(table):
    return [(row.number, *row.cells) for row in table.rows]


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("สีคิ้ว", codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("หนองน้ำขุ่น", "cp874"),
        ("Èze – Fréjus", "cp1252"),
        ("Größe São João", "cp1252"),
        ("München", "cp850"),
    ],
)
def test_common_encodings_need_no_option(tmp_path, name, encoding):
    table = read(tmp_path, f"Station,km\n{name},5\n".encode(encoding))
    assert numbered(table)[1] == (2, name, "5")
    assert (encoding in " ".join(table.understood)) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("冲诚秤扳", "gbk"), ("Łódź", "cp1250")]
)
def test_another_code_page_is_refused_with_its_spellings(tmp_path, name, encoding):
    data = f"Station,km\n{name},5\n".encode(encoding)
    with pytest.raises(InputError, match=rf"(?s)row 2.*--encoding {encoding} +'{name}'"):
        read(tmp_path, data)
    assert read(tmp_path, data, encoding=encoding).rows[1].cell(0) == name


@pytest.mark.parametrize("encoding", ["klingon", "base64", "unicode_escape", ""])
def test_an_unknown_encoding_is_refused(tmp_path, encoding):
    with pytest.raises(InputError, match="Unknown --encoding"):
        read(tmp_path, b"A,1", encoding=encoding)


def test_a_wrong_encoding_is_refused_by_its_row(tmp_path):
    with pytest.raises(InputError, match="row 2: the text is not utf-8"):
        read(tmp_path, b"A,1\n\xe9,2", encoding="utf-8")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_rows_keep_their_numbers_past_empty_rows_and_broken_cells(tmp_path, end):
    text = end.join(["a;b", "", '"x', 'y";1,5', " ; ", "z, w;2"])
    rows = [(1, "a", "b"), (3, "x\ny", "1,5"), (6, "z, w", "2")]
    assert numbered(read(tmp_path, text.encode())) == rows


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), r"\.xls"),
        (b"%PDF-1.7", "a PDF"),
        (gzip.compress(b"A,1"), "gzip"),
        (random.Random(1).randbytes(3000), "not a text file"),
        (bytes(3000), "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"", "empty"),
        (b"x" * 200_000, "characters long"),
        (b"\n" * 1_100_000, "empty rows"),
        (b"1," * 300, "255 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused_by_its_kind(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


def test_a_folder_and_a_missing_file_are_refused(tmp_path):
    with pytest.raises(InputError, match="a folder"):
        read_table(tmp_path)
    with pytest.raises(InputError, match="Cannot read"):
        read_table(tmp_path / "absent.csv")


def test_a_file_over_the_limit_is_refused(tmp_path):
    (tmp_path / "big.csv").touch()
    os.truncate(tmp_path / "big.csv", MAX_BYTES + 1)
    with pytest.raises(InputError, match="over 20 MB"):
        read_table(tmp_path / "big.csv")


def test_a_small_workbook_that_unpacks_over_the_limit_is_refused(tmp_path):
    path = rewritten(workbook(tmp_path, Line=[[1]]), b"<sheetData>", b" " * MAX_BYTES)
    assert path.stat().st_size < 100_000
    with pytest.raises(InputError, match="20 MB when unpacked"):
        read_table(path)


def test_an_opendocument_file_that_is_no_spreadsheet_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "line.ods", "w") as archive:
        archive.writestr("content.xml", "<x/>")
    with pytest.raises(InputError, match="OpenDocument"):
        read_table(tmp_path / "line.ods")


def test_a_workbook_gives_its_cells_as_they_are_shown(tmp_path):
    rows = [["a", None, "b"], [], [0.1 + 0.2, 7, datetime.date(2024, 5, 5)], ["=A3+1"]]
    assert numbered(read_table(workbook(tmp_path, Line=rows))) == [
        (1, "a", "", "b"),
        (3, "0.3", "7", "2024-05-05 00:00:00"),
        (4, "=A3+1"),
    ]


def test_a_workbook_that_understates_its_size_loses_no_rows(tmp_path):
    path = rewritten(workbook(tmp_path, Line=[[1], [2], [3]]), b"A1:A3", b"A1:A1")
    assert len(read_table(path).rows) == 3


def test_a_sheet_of_notes_is_passed_over(tmp_path):
    table = read_table(workbook(tmp_path, Notes=[["Read me"], ["first"]], Line=[["km"], [1]]))
    assert table.understood == ("Read sheet 'Line', one of 2.",)


def test_one_of_two_tables_must_be_chosen(tmp_path):
    path = workbook(tmp_path, Up=[["km"], [1]], Down=[["km"], [2]])
    with pytest.raises(InputError, match=r"'Up' and 'Down'.*--sheet"):
        read_table(path)
    with pytest.raises(InputError, match="Did you mean 'Down'"):
        read_table(path, sheet="Dwn")
    assert [read_table(path, sheet=sheet).rows[1].cells for sheet in ("down", "2")] == [("2",)] * 2
