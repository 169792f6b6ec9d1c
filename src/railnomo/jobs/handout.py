"""A handout on one line: its findings, tables, diagrams and route chart in one PDF."""

from pathlib import Path

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.handout.pages import typeset_handout
from railnomo.files import write_files
from railnomo.jobs.outputs import Tell, check_paper
from railnomo.jobs.sheet import proved_sheet
from railnomo.rail.headway import Headway, minimum_headway
from railnomo.rail.line import Line, speed_limit_warning
from railnomo.rail.study import Settings, study_line


def write_handout(line: Line, settings: Settings, output: Path, paper: str, tell: Tell) -> Headway:
    """Write the handout, and return the headway that heads it."""
    check_paper(paper)
    write_files({output: handout_pdf(line, settings, paper)})
    if warning := missing_glyph_note(" ".join((line.name, *line.stations))):
        tell(warning)
    if warning := speed_limit_warning(line, settings.leader_kmh, settings.follower_kmh):
        tell(warning)
    return minimum_headway(
        line, settings.leader_kmh, settings.follower_kmh, settings.train_m, settings.fixed_min
    )


def handout_pdf(line: Line, settings: Settings, paper: str) -> bytes:
    """Return the handout as PDF. The same line and settings give the same bytes."""
    study = study_line(line, settings)
    route = open_definition("route")
    ranges = {
        key: (min(low, study.slow_kmh), max(high, study.fast_kmh))
        for key, (low, high) in route.ranges.items()
    }
    constants = {"train_m": settings.train_m, "fixed_min": settings.fixed_min}
    chart = proved_sheet(fitted(route, ranges, constants, line), paper, line)
    return typeset_handout(study, chart.printed.pdf, paper)
