"""Published figures that are not one reading: those of a whole line, and the track table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from railnomo.inputs.line.file import read_line
from railnomo.rail.capacity import line_capacity
from railnomo.rail.envelope import critical_bands
from railnomo.rail.line import Line
from railnomo.rail.models import PUBLISHED_SPEEDS_KMH, compare_models
from railnomo.rail.train import Train
from railnomo.readback.figures import Comparison, compared, read_figure
from railnomo.readback.printed import Printed
from railnomo.readback.trackstable import TableCell, published_table

_Table = Mapping[str, Any]


def worked_figures(section: _Table) -> Iterator[Comparison]:
    """Yield the figures that no sheet shows."""
    for case in section.get("worked", []):
        values = {**section["values"], **case}
        exact = _worked(read_line(values["line"]).line, values)
        yield compared(Comparison(case["label"], exact, case.get("unit", "")), case["exact"])


def _worked(line: Line, case: _Table) -> float:
    if "capacity" in case:
        first, second = (Train("", speed, case["train_m"]) for speed in case["speeds_kmh"])
        capacity = line_capacity(
            line, first, second, case["fixed_min"], efficiency=case.get("efficiency", 1)
        )
        trains: float = getattr(capacity, case["capacity"])
        return trains
    if "band" in case:
        return next(band.from_ratio for band in critical_bands(line) if band.block == case["band"])
    pairs = product(PUBLISHED_SPEEDS_KMH, PUBLISHED_SPEEDS_KMH)
    shortfalls = [
        comparison.short_with_cross_check_min if case["cross_check"] else comparison.short_min
        for comparison in compare_models(line, pairs, case["train_m"], case["fixed_min"])
    ]
    if case["unit"] == "pairs":
        return sum(shortfall > 0 for shortfall in shortfalls)
    return max(shortfalls)


def table_2(section: _Table, sheets: Mapping[str, Printed]) -> Iterator[Comparison]:
    """Yield each direction and the total of every layout whose chart is among the sheets."""
    layouts = section.get("layout", [])
    cells = published_table() if layouts else ()
    cases = {
        name: section["values"] | changes for name, changes in section.get("cases", {}).items()
    }
    for index, layout in enumerate(layouts):
        for file, sheet in sheets.items():
            if sheet.manifest.definition.name != layout["chart"]:
                continue
            high, low = (
                [(share, read_figure("", file, sheet, cases[name])[0]) for name in names]
                for names, share in zip(layout["directions"], _shares(layout), strict=True)
            )
            sums = {"high": high, "low": low, "total": high + low}
            for (name, terms), cell in zip(sums.items(), cells[3 * index :], strict=False):
                yield _cell(f"{layout['label']}, {name}", cell, terms)


def _shares(layout: _Table) -> list[float]:
    """A single track's reading is of both directions, which divide it as their groups do."""
    groups = layout.get("groups")
    return [group / sum(groups) for group in groups] if groups else [1, 1]


def _cell(label: str, cell: TableCell, terms: Sequence[tuple[float, Comparison]]) -> Comparison:
    def total(field: str) -> float:
        return float(sum(share * getattr(figure, field) for share, figure in terms))

    first = terms[0][1]
    figure = Comparison(label, total("exact"), first.unit, f"{cell.paper:g}", cell.why, first.file)
    if abs(figure.exact - cell.ours) > 1e-3:
        fault = f"the chart gives {figure.exact:.6g}, but railnomo tracks {cell.ours:.6g}."
        figure = replace(figure, faults=(fault,))
    if all(term.reading is not None for _, term in terms):
        worst_mm = max(term.error_mm or 0 for _, term in terms)
        figure = replace(
            figure, reading=total("reading"), error_mm=worst_mm, hand_error=total("hand_error")
        )
    return compared(figure)
