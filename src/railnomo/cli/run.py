"""``railnomo run``."""

import dataclasses
from pathlib import Path

import click

from railnomo.cli.fileoptions import diagram_option
from railnomo.cli.lineoptions import line_options
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.serviceoptions import paragraphs, refuse_options, service_on_line, service_option
from railnomo.errors import InputError
from railnomo.inputs.line.options import LineOptions
from railnomo.rail.rounding import clock, minutes_and_seconds, rounded_up
from railnomo.rail.running.journey import Journey
from railnomo.rail.running.wording import TIME_ZERO, train_words
from railnomo.texttable import text_table


@click.command("run")
@click.argument("source", metavar="LINE|PATH.yaml")
@service_option
@click.option("--stock", metavar="TRAIN.yaml", help="Railtoolkit rolling stock, for a path.")
@click.option("--train", metavar="NAME", help="The train, where its file has several.")
@click.option("--path", "path_id", metavar="ID", help="The path, where its file has several.")
@diagram_option
@json_option
@line_options
def command(
    source: str,
    service: str | None,
    stock: str | None,
    train: str | None,
    path_id: str | None,
    diagram: Path | None,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Give a train's running time, and its time at each station.

    Give a LINE with --service, or a railtoolkit running path with --stock, which is run from rest
    to rest. The diagram shows speed against distance, over the limits and gradients.

    \b
    Example:
      railnomo run nnk-nr --service nnk-nr --train local --diagram local.pdf
    """
    from railnomo.jobs.run import run_on_line, run_on_path

    is_yaml = source.lower().endswith((".yaml", ".yml"))
    if (service is None) == (stock is None) or (service is not None and is_yaml):
        raise InputError(
            "Give either a line with --service FILE.toml, or a railtoolkit path with "
            "--stock TRAIN.yaml."
        )
    if service is not None:
        refuse_options(["path_id"], "is for a railtoolkit path, with --stock. Leave it out.")
        opened = service_on_line(source, service, line_options)
        journey = run_on_line(opened, train, diagram, note)
        described = f"{journey.train}: {train_words(opened.train(journey.train))}."
        footer = paragraphs(described, TIME_ZERO, opened.note)
    else:
        if line_options != LineOptions():
            raise InputError("An option for a line file does not go with --stock. Leave it out.")
        if not is_yaml and Path(source).suffix.lower() != ".json":
            raise InputError(
                f"--stock goes with a railtoolkit path, and {source} does not end in .yaml. On a "
                'line, give --service with a train that has stock = "TRAIN.yaml".'
            )
        journey = run_on_path(Path(source), Path(stock or ""), path_id, train, diagram, note)
        footer = f"{journey.train}, from rest to rest."
    if as_json:
        print_json(
            {
                "train": journey.train,
                "running_s": journey.running_s,
                "dwell_s": journey.dwell_s,
                "highest_kmh": journey.highest_kmh,
                "stations": [dataclasses.asdict(timing) for timing in journey.stations],
            }
        )
    else:
        click.echo(f"{_as_text(journey)}\n\n{footer}")


def _as_text(journey: Journey) -> str:
    running_s, last = journey.running_s, journey.stations[-1]
    dwell = f", of which {journey.dwell_s:g} s standing" if journey.dwell_s else ""
    rows = [
        [
            timing.name,
            f"{timing.km:.3f}",
            clock(timing.arrive_s) if timing.stops and timing.arrive_s else "",
            ""
            if timing.depart_s is None or (timing is last and timing.stops)
            else clock(timing.depart_s),
            "not reached" if timing.depart_s is None else f"{timing.speed_kmh:.0f}",
        ]
        for timing in journey.stations
    ]
    return "\n".join(
        [
            f"Running time   {minutes_and_seconds(running_s / 60)} "
            f"({rounded_up(running_s, 1)} s){dwell}",
            f"Highest speed  {journey.highest_kmh:.0f} km/h",
            "",
            text_table(["Place", "km", "Arrives", "Leaves or passes", "km/h"], rows, "lrrrr"),
        ]
    )
