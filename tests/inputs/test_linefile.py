"""Files that any person would read one way are read that way, with no options."""

import subprocess
import sys
from itertools import accumulate

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railnomo.inputs.line.file import BUNDLED, LineOptions, read_line

BLOCKS = (5.52, 3.2, 8.79)
POSTS = "Station,km\nA,0\nB,5.52\nC,8.72\nD,17.51\n"


def read(tmp_path, text, saved_as="utf-8", **options):
    path = tmp_path / "line.csv"
    path.write_bytes(text.encode(saved_as))
    return read_line(path, LineOptions(**options))


NAMED = {
    "posts": POSTS,
    "posts far from zero": "Station,km\nA,218.27\nB,223.79\nC,226.99\nD,235.78",
    "falling posts": "Station,km\nA,17.51\nB,11.99\nC,8.79\nD,0",
    "negative posts": "Station,km\nA,-1\nB,4.52\nC,7.72\nD,16.51",
    "no header": "A,0\nB,5.52\nC,8.72\nD,17.51",
    "no header, distance first": "10\tA\n15.52\tB\n18.72\tC\n27.51\tD",
    "no header, numbered rows": "1,A,0\n2,B,5.52\n3,C,8.72\n4,D,17.51",
    "no header, a title": "My line\nA,10\nB,15.52\nC,18.72\nD,27.51",
    "metres": "STATION,CHAINAGE_M\nA,0\nB,5520\nC,8720\nD,17510",
    "metres with commas": 'Station,Post (m)\nA,0\nB,"5,520"\nC,"8,720"\nD,"17,510"',
    "metres with points": "Station;Post (m)\nA;0\nB;5.520\nC;8.720\nD;17.510",
    "metres with spaces": "Station;m\nA;0\nB;5 520\nC;8\u202f720\nD;17 510,0",
    "decimal commas": "Bahnhof;km\nA;0\nB;5,52\nC;8,72\nD;17,51",
    "three decimals after commas": "A;0,000\nB;5,520\nC;8,720\nD;17,510",
    "three doubtful decimals": "Gare;PK\nA;100,000\nB;105,520\nC;108,720\nD;117,510",
    "three doubtful decimals, tabs": "A\t100.000\nB\t105.520\nC\t108.720\nD\t117.510",
    "plus posts": "Station,PK\nA,104+000\nB,109+520\nC,112+720\nD,121+510",
    "plus posts titled metres": "Station,Chainage (m)\nA,0+000\nB,5+520\nC,8+720\nD,17+510",
    "plus posts below zero": "Station,Post\nA,-0+200\nB,K5+320\nC,km 8+520\nD,17+310",
    "hectometres plus metres": "Name;KM\nA;0,0 + 0\nB;5,5 + 20\nC;8,7 + 20\nD;17,5 + 10",
    "Thai digits and titles": "ลำดับ,สถานี,ระยะทาง (กม.)\n๑,A,๐\n๒,B,๕.๕๒\n๓,C,๘.๗๒\n๔,D,๑๗.๕๑",
    "Thai metres": "สถานี,ระยะทาง (เมตร)\nA,0\nB,5520\nC,8720\nD,17510",
    "units in the cells": "Station,Distance\nA,0 m\nB,5520 m\nC,8.72 km\nD,17.51km",
    "a row of units": "Station,Distance\n,m\nA,0\nB,5520\nC,8720\nD,17510",
    "a column of units": "Station,Distance,Unit\nA,0,m\nB,5520,m\nC,8720,m\nD,17510,m",
    "a unit in the title": "Distances in metres\nStation,Post\nA,0\nB,5520\nC,8720\nD,17510",
    "titles and empty rows": "Northern line, 2024\nLine no,5504\n\n" + POSTS.replace("C", "\n,\nC"),
    "a separator line": "sep=;\n" + POSTS.replace(",", ";"),
    "a repeated row": POSTS.replace("C,8.72\n", "C,8.72\nC,8.72\n"),
    "a repeated header": POSTS.replace("C,", "Station,km\nC,"),
    "a total under posts": POSTS + "Total,31.75\n",
    "a note below": POSTS + "\nSource: working timetable\n",
    "unknown titles": "Asema,Sijainti\nA,0\nB,5.52\nC,8.72\nD,17.51",
    "other numbers": "No,Code,Station,Speed (km/h),Elevation (m),Platform length (m),km\n"
    "1,aa,A,80,10,200,0\n2,bb,B,90,20,250,5.52\n3,cc,C,100,30,300,8.72\n4,dd,D,120,45,400,17.51",
    "posts and lengths that agree": "Station,Distance,Cumulative\n"
    "A,,0\nB,5.52,5.52\nC,3.2,8.72\nD,8.79,17.51",
    "km and miles that agree": "Station,Miles,km\nA,0,0\nB,3.43,5.52\nC,5.42,8.72\nD,10.88,17.51",
    "blocks": "From,To,Length (km)\nA,B,5.52\nB,C,3.2\nC,D,8.79",
    "blocks, no header": "A,B,5.52\nB,C,3.2\nC,D,8.79",
    "blocks, columns reversed": "km,To,From\n5.52,B,A\n3.2,C,B\n8.79,D,C",
    "blocks as in a paper": "Origin\tDestination\tBlock Length (m)\n"
    "A\tB\t5,520\nB\tC\t3,200\nC\tD\t8,790",
    "blocks, one name each": "Section,km\nA - B,5.52\nB - C,3.2\nC - D,8.79",
    "blocks, repeat and total": "From,To,km\nA,B,5.52\nB,C,3.2\nB,C,3.2\nC,D,8.79\nTotal,,17.51",
    "blocks, an unnamed total": "From,To,km\nA,B,5.52\nB,C,3.2\nC,D,8.79\n,,17.51",
    "blocks, a post at each end": "From,To,From km,To km\n"
    "A,B,10,15.52\nB,C,15.52,18.72\nC,D,18.72,27.51",
    "blocks, lengths and their running sum": "From,To,Length,Cumulative km\n"
    "A,B,5.52,5.52\nB,C,3.2,8.72\nC,D,8.79,17.51",
    "lengths from the station before": "Station,Length (km)\nA,-\nB,5.52\nC,3.2\nD,8.79",
    "lengths to the next station": "Station,km to next\nA,5.52\nB,3.2\nC,8.79\nD,",
    "distances after an empty first": "Station,Distance (km)\nA,\nB,5.52\nC,3.2\nD,8.79",
}
NAMELESS = {
    "lengths": "5.52\n3.2\n8.79",
    "lengths with decimal commas": "Length\n5,52\n3,2\n8,79",
    "posts": "0\n5.52\n8.72\n17.51",
    "posts far from zero": "km\n218.27\n223.79\n226.99\n235.78",
    "numbered blocks": "Block,km\n1,5.52\n2,3.2\n3,8.79",
    "numbered rows": "1,5.52\n2,3.2\n3,8.79",
    "numbered stations": "Station,km\n101,0\n105,5.52\n110,8.72\n112,17.51",
    "blocks by their far ends": "To,km\nB,5.52\nC,3.2\nD,8.79",
    "labelled blocks": "B1,5.52\nB2,3.2\nB3,8.79",
    "named blocks": "name,length_km\nValley,5.52\nTunnel,3.2\nPlain,8.79\nAverage,5.84",
    "a post at each end": "Block,Start (m),End (m)\n1,0,5520\n2,5520,8720\n3,8720,17510",
}


@pytest.mark.parametrize("text", NAMED.values(), ids=NAMED)
def test_a_file_of_named_stations_needs_no_options(tmp_path, text):
    line = read(tmp_path, text).line
    assert (line.name, line.stations, line.blocks_km) == ("A – D", tuple("ABCD"), BLOCKS)


@pytest.mark.parametrize("text", NAMELESS.values(), ids=NAMELESS)
def test_a_file_without_stations_needs_no_options(tmp_path, text):
    line = read(tmp_path, text).line
    assert line.blocks_km == BLOCKS
    assert len(set(line.stations)) == 4


@pytest.mark.parametrize(
    ("text", "blocks"),
    [
        ("5\n5\n5", (5, 5, 5)),
        ("Length\n5\n5\n7", (5, 5, 7)),
        ("Block,Length\nx,5\nx,5\nx,5", (5, 5, 5)),
        ("Length (km)\n4", (4,)),
        ("Block,Length (km)\n1,1\n2,2\n3,4\n4,9", (1, 2, 4, 9)),
        ("From,To,km\nA,B,4", (4,)),
        ("From,To,km\nA,B,2\nB,C,3\nC,D,5", (2, 3, 5)),
        ("A,0\nB,4", (4,)),
        ("A,0\nB,1\nC,2", (1, 1)),
        ("Station,km\nA,1\nB,2\nC,3", (1, 1)),
        ("Station,Milepost\nA,1\nB,3", (3.218688,)),
        ("Station,distanceFeet\nA,0\nB,5280", (1.609344,)),
        ("Station,Post (ft)\nA,0+00\nB,52+80", (1.609344,)),
        ("Station,Mileage\nA,0m 40ch\nB,1m 40ch", (1.609344,)),
    ],
)
def test_short_equal_and_imperial_lines_are_read(tmp_path, text, blocks):
    assert read(tmp_path, text).line.blocks_km == blocks


def test_the_bundled_lines_are_the_published_ones():
    nnk, mp = (read_line(name).line for name in BUNDLED)
    assert nnk.name == "Nong Nam Khun – Nakhon Ratchasima"
    assert nnk.posts_km == (0, 5.52, 10.72, 15.6, 22.88, 31.67, 39.17, 45.38)
    assert mp.name == "Muang Phon – Khon Kaen"
    assert mp.blocks_km == (19.16, 10.9, 15.88, 16.21, 9.94)


def test_the_thai_names_of_the_bundled_line_can_be_chosen():
    assert read_line("nnk-nr", LineOptions(name_column="thai")).line.stations[1] == "สีคิ้ว"


@pytest.mark.parametrize("form", ["posts", "blocks", "lengths to the next station"])
@pytest.mark.parametrize(
    ("options", "stations", "blocks"),
    [
        ({"start": "b"}, "BCD", (3.2, 8.79)),
        ({"end": "C"}, "ABC", (5.52, 3.2)),
        ({"start": "D", "end": "B"}, "DCB", (8.79, 3.2)),
        ({"reverse": True}, "DCBA", (8.79, 3.2, 5.52)),
        ({"start": "A", "end": "C", "reverse": True}, "CBA", (3.2, 5.52)),
    ],
)
def test_a_stretch_can_be_taken_either_way(tmp_path, form, options, stations, blocks):
    line = read(tmp_path, NAMED[form], **options).line
    assert (line.stations, line.blocks_km) == (tuple(stations), blocks)


def test_faults_outside_the_stretch_do_not_matter(tmp_path):
    text = POSTS + "E,20\nF,25\nX,0\nY,n/a\nZ,\n"
    assert read(tmp_path, text, end="D").line.blocks_km == BLOCKS


def test_what_was_understood_names_columns_unit_skipped_rows_blocks_and_length(tmp_path):
    text = "Survey\nStation,Post\nA,0\nB,5.52\nB,5.52\nC,8.72\nTotal,8.72"
    assert read(tmp_path, text).understood == (
        f"Read {tmp_path / 'line.csv'}: names in column 'Station', posts in column 'Post'.",
        "Unit: km, assumed, as the file gives none; --unit sets another.",
        "Skipped row 1 (above the table): 'Survey'.",
        "Skipped row 7 (a total): 'Total'.",
        "Skipped row 5 (repeated).",
        "A – C: 2 blocks, 8.720 km.",
    )


def test_a_unit_that_contradicts_the_header_wins_and_says_so(tmp_path):
    result = read(tmp_path, "Station,km\nA,0\nB,1", unit="miles")
    assert result.line.length_km == 1.609344
    assert "ALTHOUGH the header says km" in result.understood[1]


def test_names_lose_only_their_control_characters(tmp_path):
    text = 'Station,km\n"Hayes &\nHarlington\x00",0\n\x1b[31m=#x  [$_]\x1b[0m,5'
    assert read(tmp_path, text).line.stations == ("Hayes & Harlington", "=#x  [$_]")


def test_a_thai_code_page_needs_no_option(tmp_path):
    result = read(tmp_path, "สถานี,กม.\nสีคิ้ว,๒๒๓.๗๙\nโคกสะอาด,๒๒๘.๙๙", "cp874")
    assert (result.line.stations, result.line.blocks_km) == (("สีคิ้ว", "โคกสะอาด"), (5.2,))


def test_a_workbook_number_with_three_decimals_is_never_thousands(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Line 7"], [], [None, "Station", "km"], [None, "A", 1.234], [None, 12, 2.345]]:
        book.active.append(row)
    book.save(tmp_path / "line.xlsx")
    line = read_line(tmp_path / "line.xlsx", LineOptions(name_column="station")).line
    assert (line.stations, line.blocks_km) == (("A", "12"), (1.111,))


def test_ten_thousand_blocks_are_read(tmp_path):
    text = "Station,km\n" + "".join(f"S{k},{k * 2.5}\n" for k in range(10_001))
    assert read(tmp_path, text).line.blocks_km == (2.5,) * 10_000


def test_reading_text_imports_neither_numpy_nor_openpyxl():
    code = (
        "import sys; from railnomo.inputs.line.file import read_line; read_line('nnk-nr');"
        "print({'numpy', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    metres=st.lists(st.integers(200, 40_000), min_size=1, max_size=12),
    origin=st.integers(0, 900_000),
    form=st.sampled_from(["rising", "falling", "blocks"]),
    unit=st.sampled_from(["km", "m", "plus"]),
    separator=st.sampled_from(",;\t"),
    saved_as=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_line_comes_back_from_any_form(
    tmp_path_factory, metres, origin, form, unit, separator, saved_as
):
    def typed(value):
        km = f"{value / 1000:.3f}".replace(".", "," if separator == ";" else ".")
        return {"km": km, "m": str(value), "plus": f"{value // 1000}+{value % 1000:03}"}[unit]

    suffix = "(m)" if unit == "m" else "(km)"
    if form == "blocks":
        rows = [("From", "To", f"Length {suffix}")]
        rows += [(f"S{k}", f"S{k + 1}", typed(size)) for k, size in enumerate(metres)]
    else:
        posts = list(accumulate(metres, initial=0))
        posts = [origin + (post if form == "rising" else posts[-1] - post) for post in posts]
        rows = [("Station", f"Distance {suffix}")]
        rows += [(f"S{k}", typed(post)) for k, post in enumerate(posts)]
    text = "\r\n".join(map(separator.join, rows))
    # 1,000 and 1,400 could as well be 400 km apart, as on a desert line.
    decimal = ("comma" if separator == ";" else "point") if max(metres) <= 500 else None
    line = read(tmp_path_factory.getbasetemp(), text, saved_as, decimal=decimal).line
    assert line.blocks_km == tuple(size / 1000 for size in metres)
