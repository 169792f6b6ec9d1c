"""What an author chooses to have printed on a scale: named values, and its numerals."""

from railnomo.definition.model import Limits, Mark
from railnomo.inputs.keys import Keys
from railnomo.tables.numbers import parse_number
from railnomo.tables.text import fold

_MOST_NAMES, _LONGEST_NAME, _MOST_TICKS = 12, 24, 60


def read_names(key: str, keys: Keys, limits: Limits) -> tuple[Mark, ...]:
    """Return the named values, rising."""
    table = keys.table("names", None)
    if len(table.names()) > _MOST_NAMES:
        raise keys.fault("names", f"give at most {_MOST_NAMES}.")
    marks: dict[str, Mark] = {}
    for written in table.names():
        label = " ".join("".join(max(letter, " ") for letter in written).split())
        if not any(map(str.isalpha, label)) or parse_number(label):
            raise table.fault(written, "could be taken for a number. Use a word.")
        if len(label) > _LONGEST_NAME:
            raise table.fault(written, f"is over {_LONGEST_NAME} characters long. Shorten it.")
        if fold(label) in marks:
            raise table.fault(written, "is given twice, but for case or accents. Rename one.")
        marks[fold(label)] = Mark(table.number(written), label)
        table.placed(written, limits.check, key, table.number(written))
    return tuple(sorted(marks.values(), key=lambda mark: mark.value))


def read_ticks(key: str, keys: Keys, limits: Limits) -> tuple[float, ...]:
    if "ticks" not in keys:
        return ()
    values = keys.numbers("ticks")
    if not 2 <= len(set(values)) == len(values) <= _MOST_TICKS:
        raise keys.fault("ticks", f"give 2 to {_MOST_TICKS} different numbers.")
    for value in values:
        keys.placed("ticks", limits.check, key, value)
    return tuple(sorted(values))
