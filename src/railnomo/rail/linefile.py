"""Read a line from a planner's file, or one of the bundled lines."""

import csv
import os
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from railnomo.files import shipped
from railnomo.rail.line import Line

BUNDLED = ("nnk-nr", "mp-kk")


@dataclass(frozen=True)
class LineOptions:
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


@dataclass(frozen=True)
class LineFile:
    line: Line
    understood: tuple[str, ...]


def read_line(source: str | os.PathLike[str], options: LineOptions = LineOptions()) -> LineFile:
    path = shipped("validation") / "lines" / f"{source}.csv" if source in BUNDLED else Path(source)
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    values = [float(row[-1]) for row in rows]
    if header[0] == "From":
        names = [rows[0][0], *(row[1] for row in rows)]
        values = list(accumulate(values, initial=0.0))
    else:
        names = [row[1 if options.name_column == "thai" else 0] for row in rows]
    posts = tuple(round(value - values[0], 9) for value in values)
    line = Line(f"{names[0]} – {names[-1]}", tuple(names), posts)
    return LineFile(line, (f"{len(posts) - 1} blocks, {line.length_km:.3f} km.",))
