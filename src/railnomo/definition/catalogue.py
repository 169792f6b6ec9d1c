"""Finding a definition: a bundled chart by its name, or a user's file by its path."""

import os
from collections.abc import Iterable
from pathlib import Path

from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition
from railnomo.errors import InputError, suggest
from railnomo.files import shipped
from railnomo.inputs.keys import read_toml

RUNNING = "running"


def chart_names(with_running: bool = False) -> list[str]:
    """The running chart has no equation of its own, so most work on all charts leaves it out."""
    names = sorted(path.stem for path in shipped("nomographs").glob("*.toml"))
    return [name for name in names if with_running or name != RUNNING]


def has_bundled(names: Iterable[str]) -> bool:
    """Whether a set of charts is known to be about railways. A user's own may be about anything."""
    return not set(names).isdisjoint(chart_names(with_running=True))


def definition_path(chart: str | os.PathLike[str]) -> Path:
    text = os.fspath(chart)
    if text.lower() in chart_names(with_running=True):
        return shipped("nomographs") / f"{text.lower()}.toml"
    if text.lower().endswith(".toml") or not isinstance(chart, str):
        return Path(text)
    raise InputError(
        f"Unknown chart '{text}'. {suggest(text, chart_names(with_running=True))} "
        "A definition of your own ends in .toml."
    )


def open_definition(chart: str | os.PathLike[str]) -> Definition:
    path = definition_path(chart)
    bundled = path.parent == shipped("nomographs")
    return load_definition(read_toml(path), path.stem, path.stem if bundled else str(path))


def catalogue() -> list[Definition]:
    """Return the bundled charts, grouped by the question that they answer."""
    definitions = [open_definition(chart) for chart in chart_names(with_running=True)]
    return sorted(definitions, key=lambda definition: definition.order)
