"""One definition made into a sheet that has passed every check on its own PDF."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from railnomo.chart.layout.arrangement import arrange
from railnomo.chart.layout.search import CROWDED_MM, Layout
from railnomo.chart.network import build_network
from railnomo.chart.problem import Problem, prepare
from railnomo.definition.merging import with_drawn_curves
from railnomo.definition.model import Definition
from railnomo.draw.sheet.compose import Page, Sheet, compose, lay_out, set_page
from railnomo.jobs.contours import contour_sheets
from railnomo.jobs.failure import Failure, refusal
from railnomo.rail.line import Line
from railnomo.readback.printed import Printed, printed_sheet
from railnomo.readback.verdict import Verdict, judge

# More room for the lettering, attempt by attempt. It also shortens the scales a little, so that
# they take other ticks.
_SPARE_MM = (0.0, 1.0, 2.5, 4.5)
# The last attempts take only this share of the height. Where a scale comes to a standstill, as a
# sine does at 90 degrees, round ticks are neither crowded nor too far apart at some sizes only.
_SIZES = (0.85, 0.7, 0.55)


@dataclass(frozen=True)
class Proved:
    problem: Problem
    sheet: Sheet
    printed: Printed
    verdict: Verdict


def proved_sheet(
    definition: Definition, paper: str, line: Line | None, most_attempts: int | None = None
) -> Proved:
    """Lay out, draw and read back until a sheet passes. The attempts are the same every time."""
    problem = prepare(with_drawn_curves(definition))
    page = set_page(problem, paper, line)
    attempts = contour_sheets if definition.has_contours else _ruled_sheets
    failures: list[Failure] = []
    for sheet in islice(attempts(problem, page), most_attempts):
        printed = printed_sheet(sheet.typeset("pdf"), definition.name)
        verdict = judge(printed)
        if not verdict.faults:
            return Proved(problem, sheet, printed, verdict)
        failures.append(Failure(sheet, printed, verdict, page))
        if failures[-1].fault_in_words or failures[-1].fault_in_bands:
            break
        if sum(one.misreads_grossly for one in failures) > 1:
            break
        if len(failures) >= len(_SPARE_MM) and not failures[-1].only_in_ticks:
            break
    raise refusal(min(failures, key=lambda failure: len(failure.verdict.faults)))


def _ruled_sheets(problem: Problem, page: Page) -> Iterator[Sheet]:
    for spare_mm in _SPARE_MM:
        yield compose(problem, uncrowded_layout(problem, page, spare_mm), page)
    for size in _SIZES:
        yield compose(problem, uncrowded_layout(problem, page, 0.0, size), page)


def uncrowded_layout(problem: Problem, page: Page, spare_mm: float, size: float = 1.0) -> Layout:
    cuts: frozenset[str] = frozenset()
    while True:
        layout = lay_out(problem, arrange(build_network(problem, cuts)), page, spare_mm, size)
        if (cut := _cut(layout)) is None or cut in cuts:
            return layout
        cuts |= {cut}


def _cut(layout: Layout) -> str | None:
    """Return the quantity at which to halve a panel that cannot hold its lettering."""
    plan = max(layout.plans, key=lambda plan: plan.crowding_mm)
    read = {strip.step.target for strip in plan.strips if strip.middle}
    shared = [strip.right for strip in plan.strips[:-1] if strip.right in read]
    return shared[len(shared) // 2] if shared and plan.crowding_mm >= CROWDED_MM else None
