"""The options that name a file to write."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from railnomo.errors import InputError
from railnomo.files import check_writable
from railnomo.tables.text import listed


def output_file(*suffixes: str) -> Callable[[click.Context, click.Parameter, str | None], Any]:
    """Return a callback that refuses a file we could not write, before any work is done."""

    def check(_: click.Context, param: click.Parameter, name: str | None) -> Path | None:
        if name is None:
            return None
        path = Path(name)
        if path.suffix.lower() not in suffixes:
            endings = listed(suffixes, "or")
            raise InputError(f"{param.opts[-1]} '{name}': give a file name that ends in {endings}.")
        check_writable(path.parent)
        return path

    return check


diagram_option = click.option(
    "--diagram",
    metavar="FILE",
    callback=output_file(".pdf", ".svg", ".png"),
    help="Draw the time-distance diagram in a .pdf, .svg or .png file.",
)
