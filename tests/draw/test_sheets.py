"""What a reader of a finished sheet relies on, beyond the rules that validation checks."""

import re

import numpy as np
import pytest
from made_lines import line_of
from range_sets import CHARTS as RULED
from sheets import CHARTS, committed

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.jobs.advice import too_wide_note
from railnomo.jobs.sheet import proved_sheet


def sheet_of(chart, ranges=None, paper="a4", line=None):
    return proved_sheet(fitted(open_definition(chart), ranges or {}, {}, line), paper, line)


def words_of(sheet):
    return "".join("".join(text.text.split()) for text in sheet.ink.texts)


@pytest.mark.parametrize("chart", CHARTS)
def test_a_sheet_says_what_it_is_for_and_how_to_be_safe(chart):
    sheet = committed(chart)
    safe = {"up": "Tobesafe,add", "down": "Tobesafe,takeoff"}
    wanted = ["Usewhen", "Notfor", "Assumes:", "Source:", "Aplanningaid,nota"]
    for phrase in (*wanted, safe[sheet.manifest.definition.safe_rounding]):
        assert phrase in words_of(sheet)


@pytest.mark.parametrize("chart", CHARTS)
def test_the_scales_fill_the_page(chart):
    sheet = committed(chart)
    # A grid's titles take room beside it, where a scale's stands over its end.
    titles = [
        np.reshape(title.box_mm, (2, 2))
        for title in sheet.manifest.captions
        if title.about in sheet.grids
    ]
    ends = np.vstack([*titles, *(scale.ends_mm for scale in sheet.manifest.scales)])
    assert (np.ptp(ends, axis=0) / sheet.ink.size_mm > [0.75, 0.5]).all()


@pytest.mark.parametrize("chart", ["lineside", "etcs", "open-line", "station"])
def test_a_second_unit_is_on_the_right_of_every_upright_scale(chart):
    scales = committed(chart).scales.values()
    upright = [
        scale for scale in scales if scale.far_ticks and abs(scale.track.direction()[0]) < 0.25
    ]
    assert upright
    for scale in upright:
        assert -scale.drawn.side * scale.track.direction()[1] < 0


def test_model1_sets_its_cross_check_apart_and_the_others_warn():
    assert "findtheGainfirst,thendosteps1to3" in words_of(committed("model1"))
    for chart in ("model2", "model3"):
        assert "canreadshort" in words_of(committed(chart))
        assert "routechart" in words_of(committed(chart))


def test_the_answer_of_an_example_is_rounded_the_safe_way():
    assert "reads18min" in words_of(committed("model3"))  # 17.903
    assert "reads37.1trains/day" in words_of(committed("single-track"))  # 37.17


@pytest.mark.parametrize("chart", RULED)
def test_each_title_stands_nearest_to_its_own_scale(chart):
    sheet = committed(chart)
    graduated = {key: scale.track for key, scale in sheet.scales.items() if scale.ticks}
    for key in graduated:
        middle = np.reshape(sheet.manifest.caption("title", key).box_mm, (2, 2)).mean(axis=0)
        assert min(graduated, key=lambda other: graduated[other].nearest(middle)[1]) == key


@pytest.mark.parametrize("chart", RULED)
def test_no_scale_is_a_stub_and_speeds_all_run_one_way(chart):
    sheet = committed(chart)
    assert min(scale.track.length_mm for scale in sheet.scales.values()) > 30
    speeds = [
        scale.track.direction()[1] > 0
        for key, scale in sheet.scales.items()
        if "_kmh" in key and key.partition("#")[0] in sheet.manifest.definition.ranges
        if scale.track.shape == "straight"
    ]
    assert len(set(speeds)) <= 1


@pytest.mark.parametrize("chart", CHARTS)
def test_a_sheet_holds_no_command(chart):
    assert not re.search("railnomo|--", words_of(committed(chart)))


def test_a_scale_that_could_be_taken_for_the_answer_says_that_it_is_not():
    assert "nottheanswer" in words_of(committed("model3"))
    assert "nottheanswer" not in words_of(committed("capacity"))


def test_a_chart_that_is_not_about_railways_keeps_its_capitals_and_has_no_caveat(tmp_path):
    (path := tmp_path / "flow.toml").write_text(
        'format = 1\ntitle = "Flow"\nequation = "v * d"\n'
        'variables.v = { name = "Speed", symbol = "v", range = [1, 9] }\n'
        'variables.d = { name = "Bore", symbol = "d", range = [1, 9] }\n'
        'result.re = { name = "Reynolds number", symbol = "Re" }\n'
        'blocks = [{ type = 1, gives = "log(re)", terms = ["log(v)", "log(d)"] }]\n'
    )
    words = words_of(sheet_of(str(path)).printed)
    assert "ReadReynoldsnumber" in words
    assert "signalling" not in words


def test_the_same_request_gives_the_same_bytes():
    first, second = (sheet_of("model2", {"block_km": (0.5, 3)}, "letter") for _ in range(2))
    assert first.sheet.typeset("pdf") == second.sheet.typeset("pdf")


def test_an_example_moves_into_new_ranges_and_keeps_clear_of_zero():
    ranges = {"length_km": (0.5, 4.2), "speed1_kmh": (32, 51), "speed2_kmh": (24, 61)}
    example = sheet_of("passing-loops", ranges).sheet.manifest.example
    assert all(low <= example[key] <= high for key, (low, high) in ranges.items())
    assert example["speed1_kmh"] > 1.1 * example["speed2_kmh"]


def test_a_range_too_wide_to_read_is_told_a_better_one():
    note = too_wide_note(sheet_of("model2", {"block_km": (0.1, 900), "leader_kmh": (5, 350)}))
    assert "too wide to read well" in note
    assert "--range" in note
    assert too_wide_note(sheet_of("model2")) is None


def test_a_line_whose_scale_bends_sharply_gets_its_route_chart():
    proved = sheet_of("route", line=line_of([0.5, 0.9, *[1.1] * 33, 7.6, *[2] * 28]))
    assert proved.verdict.route.most_short_min <= 0.02


def test_scales_that_stand_still_at_zero_are_read_back(tmp_path):
    variables = "".join(
        f'[variables.{key}]\nname = "Side {key}"\nsymbol = "{key}"\nrange = [0, {most}]\n'
        for key, most in (("a", 10), ("b", 20))
    )
    (path := tmp_path / "hypotenuse.toml").write_text(
        'format = 1\ntitle = "Hypotenuse"\napplies = "the angle is right."\n'
        f'equation = "sqrt(a^2 + b^2)"\n{variables}[result.c]\nname = "Side c"\nsymbol = "c"\n'
        '[[blocks]]\ntype = 1\ngives = "c^2"\nterms = ["a^2", "b^2"]\n'
    )
    way = sheet_of(str(path)).printed.nomogram.way({"a": 0.9, "b": 1.2})
    assert way.reading[0] == pytest.approx(1.5, abs=0.01)


def test_the_route_charts_slanting_speeds_have_one_step_throughout():
    assert len(set(np.diff(committed("route").scales["leader_kmh"].ticks.values))) == 1


def test_a_grid_that_would_start_between_two_round_lines_starts_on_one():
    ranges = {"block_km": (0.2, 1.8), "leader_kmh": (21, 68), "fixed_min": (0.078, 1.2)}
    sheet = sheet_of("model2", ranges | {"train_m": (35, 150)}, "letter").printed
    first, second, third = sheet.grids["leader_kmh,fixed_min"].families[1].values[:3]
    assert first < 0.078
    assert second - first == pytest.approx(third - second)


def test_a_narrow_sheets_margin_is_added_to_the_total_that_it_prints():
    ranges = {"length_m": (120, 125), "speed_kmh": (71, 72), "emergency_ms2": (1, 1.05)}
    manifest = sheet_of("open-line", ranges | {"signal_s": (4.7, 5)}, "letter").sheet.manifest
    total = manifest.caption("example", "headway_s").text.split()[-1]
    assert manifest.caption("safe example").text.startswith(f"{total} becomes")
