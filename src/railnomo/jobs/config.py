"""A set of charts kept in a TOML file, so that an office can build it again with one command."""

import contextlib
import dataclasses
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.fitting import check_names, needs_service, takes_line
from railnomo.definition.loader import check_range
from railnomo.definition.model import Definition
from railnomo.errors import InputError, suggest
from railnomo.inputs.keys import Keys, read_toml
from railnomo.inputs.line.file import BUNDLED, LineOptions, read_line
from railnomo.inputs.line.options import KEYS
from railnomo.inputs.service.file import BUNDLED_SERVICES
from railnomo.jobs.request import Changes, Request
from railnomo.jobs.trains import TrainChoice
from railnomo.paper import FORMATS, PAPERS
from railnomo.rail.line import Line

_KEYS = (
    *("format", "charts", "output", "paper", "formats", "field_book", "line"),
    *("ranges", "constants", "chart", "service", "leader", "follower"),
)


def read_config(path: Path, tell: Callable[[str], None], with_line: bool = True) -> Request:
    """Read a set. Paths in it start from the file's own folder."""
    table = read_toml(path)
    if "equation" in table:
        raise InputError(f"{path} is one chart, not a set of them. Leave out --config.")
    Keys(table, str(path), "", None).check_format()
    top = Keys(table, str(path), "", _KEYS)
    folder = path.parent
    charts = tuple(
        _beside(folder, chart) if chart.lower().endswith(".toml") else chart
        for chart in top.texts("charts", [])
    )
    opened = (
        top.placed("charts", open_definition, chart)
        for chart in charts or chart_names("service" in top)
    )
    definitions = {definition.name: definition for definition in opened}
    formats = tuple(kind.lower() for kind in top.texts("formats", ["pdf"]))
    for kind in formats or ("",):
        if kind not in FORMATS:
            raise top.fault("formats", f"cannot have '{kind}'. {suggest(kind, FORMATS)}")
    if "line" in top and not any(map(takes_line, definitions.values())):
        raise top.fault("line", "none of these charts can use it. Remove it, or add route.")
    for key in ("service", "leader", "follower"):
        if key in top and not any(map(needs_service, definitions.values())):
            raise top.fault(key, "none of these charts can use it. Remove it, or add running.")
    own = top.table("chart", definitions)
    return Request(
        charts=charts,
        output=_beside(folder, top.verbatim("output", "output")),
        paper=top.choice("paper", PAPERS, "a4"),
        formats=formats,
        shared_changes=_changes(top, list(definitions.values())),
        own_changes={
            name: _changes(own.table(name, ("ranges", "constants")), [definitions[name]])
            for name in own.names()
        },
        line=_line(top, folder, tell) if with_line and "line" in top else None,
        field_book=top.flag("field_book"),
        trains=_trains(top, folder),
    )


def _trains(top: Keys, folder: Path) -> TrainChoice:
    name, leader, follower = (
        top.verbatim(key) if key in top else None for key in ("service", "leader", "follower")
    )
    service = _beside(folder, name) if name and name.lower() not in BUNDLED_SERVICES else name
    return TrainChoice(service, leader, follower)


def _beside(folder: Path, text: str) -> Path:
    """A set written on Windows must open elsewhere too."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        raise InputError(
            f"This system's locale cannot spell the path '{text}'. Switch to UTF-8, or rename it."
        ) from None
    path = Path(text.replace("\\", "/"))
    return folder / (path.expanduser() if path.parts[:1] == ("~",) else path)


def _changes(keys: Keys, definitions: list[Definition]) -> Changes:
    ranges, constants = keys.table("ranges", None), keys.table("constants", None)
    changes = Changes(
        {key: ranges.pair(key) for key in ranges.names()},
        {key: constants.number(key) for key in constants.names()},
    )
    for key, bounds in changes.ranges.items():
        ranges.placed(key, check_names, definitions, {key: bounds}, {})
        for definition in (chart for chart in definitions if key in chart.ranges):
            ranges.placed(key, check_range, key, bounds, definition.quantities[key].limits)
    for key, value in changes.constants.items():
        constants.placed(key, check_names, definitions, {}, {key: value})
        for definition in (chart for chart in definitions if key in chart.constants):
            constants.placed(key, definition.quantities[key].limits.check, key, value)
    return changes


def _where(keys: Keys) -> tuple[str, ...]:
    """Read ``"Line=10"``, a list of such, or ``{ Line = 10 }``."""
    if keys.is_table("where"):
        columns = keys.table("where", None)
        return tuple(f"{column}={columns.verbatim(column)}" for column in columns.names())
    with contextlib.suppress(InputError):
        return (keys.verbatim("where"),)
    return tuple(keys.texts("where", []))


def _line_options(top: Keys) -> LineOptions:
    options: dict[str, Any] = {}
    if top.is_table("line"):
        keys = top.table("line", ("file", *KEYS.values()))
        for field in dataclasses.fields(LineOptions):
            if (key := KEYS[field.name]) in keys and key != "where":
                options[field.name] = keys.flag(key) if field.type is bool else keys.verbatim(key)
        options["where"] = _where(keys)
    return top.placed("line", lambda: LineOptions(**options))


def _line(top: Keys, folder: Path, tell: Callable[[str], None]) -> Line:
    options = _line_options(top)
    source = (
        top.table("line", None).verbatim("file") if top.is_table("line") else top.verbatim("line")
    )
    if not source.strip():
        raise top.fault("line", "names no file. Fill it in, or remove it.")
    where = source if source.lower() in BUNDLED else _beside(folder, source)
    read = top.placed("line", read_line, where, options)
    for sentence in read.understood:
        tell(sentence)
    return read.line
