"""What a user can say about a line file to settle how it is read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields

from railnomo.errors import InputError
from railnomo.tables.quantities import KM_PER, unit_named
from railnomo.tables.text import listed, quoted

MILES_CHAINS = "mi.ch"
"""The unit in which 17.58 is 17 miles and 58 chains."""

CHOICES = {
    "distances": ("to-next", "posts", "lengths"),
    "decimal": ("point", "comma"),
    "rows": ("all", "visible"),
}


@dataclass(frozen=True)
class LineOptions:
    """One field for each option of the commands; ``start`` and ``end`` are ``--from`` and ``--to``.

    Columns and sheets go by title or by number from 1. Each of ``where`` is ``COLUMN=VALUE``.
    """

    unit: str | None = None
    start: str | None = None
    end: str | None = None
    reverse: bool = False
    sort: bool = False
    name_column: str | None = None
    distance_column: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    distances: str | None = None
    decimal: str | None = None
    where: tuple[str, ...] = ()
    rows: str | None = None
    skip_missing: bool = False

    def __post_init__(self) -> None:
        if self.unit is not None and self.unit_name not in (*KM_PER, MILES_CHAINS):
            raise InputError(
                f"Unknown --unit {quoted(self.unit)}. Choose km, m, mi or ft, or {MILES_CHAINS} "
                "for miles and chains."
            )
        for field, choices in CHOICES.items():
            if (value := getattr(self, field)) not in (None, *choices):
                raise InputError(f"Unknown --{field} {value!r}. Choose {listed(choices, 'or')}.")
        for condition in self.where:
            if not isinstance(condition, str) or condition.strip().find("=") < 1:
                raise InputError(
                    f"--where {quoted(str(condition))} is not COLUMN=VALUE. Write it as Line=10."
                )

    @property
    def unit_name(self) -> str | None:
        if self.unit is None:
            return None
        return MILES_CHAINS if self.unit.strip().lower() == MILES_CHAINS else unit_named(self.unit)

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal is None else {"point": ".", "comma": ","}[self.decimal]

    @property
    def conditions(self) -> list[tuple[str, str]]:
        """The column and the value of each ``--where``."""
        parts = (condition.partition("=") for condition in self.where)
        return [(column.strip(), value.strip()) for column, _, value in parts]

    @property
    def takes_part(self) -> bool:
        """Whether only a stretch of the file is wanted."""
        return self.start is not None or self.end is not None


def as_conditions(where: str | Iterable[str] | Mapping[str, object] | None) -> tuple[str, ...]:
    """Return ``COLUMN=VALUE`` texts from one, several, or a table of each column's values.

    >>> as_conditions({"Line": [10, 20], "Direction": "Up"})
    ('Line=10', 'Line=20', 'Direction=Up')
    """
    if not isinstance(where, Mapping):
        return (where,) if isinstance(where, str) else tuple(where or ())
    return tuple(
        f"{column}={value}"
        for column, values in where.items()
        for value in (values if isinstance(values, list | tuple) else [values])
    )


KEYS = {
    field.name: {"start": "from", "end": "to"}.get(field.name, field.name)
    for field in fields(LineOptions)
}
"""Each field's key in a set file, which with - for _ is also its option."""
