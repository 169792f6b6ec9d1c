"""A GTFS ``stop_times.txt``: one trip's stops in order, named from the ``stops.txt`` beside it."""

import dataclasses
from pathlib import Path

from railnomo.errors import InputError
from railnomo.inputs.line.groups import group_doubt
from railnomo.inputs.line.options import LineOptions
from railnomo.tables.layout import Outline
from railnomo.tables.numbers import parse_number
from railnomo.tables.reader import read_table
from railnomo.tables.rows import Row

_DISTANCE = "shape_dist_traveled"


def is_stop_times(header: Row) -> bool:
    return {"trip_id", "stop_id", "stop_sequence"} <= set(header.texts())


def one_trip(layout: Outline, options: LineOptions, path: Path) -> tuple[Outline, LineOptions]:
    """Return the trip as a plain list of stations, and the options that read it."""
    table, column = layout.table, layout.titles.index
    if options.distance_column is None and _DISTANCE not in layout.titles:
        raise InputError(
            f"{table.name} is a GTFS timetable without {_DISTANCE}, so it has no distances along "
            "the track. Add that column, or list the stations with their km in another file."
        )
    trips = list(dict.fromkeys(row.cell(column("trip_id")) for row in layout.body))
    if len(trips) > 1:
        raise group_doubt(layout, column("trip_id"), "trips", trips)

    def sequence(row: Row) -> float:
        number = parse_number(row.cell(column("stop_sequence")))
        if number is None:
            raise table.error(row, "stop_sequence is not a number. Correct it.")
        return number.value(".")

    body = sorted(layout.body, key=sequence)
    told = "A GTFS trip, in the order of stop_sequence."
    if options.name_column is None:
        body, source = _named(body, column("stop_id"), path.with_name("stops.txt"), options)
        told = f"{told} {source}"
    layout = dataclasses.replace(layout, body=tuple(body), understood=(*layout.understood, told))
    return layout, dataclasses.replace(
        options,
        name_column=options.name_column or "stop_id",
        distance_column=options.distance_column or _DISTANCE,
        distances=options.distances or "posts",
    )


def _named(
    body: list[Row], column: int, stops: Path, options: LineOptions
) -> tuple[list[Row], str]:
    """Put each stop's name in place of its id, and say where the names came from."""
    if not stops.exists():
        return body, "With stops.txt beside it, the stops would have their names."
    ids = {row.cell(column) for row in body} | {"stop_id"}
    try:
        header, *rows = read_table(
            stops, encoding=options.encoding, keep=lambda row: not ids.isdisjoint(row.texts())
        ).rows
    except InputError as error:
        return body, f"Its stops keep their ids. {error}"
    titles = [header.cell(at) for at in range(len(header.cells))]
    if not {"stop_id", "stop_name"} <= set(titles):
        return body, f"Its stops keep their ids, since {stops} lacks stop_id or stop_name."
    names = {row.cell(titles.index("stop_id")): row.cell(titles.index("stop_name")) for row in rows}

    def renamed(row: Row) -> Row:
        name = names.get(row.cell(column)) or row.cell(column)
        return dataclasses.replace(row, cells=(*row.cells[:column], name, *row.cells[column + 1 :]))

    return list(map(renamed, body)), f"Stops are named from {stops}."
