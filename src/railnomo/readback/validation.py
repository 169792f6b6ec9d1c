"""All that is proved of a set of sheets: each one's own checks, and the published figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from railnomo.chart.accuracy import Accuracy
from railnomo.definition.fitting import needs_line
from railnomo.readback.legibility import Lettering, lettering_of
from railnomo.readback.outside import OutsideResults, outside_results
from railnomo.readback.printed import Printed
from railnomo.readback.published import Source, published_sections
from railnomo.readback.verdict import Verdict, judge


@dataclass(frozen=True)
class SheetReport:
    file: str
    chart: str
    paper: str
    verdict: Verdict
    unit: str
    hand_error: Accuracy
    """As the sheet states it."""
    lettering: Lettering


@dataclass(frozen=True)
class Validation:
    """The outcome of checking sheets."""

    sheets: tuple[SheetReport, ...]
    published: tuple[Source, ...]
    faults: tuple[str, ...]
    running: OutsideResults | None = None
    """Real running beside other programs, where a line's own chart is among the sheets."""

    @property
    def passed(self) -> bool:
        return not self.faults


def validation_of(sheets: Sequence[Printed]) -> Validation:
    sheets = sorted(sheets, key=lambda sheet: sheet.manifest.definition.order)
    files = [Path(sheet.origin).name for sheet in sheets]
    if len(set(files)) < len(files):
        files = [sheet.origin for sheet in sheets]
    named = dict(zip(files, sheets, strict=True))
    reports = tuple(_report(file, sheet) for file, sheet in named.items())
    sections = published_sections(
        {file: sheet for file, sheet in named.items() if not sheet.unreadable}
    )
    faults = [f"{report.file}: {fault}" for report in reports for fault in report.verdict.faults]
    faults += [
        f"{file}: it does not carry its line, so it cannot be checked against the blocks."
        for file, sheet in named.items()
        if sheet.bundled and needs_line(sheet.bundled) and sheet.manifest.line is None
    ]
    faults += [
        f"{figure.label}: {fault}"
        for section in sections
        for figure in section.figures
        for fault in figure.faults
    ]
    for_a_line = any(sheet.bundled and sheet.manifest.line for sheet in sheets)
    running = outside_results() if for_a_line else None
    return Validation(reports, sections, (*faults, *(running.faults if running else ())), running)


def _report(file: str, sheet: Printed) -> SheetReport:
    manifest, definition = sheet.manifest, sheet.manifest.definition
    return SheetReport(
        file=file,
        chart=definition.name,
        paper=manifest.paper,
        verdict=judge(sheet),
        unit=definition.quantities[definition.result].unit,
        hand_error=manifest.accuracy,
        lettering=lettering_of(sheet),
    )
