"""A handout on a service: its findings, tables and diagrams under real running, in one PDF."""

from pathlib import Path

from railnomo.definition.catalogue import RUNNING, open_definition
from railnomo.definition.trains import with_trains
from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.handout.service.pages import typeset_service_handout
from railnomo.errors import CheckError, InputError
from railnomo.files import write_files
from railnomo.jobs.outputs import Tell, check_paper
from railnomo.jobs.running import widest_proved
from railnomo.jobs.service import all_passages
from railnomo.rail.running.pair import TrainPair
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
    chart_pdf = _chart(study, paper, tell)
    write_files({output: typeset_service_handout(study, chart_pdf, paper)})
    words = (service.line.name, *service.line.stations, *service.trains, service.note)
    if warning := missing_glyph_note(" ".join(words)):
        tell(warning)
    return study


def _chart(study: ServiceStudy, paper: str, tell: Tell) -> bytes | None:
    """Return the running chart of the handout's pair. The handout can stand without it."""
    service, headway = study.service, study.asked.headway
    leader, follower = (service.train(one.name) for one in (headway.leader, headway.follower))
    pair = TrainPair(service, leader, follower)
    try:
        chart = with_trains(open_definition(RUNNING), pair)
        return widest_proved(chart, paper, service.line).printed.pdf
    except (InputError, CheckError) as error:
        tell(f"Warning: the handout has no chart, since railnomo build running would say: {error}")
        return None
