"""Table 2 of Rudjanakanoknad et al., cell by cell beside our figures."""

import math
import tomllib
from dataclasses import dataclass

from railnomo.files import shipped
from railnomo.rail.tracks.layouts import Plan, plans
from railnomo.rail.tracks.section import Section


@dataclass(frozen=True)
class TableCell:
    """One cell of the table, in trains a day."""

    label: str
    paper: float
    ours: float
    why: str | None
    """How the paper came to another figure than ours rounded to the nearest train."""


def published_table() -> tuple[TableCell, ...]:
    """Work out every cell from the paper's inputs."""
    table = tomllib.loads((shipped("validation") / "tracks.toml").read_text(encoding="utf-8"))
    section = Section(**table["section"])
    rows = []
    for case in table["case"]:
        # The first plan leaves both headways at their least, as the table does.
        plan = plans(section, case["layout"], tuple(case["trains"]))[0]
        assert isinstance(plan, Plan)
        for name, ours in zip(("high", "low"), plan.directions_per_day, strict=True):
            paper = case[f"{name}_priority"]
            why = "The paper rounded this direction down."
            known = round(ours) != paper == math.floor(ours)
            label = f"{case['label']}, {name} priority"
            rows.append(TableCell(label, paper, ours, why if known else None))
        paper, ours = case["total"], plan.total_per_day
        why = "The paper adds its two rounded directions."
        known = round(ours) != paper == case["high_priority"] + case["low_priority"]
        rows.append(TableCell(f"{case['label']}, total", paper, ours, why if known else None))
    return tuple(rows)
