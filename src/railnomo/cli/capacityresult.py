"""What ``railnomo capacity`` prints, as text and as JSON."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

from railnomo.cli.serviceoptions import STEADY_NOTE, assumptions
from railnomo.rail.capacity import Capacity
from railnomo.rail.compression import Compression, Kind
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.headways import ServiceCapacity
from railnomo.rail.running.service import Service
from railnomo.rail.train import Train
from railnomo.tables.text import counted, listed
from railnomo.texttable import text_table

# The columns of a matrix that fit a terminal, where trains go by number and where they go by name.
_NUMBERED_COLUMNS, _NAMED_COLUMNS = 10, 6


def _matrix(header: Sequence[str], rows: Sequence[Sequence[str]], most: int) -> Iterator[str]:
    """Yield tables of at most so many columns, each led by the first."""
    for start in range(1, len(header), most):
        head, *body = ([row[0], *row[start : start + most]] for row in (header, *rows))
        yield text_table(head, body, "l" + "r" * (len(head) - 1))


def steady_json(first: Train, second: Train, capacity: Capacity) -> dict[str, Any]:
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


def steady_text(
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


def listed_json(found: Compression) -> dict[str, Any]:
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


def listed_text(found: Compression, efficiency: float) -> str:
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
    header = ["Headway min", *(f"then {kind[0]}" for kind in kinds)]
    rows = [
        [f"leader {number}", *map(rounded_up, minutes)]
        for number, minutes in enumerate(found.matrix_min, 1)
    ]
    parts += _matrix(header, rows, _NUMBERED_COLUMNS)
    order = ", ".join(str(index + 1) for index in found.grouped_order)
    total = counted(sum(kind.count for kind in found.kinds), "train")
    parts.append(
        f"{total} at minimum headways, with the headway from the last back to the first.\n"
        f"The best order of the groups is {order}. Headways and shares are rounded up.\n"
        f"{STEADY_NOTE}"
    )
    return "\n\n".join(parts)


def service_json(service: Service, found: ServiceCapacity) -> dict[str, Any]:
    """The keys that ``--trains`` has too mean the same here."""
    return {
        "line": service.line.name,
        "service": service.name,
        "hours": found.period_min / 60,
        "efficiency": found.efficiency,
        "signalling": dataclasses.asdict(service.signalling),
        "trains": found.trains,
        "kinds": [
            {
                "names": [name],
                "speed_kmh": train.speed_kmh,
                "length_m": train.length_m,
                "count": found.order.count(name),
            }
            for name, train in service.trains.items()
        ],
        "headway_matrix_min": found.matrix_min,
        "critical_blocks": found.critical_blocks,
        "order": found.order,
        "compressed_min": found.compressed_min,
        "compressed_share": found.compressed_min / found.period_min,
        "uic": found.uic,
        "grouped_min": found.grouped_min,
        "grouped_share": found.grouped_min / found.period_min,
        "grouped_order": [found.trains.index(name) + 1 for name in found.grouped_order],
        "grouped_uic": found.grouped_uic,
    }


def service_text(service: Service, found: ServiceCapacity) -> str:
    cycles = [
        [title, rounded_up(cycle_min), rounded_down(trains), listed(names, "then")]
        for title, cycle_min, trains, names in (
            ("As listed", found.compressed_min, found.uic, found.order),
            ("Like trains grouped", found.grouped_min, found.grouped_uic, found.grouped_order),
        )
    ]
    header = ["Order", "Cycle min", f"Trains in {found.period_min / 60:g} h", ""]
    parts = [text_table(header, cycles, "lrrl")]
    header = ["Headway min (block)", *(f"then {name}" for name in found.trains)]
    rows = [
        [name, *map("{} ({})".format, map(rounded_up, minutes), blocks)]
        for name, minutes, blocks in zip(
            found.trains, found.matrix_min, found.critical_blocks, strict=True
        )
    ]
    parts += _matrix(header, rows, _NAMED_COLUMNS)
    rounding = (
        "A cycle has every train at its minimum headway, and the headway from the last back to the "
        f"first. One direction, efficiency {found.efficiency:g}. Capacities are rounded down and "
        "headways up."
    )
    return "\n\n".join([*parts, assumptions(service, service.trains.values(), rounding)])
