"""What every handout has: the size of its pages, and its title."""

from dataclasses import dataclass
from typing import Any

from railnomo.draw.diagrams.plates import short_line_name
from railnomo.draw.fonts import text_width_mm
from railnomo.paper import PAPERS
from railnomo.rail.line import Line

_SIDE_MM, _TOP_MM, _BOTTOM_MM = 16.0, 16.0, 21.0


@dataclass(frozen=True)
class TypeArea:
    """The room within the margins. A3 is the A4 layout enlarged, so drawings are made for A4."""

    paper: str

    @property
    def zoom(self) -> float:
        ratios = (own / a4 for own, a4 in zip(PAPERS[self.paper], PAPERS["a4"], strict=True))
        return max(min(ratios), 1.0)

    @property
    def width_mm(self) -> float:
        return PAPERS[self.paper][0] / self.zoom - 2 * _SIDE_MM

    @property
    def height_mm(self) -> float:
        return PAPERS[self.paper][1] / self.zoom - _TOP_MM - _BOTTOM_MM

    def template_data(self, line: Line) -> dict[str, Any]:
        """Return what ``templates/handout-style.typ`` needs."""
        title_pt = 20 if text_width_mm(line.name, 20, "bold") < self.width_mm - 2 else 14
        return {
            "page": {
                "width": PAPERS[self.paper][0],
                "height": PAPERS[self.paper][1],
                "zoom": self.zoom,
                "side": _SIDE_MM,
                "top": _TOP_MM,
                "bottom": _BOTTOM_MM,
            },
            "title": short_line_name(line, self.width_mm - 2, title_pt),
            "title_pt": title_pt,
            "running_title": short_line_name(line, self.width_mm - 60, 8),
        }


def extent_words(line: Line) -> str:
    first_km, last_km = line.own_km(0), line.own_km(line.length_km)
    return f"{line.length_km:,.2f} km, from km {first_km:.2f} to {last_km:.2f}"
