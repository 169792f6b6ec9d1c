"""All that is proved of a set of sheets: each one's own checks, and the published figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from railnomo.readback.printed import Printed
from railnomo.readback.published import Section, published_sections
from railnomo.readback.verdict import Verdict, judge


@dataclass(frozen=True)
class SheetReport:
    file: str
    chart: str
    paper: str
    verdict: Verdict


@dataclass(frozen=True)
class Validation:
    """The outcome of checking sheets."""

    sheets: tuple[SheetReport, ...]
    published: tuple[Section, ...]
    faults: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.faults


def validation_of(sheets: Sequence[Printed]) -> Validation:
    sheets = sorted(sheets, key=lambda it: it.manifest.definition.order)
    files = [Path(it.origin).name for it in sheets]
    if len(set(files)) < len(files):
        files = [it.origin for it in sheets]
    named = dict(zip(files, sheets, strict=True))
    reports = tuple(
        SheetReport(file, it.manifest.definition.name, it.manifest.paper, judge(it))
        for file, it in named.items()
    )
    sections = published_sections({file: it for file, it in named.items() if not it.unreadable})
    faults = [f"{it.file}: {fault}" for it in reports for fault in it.verdict.faults]
    faults += [
        f"{figure.label}: {figure.fault}"
        for section in sections
        for figure in section.figures
        if figure.fault
    ]
    return Validation(reports, sections, tuple(faults))
