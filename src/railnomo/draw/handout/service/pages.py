"""The words, tables and drawings of a handout on a service, put together and typeset."""

from dataclasses import replace
from typing import Any

from railnomo.draw.diagrams.paths import PATH_PENS
from railnomo.draw.diagrams.running import pair_movers
from railnomo.draw.diagrams.speeds import speed_figure
from railnomo.draw.diagrams.stairways import Mover, stairway_figure
from railnomo.draw.handout.layout import TypeArea, extent_words
from railnomo.draw.handout.service import findings, tables
from railnomo.draw.handout.service.plots import blocks_figure, signal_figure
from railnomo.draw.typeset import figure_data, typeset
from railnomo.rail.rounding import rounded_up
from railnomo.rail.running.study import ServiceStudy
from railnomo.tables.text import counted

# More stairways than this side by side cannot be told apart.
_MOST_STAIRWAYS = 7
_TABLE_ROW_MM = 5.5


def typeset_service_handout(study: ServiceStudy, chart_pdf: bytes | None, paper: str) -> bytes:
    """Return the handout. A chart is one page of the same paper, and goes in unscaled as page 4."""
    area, service = TypeArea(paper), study.service
    width_mm, height_mm, line = area.width_mm, area.height_mm, service.line
    blocks, shown = len(line.stations) - 1, len(study.journeys)
    asked = study.asked.headway
    first = dict.fromkeys((asked.leader.name, asked.follower.name, *study.journeys))
    drawn = [
        replace(study.journeys[name], train=findings.called(study, name, 40))
        for name in list(first)[: len(PATH_PENS)]
    ]
    times, capacities = tables.time_table(study), tables.capacity_table(study)
    speeds_mm = min(height_mm - 72 - _TABLE_ROW_MM * (shown + len(times["rows"])), 130)
    cycle_mm = min(height_mm - 50 - _TABLE_ROW_MM * len(capacities), 60.0 + 16 * blocks)
    data = {
        **area.template_data(line),
        "subtitle": (
            f"{counted(blocks, 'block')}, {extent_words(line)}. Trains accelerate, brake and stop."
            + f"\n{service.note}".rstrip()
        ),
        "period": findings.period_words(study),
        "efficiency": f"{study.capacity.efficiency:g}",
        "steady_fixed": f"{asked.constant_fixed_min:g} min",
        "headlines": findings.headlines(study),
        "findings": findings.findings(study),
        "pair": findings.pair_words(study, asked),
        "blocks": figure_data(
            blocks_figure(study, (width_mm, min(height_mm - 140, 44.0 + 12 * blocks)))
        ),
        "train_table": tables.train_table(study),
        "train_note": _left_out(len(service.trains), shown, "listed"),
        "speeds": figure_data(speed_figure(service, drawn, (width_mm, speeds_mm))),
        "speeds_note": _left_out(len(service.trains), len(drawn), "drawn"),
        "time_table": times,
        "pair_table": tables.pair_table(study),
        "parts_table": tables.parts_table(study),
        "block_table": tables.block_table(study),
        "has_chart": chart_pdf is not None,
        "stairways": _stairways(study, (width_mm, (height_mm - 58) / 2)),
        "capacity_table": capacities,
        "cycle": _cycle(study, (width_mm, cycle_mm)),
        "signal_table": tables.signal_table(study),
        "signal": _signal(study, (width_mm, height_mm - 188)),
        "assumptions": findings.assumptions(study),
    }
    return typeset("handout-service", data, files={"chart.pdf": chart_pdf} if chart_pdf else None)


def _left_out(kinds: int, shown: int, how: str) -> str:
    return f"Of {kinds} kinds of train, {shown} are {how}." if shown < kinds else ""


def _stairways(study: ServiceStudy, size_mm: tuple[float, float]) -> list[dict[str, Any]]:
    return [
        {
            "title": f"Headway of {findings.pair_words(study, headway)}.",
            "caption": (
                f"{rounded_up(headway.headway_min)} min, set by block "
                f"{findings.block_words(study, headway.critical_block)}."
            ),
            "figure": figure_data(
                stairway_figure(study.service.line, pair_movers(headway), size_mm)
            ),
        }
        for headway in (case.headway for case in study.cases[:2])
    ]


def _cycle(study: ServiceStudy, size_mm: tuple[float, float]) -> dict[str, Any]:
    """Draw the cycle with the first train of the next, or as much of it as can be read."""
    order = study.service.order
    names = [*order, order[0]][:_MOST_STAIRWAYS]
    while len(set(names)) > len(PATH_PENS):
        names.pop()
    movers = [Mover(findings.called(study, name, 40), study.passages[name]) for name in names]
    drawn = f"The first {len(names)} are drawn."
    if len(names) > len(order):
        drawn = "The last begins the next cycle."
    return {
        "caption": (
            f"{counted(len(order), 'train')} every {rounded_up(study.capacity.compressed_min)} "
            f"min, each as close as it can follow. {drawn}"
        ),
        "figure": figure_data(stairway_figure(study.service.line, movers, size_mm)),
    }


def _signal(study: ServiceStudy, size_mm: tuple[float, float]) -> dict[str, Any] | None:
    signal = study.cycle_signal or study.asked.signal
    if signal is None:
        return None
    return {
        "caption": (
            f"In block {findings.block_words(study, signal.block)}. Where it is level, another "
            "block is critical."
        ),
        "figure": figure_data(signal_figure(study, signal.block, size_mm)),
    }
