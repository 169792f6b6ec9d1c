"""``NAME=VALUE`` and ``NAME=MIN:MAX`` as they are typed, and results as they are printed."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from railnomo.cli.output import note
from railnomo.definition.numbers import plain
from railnomo.errors import InputError
from railnomo.tables.numbers import parse_number

if TYPE_CHECKING:
    from railnomo.definition.model import Definition

_DIGITS = 5


def parse_values(words: Iterable[str]) -> dict[str, float]:
    return {key: _number(key, text) for key, text in _pairs(words, "NAME=VALUE")}


def parse_case(words: Iterable[str], definition: "Definition") -> dict[str, float | str]:
    """A word is kept as it is where the quantity has named values."""
    named = {key for key, quantity in definition.quantities.items() if quantity.names}
    return {
        key: text if key in named and text and parse_number(text) is None else _number(key, text)
        for key, text in _pairs(words, "NAME=VALUE")
    }


def parse_ranges(words: Iterable[str]) -> dict[str, tuple[float, float]]:
    ranges = {}
    for key, text in _pairs(words, "NAME=MIN:MAX"):
        if text.count(":") != 1:
            raise InputError(f"The range of {key} is '{text}'. Write it as {key}=MIN:MAX.")
        low, high = (_number(key, end) for end in text.split(":"))
        ranges[key] = (low, high)
    return ranges


def _pairs(words: Iterable[str], shape: str) -> Iterator[tuple[str, str]]:
    seen = set()
    for word in words:
        key, sign, text = (part.strip() for part in word.partition("="))
        if not key or not sign:
            raise InputError(f"Cannot read '{word}'. Write it as {shape}, with no spaces.")
        if key in seen:
            raise InputError(f"{key} is given twice. Give it once.")
        seen.add(key)
        yield key, text


def _number(key: str, text: str) -> float:
    number = parse_number(text)
    if number is None:
        found = f"is '{text[:40]}', which is not a number" if text else "is missing a value"
        raise InputError(f"{key} {found}. Write it like 12.5, with no unit.")
    if number.ambiguous and "," in text:
        raise InputError(f"{key} is '{text}', which reads two ways. Write it with no comma.")
    return number.value(".")


def shown(definition: "Definition", result: float) -> str:
    """Print a result, rounded the safe way."""
    return plain(definition.rounded(result, _DIGITS))


def shown_second(definition: "Definition", result: float) -> str | None:
    second = definition.in_second_unit(result, _DIGITS)
    return None if second is None else plain(second)


def warn(definition: "Definition", cautions: Iterable[str]) -> None:
    """Say what the sheet would say, since a bare number hides it."""
    words = definition.words
    if words.not_for:
        note(f"Not for {words.not_for}")
    for text in filter(None, (words.warning, *cautions)):
        note(f"Warning: {text}")
