"""One sheet of a workbook as a table, read by a process of its own.

A few kilobytes of workbook can ask for gigabytes, by a cell in a far corner or one long text used
over and over. The parser, in Rust, then aborts its process, which must not be the caller's.
"""

import json
import os
import subprocess
import sys

from railnomo.errors import InputError
from railnomo.tables.rows import Row, StoredNumber, Table, TooManyRowsError

# The reading process limits its own memory and processor time where the system allows. This is
# for systems that do not, and long enough for a busy machine.
_LONGEST_WAIT_S = 60


def read_workbook(data: bytes, name: str, sheet: str | None, max_rows: int) -> Table:
    """Read the sheet named or numbered, or else the only one that holds a table."""
    request = json.dumps({"name": name, "sheet": sheet, "max_rows": max_rows}).encode()
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "railnomo.tables.workbook.cells"],
            input=request + b"\n" + data,
            capture_output=True,
            check=True,
            timeout=_LONGEST_WAIT_S,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except OSError as error:
        raise InputError(
            f"Cannot start Python to read {name}: {error.strerror}. Save the sheet as CSV."
        ) from None
    except subprocess.SubprocessError:
        raise InputError(
            f"{name} takes too much memory or time to read. Clear its unused styles and any "
            "stray cells far from the table, or save the sheet as CSV."
        ) from None
    reply = json.loads(done.stdout.splitlines()[-1])
    if "refusal" in reply:
        raise InputError(reply["refusal"])
    rows = tuple(
        Row(number, tuple(map(_text, values)), hidden) for number, hidden, values in reply["rows"]
    )
    if len(rows) > max_rows:
        raise TooManyRowsError(name, rows)
    return Table(name, rows, understood=tuple(reply["understood"]))


def _text(value: str | float) -> str:
    # Fifteen figures are what a spreadsheet shows; the rest is the noise of its sums.
    return value if isinstance(value, str) else StoredNumber(f"{value:.15g}")
