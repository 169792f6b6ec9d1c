"""One definition made into a sheet that has passed every check on its own PDF."""

from dataclasses import dataclass

from railnomo.chart.layout.search import Layout
from railnomo.chart.network import Network, leading_to
from railnomo.chart.problem import Problem, prepare
from railnomo.definition.model import Definition
from railnomo.draw.sheet.compose import Sheet, compose, lay_out
from railnomo.errors import CheckError
from railnomo.rail.line import Line
from railnomo.readback.printed import Printed, printed_sheet
from railnomo.readback.verdict import Verdict, judge

_ATTEMPTS = 12
_SPARE_MM = 0.35
_CROWDED_MM = 2.0


@dataclass(frozen=True)
class Proved:
    problem: Problem
    sheet: Sheet
    printed: Printed
    verdict: Verdict


def proved_sheet(
    definition: Definition, paper: str, line: Line | None, upright: bool = False
) -> Proved:
    """Lay out, draw and read back until a sheet passes. The attempts are the same every time.

    Each further attempt searches from another seed and leaves the lettering more room. A panel
    that cannot hold its scales is cut in two.
    """
    problem = prepare(definition)
    cuts: frozenset[str] = frozenset()
    failures: list[tuple[str, ...]] = []
    for attempt in range(_ATTEMPTS):
        network = problem.network(cuts)
        layout = lay_out(
            problem, network, paper, attempt, _SPARE_MM * ((attempt + 1) // 2), upright
        )
        if (cut := _cut(network, layout)) and attempt < _ATTEMPTS // 2:
            cuts |= {cut}
            continue
        sheet = compose(problem, network, layout, paper, line)
        printed = printed_sheet(sheet.typeset("pdf"), definition.name)
        verdict = judge(printed)
        if not verdict.faults:
            return Proved(problem, sheet, printed, verdict)
        failures.append(verdict.faults)
    cure = "Narrow its ranges" + (", or use --paper a3." if paper != "a3" else ".")
    raise CheckError(
        f"{definition.origin}: no layout passed the checks, so nothing was written. The best had "
        f"this fault: {min(failures, key=len)[0]} {cure}"
    )


def _cut(network: Network, layout: Layout) -> str | None:
    """Return the quantity at which to halve the most crowded panel, if one is crowded."""
    plan = max(layout.plans, key=lambda it: it.crowding_mm)
    steps = plan.panel.steps
    inner = [step.target for step in steps[:-1] if step.kind == "ruler"]
    if plan.crowding_mm < _CROWDED_MM or not inner:
        return None
    middle = min(inner, key=lambda it: abs(2 * len(leading_to(steps, it)) - len(steps)))
    return network.scales[middle].quantity.key
