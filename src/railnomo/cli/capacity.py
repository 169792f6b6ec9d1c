"""``railnomo capacity``."""

import dataclasses
from typing import Any

import click

from railnomo.cli import servicecapacity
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
from railnomo.inputs.line.file import LineOptions
from railnomo.jobs.capacity import (
    alternating_trains,
    listed_occupancy,
    real_capacity,
    steady_capacity,
)
from railnomo.rail.capacity import Capacity
from railnomo.rail.compression import Compression, Kind
from railnomo.rail.limits import SPEED_KMH, TRAIN_M
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.train import Train
from railnomo.tables.text import counted
from railnomo.texttable import text_table

_NOT_WITH_TRAINS = ("leader_kmh", "follower_kmh", "train_m", "follower_m", "slowest_kmh")
_MATRIX_COLUMNS = 10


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
            print_json(servicecapacity.service_json(opened, cycle))
        else:
            click.echo(servicecapacity.service_text(opened, cycle))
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
            print_json({"line": line.name, **settings, **_compression_json(found)})
        else:
            click.echo(_compression_text(found, efficiency))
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
        print_json({"line": line.name, **settings, **_capacity_json(first, second, capacity)})
    else:
        click.echo(_capacity_text(line, first, second, capacity, **settings))


def _capacity_json(first: Train, second: Train, capacity: Capacity) -> dict[str, Any]:
    return {
        "leader_kmh": first.speed_kmh,
        "follower_kmh": second.speed_kmh,
        "train_m": first.length_m,
        "follower_m": second.length_m,
        "headway_min": capacity.headway.headway_min,
        "critical_block": capacity.headway.critical_block,
        "next_headway_min": capacity.next_headway.headway_min,
        "next_critical_block": capacity.next_headway.critical_block,
        "uic": capacity.uic,
        "eq8": capacity.finishing,
        "whole_trains": capacity.whole_trains,
        "scott": capacity.scott,
        "scott_kmh": capacity.scott_kmh,
    }


def _capacity_text(
    line: Line,
    first: Train,
    second: Train,
    capacity: Capacity,
    fixed_min: float,
    hours: float,
    efficiency: float,
) -> str:
    factor = f"{efficiency:g}"
    methods = [
        ["UIC", rounded_down(capacity.uic), factor, "the period over the mean headway"],
        ["Eq. 8", rounded_down(capacity.finishing), "-", "less the time to run the line"],
        ["Whole trains", str(capacity.whole_trains), "-", "that start and finish in the period"],
        [
            "Scott",
            rounded_down(capacity.scott),
            factor,
            f"as if all ran at {capacity.scott_kmh:g} km/h; longest block",
        ],
    ]
    pairs = [(first, second, capacity.headway)]
    if (first.speed_kmh, first.length_m) != (second.speed_kmh, second.length_m):
        pairs.append((second, first, capacity.next_headway))
    headways = [
        [
            f"{ahead.speed_kmh:g} km/h, {ahead.length_m:g} m",
            f"{behind.speed_kmh:g} km/h",
            rounded_up(headway.headway_min),
            f"{headway.critical_block}, {line.block_name(headway.critical_block)}",
        ]
        for ahead, behind, headway in pairs
    ]
    return "\n\n".join(
        [
            text_table(
                ["Method", f"Trains in {hours:g} h", "Efficiency", "Basis"], methods, "lrrl"
            ),
            text_table(["Leader", "Follower", "Headway min", "Critical block"], headways, "llrl"),
            f"One direction, fixed time {fixed_min:g} min. "
            f"Capacities are rounded down and headways up.\n{STEADY_NOTE}",
        ]
    )


def _compression_json(found: Compression) -> dict[str, Any]:
    return {
        "kinds": [dataclasses.asdict(kind) for kind in found.kinds],
        "headway_matrix_min": found.matrix_min,
        "compressed_min": found.compressed_min,
        "compressed_share": found.compressed_share,
        "grouped_min": found.grouped_min,
        "grouped_share": found.grouped_share,
        "grouped_order": [index + 1 for index in found.grouped_order],
    }


def _called(kind: Kind) -> str:
    more = len(kind.names) - 3
    return ", ".join(kind.names[:3]) + (f" and {more} more" if more > 0 else "")


def _compression_text(found: Compression, efficiency: float) -> str:
    shares = [
        [order, rounded_up(taken_min), f"{rounded_up(100 * share, 1)}%", verdict]
        for order, taken_min, share in (
            ("As listed", found.compressed_min, found.compressed_share),
            ("Like trains grouped", found.grouped_min, found.grouped_share),
        )
        for verdict in ["yes" if share <= efficiency else "NO"]
    ]
    kinds = [
        [str(number), _called(kind), f"{kind.speed_kmh:g}", f"{kind.length_m:g}", str(kind.count)]
        for number, kind in enumerate(found.kinds, 1)
    ]
    share_of = f"Share of {found.period_min / 60:g} h"
    parts = [
        text_table(
            ["Order", "Occupied min", share_of, f"Fits in {100 * efficiency:g}%"], shares, "lrrl"
        ),
        text_table(["Kind", "Names", "km/h", "m", "Trains"], kinds, "rlrrr"),
    ]
    for start in range(0, len(kinds), _MATRIX_COLUMNS):
        columns = range(start, min(start + _MATRIX_COLUMNS, len(kinds)))
        rows = [
            [f"leader {number}", *(rounded_up(row[column]) for column in columns)]
            for number, row in enumerate(found.matrix_min, 1)
        ]
        header = ["Headway min", *(f"then {column + 1}" for column in columns)]
        parts.append(text_table(header, rows, "l" + "r" * len(columns)))
    order = ", ".join(str(index + 1) for index in found.grouped_order)
    total = counted(sum(kind.count for kind in found.kinds), "train")
    parts.append(
        f"{total} at minimum headways, with the headway from the last back to the first.\n"
        f"The best order of the groups is {order}. Headways and shares are rounded up.\n"
        f"{STEADY_NOTE}"
    )
    return "\n\n".join(parts)
