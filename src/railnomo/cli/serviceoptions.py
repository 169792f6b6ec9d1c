"""The options of the commands that take a service file, and the words that they share."""

import textwrap
from collections.abc import Iterable

import click
from click.core import ParameterSource

from railnomo.cli.lineoptions import open_line
from railnomo.cli.output import note
from railnomo.errors import InputError
from railnomo.inputs.line.options import LineOptions
from railnomo.rail.running.service import Service, ServiceTrain
from railnomo.rail.running.wording import STEADY_ONLY, TIME_ZERO, signalling_words, train_words

STEADY_NOTE = f"{STEADY_ONLY} Use --service for those."
_WIDTH = 100

service_option = click.option(
    "--service",
    metavar="FILE.toml",
    help="Trains that accelerate, brake and stop: a service file, or nnk-nr.",
)
leader_option = click.option("--leader", metavar="NAME", help="The service's train in front.")
follower_option = click.option("--follower", metavar="NAME", help="The service's train behind.")


def refuse_options(names: Iterable[str], why: str) -> None:
    """Refuse any of these parameters that was typed, since it would go unused."""
    context = click.get_current_context()
    flags = {param.name: param.opts[-1] for param in context.command.params}
    for name in names:
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise InputError(f"{flags[name]} {why}")


def refuse_with_service(*names: str) -> None:
    refuse_options(
        ("train_m", "fixed_min", "dwell_min", *names),
        "does not go with --service, whose file gives the trains and times. Leave it out.",
    )


def refuse_without_service(*names: str) -> None:
    refuse_options(names, "names a train of a service. Add --service FILE.toml, or leave it out.")


def service_on_line(source: str, service: str, options: LineOptions) -> Service:
    """Read a line and its service, with the command's buffer time if it has that option."""
    from railnomo.jobs.service import open_service

    buffer_min = click.get_current_context().params.get("buffer_min", 0.0)
    return open_service(service, open_line(source, options), note, buffer_min)


def paragraphs(*texts: str) -> str:
    return "\n".join(textwrap.fill(text, _WIDTH, break_on_hyphens=False) for text in texts if text)


def assumptions(service: Service, trains: Iterable[ServiceTrain], rounding: str) -> str:
    return paragraphs(
        *dict.fromkeys(f"{train.name}: {train_words(train)}." for train in trains),
        signalling_words(service.signalling),
        f"{TIME_ZERO} {rounding}",
        service.note,
    )
