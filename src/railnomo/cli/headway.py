"""``railnomo headway``."""

from pathlib import Path

import click

from railnomo.cli import headwayresult
from railnomo.cli.fileoptions import diagram_option
from railnomo.cli.lineoptions import line_options, open_line
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.serviceoptions import (
    STEADY_NOTE,
    follower_option,
    leader_option,
    refuse_with_service,
    refuse_without_service,
    service_on_line,
    service_option,
)
from railnomo.cli.trainoptions import fixed_time_options, number_option, train_option
from railnomo.errors import InputError
from railnomo.inputs.line.options import LineOptions
from railnomo.jobs.headway import real_headway, steady_headway
from railnomo.rail.limits import SPEED_KMH, TARGET_MIN


@click.command("headway")
@click.argument("source", metavar="LINE")
@number_option("--leader-kmh", SPEED_KMH, "Speed of the train in front; or its top speed.")
@number_option("--follower-kmh", SPEED_KMH, "Speed of the train behind; or its top speed.")
@train_option
@fixed_time_options
@service_option
@leader_option
@follower_option
@number_option("--target-min", TARGET_MIN, "Find the fewest new signals that meet this headway.")
@diagram_option
@json_option
@line_options
def command(
    source: str,
    leader_kmh: float | None,
    follower_kmh: float | None,
    train_m: float,
    fixed_min: float,
    service: str | None,
    leader: str | None,
    follower: str | None,
    target_min: float | None,
    diagram: Path | None,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Give the exact minimum headway on a line, and its critical block.

    LINE is a file of stations or blocks, or nnk-nr or mp-kk. Give two constant speeds, and beside
    the exact figure is the one from the model that Sangphong et al. (2018) would choose, which can
    be too short. Or give --service and two of its trains, which accelerate, brake and stop.
    Printed headways are rounded up.

    \b
    Example:
      railnomo headway nnk-nr --leader-kmh 60 --follower-kmh 65
      railnomo headway mp-kk --leader-kmh 60 --follower-kmh 80 --diagram stairs.pdf
      railnomo headway nnk-nr --service nnk-nr --leader local --follower local --target-min 7
    """
    if service is not None:
        refuse_with_service()
        opened = service_on_line(source, service, line_options)
        trains = (leader, leader_kmh), (follower, follower_kmh)
        real, plan = real_headway(opened, *trains, target_min, diagram, note)
        if as_json:
            print_json(headwayresult.service_json(opened, real, plan))
        else:
            click.echo(headwayresult.service_text(opened, real, plan))
        return
    refuse_without_service("leader", "follower")
    if leader_kmh is None or follower_kmh is None:
        raise InputError(
            f"Missing option '--{'leader' if leader_kmh is None else 'follower'}-kmh'. Give both "
            "speeds, or --service with --leader and --follower."
        )
    line = open_line(source, line_options)
    case = leader_kmh, follower_kmh, train_m, fixed_min
    found = steady_headway(line, *case, diagram, note, target_min)
    result = line, found.headway, found.paper, train_m, fixed_min, found.plan
    if as_json:
        if found.paper.short_min:
            note(headwayresult.paper_warning(found.paper))
        note(STEADY_NOTE)
        print_json(headwayresult.steady_json(*result))
    else:
        click.echo(headwayresult.steady_text(*result))
