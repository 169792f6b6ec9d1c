"""``railnomo handout``."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from railnomo.cli.fileoptions import output_file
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
from railnomo.cli.trainoptions import (
    efficiency_option,
    fixed_time_options,
    hours_option,
    number_option,
    train_option,
)
from railnomo.inputs.line.options import LineOptions
from railnomo.paper import PAPERS
from railnomo.rail.limits import SPEED_KMH
from railnomo.rail.study import Settings

if TYPE_CHECKING:
    from railnomo.rail.running.study import ServiceStudy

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
@service_option
@leader_option
@follower_option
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
    source: str,
    output: Path,
    service: str | None,
    leader: str | None,
    follower: str | None,
    paper: str,
    as_json: bool,
    line_options: LineOptions,
    **given: float,
) -> None:
    """Write a PDF of a few pages on a line's headway and capacity, for a meeting.

    LINE is a file of stations or blocks, or nnk-nr or mp-kk. The handout has the findings, headway
    tables, a chart, stairways, capacity, what one more signal would gain, and the assumptions.
    With --service, its trains accelerate, brake and stop on every page. Print it at actual size.

    \b
    Example:
      railnomo handout nnk-nr -o handout.pdf
      railnomo handout nnk-nr --service nnk-nr -o running.pdf
    """
    if service is not None:
        refuse_with_service("leader_kmh", "follower_kmh")
        opened = service_on_line(source, service, line_options)

        from railnomo.jobs.servicehandout import write_service_handout

        period = given["hours"], given["efficiency"]
        study = write_service_handout(opened, leader, follower, *period, output, paper, note)
        if as_json:
            print_json({"file": str(output), "paper": paper, **_service_json(study)})
        else:
            click.echo(output)
        return
    refuse_without_service("leader", "follower")
    line, settings = open_line(source, line_options), Settings(**given)

    from railnomo.jobs.handout import write_handout

    headway = write_handout(line, settings, output, paper, note)
    note(STEADY_NOTE)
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


def _service_json(study: "ServiceStudy") -> dict[str, Any]:
    headway, capacity = study.asked.headway, study.capacity
    signals = {"best_signal": study.asked.signal, "best_signal_for_cycle": study.cycle_signal}
    settings = Settings(
        headway.leader.speed_kmh,
        headway.follower.speed_kmh,
        headway.leader.length_m,
        headway.constant_fixed_min,
        capacity.period_min / 60,
        capacity.efficiency,
    )
    return {
        "line": study.service.line.name,
        "service": study.service.name,
        "leader": headway.leader.name,
        "follower": headway.follower.name,
        **dataclasses.asdict(settings),
        "headway_min": headway.headway_min,
        "critical_block": headway.critical_block,
        "uic": capacity.uic,
        **{
            key: signal and {**dataclasses.asdict(signal), "gain_min": signal.gain_min}
            for key, signal in signals.items()
        },
    }
