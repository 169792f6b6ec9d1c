"""Read a railtoolkit running path: its limits, gradients and points of interest."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from railnomo.inputs.service.railtoolkit import LABELS, chosen, open_schema
from railnomo.inputs.service.ranges import GRADIENT_PERMILLE, TOP_SPEED_KMH
from railnomo.rail.limits import Limit
from railnomo.rail.line import Line
from railnomo.rail.running.journey import Landmark
from railnomo.rail.running.profile import Profile, profile_of
from railnomo.tables.text import clean, counted

_STATION_M = Limit(-1e7, 1e7, "m")
_SECTIONS = "characteristic_sections"
_POINTS = "points_of_interest"
_SHORTEST_M = 0.001


@dataclass(frozen=True)
class PathFile:
    line: Line
    """One block, from the start of the path to its end."""
    profile: Profile
    landmarks: tuple[Landmark, ...]
    understood: tuple[str, ...]


def read_path(file: Path, path_id: str | None) -> PathFile:
    """Read the file's only path, or the one with this id. Each row holds until the next."""
    head = open_schema(file, "running-path", ("paths",))
    path = chosen(
        head, "paths", head.items("paths", (*LABELS, _SECTIONS, _POINTS)), path_id, "--path"
    )
    columns = {"station": _STATION_M, "speed": TOP_SPEED_KMH, "resistance": GRADIENT_PERMILLE}
    rows = path.rows(_SECTIONS, columns)
    if len(rows) < 2:
        raise path.fault(_SECTIONS, "has one row. Add another, to mark the end of the path.")
    for number, (row, following) in enumerate(pairwise(rows), 2):
        if following[0] < row[0] + _SHORTEST_M:
            raise path.fault(
                f"{_SECTIONS}[{number}]",
                f"station {following[0]:g} m is not beyond the row before. List them rising.",
            )
    start_m, end_m = rows[0][0], rows[-1][0]

    def along_m(station_m: float) -> float:
        return round(float(station_m - start_m), 6)

    length_m = along_m(end_m)
    spans = [(along_m(row[0]), along_m(following[0]), row) for row, following in pairwise(rows)]
    profile = profile_of(
        length_m,
        limits=((from_m, to_m, row[1]) for from_m, to_m, row in spans),
        gradients=((from_m, to_m, row[2]) for from_m, to_m, row in spans),
    )
    points = []
    if path.values.get(_POINTS):
        on_path = {"station": Limit(start_m, end_m, "m"), "name": None, "front or rear": None}
        for number, (station_m, name, end) in enumerate(path.rows(_POINTS, on_path), 1):
            if end not in ("front", "rear"):
                raise path.fault(f"{_POINTS}[{number}]", "end it with front or rear.")
            points.append(Landmark(clean(str(name)), along_m(station_m), rear=end == "rear"))
    points.sort(key=lambda point: point.place_m)
    own_km = (start_m / 1000, end_m / 1000)
    extent = f"{counted(len(spans), 'section')}, {length_m / 1000:,.3f} km"
    return PathFile(
        Line(path.title, ("Start", "End"), (0.0, length_m / 1000), own_km),
        profile,
        (Landmark("Start", 0.0), *points, Landmark("End", length_m)),
        (f"Read {file}: {path.title}, {extent}.",),
    )
