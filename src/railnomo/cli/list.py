"""``railnomo list``."""

import itertools

import click

from railnomo.cli.output import json_option, print_json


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
    from railnomo.definition.numbers import plain

    definitions = catalogue()
    if as_json:
        print_json(
            [
                {
                    "name": it.name,
                    "title": it.words.title,
                    "question": it.words.question,
                    "ranges": it.ranges,
                    "constants": it.constants,
                    "result": it.result,
                    "needs_line": needs_line(it),
                    "needs_service": needs_service(it),
                }
                for it in definitions
            ]
        )
        return
    indent = " " * 17
    sections = []
    for question, group in itertools.groupby(definitions, lambda it: it.words.question):
        rows = [question]
        for it in group:
            words = [f"{key}={plain(a)}:{plain(b)}" for key, (a, b) in it.ranges.items()]
            words += [f"{key}={plain(value)}" for key, value in it.constants.items()]
            needs = f" (needs --line{', --service' * needs_service(it)})" * needs_line(it)
            rows += [
                f"  {it.name:15}{it.words.title}{needs}",
                click.wrap_text(f"{' '.join(words)} -> {it.result}", 100, indent, indent),
            ]
        sections.append("\n".join(rows))
    click.echo("\n\n".join(sections))
