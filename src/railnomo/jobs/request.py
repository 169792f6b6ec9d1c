"""What a build is asked for, and the definitions that follow from it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from railnomo.definition.catalogue import catalogue, open_definition
from railnomo.definition.fitting import check_names, fitted, needs_line, needs_service, takes_line
from railnomo.definition.model import Definition, Range
from railnomo.errors import InputError, suggest
from railnomo.jobs.outputs import Tell
from railnomo.jobs.trains import NO_TRAINS, TrainChoice, fitted_to_trains
from railnomo.paper import FORMATS, PAPERS
from railnomo.rail.line import Line

TAKEN_NAMES = ("field-book", "index")
"""Of the files that a build writes besides its sheets."""


@dataclass(frozen=True)
class Changes:
    ranges: Mapping[str, Range] = field(default_factory=dict)
    constants: Mapping[str, float] = field(default_factory=dict)

    def then(self, later: "Changes") -> "Changes":
        return Changes({**self.ranges, **later.ranges}, {**self.constants, **later.constants})


@dataclass(frozen=True)
class Request:
    charts: tuple[str | os.PathLike[str], ...] = ()
    """Names and paths. None at all means the whole catalogue, with its field book."""
    output: Path = Path("output")
    paper: str = "a4"
    formats: tuple[str, ...] = ("pdf",)
    shared_changes: Changes = Changes()
    """A set's, for every chart that has these names. A part of the set may have none of them."""
    own_changes: Mapping[str, Changes] = field(default_factory=dict)
    """A set's, for one chart each. They outrank the shared ones."""
    changes: Changes = Changes()
    """Asked for now, so some chart must have each name. They outrank a set's."""
    line: Line | None = None
    field_book: bool = False
    trains: TrainChoice = NO_TRAINS

    def __post_init__(self) -> None:
        if self.paper not in PAPERS:
            raise InputError(f"Unknown paper '{self.paper}'. {suggest(self.paper, PAPERS)}")
        for kind in self.formats or ("",):
            if kind not in FORMATS:
                raise InputError(f"Unknown format '{kind}'. {suggest(kind, FORMATS)}")

    def line_of(self, definition: Definition) -> Line | None:
        """Only a chart that was fitted to the line has a note of it."""
        return self.line if definition.words.line_note else None

    def overridden(
        self,
        charts: Iterable[str | os.PathLike[str]],
        output: str | os.PathLike[str] | None,
        paper: str | None,
        formats: Iterable[str],
        changes: Changes,
        line: Line | None,
        trains: TrainChoice = NO_TRAINS,
    ) -> "Request":
        """Return the request with whatever is given here in place of its own."""
        kinds = (kind.strip().lower() for listed in formats for kind in listed.split(","))
        named = tuple(charts)
        # A set's line is no fault where only charts that take none are picked from the set.
        if self.line and (not named or any(takes_line(open_definition(chart)) for chart in named)):
            line = line or self.line
        if not named or any(needs_service(open_definition(chart)) for chart in named):
            trains = self.trains.then(trains)
        return replace(
            self,
            charts=named or self.charts,
            output=self.output if output is None else Path(output),
            paper=self.paper if paper is None else paper.lower(),
            formats=tuple(dict.fromkeys(kinds)) or self.formats,
            changes=self.changes.then(changes),
            line=line,
            trains=trains,
        )


def definitions_for(request: Request, tell: Tell = lambda _: None) -> list[Definition]:
    """Return the charts with the request's line, ranges and constants in them."""
    definitions = [open_definition(chart) for chart in dict.fromkeys(request.charts)] or [
        chart
        for chart in catalogue()
        if (request.trains.given if needs_service(chart) else request.line or not needs_line(chart))
    ]
    seen = set(TAKEN_NAMES)
    for definition in definitions:
        if definition.name.casefold() in seen:
            raise InputError(
                f"{definition.origin}: another file of this build is called {definition.name}. "
                "Rename the definition, or build it into another folder."
            )
        seen.add(definition.name.casefold())
    if request.line and not any(map(takes_line, definitions)):
        takers = ", ".join(definition.name for definition in catalogue() if takes_line(definition))
        names = ", ".join(definition.name for definition in definitions)
        raise InputError(f"{names} cannot use a line. Leave it out, or build {takers}.")
    check_names(definitions, request.changes.ranges, request.changes.constants)
    fits = []
    for definition in fitted_to_trains(definitions, request.line, request.trains, tell):
        own = request.own_changes.get(definition.name, Changes())
        changes = request.shared_changes.then(own).then(request.changes)
        fits.append(fitted(definition, changes.ranges, changes.constants, request.line))
    return fits
