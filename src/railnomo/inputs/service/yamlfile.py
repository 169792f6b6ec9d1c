"""YAML as plain data, within a stated size and depth.

The data is put together from the parser's events, so no tag can make an object, a repeated key is
noticed, and numbers are those of YAML 1.2, which railtoolkit's files declare.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from railnomo.errors import InputError
from railnomo.inputs.keys import read_text
from railnomo.tables.text import clean, quoted

MOST_BYTES = 5_000_000
MOST_DEPTH = 20
MOST_VALUES = 500_000
"""Counting an alias as all that it stands for."""

_WHOLE = re.compile(r"[-+]?\d{1,18}")
_NUMBER = re.compile(r"[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


def read_yaml(path: Path) -> Any:
    text = read_text(path, MOST_BYTES, "YAML")
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        documents = _Reader(path, events).documents()
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = clean(str(getattr(error, "problem", None) or error).partition("\n")[0])
        cure = "Check its brackets, and indent with spaces."
        if "\xa0" in text:
            row = text.count("\n", 0, text.index("\xa0")) + 1
            cure = f"Line {row} has a no-break space. Type it again."
        raise InputError(
            f"{path} is not valid YAML: {f'line {mark.line + 1}: ' if mark else ''}{problem}. "
            f"{cure}"
        ) from None
    if len(documents) != 1:
        raise InputError(f"{path} holds {len(documents)} YAML documents. Give a file of one.")
    return documents[0]


class _Reader:
    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self._path, self._events = path, events
        self._count = 0
        self._anchors: dict[str, tuple[Any, int]] = {}

    def documents(self) -> list[Any]:
        found = (
            self._value(event, 0) for event in self._events if isinstance(event, yaml.NodeEvent)
        )
        return [document for document in found if document is not None]

    def _fault(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self._path}, line {event.start_mark.line + 1}: {problem}")

    def _value(self, event: Any, depth: int) -> Any:
        before = self._count
        if depth > MOST_DEPTH:
            raise self._fault(event, f"nested more than {MOST_DEPTH} deep. Simplify it.")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._fault(event, "this alias has no anchor before it. Write the value out.")
            value, size = self._anchors[event.anchor]
            self._count += size
        else:
            if event.tag:
                raise self._fault(event, f"the tag {quoted(event.tag)} is not read. Remove it.")
            self._count += 1
            value = self._written(event, depth)
            if event.anchor:
                self._anchors[event.anchor] = value, self._count - before
        if self._count > MOST_VALUES:
            raise self._fault(event, f"over {MOST_VALUES:,} values. Is it the right file?")
        return value

    def _written(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.ScalarEvent):
            return event.value if event.style else _plain(event.value)
        if isinstance(event, yaml.SequenceStartEvent):
            return [self._value(inner, depth + 1) for inner in self._inside()]
        table = {}
        for key in self._inside():
            if not isinstance(key, yaml.ScalarEvent):
                raise self._fault(key, "a key must be a plain name. Check the indentation.")
            if key.value in table:
                raise self._fault(key, f"{quoted(key.value)} is given twice. Give it once.")
            table[key.value] = self._value(next(self._events), depth + 1)
        return table

    def _inside(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event


def _plain(text: str) -> Any:
    if _NUMBER.fullmatch(text):
        return int(text) if _WHOLE.fullmatch(text) else float(text)
    return _WORDS.get(text.lower(), text)
