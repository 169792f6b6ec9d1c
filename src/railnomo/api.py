"""The public functions. Each raises ``InputError`` for bad input, and logs its notes."""

import logging
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from railnomo.definition.catalogue import catalogue
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.inputs.line.made import checked_line
from railnomo.inputs.line.options import as_conditions
from railnomo.jobs.build import build_set
from railnomo.jobs.calc import Calculation, calculate, calculate_file, equation_of, limit_warnings
from railnomo.jobs.capacity import (
    alternating_trains,
    listed_occupancy,
    real_capacity,
    steady_capacity,
)
from railnomo.jobs.config import read_config
from railnomo.jobs.handout import write_handout
from railnomo.jobs.headway import real_headway, steady_headway
from railnomo.jobs.new import write_new
from railnomo.jobs.outputs import DIAGRAM_SUFFIXES, output_path
from railnomo.jobs.read import check_reading, read_sheet, write_marked
from railnomo.jobs.request import Changes, Request
from railnomo.jobs.run import run_on_line, run_on_path
from railnomo.jobs.service import open_service
from railnomo.jobs.servicehandout import write_service_handout
from railnomo.jobs.tracks import compare_tracks
from railnomo.jobs.trains import TrainChoice
from railnomo.jobs.validate import validate_sheets
from railnomo.rail.capacity import Capacity
from railnomo.rail.compression import Compression
from railnomo.rail.headway import Headway
from railnomo.rail.line import Line
from railnomo.rail.models import PaperComparison
from railnomo.rail.running.headways import ServiceCapacity, ServiceHeadway
from railnomo.rail.running.journey import Journey
from railnomo.rail.signals.target import SignalPlan
from railnomo.rail.study import Settings
from railnomo.rail.tracks.layouts import Plan, TrackLayout, Unworkable
from railnomo.rail.tracks.section import Section
from railnomo.readback.printed import open_sheet
from railnomo.readback.reading import Reading
from railnomo.readback.validation import Validation

__all__ = [
    "Calculation",
    "Capacity",
    "Compression",
    "Headway",
    "Journey",
    "Line",
    "PaperComparison",
    "Plan",
    "Reading",
    "ServiceCapacity",
    "ServiceHeadway",
    "SignalPlan",
    "Unworkable",
    "Validation",
]

_Place = str | os.PathLike[str]
_LOG = logging.getLogger("railnomo")


def _tell(text: str) -> None:
    _LOG.log(logging.WARNING if text.startswith("Warning") else logging.INFO, text)


def _line(line: Line | _Place) -> Line:
    return checked_line(line) if isinstance(line, Line) else load_line(line)


def _diagram(name: _Place | None) -> Path | None:
    return None if name is None else output_path(name, DIAGRAM_SUFFIXES, "diagram")


def list_charts() -> dict[str, str]:
    """Return the bundled charts' names, each with its title."""
    return {chart.name: chart.words.title for chart in catalogue()}


def load_line(
    source: _Place,
    *,
    unit: str | None = None,
    start: str | None = None,
    end: str | None = None,
    reverse: bool = False,
    sort: bool = False,
    name_column: str | None = None,
    distance_column: str | None = None,
    distances: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    where: str | Iterable[str] | Mapping[str, object] = (),
    rows: str | None = None,
    skip_missing: bool = False,
) -> Line:
    """Read a line file, or ``nnk-nr`` or ``mp-kk``.

    The options are those of the commands; ``start`` and ``end`` are ``--from`` and ``--to``.
    ``where`` is ``"Line=10"``, a list of such, or ``{"Line": 10}``.
    """
    options = LineOptions(
        unit,
        start,
        end,
        reverse,
        sort,
        name_column,
        distance_column,
        encoding,
        sheet,
        distances,
        decimal,
        as_conditions(where),
        rows,
        skip_missing,
    )
    found = read_line(source, options)
    for sentence in found.understood:
        _tell(sentence)
    return found.line


def headway(
    line: Line | _Place,
    leader_kmh: float,
    follower_kmh: float,
    *,
    train_m: float = 400.0,
    fixed_min: float = 1.5,
    diagram: _Place | None = None,
) -> Headway:
    """Return the exact minimum headway on a line, its critical block and every block's own.

    Speeds are constant. ``diagram`` is a PDF, SVG or PNG file to draw the stairways in.
    """
    case = leader_kmh, follower_kmh, train_m, fixed_min
    return steady_headway(_line(line), *case, _diagram(diagram), _tell).headway


def compare_paper(
    line: Line | _Place,
    leader_kmh: float,
    follower_kmh: float,
    *,
    train_m: float = 400.0,
    fixed_min: float = 1.5,
) -> PaperComparison:
    """Set the model that Sangphong et al. (2018) would choose beside the exact headway."""
    case = leader_kmh, follower_kmh, train_m, fixed_min
    return steady_headway(_line(line), *case, None, _tell).paper


def capacity(
    line: Line | _Place,
    leader_kmh: float,
    follower_kmh: float | None = None,
    *,
    train_m: float = 400.0,
    follower_m: float | None = None,
    slowest_kmh: float | None = None,
    fixed_min: float = 1.5,
    hours: float = 24.0,
    efficiency: float = 1.0,
) -> Capacity:
    """Return the trains in a period by four methods, for one type or two that alternate."""
    trains = alternating_trains(leader_kmh, follower_kmh, train_m, follower_m)
    return steady_capacity(_line(line), trains, fixed_min, hours, efficiency, slowest_kmh, _tell)


def occupancy(
    line: Line | _Place,
    trains: _Place,
    *,
    fixed_min: float = 1.5,
    hours: float = 24.0,
    encoding: str | None = None,
) -> Compression:
    """Return the headway of every pair in a file of trains, and the time that they all occupy."""
    return listed_occupancy(_line(line), trains, encoding, fixed_min, hours, _tell)


def tracks(
    *,
    length_km: float = Section.length_km,
    speed1_kmh: float = Section.speed1_kmh,
    speed2_kmh: float = Section.speed2_kmh,
    train1_m: float = Section.train1_m,
    train2_m: float = Section.train2_m,
    wait_min: float = Section.wait_min,
    block_km: float = Section.block_km,
    max_cycle_min: float = Section.max_cycle_min,
    layout: TrackLayout | None = None,
    diagram: _Place | None = None,
) -> tuple[Plan | Unworkable, ...]:
    """Compare single track, double track and side tracks. The defaults are the published case."""
    section = Section(
        length_km, speed1_kmh, speed2_kmh, train1_m, train2_m, wait_min, block_km, max_cycle_min
    )
    return compare_tracks(section, layout, _diagram(diagram), _tell)


def handout(
    line: Line | _Place,
    output: _Place,
    *,
    leader_kmh: float = Settings.leader_kmh,
    follower_kmh: float = Settings.follower_kmh,
    train_m: float = Settings.train_m,
    fixed_min: float = Settings.fixed_min,
    hours: float = Settings.hours,
    efficiency: float = Settings.efficiency,
    paper: str = "a4",
) -> Path:
    """Write the handout on a line's headway and capacity at constant speeds; return its path."""
    path = output_path(output, (".pdf",), "output")
    settings = Settings(leader_kmh, follower_kmh, train_m, fixed_min, hours, efficiency)
    write_handout(_line(line), settings, path, paper.lower(), _tell)
    return path


def plan_signals(
    line: Line | _Place,
    leader_kmh: float,
    follower_kmh: float,
    target_min: float,
    *,
    train_m: float = 400.0,
    fixed_min: float = 1.5,
) -> SignalPlan:
    """Return the fewest new signals that meet a target headway at constant speeds."""
    case = leader_kmh, follower_kmh, train_m, fixed_min
    plan = steady_headway(_line(line), *case, None, _tell, target_min).plan
    assert plan is not None
    return plan


def run(
    line: Line | _Place, service: _Place, train: str | None = None, *, diagram: _Place | None = None
) -> Journey:
    """Return the running times of one train of a service file, or of the service ``nnk-nr``."""
    return run_on_line(open_service(service, _line(line), _tell), train, _diagram(diagram), _tell)


def run_path(
    path: _Place,
    stock: _Place,
    *,
    train: str | None = None,
    path_id: str | None = None,
    diagram: _Place | None = None,
) -> Journey:
    """Run railtoolkit rolling stock over a railtoolkit path, from rest to rest."""
    return run_on_path(Path(path), Path(stock), path_id, train, _diagram(diagram), _tell)


def service_headway(
    line: Line | _Place,
    service: _Place,
    leader: str,
    follower: str,
    *,
    leader_kmh: float | None = None,
    follower_kmh: float | None = None,
    buffer_min: float = 0.0,
    diagram: _Place | None = None,
) -> ServiceHeadway:
    """Return the minimum headway of two trains of a service; the speeds replace their top ones."""
    opened = open_service(service, _line(line), _tell, buffer_min)
    trains = (leader, leader_kmh), (follower, follower_kmh)
    return real_headway(opened, *trains, None, _diagram(diagram), _tell)[0]


def service_signals(
    line: Line | _Place,
    service: _Place,
    leader: str,
    follower: str,
    target_min: float,
    *,
    leader_kmh: float | None = None,
    follower_kmh: float | None = None,
    buffer_min: float = 0.0,
) -> SignalPlan:
    """Return the fewest new signals that meet a target headway for two trains of a service."""
    opened = open_service(service, _line(line), _tell, buffer_min)
    trains = (leader, leader_kmh), (follower, follower_kmh)
    _, plan = real_headway(opened, *trains, target_min, None, _tell)
    assert plan is not None
    return plan


def service_capacity(
    line: Line | _Place,
    service: _Place,
    *,
    buffer_min: float = 0.0,
    hours: float = 24.0,
    efficiency: float = 1.0,
) -> ServiceCapacity:
    """Return the headway of every pair of a service's trains, and its compressed cycle."""
    opened = open_service(service, _line(line), _tell, buffer_min)
    return real_capacity(opened, hours, efficiency, _tell)


def service_handout(
    line: Line | _Place,
    service: _Place,
    output: _Place,
    *,
    leader: str | None = None,
    follower: str | None = None,
    buffer_min: float = 0.0,
    hours: float = 24.0,
    efficiency: float = 1.0,
    paper: str = "a4",
) -> Path:
    """Write the handout on a service, with real running on every page; return its path."""
    path = output_path(output, (".pdf",), "output")
    opened = open_service(service, _line(line), _tell, buffer_min)
    write_service_handout(opened, leader, follower, hours, efficiency, path, paper.lower(), _tell)
    return path


def new(name: _Place, *, source: _Place | None = None, service: bool = False) -> Path:
    """Write ``NAME.toml``: a commented definition, a copy of the chart ``source``, or a service."""
    return write_new(os.fspath(name), None if source is None else os.fspath(source), service)[0]


def calc(
    chart: _Place,
    values: Mapping[str, float | str],
    *,
    line: Line | _Place | None = None,
    service: _Place | None = None,
    leader: str | None = None,
    follower: str | None = None,
) -> Calculation:
    """Work out a chart's equation. ``values`` has its inputs, and any constants to change.

    With the result among them and one input left out, that input is found. The last three
    arguments are for the chart ``running``.
    """
    opened = None if line is None else _line(line)
    definition = equation_of(chart, opened, TrainChoice(service, leader, follower), _tell)
    found = calculate(definition, values)
    for warning in limit_warnings(None if service else opened, [found]):
        _tell(warning)
    return found


def calc_cases(
    chart: _Place,
    cases: _Place,
    values: Mapping[str, float | str] | None = None,
    *,
    line: Line | _Place | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    service: _Place | None = None,
    leader: str | None = None,
    follower: str | None = None,
) -> tuple[Calculation, ...]:
    """Work out each row of a file of cases. ``values`` fills what the file leaves out."""
    opened = None if line is None else _line(line)
    definition = equation_of(chart, opened, TrainChoice(service, leader, follower), _tell)
    found = calculate_file(definition, os.fspath(cases), values or {}, encoding, sheet)
    for sentence in (
        *found.understood,
        *limit_warnings(None if service else opened, found.results),
    ):
        _tell(sentence)
    return found.results


def build(
    *charts: _Place,
    output: _Place | None = None,
    paper: str | None = None,
    formats: Iterable[str] = (),
    ranges: Mapping[str, tuple[float, float]] | None = None,
    constants: Mapping[str, float] | None = None,
    line: Line | _Place | None = None,
    config: _Place | None = None,
    service: _Place | None = None,
    leader: str | None = None,
    follower: str | None = None,
) -> list[Path]:
    """Build and prove sheets, by default all of them as A4 PDFs in ``output``; return the files.

    Raises ``CheckError``, having written nothing, if a sheet cannot be made to pass.
    """
    kept = Request() if config is None else read_config(Path(config), _tell, line is None)
    request = kept.overridden(
        charts,
        output,
        paper,
        [formats] if isinstance(formats, str) else formats,
        Changes(ranges or {}, constants or {}),
        None if line is None else _line(line),
        TrainChoice(service, leader, follower),
    )
    return build_set(request, _tell)


def read(
    sheet: _Place, values: Mapping[str, float | str], *, mark: _Place | None = None
) -> Reading:
    """Read one case off a sheet's ink, and draw it on the copy ``mark`` if one is named.

    With the result among ``values`` and one input left out, the sheet is read backwards.
    Raises ``CheckError`` if the ink disagrees with the equation.
    """
    printed = open_sheet(sheet)
    reading = read_sheet(printed, values)
    check_reading(printed, reading)
    if mark is not None:
        write_marked(printed, values, reading, Path(mark))
    return reading


def validate(*paths: _Place) -> Validation:
    """Check sheets, or folders of them. A fault is reported in the result, not raised."""
    return validate_sheets(paths or ("output",), _tell)
