"""The options that name a file to write."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from railnomo.jobs.outputs import DIAGRAM_SUFFIXES, output_path


def output_file(*suffixes: str) -> Callable[[click.Context, click.Parameter, str | None], Any]:
    """Return a callback that refuses a file we could not write, before any work is done."""

    def check(_: click.Context, param: click.Parameter, name: str | None) -> Path | None:
        return None if name is None else output_path(name, suffixes, param.opts[-1])

    return check


diagram_option = click.option(
    "--diagram",
    metavar="FILE",
    callback=output_file(*DIAGRAM_SUFFIXES),
    help="Draw the diagram in a .pdf, .svg or .png file.",
)
