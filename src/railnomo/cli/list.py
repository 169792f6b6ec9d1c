"""``railnomo list``."""

import itertools
from typing import TYPE_CHECKING

import click

from railnomo.cli.output import json_option, print_json

if TYPE_CHECKING:
    from railnomo.definition.model import Definition


@click.command("list")
@json_option
def command(as_json: bool) -> None:
    """List the charts, by the question that they answer, with their inputs and ranges.

    \b
    Example:
      railnomo list
    """
    from railnomo.definition.catalogue import catalogue
    from railnomo.definition.fitting import needs_line, needs_service

    definitions = catalogue()
    if as_json:
        print_json(
            [
                {
                    "name": definition.name,
                    "title": definition.words.title,
                    "question": definition.words.question,
                    "ranges": definition.ranges,
                    "constants": definition.constants,
                    "result": definition.result,
                    "needs_line": needs_line(definition),
                    "needs_service": needs_service(definition),
                }
                for definition in definitions
            ]
        )
        return
    groups = itertools.groupby(definitions, lambda definition: definition.words.question)
    sections = ("\n".join([question, *map(_as_text, group)]) for question, group in groups)
    click.echo("\n\n".join(sections))


def _as_text(definition: "Definition") -> str:
    from railnomo.definition.fitting import needs_line, needs_service
    from railnomo.definition.numbers import plain

    words = [f"{key}={plain(low)}:{plain(high)}" for key, (low, high) in definition.ranges.items()]
    words += [f"{key}={plain(value)}" for key, value in definition.constants.items()]
    options = "--line, --service" if needs_service(definition) else "--line"
    needs = f" (needs {options})" if needs_line(definition) else ""
    indent = " " * 17
    values = click.wrap_text(f"{' '.join(words)} -> {definition.result}", 100, indent, indent)
    return f"  {definition.name:15}{definition.words.title}{needs}\n{values}"
