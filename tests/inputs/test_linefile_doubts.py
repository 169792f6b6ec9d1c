"""Several lines in one file, advice that must not mislead, and readings that need a warning."""

import pytest

from railnomo.errors import InputError


def warnings(found):
    return " ".join(sentence for sentence in found.understood if sentence.startswith("Warning"))


SEVERAL = {
    "already sorted together": (
        "Station,Route,km|A,x,0|E,y,2|B,x,4|F,y,7|C,x,9",
        "Route=x",
        (4, 5),
    ),
    "an unknown title": ("Asema,Rata,km|A,x,0|B,x,4|C,x,9|E,y,2|F,y,7", "Rata=x", (4, 5)),
    "no header": ("A,x,0|B,x,4|C,x,9|E,y,2|F,y,7|G,y,8", "2=x", (4, 5)),
    "Thai": ("สถานี,สาย,กม.|A,เหนือ,0|E,ใต้,2|B,เหนือ,4|F,ใต้,7", "สาย=เหนือ", (4,)),
    "directions": ("Signal,For,km|A,Up,0|E,Down,2|B,Up,4|F,Down,7", "For=Up", (4,)),
    "tracks": ("Signal,Track,km|A,Fast,0|E,Slow,2|B,Fast,4|F,Slow,7", "Track=Fast", (4,)),
    "line references": ("Signal,ELR,km|A,MLN,0|E,BHL,2|B,MLN,4|F,BHL,7", "ELR=MLN", (4,)),
    "numbered tracks": ("Signal,Track,km|A,1,0|B,1,4|E,2,2|F,2,7", "Track=1", (4,)),
    "merged cells": ("Line,Station,km|x,A,0|,B,4|,C,9|y,E,2|,F,7", "Line=x", (4, 5)),
    "a shared junction": ("Station,Line,km|A,1/2,0|B,1,4|C,1,9|E,2,2|F,2,7", "Line=1", (4, 5)),
    "a branch": ("Station,Line,km|A,x,0|B,x,4|A,y,0|B,y,4|F,y,7|C,x,6", "Line=x", (4, 2)),
    "lengths": ("Line,Block,Length|Red,1,3|Red,2,1|Green,1,2|Green,2,5", "Line=Red", (3, 1)),
    "out and back": ("From,To,Dir,Length|A,B,0,3|B,C,0,1|C,B,1,1|B,A,1,3", "Dir=0", (3, 1)),
}


@pytest.mark.parametrize(("text", "condition", "blocks"), SEVERAL.values(), ids=SEVERAL)
def test_lines_are_never_sorted_or_chained_together(read, text, condition, blocks):
    with pytest.raises(InputError, match=f"tells .* apart.*--where {condition} "):
        read(text)
    with pytest.raises(InputError, match=r"tells .* apart"):
        read(text, sort=True)
    assert read(text, where=(condition,)).line.blocks_km == blocks


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("Station,Line,km|A,x,0|B,x,4|C,y,9|D,y,10", True),
        ("From,To,Line,Length|A,B,x,4|B,C,y,5|C,D,x,1", True),
        ("Station,Line,Length|A,x,0|B,x,4|C,y,5|D,y,1", True),
        ("Station,Track,km|A,Main,0|B,Loop,4|C,Main,9|D,Loop,10", True),
        ("Station,Track,km|A,1,0|B,2,4|C,1,9|D,2,10", True),
        ("Station,Line,km|A,Double,0|B,Single,4|C,Double,9|D,Single,10", False),
        ("Station,Line,km|A,x,0|B,x/y,4|C,x,9|D,x/y,10", False),
        ("Line,Station,km|1,A,0|2,B,4|3,C,9|4,D,10", False),
        ("Station,Gradient direction,km|A,Up,0|B,Down,4|C,Up,9|D,Down,10", False),
        ("Station,Trip,km|A,1,0|B,1,4|C,1,9|D,1,10|A,2,0|B,2,4|D,2,10", False),
    ],
)
def test_one_route_is_read_though_a_column_looks_as_if_it_told_lines_apart(read, text, warned):
    found = read(text)
    assert found.line.blocks_km == (4, 5, 1)
    assert ("one route" in warnings(found)) == warned


def test_rows_listed_by_their_kind_can_be_sorted(read):
    text = "Name,Type,km|A,Station,0|C,Station,9|E,Station,12|B,Halt,4|D,Halt,10"
    assert read(text, sort=True).line.blocks_km == (4, 5, 1, 2)


def test_conditions_on_two_columns_both_hold_and_on_one_column_either(read):
    text = "Station,Line,Open,km|A,10,y,0|B,20,y,4|C,10,n,6|D,30,y,7|E,10,y,9"
    found = read(text, where=("line=10.0", "Line = 20", "3=Y"))
    assert found.line.stations == ("A", "B", "E")


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("Line", "COLUMN=VALUE"),
        ("Lime=Red", "Did you mean 'Line'"),
        ("Line=Rad", "Did you mean 'Red'"),
        ("Line=7", "values: 'Red' or 'Blue'"),
    ],
)
def test_a_wrong_condition_is_refused(read, condition, message):
    with pytest.raises(InputError, match=message):
        read("Station,Line,km|A,Red,0|B,Red,4|C,Blue,9", where=(condition,))


@pytest.mark.parametrize(
    ("text", "misleading"),
    [
        ("Station,km|A,0|B,4|C,9|D,12|E,2|F,7|G,11", ("--sort", "--distances")),
        ("Station,km|A,0|B,2|C,5|D,92|E,12|F,15|G,18", ("--sort", "--distances")),
        ("Station,km|A,218|C,229|B,223|D,236", ("--distances",)),
        ("Station,Length|A,0|B,4|C,|D,3", ("--skip-missing",)),
        ("Station,km|A,0.0|B,5.5|C,9.1|D,1200", ("--unit m", "--unit ft")),
        ("Station,Mileage|A,0|B,3.85", ("mi.ch",)),
    ],
    ids=["a network", "a slip", "far posts", "a missing length", "one absurd", "85 chains"],
)
def test_a_cure_that_would_give_a_wrong_line_is_not_offered(read, text, misleading):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert not [option for option in misleading if option in str(refusal.value)]


def test_cures_that_are_needed_together_are_offered_together(read):
    with pytest.raises(InputError, match=r"--sort --unit m .*\(2 blocks, 9.000 km, A – C\)"):
        read("Station,Post|A,0|C,9000|B,4000")


def test_batches_of_one_line_can_be_sorted_without_a_warning(read):
    text = "Station,Post|D,12|E,14|F,17|A,0|B,4|C,9"
    with pytest.raises(InputError, match=r"--sort .*5 blocks, 17.000 km, A – F"):
        read(text)
    assert not warnings(read(text, sort=True))


def test_sorting_what_looks_like_two_lines_is_warned_of(read):
    text = "Station,km|A,0|B,4|C,9|D,12|E,2|F,7|G,11"
    assert "start again in row 6" in warnings(read(text, sort=True))


@pytest.mark.parametrize(
    ("text", "options", "warned"),
    [
        ("Station,km|A,2|B,3.5|C,4", {}, True),
        ("Station,Distance|A,9|B,3.5|C,2", {}, True),
        ("Station,Distance|A,3|B,9|C,2", {"sort": True}, True),
        ("Station,km|A,2|B,3.5|C,4", {"distances": "posts"}, False),
        ("Station,Post|A,2|B,3.5|C,4", {}, False),
        ("Station,km|A,0|B,3.5|C,4", {}, False),
        ("Station,km|A,2+000|B,3+500|C,4+000", {}, False),
        ("Station,km|A,82|B,86|C,90", {}, False),
        ("Station,Opened|A,1882|B,1886|C,1890", {}, True),
    ],
)
def test_values_taken_for_posts_with_nothing_to_say_so_are_warned_of(read, text, options, warned):
    assert ("taken for posts" in warnings(read(text, **options))) == warned


@pytest.mark.parametrize(
    "text",
    [
        "Station,M.Ch|A,0.60|B,1.60|C,2.20",
        "Station,M.Ch|A,6.0E-01|B,+1.60|C,2.2e0",
        "Station,miles_chains|A,0.6|B,1.6|C,2.2",
        "Station;Miles and chains|A;0,60|B;1,60|C;2,20",
        "Station,Mileage (m:ch)|A,0:60|B,1:60|C,2:20",
        "Distances in miles and chains|Station,Post|A,0.60|B,1m 60ch|C,2 20",
    ],
)
def test_miles_and_chains_are_read_as_they_are_written(read, text):
    assert read(text).line.blocks_km == (1.609344, 0.804672)


def test_miles_that_look_like_chains_are_warned_of(read):
    rows = "|".join(f"S{at},{at}.{6 * at + 1:02}" for at in range(13))
    assert "mi.ch" in warnings(read(f"Station,Miles|{rows}"))
    assert "mi.ch" not in warnings(read(f"Station,Miles|{rows}|Z,13.91"))


def test_skip_missing_takes_words_for_nothing_but_not_slips_or_lengths(read):
    text = "Station,km|A,0|B,?|C,n/a|D,9"
    assert read(text, skip_missing=True).line.stations == ("A", "D")
    with pytest.raises(InputError, match="'1O' is not a number"):
        read(f"{text}|E,1O", skip_missing=True)
    with pytest.raises(InputError, match="would shorten the line"):
        read("Block,Length|1,5|2,|3,4", skip_missing=True)


@pytest.mark.parametrize(
    "text",
    [
        "Nimi,Rata,Sijainti,Itä,Pohjoinen|A,824,82,2746000.1,1270100.4|B,824,86,2743100.7,1272300.2",
        "A,48.14257,11.53207,82|B,48.14982,11.46149,86",
    ],
)
def test_a_line_number_and_coordinates_are_no_distances_whatever_their_titles(read, text):
    assert read(text).line.blocks_km == (4,)


def test_blocks_with_both_posts_are_sorted_only_if_they_then_join(read):
    text = "From km,To km|4,9|0,4|9,10"
    with pytest.raises(InputError, match=r"--sort .*3 blocks, 10.000 km"):
        read(text)
    with pytest.raises(InputError, match="no block runs from km 10 to km 11"):
        read(f"{text}|11,15", sort=True)


def test_a_post_and_a_length_are_not_taken_for_the_two_ends_of_a_block(read):
    with pytest.raises(InputError, match="could be in column"):
        read("A,0,5|B,5,7|C,12,20")
