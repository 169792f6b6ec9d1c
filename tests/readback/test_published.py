import re
import tomllib
from dataclasses import replace

import pytest
from sheets import CHARTS, OUTPUT, committed

from railnomo.files import shipped
from railnomo.readback import published
from railnomo.readback.figures import Comparison, compared
from railnomo.readback.reading import read_case
from railnomo.readback.report import report_text
from railnomo.readback.validation import validation_of

TEXT = (shipped("validation") / "published.toml").read_text(encoding="utf-8")
SIX_CASES = [
    ("model1", 60, 60, 8.79, 31.67, 10.690),
    ("model1", 100, 100, 8.79, 31.67, 7.014),
    ("model2", 80, 60, 5.52, None, 5.940),
    ("model2", 100, 80, 5.52, None, 5.052),
    ("model3", 60, 80, 6.21, 45.38, 17.903),
    ("model3", 60, 100, 6.21, 45.38, 23.778),
]


@pytest.fixture(scope="module")
def validation():
    return validation_of([committed(chart) for chart in CHARTS])


def figures(validation, title=""):
    return [
        figure for part in validation.published if title in part.title for figure in part.figures
    ]


@pytest.mark.parametrize(("chart", "leader", "follower", "block", "distance", "exact"), SIX_CASES)
def test_the_six_cases_read_within_two_hundredths_of_a_minute(
    chart, leader, follower, block, distance, exact
):
    speeds = {"leader_kmh": leader, "follower_kmh": follower}
    case = {"leader_kmh": leader, "block_km": block, "train_m": 400, "fixed_min": 1.5}
    if distance:
        case |= {"distance_km": distance, **speeds}
    assert read_case(committed(chart), case).reading == pytest.approx(exact, abs=0.02)
    assert read_case(committed("route"), speeds).reading == pytest.approx(exact, abs=0.02)


def test_every_committed_sheet_passes_a_sweep_of_over_a_thousand_cases(validation):
    assert validation.faults == ()
    for sheet in validation.sheets:
        assert sheet.verdict.cases > 1000
        assert sheet.verdict.worst_mm <= 0.05
        assert sheet.verdict.off_scale <= 0.01 * sheet.verdict.cases
        assert sheet.lettering.smallest_pt >= 6.99


def test_the_default_ranges_hold_every_published_case(validation):
    assert [
        figure.label for figure in figures(validation) if figure.file and figure.reading is None
    ] == []
    assert {figure.file for figure in figures(validation)} == {
        None,
        *(f"{chart}.pdf" for chart in CHARTS),
    }


def test_no_stated_figure_is_left_out(validation):
    labels = {figure.label for figure in figures(validation)}
    for label in re.findall(r'label = "(.*?)"', TEXT):
        assert label in labels or f"{label}, total" in labels


def test_the_papers_tables_are_read_whole(validation):
    irlik = [
        figure.unit
        for figure in figures(validation, "Signalling")
        if figure.paper and figure.reading
    ]
    assert (irlik.count("s"), irlik.count("trains/h")) == (18, 18)
    table = figures(validation, "Table 2")
    assert len(table) == 33
    assert all(
        abs(figure.reading - float(figure.paper)) < 1
        for figure in table
        if "total" not in figure.label
    )


def test_the_six_cases_touch_their_stairways_and_the_papers_rule_conflicts(validation):
    six = figures(validation, "Minimum headway")
    assert [figure.clearance_min for figure in six] == [0] * 12
    rule = [
        figure.clearance_min for figure in figures(validation) if figure.label.endswith("the rule")
    ]
    assert rule == pytest.approx([6.965 - 8.223, 11.123 - 12.450, 27.378 - 29.595], abs=0.002)


def test_a_note_stands_only_where_the_paper_differs(validation):
    for figure in figures(validation):
        if figure.why:
            assert compared(replace(figure, why=None)).faults, figure.label


def test_an_explained_figure_is_still_held_to_a_reference_value():
    for section in tomllib.loads(TEXT)["section"]:
        for case in section.get("case", []):
            for stated in (case, case.get("second", {}), case.get("on_the_way", {})):
                assert "exact" in stated or "why" not in stated, case["label"]


@pytest.mark.parametrize(
    ("chart", "stated", "changed", "fault"),
    [
        ("model2", 'paper = "5.1"', 'paper = "5.0"', "the paper has 5.0"),
        ("model2", 'exact = "5.940"', 'exact = "5.941"', "not 5.941"),
        ("model2", "block_km = 5.52", "block_km = 5.53", "the stairways have slack"),
        ("model2", "block_km = 5.52", "block_km = 5.51", "the stairways conflict"),
        ("route", "block = 7", "block = 6", "the critical block is 7, not 6"),
        ("single-track", "PF = { trains1 = 3", "PF = { trains1 = 2", "but railnomo tracks"),
    ],
)
def test_a_difference_is_a_fault(monkeypatch, tmp_path, chart, stated, changed, fault):
    (tmp_path / "published.toml").write_text(TEXT.replace(stated, changed), encoding="utf-8")
    monkeypatch.setattr(published, "shipped", lambda _: tmp_path)
    outcome = validation_of([committed(chart)])
    assert fault in " ".join(outcome.faults)
    assert "All checks passed" not in report_text(outcome)


def test_a_figure_is_compared_as_the_paper_rounds_it():
    figure = Comparison("", 16.63, "trains/h", paper="16")
    assert compared(figure).faults
    assert not compared(figure, down=True).faults


def test_a_case_outside_a_sheets_ranges_is_listed_as_not_read():
    sheet = committed("model2")
    definition = sheet.manifest.definition
    narrow = replace(definition, ranges={**definition.ranges, "leader_kmh": (90, 140)})
    sheet = replace(sheet, manifest=replace(sheet.manifest, definition=narrow))
    six = published.published_sections({"model2.pdf": sheet})[0].figures
    assert [(round(figure.exact, 3), figure.reading is None) for figure in six] == [
        (5.94, True),
        (5.052, False),
    ]


def test_the_report_is_the_same_in_any_order_and_names_no_folder(validation):
    text = report_text(validation)
    again = validation_of([committed(chart) for chart in reversed(CHARTS)])
    assert report_text(again) == text
    assert str(OUTPUT) not in text and "output/" not in text
    assert text.isascii()
    assert "fitted to this table" in " ".join(text.split())
