"""A case read off a sheet either way, held to the equation, and drawn on a copy of the sheet."""

import os
from collections.abc import Mapping
from pathlib import Path

from railnomo.definition.cases import check_values
from railnomo.errors import CheckError, InputError
from railnomo.files import write_files
from railnomo.readback.backwards import read_backwards
from railnomo.readback.marking import is_marked, marked_pdf
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading, read_case


def read_sheet(sheet: Printed, given: Mapping[str, float | str]) -> Reading:
    """Read the result, or if that is given, the one input that is not."""
    backwards = sheet.manifest.definition.result in given
    return (read_backwards if backwards else read_case)(sheet, given)


def check_reading(sheet: Printed, reading: Reading) -> None:
    if not reading.error_mm <= reading.tolerance_mm:
        due = (
            f"{reading.error_mm:.2f} mm from what its rule for a scale's start should give"
            if reading.below_start
            else f"{reading.error_mm:.2f} mm away"
        )
        raise CheckError(
            f"{sheet.origin} is wrong: it reads {reading.reading:.6g} where the equation gives "
            f"{reading.exact:.6g}, {due}. Do not use it; build it again."
        )


def write_marked(
    sheet: Printed, given: Mapping[str, float | str], reading: Reading, path: Path
) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(f"The marked copy is a PDF. Give {path} a name that ends in .pdf.")
    if is_marked(sheet):
        raise InputError(f"{sheet.origin} already has a case on it. Mark the unmarked sheet.")
    if os.access(path, os.F_OK) and path.samefile(sheet.origin):
        raise InputError(f"{path} is the sheet itself. Give the marked copy another name.")
    case = check_values(sheet.manifest.definition, given, with_result=True)
    if reading.solved_for:
        case[reading.solved_for] = reading.reading
    write_files({path: marked_pdf(sheet, case, reading)})
