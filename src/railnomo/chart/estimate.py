"""The hand error that a definition's sheet would have, without drawing it."""

import math

from railnomo.chart.contours.estimate import contour_error
from railnomo.chart.layout.arrangement import arrange
from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.rooms import Room
from railnomo.chart.layout.search import CROWDED_MM, plan_layout
from railnomo.chart.network import build_network
from railnomo.chart.problem import prepare
from railnomo.chart.scale import Scale
from railnomo.definition.model import Definition
from railnomo.paper import MARGIN_MM, PAPERS

# Typical heights of a sheet's heading and notes together, and of each row of its worksheet.
_WORDS_MM, _ROW_MM = 52.0, 5.2


def estimated_error(definition: Definition, paper: str) -> float:
    """Return the share of the result that nine usual cases in ten are read within."""
    problem = prepare(definition)
    network, (width, height) = build_network(problem), PAPERS[paper]
    height -= _WORDS_MM + _ROW_MM * max(step.number for step in network.steps)
    area = Frame(MARGIN_MM, MARGIN_MM, width - 2 * MARGIN_MM, height - 2 * MARGIN_MM)
    if definition.has_contours:
        return contour_error(problem, network, area)
    arrangement = arrange(network)
    rooms = {key: _typical_room(scale) for key, scale in arrangement.network.scales.items()}
    layout = plan_layout(problem, arrangement, rooms, area)
    crowded = any(not plan.crowding_mm < CROWDED_MM for plan in layout.plans)
    return math.inf if crowded else layout.error


def _typical_room(scale: Scale) -> Room:
    if scale.role == "turning":
        return Room(0, 0, 0, 0, 5)
    return Room(8, 8 if scale.quantity.second else 0, 16, 12, 5)
