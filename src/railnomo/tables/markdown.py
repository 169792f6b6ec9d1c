"""A table in a Markdown page to rows."""

import html
import re
from itertools import islice, takewhile

from railnomo.tables.quantities import parse_quantity
from railnomo.tables.rows import MAX_COLUMNS, Row, Table, TooManyRowsError, too_wide
from railnomo.tables.sheets import choose_sheet

# The row under a table's header, such as |---|--:|.
_RULE = re.compile(r"(?=.*\|)(?=.*(?:---|:-|-:))[ \t|:-]+")
_BAR = re.compile(r"(?<!\\)\|")
_LINK = re.compile(r"\[([^\[\]]{0,200})\]\((?:[^()]|\([^()]{0,200}\)){0,400}\)")
_EMPHASIS = re.compile(r"(?<![\w\\])(\*{1,3}|_{1,3}|`)(?=\S)([^*`]{1,200}?)(?<=\S)\1(?!\w)")
_FOOTNOTE = re.compile(r"\[\^\w{1,20}\]")
_ESCAPE = re.compile(r"\\([|*_`#\[\]\\-])")
# Lines of prose over a table that are kept, since they may give its unit.
_TITLE_LINES = 3
_LONGEST_RULE = 10_000


def read_markdown(text: str, name: str, sheet: str | None, max_rows: int) -> Table | None:
    """Return the page's table, or None if it has none. Several go by their headings, as sheets."""
    if "|" not in text:
        return None
    lines = re.split(r"\r\n?|\n", text.lstrip("\ufeff"))
    rules = [
        at
        for at, line in enumerate(lines)
        if at and len(line) < _LONGEST_RULE and _RULE.fullmatch(line) and "|" in lines[at - 1]
    ]
    # A table drawn with a rule under every row is still one table.
    starts = [at - 1 for at in rules if at < 2 or "|" not in lines[at - 2] or at == rules[0]]
    if not starts:
        return None
    ends = [*starts[1:], len(lines)]

    def rows(place: int, most: int) -> list[Row]:
        numbered = ((at + 1, lines[at]) for at in range(starts[place], ends[place]))
        # Empty lines do not end the table: the rows below them would be lost without a word.
        within = takewhile(lambda entry: "|" in entry[1] or not entry[1].strip(), numbered)
        found = (_row(name, *entry) for entry in within if not _RULE.fullmatch(entry[1][:200]))
        return list(islice((row for row in found if any(row.cells)), most))

    def holds_table(place: int) -> bool:
        return any(parse_quantity(cell) for row in rows(place, 100) for cell in row.cells)

    prose = [
        [at for at in range(after, start) if "|" not in lines[at] and lines[at].strip("` \t")]
        for after, start in zip([0, *starts], starts, strict=False)
    ]
    titles = [_heading([lines[at] for at in own]) or str(n) for n, own in enumerate(prose, 1)]
    chosen, told = choose_sheet(name, titles, sheet, holds_table)
    above = [Row(at + 1, (_plain(lines[at]),)) for at in prose[chosen][-_TITLE_LINES:]]
    table = rows(chosen, max_rows + 1)
    if len(table) > max_rows:
        raise TooManyRowsError(name, tuple(table))
    last = table[-1].number if table else starts[chosen] + 1
    for at in range(last, ends[chosen]):
        if lines[at].startswith("|") and not _RULE.fullmatch(lines[at][:200]):
            told += (f"Warning: text ends the table at row {last}, so row {at + 1} is not read.",)
            break
    return Table(name, (*above, *table), "|", told)


def _heading(lines: list[str]) -> str:
    return next((line.strip("# ") for line in reversed(lines) if line.startswith("#")), "")


def _row(name: str, number: int, line: str) -> Row:
    cells = _BAR.split(line.strip().removeprefix("|"), maxsplit=MAX_COLUMNS + 1)
    if not cells[-1]:
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise too_wide(name, number)
    return Row(number, tuple(map(_plain, cells)))


def _plain(cell: str) -> str:
    """Return a cell's text as it is shown, without links, footnotes, emphasis and escapes."""
    text = _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", _FOOTNOTE.sub("", cell.strip()[:1000])))
    return html.unescape(_ESCAPE.sub(r"\1", re.sub(r"<br ?/?>", " ", text)))
