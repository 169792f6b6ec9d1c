"""``railnomo new``."""

import click

from railnomo.cli.output import json_option, note, print_json


@click.command("new")
@click.argument("name")
@click.option("--from", "source", metavar="CHART", help="Copy this chart, with its blocks.")
@click.option("--service", is_flag=True, help="Write a service file of trains, not a chart.")
@json_option
def command(name: str, source: str | None, service: bool, as_json: bool) -> None:
    """Write NAME.toml, a commented definition that builds as it stands, or a service file.

    \b
    Example:
      railnomo new journey
      railnomo new my-model --from model2
      railnomo new my-trains --service
    """
    from railnomo.jobs.new import write_new

    path, build = write_new(name, source, service)
    note(f"Edit it, then run: {build}")
    if as_json:
        print_json({"file": str(path)})
    else:
        click.echo(path)
