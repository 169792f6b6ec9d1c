"""The attempts at a contour chart, each made in the light of the last."""

from collections.abc import Iterator

from railnomo.chart.network import build_network
from railnomo.chart.problem import Problem
from railnomo.draw.sheet.compose import Page, Sheet
from railnomo.draw.sheet.contours.compose import compose_contours
from railnomo.rail.line import Line

# Each attempt has a slightly smaller frame, and so other contours. A headway's are also drawn
# longer by a share, since on a long line 0.1 min is too fine to read at a crease.
_ATTEMPTS = ((0.0, 0.0), (1.0, 0.003), (2.5, 0.007), (4.5, 0.012))


def contour_sheets(problem: Problem, page: Page, line: Line | None) -> Iterator[Sheet]:
    network = build_network(problem)
    for spare_mm, longer in _ATTEMPTS:
        stretch = 1 + longer * bool(problem.definition.surface)
        yield compose_contours(problem, network, page, line, spare_mm, stretch)
