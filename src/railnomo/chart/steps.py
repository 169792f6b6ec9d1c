"""The moves that a reader makes on a sheet, in the order in which they are worked."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from railnomo.definition.model import Relation

Role = Literal["input", "turning", "between", "carried", "result"]
Shape = Literal["straight", "curve", "grid", "contours"]
StepKind = Literal["ruler", "ladder", "carry", "sum", "contour"]


@dataclass(frozen=True)
class Step:
    """One move, from ``sources`` to ``target``: scales' ids, or in a sum, quantities."""

    kind: StepKind
    sources: tuple[str, ...]
    target: str
    number: int = 0
    """As printed. A carry has the number of the step that it follows."""
    relation: Relation | None = None
    """None on a ladder and a carry."""


def variables_of(scale_id: str) -> list[str]:
    """A quantity's second scale is ``name#2``, and a grid of two quantities ``first,second``."""
    return scale_id.partition("#")[0].split(",")


def variable_of(scale_id: str) -> str:
    return variables_of(scale_id)[0]


def leading_to(steps: Sequence[Step], target: str) -> tuple[Step, ...]:
    """Return those of the steps that a value of ``target`` needs, in order."""
    needed, found = {target}, []
    totals = {step.target for step in steps if step.kind == "sum"}
    for step in reversed(steps):
        if step.target in needed:
            needed.update(step.sources)
            needed.update(totals & {key for scale in step.sources for key in variables_of(scale)})
            found.append(step)
    return tuple(reversed(found))
