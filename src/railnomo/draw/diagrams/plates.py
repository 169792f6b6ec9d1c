"""A diagram on a page of its own, with a title and notes."""

from dataclasses import dataclass

from railnomo.draw.diagrams.stairways import stairway_figure, steady_movers
from railnomo.draw.diagrams.tracks import tracks_figure
from railnomo.draw.figure import Figure
from railnomo.draw.fonts import shorten, text_width_mm
from railnomo.draw.typeset import figure_data, png_of, typeset
from railnomo.paper import PAPERS
from railnomo.rail.headway import minimum_headway
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.wording import STEADY_ONLY
from railnomo.rail.tracks.layouts import TrackLayout
from railnomo.rail.tracks.timetable import Timetable
from railnomo.tables.text import counted

_HEIGHT_MM, _WIDTH_MM = PAPERS["a4"]
_MARGIN_MM = 15.0
FIGURE_MM = (_WIDTH_MM - 2 * _MARGIN_MM, 140.0)

_LAYOUT_TITLES: dict[TrackLayout, str] = {
    "double-track": "Double track, one type of train each way",
    "single-track": "Single track, worked in groups",
    "side-tracks": "Single track with side tracks",
    "mixed-track": "Double track with fast and slow trains, in groups",
    "passing-loops": "Double track with passing loops",
}


@dataclass(frozen=True)
class Plate:
    title: str
    finding: str
    figure: Figure
    notes: str

    @property
    def words(self) -> str:
        """All the text that is printed."""
        return " ".join([self.title, self.finding, *(label.text for label in self.figure.labels)])


def short_block_name(line: Line, block: int, each_mm: float, size_pt: float) -> str:
    """Name a block by its stations, each cut to a width."""
    ends = line.stations[block - 1 : block + 1]
    return " – ".join(shorten(name, each_mm, size_pt, "bold") for name in ends)


def short_line_name(line: Line, width_mm: float, size_pt: float) -> str:
    """Cut a line's name to a width. One named by its two ends keeps some of each."""
    ends = line.stations[0], line.stations[-1]
    if text_width_mm(line.name, size_pt, "bold") > width_mm and line.name == " – ".join(ends):
        return " – ".join(shorten(name, width_mm / 2 - 4, size_pt, "bold") for name in ends)
    return shorten(line.name, width_mm, size_pt, "bold")


def headway_plate(
    line: Line, leader_kmh: float, follower_kmh: float, train_m: float, fixed_min: float
) -> Plate:
    headway = minimum_headway(line, leader_kmh, follower_kmh, train_m, fixed_min)
    block = headway.critical_block
    return Plate(
        title=short_line_name(line, FIGURE_MM[0] - 5, 16),
        finding=(
            f"Minimum headway {rounded_up(headway.headway_min)} min for {follower_kmh:g} km/h "
            f"behind {leader_kmh:g} km/h. The critical block is no. {block}, "
            f"{short_block_name(line, block, 48, 10.5)}."
        ),
        figure=stairway_figure(
            line, steady_movers((leader_kmh, follower_kmh), train_m, fixed_min), FIGURE_MM
        ),
        notes=(
            "Each sloping line is the head of a train. Each step is the time for which a block is "
            "closed to other trains: from the head entering until the tail has left, and then the "
            f"fixed time. Trains of {train_m:g} m; fixed time {fixed_min:g} min. {STEADY_ONLY} "
            "The headway is rounded up. Method of Sangphong et al. (2017), applied to every block. "
            "A planning aid, not a signalling design."
        ),
    )


def tracks_plate(table: Timetable) -> Plate:
    plan, section = table.plan, table.section
    first, second = plan.streams
    counts = [
        f"{rounded_down(per_day, 1)} of train {stream.train}"
        for stream, per_day in zip(plan.streams, plan.per_day, strict=True)
    ]
    finding = f"{'Ideally ' if plan.ideal else ''}{rounded_down(sum(plan.per_day), 1)} trains a day"
    if plan.opposed:
        finding += f": {counts[0]} from A to B and {counts[1]} from B to A."
    else:
        finding += f" each way: {counts[0]} and {counts[1]}."
    notes = (
        f"Section of {section.length_km:g} km; station time {section.wait_min:g} min; block "
        f"{section.block_km:g} km. Headways are {rounded_up(first.headway_min)} min for train "
        f"{first.train} and {rounded_up(second.headway_min)} min for train {second.train}. "
    )
    if not plan.opposed:
        notes += "One direction is drawn; the other track is worked alike. "
    if plan.groups:
        finding += " Groups of {} and {}.".format(*plan.groups.trains)
        notes += f"These groups carry the most in a cycle of up to {section.max_cycle_min:g} min. "
    if plan.side_tracks and (places := plan.side_tracks.places):
        finding += f" It needs {counted(places.count, 'side track' if plan.opposed else 'loop')}"
        finding += f", {places.spacing_km:.2f} km apart." if places.count > 1 else "."
        notes += (
            "The second headway is a whole multiple of the first, so that trains always pass at "
            "the same places. The diagram is ideal: no train slows, waits or keeps its distance "
            "to pass. Expect 30–50% fewer trains in service. "
        )
    notes += (
        "Capacities are rounded down and headways up. Method of Rudjanakanoknad et al. "
        "A planning aid, not a signalling design."
    )
    return Plate(_LAYOUT_TITLES[plan.layout], finding, tracks_figure(table, FIGURE_MM), notes)


def render_plate(plate: Plate, suffix: str = ".pdf") -> bytes:
    """Return a landscape A4 page as ``.pdf``, ``.svg`` or ``.png``."""
    data = {
        "page": {"width": _WIDTH_MM, "height": _HEIGHT_MM, "margin": _MARGIN_MM},
        "title": plate.title,
        "finding": plate.finding,
        "figure": figure_data(plate.figure),
        "notes": plate.notes,
    }
    if suffix.lower() == ".svg":
        return typeset("diagram", data, "svg")
    pdf = typeset("diagram", data)
    return png_of(pdf) if suffix.lower() == ".png" else pdf
