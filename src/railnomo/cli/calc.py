"""``railnomo calc``."""

from dataclasses import asdict, replace
from typing import TYPE_CHECKING

import click

from railnomo.cli.lineoptions import line_options, optional_line
from railnomo.cli.output import json_option, note, print_csv, print_json
from railnomo.cli.serviceoptions import follower_option, leader_option, service_option
from railnomo.cli.solutions import solutions_text
from railnomo.cli.values import parse_case, shown, shown_second, warn
from railnomo.definition.numbers import plain
from railnomo.errors import InputError
from railnomo.inputs.line.options import LineOptions
from railnomo.texttable import text_table

if TYPE_CHECKING:
    from railnomo.definition.model import Definition
    from railnomo.jobs.calc import Calculation, Cases


@click.command("calc")
@click.argument("chart", metavar="CHART|FILE.toml")
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@click.option(
    "--cases",
    metavar="FILE",
    help=(
        "A table (CSV, TSV, Markdown, XLSX, XLSB, XLS or ODS) with a case in each row. NAME=VALUE "
        "fills what it leaves out."
    ),
)
@click.option("--line", metavar="LINE", help="The line, for the charts route and running.")
@service_option
@leader_option
@follower_option
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, unrounded.")
@json_option
@line_options
def command(
    chart: str,
    words: tuple[str, ...],
    cases: str | None,
    line: str | None,
    service: str | None,
    leader: str | None,
    follower: str | None,
    as_csv: bool,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Work out a chart's equation, inside its ranges or not.

    Constants are given as inputs are. Give the result and leave out one input to find that
    input. Printed figures are rounded the safe way. With --cases, --encoding and --sheet are for
    that file.

    \b
    Example:
      railnomo calc model2 block_km=5.52 train_m=400 leader_kmh=80 fixed_min=1.5
      railnomo calc model2 headway_min=6 train_m=400 leader_kmh=80 fixed_min=1.5
      railnomo calc route --line nnk-nr leader_kmh=60 follower_kmh=65
    """
    from railnomo.jobs.calc import Cases, calculate, calculate_file, equation_of, limit_warnings
    from railnomo.jobs.trains import TrainChoice

    if as_csv and as_json:
        raise InputError("--csv and --json cannot both be printed. Choose one.")
    if cases and line is None and line_options.decimal:
        raise InputError("--decimal is for a line file. Leave it out: the cases show their own.")
    for_line = replace(line_options, encoding=None, sheet=None) if cases else line_options
    opened = optional_line(line, for_line)
    definition = equation_of(chart, opened, TrainChoice(service, leader, follower), note)
    given = parse_case(words, definition)
    if cases is None:
        one = calculate(definition, given)
        table = Cases((), ((),), (one,), ())
    else:
        table = calculate_file(definition, cases, given, line_options.encoding, line_options.sheet)
    steady_line = None if service else opened  # a service's trains keep to the limits
    for sentence in (*table.understood, *limit_warnings(steady_line, table.results)):
        note(sentence)
    if as_json:
        labelled = [
            {**asdict(found), "row": table.row(index)} for index, found in enumerate(table.results)
        ]
        print_json(asdict(one) if cases is None else labelled)
    elif as_csv:
        print_csv(_as_csv(definition, table))
    else:
        click.echo(_as_text(definition, one) if cases is None else _as_table(definition, table))
    warn(definition, dict.fromkeys(text for found in table.results for text in found.cautions))


def _as_text(definition: "Definition", found: "Calculation") -> str:
    quantity = definition.quantities[definition.result]
    text = f"{quantity.name}  {quantity.with_unit(shown(definition, found.result))}"
    if found.solved_for:
        unknown = definition.quantities[found.solved_for]
        text = f"{unknown.name}  {solutions_text(unknown, found.solutions)}"
    elif second := shown_second(definition, found.result):
        text += f" ({second} {found.second_unit})"
    if not found.parts:
        return text
    rows = [[label, f"{value:.2f}"] for label, value in found.parts.items()]
    return f"{text}\n\n{text_table(['Part', quantity.unit], rows, 'lr')}"


def _as_table(definition: "Definition", table: "Cases") -> str:
    keys = [found.solved_for or definition.result for found in table.results]
    mixed = len(set(keys)) > 1

    def answer(found: "Calculation") -> str:
        if found.solved_for is None:
            return shown(definition, found.result)
        return solutions_text(definition.quantities[found.solved_for], found.solutions, unit=False)

    header = [*table.header, *(["Found", "Value"] if mixed else keys[:1])]
    rows = [
        [*(" ".join(cell.split()) for cell in cells), *[key] * mixed, answer(found)]
        for cells, key, found in zip(table.cells, keys, table.results, strict=True)
    ]
    second = definition.quantities[definition.result].second
    if second and set(keys) == {definition.result}:
        header.append(second.unit)
        for row, found in zip(rows, table.results, strict=True):
            row.append(shown_second(definition, found.result) or "")
    align = "".join(
        "r" if all(row[at][-1:].isdigit() for row in rows) else "l" for at in range(len(header))
    )
    if any(found.cautions for found in table.results):
        header, align = [*header, ""], f"{align}l"
        rows = [
            [*row, "see warning" * bool(found.cautions)]
            for row, found in zip(rows, table.results, strict=True)
        ]
    return text_table(header, rows, align)


def _as_csv(definition: "Definition", table: "Cases") -> str:
    """Numbers are written afresh, so that one file never mixes two decimal marks."""
    from railnomo.tables.write import csv_text

    backwards = any(found.solved_for for found in table.results)
    second = None if backwards else table.results[0].second_unit
    cautioned = backwards or bool(definition.cautions)
    others = [at for at, title in enumerate(table.header) if at not in table.numeric]
    header = [*(table.header[at] for at in others), *table.results[0].inputs, definition.result]
    header += [*filter(None, [second]), *definition.parts]
    header += ["solved_for", "solutions"] * backwards + ["caution"] * cautioned

    def solved(found: "Calculation") -> list[str]:
        if found.solved_for is None:
            return ["", ""]
        unknown = definition.quantities[found.solved_for]
        return [unknown.key, solutions_text(unknown, found.solutions, unit=False)]

    rows = [
        [
            *(cells[at] for at in others),
            *(plain(value, 15) for value in found.inputs.values()),
            found.result if found.target is None else found.target,
            *([found.second] if second else []),
            *(found.parts.get(label) for label in definition.parts),
            *(solved(found) if backwards else []),
            *([" ".join(found.cautions)] if cautioned else []),
        ]
        for cells, found in zip(table.cells, table.results, strict=True)
    ]
    return csv_text(header, rows)
