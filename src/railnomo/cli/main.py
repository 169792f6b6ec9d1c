"""The ``railnomo`` command: finds a subcommand, and turns failures into exit codes."""

import errno
import gc
import importlib
import io
import os
import sys
from typing import Any

import click

from railnomo.errors import CheckError, InputError, suggest

# Each command is `command` in the module of its name, imported only when it is asked for.
_COMMANDS = (
    "list",
    "build",
    "calc",
    "read",
    "validate",
    "run",
    "headway",
    "capacity",
    "handout",
    "tracks",
    "new",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            ctx.fail(f"No such command '{cmd_name}'. {suggest(cmd_name, _COMMANDS)}")
        command: click.Command = importlib.import_module(f"railnomo.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, CheckError) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2 if isinstance(error, InputError) else 1)
        except KeyboardInterrupt:
            click.echo("\nStopped. No file is left half written.", err=True)
            ctx.exit(130)
        except OSError as error:
            # Files report their own errors. This is standard output, sent to a full disk.
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit tries again
            click.echo(
                f"Error: Cannot print the result: {error.strerror}. Free some space.", err=True
            )
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="railnomo")
def cli() -> None:
    """Printable nomographs for railway headway and capacity.

    Results go to standard output, notes and progress to standard error. Exit 0 is success,
    1 a failed check, 2 bad input.

    \b
    Example:
      railnomo build model2 -o sheets
    """


def main() -> None:
    _tune_process()
    for stream in (sys.stdout, sys.stderr):
        # A station's name must not crash a console whose code page lacks its letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="railnomo")
    finally:
        gc.freeze()  # spares the exit a search through every library's objects


def _tune_process() -> None:
    """Set what suits a short command. The Python API leaves its caller's process alone."""
    # Our arrays are small: numpy's threads would only slow the start and fight the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    # Having freed one large block, glibc keeps the memory of smaller ones for the next array,
    # which halves a build's page faults.
    bytes(16 << 20)
