"""Faults in ink that the sweep does not touch, and cases that fall off a scale."""

from dataclasses import replace

import numpy as np
import pytest
from sheets import MODEL2_CASE, committed

from railnomo.definition.model import Mark
from railnomo.errors import InputError
from railnomo.readback.ink import Trace
from railnomo.readback.reading import read_case
from railnomo.readback.recover import standing_on
from railnomo.readback.verdict import judge


def with_scale(sheet, key, **changes):
    return replace(sheet, scales={**sheet.scales, key: replace(sheet.scales[key], **changes)})


def with_traces(sheet, traces):
    return replace(sheet, ink=replace(sheet.ink, traces=tuple(traces)))


def only_fault(sheet):
    (fault,) = judge(sheet).faults
    return fault


def test_a_second_unit_out_of_step_with_the_first_is_caught():
    sheet = committed("etcs")
    far = sheet.scales["headway_s"].far_ticks
    spoilt = with_scale(sheet, "headway_s", far_ticks=replace(far, along_mm=far.along_mm + 0.3))
    assert "on its second side is 0.30 mm astray" in only_fault(spoilt)


def test_a_rung_that_joins_unequal_values_is_caught():
    sheet = committed("route")
    ladder = next(step for step in sheet.manifest.steps if step.kind == "ladder")
    rails = [sheet.scales[key].track for key in (*ladder.sources, ladder.target)]
    traces = list(sheet.ink.traces)
    at, rung = next(
        (at, trace)
        for at, trace in enumerate(traces)
        if not trace.black
        and len(trace.points) == 2
        and all(standing_on(rail, trace.points[[end]])[1][0] for end, rail in enumerate(rails))
    )
    traces[at] = replace(rung, points=rung.points + np.outer([0, 0.3], rails[1].direction()))
    assert any("ends 0.30 mm astray" in fault for fault in judge(with_traces(sheet, traces)).untrue)


@pytest.mark.parametrize(("at_km", "faults"), [(5.52, 0), (5.6, 1)])
def test_a_pointer_must_stand_on_a_marked_value(at_km, faults):
    sheet = committed("model2")
    definition = sheet.manifest.definition
    block = replace(definition.quantities["block_km"], marks=(Mark(5.52, "1"),))
    definition = replace(definition, quantities={**definition.quantities, "block_km": block})
    sheet = replace(sheet, manifest=replace(sheet.manifest, definition=definition))
    track = sheet.scales["block_km"].track
    corners = track.points(track.place_of(at_km)) + np.array([[0, 0], [1, 0.5], [1, -0.5]])
    sheet = with_traces(sheet, [*sheet.ink.traces, Trace(corners, False, True, False)])
    assert ["marks nothing" in fault for fault in judge(sheet).untrue] == [True] * faults


@pytest.mark.parametrize(
    ("field", "spoil", "fault"),
    [
        (
            "along_mm",
            lambda along: np.r_[along[0], along[0] + 0.7, along[2:]],
            "only 0.70 mm apart",
        ),
        ("along_mm", lambda along: np.r_[along[0] - 40, along[1:]], "it is bare for"),
        ("values", lambda values: 3 * values, "not by 1, 2 or 5"),
        ("lengths_mm", lambda lengths: np.r_[0.3, 0.5, lengths[2:]], "more than three lengths"),
    ],
)
def test_ticks_that_break_a_rule_are_caught(field, spoil, fault):
    sheet = committed("model2")
    ticks = sheet.scales["block_km"].ticks
    spoilt = replace(ticks, **{field: spoil(getattr(ticks, field))})
    assert fault in " ".join(judge(with_scale(sheet, "block_km", ticks=spoilt)).illegible)


def test_a_sheet_without_its_bar_is_caught():
    sheet = committed("model2")
    kept = (trace for trace in sheet.ink.traces if abs(np.ptp(trace.points[:, 0]) - 100) > 0.02)
    assert only_fault(with_traces(sheet, kept)) == "there is no bar of 100 mm."


def test_cases_beyond_the_end_of_the_result_scale_are_counted_and_refused():
    sheet = committed("model2")
    track = sheet.scales["headway_min"].track
    kept = track.values <= 10
    short = with_scale(
        sheet, "headway_min", track=track.regraduated(track.along_mm[kept], track.values[kept])
    )
    verdict = judge(short)
    assert 0 < verdict.off_scale < verdict.cases / 2
    assert any(f"{verdict.off_scale} cases fall off a scale" in fault for fault in verdict.untrue)
    assert read_case(short, MODEL2_CASE).error_mm < 0.05
    with pytest.raises(InputError, match="falls off the end of the scale headway_min"):
        read_case(short, MODEL2_CASE | {"leader_kmh": 45})
