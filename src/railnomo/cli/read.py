"""``railnomo read``."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING

import click

from railnomo.cli.fileoptions import output_file
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.values import parse_values, shown, shown_second, warn
from railnomo.definition.numbers import plain, round_up
from railnomo.texttable import text_table

if TYPE_CHECKING:
    from railnomo.readback.printed import Printed
    from railnomo.readback.reading import Move, Point, Reading


@click.command("read")
@click.argument("path", metavar="SHEET.pdf")
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@click.option(
    "--mark",
    metavar="OUT.pdf",
    callback=output_file(".pdf"),
    help="Draw this case on a copy of the sheet.",
)
@json_option
def command(path: str, words: tuple[str, ...], mark: Path | None, as_json: bool) -> None:
    """Lay the ruler on a finished sheet, using only its strokes and numerals.

    Exits 1 if the ink disagrees with the equation.

    \b
    Example:
      railnomo build model2
      railnomo read output/model2.pdf block_km=7 train_m=600 leader_kmh=90 fixed_min=2 --mark my.pdf
    """
    from railnomo.jobs.read import check_reading, write_marked
    from railnomo.readback.printed import open_sheet
    from railnomo.readback.reading import read_case

    given, sheet = parse_values(words), open_sheet(path)
    definition, reading = sheet.manifest.definition, read_case(sheet, given)
    if mark:
        check_reading(sheet, reading)
        write_marked(sheet, given, reading, mark)
        note(f"Wrote {mark}")
    if as_json:
        print_json(dataclasses.asdict(reading))
    else:
        click.echo(_as_text(sheet, reading))
    warn(definition, reading.cautions)
    check_reading(sheet, reading)  # last, so that a wrong sheet still shows where its ruler went


def _as_text(sheet: "Printed", reading: "Reading") -> str:
    from railnomo.readback.reading import legible, start_rule, way_taken

    definition = sheet.manifest.definition
    result, value = definition.quantities[definition.result], legible(reading.reading)
    second = shown_second(definition, value)
    aside = f" ({second} {result.second.unit})" if second and result.second else ""
    lines = [
        f"Reading     {result.with_unit(shown(definition, value))}{aside}",
        f"Equation    {result.with_unit(shown(definition, reading.exact))}",
        f"Hand error  ±{result.with_unit(plain(round_up(reading.hand_error)))}",
    ]
    if reading.safe is not None and definition.safe_rounding != "nearest":
        lines.append(f"To be safe  {result.with_unit(plain(reading.safe))}")
    if reading.band:
        lines.append(f"Band        {reading.band}")
    if way := way_taken(sheet, reading):
        lines.append(f"Way         {way}")
    if rule := start_rule(sheet, reading):
        lines.append(f"Rule        {rule}")
    rows = [
        [str(step.number), step.kind, _sources(step), _point(step.points[-1])]
        for step in reading.steps
    ]
    rows[-1][-1] = f"{definition.result}={shown(definition, value)}"
    table = text_table(["Step", "Kind", "From", "To"], rows, "rlll")
    return "\n".join([*lines, "", table])


def _sources(step: "Move") -> str:
    if step.kind != "sum":
        return " and ".join(map(_point, step.points[:-1]))
    terms = sorted(step.points[:-1], key=lambda term: (term.weight or 0) < 0)
    return " ".join(map(_term, terms)).removeprefix("+ ")


def _term(point: "Point") -> str:
    weight = 1.0 if point.value == 0 or point.weight is None else point.weight
    sign, size = "-" if weight < 0 else "+", abs(weight)
    if 0 < size < 1:
        return f"{sign} {_point(point)} / {plain(1 / size)}"
    return f"{sign} {_point(point)}" if size == 1 else f"{sign} {plain(size)} * {_point(point)}"


def _point(point: "Point") -> str:
    if point.value is None:
        return f"point {point.symbol}"
    first = f"{point.scale}={plain(point.value, 5)}"
    if point.second_value is None:
        return first
    return f"({first}, {point.second_scale}={plain(point.second_value, 5)})"
