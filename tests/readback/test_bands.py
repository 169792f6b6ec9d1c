import copy
import json
from functools import cache

import numpy as np
import pytest
from made_lines import line_of, long_name, random_line

from railnomo.definition.cases import usual_sample
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.draw.collision import clipped
from railnomo.draw.typeset import typeset
from railnomo.inputs.line.file import read_line
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.printed import printed_sheet
from railnomo.readback.reading import read_case
from railnomo.readback.verdict import judge
from railnomo.readback.wording import is_printed

NNK_NR = read_line("nnk-nr").line
CLOSE = {"leader_kmh": 60, "follower_kmh": 65}
GRADES = """
format = 1
title = "Haulage"
equation = "effort(KEY) * wagons"
[variables.rise_m]
range = [2, 20]
[variables.run_km]
range = [1, 2]
[variables.wagons]
range = [10, 40]
[result.force_kn]
[curves.effort]
symbol = "F"
points = [[0, 1], [5, 2], [12, 5], [30, 9]]
bands = ["Easy", "Stiff", "Banked", "Too steep"]
"""
LADDER = (
    GRADES.replace("KEY", "rise_m / run_km")
    + """
[intermediates.grade]
name = "Grade"
symbol = "g"
[[blocks]]
type = 1
gives = "log(grade)"
terms = ["log(rise_m)", "-log(run_km)"]
[[blocks]]
type = 6
carries = "grade"
[[blocks]]
type = 1
gives = "log(force_kn)"
terms = ["log(effort(grade))", "log(wagons)"]
"""
)
ENTERED = (
    GRADES.replace("KEY", "rise_m").replace("[variables.run_km]\nrange = [1, 2]\n", "")
    + """
[[blocks]]
type = 1
gives = "log(force_kn)"
terms = ["log(effort(rise_m))", "log(wagons)"]
"""
)


@cache
def proved(chart="route", line=NNK_NR):
    return proved_sheet(fitted(open_definition(chart), {}, {}, line), "a4", line)


def rows_of(sheet):
    return [one.text.split("\t") for one in sheet.manifest.captions if one.kind == "row"]


def spoilt(changes, in_captions=False, chart="route"):
    """Return the sheet with some labels reworded, and for a thorough forger its captions too."""
    data = copy.deepcopy(proved(chart).sheet.data)
    labels = [label for label in data["figure"]["labels"] if label[0] in changes]
    assert {label[0] for label in labels} == changes.keys()
    for label in labels:
        label[0] = changes[label[0]]
    manifest = json.loads(data["manifest"])
    for caption in manifest["captions"] if in_captions else ():
        for change in changes.items():
            old, new = (text.replace("\u00a0", " ") for text in change)
            caption["text"] = caption["text"].replace(old, new)
    return printed_sheet(typeset("sheet", {**data, "manifest": json.dumps(manifest)}), "spoilt")


def test_the_route_chart_prints_every_block_with_the_lines_own_posts():
    rows = rows_of(proved().printed)
    assert [row[0] for row in rows] == list("1234567")
    assert rows[4] == ["5", "Kut Chik – Khok Kruat", "241.15", "249.94", "8.79", "0.853–1.143"]
    assert [rows[index][-1] for index in (0, 1, 6)] == ["over 1.143", "–", "under 0.828"]


def test_every_band_of_the_papers_line_has_a_tag_and_is_read_from_the_ink():
    sheet = proved().printed
    tags = {one.text.split()[-1] for one in sheet.manifest.captions if one.kind == "band"}
    assert tags == {"1", "5", "6", "7"}
    assert read_case(sheet, CLOSE).band == "5: Kut Chik – Khok Kruat"
    assert read_case(sheet, {"leader_kmh": 84, "follower_kmh": 100}).band.startswith("6: ")


def test_no_usual_ruler_crosses_the_table():
    sheet = proved()
    way = sheet.printed.nomogram.ways(usual_sample(sheet.problem.definition, 2000, 7))[-1]
    rows = np.array([one.box_mm for one in sheet.printed.manifest.captions if one.kind == "row"])
    table = np.append(rows[:, :2].min(axis=0), rows[:, 2:].max(axis=0))
    for step in way.steps:
        ends = [way.points[key] for key in (*step.sources, step.target)]
        for end in ends[1:]:
            enters, leaves = clipped(np.hstack([ends[0], end]), table[None])
            assert not (enters < leaves).any()


@pytest.mark.parametrize("in_captions", [False, True])
@pytest.mark.parametrize(
    "changes",
    [
        {"Block 5": "Block 4"},
        {"Block\u00a05, at\u00a00.889": "Block\u00a06, at\u00a00.889"},
        {"Kut Chik": "Kut Chok"},
        {"241.15": "241.45"},
        {"8.79": "8.19"},
        {"over 1.143": "over 1.148"},
    ],
    ids=str,
)
def test_a_misnumbered_or_misnamed_band_or_a_wrong_figure_fails(changes, in_captions):
    assert judge(spoilt(changes, in_captions)).untrue


def test_read_gives_the_band_that_the_ink_shows():
    assert read_case(spoilt({"Block 5": "Block 4"}), CLOSE).band == "4: Sung Noen – Kut Chik"
    assert read_case(spoilt({"Kut Chik": "Kut Chok"}), CLOSE).band == "5: Kut Chok – Khok Kruat"


def test_a_long_line_prints_the_blocks_that_can_be_critical_and_counts_the_rest():
    sheet = proved(line=random_line(2, 90, long_name)).printed
    count = len(rows_of(sheet))
    assert 2 < count < 12
    assert is_printed(sheet.ink, f"{90 - count} other blocks are left out")


@pytest.mark.parametrize("chart", ["model1", "model2", "model3"])
def test_a_model_for_a_line_prints_its_blocks_and_their_distances(chart):
    rows = rows_of(proved(chart).printed)
    assert len(rows) == 7
    assert rows[6] == ["7", "Phu Khao Lat – Nakhon Ratchasima", "257.44", "263.65", "6.21", "45.38"]


def test_a_model_for_a_long_line_keeps_its_own_block():
    rows = rows_of(proved("model3", line_of([3 + index % 5 for index in range(40)])).printed)
    assert len(rows) < 40
    assert rows[-1][0] == "40"


@pytest.mark.parametrize("text", [LADDER, ENTERED], ids=["on a ladder", "on an input"])
def test_the_bands_of_anyones_curve_are_lettered_and_named(text, tmp_path):
    (path := tmp_path / "haulage.toml").write_text(text)
    definition = open_definition(str(path))
    sheet = proved_sheet(definition, "a4", None).printed
    assert [row[:2] for row in rows_of(sheet)] == [["A", "Easy"], ["B", "Stiff"], ["C", "Banked"]]
    for rise_m, name in ((3, "Easy"), (8, "Stiff"), (15, "Banked")):
        case = {"rise_m": rise_m, "run_km": 1, "wagons": 20}
        assert read_case(sheet, {key: case[key] for key in definition.ranges}).band == name
