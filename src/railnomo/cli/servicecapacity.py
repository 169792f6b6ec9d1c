"""What ``railnomo capacity --service`` prints, as text and as JSON."""

import dataclasses
from typing import Any

from railnomo.cli.serviceoptions import assumptions
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.headways import ServiceCapacity
from railnomo.rail.running.service import Service
from railnomo.tables.text import listed
from railnomo.texttable import text_table

_MATRIX_COLUMNS = 6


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
    for start in range(0, len(found.trains), _MATRIX_COLUMNS):
        columns = range(start, min(start + _MATRIX_COLUMNS, len(found.trains)))
        rows = [
            [name, *(f"{rounded_up(minutes[at])} ({blocks[at]})" for at in columns)]
            for name, minutes, blocks in zip(
                found.trains, found.matrix_min, found.critical_blocks, strict=True
            )
        ]
        header = ["Headway min (block)", *(f"then {found.trains[at]}" for at in columns)]
        parts.append(text_table(header, rows, "l" + "r" * len(columns)))
    rounding = (
        "A cycle has every train at its minimum headway, and the headway from the last back to the "
        f"first. One direction, efficiency {found.efficiency:g}. Capacities are rounded down and "
        "headways up."
    )
    return "\n\n".join([*parts, assumptions(service, service.trains.values(), rounding)])
