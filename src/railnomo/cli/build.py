"""``railnomo build``."""

import os
from pathlib import Path

import click

from railnomo.cli.lineoptions import line_options, optional_line
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.serviceoptions import follower_option, leader_option, service_option
from railnomo.cli.values import parse_ranges, parse_values
from railnomo.inputs.line.options import LineOptions
from railnomo.paper import FORMATS, PAPERS

_MOST_PROCESSES = 6


@click.command("build")
@click.argument("charts", metavar="[CHART|FILE.toml]...", nargs=-1)
@click.option("-o", "--output", metavar="DIR", help="The folder to write in.  [default: output]")
@click.option("--paper", metavar="|".join(PAPERS), help="The size of the sheets.  [default: a4]")
@click.option(
    "--format",
    "formats",
    metavar=",".join(FORMATS),
    multiple=True,
    help="One or more kinds of file.  [default: pdf]",
)
@click.option(
    "--range", "ranges", metavar="NAME=MIN:MAX", multiple=True, help="Change an input's range."
)
@click.option("--set", "constants", metavar="NAME=VALUE", multiple=True, help="Change a constant.")
@click.option("--line", metavar="LINE", help="Fit the charts to a line: a file, nnk-nr or mp-kk.")
@service_option
@leader_option
@follower_option
@click.option(
    "--config",
    metavar="FILE.toml",
    type=click.Path(path_type=Path, readable=False),
    help="Build the set that this file names. Other options override it.",
)
@click.option(
    "--jobs",
    type=click.IntRange(1, 60),
    metavar="N",
    help=f"Sheets to build at once.  [default: one a core, up to {_MOST_PROCESSES}]",
)
@json_option
@line_options
def command(
    charts: tuple[str, ...],
    output: str | None,
    paper: str | None,
    formats: tuple[str, ...],
    ranges: tuple[str, ...],
    constants: tuple[str, ...],
    line: str | None,
    service: str | None,
    leader: str | None,
    follower: str | None,
    config: Path | None,
    jobs: int | None,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Build sheets, and prove each from its own PDF before writing any.

    With no chart named, build them all and field-book.pdf; --line then adds the route chart,
    and --service the running chart. A range or a constant applies to every chart that has it.

    \b
    Example:
      railnomo build model2 --range block_km=0.5:4 --format pdf,png
      railnomo build route --line nnk-nr --set train_m=600 -o sheets
      railnomo build running --line nnk-nr --service nnk-nr --leader local --follower express
    """
    from railnomo.jobs.build import build_set
    from railnomo.jobs.config import read_config
    from railnomo.jobs.request import Changes, Request
    from railnomo.jobs.trains import TrainChoice

    # `--range a=1:2 b=3:4` leaves its later pairs among the charts.
    stray = [word for word in charts if "=" in word and not word.lower().endswith(".toml")]
    changes = Changes(
        parse_ranges([*ranges, *(word for word in stray if ":" in word)]),
        parse_values([*constants, *(word for word in stray if ":" not in word)]),
    )
    kept = read_config(config, note, with_line=line is None) if config else Request()
    named = [word for word in charts if word not in stray]
    trains = TrainChoice(service, leader, follower)
    request = kept.overridden(
        named, output, paper, formats, changes, optional_line(line, line_options), trains
    )
    written = build_set(request, note, jobs or min(_cores(), _MOST_PROCESSES))
    if as_json:
        print_json({"files": [str(path) for path in written]})
    else:
        click.echo("\n".join(map(str, written)))


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
