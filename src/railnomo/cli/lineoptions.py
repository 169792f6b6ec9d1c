"""The options that every command with a LINE shares."""

import dataclasses
import functools
import os
from collections.abc import Callable
from typing import Any

import click

from railnomo.cli.output import note
from railnomo.errors import InputError
from railnomo.inputs.line.options import CHOICES, LineOptions
from railnomo.rail.line import Line

_OPTIONS = (
    click.option(
        "--unit",
        metavar="km|m|mi|ft|mi.ch",
        help="Unit of the line file's distances. It overrides the header.",
    ),
    click.option("--from", "start", metavar="STATION", help="Start the line at this station."),
    click.option("--to", "end", metavar="STATION", help="End the line at this station."),
    click.option(
        "--where",
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Take only these rows, such as one line or trip. May be repeated.",
    ),
    click.option(
        "--rows",
        type=click.Choice(CHOICES["rows"], case_sensitive=False),
        help="Whether to read the rows that a workbook hides.",
    ),
    click.option("--skip-missing", is_flag=True, help="Leave out stations that have no post."),
    click.option("--reverse", is_flag=True, help="Run the line the other way."),
    click.option("--sort", is_flag=True, help="Put the stations in the order of their posts."),
    click.option("--name-column", metavar="TITLE|N", help="The column of station names."),
    click.option("--distance-column", metavar="TITLE|N", help="The column of posts or lengths."),
    click.option(
        "--distances",
        type=click.Choice(CHOICES["distances"], case_sensitive=False),
        help="What the distances are: lengths to the next station, posts, or blocks' lengths.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(CHOICES["decimal"], case_sensitive=False),
        help="The file's decimal mark, where 1,234 could be read two ways.",
    ),
    click.option("--encoding", metavar="NAME", help="The file's code page, such as cp874."),
    click.option("--sheet", metavar="NAME|N", help="The sheet of a workbook."),
)


def line_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the line file's options to a command, which receives them as ``line_options``."""

    @functools.wraps(command)
    def gathered(*args: Any, **kwargs: Any) -> Any:
        chosen = {field.name: kwargs.pop(field.name) for field in dataclasses.fields(LineOptions)}
        return command(*args, line_options=LineOptions(**chosen), **kwargs)

    decorated: Callable[..., Any] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def open_line(source: str | os.PathLike[str], options: LineOptions) -> Line:
    """Read a line, and say on standard error what was understood."""
    # Imported late, since a command that is given no line should not wait for its reader.
    from railnomo.inputs.line.file import read_line

    read = read_line(source, options)
    for sentence in read.understood:
        note(sentence)
    return read.line


def optional_line(source: str | None, options: LineOptions) -> Line | None:
    if source is None and options != LineOptions():
        raise InputError("An option for a line file is given, but no line. Add --line LINE.")
    return None if source is None else open_line(source, options)
