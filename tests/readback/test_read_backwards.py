"""One input found from the result, on the ink."""

from dataclasses import replace
from pathlib import Path

import pytest
from sheets import CHARTS, OUTPUT, committed

import railnomo
from railnomo.definition.cases import closed_form
from railnomo.jobs.read import check_reading, read_sheet
from railnomo.readback.printed import open_sheet

MODEL2 = {"train_m": 400, "leader_kmh": 80, "fixed_min": 1.5}
FORMAT1 = sorted((Path(__file__).parent / "format1").glob("*.pdf"))


def comes_back(sheet):
    definition, case = sheet.manifest.definition, sheet.manifest.example
    result = {definition.result: float(closed_form(definition, case))}
    for key, value in case.items():
        reading = read_sheet(sheet, {name: case[name] for name in case if name != key} | result)
        check_reading(sheet, reading)
        assert (reading.solved_for, reading.unit) == (key, definition.quantities[key].unit)
        assert abs(reading.reading - reading.exact) <= 0.1 * reading.hand_error, key
        spans = [one.stretch or (one.value, one.value) for one in reading.solutions]
        spare = 0.1 * reading.hand_error
        assert any(low - spare <= value <= high + spare for low, high in spans), key


@pytest.mark.parametrize("chart", CHARTS)
def test_every_input_of_a_sheets_example_comes_back(chart):
    comes_back(committed(chart))


@pytest.mark.parametrize("path", FORMAT1, ids=lambda path: path.stem)
def test_a_sheet_of_format_1_reads_backwards(path):
    comes_back(open_sheet(path))


def test_the_answer_is_the_inks():
    sheet = committed("model2")
    scale = sheet.scales["block_km"]
    track = replace(scale.track, values=scale.track.values + 0.5)
    spoilt = replace(sheet, scales={**sheet.scales, "block_km": replace(scale, track=track)})
    reading = read_sheet(spoilt, {**MODEL2, "headway_min": 6})
    assert (reading.reading, reading.exact) == pytest.approx((6.1, 5.6), abs=1e-3)
    with pytest.raises(railnomo.CheckError):
        check_reading(spoilt, reading)


def test_the_hand_error_and_the_safe_figure_are_the_inputs():
    sheet = committed("model2")
    reading = read_sheet(sheet, {**MODEL2, "headway_min": 6})
    forwards = read_sheet(sheet, {**MODEL2, "block_km": 5.6})
    assert reading.hand_error == pytest.approx(forwards.hand_error * 80 / 60, rel=0.01)
    assert read_sheet(sheet, {**MODEL2, "block_km": reading.safe}).safe == 6
    assert read_sheet(sheet, {**MODEL2, "block_km": reading.safe + 0.02}).safe > 6


def test_the_steps_run_from_the_result_to_the_input():
    case = {**MODEL2, "follower_kmh": 90, "block_km": 5, "distance_km": 20, "headway_min": 7.1}
    del case["train_m"]
    reading = read_sheet(committed("model1"), case)
    found = reading.steps[-1].points[-1]
    assert (found.scale, found.value) == ("train_m", reading.reading)
    sums = [step.points for step in reading.steps if step.kind == "sum"]
    assert len(sums) == 4
    for *terms, total in sums:
        assert sum(term.weight * term.value for term in terms) == pytest.approx(total.value)


def test_the_rule_for_a_scales_start_errs_on_the_safe_side():
    case = {**MODEL2, "block_km": 8, "distance_km": 30, "headway_min": 7.85}
    reading = read_sheet(committed("model1"), case)
    assert reading.solutions[0].bound == "at most"
    assert reading.reading == pytest.approx(80)
    assert reading.exact > 80.2


def test_a_solution_off_the_sheet_is_refused_and_named():
    with pytest.raises(railnomo.InputError, match=r"from 1 to 10 km.*always met.*block_km=13\.6"):
        read_sheet(committed("model2"), {**MODEL2, "headway_min": 12})


def test_the_marked_copy_shows_the_solved_case(tmp_path):
    railnomo.read(OUTPUT / "model2.pdf", {**MODEL2, "headway_min": 6.2}, mark=tmp_path / "my.pdf")
    words = " ".join(text.text for text in open_sheet(tmp_path / "my.pdf").ink.texts)
    assert "Minimum headway: 6.2 min" in words
    assert "Solved for First block Reads at most 5.866 km" in words


@pytest.mark.parametrize(
    ("headway_s", "bounds", "speeds_kmh"),
    [(61, ["at least", "at most"], [73.71, 109.89]), (60, [""], [90])],
)
def test_a_grid_gives_both_speeds_or_the_tangent(headway_s, bounds, speeds_kmh):
    case = {"brake_ms2": 0.5, "train_m": 400, "margin_m": 225, "headway_s": headway_s}
    reading = read_sheet(committed("best-speed"), case)
    assert [one.bound for one in reading.solutions] == bounds
    # The ink is placed to 0.001 mm, and within that the ruler touches the curve over 1 km/h.
    within_kmh = 0.1 if len(speeds_kmh) == 2 else 0.25
    assert [one.value for one in reading.solutions] == pytest.approx(speeds_kmh, abs=within_kmh)
    found = reading.steps[-1].points[-1]
    assert (found.scale, found.second_scale, found.second_value) == ("speed_kmh", "brake_ms2", 0.5)
