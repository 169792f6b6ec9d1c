"""Typed access to a TOML table, with errors that name the file, the key and the cure."""

import json
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from railnomo.errors import InputError, suggest
from railnomo.tables.decode import marked_codec

T = TypeVar("T")

MAX_FILE_BYTES = 200_000
MAX_KEY_PARTS = 30
# tomllib takes memory by the square of a dotted key's parts: gigabytes for one long line.
_KEY_PART = r"""\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_LONG_KEY = re.compile(f"(?:{_KEY_PART}){{{MAX_KEY_PARTS}}}")
_REQUIRED: Any = object()


def read_text(path: Path, most_bytes: int = MAX_FILE_BYTES, kind: str = "TOML") -> str:
    """Read a text file as editors save it: UTF-8, or UTF-16 or 32 with a byte-order mark."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file. Give the path of a {kind} file.")
        with path.open("rb") as stream:
            data = stream.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except ValueError:
        raise InputError(f"{str(path)!r} is not a path. Check it.") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is over {most_bytes // 1000:,} kB. Is it the right file?")
    encoding = marked_codec(data) or "utf-8"
    try:
        return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        row = data[: error.start].count(b"\n") + 1
        raise InputError(f"{path}: line {row} is not UTF-8. Save the file as UTF-8.") from None


def read_toml(path: Path, most_bytes: int = MAX_FILE_BYTES) -> dict[str, Any]:
    text = read_text(path, most_bytes)
    if found := _LONG_KEY.search(text):
        row = text.count("\n", 0, found.start()) + 1
        raise InputError(f"{path}: line {row} has a key of over {MAX_KEY_PARTS} parts. Shorten it.")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{path} is not valid TOML: {error}. {_cure(text, str(error))}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply. Simplify its brackets.") from None


def _cure(text: str, complaint: str) -> str:
    found = re.search(r"at line (\d+)", complaint)
    row = text.split("\n")[int(found[1]) - 1] if found else ""
    if "twice" in complaint or "overwrite" in complaint:
        return "Give each key and table once."
    if row.lstrip().startswith("```"):
        return "Remove the lines of ``` that were copied with the text."
    if "\\" in row:
        return "Write a path with / and not \\."
    if re.search("[\u00a0\u200b\u202f\u3000\ufeff]", row):
        return "The line has a no-break or invisible space. Type it again."
    return "Put text in straight quotes, and write numbers with a decimal point."


class Keys:
    """One table of a file. Making it refuses any key that is not among ``known``."""

    def __init__(self, table: Any, origin: str, path: str, known: Iterable[str] | None) -> None:
        self._origin, self._path = origin, path
        if not isinstance(table, Mapping):
            raise InputError(f"{origin}: {path}: expected a table of keys and values.")
        self._table = table
        if known is not None:
            names = list(known)
            for key in table:
                if key not in names:
                    raise self.fault(key, f"unknown key. {suggest(key, names)}")

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def names(self) -> list[str]:
        return list(self._table)

    def _place(self, key: str) -> str:
        return f"{self._path}.{key}" if self._path else key

    def fault(self, key: str, problem: str) -> InputError:
        return InputError(f"{self._origin}: {self._place(key)}: {problem}")

    def placed(self, key: str, job: Callable[..., T], *args: Any) -> T:
        """Run ``job``, putting this key's place before any complaint that it makes."""
        try:
            return job(*args)
        except InputError as error:
            raise self.fault(key, str(error)) from None

    def _get(self, key: str, default: Any, fits: Callable[[Any], bool], sample: str) -> Any:
        if key not in self._table:
            if default is _REQUIRED:
                raise self.fault(key, f"missing. Add it, as in {key} = {sample}.")
            return default
        if not fits(self._table[key]):
            raise self.fault(key, f"cannot be {_shown(self._table[key])}. Write it as {sample}.")
        return self._table[key]

    def text(self, key: str, default: str = _REQUIRED, longest: int = 600) -> str:
        value: str = self._get(
            key, default, lambda value: isinstance(value, str), '"text in quotes"'
        )
        if len(value) > longest:
            raise self.fault(key, f"is over {longest} characters long. Shorten it.")
        if default is _REQUIRED and not value.strip():
            raise self.fault(key, "is empty. Fill it in.")
        return " ".join("".join(c if c >= " " else " " for c in value).split())

    def verbatim(self, key: str, default: str = _REQUIRED) -> str:
        """Return a path or a title with its spaces as they are. A whole number will do too."""
        value = str(self._get(key, default, _is_text_or_whole, '"text in quotes"'))
        if min(value, default=" ") < " ":
            raise self.fault(key, "has a control character. Write a path with / and not \\.")
        return value

    def choice(self, key: str, options: Iterable[str], default: str = _REQUIRED) -> Any:
        """Return one of the options. Only its letter case may differ in the table."""
        self.text(key, default)
        value = self._table.get(key, default).lower()
        if key in self._table and value not in options:
            raise self.fault(key, f"cannot be '{value}'. {suggest(value, options)}")
        return value

    def number(self, key: str, default: float = _REQUIRED) -> float:
        if key in self._table and not _is_number(self._table[key]):
            raise self.fault(key, f"cannot be {_shown(self._table[key])}. Give a number, unquoted.")
        return float(self._get(key, default, _is_number, "1.5"))

    def flag(self, key: str) -> bool:
        return bool(self._get(key, False, lambda value: isinstance(value, bool), "true"))

    def pair(self, key: str) -> tuple[float, float]:
        low, high = self._get(key, _REQUIRED, _is_pair, "[1, 10]")
        return float(low), float(high)

    def pairs(self, key: str) -> list[tuple[float, float]]:
        pairs = self._get(key, _REQUIRED, _list_of(_is_pair), "[[0, 1], [2, 5]]")
        return [(float(x), float(y)) for x, y in pairs]

    def numbers(self, key: str) -> list[float]:
        return list(map(float, self._get(key, _REQUIRED, _list_of(_is_number), "[1, 2, 5]")))

    def texts(self, key: str, default: list[str] = _REQUIRED) -> list[str]:
        return list(
            self._get(key, default, _list_of(lambda value: isinstance(value, str)), '["a", "b"]')
        )

    def is_text(self, key: str) -> bool:
        return isinstance(self._table.get(key), str)

    def is_table(self, key: str) -> bool:
        return isinstance(self._table.get(key), Mapping)

    def table(self, key: str, known: Iterable[str] | None) -> "Keys":
        """Return the table under ``key``, which is empty where the file has none."""
        return Keys(self._table.get(key, {}), self._origin, self._place(key), known)

    def tables(self, key: str, known: Iterable[str], most: int) -> list["Keys"]:
        tables = self._get(key, [], lambda value: isinstance(value, list), f"[[{key}]] tables")
        if len(tables) > most:
            raise self.fault(key, f"there are {len(tables)}. Give at most {most}.")
        return [
            Keys(table, self._origin, f"{self._place(key)}[{index}]", known)
            for index, table in enumerate(tables, 1)
        ]

    def check_format(self) -> None:
        version = self._get("format", _REQUIRED, _is_number, "1")
        if version != 1:
            cure = "Upgrade railnomo." if version > 1 else "Write format = 1."
            raise self.fault("format", f"is {version}; this railnomo reads format 1. {cure}")


def _shown(value: Any) -> str:
    """Write a value much as the file has it, so that "5" is told from 5."""
    try:
        text = json.dumps(value, ensure_ascii=False, default=str)
    except (ValueError, RecursionError):  # a number of thousands of digits, or endless brackets
        return "so large"
    return text if len(text) <= 40 else f"{text[:39]}…"


def _is_text_or_whole(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, int) and _is_number(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def _is_pair(value: Any) -> bool:
    return _list_of(_is_number)(value) and len(value) == 2


def _list_of(fits: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(fits, value))
