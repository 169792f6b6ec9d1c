"""A handout on one line: its findings, tables, diagrams and route chart in one PDF."""

import re
from contextlib import suppress
from pathlib import Path

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import round_down, round_up
from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.handout.pages import typeset_handout
from railnomo.errors import CheckError, InputError
from railnomo.files import write_files
from railnomo.jobs.advice import long_line_note
from railnomo.jobs.outputs import Tell, check_paper
from railnomo.jobs.sheet import Proved, proved_sheet
from railnomo.rail.headway import Headway, minimum_headway
from railnomo.rail.line import Line, speed_limit_warning
from railnomo.rail.study import Settings, study_line

# A chart that is moved to the handout's speeds reaches this many times beyond them.
_ABOUT = 1.5
# A scale of speeds that spans more than this ratio reads too poorly. Each train then has its own.
_WIDEST = 12


def write_handout(line: Line, settings: Settings, output: Path, paper: str, tell: Tell) -> Headway:
    """Write the handout, and return the headway that heads it."""
    check_paper(paper)
    study, chart = study_line(line, settings), route_sheet(line, settings, paper)
    write_files({output: typeset_handout(study, chart.printed.pdf, paper)})
    warnings = (
        missing_glyph_note(" ".join((line.name, *line.stations))),
        speed_limit_warning(line, settings.leader_kmh, settings.follower_kmh),
        long_line_note(chart),
    )
    for warning in filter(None, warnings):
        tell(warning)
    return minimum_headway(
        line, settings.leader_kmh, settings.follower_kmh, settings.train_m, settings.fixed_min
    )


def route_sheet(line: Line, settings: Settings, paper: str) -> Proved:
    """Return the handout's route chart. If its speeds defeat it, the chart has the usual ones."""
    chart = route_chart_of(line, settings)
    usual = open_definition("route").ranges
    if chart.ranges != usual:
        with suppress(CheckError, InputError):
            return proved_sheet(chart, paper, line)
    try:
        return proved_sheet(fitted(chart, usual, {}, line), paper, line)
    except (CheckError, InputError) as error:
        # Its advice on ranges is for `build`; a handout has no such option.
        cause = re.sub(r" (Keep|Use) .*", "", str(error))
        raise CheckError(f"{cause} railnomo headway and capacity give the same figures.") from None


def route_chart_of(line: Line, settings: Settings) -> Definition:
    """Return the route chart with its usual speeds, widened or moved to hold the handout's."""
    route = open_definition("route")
    speeds = {"leader_kmh": settings.leader_kmh, "follower_kmh": settings.follower_kmh}
    slow, fast = sorted(speeds.values())
    low, high = route.ranges["leader_kmh"]
    choices = [(min(low, round_down(slow, 1)), max(high, round_up(fast, 2))), _about(slow, fast)]
    both = next((bounds for bounds in choices if bounds[1] <= _WIDEST * bounds[0]), None)
    ranges = {key: both or _about(kmh, kmh) for key, kmh in speeds.items()}
    constants = {"train_m": settings.train_m, "fixed_min": settings.fixed_min}
    return fitted(route, ranges, constants, line)


def _about(slow_kmh: float, fast_kmh: float) -> Range:
    return round_down(slow_kmh / _ABOUT, 1), round_up(fast_kmh * _ABOUT, 1)
