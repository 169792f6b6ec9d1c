"""The primitives of every drawing. Lengths are mm from the top left corner, y downwards."""

from dataclasses import dataclass, field
from typing import Literal

from railnomo.draw.fonts import MM_PER_PT, Face, text_extent

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""

SMALLEST_PT = 7.0
BLACK = "#000000"
WHITE = "#ffffff"


@dataclass(frozen=True)
class Pen:
    width_mm: float = 0.2
    colour: str = BLACK
    dash_mm: tuple[float, ...] = ()


@dataclass(frozen=True)
class Stroke:
    """Any number of open polylines, drawn with one pen."""

    lines: tuple[tuple[Point, ...], ...]
    pen: Pen = Pen()


@dataclass(frozen=True)
class Fill:
    """Any number of closed polygons in one colour. Fills lie under strokes."""

    polygons: tuple[tuple[Point, ...], ...]
    colour: str = BLACK


@dataclass(frozen=True)
class Label:
    """One horizontal run of text. ``y_mm`` is its baseline; ``align`` says what ``x_mm`` is."""

    text: str
    x_mm: float
    y_mm: float
    size_pt: float = SMALLEST_PT
    face: Face = "regular"
    align: Literal["left", "centre", "right"] = "left"
    colour: str = BLACK

    @property
    def box(self) -> Box:
        """The room that the text takes, from the font's metrics."""
        em_mm = self.size_pt * MM_PER_PT
        width, above, below = (em_mm * size for size in text_extent(self.text, self.face))
        left = self.x_mm - width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]
        return left, self.y_mm - above, left + width, self.y_mm + below


@dataclass
class Figure:
    """A drawing while it is put together."""

    width_mm: float
    height_mm: float
    fills: list[Fill] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
