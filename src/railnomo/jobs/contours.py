"""The attempts at a contour chart, in the order in which they are made."""

from collections.abc import Iterator

import numpy as np

from railnomo.chart.contours.levels import CLOSE, OPEN
from railnomo.chart.network import build_network
from railnomo.chart.problem import Problem
from railnomo.definition.surface import allowance
from railnomo.draw.sheet.compose import Page, Sheet
from railnomo.draw.sheet.contours.compose import Attempt, compose_contours
from railnomo.jobs.failure import UndrawableError
from railnomo.readback.sweep import read_cases

# Open contours are the easiest to follow. Close ones serve narrow regions and sharp bends.
_ATTEMPTS = (
    Attempt(OPEN),
    Attempt(CLOSE),
    Attempt(CLOSE, spare_mm=1.0, longer=0.004),
    Attempt(CLOSE, spare_mm=2.5, longer=0.009),
)
# So many speeds on each axis lie about 1 mm apart on A4.
_SPEEDS_TRIED = 180


def contour_sheets(problem: Problem, page: Page) -> Iterator[Sheet]:
    """Leave out a running chart that reads short in some spot, which its proof could miss."""
    definition, network = problem.definition, build_network(problem)
    for attempt in _ATTEMPTS:
        sheet = compose_contours(problem, network, page, attempt)
        if not (fault := definition.surface and _short_reading(sheet)):
            yield sheet
    if fault:
        error = UndrawableError(
            f"{definition.origin}: its contours cannot be drawn well enough, so nothing was "
            f"written: {fault}"
        )
        error.keys = (definition.result,)
        raise error


def _short_reading(sheet: Sheet) -> str | None:
    ranges = sheet.manifest.definition.ranges
    axes = (np.geomspace(*ends, _SPEEDS_TRIED) for ends in ranges.values())
    leader, follower = (grid.ravel() for grid in np.meshgrid(*axes))
    found = read_cases(sheet.exact, dict(zip(ranges, (leader, follower), strict=True)))
    errors = found.reading - found.exact
    shares = -errors / allowance(found.exact, errors)
    if shares[at := shares.argmax()] <= 1:
        return None
    return f"at {leader[at]:.4g} and {follower[at]:.4g} km/h they read {-errors[at]:.2f} min short."
