"""The cases of ``validation/published.toml``, read off whichever sheets are being checked."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from railnomo.definition.cases import through_blocks
from railnomo.files import shipped
from railnomo.inputs.line.file import read_line
from railnomo.rail.headway import NOISE_MIN, minimum_headway
from railnomo.rail.stairway import clearance_min
from railnomo.readback.figures import Comparison, compared, read_figure
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading
from railnomo.readback.worked import table_2, worked_figures

_Table = Mapping[str, Any]


@dataclass(frozen=True)
class Source:
    title: str
    note: str
    figures: tuple[Comparison, ...]


def published_sections(sheets: Mapping[str, Printed]) -> tuple[Source, ...]:
    """Return the sections that concern any of these sheets, which are keyed by their files."""
    text = (shipped("validation") / "published.toml").read_text(encoding="utf-8")
    ours = {file: sheet for file, sheet in sheets.items() if sheet.bundled}
    sections = []
    for section in tomllib.loads(text)["section"]:
        figures = [
            figure
            for case in section.get("case", [])
            for file, sheet in ours.items()
            if _is_for(sheet, case)
            for figure in _figures(section, case, file, sheet)
        ]
        figures += table_2(section, ours)
        if figures:
            figures += worked_figures(section)
            sections.append(Source(section["title"], section["note"], tuple(figures)))
    return tuple(sections)


def _is_for(sheet: Printed, case: _Table) -> bool:
    """A route chart may be of another line."""
    definition, line = sheet.manifest.definition, sheet.manifest.line
    if definition.name not in case["charts"]:
        return False
    return not definition.banded or (
        line is not None and line.posts_km == read_line(case["line"]).line.posts_km
    )


def _figures(section: _Table, case: _Table, file: str, sheet: Printed) -> Iterator[Comparison]:
    values = {**section.get("values", {}), **case.get("values", {})}
    figure, reading = read_figure(case["label"], file, sheet, values)
    if "line" in case:
        figure = _against_stairways(figure, reading, case, values)
    sides = [(figure, case, False)]
    if (second := case.get("second")) and _has_our_second_side(sheet):
        turned = _on_second_side(figure, sheet, reading)
        sides.append((turned, second, section.get("second_down", False)))
    if (way := case.get("on_the_way")) and reading:
        sides += [(side, way, False) for side in _on_the_way(way, file, sheet, values)]
    for side, stated, down in sides:
        side = replace(side, paper=stated.get("paper"), why=stated.get("why"))
        yield compared(side, stated.get("exact"), down)


def _against_stairways(
    figure: Comparison, reading: Reading | None, case: _Table, values: Mapping[str, float]
) -> Comparison:
    """Run both trains over the whole line at this headway, whichever block the chart took."""
    line = read_line(case["line"]).line
    speeds = (values["leader_kmh"], values["follower_kmh"])
    fixed = (values["train_m"], values["fixed_min"])
    gap = clearance_min(line, *speeds, figure.exact, *fixed)
    block = minimum_headway(line, *speeds, *fixed).critical_block
    found = "touch" if abs(gap) <= NOISE_MIN else "conflict" if gap < 0 else "have slack"
    faults = []
    if found != case.get("stairways", "touch"):
        faults.append(f"the stairways {found}: their least gap is {gap:.3g} min.")
    if block != case["block"]:
        faults.append(f"the critical block is {block}, not {case['block']}.")
    if reading and reading.band and not reading.band.startswith(f"{block}:"):
        faults.append(f"{figure.file} names the block {reading.band}, not block {block}.")
    gap = 0.0 if found == "touch" else gap
    return replace(figure, clearance_min=gap, critical_block=block, faults=tuple(faults))


def _has_our_second_side(sheet: Printed) -> bool:
    """A user's copy of a chart may have dropped its result's second unit, or changed it."""
    assert sheet.bundled
    ours, theirs = (
        definition.quantities[definition.result]
        for definition in (sheet.bundled, sheet.manifest.definition)
    )
    return ours.second == theirs.second


def _on_second_side(figure: Comparison, sheet: Printed, reading: Reading | None) -> Comparison:
    """Read the same point on the other side of the result's scale."""
    definition = sheet.manifest.definition
    second = definition.quantities[definition.result].second
    assert second is not None
    results = [figure.exact, figure.exact - (figure.hand_error or 0)]
    exact, astray = second.value({definition.result: results}).tolist()
    turned = Comparison(figure.label, exact, second.unit, file=figure.file)
    if reading is None:
        return turned
    if definition.result not in sheet.scales:  # a sum's second unit is worked out from its total
        found = float(second.value({definition.result: reading.reading}))
        return replace(
            turned, reading=found, error_mm=reading.error_mm, hand_error=abs(astray - exact)
        )
    track, point = sheet.scales[definition.result].far_track, reading.steps[-1].points[-1]
    along = track.nearest(np.array([point.x_mm, point.y_mm]))[0]
    if not track.holds(along):  # that side stops where its ticks would crowd
        return turned
    return replace(
        turned,
        reading=float(track.value_at(along)),
        error_mm=float(abs(along - track.place_of(exact))),
        hand_error=abs(astray - exact),
    )


def _on_the_way(
    stated: _Table, file: str, sheet: Printed, values: Mapping[str, float]
) -> Iterator[Comparison]:
    """Read an intermediate scale, if the sheet graduates it."""
    definition, key = sheet.manifest.definition, stated["scale"]
    way = sheet.nomogram.way(values)
    if key in way.along_mm and (track := way.track(key)).graduated:
        exact, along = float(through_blocks(definition, values)[key]), way.along_mm[key][0]
        yield Comparison(
            stated["label"],
            exact,
            definition.quantities[key].unit,
            file=file,
            reading=float(track.value_at(along)),
            error_mm=float(abs(along - track.place_of(exact))),
        )
