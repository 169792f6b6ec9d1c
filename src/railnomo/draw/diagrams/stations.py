"""Stations down the left side of a drawing: as many names as fit, and always those that matter."""

from bisect import bisect_left, insort
from collections.abc import Collection
from dataclasses import dataclass

from railnomo.draw.diagrams.axes import HAIR, MIDDLE_MM, TEXT_PT
from railnomo.draw.figure import Figure, Label, Stroke
from railnomo.draw.fonts import Face, shorten, text_width_mm
from railnomo.draw.shapes import spread
from railnomo.rail.line import Line

PITCH_MM = 4.6
"""Between names, with room for Thai vowels and tone marks above and below."""
_LEADER_MM = 4.5
_GAP_MM = 2.0


@dataclass(frozen=True)
class StationAxis:
    rows: tuple[tuple[Label, Label, float, float], ...]
    """Each name and its post, the height of their middle, and the height of the station."""
    edge_mm: float
    """Where the names end and the drawing can begin."""

    @property
    def heights_mm(self) -> list[float]:
        return [row[3] for row in self.rows]

    def draw(self, figure: Figure) -> None:
        edge, leaders = self.edge_mm, []
        for name, post, label_mm, station_mm in self.rows:
            figure.labels += [name, post]
            leaders.append(
                (
                    (edge - _LEADER_MM + 0.8, label_mm),
                    (edge - _LEADER_MM + 1.4, label_mm),
                    (edge - 1.2, station_mm),
                    (edge, station_mm),
                )
            )
        figure.strokes.append(Stroke(tuple(leaders), HAIR))
        first_post = self.rows[0][1]
        figure.labels.append(
            Label("km", first_post.x_mm, first_post.y_mm - 3.8, TEXT_PT, "italic", "right")
        )


def station_axis(
    line: Line,
    stations: range,
    stressed: Collection[int],
    corner_mm: tuple[float, float],
    bottom_mm: float,
    name_mm: float,
) -> StationAxis:
    """Lay out ``stations`` to scale from the top left corner down, names cut to ``name_mm``.

    The two ends and the ``stressed`` stations, which are set in bold, are always named.
    """
    left_mm, top_mm = corner_mm
    start_km, end_km = line.posts_km[stations[0]], line.posts_km[stations[-1]]
    heights_mm = {
        station: top_mm
        + (bottom_mm - top_mm) * (line.posts_km[station] - start_km) / (end_km - start_km)
        for station in stations
    }
    all_fit = len(stations) * PITCH_MM <= 0.7 * (bottom_mm - top_mm)
    named = sorted(stations if all_fit else {stations[0], stations[-1], *stressed})
    taken_mm = spread([heights_mm[station] for station in named], PITCH_MM, top_mm, bottom_mm)
    placed = dict(zip(named, taken_mm, strict=True))
    # On a crowded line the other names are only a guide, and are given some air.
    apart_mm = PITCH_MM * (1 if len(stations) * PITCH_MM < 3 * (bottom_mm - top_mm) else 1.8)
    for station, y_mm in heights_mm.items():
        index = bisect_left(taken_mm, y_mm)
        beside = taken_mm[max(index - 1, 0) : index + 1]
        if station not in placed and all(abs(y_mm - other) >= apart_mm for other in beside):
            placed[station] = y_mm
            insort(taken_mm, y_mm)

    faces: dict[int, Face] = {
        station: "bold" if station in stressed else "regular" for station in sorted(placed)
    }
    names = {
        station: shorten(line.stations[station], name_mm, TEXT_PT, face)
        for station, face in faces.items()
    }
    digits = 2 if (end_km - start_km) / len(stations) > 0.2 else 3
    posts = {station: f"{line.own_km(line.posts_km[station]):.{digits}f}" for station in faces}
    names_end = (
        left_mm
        + 0.3
        + max(text_width_mm(names[station], TEXT_PT, faces[station]) for station in faces)
    )
    posts_end = names_end + _GAP_MM + max(text_width_mm(post, TEXT_PT) for post in posts.values())
    rows = tuple(
        (
            Label(names[station], names_end, placed[station] + MIDDLE_MM, TEXT_PT, face, "right"),
            Label(posts[station], posts_end, placed[station] + MIDDLE_MM, TEXT_PT, align="right"),
            placed[station],
            heights_mm[station],
        )
        for station, face in faces.items()
    )
    return StationAxis(rows, posts_end + _LEADER_MM)
