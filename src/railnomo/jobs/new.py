"""A commented definition to start a chart of one's own from, or a commented service file."""

import os
import re
import unicodedata
from pathlib import Path

from railnomo.definition.catalogue import definition_path, open_definition
from railnomo.definition.fitting import needs_line, needs_service
from railnomo.definition.model import Definition
from railnomo.errors import InputError
from railnomo.files import check_writable, write_files
from railnomo.inputs.keys import read_text
from railnomo.jobs.request import TAKEN_NAMES

_STARTER = Path(__file__).with_name("starter.toml")
_SERVICE_STARTER = Path(__file__).with_name("service-starter.toml")
# Each goes above the first line that starts with its key.
_COMMENTS = {
    "title": "The words of the sheet. All but the title may be left out.",
    "equation": """The closed form. The sheet prints it, and is checked against it.
Use numbers, names, + - * / ^, brackets, log, log10, exp, sqrt, abs, sign,
and sin, cos, tan, asin, acos and atan in radians.""",
    "line_block": "With --line, the block that this chart reads: first, longest or last.",
    "[[conditions]]": "A case that breaks a condition is refused.",
    "[[cautions]]": "A case that breaks a caution is worked out, with this warning.",
    "[parts]": "Parts of the result, which calc shows.",
    "[variables": """One table for each input. Its scale covers `range`, and reads best in `usual`.
`above`, `min` and `max` bound what it can be on any sheet.
For another unit on the far side of a scale, add a line such as
second = { unit = "mph", value = "speed_kmh / 1.609344" }""",
    "[constants": "A constant has no scale. Change it with --set NAME=VALUE.",
    "[result": """Its range follows from the inputs', unless a `range` here crops it.
`round` is the safe way: up, down or nearest.""",
    "[curves": "A function given by points, or filled in from --line.",
    "[intermediates": """A value between two steps.
With a name it is read as a number; with none it is a mark on a bare turning line.""",
    "[[blocks]]": """The equation again, as the reader's steps. Delete every block and
intermediate, and railnomo finds them itself. Each term has one variable.
  type 1: gives = first + second    type 3: gives = the sum of three or more terms
  type 2: gives = first * second    type "sum": a row of the worksheet, added on paper
  type 10 (a curve) and type 9 (a grid): gives = term * times + plus
  type 5: contours of `value`       type 6: a ladder that `carries` a value to a new scale
A product reads best as a sum of logarithms, and a plain sum on paper.""",
    "[shortcut]": "Where this rule holds, the reader may leave some steps out.",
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
    letters = "".join(letter for letter in stem if not unicodedata.category(letter).startswith("M"))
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
    definition, text = open_definition(origin), read_text(origin)
    wanted = " --line nnk-nr" * needs_line(definition)
    wanted += " --service nnk-nr --leader local --follower express" * needs_service(definition)
    if not definition.relations and not needs_line(definition):
        text = _with_blocks(text, definition)
    for start, comment in _COMMENTS.items():
        block = "".join(f"# {row}\n" for row in comment.splitlines())
        found = re.search(rf"^{re.escape(start)}", text, re.MULTILINE)
        if found and block not in text and text.count('"""', 0, found.start()) % 2 == 0:
            text = text[: found.start()] + block + text[found.start() :]
    heading = f"# A railnomo chart. Build it with: {_command(path.name)}{wanted}\n"
    write_files({path: (heading + re.sub(r"\A# A railnomo chart.*\n", "", text)).encode()})
    return path, _command(str(path)) + wanted


def _with_blocks(text: str, bare: Definition) -> str:
    """Return a bare formula's file with the blocks that a build on A4 would choose."""
    # These are slow to load, and a plain copy needs none of them.
    import tomlkit

    from railnomo.jobs.cure import with_cure
    from railnomo.jobs.derive import chosen_form
    from railnomo.jobs.failure import UndrawableError

    try:
        form = chosen_form(bare, "a4").form
    except UndrawableError as error:
        raise with_cure(error, bare, "a4", None, options=False) from None
    document = tomlkit.parse(text)
    document.pop("intermediates", None)
    # A file with blocks must say what a bare formula may leave out.
    heading = {key: bare.table[key] for key in ("format", "title") if key not in document}
    parts = [
        tomlkit.dumps(heading) + document.as_string().rstrip() + "\n",
        *[f"[result.{bare.result}]\n"] * ("result" not in document),
        f"# From here on, derived: {form.description}.\n",
    ]
    for key, words in form.definition.table.get("intermediates", {}).items():
        parts.append(f"[intermediates.{key}]  # {form.meanings[key]}\n{tomlkit.dumps(words)}")
    parts += [f"[[blocks]]\n{tomlkit.dumps(block)}" for block in form.definition.table["blocks"]]
    return "\n".join(parts)


def _word(file: str) -> str:
    return f'"{file}"' if " " in file else file


def _command(file: str) -> str:
    return f"railnomo build {_word(file)}"
