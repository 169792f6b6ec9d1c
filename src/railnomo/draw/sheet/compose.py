"""One attempt at a whole sheet: measure the words, lay out the scales, draw, typeset."""

from dataclasses import dataclass
from typing import Any, Literal

from railnomo.chart.accuracy import Accuracy, assess
from railnomo.chart.geometry import construct
from railnomo.chart.graduation import rule
from railnomo.chart.layout.boxes import Frame
from railnomo.chart.layout.search import Layout, plan_layout
from railnomo.chart.manifest import ATTACHMENT, DrawnScale, Manifest
from railnomo.chart.network import Network, Scale
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram
from railnomo.draw.sheet.plate import draw_plate, room_for
from railnomo.draw.sheet.scales import numeral_gap_mm
from railnomo.draw.sheet.words import sheet_words
from railnomo.draw.typeset import ask, figure_data, typeset
from railnomo.errors import InputError
from railnomo.paper import MARGIN_MM, PAPERS
from railnomo.rail.line import Line

_BREATH_MM = 1.6
_LEAST_HEIGHT_MM = 100.0
_LOWER_BY = 0.15
# The words are measured before the errors are known, with as many figures as they can have.
_WORDIEST = Accuracy(0.88, ((88, 0.88), (88, 0.88)), 0.88, {})


@dataclass(frozen=True)
class Sheet:
    manifest: Manifest
    data: dict[str, Any]

    def typeset(self, kind: Literal["pdf", "svg"]) -> bytes:
        return typeset("sheet", self.data, kind)


def lay_out(
    problem: Problem, network: Network, paper: str, seed: int, spare_mm: float, upright: bool
) -> Layout:
    """Lay the scales out in what the words leave of the page, turning it unless ``upright``."""
    pages = [PAPERS[paper], PAPERS[paper][::-1]][: 1 if upright else 2]
    words = sheet_words(problem, network, _WORDIEST) | {"pages": pages, "margin": MARGIN_MM}
    areas = []
    for (width, height), (head, foot) in zip(pages, ask("sheet", words, "heights"), strict=True):
        left, top = MARGIN_MM + 0.4, MARGIN_MM + head + _BREATH_MM
        area = Frame(left, top, width - 2 * left, height - MARGIN_MM - foot - _BREATH_MM - top)
        # A scale of another length takes other ticks, which may be all that it lacked.
        less = area.height_mm * _LOWER_BY * max(spare_mm - 0.5, 0)
        lower = Frame(left, top + less / 2, area.width_mm, area.height_mm - less)
        areas += [lower] * (area.height_mm >= _LEAST_HEIGHT_MM)
    if not areas:
        raise InputError(
            f"{problem.definition.origin}: its words leave no room for the scales. Shorten them, "
            "or use --paper a3."
        )
    rooms = {key: room_for(scale, network, spare_mm) for key, scale in network.scales.items()}
    return plan_layout(problem, network, rooms, areas, seed)


def _far_side(scale: Scale) -> Literal["bare", "bands", "unit", "fine"]:
    if scale.curve:
        return "bands"
    if scale.quantity.second:
        return "fine" if scale.fine else "unit"
    return "bare"


def compose(
    problem: Problem, network: Network, layout: Layout, paper: str, line: Line | None
) -> Sheet:
    ruled = {
        key: rule(axis, layout.plans[axis.scale.panel].frame, numeral_gap_mm)
        for key, axis in construct(network, layout.plans).items()
    }
    tracks = {key: each.track for key, each in ruled.items()}
    fine_tracks = {scale.id: ruled[scale.id].fine_track for scale in network.fine_scales}
    nomogram = Nomogram(problem.definition, network.steps, tracks, fine_tracks)
    case = problem.examples[0].values
    page = PAPERS[paper][:: -1 if layout.area.width_mm > PAPERS[paper][0] else 1]
    figure, sides = draw_plate(page, layout, network, ruled, nomogram.way(case))
    accuracy = assess(problem, nomogram)
    drawn = []
    for key, scale in network.scales.items():
        track = tracks[key]
        start, end = map(tuple, track.ends_mm.round(3).tolist())
        drawn.append(
            DrawnScale(
                id=key,
                role=scale.role,
                symbol=scale.quantity.symbol,
                ends_mm=(start, end),
                side=sides[key],
                far_side=_far_side(scale),
                open_ended=track.open_ended,
            )
        )
    manifest = Manifest(
        problem.definition, paper, tuple(drawn), network.steps, case, accuracy, line
    )
    data = sheet_words(problem, network, accuracy) | {
        "pages": [page],
        "margin": MARGIN_MM,
        "figure": figure_data(figure),
        "attachment": ATTACHMENT,
        "manifest": manifest.to_json(),
    }
    return Sheet(manifest, data)
