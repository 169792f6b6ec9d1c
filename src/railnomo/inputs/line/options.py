"""What a user can say about a line file to settle how it is read."""

from dataclasses import dataclass

from railnomo.errors import InputError
from railnomo.tables.quantities import KM_PER, unit_named
from railnomo.tables.text import quoted


@dataclass(frozen=True)
class LineOptions:
    """One field for each option of the commands; ``start`` and ``end`` are ``--from`` and ``--to``.

    Columns and sheets go by title or by number from 1. ``distances`` is ``posts`` or ``lengths``,
    and ``decimal`` is ``point`` or ``comma``.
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

    def __post_init__(self) -> None:
        if self.unit is not None and unit_named(self.unit) not in KM_PER:
            raise InputError(f"Unknown --unit {quoted(self.unit)}. Choose km, m, mi or ft.")
        if self.distances not in (None, "posts", "lengths"):
            raise InputError(f"Unknown --distances {self.distances!r}. Choose posts or lengths.")
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"Unknown --decimal {self.decimal!r}. Choose point or comma.")

    @property
    def decimal_mark(self) -> str | None:
        return None if self.decimal is None else {"point": ".", "comma": ","}[self.decimal]

    @property
    def takes_part(self) -> bool:
        """Whether only a stretch of the file is wanted."""
        return self.start is not None or self.end is not None
