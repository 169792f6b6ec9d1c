"""The rules that make a sheet readable, checked on its ink."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railnomo.chart.steps import variable_of
from railnomo.chart.ticks import LEAST_GAP_MM, LONGEST_BARE_MM
from railnomo.definition.expression import Array
from railnomo.draw.collision import bounds_of, clipped
from railnomo.draw.figure import SMALLEST_PT
from railnomo.paper import MARGIN_MM, PAPERS
from railnomo.readback.ink import Ink
from railnomo.readback.printed import Printed
from railnomo.readback.recover import Ticks
from railnomo.readback.visible import hidden_faults

# Letters are not rectangles: an italic's box may reach this far into its neighbour's.
_BOX_SLACK_MM = 0.1
_PRECISION_MM = 0.02
# A line that passes this near a text's box touches it.
_CLEAR_OF_LINES_MM = 0.05


@dataclass(frozen=True)
class Lettering:
    """How near a sheet comes to the rules' limits."""

    texts: int
    smallest_pt: float
    ticks: int
    closest_ticks_mm: float


def lettering_of(sheet: Printed) -> Lettering:
    sides = [
        side for scale in sheet.scales.values() for side in (scale.ticks, scale.far_ticks) if side
    ]
    return Lettering(
        texts=len(sheet.ink.texts),
        smallest_pt=min((text.size_pt for text in sheet.ink.texts), default=0),
        ticks=sum(len(side.along_mm) for side in sides),
        closest_ticks_mm=min((float(np.diff(side.along_mm).min()) for side in sides), default=0),
    )


def sheet_faults(sheet: Printed) -> Iterator[str]:
    ink, manifest = sheet.ink, sheet.manifest
    if np.abs(np.sort(ink.size_mm) - PAPERS[manifest.paper]).max() > _PRECISION_MM:
        width, height = ink.size_mm
        yield f"the page is {width:.1f} by {height:.1f} mm, which is not {manifest.paper}."
    arms = np.abs(ink.rules[:, 1] - ink.rules[:, 0])
    if not (np.abs(arms - [100, 0]).max(axis=1) < _PRECISION_MM).any():
        yield "there is no bar of 100 mm."
    yield from page_faults(ink)
    yield from hidden_faults(sheet.pdf, ink)
    for key, scale in sheet.scales.items():
        quantity = manifest.definition.quantities.get(variable_of(key))
        whole = quantity is not None and quantity.limits.whole
        banded = scale.drawn.far_side in ("bands", "rungs")
        for ticks in filter(None, (scale.ticks, scale.far_ticks)):
            yield from (f"{key}: {fault}" for fault in _tick_faults(ticks, whole, banded))


def page_faults(ink: Ink) -> Iterator[str]:
    """Yield what is wrong with any page: its margins, and text that is small or touched."""
    corners = np.vstack([ink.text_boxes.reshape(-1, 2), *(trace.points for trace in ink.traces)])
    room = np.minimum(corners, ink.size_mm - corners).min(axis=1)
    if (room < MARGIN_MM - _PRECISION_MM).any():
        x, y = corners[room.argmin()]
        yield f"ink at {x:.0f}, {y:.0f} mm is inside the {MARGIN_MM:g} mm margin."
    struck = _struck(ink)
    for index, text in enumerate(ink.texts):
        if text.size_pt < SMALLEST_PT - 0.01:
            yield f"{text.named} is set in {text.size_pt:.1f} pt, under {SMALLEST_PT:g}."
        if not text.horizontal:
            yield f"{text.named} is not horizontal."
        if index in struck:
            yield f"{text.named} is struck by a line."
    for first, second in np.argwhere(np.triu(_meeting(ink.text_boxes, ink.text_boxes), 1)):
        if all(text.continues for text in ink.texts[first + 1 : second + 1]):
            continue
        if _meeting(ink.texts[first].letters, ink.texts[second].letters).any():
            yield f"{ink.texts[first].named} overlaps '{ink.texts[second].text[:30]}'."


def _struck(ink: Ink) -> set[int]:
    """Return the index of each text that a stroke passes through."""
    boxes = ink.text_boxes + _CLEAR_OF_LINES_MM * np.array([-1, -1, 1, 1])
    texts, segments = np.nonzero(_meeting(boxes, bounds_of(ink.segments), 0))
    enters, leaves = clipped(ink.segments[segments], boxes[texts])
    return set(texts[enters < leaves].tolist())


def _meeting(first: Array, second: Array, slack_mm: float = _BOX_SLACK_MM) -> np.ndarray:
    """Return, for each pair of boxes, whether one reaches more than the slack into the other."""
    left, top, right, bottom = first.T[:, :, None]
    across = (left + slack_mm < second[:, 2]) & (right - slack_mm > second[:, 0])
    return np.asarray(across & (top + slack_mm < second[:, 3]) & (bottom - slack_mm > second[:, 1]))


def _tick_faults(ticks: Ticks, whole: bool, banded: bool) -> Iterator[str]:
    gaps, steps = np.diff(ticks.along_mm), np.abs(np.diff(ticks.values))
    if gaps.min() < LEAST_GAP_MM:
        yield f"ticks at {ticks.values[gaps.argmin()]:g} are only {gaps.min():.2f} mm apart."
    # Between two whole numbers of trains there is nothing to tick.
    bare = np.where(whole & (steps == 1), 0, gaps)
    if bare.max() > LONGEST_BARE_MM:
        yield f"it is bare for {bare.max():.1f} mm from {ticks.values[bare.argmax()]:g}."
    digits = steps / 10 ** np.floor(np.log10(steps) + 1e-4)
    odd = np.abs(digits[:, None] - [1, 2, 5]).min(axis=1) > 1e-3
    # Two numerals with no tick between leave nothing to count. They may stand at a band's edge,
    # where the spacing jumps, and at an end, where it may come to a standstill.
    numbered = ticks.lengths_mm > ticks.lengths_mm.max() - _PRECISION_MM
    free = np.full(len(odd), banded)
    free[[0, -1]] |= len(odd) > 2
    odd &= ~(numbered[:-1] & numbered[1:] & free)
    if odd.any():
        at = odd.argmax()
        yield f"ticks from {ticks.values[at]:g} step by {steps[at]:.4g}, not by 1, 2 or 5."
    if (np.diff(np.sort(ticks.lengths_mm)) > _PRECISION_MM).sum() > 2:
        yield "its ticks have more than three lengths."
