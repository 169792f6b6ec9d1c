"""What a sheet carries as its attachment, so that it can be read and checked by itself.

It says which drawn line is which scale and how the steps go. It holds no graduation: a reading
takes those from the ink.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from railnomo.chart.accuracy import Accuracy
from railnomo.chart.network import Role, Step, StepKind
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition
from railnomo.errors import InputError
from railnomo.paper import PAPERS
from railnomo.rail.line import Line

ATTACHMENT = "railnomo.json"
_FORMAT = 1
_LINE_KEYS = ("name", "stations", "posts_km")


@dataclass(frozen=True)
class DrawnScale:
    id: str
    role: Role
    symbol: str
    ends_mm: tuple[tuple[float, float], tuple[float, float]]
    """Of its line, from the page's top left corner. Values rise from the first."""
    side: int
    """Where its ticks are: 1 clockwise from the way that it rises, -1 anticlockwise."""
    far_side: Literal["bare", "bands", "unit", "fine"]
    """What its other side has: the edges of bands, a second unit or a fine range."""
    open_ended: bool


@dataclass(frozen=True)
class Manifest:
    definition: Definition
    paper: str
    scales: tuple[DrawnScale, ...]
    steps: tuple[Step, ...]
    example: Mapping[str, float]
    """The case that is drawn."""
    accuracy: Accuracy
    line: Line | None

    @property
    def steps_data(self) -> list[dict[str, Any]]:
        return [
            {"kind": it.kind, "number": it.number, "from": it.sources, "to": it.target}
            for it in self.steps
        ]

    def to_json(self) -> str:
        return json.dumps(
            {
                "format": _FORMAT,
                "chart": self.definition.name,
                "paper": self.paper,
                "definition": self.definition.table,
                "scales": [vars(scale) for scale in self.scales],
                "steps": self.steps_data,
                "example": self.example,
                "hand_error": vars(self.accuracy),
                "line": self.line and {key: getattr(self.line, key) for key in _LINE_KEYS},
            }
        )


def read_manifest(data: bytes, origin: str) -> Manifest:
    try:
        table = json.loads(data)
        if table["format"] != _FORMAT:
            raise InputError(
                f"{origin} is a sheet of format {table['format']}; this railnomo reads format "
                f"{_FORMAT}. Upgrade it."
            )
        return _manifest(table, origin)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, IndexError, RecursionError):
        raise InputError(f"{origin} has a damaged {ATTACHMENT}. Build the sheet again.") from None


def _manifest(table: dict[str, Any], origin: str) -> Manifest:
    definition = load_definition(table["definition"], str(table["chart"]), origin)
    scales = tuple(
        DrawnScale(**{**it, "ends_mm": tuple((float(x), float(y)) for x, y in it["ends_mm"])})
        for it in table["scales"]
    )
    steps = tuple(
        Step(it["kind"], tuple(it["from"]), it["to"], int(it["number"])) for it in table["steps"]
    )
    used = {key for step in steps for key in (*step.sources, step.target)}
    if not steps or used != {scale.id for scale in scales} or table["paper"] not in PAPERS:
        raise ValueError
    if any(it.side not in (1, -1) or len(it.ends_mm) != 2 for it in scales) or any(
        it.kind not in get_args(StepKind) for it in steps
    ):
        raise ValueError
    accuracy = table["hand_error"]
    by_way = {way: float(error) for way, error in dict(accuracy["by_way"]).items()}
    bounds = tuple((float(limit), float(error)) for limit, error in accuracy["bounds"])
    line = table["line"]
    return Manifest(
        definition=definition,
        paper=table["paper"],
        scales=scales,
        steps=steps,
        example={key: float(table["example"][key]) for key in definition.ranges},
        accuracy=Accuracy(
            float(accuracy["at_example"]), bounds, float(accuracy["anywhere"]), by_way
        ),
        line=line and Line(line["name"], tuple(line["stations"]), tuple(line["posts_km"])),
    )
