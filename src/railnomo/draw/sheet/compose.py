"""One attempt at a whole sheet: measure the words, lay out the scales, draw, typeset."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from railnomo.chart.accuracy import Accuracy, assess
from railnomo.chart.geometry import construct
from railnomo.chart.graduation import rule
from railnomo.chart.layout.boxes import Frame
from railnomo.chart.layout.search import PanelPlan, plan_layout
from railnomo.chart.manifest import ATTACHMENT, DrawnScale, Manifest
from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import walk
from railnomo.draw.sheet.plate import draw_plate, room_for
from railnomo.draw.sheet.scales import numeral_gap_mm
from railnomo.draw.sheet.words import sheet_words
from railnomo.draw.typeset import ask, figure_data, typeset
from railnomo.errors import InputError
from railnomo.paper import MARGIN_MM, PAPERS
from railnomo.rail.line import Line

_BREATH_MM = 1.6
_LEAST_HEIGHT_MM = 100.0
# The words are measured before the errors are known, with as many figures as they can have.
_WORDIEST = Accuracy(8.8, ((888, 8.8), (888, 8.8)), 8.8, 8.8, 0.0)


@dataclass(frozen=True)
class Layout:
    area: Frame
    plans: tuple[PanelPlan, ...]


@dataclass(frozen=True)
class Sheet:
    manifest: Manifest
    data: dict[str, Any]

    def typeset(self, kind: Literal["pdf", "svg"]) -> bytes:
        return typeset("sheet", self.data, kind)


def lay_out(problem: Problem, network: Network, paper: str, seed: int, spare_mm: float) -> Layout:
    """Lay the scales out in what the words leave of the page, with room to spare if asked."""
    width, height = PAPERS[paper]
    head, foot = ask("sheet", sheet_words(problem, network, paper, _WORDIEST), "heights")
    top = MARGIN_MM + head + _BREATH_MM
    left = MARGIN_MM + 0.4
    area = Frame(left, top, width - 2 * left, height - MARGIN_MM - foot - _BREATH_MM - top)
    if area.height_mm < _LEAST_HEIGHT_MM:
        raise InputError(
            f"{problem.definition.origin}: its words leave no room for the scales. Shorten them, "
            "or use --paper a3."
        )
    rooms = {key: room_for(scale, network, spare_mm) for key, scale in network.scales.items()}
    return Layout(area, plan_layout(problem, network, rooms, area, seed))


def compose(
    problem: Problem, network: Network, layout: Layout, paper: str, line: Line | None
) -> Sheet:
    ruled = {
        key: rule(axis, layout.plans[axis.scale.panel].frame, numeral_gap_mm)
        for key, axis in construct(network, layout.plans).items()
    }
    tracks = {key: each.track for key, each in ruled.items()}
    case = {key: np.array([value]) for key, value in problem.examples[0].values.items()}
    example = walk(tracks, network.steps, case)
    figure, sides = draw_plate(PAPERS[paper], layout.area, network, layout.plans, ruled, example)
    accuracy = assess(problem, network, tracks)
    drawn = []
    for key, scale in network.scales.items():
        track = tracks[key]
        start, end = map(tuple, track.points(np.array([0, track.length_mm])).round(3).tolist())
        drawn.append(
            DrawnScale(
                id=key,
                role=scale.role,
                symbol=scale.quantity.symbol,
                ends_mm=(start, end),
                side=sides[key],
                bands=scale.curve is not None,
                open_ended=track.open_ended,
            )
        )
    manifest = Manifest(problem.definition, paper, tuple(drawn), network.steps, accuracy, line)
    data = sheet_words(problem, network, paper, accuracy) | {
        "figure": figure_data(figure),
        "attachment": ATTACHMENT,
        "manifest": manifest.to_json(),
    }
    return Sheet(manifest, data)
