"""``railnomo handout``."""

import dataclasses
from pathlib import Path

import click

from railnomo.cli.fileoptions import output_file
from railnomo.cli.lineoptions import line_options, open_line
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.trainoptions import (
    efficiency_option,
    fixed_time_options,
    hours_option,
    number_option,
    train_option,
)
from railnomo.inputs.line.file import LineOptions
from railnomo.paper import PAPERS
from railnomo.rail.limits import SPEED_KMH
from railnomo.rail.study import Settings

_USUAL = Settings()


@click.command("handout")
@click.argument("source", metavar="LINE")
@click.option(
    "-o",
    "--output",
    metavar="FILE.pdf",
    required=True,
    callback=output_file(".pdf"),
    help="The file to write.",
)
@number_option("--leader-kmh", SPEED_KMH, "Speed of the train in front.", _USUAL.leader_kmh)
@number_option("--follower-kmh", SPEED_KMH, "Speed of the train behind.", _USUAL.follower_kmh)
@train_option
@fixed_time_options
@hours_option
@efficiency_option
@click.option(
    "--paper",
    type=click.Choice(list(PAPERS), case_sensitive=False),
    default="a4",
    show_default=True,
    help="The size of the pages.",
)
@json_option
@line_options
def command(
    source: str, output: Path, paper: str, as_json: bool, line_options: LineOptions, **given: float
) -> None:
    """Write a seven-page PDF on a line's headway and capacity, for a meeting.

    LINE is a CSV, TSV or XLSX file of stations or blocks, or nnk-nr or mp-kk. The handout has the
    findings, a headway table, the route chart, stairways, capacity, what one more signal would
    gain, and the assumptions. Print it at actual size.

    \b
    Example:
      railnomo handout nnk-nr -o handout.pdf
    """
    line, settings = open_line(source, line_options), Settings(**given)

    from railnomo.jobs.handout import write_handout

    headway = write_handout(line, settings, output, paper, note)
    if not as_json:
        click.echo(output)
        return
    print_json(
        {
            "file": str(output),
            "line": line.name,
            "paper": paper,
            **dataclasses.asdict(settings),
            "headway_min": headway.headway_min,
            "critical_block": headway.critical_block,
        }
    )
