"""Workbooks of each kind, Markdown, and text that is no table.

samples/line.xls was written by xlwt, line.ods by odfpy, and line.xlsb record by record.
"""

import zipfile
from pathlib import Path

import openpyxl
import pytest

from railnomo.errors import InputError
from railnomo.inputs.trainfile import read_train_file
from railnomo.tables.reader import read_table

SAMPLES = Path(__file__).parent / "samples"


def saved(tmp_path, rows, hidden=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def cells(tmp_path, text, saved_as="utf-8", **options):
    (tmp_path / "table.txt").write_bytes(text.encode(saved_as))
    return [(row.number, *row.cells) for row in read_table(tmp_path / "table.txt", **options).rows]


@pytest.mark.parametrize("kind", ["xls", "xlsb", "ods"])
def test_a_workbook_of_any_kind_gives_its_cells_and_hidden_rows(kind):
    table = read_table(SAMPLES / f"line.{kind}")
    assert [(row.number, row.hidden, *row.cells) for row in table.rows] == [
        (1, False, "Station", "km"),
        (2, False, "สีคิ้ว", "1.234"),
        (3, True, "Old Halt", "3"),
        (5, False, "Brook", "6.754"),
    ]
    assert table.understood == ("Read sheet 'Line', one of 2.",)
    assert read_table(SAMPLES / f"line.{kind}", sheet="notes").rows[0].cells == ("Read me",)


@pytest.mark.parametrize("kind", ["xls", "xlsb", "ods"])
def test_a_workbook_cut_short_is_refused(tmp_path, kind):
    (tmp_path / "cut").write_bytes((SAMPLES / f"line.{kind}").read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_table(tmp_path / "cut")


def test_an_error_cell_is_not_taken_for_an_empty_one(tmp_path):
    table = read_table(saved(tmp_path, [[], [None, "A", "#REF!", 2]]))
    assert [(row.number, *row.cells) for row in table.rows] == [(2, "", "A", "#REF!", "2")]


def test_hidden_trains_are_warned_of(tmp_path):
    rows = [["Name", "Speed", "Length"], ["A", 80, 200], ["B", 60, 400]]
    read = read_train_file(saved(tmp_path, rows, hidden=[3]))
    assert "Warning: row 3 is hidden" in " ".join(read.understood)


@pytest.mark.parametrize("name", ["many-styles.xlsx", "wide-row.xlsx"])
def test_a_swollen_workbook_is_read_or_refused(name):
    try:
        assert read_table(SAMPLES / name).rows[-1].cells == ("C", "11.9")
    except InputError as error:
        assert "too much memory" in str(error)


def test_a_cell_in_the_far_corner_does_not_end_the_process(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "corner.xlsx")
    with pytest.raises(InputError, match=r"stray cells|damaged"):
        read_table(tmp_path / "corner.xlsx")


@pytest.mark.parametrize(("member", "cure"), [("stop_times.txt", "GTFS"), ("a.csv", "archive")])
def test_an_archive_is_to_be_unpacked(tmp_path, member, cure):
    with zipfile.ZipFile(tmp_path / "feed.zip", "w") as archive:
        archive.writestr(member, "a,b")
    with pytest.raises(InputError, match=f"{cure}.*Unpack"):
        read_table(tmp_path / "feed.zip")


@pytest.mark.parametrize(
    "text",
    [
        "| Station | km |\n|---|---|\n| A | 1,5 |",
        "Station | km\r\n:-- | --:\r\nA | 1,5\r\n\r\nSee page 3.",
        "|**Station**|`km`|\n|:-:|:-:|\n|[A](https://example.org/A_(halt))|*1,5*|",
        "Station | km\n--------+----\nA | 1,5",
        "| Station | km[^1] |\n|---|---|\n| A[^old] | 1,5[^2] |",
    ],
)
def test_a_markdown_table_gives_its_cells_as_they_are_shown(tmp_path, text):
    found = [(number, *map(str.strip, rest)) for number, *rest in cells(tmp_path, text)]
    assert found == [(1, "Station", "km"), (3, "A", "1,5")]


def test_one_of_several_markdown_tables_goes_by_its_heading(tmp_path):
    text = "# Up\n|S|km|\n|---|---|\n|A\\|B|1|\n\n# Down\n|S|km|\n|---|---|\n|C|2|\n"
    with pytest.raises(InputError, match=r"'Up' and 'Down'.*--sheet"):
        cells(tmp_path, text)
    assert cells(tmp_path, text, sheet="up")[1:] == [(2, "S", "km"), (4, "A|B", "1")]
    assert cells(tmp_path, text, sheet="2")[-1] == (9, "C", "2")


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('\n<railML version="3.1">\n</railML>', "XML"),
        ("<line>\n <station>A</station>\n</line>", "XML"),
        ('<?xml version="1.0"?><a/>', "XML"),
        ("<TABLE><tr><td>1", "a web page"),
        ('[\n {"name": "A", "km": 0}]', "JSON"),
        ("%YAML 1.2\n---", "YAML"),
        ("# A service\n\nformat = 1\n[trains.local]", "TOML"),
    ],
)
def test_other_text_is_refused_by_its_kind(tmp_path, text, kind, saved_as):
    with pytest.raises(InputError, match=f"is {kind}\\."):
        cells(tmp_path, text, saved_as)


def test_titles_in_angle_brackets_are_no_xml(tmp_path):
    assert cells(tmp_path, "<name>,<km>\nA,1")[1] == (2, "A", "1")
