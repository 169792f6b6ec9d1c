"""Tell a table's title rows, header, units, totals and notes from its data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from railnomo.tables.quantities import parse_quantity, unit_named
from railnomo.tables.rows import Row, Table
from railnomo.tables.text import fold, is_blank, listed, quoted, rows_named

HEADER_WITHIN = 60
_TOTAL = re.compile(
    r"(?:(?:grand|sub|line|route)[ -]?)?"
    r"(?:totals?|totale|totaal|sum|summe|gesamt|insgesamt|overall|"
    r"รวม(?:ทั้งสิ้น|ทั้งหมด|ระยะทาง)?|ระยะทางรวม|合計|合计|總計|总计|итого|всего)"
    r"(?: (?:line |route )?(?:length|distance|km|miles|blocks))?(?: ?\(.*\))? ?[:=.]?"
)
_NOTE = re.compile(r"#|//|\*|(?:sources?|notes?|remarks?|quelle|หมายเหตุ|ที่มา)(?: ?:| )")
_NO_VALUE = re.compile(r".*\d.*|#.*|\?+|n/?a|nan|-?inf(?:inity)?|null|none|tb[acd]|unknown|[ol]")


@dataclass(frozen=True)
class Outline:
    """``titles`` has one entry a column, with its unit row joined on; all empty if no header."""

    table: Table
    above: tuple[Row, ...]
    header: Row | None
    titles: tuple[str, ...]
    body: tuple[Row, ...]
    understood: tuple[str, ...]

    def label(self, column: int) -> str:
        """Name a column for a message: by its title, or by its number where that is unclear."""
        title = self.titles[column]
        if title and self.titles.count(title) == 1:
            return quoted(title)
        return f"{column + 1} ({quoted(title)})" if title else str(column + 1)


def lay_out(table: Table, header_at: int | None, body_at: int = 0) -> Outline:
    """Split a table at its header, or at ``body_at`` if it has none."""
    header = None if header_at is None else table.rows[header_at]
    above = table.rows[: body_at if header_at is None else header_at]
    rest = list(table.rows[len(above) + (header is not None) :])
    width = max(len(row.cells) for row in table.rows[len(above) :] or table.rows)
    titles = [header.cell(column) if header else "" for column in range(width)]
    if header and rest and _is_units_row(rest[0]):
        units = rest.pop(0)
        for column, title in enumerate(titles):
            if not is_blank(unit := units.cell(column).strip("()[]")):
                titles[column] = f"{title} ({unit})".strip()
    skipped = {"above the table": list(above)}
    body = []
    for row in rest:
        if reason := _reason_to_skip(row, header):
            skipped.setdefault(reason, []).append(row)
        else:
            body.append(row)
    told = [say_skipped(rows, reason) for reason, rows in skipped.items() if rows]
    _refuse_split_cells(table, header, body)
    return Outline(table, above, header, tuple(titles), tuple(body), (*table.understood, *told))


def row_label(row: Row) -> str:
    """Return a row's first cell that is words rather than a number."""
    return next((text for text in row.texts() if text[0].isalpha() or text[0] in "#*"), "")


def say_skipped(rows: Sequence[Row], reason: str) -> str:
    labels = listed((quoted(label) for row in rows if (label := row_label(row))), most=3)
    told = f"Skipped {rows_named([row.number for row in rows])} ({reason})"
    return f"{told}: {labels}." if labels else f"{told}."


def warn_hidden(rows: Sequence[Row], cure: str = "Delete any that are not wanted.") -> list[str]:
    """Return a warning that names the hidden rows among these, if there are any."""
    hidden = [row.number for row in rows if row.hidden]
    verb = "is" if len(hidden) == 1 else "are"
    told = f"Warning: {rows_named(hidden)} {verb} hidden in the sheet, but read like the rest."
    return [f"{told} {cure}"] if hidden else []


def find_header(
    table: Table, is_measure: Callable[[str], bool], is_name: Callable[[str], bool]
) -> Outline:
    """Lay out a table that may have no header, given tests for its numbers' and names' titles."""
    rows = table.rows[:HEADER_WITHIN]
    numeric = [
        {column for column in range(len(row.cells)) if parse_quantity(row.cell(column))}
        for row in rows
    ]
    first = next((at for at, columns in enumerate(numeric) if columns), len(rows))
    found: list[int] = []
    for at, row in enumerate(rows):
        if found and numeric[at]:
            break
        below = set().union(*numeric[at + 1 : at + 4]) - numeric[at]
        titles = [row.cell(column) for column in below]
        if not any(map(is_measure, titles)):
            continue
        # Under rows with numbers it must plainly be a header, for those rows are then dropped.
        if at <= first or any(map(_is_bare_title, titles)) or _is_plain_header(row, is_name):
            found.append(at)
    if found:
        # The fullest row wins over a title or group names above it, and over its units below.
        best = max(found, key=lambda at: (not _is_units_row(rows[at]), len(rows[at].texts()), at))
        if best and _is_units_row(rows[best]) and _titles_units(rows[best - 1], rows[best]):
            best -= 1
        return lay_out(table, best)
    if first == len(rows):
        return lay_out(table, max(range(first), key=lambda at: len(rows[at].texts())))
    for at in reversed(range(first)):
        over_numbers = [rows[at].cell(column) for column in numeric[first]]
        if all(map(is_blank, over_numbers)):
            continue
        if not any(_NO_VALUE.fullmatch(fold(title)) for title in over_numbers if title):
            if len(rows[at].texts()) > 1 or len(rows[first].texts()) == 1:
                return lay_out(table, at)
        elif len(rows[at].texts()) == len(rows[first].texts()):
            first = at  # A row of data with a bad number, which must not pass for a title.
    return lay_out(table, None, first)


def _is_bare_title(title: str) -> bool:
    return bool(unit_named(re.sub(r".*[(\[]", "", title[:200]))) or fold(title) in (
        "distance",
        "length",
        "speed",
    )


def _is_plain_header(row: Row, is_name: Callable[[str], bool]) -> bool:
    return any(is_name(text) and not re.search(r"\d", text) for text in row.texts())


def _titles_units(row: Row, units: Row) -> bool:
    return all(row.cell(column) for column in range(len(units.cells)) if units.cell(column))


def _is_units_row(row: Row) -> bool:
    return all(
        is_blank(text)
        or (unit_named(text) and not (len(text) == 1 and text.isupper()))
        or re.fullmatch(r"[(\[]\D{1,12}[)\]]|units?:?|min|s|sec|h|%|m/s[2²]", text.casefold())
        for text in row.texts()
    )


def _reason_to_skip(row: Row, header: Row | None) -> str | None:
    texts = row.texts()
    if all(map(is_blank, texts)):
        return "empty"
    if header and texts[0] in header.cells[:2] and texts == header.texts():
        return "the header again"
    if _TOTAL.fullmatch(row_label(row).casefold()):
        return "a total"
    if _NOTE.match(texts[0].casefold()) and not any(map(parse_quantity, texts)):
        return "a note" if texts[0][1:2] in " /" or len(texts) == 1 else None
    return None


def _refuse_split_cells(table: Table, header: Row | None, body: Sequence[Row]) -> None:
    """An unquoted ``5,52`` between commas becomes two cells, and would be read as 5."""
    if table.separator != "," or not body:
        return
    usual = min(len(row.cells) for row in body)
    width = len((header or body[0]).cells)
    for row in body:
        if len(row.cells) <= width:
            continue
        spilt = any(parse_quantity(row.cell(at)) for at in range(width, len(row.cells)))
        halves = len(row.cells) > usual and re.search(r"(?:^|,)\d+,\d+,", ",".join(row.cells))
        if spilt or halves:
            raise table.error(
                row,
                f"{len(row.cells)} cells where {'the header' if header else 'the first row'} has "
                f"{width}. A comma in a number or a name splits it in two: put that cell in "
                "quotes, or save the file with semicolons.",
            )
