"""``railnomo capacity``."""

import click

from railnomo.cli import capacityresult
from railnomo.cli.lineoptions import line_options, open_line
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.serviceoptions import (
    STEADY_NOTE,
    refuse_options,
    refuse_with_service,
    service_on_line,
    service_option,
)
from railnomo.cli.trainoptions import (
    efficiency_option,
    fixed_time_options,
    hours_option,
    number_option,
    train_option,
)
from railnomo.errors import InputError
from railnomo.inputs.line.options import LineOptions
from railnomo.jobs.capacity import (
    alternating_trains,
    listed_occupancy,
    real_capacity,
    steady_capacity,
)
from railnomo.rail.limits import SPEED_KMH, TRAIN_M

_NOT_WITH_TRAINS = ("leader_kmh", "follower_kmh", "train_m", "follower_m", "slowest_kmh")


@click.command("capacity")
@click.argument("source", metavar="LINE")
@number_option("--leader-kmh", SPEED_KMH, "Speed of every train, or of the first type.")
@number_option("--follower-kmh", SPEED_KMH, "Speed of a second type, which alternates with it.")
@train_option
@number_option("--follower-m", TRAIN_M, "Length of the second type, if it differs.")
@number_option("--slowest-kmh", SPEED_KMH, "Speed for Scott's formula, if not the slower type's.")
@click.option("--trains", metavar="FILE", help="Name, speed and length of each train, in order.")
@service_option
@fixed_time_options
@hours_option
@efficiency_option
@json_option
@line_options
def command(
    source: str,
    leader_kmh: float | None,
    follower_kmh: float | None,
    train_m: float,
    follower_m: float | None,
    slowest_kmh: float | None,
    trains: str | None,
    service: str | None,
    fixed_min: float,
    hours: float,
    efficiency: float,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Give the trains that a line carries in one direction, by four methods.

    LINE is a file of stations or blocks, or nnk-nr or mp-kk. Give one speed for one type of train,
    or two for types that alternate. With --trains, give instead the headway of every pair and the
    share of the period that the trains occupy. With --service, give the headway of every pair of
    trains that accelerate, brake and stop, and their cycle. Printed capacities are rounded down,
    headways and shares up.

    \b
    Example:
      railnomo capacity nnk-nr --leader-kmh 60 --follower-kmh 100
      railnomo capacity nnk-nr --leader-kmh 55 --efficiency 0.7
      railnomo capacity nnk-nr --service nnk-nr
    """
    if service is not None:
        refuse_with_service("trains", *_NOT_WITH_TRAINS)
        opened = service_on_line(source, service, line_options)
        cycle = real_capacity(opened, hours, efficiency, note)
        if as_json:
            print_json(capacityresult.service_json(opened, cycle))
        else:
            click.echo(capacityresult.service_text(opened, cycle))
        return
    settings = {"fixed_min": fixed_min, "hours": hours, "efficiency": efficiency}
    if trains is not None:
        refuse_options(
            _NOT_WITH_TRAINS,
            "does not go with --trains, whose file gives every speed and length. Leave out one of "
            "them.",
        )
        line = open_line(source, line_options)
        found = listed_occupancy(line, trains, line_options.encoding, fixed_min, hours, note)
        if as_json:
            note(STEADY_NOTE)
            print_json({"line": line.name, **settings, **capacityresult.listed_json(found)})
        else:
            click.echo(capacityresult.listed_text(found, efficiency))
        return
    if leader_kmh is None:
        raise InputError(
            "Say which trains run: --leader-kmh for one type, --follower-kmh as well for two that "
            "alternate, --trains FILE, or --service FILE.toml."
        )
    line = open_line(source, line_options)
    first, second = pair = alternating_trains(leader_kmh, follower_kmh, train_m, follower_m)
    capacity = steady_capacity(line, pair, fixed_min, hours, efficiency, slowest_kmh, note)
    if as_json:
        note(STEADY_NOTE)
        print_json(
            {"line": line.name, **settings, **capacityresult.steady_json(first, second, capacity)}
        )
    else:
        click.echo(capacityresult.steady_text(line, first, second, capacity, **settings))
