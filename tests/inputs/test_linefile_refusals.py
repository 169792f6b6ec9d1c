"""A file that could be misread is refused by its place, and the cure that is named works."""

import click
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from railnomo.cli.lineoptions import line_options, open_line
from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions, read_line


def read(folder, text, **options):
    path = folder / "line.csv"
    path.write_bytes(text.encode())
    return read_line(path, LineOptions(**options)).line


AMBIGUOUS = {
    "two columns of posts": (
        "Station,Old km,New km\nA,0,0\nB,5,6",
        "'Old km'.*'New km'.*--distance-column",
        {"distance_column": "new km"},
        (6,),
    ),
    "two untitled columns": ("A,0,3\nB,5,9", "column 2.* or 3", {"distance_column": "2"}, (5,)),
    "rows out of order": ("Station,km\nA,0\nC,9\nB,5", "row 4.*--sort", {"sort": True}, (5, 4)),
    "lengths titled as km": (
        "Station,km\nA,0\nB,9\nC,5",
        "row 4.*--distances lengths",
        {"distances": "lengths"},
        (9, 5),
    ),
    "posts titled as lengths": (
        "Station,Length\nA,0\nB,5\nC,9\nD,14",
        "row 2.*--distances posts",
        {"distances": "posts"},
        (5, 4, 5),
    ),
    "a bare rising list": ("3\n5\n9", "row 1.*--distances", {"distances": "lengths"}, (3, 5, 9)),
    "a running sum beside blocks": (
        "From,To,km\nA,B,3\nB,C,5\nC,D,9\nD,E,14",
        "--distances posts",
        {"distances": "posts"},
        (3, 2, 4, 5),
    ),
    "a length at every station": (
        "Station,Length\nA,4\nB,9\nC,5",
        "row 2.*--distances lengths",
        {"distances": "lengths"},
        (4, 9, 5),
    ),
    "a length before the first station": (
        "Station,km from previous\nB,4\nC,9\nD,5",
        "row 2.*--distances lengths",
        {"distances": "lengths"},
        (4, 9, 5),
    ),
    "a sum with an unknown name": (
        "Block,Length\nx,4\ny,2\nz,3\nYhteensä,9",
        "row 5.*sum.*--distances lengths",
        {"distances": "lengths"},
        (4, 2, 3, 9),
    ),
    "metres with no unit": (
        "A,0\nB,5520\nC,8720",
        "row 2.*absurd.*--unit",
        {"unit": "m"},
        (5.52, 3.2),
    ),
    "short metres with no unit": ("A,0\nB,300\nC,550", "--unit", {"unit": "m"}, (0.3, 0.25)),
    "km titled as metres": ("Station,m\nA,0\nB,5.5", "absurd.*--unit", {"unit": "km"}, (5.5,)),
    "miles and chains apart": (
        "Station,Miles,Ch\nA,0,0\nB,1,79",
        "split between columns 'Miles' and 'Ch'.*--distance-column",
        {"distance_column": "Miles"},
        (1.609344,),
    ),
    "km and metres apart": (
        "Station,km,+\nA,0,0\nB,1,900",
        "split between.*--distance-column",
        {"distance_column": "km"},
        (1,),
    ),
    "mileage": ("Station,Mileage\nA,0\nB,1", "unit.*--unit", {"unit": "mi"}, (1.609344,)),
    "feet or metres after a plus": (
        "A,0+00\nB,52+80",
        "row 1.*--unit ft",
        {"unit": "ft"},
        (1.609344,),
    ),
    "both decimal marks": (
        "Station;m\nA;0,5\nB;900.5\nC;1.200\nD;x",
        "row",
        {"decimal": "comma", "end": "C"},
        (0.9, 0.2995),
    ),
    "decimal commas in one bare column": (
        "5,5\n3,2\n8,7",
        "--decimal comma",
        {"decimal": "comma"},
        (5.5, 3.2, 8.7),
    ),
    "a network": (
        "Station,km\nA,0\nB,5\nC,9\nD,12\nX,0\nY,4\nZ,7",
        "row 6.*--from and --to",
        {"start": "X", "end": "Z"},
        (4, 3),
    ),
    "blocks that do not join": (
        "From,To,km\nA,B,5\nB,C,3\nX,Y,4",
        "row 4.*'X'.*'C'.*--from and --to",
        {"end": "C"},
        (5, 3),
    ),
}


@pytest.mark.parametrize(("text", "message", "cure", "blocks"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_an_ambiguous_file_is_refused_until_an_option_settles_it(
    tmp_path, text, message, cure, blocks
):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
    assert read(tmp_path, text, **cure).blocks_km == blocks


WRONG = {
    "an empty post": ("Station,km\nA,0\nB,\nC,9", "row 3: 'B' has no distance"),
    "an empty first post": ("Station,km\nA,\nB,5\nC,9", "row 2: 'A' has no distance"),
    "an empty last post": ("Station,km\nA,0\nB,5\nC", "row 4: 'C' has no distance"),
    "an empty first post, no header": ("A,\nB,5\nC,9", "row 1: 'A' could be a title"),
    "a bad first post, no header": ("A,n/a\nB,5\nC,9", "row 1: 'n/a' is not a number"),
    "a mistyped first post, no header": ("A,1O.5\nB,15\nC,19", "row 1: '1O.5' is not a number"),
    "a bad first length, no header": ("5.x\n3\n9\n2", "row 1: '5.x' is not a number"),
    "a word for a post, no header": ("A,0\nB,see km post\nC,9\nD,12", "row 2: 'see km post'"),
    "not a number": ("Station,km\nA,0\nB,nan\nC,9", "row 3: 'nan' is not a number"),
    "too large": ("Station,km\nA,0\nB,1e300", "row 3: '1e300' is too large"),
    "a slipped decimal mark": ('Station,km\nA,0.0\nB,5.5\nC,"8,720"', "row 4.*absurd"),
    "a bare decimal comma": ("Station,km\nA,0\nB,5,52\nC,9", "row 3: 3 cells where the header"),
    "a bare comma before a spare column": (
        "Station,km,Note\nA,0,\nB,5,52,\nC,9,",
        "row 3: 4 cells",
    ),
    "ditto marks": ('Station,km,Note\nA,0,x\nB,5,"\nC,9,"\nD,12,y', "row 3: a quotation mark"),
    "one post twice": ("Station,km\nA,0\nB,5\nC,5\nD,9", "row 4: 'C'.*same post as 'B'"),
    "a zero length": ("From,To,km\nA,B,5\nB,C,0\nC,D,4", "row 3: a block's length"),
    "a negative length": ("Length\n5\n-3\n4", "row 3: a block's length"),
    "an empty length": ("Block,Length\n1,5\n2,\n3,4", "row 3.*no distance"),
    "a gap between posts": ("From km,To km\n0,5\n5,9\n10,14", "row 4.*does not start"),
    "blocks with their first posts only": ("From,To,Post\nA,B,0\nB,C,5", "one end of the line"),
    "miles and chains apart": ("Station,Miles,Chains\nA,0,0\nB,3,40", "'Miles'.*'Chains'"),
    "too many chains": ("Station,Miles.Chains\nA,0\nB,3.85", "row 3: '3.85' has 85 chains"),
    "chains with one digit": ("Station,M.Ch\nA,1.40\nB,3.5", "row 3: '3.5' could be 5 chains"),
    "serial numbers only": ("No,Station\n1,A\n2,B\n3,C", "no column of distances"),
    "no separator": ("A 0\nB 5", "no stations|no column of distances"),
    "one station": ("Station,km\nA,0", "row 2: one station is no line"),
    "a header only": ("Station,km\n", "no stations or blocks"),
    "nothing": ("\n,,\n", "is empty"),
}


@pytest.mark.parametrize(("text", "message"), WRONG.values(), ids=WRONG)
def test_a_wrong_file_is_refused_by_its_row(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "Sikiu"}, "Did you mean 'Sikhiu'"),
        ({"start": "Sikhiu", "end": "sikhiu"}, "two different stations"),
        ({"name_column": "tai"}, "Did you mean 'Thai'"),
        ({"distance_column": "9"}, "1 to 3"),
        ({"distance_column": "Station"}, "row 2: 'Nong Nam Khun' is not a number"),
        ({"name_column": "km", "distance_column": "3"}, "one column"),
        ({"unit": "furlong"}, "Choose km, m, mi or ft"),
        ({"distances": "both"}, "posts or lengths"),
        ({"sheet": "1"}, "no sheets"),
    ],
)
def test_a_wrong_option_is_refused_with_its_cure(options, message):
    with pytest.raises(InputError, match=message):
        read_line("nnk-nr", LineOptions(**options))


def test_a_misspelt_bundled_line_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'nnk-nr'"):
        read_line("nnk_nr")


def test_a_name_that_occurs_twice_is_chosen_by_its_row(tmp_path):
    text = "Station,km\nA,0\nHalt,5\nHalt,9\nD,15"
    with pytest.raises(InputError, match=r"rows 3 and 4.*--from 'row 3'"):
        read(tmp_path, text, start="Halt")
    assert read(tmp_path, text, start="row 4").blocks_km == (6,)


@pytest.mark.parametrize("blocks", [10_001, 12_000])
def test_past_ten_thousand_blocks_only_a_part_is_read(tmp_path, blocks):
    text = "Station,km\n" + "".join(f"S{k},{2 * k}\n" for k in range(blocks + 1))
    with pytest.raises(InputError, match="more than 10,000 blocks"):
        read(tmp_path, text)
    assert read(tmp_path, text, end="S2").blocks_km == (2, 2)


def test_a_command_gets_the_options_as_one_and_notes_go_to_standard_error():
    @click.command()
    @line_options
    def command(line_options):
        click.echo(open_line("mp-kk", line_options).name)

    result = CliRunner().invoke(command, ["--from", "Ban Han", "--to", "Ban Had", "--reverse"])
    assert result.stdout == "Ban Had – Ban Han\n"
    assert "2 blocks, 26.780 km" in result.stderr


CELLS = (
    *("", "", "-", "A", "B", "C", "A - B", "B - C", "Total", "#", '"', "Station", "From", "To"),
    *("km", "m", "Length", "Post", "From km", "To km", "Unit", "mph", "Block", "km to next"),
    *("0", "0", "1", "2", "5", "9", "-3", "5.5", "1,234", "1.234", "1+200", "3 mph", "1e99", "²"),
)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    rows=st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4), max_size=6),
    separator=st.sampled_from(",;"),
    options=st.fixed_dictionaries(
        {},
        optional={
            "distances": st.sampled_from(["posts", "lengths"]),
            "start": st.sampled_from(["A", "row 2"]),
            "sort": st.booleans(),
            "distance_column": st.sampled_from("12"),
        },
    ),
)
def test_any_table_gives_a_sound_line_or_a_refusal(tmp_path_factory, rows, separator, options):
    text = "\n".join(map(separator.join, rows))
    try:
        line = read(tmp_path_factory.getbasetemp(), text, **options)
    except InputError as error:
        assert "line.csv" in str(error)
    else:
        assert line.posts_km[0] == 0
        assert min(line.blocks_km) > 0
        assert len(line.stations) == len(line.posts_km)


@pytest.mark.parametrize(
    "text", ["From,To,Length\nA,B,3m 20ch\nB,C,9m", "Station,Miles\nA,0m\nB,9m\nC,12 miles"]
)
def test_a_bare_m_among_miles_is_not_taken_for_metres(tmp_path, text):
    with pytest.raises(InputError, match="row 3: '9m' could be miles or metres"):
        read(tmp_path, text)
    assert 14.484096 in read(tmp_path, text.replace("9m", "9 miles")).blocks_km
    assert 0.009 in read(tmp_path, text.replace("9m", "9 metres")).blocks_km


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Station,Mileage\nA,0m\nB,45m", "'45m' could be miles or metres"),
        ("Station,Distance (100 m)\nA,0\nB,55", "multiples of a unit"),
    ],
)
def test_a_title_that_casts_doubt_on_metres_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
