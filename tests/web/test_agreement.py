"""Every chart's page against ``read`` on the same sheet, at cases drawn at random."""

import re

import numpy as np
import pytest
from pages import EVERY_CHART, sheet_of

from railnomo.definition.cases import closed_form, joined, sample, usual_sample
from railnomo.draw.collision import overlapping
from railnomo.errors import InputError
from railnomo.readback.reading import read_case, start_rule
from railnomo.readback.spaces import SECOND_FIGURE

SHOWN = """(cases) => cases.map((values) => {
    const form = document.forms[0];
    for (const name in values) form.elements[name].value = values[name];
    show();
    const text = (id) => document.getElementById(id).textContent;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const frame = overlay.getBoundingClientRect();
    const mm = mmPerPixel();
    const inMm = ({ left, top, right, bottom }) =>
        [left, top, right, bottom].map((at, i) => (at - (i % 2 ? frame.y : frame.x)) * mm);
    return {
        reading: text("reading"), safe: text("safe"),
        aside: text("aside"), problem: text("problem"),
        error: document.getElementById("hand-error").value, errorShown: text("hand-error"),
        boxes: Object.fromEntries(all("[data-box]").map((g) => [g.dataset.box, g.textContent])),
        lines: all("#lines .line").length,
        numbers: all("#lines .number circle").map((disc) => inMm(disc.getBoundingClientRect())),
    };
})"""


def cases_of(sheet):
    """The example, usual cases, cases from anywhere, and those at and below each scale's start."""
    manifest, definition = sheet.manifest, sheet.manifest.definition
    anywhere = sample(definition, 20, seed=6)
    step = max(len(next(iter(anywhere.values()))) // 25, 1)
    anywhere = {key: values[::-step] for key, values in anywhere.items()}
    columns = joined(usual_sample(definition, 12, seed=6), anywhere)
    rows = np.column_stack(list(columns.values())).tolist()
    cases = [dict(manifest.example), *(dict(zip(columns, row, strict=True)) for row in rows)]
    speeds = [key for key in definition.ranges if key.endswith("_kmh")]
    for gap in (0, 0.5, -0.5) if len(speeds) == 2 else ():
        cases.append(cases[0] | {speeds[0]: 70.0, speeds[1]: 70.0 + gap})
    for key in manifest.starts.keys() & definition.ranges.keys():
        cases.append(cases[0] | {key: manifest.starts[key] / 2})
    return cases


def number(text):
    return float(text.split()[0].replace("−", "-"))


def assert_agrees(sheet, case, shown):
    try:
        expected = read_case(sheet, case)
    except InputError:
        assert shown["reading"] == "No reading"
        return 0
    definition, tiny = sheet.manifest.definition, 1e-3 * expected.hand_error
    assert number(shown["reading"]) == pytest.approx(expected.reading, rel=1.1e-3, abs=tiny)
    side = {"up": 1, "down": -1, "nearest": 0}[definition.safe_rounding]
    assert side * (number(shown["reading"]) - expected.reading) >= -1e-4 * abs(expected.reading)
    assert float(shown["error"]) == pytest.approx(expected.hand_error, rel=1e-4)
    stated = float(re.search(r"±([\d.e-]+)", shown["errorShown"])[1])
    assert 0.9999 * expected.hand_error <= stated <= 1.1 * expected.hand_error
    if side:
        assert number(shown["safe"]) == number(shown["boxes"].pop("")) == expected.safe
    if second := shown["boxes"].pop(SECOND_FIGURE, None):
        converted = definition.in_second_unit(expected.safe if side else expected.reading, 4)
        assert number(second) == pytest.approx(converted, rel=1e-3)
    assert (expected.band or "") in shown["aside"]
    for ladder in (step for step in sheet.manifest.steps if step.kind == "ladder"):
        if expected.band:
            assert expected.band.startswith(shown["boxes"].pop(ladder.target) + ":")
    assert ("safe side" in shown["aside"]) == bool(start_rule(sheet, expected))
    assert shown["problem"] == " ".join(f"Warning. {text}" for text in expected.cautions)

    found = {step.points[-1].scale: step.points[-1].value for step in expected.steps}
    sums = {step.points[-1].scale for step in expected.steps if step.kind == "sum"}
    assert shown["boxes"].keys() >= {definition.result, *sums}
    for key, figure in shown["boxes"].items():
        assert number(figure) == pytest.approx(found.get(key, 0), rel=1.1e-3, abs=tiny), key
    lines = [step for step in expected.steps if step.kind not in ("sum", "carry")]
    assert shown["lines"] == len(lines)
    for disc in shown["numbers"]:
        assert not overlapping(disc, sheet.ink.text_boxes).any()
    return len(shown["numbers"]) / len(lines) if lines else 1


def assert_finds_each_input_again(page, sheet):
    definition, case = sheet.manifest.definition, dict(sheet.manifest.examples[-1])
    found = page.evaluate(
        "([given, wanted]) => sheet.inputs.map((key) => new Sweep(given, key).solutions(wanted))",
        [case, read_case(sheet, case).reading],
    )
    for key, values in zip(definition.ranges, found, strict=True):
        level = np.ptp(closed_form(definition, case | {key: case[key] * np.array([1, 1.01])})) == 0
        assert level or pytest.approx(case[key], rel=5e-3, abs=1e-3) in values, key


@pytest.mark.parametrize("chart", EVERY_CHART)
def test_a_page_agrees_with_read_forwards_and_backwards(visit, bare, chart):
    page, sheet = visit(bare(chart)), sheet_of(bare(chart))
    cases = cases_of(sheet)
    numbered = []
    for case, shown in zip(cases, page.evaluate(SHOWN, cases), strict=True):
        try:
            numbered.append(assert_agrees(sheet, case, shown))
        except AssertionError as error:
            error.add_note(f"At {case}")
            raise
    assert np.mean(numbered) > 0.8  # most cases were read, and most lines found room for a number
    assert_finds_each_input_again(page, sheet)
