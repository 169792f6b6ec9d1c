"""``railnomo validate``."""

import dataclasses

import click

from railnomo.cli.output import json_option, note, print_json
from railnomo.errors import CheckError


@click.command("validate")
@click.argument("paths", metavar="[SHEET.pdf|DIR]...", nargs=-1)
@json_option
def command(paths: tuple[str, ...], as_json: bool) -> None:
    """Prove finished sheets against their equations and the published figures.

    Each sheet is read back for 2,000 seeded cases and every corner of its ranges, and checked for
    legibility. With no path, the sheets in the folder output are checked. Exits 1 on any fault.

    \b
    Example:
      railnomo build model2 -o sheets
      railnomo validate sheets
    """
    from railnomo.jobs.validate import validate_sheets
    from railnomo.readback.report import report_text

    validation = validate_sheets(paths or ("output",), note)
    if as_json:
        print_json({"passed": validation.passed, **dataclasses.asdict(validation)})
    else:
        click.echo(report_text(validation))
    if faults := validation.faults:
        more = f" There are {len(faults) - 1} more." if len(faults) > 1 else ""
        raise CheckError(f"{faults[0]}{more} Do not use a sheet that fails; build it again.")
