"""Validation can fail: each test spoils a good sheet in one way."""

import numpy as np
import pytest
from sheets import MODEL2_CASE, MODEL2_MIN, Draft

from railnomo.errors import CheckError
from railnomo.readback.reading import read_case
from railnomo.readback.validation import validation_of
from railnomo.readback.verdict import judge

# The straight scales of Model 2. Grids are spoilt in test_grids.py.
SCALES = ["block_km", "train_m", "headway_min"]


@pytest.fixture
def draft():
    return Draft()


def faults(draft):
    return " ".join(judge(draft.printed()).faults)


def middle(values):
    return values[len(values) // 2]


def test_the_sheet_passes_until_it_is_spoilt(draft):
    assert validation_of([draft.printed()]).faults == ()


@pytest.mark.parametrize("scale", SCALES)
def test_a_scale_shifted_half_a_millimetre_is_caught(draft, scale):
    draft.shift(scale, 0.5)
    assert f"{scale}: it lies 0.50 mm from where it was drawn" in faults(draft)


@pytest.mark.parametrize("scale", SCALES)
def test_the_sweep_catches_a_shift_that_the_attachment_agrees_with(draft, scale):
    draft.shift(scale, 0.5, in_attachment=True)
    verdict = judge(draft.printed())
    assert verdict.worst_mm > 0.05
    assert "but the equation gives" in verdict.untrue[0]


def test_a_shifted_result_scale_fails_the_published_cases_too(draft):
    draft.shift("headway_min", 0.5, in_attachment=True)
    found = validation_of([draft.printed()]).faults
    assert any(fault.startswith("80 then 60 km/h") and "0.500 mm out" in fault for fault in found)


@pytest.mark.parametrize("scale", SCALES)
def test_a_wrong_numeral_that_is_still_in_order_is_caught(draft, scale):
    numbered = draft.numbered(scale)
    at = len(numbered) // 2
    wrong = numbered[at] + 0.4 * (numbered[at + 1] - numbered[at])
    draft.numeral(scale, numbered[at])[0] = f"{wrong:g}"
    assert judge(draft.printed()).untrue


def test_a_numeral_out_of_order_makes_the_sheet_unreadable(draft):
    draft.numeral("headway_min", middle(draft.numbered("headway_min")))[0] = "99"
    assert "out of order" in faults(draft)
    with pytest.raises(CheckError, match="cannot be read"):
        read_case(draft.printed(), MODEL2_CASE)


def test_a_missing_numeral_is_caught(draft):
    draft.labels.remove(draft.numeral("block_km", middle(draft.numbered("block_km"))))
    assert "block_km: no numeral" in faults(draft)


def test_one_misplaced_tick_is_caught(draft):
    scale = draft.good.scales["headway_min"]
    foot = scale.track.points(scale.track.place_of(MODEL2_MIN).round(0))
    feet = scale.track.points(scale.ticks.along_mm)
    tick = feet[np.linalg.norm(feet - foot, axis=1).argmin()]
    step = 0.3 * scale.track.direction()
    draft.move_strokes(
        "headway_min", lambda points: points + step * (np.abs(points[0] - tick).max() < 0.01)
    )
    assert "but the equation gives" in faults(draft)


def test_an_equation_that_disagrees_with_the_blocks_is_caught(draft):
    draft.manifest["definition"]["equation"] += " + 0.05"
    assert "but the equation gives" in faults(draft)


def test_a_hand_error_that_is_stated_too_small_is_caught(draft):
    draft.manifest["hand_error"]["anywhere"] /= 2
    assert "that the sheet states" in faults(draft)


def test_a_worked_example_drawn_for_another_case_is_caught(draft):
    draft.manifest["example"]["fixed_min"] += 0.1
    assert "a dashed line of the worked example" in faults(draft)


def test_overlapping_text_is_caught(draft):
    _, x, y, *look = draft.numeral("block_km", 5)
    draft.labels.append(["WWW", x + 0.3, y, *look])
    assert "overlaps" in " ".join(judge(draft.printed()).illegible)


def test_text_under_seven_points_is_caught(draft):
    draft.numeral("block_km", 5)[3] = 6.9
    (fault,) = judge(draft.printed()).faults
    assert "is set in 6.9 pt, under 7" in fault


def test_text_struck_by_a_scale_is_caught(draft):
    track = draft.good.scales["block_km"].track
    x, y = track.points(np.array(track.length_mm / 2))
    draft.labels.append(["note", x - 2, y, 7, "regular", "#000000"])
    assert any(
        "'note'" in fault and "struck" in fault for fault in judge(draft.printed()).illegible
    )


def test_ink_in_the_margin_is_caught(draft):
    draft.labels.append(["note", 5, 100, 7, "regular", "#000000"])
    assert "inside the 10 mm margin" in faults(draft)


def test_a_page_of_another_size_than_its_paper_is_caught(draft):
    draft.manifest["paper"] = "letter"
    assert "which is not letter" in faults(draft)


def test_a_reading_moves_with_the_strokes(draft):
    track = draft.good.scales["headway_min"].track
    draft.shift("headway_min", 0.5)
    reading = read_case(draft.printed(), MODEL2_CASE)
    assert reading.exact == pytest.approx(MODEL2_MIN)
    assert track.place_of(reading.reading) - track.place_of(MODEL2_MIN) == pytest.approx(-0.5, 0.02)


def test_a_reading_takes_its_values_from_the_numerals(draft):
    labels = {value: draft.numeral("headway_min", value) for value in draft.numbered("headway_min")}
    for value, label in labels.items():
        label[0] = f"{value + 1:g}"
    assert read_case(draft.printed(), MODEL2_CASE).reading == pytest.approx(
        MODEL2_MIN + 1, abs=0.005
    )


def test_a_reading_owes_nothing_to_the_equation_or_the_scale_functions(draft):
    definition = draft.manifest["definition"]
    definition["equation"] = definition["equation"].replace("60", "30")
    definition["blocks"][-1]["times"] = "30 / leader_kmh"
    reading = read_case(draft.printed(), MODEL2_CASE)
    assert reading.exact == pytest.approx(30 * 7.6 / 90 + 2)
    assert reading.reading == read_case(draft.good, MODEL2_CASE).reading


def label(draft, text, colour=None):
    return next(one for one in draft.labels if one[0] == text and colour in (None, one[5]))


def in_both(draft, kind, about, old, new):
    """Change a caption in the attachment as a faulty build would, along with the ink."""
    (caption,) = (c for c in draft.manifest["captions"] if (c["kind"], c["about"]) == (kind, about))
    left, top, right, bottom = caption["box_mm"]
    inside = [
        one for one in draft.labels if left <= one[1] + 0.5 <= right and top <= one[2] <= bottom
    ]
    changed = next(one for one in inside if old in one[0])
    changed[0], caption["text"] = changed[0].replace(old, new), caption["text"].replace(old, new)


def test_a_deleted_title_is_caught(draft):
    draft.labels.remove(label(draft, "First block"))
    assert "the title 'First block" in faults(draft)


def test_a_relabelled_unit_is_caught(draft):
    label(draft, ", km/h")[0] = ", mph"
    assert "is printed as 'Leader speed V i , mph" in faults(draft)


def test_a_wrong_unit_is_caught_though_the_attachment_agrees(draft):
    in_both(draft, "title", "block_km", "km", "km/h")
    assert "block_km: it has no title with First block and km." in faults(draft)


def test_nonsense_instructions_are_caught(draft):
    label(draft, "Join")[0] = "Eat"
    assert "is printed as 'Eat Leader length" in faults(draft)


def test_a_step_that_names_another_scale_is_caught_though_the_attachment_agrees(draft):
    in_both(draft, "step", "headway_min", "Fixed time", "First block")
    assert "step 2: its words do not name Fixed time" in faults(draft)


def test_a_wrong_figure_in_the_example_is_caught_though_the_attachment_agrees(draft):
    in_both(draft, "example", "headway_min", "5.94", "5.44")
    assert "step 2: its example does not show headway_min as 5.94" in faults(draft)


def test_a_sum_that_forgets_its_metres_is_caught():
    draft = Draft("model3")
    in_both(draft, "step", "lead_km", " ÷ 1000", "")
    assert "step 5: its words lack the factor 0.001" in faults(draft)


def test_a_margin_that_is_too_small_is_caught(draft):
    rule = draft.manifest["hand_error"]["rule"]
    in_both(draft, "rule", "", f"{rule['percent']:g}%", "1%")
    assert "its safety rule lacks the margin" in faults(draft)
    rule["percent"] = 1
    assert "its safety rule lacks 0." in faults(draft)


def test_a_deleted_warning_is_caught(draft):
    draft.data["warning"] = ""
    assert "its heading lacks the words 'With unequal blocks" in faults(draft)


def test_white_numerals_are_caught(draft):
    draft.numeral("block_km", 5)[5] = "#ffffff"
    assert any("'5'" in fault for fault in judge(draft.printed()).illegible)
