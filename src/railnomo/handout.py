"""A handout on one line: its findings, tables, diagrams and route chart in one PDF."""

from railnomo.draw.handout.pages import typeset_handout
from railnomo.errors import InputError, suggest
from railnomo.paper import PAPERS
from railnomo.pipeline import route_pdf
from railnomo.rail.line import Line
from railnomo.rail.models import PUBLISHED_SPEEDS_KMH
from railnomo.rail.study import Settings, study_line


def handout_pdf(line: Line, settings: Settings | None = None, paper: str = "a4") -> bytes:
    """Return the handout as PDF. The same line and settings give the same bytes."""
    if paper not in PAPERS:
        raise InputError(f"Unknown paper '{paper}'. {suggest(paper, PAPERS)}")
    study = study_line(line, settings or Settings())
    route = route_pdf(
        line,
        train_m=study.settings.train_m,
        fixed_min=study.settings.fixed_min,
        paper=paper,
        speeds_kmh=(
            min(PUBLISHED_SPEEDS_KMH[0], study.slow_kmh),
            max(PUBLISHED_SPEEDS_KMH[-1], study.fast_kmh),
        ),
    )
    return typeset_handout(study, route, paper)
