"""What a reader of a grid relies on beyond its crossings: whole lines, numerals and titles."""

from collections.abc import Iterator

import numpy as np

from railnomo.chart.grid import in_cells
from railnomo.chart.gridlines import gaps_of
from railnomo.chart.steps import variables_of
from railnomo.chart.ticks import LEAST_GAP_MM
from railnomo.chart.track import bare_track
from railnomo.definition.expression import Array
from railnomo.definition.model import Quantity
from railnomo.definition.numbers import is_round_step
from railnomo.readback.between import subdivided
from railnomo.readback.grids import InkFamily, RecoveredGrid
from railnomo.readback.printed import Printed
from railnomo.readback.sweep import TOLERANCE_MM

# Between two lines further apart than this, over most of their length, no eye can interpolate.
_WIDEST_CELL_MM = 12.0
_MOST_BETWEEN_NUMERALS = 10
_FURTHEST_TITLE_MM = 25.0
_PIECES_IN_CELL = 5
# A numeral's leader, which may cross a fold, is no longer than this.
_LONGEST_LEADER_MM = 8.1


def grid_faults(sheet: Printed) -> Iterator[str]:
    """Yield what is untrue of each grid."""
    for recovered in sheet.grids.values():
        yield from _stray_faults(sheet, recovered)
        for key, family, other, nodes in _families(recovered):
            faults = (*_numeral_faults(family), *_line_faults(family, other, nodes))
            yield from (f"{key}: {fault}" for fault in faults)
            yield from (f"{key}: {fault}" for fault in _title_faults(sheet, recovered, key, family))


def grid_legibility_faults(sheet: Printed) -> Iterator[str]:
    for recovered in sheet.grids.values():
        for key, family, _, nodes in _families(recovered):
            quantity = sheet.manifest.definition.quantities[key]
            yield from (f"{key}: {fault}" for fault in _spacing_faults(quantity, family, nodes))


def _families(recovered: RecoveredGrid) -> Iterator[tuple[str, InkFamily, InkFamily, Array]]:
    """Yield each family with the other, and the nodes with a row for each of its own lines."""
    keys, (first, second) = variables_of(recovered.drawn.id), recovered.families
    yield keys[0], first, second, recovered.crossings_mm
    yield keys[1], second, first, recovered.crossings_mm.swapaxes(0, 1)


def _stray_faults(sheet: Printed, recovered: RecoveredGrid) -> Iterator[str]:
    """A line that meets no edge belongs to neither family, but a reader would count it."""
    own = {id(line) for family in recovered.families for line in family.lines}
    middles = np.array(
        [
            trace.points[(len(trace.points) - 1) // 2 :][:2].mean(axis=0)
            for trace in sheet.ink.traces
            if trace.stroked
            and trace.black
            and id(trace) not in own
            and np.ptp(trace.points, axis=0).max() > _LONGEST_LEADER_MM
        ]
    ).reshape(-1, 2)
    for x, y in middles[in_cells(recovered.crossings_mm, middles)]:
        yield f"{recovered.drawn.id}: the line at {x:.0f}, {y:.0f} mm is not of its grid."


def _numeral_faults(family: InkFamily) -> Iterator[str]:
    for index, numeral in family.numerals[-1 - family.end].items():
        if abs(numeral - family.values[index]) > 1e-9 * np.ptp(family.values):
            yield f"its line of {family.values[index]:g} is numbered {numeral:g} at the other end."


def _line_faults(family: InkFamily, other: InkFamily, nodes: Array) -> Iterator[str]:
    """Each line must run as its crossings say, so that none is moved or bent between them."""
    paths = subdivided(other.values, nodes.swapaxes(0, 1), _PIECES_IN_CELL)[1].swapaxes(0, 1)
    for value, line, path in zip(family.values, family.lines, paths, strict=True):
        astray = bare_track(path).nearest(line.points)[1].max()
        if astray > 2 * TOLERANCE_MM:
            yield f"its line of {value:g} strays {astray:.2f} mm from its crossings."
            return


def _title_faults(
    sheet: Printed, recovered: RecoveredGrid, key: str, family: InkFamily
) -> Iterator[str]:
    """A title must stand by its own family's numerals, and show that family's kind of line."""
    name = sheet.manifest.definition.quantities[key].name
    titles = [
        caption
        for caption in sheet.manifest.captions
        if (caption.kind, caption.about) == ("title", recovered.drawn.id) and name in caption.text
    ]
    if not titles:  # the check of captions says so
        return
    box = np.array(min(titles, key=lambda title: len(title.text)).box_mm)
    samples = {
        trace.dashed
        for trace in sheet.ink.traces
        if trace.stroked
        and trace.black
        and ((trace.points > box[:2] - 0.1) & (trace.points < box[2:] + 0.1)).all()
    }
    if samples != {family.lines[0].dashed}:
        yield "its title does not show its own kind of line."
    feet = np.array(
        [family.lines[index].points[end] for end in (0, -1) for index in family.numerals[end]]
    )
    apart = np.maximum(box[:2] - feet, feet - box[2:]).clip(min=0)
    if np.linalg.norm(apart, axis=1).min() > _FURTHEST_TITLE_MM:
        yield "its title stands far from its numerals."


def _spacing_faults(quantity: Quantity, family: InkFamily, nodes: Array) -> Iterator[str]:
    values, steps = family.values, np.diff(family.values)
    apart = np.linalg.norm(np.diff(nodes[:, family.end], axis=0), axis=1)
    if apart.min() < LEAST_GAP_MM:
        yield f"lines at {values[apart.argmin()]:g} are only {apart.min():.2f} mm apart."
    bare = np.where(
        quantity.limits.whole & (steps == 1), 0, np.quantile(gaps_of(nodes), 0.25, axis=1)
    )
    if bare.max() > _WIDEST_CELL_MM:
        yield f"its grid is bare for {bare.max():.1f} mm from {values[bare.argmax()]:g}."
    odd = ~np.array([is_round_step(step) for step in steps])
    if odd.any():
        at = odd.argmax()
        yield f"lines from {values[at]:g} step by {steps[at]:.4g}, not by 1, 2 or 5."
    if np.diff(list(family.numerals[family.end])).max() > _MOST_BETWEEN_NUMERALS:
        yield f"it has more than {_MOST_BETWEEN_NUMERALS} lines to count between two numerals."
