"""Named values and chosen numerals, from the definition to the ink."""

import copy
import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner

import railnomo
from railnomo.cli.main import cli
from railnomo.definition.catalogue import open_definition
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Mark
from railnomo.draw.typeset import typeset
from railnomo.jobs.read import read_sheet
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.chosen import chosen_faults
from railnomo.readback.printed import printed_sheet
from railnomo.readback.verdict import judge

TRAINS = {"Railcar": 75, "Regional express": 200, "Twin": 200, "Intercity": 205, "Freight": 740}
BLOCKS = {"Short": 3, "Middling": 6, "Long": 9}
OWN = """
format = 1
title = "Own"
equation = "3.6 * train_m / speed_kmh"
[variables.train_m]
range = [50, 1000]
names = { Railcar = 75, "Long freight" = 740 }
[variables.speed_kmh]
range = [40, 160]
[result.time_s]
round = "up"
"""


def changed(chart="model2", **quantities):
    table = copy.deepcopy(dict(open_definition(chart).table))
    for key, keys in quantities.items():
        (table["variables"] | table["result"])[key].update(keys)
    return load_definition(table, "own", "own.toml")


@cache
def proved():
    definition = changed(
        train_m={"names": TRAINS, "marks": [{"value": 500, "label": "A"}]},
        leader_kmh={"names": {"Goods": 80, "Local": 100, "Express": 140}},
        block_km={"ticks": [1, 2.5, 5, 7.5, 10], "names": BLOCKS},
        headway_min={"ticks": [2, 3, 4, 6, 8]},
    )
    return proved_sheet(definition, "a4", None)


def numerals(key):
    ticks = proved().printed.scales[key].ticks
    return ticks.values[ticks.lengths_mm > ticks.lengths_mm.max() - 0.1].tolist()


def test_every_name_has_its_pointer_and_marks_stay():
    sheet = proved().printed
    pointed = [caption.text for caption in sheet.manifest.captions if caption.kind == "name"]
    assert sorted(pointed) == sorted([*TRAINS, *BLOCKS])
    assert "A" in [text.text for text in sheet.ink.texts]


def test_the_names_of_a_grids_variable_are_listed():
    words = " ".join(text.text for text in proved().printed.ink.texts)
    assert "Goods 80, Local 100, Express 140" in " ".join(words.split())


def test_the_numerals_are_the_authors_and_ours_run_on_past_them():
    assert numerals("block_km") == [1, 2.5, 5, 7.5, 10]
    headways = numerals("headway_min")
    assert [value for value in headways if 2 <= value <= 8] == [2, 3, 4, 6, 8]
    assert headways[0] < 2
    assert headways[-1] > 20


def test_swapped_names_fail():
    data = copy.deepcopy(proved().sheet.data)
    swap = {"Short": "Long", "Long": "Short"}
    for label in data["figure"]["labels"]:
        label[0] = swap.get(label[0], label[0])
    assert any("Short" in f for f in judge(printed_sheet(typeset("sheet", data), "x")).faults)
    manifest = json.loads(data["manifest"])
    for caption in manifest["captions"]:
        caption["text"] = swap.get(caption["text"], caption["text"])
    sheet = printed_sheet(typeset("sheet", {**data, "manifest": json.dumps(manifest)}), "x")
    assert "block_km: the pointer at 3 does not lead to 'Short'." in judge(sheet).faults


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"names": (Mark(4, "Short"),)}, "no pointer marks 'Short' at 4"),
        ({"names": (Mark(500, "Rocket"),)}, "'Rocket' is not printed"),
        ({"ticks": (7.7,)}, "lacks the chosen numeral 7.7"),
    ],
)
def test_ink_that_lacks_what_was_chosen_fails(change, fault):
    sheet = proved().printed
    definition = sheet.manifest.definition
    block = replace(definition.quantities["block_km"], **change)
    other = replace(definition, quantities={**definition.quantities, "block_km": block})
    spoilt = replace(sheet, manifest=replace(sheet.manifest, definition=other))
    assert fault in " ".join(chosen_faults(spoilt))


def test_a_name_is_a_value_in_read():
    case = {"block_km": 5, "train_m": "regional  EXPRESS", "leader_kmh": "Goods", "fixed_min": 1}
    assert read_sheet(proved().printed, case).reading == pytest.approx(4.9, abs=1e-3)


def test_a_name_is_a_value_in_calc_and_in_its_cases(tmp_path):
    chart, cases = tmp_path / "own.toml", tmp_path / "cases.csv"
    chart.write_text(OWN)
    done = CliRunner().invoke(cli, ["calc", str(chart), "train_m=long freight", "time_s=37"])
    assert "at least 72" in done.stdout
    done = CliRunner().invoke(cli, ["calc", str(chart), "train_m=Railkar", "speed_kmh=90"])
    assert done.exit_code == 2
    assert "Did you mean 'Railcar'?" in done.stderr
    cases.write_text("train_m,speed_kmh\nRailcar,90\n100,90\n")
    assert np.allclose([row.result for row in railnomo.calc_cases(chart, cases)], [3, 4])
    cases.write_text("train_m,speed_kmh\nRailkar,90\n")
    with pytest.raises(railnomo.InputError, match=r"row 2.*Did you mean 'Railcar'"):
        railnomo.calc_cases(chart, cases)


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"names": {"80": 80}}, "taken for a number"),
        ({"names": {"Goods": 8, "goods": 9}}, "given twice"),
        ({"names": {"Goods": -1}}, "above 0"),
        ({"names": {"Goods": "long"}}, "cannot be"),
        ({"names": {"G" * 25: 2}}, "over 24 characters"),
        ({"ticks": [1, 1, 2]}, "different numbers"),
        ({"ticks": "1, 2"}, r"Write it as \[1, 2, 5\]"),
        ({"ticks": [1, 3.14159, 10]}, "from 1 to 3.14159 in 25 ticks"),
        ({"ticks": [1, 2, 2.05, 10]}, "2 and 2.05 would touch"),
    ],
)
def test_what_cannot_be_printed_is_refused(keys, complaint):
    with pytest.raises(railnomo.InputError, match=rf"own\.toml: .*block_km.*{complaint}"):
        proved_sheet(changed(block_km=keys), "a4", None)


def test_numerals_too_far_apart_are_refused_with_one_to_add():
    with pytest.raises(railnomo.InputError, match=r"between 1 and 21 .* Add a numeral"):
        proved_sheet(changed(headway_min={"ticks": [1, 21]}), "a4", None)


@pytest.mark.parametrize(("chart", "key"), [("capacity", "headway_min"), ("model2", "leader_kmh")])
def test_numerals_for_an_input_in_a_sum_or_on_a_grid_are_refused(chart, key):
    with pytest.raises(railnomo.InputError, match=rf"{key}\.ticks: it has no scale of its own"):
        proved_sheet(changed(chart, **{key: {"ticks": [40, 60]}}), "a4", None)
