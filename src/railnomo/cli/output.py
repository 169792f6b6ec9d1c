"""How commands print: results to standard output, notes to standard error."""

import json
from typing import Any

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, unrounded.")


def note(text: str) -> None:
    click.echo(text, err=True)


def print_csv(text: str) -> None:
    """Print UTF-8 whatever the console's code page, which may lack the letters of a name."""
    click.echo(text.encode("utf-8", "backslashreplace"), nl=False)


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2, allow_nan=False))
