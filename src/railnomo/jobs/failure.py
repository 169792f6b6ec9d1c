"""Why a sheet failed its checks: the fault, and the scale that it lies with."""

import re
from dataclasses import dataclass

import numpy as np

from railnomo.chart.steps import variables_of
from railnomo.chart.track import Track
from railnomo.draw.sheet.compose import Page, Sheet
from railnomo.errors import CheckError
from railnomo.paper import PAPERS
from railnomo.readback.printed import Printed
from railnomo.readback.route import MISNAMED
from railnomo.readback.sweep import TOLERANCE_MM
from railnomo.readback.verdict import Verdict
from railnomo.tables.text import listed

_PLACE = re.compile(r" at (\d+), (\d+) mm")
_OF_TICKS = re.compile(r": (it is bare|ticks) ")
# A shorter scale takes other ticks, which mends a near miss but not one of this size.
_HOPELESS_MM = 10 * TOLERANCE_MM
_PLACES_COMPARED = 2000


@dataclass(frozen=True)
class Failure:
    sheet: Sheet
    printed: Printed
    verdict: Verdict
    page: Page

    @property
    def fault_in_words(self) -> str | None:
        """A fault of the heading or the notes, which every layout of the scales would have."""
        body, (_, height_mm) = self.page.body, PAPERS[self.page.paper]
        placed = (_PLACE.search(fault) for fault in self.verdict.illegible)
        depths_mm = {found.string: int(found[2]) for found in placed if found}
        if max(depths_mm.values(), default=0) > height_mm:
            return None  # only a scale can leave the paper, and it strikes the notes on its way
        for fault, y_mm in depths_mm.items():
            if not body.y_mm - 1 <= y_mm <= body.y_mm + body.height_mm + 1:
                return fault
        return None

    @property
    def fault_in_bands(self) -> str | None:
        """A band that is drawn as its curve has it, but misnamed. No layout changes the curve."""
        faults = self.verdict.faults
        return faults[0] if all(fault.endswith(MISNAMED) for fault in faults) else None

    @property
    def only_in_ticks(self) -> bool:
        """Whether a scale of quite another length might pass."""
        return all(_OF_TICKS.search(fault) for fault in self.verdict.faults)

    @property
    def misreads_grossly(self) -> bool:
        # A headway's contours are held to minutes, which on a gentle slope are many millimetres.
        in_minutes = self.sheet.manifest.definition.surface is not None
        return (self.verdict.worst_mm or 0) > _HOPELESS_MM and not in_minutes


class UndrawableError(CheckError):
    """No attempt passed. The message has no cure, since only the command knows its options."""

    chart: str = ""
    keys: tuple[str, ...] = ()
    """The quantities of the scale at fault. None where the fault is in the words or the bands."""
    misreads: bool = False
    """Whether the ink gave wrong readings, which a larger paper only magnifies."""


def refusal(failure: Failure) -> UndrawableError:
    definition = failure.sheet.manifest.definition
    if fault := failure.fault_in_words:
        names = ", or rename the line's first or last station" * bool(failure.sheet.manifest.line)
        return UndrawableError(
            f"{definition.origin}: its heading or notes cannot be drawn, so nothing was written: "
            f"{fault} Reword them there{names}."
        )
    if fault := failure.fault_in_bands:
        return UndrawableError(
            f"{definition.origin}: this line's blocks cannot be put into bands, so nothing was "
            f"written: {fault}"
        )
    fault = failure.verdict.faults[0]
    scale = _scale_at_fault(failure, fault)
    keys = tuple(variables_of(scale))
    titles = listed([definition.quantities[key].name or "a turning line" for key in keys])
    error = UndrawableError(
        f"{definition.origin}: the scale of {titles} cannot be drawn well enough, so nothing was "
        f"written: {fault.removeprefix(f'{scale}: ')}"
    )
    error.keys, error.misreads = keys, (failure.verdict.worst_mm or 0) > TOLERANCE_MM
    return error


def _scale_at_fault(failure: Failure, fault: str) -> str:
    """Take the scale that a fault names, or is nearest to, or else that the ink misplaces most."""
    manifest = failure.sheet.manifest
    drawn = [scale for scale in manifest.scales if scale.role != "turning"]
    prefix = fault.partition(":")[0]
    for scale in drawn:
        if prefix in (scale.id, *variables_of(scale.id)):
            return scale.id
    if manifest.definition.has_contours:
        return manifest.definition.result
    ticked = {key: ink for key, ink in failure.printed.scales.items() if ink.ticks}
    grids = failure.printed.grids
    if found := _PLACE.search(fault):
        place = np.array([found.groups()], dtype=float)
        ranks = {key: -float(ink.track.nearest(place)[1][0]) for key, ink in ticked.items()}
        for key, grid in grids.items():
            ranks[key] = -float(np.nanmin(np.linalg.norm(grid.crossings_mm - place, axis=-1)))
    else:
        # A grid is taken to be at fault unless the ink misplaces a value on another scale.
        ranks = dict.fromkeys(grids, TOLERANCE_MM / 2)
        for key, ink in ticked.items():
            values = [np.linspace(ink.track.values[0], ink.track.values[-1], _PLACES_COMPARED)]
            exact = failure.sheet.exact.loci[key]
            assert isinstance(exact, Track)
            apart = ink.track.locate(values) - exact.locate(values)
            ranks[key] = float(np.linalg.norm(apart, axis=1).max())
    return max(ranks, key=ranks.__getitem__, default=drawn[-1].id)
