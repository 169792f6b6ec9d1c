"""What follows a reading: holding it to the equation, and drawing it on a copy of the sheet."""

import os
from collections.abc import Mapping
from pathlib import Path

from railnomo.errors import CheckError, InputError
from railnomo.files import write_files
from railnomo.readback.marking import is_marked, marked_pdf
from railnomo.readback.printed import Printed
from railnomo.readback.reading import Reading
from railnomo.readback.sweep import TOLERANCE_MM


def check_reading(sheet: Printed, reading: Reading) -> None:
    if not reading.error_mm <= TOLERANCE_MM:
        due = (
            f"{reading.error_mm:.2f} mm from what its rule for a scale's start should give"
            if reading.below_start
            else f"{reading.error_mm:.2f} mm away"
        )
        raise CheckError(
            f"{sheet.origin} is wrong: it reads {reading.reading:.6g} where the equation gives "
            f"{reading.exact:.6g}, {due}. Do not use it; build it again."
        )


def write_marked(sheet: Printed, given: Mapping[str, float], reading: Reading, path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(f"The marked copy is a PDF. Give {path} a name that ends in .pdf.")
    if is_marked(sheet):
        raise InputError(f"{sheet.origin} already has a case on it. Mark the unmarked sheet.")
    if os.access(path, os.F_OK) and path.samefile(sheet.origin):
        raise InputError(f"{path} is the sheet itself. Give the marked copy another name.")
    write_files({path: marked_pdf(sheet, given, reading)})
