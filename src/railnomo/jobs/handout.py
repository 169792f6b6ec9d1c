"""A handout on one line: its findings, tables, diagrams and route chart in one PDF."""

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.draw.handout.pages import typeset_handout
from railnomo.jobs.sheet import proved_sheet
from railnomo.rail.line import Line
from railnomo.rail.study import Settings, study_line


def handout_pdf(line: Line, settings: Settings, paper: str) -> bytes:
    """Return the handout as PDF. The same line and settings give the same bytes."""
    study = study_line(line, settings)
    route = open_definition("route")
    ranges = {
        key: (min(low, study.slow_kmh), max(high, study.fast_kmh))
        for key, (low, high) in route.ranges.items()
    }
    constants = {"train_m": settings.train_m, "fixed_min": settings.fixed_min}
    chart = proved_sheet(fitted(route, ranges, constants, line), paper, line, upright=True)
    return typeset_handout(study, chart.printed.pdf, paper)
