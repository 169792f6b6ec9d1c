"""A validation as the text that is printed, and kept in ``validation/report.txt``."""

import textwrap

from railnomo.readback.published import Figure, Section
from railnomo.readback.sweep import TOLERANCE_MM
from railnomo.readback.validation import Validation
from railnomo.texttable import text_table

_WIDTH = 100
_MOST_FAULTS = 40
_COLUMNS = (
    *("Case", "Sheet", "Unit", "Paper", "Closed form", "Read", "Difference", "mm"),
    *("Hand error", "Stairways", "Note"),
)


def report_text(validation: Validation) -> str:
    parts = [_sheets(validation), *map(_section, validation.published)]
    faults = validation.faults
    if not faults:
        return "\n\n".join([*parts, "All checks passed."])
    listed = [f"FAILED  {fault}" for fault in faults[:_MOST_FAULTS]]
    listed += [f"and {len(faults) - _MOST_FAULTS} more."] * (len(faults) > _MOST_FAULTS)
    return "\n\n".join([*parts, "\n".join(listed)])


def _heading(title: str, note: str) -> str:
    return f"{title}\n{'=' * len(title)}\n{textwrap.fill(' '.join(note.split()), _WIDTH)}\n"


def _sheets(validation: Validation) -> str:
    rows, routes = [], []
    for sheet in validation.sheets:
        verdict = sheet.verdict
        rows.append(
            [
                sheet.file,
                sheet.paper,
                str(verdict.cases),
                str(verdict.off_scale),
                _figure(verdict.worst_mm),
                "FAILED" if verdict.untrue else "yes",
                "FAILED" if verdict.illegible else "yes",
            ]
        )
        if route := verdict.route:
            routes.append(
                f"{sheet.file} against every block of its line, at {route.pairs} pairs of speeds: "
                f"within {route.worst_share:.3%}, and at most {route.most_short_min:.3f} min short."
            )
    header = ["Sheet", "Paper", "Cases", "Off scale", "Worst mm", "True", "Legible"]
    note = (
        "Seeded cases and every corner of the ranges, read from the PDF's strokes and numerals. "
        f"A reading must lie within {TOLERANCE_MM} mm of the closed form on the result scale."
    )
    table = text_table(header, rows, "llrrrll")
    return "\n".join([_heading("Sheets", note), table, *(f"\n{_wrapped(it)}" for it in routes)])


def _wrapped(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), _WIDTH, subsequent_indent="   ")


def _figure(value: float | None, sign: str = "") -> str:
    return "" if value is None else f"{round(value + 1e-9, 3) + 0.0:{sign}.3f}"


def _row(figure: Figure, notes: list[str]) -> list[str]:
    difference = None if figure.reading is None else figure.reading - figure.exact
    stairways = "" if figure.clearance_min is None else "touch"
    if stairways and (gap := round(figure.clearance_min or 0, 6)):
        stairways = "CONFLICT" if gap < 0 else "SLACK"
    return [
        figure.label,
        figure.file or "",
        figure.unit,
        figure.paper or "",
        _figure(figure.exact),
        _figure(figure.reading),
        _figure(difference, "+"),
        _figure(figure.error_mm),
        f"{figure.hand_error:.2f} {figure.hand_error / figure.exact:5.1%}"
        if figure.hand_error
        else "",
        stairways,
        "FAILED" if figure.fault else str(notes.index(figure.why) + 1) if figure.why else "",
    ]


def _section(section: Section) -> str:
    notes = list(dict.fromkeys(it.why for it in section.figures if it.why))
    rows = [_row(figure, notes) for figure in section.figures]
    used = [at for at in range(len(_COLUMNS)) if any(row[at] for row in rows)]
    table = text_table(
        [_COLUMNS[at] for at in used],
        [[row[at] for at in used] for row in rows],
        "".join("lllrrrrrrll"[at] for at in used),
    )
    footnotes = [_wrapped(f"{number}. {text}") for number, text in enumerate(notes, 1)]
    return "\n".join(
        [_heading(section.title, section.note), table, *[""] * bool(notes), *footnotes]
    )
