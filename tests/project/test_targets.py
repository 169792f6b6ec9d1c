"""The targets that docs/figures.md reports, on the committed sheets and another seed."""

import pytest
from sheets import committed
from steadiness import arrangement, changes
from usual_cases import TARGETS, measure

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.inputs.line.file import read_line
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.reading import read_case

MODELS = {
    "model1": ({"block_km": 8.79, "distance_km": 31.67}, {(60, 60): 10.690, (100, 100): 7.014}),
    "model2": ({"block_km": 5.52}, {(80, 60): 5.940, (100, 80): 5.052}),
    "model3": ({"block_km": 6.21, "distance_km": 45.38}, {(60, 80): 17.903, (60, 100): 23.778}),
}


@pytest.mark.parametrize("target", TARGETS, ids=lambda target: target.title)
def test_nine_usual_cases_in_ten_are_within_the_target(target):
    found = measure(target, committed(target.chart), count=8000, seed=1)
    assert found.meets(target), found


@pytest.mark.parametrize("model", MODELS)
def test_the_six_published_cases_read_within_a_fiftieth_of_a_minute(model):
    line = read_line("nnk-nr").line
    for_line = proved_sheet(fitted(open_definition(model), {}, {}, line), "a4", line).printed
    blocks, published = MODELS[model]
    for sheet in (committed(model), for_line, committed("route")):
        for (leader, follower), minutes in published.items():
            case = blocks | {"train_m": 400, "fixed_min": 1.5}
            case |= {"leader_kmh": leader, "follower_kmh": follower}
            inputs = {key: case[key] for key in sheet.manifest.definition.ranges}
            assert read_case(sheet, inputs).reading == pytest.approx(minutes, abs=0.02)


def test_each_of_the_papers_block_types_has_a_use():
    types = {
        block["type"]
        for chart in (*MODELS, "route", "capacity")
        for block in open_definition(chart).table["blocks"]
    }
    assert types >= {1, 2, 3, 6}


@pytest.mark.parametrize("target", TARGETS[1:], ids=lambda target: target.chart)
def test_no_number_is_carried_and_no_two_readings_are_subtracted(target):
    manifest = committed(target.chart).manifest
    assert "carry" not in {step.kind for step in manifest.steps}
    read = {step.target for step in manifest.steps if step.kind == "ruler"}
    for row in manifest.definition.relations:
        weights = [addend.fixed_weight for addend in row.addends if addend.key in read]
        assert len(weights) < 2 or min(weights) > 0


@pytest.mark.parametrize("chart", ["model1", "model2", "route", "double-track", "single-track"])
def test_a_small_change_keeps_the_order_and_direction_of_the_scales(chart):
    usual = arrangement(chart)
    for ranges, paper in list(changes(chart))[::6]:
        assert arrangement(chart, ranges, paper) == usual, (ranges, paper)
