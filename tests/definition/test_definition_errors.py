"""One small fault at a time, in a definition that is otherwise sound."""

import copy
import datetime
from pathlib import Path

import pytest

from railnomo.chart.network import build_network
from railnomo.chart.problem import prepare
from railnomo.definition.catalogue import open_definition
from railnomo.definition.loader import load_definition
from railnomo.definition.soundness import check_scale
from railnomo.errors import InputError

SOUND = """\
format = 1
title = "Product and sum"
equation = "length * width + extra"

[variables]
length = { name = "Length", symbol = "L", range = [1, 10], above = 0 }
width = { name = "Width", symbol = "W", range = [2, 5] }
extra = { name = "Extra", symbol = "e", range = [0, 9] }

[result]
total = { name = "Total", symbol = "T", round = "up" }

[intermediates]
area = { name = "Area", symbol = "A" }

[[blocks]]
type = 2
gives = "area"
terms = ["length", "width"]

[[blocks]]
type = 1
gives = "total"
terms = ["area", "extra"]
"""
LAST = 'terms = ["area", "extra"]\n'


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def checked(text, encoding="utf-8"):
    Path("my.toml").write_bytes(text.encode(encoding))
    problem = prepare(open_definition("my.toml"))
    build_network(problem)
    return problem


def complaint(text, encoding="utf-8"):
    with pytest.raises(InputError) as caught:
        checked(text, encoding)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_sound_definition_passes_however_it_is_saved(encoding, line_end):
    problem = checked(SOUND.replace("\n", line_end), encoding)
    assert problem.ranges["total"] == pytest.approx((2, 59))


FAULTS = [
    ("format = 1", "format = 2\nnovelty = 1", "format", "reads format 1. Upgrade railnomo."),
    ("format = 1", "format = 0", "format", "Write format = 1."),
    ("format = 1", 'format = "1"', "format", 'cannot be "1". Write it as 1.'),
    ("format = 1", "format = 0x" + "f" * 5000, "format", "cannot be so large"),
    ("format = 1", "", "format", "missing. Add it"),
    ("title =", "titel =", "titel", "unknown key. Did you mean 'title'?"),
    ("Product and sum", "x" * 101, "title", "over 100 characters"),
    ("range = [2, 5]", "rnage = [2, 5]", "variables.width.rnage", "Did you mean 'range'?"),
    ("[2, 5]", "[5, 2]", "variables.width.range", "reversed. Put 2 before 5."),
    ("[2, 5]", "[2, 2]", "variables.width.range", "empty"),
    ("[2, 5]", "[2, nan]", "variables.width.range", "Write it as [1, 10]."),
    ("[2, 5]", '"2:5"', "variables.width.range", "Write it as [1, 10]."),
    ("[1, 10]", "[0, 10]", "variables.length.range", "Give a value above 0."),
    ("above = 0", "above = 0, min = 1", "variables.length.min", "Keep one"),
    ('symbol = "W"', 'symbol = "L"', "variables.width.symbol", "length has it too"),
    ('symbol = "W"', 'symbol = ""', "variables.width.symbol", "is empty"),
    ("\nwidth =", '\n"my width" =', "variables.my width", "Use letters"),
    ("\nwidth =", "\nlog =", "variables.log", "taken"),
    ('"up"', '"upp"', "result.total.round", "Did you mean 'up'?"),
    ("length * width", "lenght * width", "equation", "'lenght'. Did you mean 'length'?"),
    ("length * width", "length width", "equation", "Use numbers, names"),
    ("length * width", "sqr(length) * width", "equation", "Did you mean 'sqrt'?"),
    ("length * width", "1.001 * length * width", "blocks", "disagree with the equation: at"),
    ('"length", "width"', '"length", "widht"', "blocks[1].terms", "Did you mean 'width'?"),
    ('"length", "width"', '"length * width", "2"', "blocks[1].terms", "has 2 variables"),
    ('"length", "width"', '"length"', "blocks[1].terms", "type 2 cannot take 1"),
    ('"length", "width"', '"length", "area"', "blocks[1].terms", "do not join"),
    ('"area", "extra"', '"width", "extra"', "blocks", "do not join: nothing uses 'area'"),
    ('"area", "extra"', '"area", "width"', "blocks", "no block uses 'extra'"),
    ("type = 2", "type = 4", "blocks[1].type", "Use 1 (sum of two)"),
    ("type = 1", 'type = 1\nslant = "area"', "blocks[2].slant", "no such key"),
    ("type = 2", 'type = 2\nslant = "extra"', "blocks[1].slant", "not in the block"),
    ('gives = "area"', 'gives = "extra"', "blocks[1].gives", "known already"),
    ('gives = "total"', 'gives = "abs(total)"', "blocks[2].gives", "cannot be undone"),
    ('gives = "total"', 'gives = "total * total"', "blocks[2].gives", "exactly once"),
    ("[0, 9]", "[0, 1e-9]", "blocks[2]", "under a millionth"),
    ("[2, 5]", "[-2, 5]", "blocks[1]", "changes sign"),
    (LAST, LAST + '[[blocks]]\ntype = 6\ncarries = "area"', "blocks[3].carries", "a ladder takes"),
    (LAST, LAST + '[[conditions]]\nrule = "width"\ntext = "."', "conditions[1].rule", "a <= b"),
    (LAST, LAST + "[[examples]]\nvalues.widht = 3", "examples[1].values.widht", "'width'?"),
    (LAST, LAST + "[curves.log]", "curves.log", "taken"),
    (
        LAST,
        LAST + '[curves.c]\nsymbol = "c"\n' + "points = [[2, 0], [1, 1]]",
        "curves.c.points",
        "rising x",
    ),
    (
        LAST,
        LAST + '[shortcut]\nwhen = "extra < 1"\nread = "area"\ntext = "."',
        "shortcut",
        "disagree",
    ),
    ('"up"', '"up", second = { unit = "u", value = "3" }', "result.total.second.value", "depend"),
    ('"up"', '"up", second = { unit = "u", value = "1 / (total - 9)" }', "total.second", "pole"),
]


@pytest.mark.parametrize(
    ("sound", "faulty", "key", "cure"), FAULTS, ids=[f"{fault[2]}: {fault[3]}" for fault in FAULTS]
)
def test_an_error_names_the_file_the_key_and_the_cure(sound, faulty, key, cure):
    assert SOUND.count(sound) == 1
    message = complaint(SOUND.replace(sound, faulty))
    assert message.startswith(f"my.toml: {key}: ")
    assert cure in message


@pytest.mark.parametrize(
    ("term", "said"),
    [
        ("0 * extra", "is flat"),
        ("extra + abs(extra - 4.55)", "is flat or stepped near extra = 4.5"),
        ("abs(extra - 5.3) / (extra - 5.3)", "is flat or stepped near extra = 5.3"),
        ("extra + abs(extra - 5.3) / (extra - 5.3)", "jumps at extra = 5.3"),
        ("(extra - 5) ^ 2", "turns back or has a pole near extra = 5"),
        ("1 / (extra - 5.123)", "has a pole near extra = 5.1"),
        ("extra + 1e-7 / (extra - 5.123)", "extra = 5.12"),
        ("tan(extra)", "has a pole near extra = 1.57"),
        ("1 / extra", "has a pole or no value at extra = 0"),
        ("log(extra - 3)", "has a pole or no value at extra = 0"),
        ("9 ^ 9 ^ 9 ^ extra", "has a pole or no value"),
        ("extra + sin(4000 * pi * extra / 9)", "turns back"),
        ("extra + sin(1e6 * extra) / 1e4", "turns back again and again"),
    ],
)
def test_a_term_that_no_scale_could_show_is_refused_with_its_place(term, said):
    text = SOUND.replace('+ extra"', f'+ {term}"').replace(', "extra"]', f', "{term}"]')
    message = complaint(text)
    assert message.startswith("my.toml: blocks[2]: the term for extra from 0 to 9 ")
    assert said in message


def test_a_pole_in_the_range_of_a_value_between_blocks_is_refused():
    text = SOUND.replace("length * width", "1 / (length * width - 20)")
    message = complaint(text.replace('["area",', '["1 / (area - 20)",'))
    assert message.startswith("my.toml: blocks[2]: ")
    assert "pole" in message


@pytest.mark.parametrize(
    ("added", "cure"),
    [
        ("source = “Smith”", "straight quotes"),
        ('title = "Again"', "Give each key and table once."),
        ('source = "C:\\Users"', "with / and not \\"),
        ("order =\u00a01", "no-break or invisible space"),
        ("a" + ".a" * 2000 + " = 1", "line 1 has a key of over 30 parts"),
        ("[a" + " . 'a'.\"a\"" * 1000 + "]", "line 1 has a key of over 30 parts"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("#" * 200_000, "over 200 kB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_file_that_is_not_toml_is_refused_with_its_cause(added, cure):
    message = complaint(f"{added}\n{SOUND}")
    assert message.startswith("my.toml")
    assert cure in message


def test_a_code_page_is_refused_and_not_guessed():
    assert "line 2 is not UTF-8" in complaint(SOUND.replace("Product", "Café"), "cp1252")


def test_a_set_of_charts_is_pointed_to_its_option():
    assert "--config my.toml" in complaint('format = 1\ncharts = ["model2"]')


def _places(node, path=()):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield (*path, key)
        if isinstance(node[key], dict | list):
            yield from _places(node[key], (*path, key))


@pytest.mark.parametrize("chart", ["model1", "station"])
def test_no_value_of_the_wrong_kind_anywhere_is_taken_or_crashes(chart):
    table = open_definition(chart).table
    kinds = [True, 2.5, "text", [[1]], {"a": {}}, datetime.date.min]
    for *path, last in _places(table):
        broken = parent = copy.deepcopy(table)
        for key in path:
            parent = parent[key]
        sound = float if type(parent[last]) is int else type(parent[last])
        # These two take a number or a word.
        either = (float, str) if last in ("start", "type") else (sound,)
        for wrong in (kind for kind in kinds if type(kind) not in either):
            parent[last] = wrong
            with pytest.raises(InputError, match=r"^my\.toml: "):
                load_definition(broken, "my", "my.toml")


@pytest.mark.parametrize("choice", ["", " first"])
def test_a_choice_that_is_empty_or_padded_is_refused(choice):
    assert f"line_block: cannot be '{choice}'" in complaint(f'line_block = "{choice}"\n{SOUND}')


def test_a_logarithm_over_many_decades_is_not_taken_for_a_jump():
    definition = open_definition(Path(__file__).with_name("wide-logarithms.toml"))
    check_scale(definition, "blocks[1]", definition.relations[0].function, (1e-6, 1e6))


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("variables.a.range = [1, 2]", "equation: missing."),
        ("", "equation: missing."),
        (f"```toml\n{SOUND}```", "Remove the lines of ```"),
        (SOUND.replace('"length *', '"sum = length *'), "gives sum, but the result is total."),
    ],
    ids=["no equation", "empty", "fenced", "two results"],
)
def test_a_file_as_first_typed_is_told_what_it_lacks(text, cure):
    assert cure in complaint(text)
