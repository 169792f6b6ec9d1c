"""A handout on a service: its findings, tables and diagrams under real running, in one PDF."""

from pathlib import Path

from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.handout.service.pages import typeset_service_handout
from railnomo.errors import InputError
from railnomo.files import write_files
from railnomo.jobs.outputs import Tell, check_paper
from railnomo.jobs.service import all_passages
from railnomo.rail.running.service import Service
from railnomo.rail.running.study import ServiceStudy, study_service


def write_service_handout(
    service: Service,
    leader: str | None,
    follower: str | None,
    hours: float,
    efficiency: float,
    output: Path,
    paper: str,
    tell: Tell,
) -> ServiceStudy:
    """Write the handout, and return the figures in it."""
    check_paper(paper)
    asked = None
    if leader is not None and follower is not None:
        asked = service.train(leader).name, service.train(follower).name
    elif (leader, follower) != (None, None):
        raise InputError("Give both --leader and --follower, or neither for the longest headway.")
    study = study_service(service, all_passages(service, tell), asked, hours, efficiency)
    write_files({output: typeset_service_handout(study, chart_pdf=None, paper=paper)})
    words = (service.line.name, *service.line.stations, *service.trains, service.note)
    if warning := missing_glyph_note(" ".join(words)):
        tell(warning)
    return study
