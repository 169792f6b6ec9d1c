"""A validation as the text that is printed, and kept in ``validation/report.txt``."""

import textwrap
from collections.abc import Sequence

from railnomo.chart.ticks import LEAST_GAP_MM
from railnomo.definition.numbers import plain, round_up
from railnomo.definition.surface import MOST_SHARE, MOST_SHORT_MIN
from railnomo.draw.figure import SMALLEST_PT
from railnomo.paper import MARGIN_MM
from railnomo.readback.figures import Comparison
from railnomo.readback.outsidereport import outside_tables
from railnomo.readback.published import Source
from railnomo.readback.sweep import TOLERANCE_MM
from railnomo.readback.validation import SheetReport, Validation
from railnomo.tables.text import counted
from railnomo.texttable import text_table

_WIDTH = 100
_MOST_FAULTS = 40
_COLUMNS = {
    "Case": "l",
    "Sheet": "l",
    "Unit": "l",
    "Paper": "r",
    "Closed form": "r",
    "Read": "r",
    "Difference": "r",
    "mm": "r",
    "Hand error": "r",
    "Stairways": "l",
    "Note": "l",
}
_KEY = """Paper is the figure as printed. Read is ours, off the PDF; Difference is that less the
closed form, and mm the same along the scale. Hand error is what 19 readings in 20 by hand stay
within, by a model. The closed form, rounded as the paper rounds, must be the paper's figure, or a
note gives the cause."""
_UNREAD = "Not read: this sheet was built for other ranges or constants."


def report_text(validation: Validation) -> str:
    parts = [_sweeps(validation.sheets), _legibility(validation.sheets)]
    if validation.published:
        parts += [_heading("Published figures", _KEY).rstrip()]
        parts += map(_section, validation.published)
    if validation.running:
        tables = outside_tables(validation.running)
        parts += (f"{_heading(title, note)}\n{table}" for title, note, table in tables)
    return "\n\n".join([*parts, _outcome(validation)])


def _outcome(validation: Validation) -> str:
    if faults := validation.faults:
        listed = [f"FAILED  {fault}" for fault in faults[:_MOST_FAULTS]]
        listed += [f"and {len(faults) - _MOST_FAULTS} more."] * (len(faults) > _MOST_FAULTS)
        return "\n".join(listed)
    figures = [figure for section in validation.published for figure in section.figures]
    read = sum(figure.reading is not None for figure in figures)
    counts = (
        counted(len(validation.sheets), "sheet"),
        counted(sum(sheet.verdict.cases for sheet in validation.sheets), "swept case"),
        counted(read, "reference figure") + " read",
    )
    return f"{', '.join(counts)}. All checks passed."


def _wrapped(text: str, indent: str = "") -> str:
    words = " ".join(text.split())
    return textwrap.fill(words, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _heading(title: str, note: str, rule: str = "=") -> str:
    return f"{title}\n{rule * len(title)}\n{_wrapped(note)}\n"


def _figure(value: float | None, sign: str = "") -> str:
    if isinstance(value, int):
        return str(value)
    # The nudge keeps an exact half from printing differently on another processor.
    return "" if value is None else f"{round(value + 1e-9, 3) + 0.0:{sign}.3f}"


def _sweeps(sheets: Sequence[SheetReport]) -> str:
    note = f"""Seeded cases and every corner of the ranges, read from the PDF's strokes and
    numerals. A reading must lie within {TOLERANCE_MM} mm of the closed form on the result scale. A
    valid case that falls off a scale is counted, and read refuses it. The hand errors are those
    that the sheet states; no swept case may exceed them. A running chart is held instead to
    {MOST_SHARE:.0%} and to {MOST_SHORT_MIN} min short, since its contours have creases."""
    header = ["Sheet", "Paper", "Cases", "Off scale", "Worst mm"]
    header += ["Hand error: example", "anywhere", "Unit", "Verdict"]
    rows = [
        [
            sheet.file,
            sheet.paper,
            str(sheet.verdict.cases),
            str(sheet.verdict.off_scale),
            _figure(sheet.verdict.worst_mm),
            plain(round_up(sheet.hand_error.at_example)),
            plain(sheet.hand_error.anywhere),
            sheet.unit,
            "FAILED" if sheet.verdict.untrue else "passed",
        ]
        for sheet in sheets
    ]
    routes = [
        f"{sheet.file} against every block of its line, at {route.pairs} pairs of speeds: within "
        f"{route.worst_share:.3%}, and at most {route.most_short_min:.3f} min short."
        for sheet in sheets
        if (route := sheet.verdict.route)
    ]
    table = text_table(header, rows, "llrrrrrll")
    return "\n".join(
        [_heading("Sweeps", note), table, *(f"\n{_wrapped(route)}" for route in routes)]
    )


def _legibility(sheets: Sequence[SheetReport]) -> str:
    note = f"""Measured on the PDF. Text is horizontal, {SMALLEST_PT:g} pt or more, and touched by
    no other text or line. Ticks step by 1, 2 or 5 and are {LEAST_GAP_MM:g} mm apart or more. The
    page has its paper's size, margins of {MARGIN_MM:g} mm and a 100 mm bar."""
    header = ["Sheet", "Texts", "Smallest pt", "Ticks", "Closest mm", "Faults", "Verdict"]
    rows = [
        [
            sheet.file,
            str(sheet.lettering.texts),
            f"{sheet.lettering.smallest_pt:.1f}",
            str(sheet.lettering.ticks),
            f"{sheet.lettering.closest_ticks_mm:.2f}",
            str(len(sheet.verdict.illegible)),
            "FAILED" if sheet.verdict.illegible else "passed",
        ]
        for sheet in sheets
    ]
    return f"{_heading('Legibility', note)}\n{text_table(header, rows, 'lrrrrrl')}"


def _stairways(figure: Comparison) -> str:
    if figure.clearance_min is None:
        return ""
    gap = figure.clearance_min
    found = "touch" if gap == 0 else f"{'conflict' if gap < 0 else 'slack'} of {abs(gap):.2f}"
    return f"{found} in block {figure.critical_block}"


def _notes(figure: Comparison) -> list[str]:
    unread = figure.file is not None and figure.reading is None
    return [*filter(None, [figure.why]), *[_UNREAD] * unread]


def _row(figure: Comparison, notes: list[str]) -> list[str]:
    hand = figure.hand_error
    numbers = ", ".join(str(notes.index(note) + 1) for note in _notes(figure))
    return [
        figure.label,
        figure.file or "",
        figure.unit,
        figure.paper or "",
        _figure(figure.exact),
        _figure(figure.reading),
        _figure(None if figure.reading is None else figure.reading - figure.exact, "+"),
        _figure(figure.error_mm),
        f"{hand:.2f} {hand / figure.exact:5.1%}" if hand else "",
        _stairways(figure),
        "FAILED" if figure.faults else numbers,
    ]


def _section(section: Source) -> str:
    notes = list(dict.fromkeys(note for figure in section.figures for note in _notes(figure)))
    columns = zip(_COLUMNS, *(_row(figure, notes) for figure in section.figures), strict=True)
    header, *rows = zip(*(column for column in columns if any(column[1:])), strict=True)
    table = text_table(header, rows, "".join(_COLUMNS[name] for name in header))
    footnotes = [_wrapped(f"{number}. {text}", "   ") for number, text in enumerate(notes, 1)]
    heading = _heading(section.title, section.note, "-")
    return "\n".join([heading, table, *[""] * bool(notes), *footnotes])
