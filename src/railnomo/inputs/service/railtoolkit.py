"""What railtoolkit's files of rolling stock and of running paths have in common."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from railnomo.errors import InputError, suggest
from railnomo.inputs.keys import Keys
from railnomo.inputs.service.yamlfile import read_yaml
from railnomo.rail.limits import Limit
from railnomo.tables.text import clean, listed, quoted

SCHEMA_VERSION = "2022.05"
LABELS = ("name", "id", "UUID")


class Item(Keys):
    """One mapping of a file, with its values as they stand."""

    def __init__(self, table: Any, origin: str, place: str, known: Iterable[str] | None) -> None:
        super().__init__(table, origin, place, known)
        self.values: Mapping[str, Any] = table

    @property
    def identity(self) -> str:
        return clean(self.verbatim("id"))

    @property
    def title(self) -> str:
        return clean(self.verbatim("name", "")) or self.identity

    def sequence(self, key: str) -> list[Any]:
        found = self.values.get(key)
        if not isinstance(found, list) or not found:
            problem = "is not a list with entries" if key in self else "missing"
            raise self.fault(key, f"{problem}. Give a list of one entry or more.")
        return found

    def items(self, key: str, known: Sequence[str]) -> list["Item"]:
        return [
            Item(table, self._origin, f"{self._place(key)}[{number}]", known)
            for number, table in enumerate(self.sequence(key), 1)
        ]

    def rows(self, key: str, columns: Mapping[str, Limit | None]) -> list[list[Any]]:
        """Return a list of lists. A column with a limit holds numbers, and any other text."""
        rows = self.sequence(key)
        for number, row in enumerate(rows, 1):
            place = f"{key}[{number}]"
            if not isinstance(row, list) or len(row) != len(columns):
                raise self.fault(place, f"write it as [{', '.join(columns)}].")
            for cell, (title, limit) in zip(row, columns.items(), strict=True):
                if isinstance(cell, list | dict) or (limit and type(cell) not in (int, float)):
                    raise self.fault(
                        place, f"its {title} must be {'a number' if limit else 'text'}."
                    )
                if limit and (complaint := limit.complaint(cell)):
                    raise self.fault(place, f"{title}: {complaint}")
        return rows


def open_schema(path: Path, schema: str, known: Sequence[str]) -> Item:
    """Read a file, and refuse it unless it is of this schema and of the version that we read."""
    data = read_yaml(path)
    if not isinstance(data, dict) or "schema" not in data:
        raise InputError(f"{path} is not a railtoolkit {schema} file: it has no key 'schema'.")
    head = Item(data, str(path), "", None)
    if not (named := head.text("schema")).endswith(f"/{schema}.json"):
        raise head.fault(
            "schema", f"is {quoted(named.rpartition('/')[2])}. Give a {schema} file here."
        )
    if "schema_version" not in head:
        raise head.fault("schema_version", f'missing. Add schema_version: "{SCHEMA_VERSION}".')
    version = data["schema_version"]
    if not isinstance(version, str | float) or str(version) != SCHEMA_VERSION:
        shown = quoted(str(version)) if isinstance(version, str | float | int) else "not a version"
        raise head.fault(
            "schema_version",
            f"is {shown}, and railnomo reads {SCHEMA_VERSION}. Save the file in that version.",
        )
    return Item(data, str(path), "", ("schema", "schema_version", *known))


def chosen(file: Item, key: str, items: Sequence[Item], wanted: str | None, option: str) -> Item:
    """Return the item whose id is wanted, or the only one."""
    identities = [item.identity for item in items]
    if wanted is None:
        if len(items) > 1:
            among = listed(map(quoted, identities))
            raise file.fault(key, f"there are {len(items)}: {among}. Choose one with {option}.")
        return items[0]
    if identities.count(wanted) > 1:
        raise file.fault(key, f"several have the id {quoted(wanted)}. Give each its own.")
    if wanted not in identities:
        raise file.fault(key, f"none has the id {quoted(wanted)}. {suggest(wanted, identities)}")
    return items[identities.index(wanted)]
