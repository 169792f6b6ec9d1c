"""The attempts at a contour chart, in the order in which they are made."""

from collections.abc import Iterator

from railnomo.chart.contours.levels import CLOSE, OPEN
from railnomo.chart.network import build_network
from railnomo.chart.problem import Problem
from railnomo.draw.sheet.compose import Page, Sheet
from railnomo.draw.sheet.contours.compose import Attempt, compose_contours
from railnomo.rail.line import Line

# Open contours are the easiest to follow. Close ones serve narrow regions and sharp bends.
_ATTEMPTS = (
    Attempt(OPEN),
    Attempt(CLOSE),
    Attempt(CLOSE, spare_mm=1.0, longer=0.004),
    Attempt(CLOSE, spare_mm=2.5, longer=0.009),
)


def contour_sheets(problem: Problem, page: Page, line: Line | None) -> Iterator[Sheet]:
    network = build_network(problem)
    for attempt in _ATTEMPTS:
        yield compose_contours(problem, network, page, line, attempt)
