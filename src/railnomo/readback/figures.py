"""One published figure beside our closed form and our reading, and what makes it a fault.

No tolerance covers a difference from a paper: our figure, rounded as the paper rounds, must be the
paper's, or the case must say why it is not.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from railnomo.definition.cases import closed_form
from railnomo.errors import InputError
from railnomo.rail.rounding import rounded_down
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading, read_case
from railnomo.readback.sweep import TOLERANCE_MM


@dataclass(frozen=True)
class Comparison:
    label: str
    exact: float
    unit: str
    paper: str | None = None
    """As the paper prints it."""
    why: str | None = None
    """The cause of a difference from the paper."""
    file: str | None = None
    reading: float | None = None
    """None where no sheet shows the figure, or this one was built for other ranges."""
    error_mm: float | None = None
    hand_error: float | None = None
    clearance_min: float | None = None
    """Between the two trains' stairways at the closed form's headway: under zero is a conflict."""
    critical_block: int | None = None
    faults: tuple[str, ...] = ()


def read_figure(
    label: str, file: str, sheet: Printed, values: Mapping[str, float]
) -> tuple[Comparison, Reading | None]:
    """Read a case, of whose values the sheet takes those that it knows."""
    definition = sheet.manifest.definition
    known = (*definition.ranges, *definition.constants)
    case = {key: float(values[key]) for key in known if key in values}
    unit = definition.quantities[definition.result].unit
    figure = Comparison(label, float(closed_form(definition, case)), unit, file=file)
    try:
        reading = read_case(sheet, case)
    except InputError:
        return figure, None
    read = replace(
        figure, reading=reading.reading, error_mm=reading.error_mm, hand_error=reading.hand_error
    )
    return read, reading


def compared(figure: Comparison, reference: str | None = None, down: bool = False) -> Comparison:
    """Hold a figure to the paper's, to our own reference value and to the ink.

    ``down`` says that the paper rounds it down.
    """
    return replace(figure, faults=(*figure.faults, *_faults(figure, reference, down)))


def _faults(figure: Comparison, reference: str | None, down: bool) -> Iterator[str]:
    if figure.paper and not figure.why and not _prints_as(figure.exact, figure.paper, down):
        yield f"the paper has {figure.paper} and the closed form {figure.exact:.6g}."
    if reference and not _prints_as(figure.exact, reference, False):
        yield f"the closed form is {figure.exact:.6g}, not {reference}."
    if figure.error_mm is not None and not figure.error_mm <= TOLERANCE_MM:
        yield f"{figure.file} reads {figure.reading:.6g}, {figure.error_mm:.3f} mm out."


def _prints_as(value: float, text: str, down: bool) -> bool:
    digits = -int(Decimal(text).as_tuple().exponent)
    return text == (rounded_down(value, digits) if down else f"{value + 1e-9:.{digits}f}")
