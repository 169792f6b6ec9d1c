"""A commented definition to start a chart of one's own from, or a commented service file."""

import os
import re
import unicodedata
from pathlib import Path

from railnomo.definition.catalogue import definition_path, open_definition
from railnomo.definition.fitting import needs_line
from railnomo.errors import InputError
from railnomo.files import check_writable, write_files
from railnomo.inputs.keys import read_text
from railnomo.jobs.request import TAKEN_NAMES

_STARTER = Path(__file__).with_name("starter.toml")
_SERVICE_STARTER = Path(__file__).with_name("service-starter.toml")
# Each goes above the first line that starts with its key.
_COMMENTS = {
    "title": "The words of the sheet. Only the title is required.",
    "equation": """The closed form. The sheet prints it, and is checked against it.
Use numbers, names, + - * / ^, brackets, log, log10, exp, sqrt, sin, cos, tan and abs.""",
    "line_block": "With --line, the block that this chart reads: first, longest or last.",
    "[[conditions]]": "A case that breaks a condition is refused.",
    "[[cautions]]": "A case that breaks a caution is worked out, with this warning.",
    "[parts]": "Parts of the result, which calc shows.",
    "[variables.": """One table for each input. Its scale covers `range`.
`above`, `min` and `max` bound what it can be on any sheet.
For another unit on the far side of a scale, add a line such as
second = { unit = "mph", value = "speed_kmh / 1.609344" }""",
    "[constants.": "A constant has no scale. Change it with --set NAME=VALUE.",
    "[result.": "Its range follows from the inputs'. `round` is the safe way: up, down or nearest.",
    "[curves.": "A function given by points, or filled in from --line.",
    "[intermediates.": """A value between two ruler lines.
With a name and a symbol its line is graduated; with neither it is a bare turning line.
`carry = true` starts a new panel from it.""",
    "[[blocks]]": """The equation again, broken into ruler lines, in reading order.
Each term has one variable.
  type 1: gives = first + second    type 3: gives = the sum of three or more terms
  type 2: gives = first * second    type 6: a ladder that `carries` a value to a new scale
A product over wide ranges reads better as a type 1 sum of logarithms.""",
    "[shortcut]": "Where this rule holds, the reader may stop at an earlier scale.",
    "[fine_range]": "These scales are graduated a second time, for small values.",
    "[[examples]]": "The first example is drawn on the sheet. It moves if the ranges leave it out.",
}


def write_new(name: str, source: str | None, service: bool) -> tuple[Path, str]:
    """Return the file written, and a command that uses it."""
    if service and source is not None:
        raise InputError("--from copies a chart, and does not go with --service. Leave one out.")
    return _write_service(name) if service else write_starter(name, source)


def _fresh_path(name: str, noun: str) -> Path:
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    stem = path.name[: -len(".toml")]
    letters = "".join(c for c in stem if not unicodedata.category(c).startswith("M"))
    if not re.fullmatch(r"\w[\w .-]*", letters) or len(stem.encode()) > 200:
        raise InputError(f"Cannot name a {noun} '{name}'. Use a few letters, digits, - and _.")
    if noun == "chart" and stem.casefold() in TAKEN_NAMES:
        raise InputError(f"A build writes a file called {stem} itself. Choose another name.")
    if os.path.lexists(path):
        raise InputError(f"{path} exists already. Choose another name, or remove it first.")
    check_writable(path.parent)
    return path


def _write_service(name: str) -> tuple[Path, str]:
    path = _fresh_path(name, "service")
    text = read_text(_SERVICE_STARTER).replace("--service FILE", f"--service {_word(path.name)}")
    write_files({path: text.encode()})
    return path, f"railnomo capacity nnk-nr --service {_word(str(path))}"


def write_starter(name: str, source: str | None) -> tuple[Path, str]:
    """Return the definition written, and the command that builds it."""
    path = _fresh_path(name, "chart")
    origin = _STARTER if source is None else definition_path(source)
    wanted = " --line nnk-nr" * needs_line(open_definition(origin))
    text = read_text(origin)
    for start, comment in _COMMENTS.items():
        block = "".join(f"# {row}\n" for row in comment.splitlines())
        found = re.search(rf"^{re.escape(start)}", text, re.MULTILINE)
        if found and block not in text and text.count('"""', 0, found.start()) % 2 == 0:
            text = text[: found.start()] + block + text[found.start() :]
    heading = f"# A railnomo chart. Build it with: {_command(path.name)}{wanted}\n"
    write_files({path: (heading + re.sub(r"\A# A railnomo chart.*\n", "", text)).encode()})
    return path, _command(str(path)) + wanted


def _word(file: str) -> str:
    return f'"{file}"' if " " in file else file


def _command(file: str) -> str:
    return f"railnomo build {_word(file)}"
