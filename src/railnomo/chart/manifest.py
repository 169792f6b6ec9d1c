"""What a sheet carries as its attachment, so that it can be read and checked by itself.

It says which drawn line is which scale, how the steps go and where its words stand. It holds no
graduation: a reading takes those from the ink.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, get_args

from railnomo.chart.accuracy import Accuracy
from railnomo.chart.safety import Clause, SafetyRule
from railnomo.chart.steps import Role, Shape, Step, StepKind, variable_of
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition
from railnomo.errors import InputError
from railnomo.paper import PAPERS
from railnomo.rail.line import Line

ATTACHMENT = "railnomo.json"
FORMAT = 2
_LINE_KEYS = {
    1: ("name", "stations", "posts_km"),
    2: ("name", "stations", "posts_km", "own_posts_km"),
}

CaptionKind = Literal[
    "title", "step", "example", "rule", "safe example", "band", "row", "name", "key"
]
FarSide = Literal["bare", "bands", "rungs", "unit", "fine"]


@dataclass(frozen=True)
class DrawnScale:
    id: str
    role: Role
    symbol: str
    ends_mm: tuple[tuple[float, float], tuple[float, float]]
    """Of its line, from the page's top left corner. Values rise from the first. Of a grid, the
    corners at which both its values are least, and greatest. Of contours, the foot of their
    frame's left edge, and the top of its right."""
    side: int
    """Where its ticks are: 1 clockwise from the way that it rises, -1 anticlockwise."""
    far_side: FarSide
    """What its other side has: the edges of bands, as leaders or as the rungs of a ladder; a
    second unit; or, in format 1, a fine range."""
    open_ended: bool
    shape: Shape = "straight"


@dataclass(frozen=True)
class Caption:
    """Words that a reader relies on, and the box in which they are printed."""

    kind: CaptionKind
    about: str
    """A scale's id, a step's target or a band's index; or ``block N``, for a row with no band."""
    text: str
    """Tabs part the cells of a table's row."""
    box_mm: tuple[float, float, float, float]

    def __post_init__(self) -> None:
        # A float's last digits differ between processors, and would change the PDF's bytes.
        object.__setattr__(self, "box_mm", tuple(round(edge, 2) for edge in self.box_mm))


@dataclass(frozen=True)
class Manifest:
    definition: Definition
    paper: str
    scales: tuple[DrawnScale, ...]
    steps: tuple[Step, ...]
    examples: tuple[Mapping[str, float], ...]
    """The cases that are drawn. Each step shows the first that takes it."""
    accuracy: Accuracy
    line: Line | None
    starts: Mapping[str, float]
    captions: tuple[Caption, ...]
    format: int = FORMAT

    @property
    def example(self) -> Mapping[str, float]:
        return self.examples[0]

    def caption(self, kind: str, about: str = "") -> Caption | None:
        return next((one for one in self.captions if (one.kind, one.about) == (kind, about)), None)

    @property
    def steps_data(self) -> list[dict[str, Any]]:
        return [
            {"kind": step.kind, "number": step.number, "from": step.sources, "to": step.target}
            for step in self.steps
        ]

    def to_json(self) -> str:
        return json.dumps(
            {
                "format": self.format,
                "chart": self.definition.name,
                "paper": self.paper,
                "definition": self.definition.table,
                "scales": list(map(asdict, self.scales)),
                "steps": self.steps_data,
                "example": self.example,
                "other_examples": self.examples[1:],
                "hand_error": asdict(self.accuracy),
                "line": self.line
                and {key: getattr(self.line, key) for key in _LINE_KEYS[self.format]},
                "starts": self.starts,
                "captions": list(map(asdict, self.captions)),
            }
        )


def read_manifest(data: bytes, origin: str) -> Manifest:
    try:
        table = json.loads(data)
        if table["format"] not in _LINE_KEYS:
            raise InputError(
                f"{origin} is a sheet of format {table['format']}; this railnomo reads formats "
                f"1 to {FORMAT}. Upgrade it."
            )
        return _manifest(table, origin)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, IndexError, RecursionError):
        raise InputError(f"{origin} has a damaged {ATTACHMENT}. Build the sheet again.") from None


def _manifest(table: dict[str, Any], origin: str) -> Manifest:
    definition = load_definition(table["definition"], str(table["chart"]), origin)
    scales = tuple(
        DrawnScale(**{**one, "ends_mm": tuple((float(x), float(y)) for x, y in one["ends_mm"])})
        for one in table["scales"]
    )
    steps = tuple(_step(definition, one) for one in table["steps"])
    used = {key for step in steps if step.kind != "sum" for key in (*step.sources, step.target)}
    if not steps or used != {scale.id for scale in scales} or table["paper"] not in PAPERS:
        raise ValueError
    if any(scale.side not in (1, -1) or len(scale.ends_mm) != 2 for scale in scales):
        raise ValueError
    if table["format"] == 1:
        table = {**table, "other_examples": [], "starts": {}, "captions": []}
    examples = (table["example"], *table["other_examples"])
    line = table["line"]
    return Manifest(
        definition=definition,
        paper=table["paper"],
        scales=scales,
        steps=steps,
        examples=tuple({key: float(case[key]) for key in definition.ranges} for case in examples),
        accuracy=_accuracy(table["hand_error"], table["format"]),
        line=line
        and Line(line["name"], *(tuple(line[key]) for key in _LINE_KEYS[table["format"]][1:])),
        starts={key: float(start) for key, start in dict(table["starts"]).items()},
        captions=tuple(map(_caption, table["captions"])),
        format=table["format"],
    )


def _step(definition: Definition, table: dict[str, Any]) -> Step:
    if table["kind"] not in get_args(StepKind):
        raise ValueError
    relations = {relation.gives: relation for relation in definition.relations}
    relation = None if table["kind"] in ("ladder", "carry") else relations[variable_of(table["to"])]
    if relation and (relation.kind == "row") != (table["kind"] == "sum"):
        raise ValueError
    return Step(table["kind"], tuple(table["from"]), table["to"], int(table["number"]), relation)


def _caption(table: dict[str, Any]) -> Caption:
    left, top, right, bottom = map(float, table["box_mm"])
    return Caption(
        table["kind"], str(table["about"]), str(table["text"]), (left, top, right, bottom)
    )


def _accuracy(table: dict[str, Any], version: int) -> Accuracy:
    usual, rule = None, None
    if version > 1:
        usual, stated = float(table["usual"]), table["rule"]
        if stated["clause"] not in get_args(Clause) or not stated["round_to"] > 0:
            raise ValueError
        percent, unit, figure = (float(stated[key]) for key in ("percent", "round_to", "figure"))
        terms = tuple(map(float, stated["term_percents"]))
        if len(terms) not in (0, 2):
            raise ValueError
        rule = SafetyRule(percent, unit, stated["clause"], figure, terms, float(stated["limit"]))
    return Accuracy(
        float(table["at_example"]),
        tuple((float(limit), float(error)) for limit, error in table["bounds"]),
        float(table["anywhere"]),
        {way: float(error) for way, error in dict(table["by_way"]).items()},
        usual,
        rule,
    )
