"""One attempt at a whole sheet: measure the words, lay out the scales, draw, typeset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from railnomo.chart.accuracy import assess
from railnomo.chart.families import rule_grid
from railnomo.chart.geometry import construct
from railnomo.chart.graduation import rule
from railnomo.chart.grid import Grid
from railnomo.chart.layout.arrangement import Arrangement
from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.search import Layout, plan_layout
from railnomo.chart.manifest import ATTACHMENT, Caption, DrawnScale, Manifest
from railnomo.chart.network import Network
from railnomo.chart.numerals import chosen_numerals
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram
from railnomo.chart.safety import SafetyRule, safe_figure
from railnomo.chart.steps import Step
from railnomo.chart.track import Track
from railnomo.chart.worked import drawn_examples, example_of, written_figures
from railnomo.definition.model import Example
from railnomo.definition.numbers import printed
from railnomo.definition.starts import by_the_rules
from railnomo.draw.sheet import instructions, worksheet
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.example import example_lines
from railnomo.draw.sheet.legend import band_noun, legend_of
from railnomo.draw.sheet.plate import draw_plate, far_side, room_for
from railnomo.draw.sheet.scales import numeral_gap_mm
from railnomo.draw.sheet.tableplace import draw_table, with_table
from railnomo.draw.sheet.words import sheet_words
from railnomo.draw.sheet.worksheet import WorksheetRow
from railnomo.draw.typeset import ask, figure_data, typeset
from railnomo.errors import InputError
from railnomo.paper import MARGIN_MM, PAPERS
from railnomo.rail.line import Line

# Between the scales' lettering and the rules above and below it.
_BREATH_MM = 1.1
_LEAST_HEIGHT_MM = 100.0
# Strokes and glyphs overhang their boxes a little.
_INSET_MM = MARGIN_MM + 0.3
# The worksheet is measured before the errors are known, with as many words as its rule can have.
_WORDIEST = SafetyRule(8.5, 0.01, "elsewhere by amount", 8.88)


@dataclass(frozen=True)
class Sheet:
    manifest: Manifest
    data: dict[str, Any]
    exact: Nomogram
    """Its scales as they were constructed, to set beside those in the ink."""

    def typeset(self, kind: Literal["pdf", "svg"]) -> bytes:
        return typeset("sheet", self.data, kind)


@dataclass(frozen=True)
class Page:
    """A sheet's heading and notes, and what they leave for the scales and the worksheet."""

    paper: str
    examples: tuple[Example, ...]
    words: dict[str, Any]
    body: Frame
    line: Line | None


def set_page(problem: Problem, paper: str, line: Line | None = None) -> Page:
    examples, (width, height) = drawn_examples(problem), PAPERS[paper]
    words = sheet_words(problem, examples) | {"page": (width, height), "margin": _INSET_MM}
    head, foot = (round(size, 2) for size in ask("sheet", words, "heights"))
    body = Frame(
        _INSET_MM, _INSET_MM + head, width - 2 * _INSET_MM, height - 2 * _INSET_MM - head - foot
    )
    return Page(paper, examples, words, body, line)


def lay_out(
    problem: Problem, arrangement: Arrangement, page: Page, spare_mm: float, size: float = 1.0
) -> Layout:
    """Lay the scales out above the worksheet, leaving their lettering ``spare_mm`` more room.

    With a ``size`` under 1, they take only that share of the height.
    """
    network = arrangement.network
    rooms = {key: room_for(scale, network, spare_mm) for key, scale in network.scales.items()}
    area = drawing_area(problem, network, page, spare_mm)
    unused_mm = (1 - size) * area.height_mm
    area = replace(area, y_mm=area.y_mm + unused_mm / 2, height_mm=area.height_mm - unused_mm)
    layout = plan_layout(problem, arrangement, rooms, area)
    legend = legend_of(problem.definition, network, page.line)
    return with_table(legend, problem, layout, rooms) if legend else layout


def drawing_area(problem: Problem, network: Network, page: Page, spare_mm: float) -> Frame:
    """Return what the worksheet leaves of the page's body."""
    definition, body = problem.definition, page.body
    figures = []
    for example in page.examples:
        cases = {key: np.array([value]) for key, value in example.values.items()}
        values = by_the_rules(definition, problem.starts, cases).values
        rough = {key: float(f"{value[0]:.4g}") for key, value in values.items()}
        figures.append({**definition.constants, **rough, **example.values})
    entries = _entries(
        problem, network, dict.fromkeys(network.steps, figures[-1]), _WORDIEST, 888.8
    )
    height = (
        body.height_mm - worksheet.height_mm(entries, body.width_mm) - 2 * _BREATH_MM - spare_mm
    )
    if height < _LEAST_HEIGHT_MM:
        raise InputError(
            f"{definition.origin}: its words leave no room for the scales. Shorten them"
            f"{', or use --paper a3' * (page.paper != 'a3')}."
        )
    return replace(body, y_mm=body.y_mm + _BREATH_MM, height_mm=height)


def compose(problem: Problem, layout: Layout, page: Page) -> Sheet:
    definition, network = problem.definition, layout.arrangement.network
    axes = construct(layout)
    gridded = {
        key: rule_grid(axis, numeral_gap_mm)
        for key, axis in axes.items()
        if axis.scale.shape == "grid"
    }
    with chosen_numerals(definition, network):
        ruled = {
            key: rule(axis, numeral_gap_mm) for key, axis in axes.items() if key not in gridded
        }
    loci: dict[str, Track | Grid] = {key: each.track for key, each in ruled.items()}
    loci |= {key: each.grid for key, each in gridded.items()}
    nomogram = Nomogram(definition, network.steps, loci, problem.starts)
    cases = tuple(example.values for example in page.examples)
    canvas = Canvas(*PAPERS[page.paper])
    legend = legend_of(definition, network, page.line)
    rows = draw_table(canvas, legend, layout.table) if legend and layout.table else []
    plate = draw_plate(canvas, definition, layout, ruled, example_lines(nomogram, cases), gridded)

    drawn = []
    for key, scale in network.scales.items():
        start, end = map(tuple, loci[key].ends_mm.round(3).tolist())
        far = far_side(scale, network)
        symbol, side = scale.quantity.symbol, plate.sides[key]
        drawn.append(
            DrawnScale(
                key,
                scale.role,
                symbol,
                (start, end),
                side,
                far,
                key in ruled and ruled[key].track.open_ended,
                scale.shape,
            )
        )
    return finished(problem, network, page, nomogram, canvas, drawn, (*plate.captions, *rows))


def finished(
    problem: Problem,
    network: Network,
    page: Page,
    nomogram: Nomogram,
    canvas: Canvas,
    drawn: Sequence[DrawnScale],
    titles: Sequence[Caption],
) -> Sheet:
    """Add the worksheet to a canvas that has its scales, and describe the sheet."""
    definition, cases = problem.definition, tuple(example.values for example in page.examples)
    shown = example_of(nomogram, cases)
    accuracy = assess(problem, nomogram, cases[0])
    assert accuracy.rule
    figures = [written_figures(nomogram, case) for case in cases]
    reading = _as_printed(network, figures[0][definition.result])
    safe = safe_figure(nomogram, accuracy.rule, cases[0], reading)
    by_step = {step: figures[shown.get(step, 0)] for step in network.steps}
    entries = _entries(problem, network, by_step, accuracy.rule, safe)
    top = page.body.y_mm + page.body.height_mm - worksheet.height_mm(entries, page.body.width_mm)
    captions = (
        *titles,
        *worksheet.draw_worksheet(canvas, entries, replace(page.body, y_mm=top)),
    )

    manifest = Manifest(
        definition,
        page.paper,
        tuple(drawn),
        network.steps,
        cases,
        accuracy,
        page.line,
        problem.starts,
        captions,
    )
    data = {
        "figure": figure_data(canvas.figure),
        "attachment": ATTACHMENT,
        "manifest": manifest.to_json(),
    }
    return Sheet(manifest, page.words | data, nomogram)


def _as_printed(network: Network, result: float) -> float:
    """The margin is added to the figure as it is printed, and a sum's total has five digits."""
    return float(f"{result:.{5 if network.steps[-1].kind == 'sum' else 7}g}")


def _entries(
    problem: Problem,
    network: Network,
    figures: Mapping[Step, Mapping[str, float]],
    safety: SafetyRule,
    safe_result: float,
) -> Sequence[WorksheetRow]:
    """Return the worksheet's rows: the steps, the safety rule, and then any lesser steps."""
    definition = problem.definition
    lesser = instructions.lesser_steps(definition, network)
    marked = {
        key for step in network.steps if step.kind in ("ruler", "ladder") for key in step.sources
    }

    def entry(step: Step) -> WorksheetRow:
        written = step.kind == "sum" or step.target not in marked
        unit = definition.quantities[step.target].unit if written else None
        if step.kind == "ladder" and band_noun(definition) == "Block":
            unit = "block"
        return WorksheetRow(
            "step",
            instructions.instruction(problem, network, step),
            step.target,
            step.number,
            instructions.working(definition, network, step, figures[step]),
            unit,
        )

    steps = [step for step in network.steps if step.kind != "carry"]
    entries = [entry(step) for step in steps if step not in lesser]
    result = definition.quantities[definition.result]
    sentence = instructions.bold(instructions.safety_sentence(definition, safety))
    if definition.safe_rounding == "nearest":
        entries.append(WorksheetRow("rule", sentence))
    else:
        reading = _as_printed(network, figures[network.steps[-1]][result.key])
        working = f"{printed(reading)} becomes {printed(safe_result)}"
        entries.append(
            WorksheetRow("rule", sentence, working=working, unit=result.unit, least_lines=2)
        )
    if (words := instructions.second_unit(definition)) and (second := result.second):
        other = float(second.value({result.key: safe_result}))
        working = f"{printed(safe_result, 5)} gives {printed(other, 3)}"
        entries.append(WorksheetRow("conversion", words, working=working, unit=second.unit))
    if lesser:
        heading = instructions.lesser_heading(problem, network, safety)
        entries.append(WorksheetRow("heading", heading))
    return entries + [entry(step) for step in steps if step in lesser]
