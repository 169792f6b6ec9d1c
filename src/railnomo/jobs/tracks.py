"""Single track, double track and side tracks compared on one section."""

from pathlib import Path

from railnomo.errors import InputError, suggest
from railnomo.jobs.outputs import Tell, write_diagram
from railnomo.rail.tracks.layouts import LAYOUTS, Plan, TrackLayout, Unworkable, compare_layouts
from railnomo.rail.tracks.section import Section
from railnomo.rail.tracks.timetable import timetable


def compare_tracks(
    section: Section, layout: TrackLayout | None, diagram: Path | None, tell: Tell
) -> tuple[Plan | Unworkable, ...]:
    """Return the ways to work every layout, or the one named. The diagram is of that one."""
    if layout not in (None, *LAYOUTS):
        raise InputError(f"There is no layout '{layout}'. {suggest(str(layout), LAYOUTS)}")
    if diagram:
        from railnomo.draw.diagrams.plates import tracks_plate

        write_diagram(tracks_plate(timetable(section, layout or "single-track")), diagram, tell)
    return tuple(plan for plan in compare_layouts(section) if layout in (None, plan.layout))
