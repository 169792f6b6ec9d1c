"""``railnomo headway``."""

from pathlib import Path
from typing import Any

import click

from railnomo.cli.fileoptions import diagram_option
from railnomo.cli.lineoptions import line_options, open_line
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.trainoptions import (
    fixed_time_options,
    number_option,
    train_option,
)
from railnomo.inputs.line.file import LineOptions
from railnomo.jobs.headway import steady_headway
from railnomo.rail.headway import Headway
from railnomo.rail.limits import SPEED_KMH
from railnomo.rail.line import Line
from railnomo.rail.models import MODEL_NAMES, PaperComparison, cross_check_is_asked
from railnomo.rail.rounding import minutes_and_seconds, rounded_up
from railnomo.texttable import text_table


@click.command("headway")
@click.argument("source", metavar="LINE")
@number_option("--leader-kmh", SPEED_KMH, "Speed of the train in front.", required=True)
@number_option("--follower-kmh", SPEED_KMH, "Speed of the train behind.", required=True)
@train_option
@fixed_time_options
@diagram_option
@json_option
@line_options
def command(
    source: str,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float,
    fixed_min: float,
    diagram: Path | None,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Give the exact minimum headway on a line, and its critical block.

    LINE is a CSV, TSV or XLSX file of stations or blocks, or nnk-nr or mp-kk. Beside the exact
    figure is the one from the model that Sangphong et al. (2018) would choose, which can be too
    short. Printed headways are rounded up.

    \b
    Example:
      railnomo headway nnk-nr --leader-kmh 60 --follower-kmh 65
      railnomo headway mp-kk --leader-kmh 60 --follower-kmh 80 --diagram stairs.pdf
    """
    line = open_line(source, line_options)
    found = steady_headway(line, leader_kmh, follower_kmh, train_m, fixed_min, diagram, note)
    headway, paper = found.headway, found.paper
    if as_json:
        if paper.short_min:
            note(_warning(paper))
        print_json(_as_json(line, headway, paper, train_m, fixed_min))
    else:
        click.echo(_as_text(line, headway, paper, train_m, fixed_min))


def _warning(paper: PaperComparison) -> str:
    warning = (
        f"Warning: the paper's model is {rounded_up(paper.short_min)} min too short here; "
        "the trains would conflict."
    )
    if still_min := paper.short_with_cross_check_min:
        return f"{warning}\nWith its cross-check it is still {rounded_up(still_min)} min too short."
    return warning


def _as_text(
    line: Line, headway: Headway, paper: PaperComparison, train_m: float, fixed_min: float
) -> str:
    least_min, critical = headway.headway_min, headway.critical_block
    lines = [
        f"Minimum headway  {rounded_up(least_min)} min ({minutes_and_seconds(least_min)})",
        f"Critical block   {critical}, {line.block_name(critical)}",
        f"Paper's model    {rounded_up(paper.model_min)} min ({MODEL_NAMES[paper.model]})",
    ]
    if paper.model != "model1":
        asked = "asks" if cross_check_is_asked(line) else "does not ask"
        lines.append(
            f"Its cross-check  {rounded_up(paper.cross_check_min)} min "
            f"({MODEL_NAMES['model1']}; the paper {asked} for it here)"
        )
    if paper.short_min:
        lines += ["", _warning(paper)]
    rows = [
        [
            str(block),
            line.stations[block - 1],
            line.stations[block],
            f"{length_km:.3f}",
            rounded_up(own_min),
            "critical" if block == critical else "",
        ]
        for block, (length_km, own_min) in enumerate(
            zip(line.blocks_km, headway.blocks_min, strict=True), 1
        )
    ]
    return "\n".join(
        [
            *lines,
            "",
            text_table(["Block", "From", "To", "Length km", "Headway min", ""], rows, "rllrrl"),
            "",
            f"Leader {paper.leader_kmh:g} km/h and {train_m:g} m long, follower "
            f"{paper.follower_kmh:g} km/h, fixed time {fixed_min:g} min.",
            "Headways are between departures from the first station, and are rounded up.",
        ]
    )


def _as_json(
    line: Line, headway: Headway, paper: PaperComparison, train_m: float, fixed_min: float
) -> dict[str, Any]:
    return {
        "line": line.name,
        "leader_kmh": paper.leader_kmh,
        "follower_kmh": paper.follower_kmh,
        "train_m": train_m,
        "fixed_min": fixed_min,
        "headway_min": headway.headway_min,
        "critical_block": headway.critical_block,
        "critical_block_name": line.block_name(headway.critical_block),
        "paper": {
            "model": paper.model,
            "block": paper.model_block,
            "headway_min": paper.model_min,
            "too_short": paper.short_min > 0,
            "short_min": paper.short_min,
            "cross_check": {
                "asked_for": paper.model != "model1" and cross_check_is_asked(line),
                "block": paper.longest_block,
                "headway_min": paper.cross_check_min,
                "still_short_min": paper.short_with_cross_check_min,
            },
        },
        "blocks": [
            {"from": start, "to": end, "length_km": length_km, "headway_min": own_min}
            for start, end, length_km, own_min in zip(
                line.stations, line.stations[1:], line.blocks_km, headway.blocks_min, strict=False
            )
        ],
    }
