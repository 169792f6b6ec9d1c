"""``railnomo calc``."""

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from railnomo.cli.lineoptions import line_options, optional_line
from railnomo.cli.output import json_option, note, print_csv, print_json
from railnomo.cli.values import parse_values, shown, shown_second, warn
from railnomo.definition.numbers import plain
from railnomo.errors import InputError
from railnomo.inputs.line.file import LineOptions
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
    help="A CSV, TSV or XLSX file with a case in each row. NAME=VALUE fills what it leaves out.",
)
@click.option("--line", metavar="LINE", help="The line, for the chart route.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, unrounded.")
@json_option
@line_options
def command(
    chart: str,
    words: tuple[str, ...],
    cases: str | None,
    line: str | None,
    as_csv: bool,
    as_json: bool,
    line_options: LineOptions,
) -> None:
    """Work out a chart's equation, inside its ranges or not.

    Constants are given as inputs are. Printed results are rounded the safe way. With --cases,
    --encoding and --sheet are for that file.

    \b
    Example:
      railnomo calc model2 block_km=5.52 train_m=400 leader_kmh=80 fixed_min=1.5
      railnomo calc route --line nnk-nr leader_kmh=60 follower_kmh=65
    """
    from railnomo.jobs.calc import Cases, calculate, calculate_file, equation_of, limit_warnings

    if as_csv and as_json:
        raise InputError("--csv and --json cannot both be printed. Choose one.")
    if cases and line is None and line_options.decimal:
        raise InputError("--decimal is for a line file. Leave it out: the cases show their own.")
    for_line = replace(line_options, encoding=None, sheet=None) if cases else line_options
    opened = optional_line(line, for_line)
    definition = equation_of(chart, opened)
    given = parse_values(words)
    if cases is None:
        one = calculate(definition, given)
        table = Cases((), ((),), (one,), ())
    else:
        table = calculate_file(definition, cases, given, line_options.encoding, line_options.sheet)
    for sentence in (*table.understood, *limit_warnings(opened, table.results)):
        note(sentence)
    if as_json:
        labelled = [{**vars(it), "row": table.row(index)} for index, it in enumerate(table.results)]
        print_json(vars(one) if cases is None else labelled)
    elif as_csv:
        print_csv(_as_csv(definition, table))
    else:
        click.echo(_as_text(definition, one) if cases is None else _as_table(definition, table))
    warn(definition, dict.fromkeys(text for it in table.results for text in it.cautions))


def _as_text(definition: "Definition", found: "Calculation") -> str:
    quantity = definition.quantities[definition.result]
    text = f"{quantity.name}  {quantity.with_unit(shown(definition, found.result))}"
    if second := shown_second(definition, found.result):
        text += f" ({second} {found.second_unit})"
    if not found.parts:
        return text
    rows = [[label, f"{value:.2f}"] for label, value in found.parts.items()]
    return f"{text}\n\n{text_table(['Part', quantity.unit], rows, 'lr')}"


def _as_table(definition: "Definition", table: "Cases") -> str:
    header = [*table.header, definition.result]
    rows = [
        [*(" ".join(cell.split()) for cell in cells), shown(definition, it.result)]
        for cells, it in zip(table.cells, table.results, strict=True)
    ]
    if second := definition.quantities[definition.result].second:
        header.append(second.unit)
        for row, it in zip(rows, table.results, strict=True):
            row.append(shown_second(definition, it.result) or "")
    align = "".join(
        "r" if all(row[at][-1:].isdigit() for row in rows) else "l" for at in range(len(header))
    )
    if any(it.cautions for it in table.results):
        header, align = [*header, ""], f"{align}l"
        rows = [
            [*row, "see warning" * bool(it.cautions)]
            for row, it in zip(rows, table.results, strict=True)
        ]
    return text_table(header, rows, align)


def _as_csv(definition: "Definition", table: "Cases") -> str:
    """Numbers are written afresh, so that one file never mixes two decimal marks."""
    from railnomo.tables.write import csv_text

    first = table.results[0]
    others = [at for at, title in enumerate(table.header) if at not in table.numeric]
    header = [*(table.header[at] for at in others), *first.inputs, definition.result]
    header += [*filter(None, [first.second_unit]), *definition.parts]
    header += ["caution"] * bool(definition.cautions)
    rows = [
        [
            *(cells[at] for at in others),
            *(plain(value, 15) for value in it.inputs.values()),
            it.result,
            *([it.second] if first.second_unit else []),
            *(it.parts.get(label) for label in definition.parts),
            *([" ".join(it.cautions)] if definition.cautions else []),
        ]
        for cells, it in zip(table.cells, table.results, strict=True)
    ]
    return csv_text(header, rows)
