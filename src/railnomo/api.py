"""The public functions. Each raises ``InputError`` for bad input, and logs its notes."""

import dataclasses
import logging
import math
import os
from collections.abc import Iterable, Mapping
from itertools import pairwise
from pathlib import Path

from railnomo.definition.catalogue import catalogue
from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions, read_line
from railnomo.jobs.build import build_set
from railnomo.jobs.calc import Calculation, calculate, equation_of
from railnomo.jobs.config import read_config
from railnomo.jobs.read import check_reading, write_marked
from railnomo.jobs.request import Changes, Request
from railnomo.jobs.validate import validate_sheets
from railnomo.rail.headway import Headway, minimum_headway
from railnomo.rail.line import Line
from railnomo.readback.printed import open_sheet
from railnomo.readback.reading import Reading, read_case
from railnomo.readback.validation import Validation

__all__ = ["Calculation", "Headway", "Line", "Reading", "Validation"]

_Place = str | os.PathLike[str]
_LOG = logging.getLogger("railnomo")


def _tell(text: str) -> None:
    _LOG.log(logging.WARNING if text.startswith("Warning") else logging.INFO, text)


def _line(line: Line | _Place) -> Line:
    if not isinstance(line, Line):
        return load_line(line)
    posts = line.posts_km
    if len(posts) < 2 or len(posts) != len(line.stations):
        raise InputError(f"The line {line.name} needs two stations or more, each with one post.")
    if posts[0] != 0 or not all(start < end < math.inf for start, end in pairwise(posts)):
        raise InputError(f"The posts of the line {line.name} must start at 0 km and rise.")
    return dataclasses.replace(
        line, stations=tuple(line.stations), posts_km=tuple(map(float, posts))
    )


def list_charts() -> dict[str, str]:
    """Return the bundled charts' names, each with its title."""
    return {it.name: it.words.title for it in catalogue()}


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
) -> Line:
    """Read a line file, or ``nnk-nr`` or ``mp-kk``.

    The options are those of the commands; ``start`` and ``end`` are ``--from`` and ``--to``.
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
) -> Headway:
    """Return the exact minimum headway on a line, its critical block and every block's own."""
    return minimum_headway(_line(line), leader_kmh, follower_kmh, train_m, fixed_min)


def calc(
    chart: _Place, values: Mapping[str, float], *, line: Line | _Place | None = None
) -> Calculation:
    """Work out a chart's equation. ``values`` has its inputs, and any constants to change."""
    return calculate(equation_of(chart, None if line is None else _line(line)), values)


def build(
    *charts: _Place,
    output: _Place | None = None,
    paper: str | None = None,
    formats: Iterable[str] = (),
    ranges: Mapping[str, tuple[float, float]] | None = None,
    constants: Mapping[str, float] | None = None,
    line: Line | _Place | None = None,
    config: _Place | None = None,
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
    )
    return build_set(request, _tell)


def read(sheet: _Place, values: Mapping[str, float], *, mark: _Place | None = None) -> Reading:
    """Read one case off a sheet's ink, and draw it on the copy ``mark`` if one is named.

    Raises ``CheckError`` if the ink disagrees with the equation.
    """
    printed = open_sheet(sheet)
    reading = read_case(printed, values)
    check_reading(printed, reading)
    if mark is not None:
        write_marked(printed, values, reading, Path(mark))
    return reading


def validate(*paths: _Place) -> Validation:
    """Check sheets, or folders of them. A fault is reported in the result, not raised."""
    return validate_sheets(paths or ("output",), _tell)
