"""The papers' figures, each beside our closed form and our reading of the sheet.

No tolerance covers a difference: our figure, rounded as the paper rounds, must be the paper's,
or the case must say why it is not.
"""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from railnomo.chart.catalogue import open_definition
from railnomo.errors import InputError
from railnomo.files import shipped
from railnomo.rail.capacity import line_capacity
from railnomo.rail.linefile import read_line
from railnomo.rail.rounding import rounded_down
from railnomo.rail.stairway import clearance_min
from railnomo.rail.tracks.published import published_table
from railnomo.rail.train import Train
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading, read_case
from railnomo.readback.sweep import TOLERANCE_MM

Table = Mapping[str, Any]

_TOUCHING_MIN = 1e-9


@dataclass(frozen=True)
class Figure:
    label: str
    paper: str | None
    """As the paper prints it."""
    exact: float
    unit: str
    file: str | None = None
    reading: float | None = None
    error_mm: float | None = None
    hand_error: float | None = None
    clearance_min: float | None = None
    """Between the two trains' stairways at the exact headway: under zero is a conflict."""
    why: str | None = None
    fault: str | None = None


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    figures: tuple[Figure, ...]


def published_sections(sheets: Mapping[str, Printed]) -> tuple[Section, ...]:
    """Return the sections that concern any of these sheets."""
    text = (shipped("validation") / "published.toml").read_text(encoding="utf-8")
    names = {sheet.manifest.definition.name for sheet in sheets.values()}
    sections = []
    for section in tomllib.loads(text)["section"]:
        figures = [
            figure
            for case in section.get("case", [])
            for file, sheet in sheets.items()
            if _is_for(sheet, case)
            for figure in _figures(section, case, file, sheet)
        ]
        if names & set(section.get("beside", [])):
            figures += _line_capacities(section) if "method" in section else _table_2()
        if figures:
            sections.append(Section(section["title"], section["note"], tuple(figures)))
    return tuple(sections)


def _is_for(sheet: Printed, case: Table) -> bool:
    """A user's chart may have taken a bundled name, and a route chart may be of another line."""
    definition, line = sheet.manifest.definition, sheet.manifest.line
    if definition.name not in case["charts"]:
        return False
    if definition.table["equation"] != open_definition(definition.name).table["equation"]:
        return False
    return not definition.banded or (
        line is not None and line.posts_km == read_line(case["line"]).line.posts_km
    )


def _compared(figure: Figure, reference: str | None = None, down: bool = False) -> Figure:
    """Hold a figure to the paper's, to our own reference value and to the ink."""

    def like(printed: str, down: bool) -> str:
        digits = -int(Decimal(printed).as_tuple().exponent)
        return rounded_down(figure.exact, digits) if down else f"{figure.exact + 1e-9:.{digits}f}"

    fault = None
    if figure.paper and like(figure.paper, down) != figure.paper and not figure.why:
        fault = f"the paper has {figure.paper} and the closed form {figure.exact:.6g}."
    if reference and like(reference, False) != reference:
        fault = f"the closed form is {figure.exact:.6g}, not {reference}."
    if figure.error_mm is not None and not figure.error_mm <= TOLERANCE_MM:
        fault = f"{figure.file} reads {figure.reading:.6g}, {figure.error_mm:.3f} mm out."
    if abs(gap := figure.clearance_min or 0) > _TOUCHING_MIN:
        fault = f"the stairways {'conflict' if gap < 0 else 'have slack'}, by {abs(gap):.3g} min."
    return replace(figure, fault=fault)


def _figures(section: Table, case: Table, file: str, sheet: Printed) -> Iterator[Figure]:
    definition = sheet.manifest.definition
    values = {**section.get("values", {}), **case["values"]}
    known = (*definition.ranges, *definition.constants)
    try:
        readings = [
            read_case(sheet, {key: it for key, it in (values | more).items() if key in known})
            for more in ({}, *case.get("plus", []))
        ]
    except InputError:
        return  # this sheet was built for other ranges or constants
    exact = sum(it.exact for it in readings)
    clearance = None
    if "line" in case:
        speeds = (values["leader_kmh"], values["follower_kmh"])
        line = read_line(case["line"]).line
        clearance = clearance_min(line, *speeds, exact, values["train_m"], values["fixed_min"])
    figure = Figure(
        label=case["label"],
        paper=case.get("paper"),
        exact=exact,
        unit=readings[0].unit,
        file=file,
        reading=sum(it.reading for it in readings),
        error_mm=max(it.error_mm for it in readings),
        hand_error=sum(it.hand_error**2 for it in readings) ** 0.5,
        clearance_min=clearance,
        why=case.get("why"),
    )
    yield _compared(figure, case.get("exact"))
    if second := case.get("second"):
        turned = _on_second_side(figure, sheet, readings[0])
        turned = replace(turned, paper=second.get("paper"), why=second.get("why"))
        yield _compared(turned, second.get("exact"), down=section.get("second_down", False))


def _on_second_side(figure: Figure, sheet: Printed, reading: Reading) -> Figure:
    """Read the same point on the other side of the result's scale."""
    definition = sheet.manifest.definition
    second = definition.quantities[definition.result].second
    assert second is not None
    track, point = sheet.scales[definition.result].far_track, reading.steps[-1].points[-1]
    along = ((point.x_mm, point.y_mm) - track.start_mm) @ track.direction
    results = [reading.exact, reading.exact - reading.hand_error]
    exact, astray = second.value({definition.result: results}).tolist()
    return replace(
        figure,
        exact=exact,
        unit=second.unit,
        reading=float(track.value_at(along)),
        error_mm=float(abs(along - track.place_of(exact))),
        hand_error=abs(astray - exact),
    )


def _line_capacities(section: Table) -> Iterator[Figure]:
    line = read_line(section["line"]).line
    for case in section["method"]:
        first, second = (Train("", speed, section["train_m"]) for speed in case["speeds_kmh"])
        capacity = line_capacity(line, first, second, efficiency=case.get("efficiency", 1))
        figure = Figure(case["label"], None, getattr(capacity, case["figure"]), "trains")
        yield _compared(figure, case["exact"])


def _table_2() -> Iterator[Figure]:
    for row in published_table():
        figure = Figure(row.label, f"{row.paper:g}", row.ours, "trains/day", why=row.why)
        yield _compared(figure)
