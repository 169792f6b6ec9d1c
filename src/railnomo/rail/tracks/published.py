"""Table 2 of Rudjanakanoknad et al., cell by cell beside our figures."""

import tomllib
from dataclasses import dataclass

from railnomo.files import shipped
from railnomo.rail.tracks.layouts import Plan, plans
from railnomo.rail.tracks.section import Section


@dataclass(frozen=True)
class Row:
    """One cell of the table, in trains a day."""

    label: str
    paper: float
    ours: float
    tolerance: float
    """One train for a direction. A total is the sum of two rounded directions, so it has two."""

    @property
    def agrees(self) -> bool:
        return abs(self.ours - self.paper) < self.tolerance


def published_table() -> tuple[Row, ...]:
    """Work out every cell from the paper's inputs."""
    table = tomllib.loads((shipped("validation") / "tracks.toml").read_text(encoding="utf-8"))
    section = Section(**table["section"])
    rows = []
    for case in table["case"]:
        # The first plan leaves both headways at their least, as the table does.
        plan = plans(section, case["layout"], tuple(case["trains"]))[0]
        assert isinstance(plan, Plan)
        first, second = plan.directions_per_day
        rows += [
            Row(f"{case['label']}, high priority", case["high_priority"], first, 1),
            Row(f"{case['label']}, low priority", case["low_priority"], second, 1),
            Row(f"{case['label']}, total", case["total"], plan.total_per_day, 2),
        ]
    return tuple(rows)
