"""A table as it stands in its file, and the limits on its size."""

from dataclasses import dataclass

from railnomo.errors import InputError
from railnomo.tables.text import clean

FORMATS = "CSV, TSV, Markdown, XLSX, XLSB, XLS or ODS"
MAX_BYTES = 20 * 1024 * 1024
MAX_ROWS = 100_000
MAX_COLUMNS = 255
# Where a spreadsheet ends. Empty rows count towards this, though not towards MAX_ROWS.
LAST_ROW = 1_048_576


class StoredNumber(str):
    """The text of a cell that a workbook holds as a number: its point is a decimal point."""

    __slots__ = ()


class TooManyRowsError(InputError):
    """Reading stopped one row past the limit. ``rows`` are those read until then."""

    def __init__(self, name: str, rows: tuple["Row", ...]) -> None:
        limit = len(rows) - 1
        super().__init__(f"{name} has more than {limit:,} rows. Split it into smaller files.")
        self.rows = rows


@dataclass(frozen=True, slots=True)
class Row:
    """A row that is not empty. ``number`` is what an editor or a spreadsheet shows beside it."""

    number: int
    cells: tuple[str, ...]
    hidden: bool = False

    def cell(self, column: int | None) -> str:
        """Return a cell's cleaned text, which is empty if the row or the table lacks the column."""
        if column is None or column >= len(self.cells):
            return ""
        text = self.cells[column]
        return text if isinstance(text, StoredNumber) else clean(text)

    def texts(self) -> list[str]:
        """Return the cleaned text of the cells that are filled."""
        return [text for column in range(len(self.cells)) if (text := self.cell(column))]


@dataclass(frozen=True)
class Table:
    """``separator`` is empty for a workbook or a single column; ``understood`` is for the user."""

    name: str
    rows: tuple[Row, ...]
    separator: str = ""
    understood: tuple[str, ...] = ()

    def error(self, row: Row | int, message: str) -> InputError:
        number = row if isinstance(row, int) else row.number
        return InputError(f"{self.name}, row {number}: {message}")


def too_wide(name: str, number: int) -> InputError:
    return InputError(
        f"{name}, row {number}: more than {MAX_COLUMNS} columns. "
        "Keep the columns that are needed, with one record a row."
    )
