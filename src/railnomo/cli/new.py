"""``railnomo new``."""

import click

from railnomo.cli.output import json_option, note, print_json


@click.command("new")
@click.argument("name")
@click.option("--from", "source", metavar="CHART", help="Start from a copy of this chart.")
@json_option
def command(name: str, source: str | None, as_json: bool) -> None:
    """Write NAME.toml, a commented definition that builds as it stands.

    \b
    Example:
      railnomo new journey
      railnomo new my-model --from model2
    """
    from railnomo.jobs.new import write_starter

    path, build = write_starter(name, source)
    note(f"Edit it, then run: {build}")
    if as_json:
        print_json({"file": str(path)})
    else:
        click.echo(path)
