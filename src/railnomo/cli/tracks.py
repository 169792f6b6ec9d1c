"""``railnomo tracks``."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from railnomo.cli.fileoptions import diagram_option
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.trainoptions import number_option
from railnomo.jobs.tracks import compare_tracks
from railnomo.rail.limits import CYCLE_MIN, LENGTH_KM, SPEED_KMH, TIME_MIN, TRAIN_M
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.tracks.layouts import (
    LAYOUTS,
    Plan,
    Rule,
    TrackLayout,
    Unworkable,
)
from railnomo.rail.tracks.section import Section
from railnomo.texttable import text_table

_PAPER = Section()
_RULES: dict[Rule, str] = {
    "none": "no rule",
    "whole-multiple": "whole multiple",
    "equal": "equal headways",
}
_IDEAL = """\
Ideal: passing costs no time and every side track is in the right place. The
method's authors expect 30-50% less. With no rule the trains pass at a different
place each time, so that figure is only a bound. "Whole multiple" lengthens the
second headway to a multiple of the first, "equal headways" the first to the
second. Formula is the paper's eq. 4 or 7; "to build" leaves out the stations."""


@click.command("tracks")
@number_option("--length-km", LENGTH_KM, "Distance between the stations.", _PAPER.length_km)
@number_option(
    "--speed1-kmh", SPEED_KMH, "Speed of train 1, which has priority.", _PAPER.speed1_kmh
)
@number_option("--speed2-kmh", SPEED_KMH, "Speed of train 2.", _PAPER.speed2_kmh)
@number_option("--train1-m", TRAIN_M, "Length of train 1.", _PAPER.train1_m)
@number_option("--train2-m", TRAIN_M, "Length of train 2.", _PAPER.train2_m)
@number_option("--wait-min", TIME_MIN, "Time that a station stop costs.", _PAPER.wait_min)
@number_option("--block-km", LENGTH_KM, "Distance kept between trains.", _PAPER.block_km)
@number_option(
    "--max-cycle-min", CYCLE_MIN, "Longest time for a group of each to run.", _PAPER.max_cycle_min
)
@click.option(
    "--layout",
    type=click.Choice(LAYOUTS, case_sensitive=False),
    help="Show and draw only this layout. Without it the diagram is of single-track.",
)
@diagram_option
@json_option
def command(
    layout: TrackLayout | None, diagram: Path | None, as_json: bool, **given: float
) -> None:
    """Compare single track, double track and side tracks on a section.

    Gives trains a day for two types of train, the best sizes of group, and the number and spacing
    of side tracks. The defaults are the case of Rudjanakanoknad et al., and give their Table 2.
    Printed capacities are rounded down and headways up.

    \b
    Example:
      railnomo tracks
      railnomo tracks --length-km 30 --layout side-tracks --diagram meets.pdf
    """
    section = Section(**given)
    found = compare_tracks(section, layout, diagram, note)
    if as_json:
        print_json({**dataclasses.asdict(section), "layouts": [_as_json(plan) for plan in found]})
    else:
        click.echo(_as_text(section, found))


def _as_json(plan: Plan | Unworkable) -> dict[str, Any]:
    if isinstance(plan, Unworkable):
        return {**dataclasses.asdict(plan), "workable": False}
    return {
        "layout": plan.layout,
        "trains": [stream.train for stream in plan.streams],
        "workable": True,
        "ideal": plan.ideal,
        "headways_min": [stream.headway_min for stream in plan.streams],
        "running_min": [stream.running_min for stream in plan.streams],
        "streams_per_day": plan.per_day,
        "directions_per_day": plan.directions_per_day,
        "trains_per_day": plan.total_per_day,
        "groups": plan.groups and dataclasses.asdict(plan.groups),
        "side_tracks": plan.side_tracks and dataclasses.asdict(plan.side_tracks),
    }


def _pairing(plan: Plan) -> str:
    return f"{plan.streams[0].train} {'v' if plan.opposed else '+'} {plan.streams[1].train}"


def _working(plan: Plan) -> str:
    if plan.groups:
        first, second = plan.groups.trains
        return f"groups of {first} + {second} in {rounded_up(plan.groups.cycle_min)} min"
    return f"ideal, {_RULES[plan.side_tracks.rule]}" if plan.side_tracks else ""


def _side_track_rows(plans: Sequence[Plan]) -> list[list[str]]:
    rows = []
    for plan in plans:
        if sides := plan.side_tracks:
            places = sides.places
            built = places and places.count > 0
            rows.append(
                [
                    plan.layout,
                    _pairing(plan),
                    _RULES[sides.rule],
                    ", ".join(rounded_up(stream.headway_min) for stream in plan.streams),
                    f"{sides.number:.2f}",
                    str(places.count) if places else "-",
                    f"{places.first_km:.2f}" if places and built else "-",
                    f"{places.spacing_km:.2f}" if places and places.count > 1 else "-",
                ]
            )
    return rows


def _as_text(section: Section, found: Sequence[Plan | Unworkable]) -> str:
    plans = [plan for plan in found if isinstance(plan, Plan)]
    trains = [
        f"Train {stream.train}: {speed_kmh:g} km/h, {train_m:g} m, headway "
        f"{rounded_up(stream.headway_min)} min, {stream.running_min:.2f} min over "
        f"{section.length_km:g} km."
        for stream, speed_kmh, train_m in (
            (section.stream(1), section.speed1_kmh, section.train1_m),
            (section.stream(2), section.speed2_kmh, section.train2_m),
        )
    ]
    parts = ["\n".join(trains)]
    if plans:
        rows = [
            [
                plan.layout,
                _pairing(plan),
                *map(rounded_down, (*plan.directions_per_day, plan.total_per_day)),
                _working(plan),
            ]
            for plan in plans
        ]
        header = ["Layout", "Trains", "A to B", "B to A", "A day", "Working"]
        parts.append(text_table(header, rows, "llrrrl"))
    if unworkable := [plan for plan in found if isinstance(plan, Unworkable)]:
        parts.append(
            "\n".join(
                f"No {plan.layout} for trains {plan.trains[0]} and {plan.trains[1]}: {plan.reason}."
                for plan in unworkable
            )
        )
    if rows := _side_track_rows(plans):
        header = ["Side tracks", "Trains", "Rule", "Headways min", "Formula", "To build"]
        parts += [text_table([*header, "First km", "Every km"], rows, "lllrrrrr"), _IDEAL]
    parts.append(
        "1 v 2 is train 1 one way and train 2 the other; 1 + 2 is both each way on\n"
        "double track. Capacities are rounded down and headways up."
    )
    return "\n\n".join(parts)
