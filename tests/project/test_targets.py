"""The hand errors that docs/figures.md promises on A4, at the published cases."""

import pytest
from sheets import CHARTS, committed

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.inputs.line.file import read_line
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.reading import read_case
from railnomo.readback.validation import validation_of

MODELS = {
    "model1": ({"block_km": 8.79, "distance_km": 31.67}, [(60, 60), (100, 100)]),
    "model2": ({"block_km": 5.52}, [(80, 60), (100, 80)]),
    "model3": ({"block_km": 6.21, "distance_km": 45.38}, [(60, 80), (60, 100)]),
}


def readings(sheet, model):
    blocks, pairs = MODELS[model]
    for leader, follower in pairs:
        case = blocks | {"train_m": 400, "fixed_min": 1.5}
        case |= {"leader_kmh": leader, "follower_kmh": follower}
        yield read_case(sheet, {key: case[key] for key in sheet.manifest.definition.ranges})


@pytest.mark.parametrize("model", MODELS)
def test_the_six_cases_are_within_their_targets(model):
    line = read_line("nnk-nr").line
    for_line = proved_sheet(fitted(open_definition(model), {}, {}, line), "a4", line).printed
    assert max(it.hand_error for it in readings(committed(model), model)) <= 0.6
    assert max(it.hand_error / it.exact for it in readings(for_line, model)) <= 0.03
    assert max(it.hand_error / it.exact for it in readings(committed("route"), model)) <= 0.02


@pytest.mark.parametrize("chart", sorted({*CHARTS} - {*MODELS, "route"}))
def test_every_other_published_case_is_within_five_percent(chart):
    sections = validation_of([committed(chart)]).published
    figures = [it for part in sections for it in part.figures if it.hand_error]
    assert figures
    assert max(it.hand_error / it.exact for it in figures) <= 0.05
