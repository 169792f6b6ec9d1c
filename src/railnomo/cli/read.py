"""``railnomo read``."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING

import click

from railnomo.cli.fileoptions import output_file
from railnomo.cli.output import json_option, note, print_json
from railnomo.cli.solutions import solutions_text
from railnomo.cli.values import parse_case, shown, shown_second, warn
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

    Give the result and leave out one input to read the sheet backwards. Exits 1 if the ink
    disagrees with the equation.

    \b
    Example:
      railnomo build model2
      railnomo read output/model2.pdf block_km=7 train_m=600 leader_kmh=90 fixed_min=2 --mark my.pdf
    """
    from railnomo.jobs.read import check_reading, read_sheet, write_marked
    from railnomo.readback.printed import open_sheet

    sheet = open_sheet(path)
    definition = sheet.manifest.definition
    given = parse_case(words, definition)
    reading = read_sheet(sheet, given)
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
    if reading.solved_for:
        lines = _solved_lines(sheet, reading)
    elif reading.safe is not None and definition.safe_rounding != "nearest":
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
    if not reading.solved_for:
        rows[-1][-1] = f"{definition.result}={shown(definition, value)}"
    elif (found := reading.steps[-1].points[-1]).scale == reading.solved_for:
        rows[-1][-1] = _point(dataclasses.replace(found, value=reading.solutions[0].rounded))
    table = text_table(["Step", "Kind", "From", "To"], rows, "rlll")
    return "\n".join([*lines, "", table])


def _solved_lines(sheet: "Printed", reading: "Reading") -> list[str]:
    from railnomo.definition.roots import rounded_within

    assert reading.solved_for
    unknown = sheet.manifest.definition.quantities[reading.solved_for]
    bound = reading.solutions[0].bound
    lines = [
        f"Solved for  {unknown.name}",
        f"Reading     {solutions_text(unknown, reading.solutions)}",
        f"Equation    {unknown.with_unit(plain(rounded_within(reading.exact, bound, 5)))}",
        f"Hand error  ±{unknown.with_unit(plain(round_up(reading.hand_error)))}",
    ]
    if reading.safe is not None:
        lines.append(f"To be safe  {bound} {unknown.with_unit(plain(reading.safe))}")
    elif bound and sheet.manifest.accuracy.rule:
        lines.append("To be safe  no value on the sheet leaves room for its margin")
    return lines


def _sources(step: "Move") -> str:
    if step.kind != "sum":
        return " and ".join(map(_point, step.points[:-1]))
    terms = sorted(step.points[:-1], key=lambda term: (term.weight or 0) < 0)
    return " ".join(map(_term, terms)).removeprefix("+ ")


def _term(point: "Point") -> str:
    weight = 1.0 if point.value == 0 or point.weight is None else point.weight
    sign, size = "-" if weight < 0 else "+", abs(weight)
    if 0 < size < 1 and round(1 / size, 9).is_integer():
        return f"{sign} {_point(point)} / {plain(1 / size)}"
    return f"{sign} {_point(point)}" if size == 1 else f"{sign} {plain(size)} * {_point(point)}"


def _point(point: "Point") -> str:
    if point.value is None:
        return f"point {point.symbol}"
    first = f"{point.scale}={plain(point.value, 5)}"
    if point.second_value is None:
        return first
    return f"({first}, {point.second_scale}={plain(point.second_value, 5)})"
