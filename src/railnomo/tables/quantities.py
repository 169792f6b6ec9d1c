"""Cells that hold a number with its unit, or a post such as ``104+678``; units in titles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from railnomo.tables.numbers import Number, parse_number, plain_digits
from railnomo.tables.text import fold, mentions

KM_PER = {"km": 1.0, "m": 1e-3, "mi": 1.609344, "ft": 3.048e-4, "yd": 9.144e-4, "ch": 0.0201168}
KMH_PER = {"km/h": 1.0, "mph": 1.609344, "m/s": 3.6}

# The order matters: the Thai for kilometre contains the Thai for metre.
_LENGTH_WORDS = {
    "km": "km kms kilometre kilometres kilometer kilometers kilometro kilometros pk kp bkm "
    "kilometry kilometru chilometri quilometro quilometros กิโลเมตร กม 公里 千米 キロ км",
    "mi": "mi mile miles milepost mileposts mp meilen millas ไมล์ 英里",
    "ft": "ft feet foot ฟุต",
    "yd": "yd yds yard yards",
    "ch": "chain chains",
    "m": "m metre metres meter meters metros metri mtr mtrs เมตร ม. 公尺 米",
}
_LENGTHS = {word: unit for unit, names in _LENGTH_WORDS.items() for word in names.split()}
_SPEED_PATTERNS = {
    "km/h": r"km ?(?:/|per|p)? ?h(?:r|our)?|kph|กม\.? ?/ ?ชม\.?|กิโลเมตรต่อชั่วโมง",
    "mph": r"mph|mi(?:les?)? ?(?:/|per) ?h(?:r|our)?",
    "m/s": r"m ?(?:/|per|p)? ?s(?:ec|econd)?|met(?:re|er)s per second",
}
_PLUS = re.compile(r"(-?)(\d{1,5}(?:[.,]\d{1,3})?) ?\+ ?(-?\d{1,4}(?:[.,]\d+)?)")
_MILES_CHAINS = re.compile(r"(\d{1,4}) ?(?:m|mi|miles?) ?([0-7]?\d(?:\.\d+)?) ?(?:c|ch|chains?)")
_PREFIX = re.compile(r"^(?:km|pk|kp|กม)\.? ?(?=[-\d])|^d?k(?=\d+ ?\+)")
_SUFFIX = re.compile(r"(.*\d) ?(\D+)")


@dataclass(frozen=True, slots=True)
class Measure:
    """A number and the unit typed with it. ``plus`` is what follows the sign in ``104+678``."""

    number: Number
    unit: str | None = None
    plus: str | None = None


def parse_quantity(text: str) -> Measure | None:
    """Read ``5.52``, ``5,52 km``, ``km 104+678``, ``27,9 + 22``, ``12m 34ch`` or ``60 mph``."""
    if number := parse_number(text):
        return Measure(number)
    if len(text) > 60 or not any(map(str.isdecimal, text)):
        return None
    text, prefixed = _PREFIX.subn("", plain_digits(text).strip().casefold())
    unit = "km" if prefixed else None
    if match := _MILES_CHAINS.fullmatch(text):
        miles = int(match[1]) + float(match[2]) / 80
        return Measure(Number(miles, miles), "mi")
    if match := _SUFFIX.fullmatch(text):
        text, unit = match[1], unit_named(match[2])
        if unit is None:
            return None
    if match := _PLUS.fullmatch(text):
        sign, whole, plus = (part.replace(",", ".") for part in match.groups())
        value = float(sign + whole)
        # In -0+200 the sign belongs to the whole post.
        return Measure(Number(value, value), unit, sign + plus.lstrip(sign))
    number = parse_number(text)
    return Measure(number, unit) if number else None


def unit_named(text: str) -> str | None:
    """Return the unit of length or speed that the whole text names."""
    name = fold(text).strip("()[] ")
    for unit, pattern in _SPEED_PATTERNS.items():
        if re.fullmatch(pattern, name):
            return unit
    return _LENGTHS.get(name) or _LENGTHS.get(name.rstrip(".")) or {"ch": "ch"}.get(name)


def speed_unit(title: str) -> str | None:
    """Return the unit of speed in a column's title."""
    spaced = fold(re.sub(r"_|(?<=[a-z]{3})(?=[A-Z])", " ", title[:200]))
    for unit, pattern in _SPEED_PATTERNS.items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", spaced):
            return unit
    return None


def length_units(title: str) -> list[str]:
    """Return the units of length in a column's title. One in brackets outranks the others."""
    for part in (*re.findall(r"[(\[]([^()\[\]]*)[)\]]", title[:200]), title[:200]):
        if units := _units_in(part, _LENGTH_WORDS):
            return units
    return []


def _units_in(text: str, vocabulary: Mapping[str, str]) -> list[str]:
    found = []
    for unit, names in vocabulary.items():
        if mentions(text, names):
            found.append(unit)
            for name in names.split():
                text = text if name.isascii() else text.replace(name, " ")
    # "Ch" alone is short for chainage, but beside miles it is chains.
    return [*found, "ch"] if found in (["m"], ["mi"]) and mentions(text, "ch") else found
