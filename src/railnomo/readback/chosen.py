"""What an author chose for a scale, checked on the ink: its named values and its numerals."""

from collections.abc import Iterator

import numpy as np

from railnomo.chart.steps import variables_of
from railnomo.definition.expression import Array
from railnomo.definition.model import Quantity
from railnomo.draw.bidi import RIGHT_TO_LEFT
from railnomo.readback.printed import Printed
from railnomo.readback.recover import Recovered
from railnomo.readback.sweep import TOLERANCE_MM
from railnomo.readback.wording import is_printed

# From the end of a pointer or its leader to the name.
_BESIDE_MM = 1.5


def chosen_faults(sheet: Printed) -> Iterator[str]:
    quantities = sheet.manifest.definition.quantities
    for quantity in quantities.values():
        for mark in quantity.names:
            if not RIGHT_TO_LEFT.search(mark.label) and not is_printed(sheet.ink, mark.label):
                yield f"{quantity.key}: the name '{mark.label}' is not printed."
    for key, scale in sheet.scales.items():
        first, *others = variables_of(key)
        if scale.ticks and not others and first in quantities:
            faults = (
                *_numeral_faults(scale, quantities[first]),
                *_name_faults(sheet, scale, quantities[first]),
            )
            yield from (f"{key}: {fault}" for fault in faults)


def _numeral_faults(scale: Recovered, quantity: Quantity) -> Iterator[str]:
    assert scale.ticks
    lengths, values = scale.ticks.lengths_mm, scale.ticks.values
    numerals = values[lengths > lengths.max() - 0.1]
    for value in quantity.ticks:
        if values[0] <= value <= values[-1] and not np.isclose(numerals, value, 1e-9, 0).any():
            yield f"it lacks the chosen numeral {value:g}."


def _name_faults(sheet: Printed, scale: Recovered, quantity: Quantity) -> Iterator[str]:
    """Follow each pointer, and any leader from it, as a reader would, to the words at its end."""
    if scale.drawn.far_side != "bare" or not quantity.names:
        return
    track, ink = scale.track, sheet.ink
    pointers = [trace.points for trace in ink.traces if trace.black and not trace.stroked]
    boxes = {
        caption.text: np.array(caption.box_mm)
        for caption in sheet.manifest.captions
        if (caption.kind, caption.about) == ("name", scale.drawn.id)
    }
    for mark in quantity.names:
        if not track.values[0] <= mark.value <= track.values[-1]:
            continue
        tip = track.points(track.place_of(mark.value))
        own = [points for points in pointers if np.linalg.norm(points[0] - tip) <= TOLERANCE_MM]
        if not own:
            yield f"no pointer marks '{mark.label}' at {mark.value:g}."
            continue
        base = own[0][1:3].mean(axis=0)
        leaders = ink.rules[np.linalg.norm(ink.rules[:, 0] - base, axis=1) <= TOLERANCE_MM]
        ends = leaders[:, 1] if len(leaders) else base[None]
        if not any(_nearest(boxes, end) == mark.label for end in ends):
            yield f"the pointer at {mark.value:g} does not lead to '{mark.label}'."


def _nearest(boxes: dict[str, Array], point: Array) -> str | None:
    """Return the name that stands at a point."""
    apart = {
        label: float(np.linalg.norm(np.clip(point, box[:2], box[2:]) - point))
        for label, box in boxes.items()
    }
    return min(
        (label for label in apart if apart[label] <= _BESIDE_MM),
        key=apart.__getitem__,
        default=None,
    )
