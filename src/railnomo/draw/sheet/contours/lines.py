"""Contours put on the page one at a time, each stroke with its own numeral in a gap of it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from railnomo.chart.contours.between import Contour, bridge
from railnomo.chart.contours.levels import Level, runs_of
from railnomo.chart.track import bare_track, cross, lengths_along
from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed
from railnomo.draw.collision import bounds_of, clipped, grown, overlapping
from railnomo.draw.figure import Box, Label
from railnomo.draw.sheet.contours.spines import numeral_places

_CELL_MM = 0.2
# A contour stops this far from any text, and this far from an earlier contour.
_GAP_MM, _APART_MM = 0.4, 0.8
# A numeral has at least this much of its contour on either side, and this much clear about it.
_STUB_MM, _CLEAR_MM = 1.2, 0.25
# A contour's second numeral is left out rather than stand further than this from its place.
_ASTRAY_MM = 15.0
# A numeral stands only where the eye, and read-back, can carry its contour through it this truly.
_BRIDGE_MM = 0.02
# Its contour aims at its middle to within this, which no neighbour does.
_AIM_MM = 0.5
_RING_MM = 0.9
_HAIR_MM = 1e-6
_FIXED = -1


@dataclass(frozen=True)
class Numbered:
    """One contour: a numeral stands between each of its strokes and the next."""

    level: Level
    strokes: tuple[Array, ...]
    numerals: tuple[Label, ...]

    @property
    def contours(self) -> Iterator[Contour]:
        bridges = (bridge(*pair) for pair in pairwise(self.strokes))
        return (Contour(self.level.value, path) for path in (*self.strokes, *bridges))


def outside(path: Array, boxes: Sequence[Box]) -> list[Array]:
    """Return the parts of a path that lie in none of the boxes."""
    parts, rows = [path], np.array(boxes).reshape(-1, 4)
    pieces = bounds_of(np.hstack([path[:-1], path[1:]]))
    about = grown((*path.min(axis=0), *path.max(axis=0)), _HAIR_MM)
    for box in map(tuple, rows[overlapping(about, rows)].tolist()):
        if overlapping(grown(box, _HAIR_MM), pieces).any():
            parts = [piece for part in parts for piece in _cut(part, box)]
    return parts


def _cut(path: Array, box: Box) -> Iterator[Array]:
    enters, leaves = clipped(np.hstack([path[:-1], path[1:]]), np.array([box]))
    head, start = path[:1], 1
    for at in np.flatnonzero(enters < leaves).tolist():
        run = path[at + 1] - path[at]
        if enters[at] > 0 or at >= start:
            yield np.vstack([head, path[start : at + 1], path[at] + enters[at] * run])
        head, start = (path[at] + leaves[at] * run)[None], at + 1 + (leaves[at] >= 1)
    if start < len(path):
        yield np.vstack([head, path[start:]])


class _Cells:
    """Who has each small square of the frame: nobody (0), a planned contour, or other ink."""

    def __init__(self, box_mm: Box) -> None:
        self._origin = np.array(box_mm[:2]) - 2 * _APART_MM
        size = (np.array(box_mm[2:]) + 2 * _APART_MM - self._origin) / _CELL_MM
        self._owners = np.zeros(size.astype(int)[::-1] + 1, dtype=np.int16)

    def _of(self, points: Array) -> np.ndarray:
        cells = ((points - self._origin) / _CELL_MM + 1e-6).astype(int)
        return np.asarray(cells.clip(0, np.array(self._owners.shape[::-1]) - 1))

    def mark(self, path: Array, owner: int = _FIXED, reach_mm: float = 0.0) -> None:
        along = lengths_along(path)
        stops = np.linspace(0, along[-1], int(along[-1] / max(_CELL_MM, reach_mm / 2)) + 2)
        points = np.column_stack([np.interp(stops, along, part) for part in path.T])
        steps = np.arange(-(reach := round(reach_mm / _CELL_MM)), reach + 1)
        disc = np.argwhere(np.hypot(*np.meshgrid(steps, steps)) <= reach) - reach
        cells = self._of(points)[:, None] + disc
        self._owners[cells[..., 1], cells[..., 0]] = owner

    def under(self, box: Box) -> np.ndarray:
        x, y = self._origin.tolist()
        left, right = (max(int((edge - x) / _CELL_MM + 1e-6), 0) for edge in box[::2])
        top, foot = (max(int((edge - y) / _CELL_MM + 1e-6), 0) for edge in box[1::2])
        return self._owners[top : foot + 1, left : right + 1]

    def at(self, points: Array) -> np.ndarray:
        columns, rows = self._of(points).T
        return np.asarray(self._owners[rows, columns])


class Lettered:
    """The contours that have found room, and the room that is left."""

    def __init__(self, box_mm: Box, texts: Iterable[Box], spines: list[Array]) -> None:
        self.drawn: list[Numbered] = []
        self._spines = spines
        self._inner = grown(box_mm, -0.5)
        self._ink, self._near, self._planned, self._guides = (_Cells(box_mm) for _ in range(4))
        self._texts: list[Box] = []
        for box in texts:
            self._take(box)

    def keep_clear(self, lines: Iterable[Array], rings: Iterable[Array]) -> None:
        """Numerals keep off these lines if they can, and always off a ring about these points."""
        for line in lines:
            self._guides.mark(line, reach_mm=_CELL_MM)
        for x, y in rings:
            self._ink.under(grown((x, y, x, y), _RING_MM))[:] = _FIXED

    def _take(self, box: Box) -> None:
        self._texts.append(grown(box, _GAP_MM))
        self._ink.under(grown(box, 2 * _GAP_MM))[:] = _FIXED

    def add_all(self, levels: Sequence[Level]) -> None:
        """Numerals stand, if they can, where they will break no later contour."""
        for owner, level in enumerate(levels, 1):
            for path in level.paths_mm:
                self._planned.mark(path, owner)
        for owner, level in enumerate(levels, 1):
            self.add(level, owner)

    def add(self, level: Level, owner: int = 0) -> bool:
        """Draw those parts of a contour that have room for a numeral, and say if any had."""
        count = len(self.drawn)
        clear = [run for path in level.paths_mm for run in runs_of(path, self._near.at(path) == 0)]
        for part in (part for run in clear for part in outside(run, self._texts)):
            if numbered := self._numbered(level, part, owner):
                self.drawn.append(numbered)
                self._ink.mark(part)
                self._near.mark(part, reach_mm=_APART_MM)
        return len(self.drawn) > count

    def _numbered(self, level: Level, path: Array, owner: int) -> Numbered | None:
        label = Label(printed(level.value, 12), 0, 0, face="bold" if level.heavy else "regular")
        stops = lengths_along(path)
        length, places = float(stops[-1]), numeral_places(path, stops, self._spines)
        # What a numeral must not break: at first anything, and for a heavy contour at last nothing.
        choices = [(owner, True), (owner, False), *[(0, False)] * bool(owner and level.heavy)]
        for spared in choices:
            strokes, passed = [path], 0.0
            numerals: list[Label] = []
            for place in places:
                along = passed + lengths_along(strokes[-1])
                astray = np.abs(along - place).round(3)
                # The first numeral may stand anywhere, since the stroke must have one.
                reach = _ASTRAY_MM if numerals or place < places[-1] else np.inf
                for at in np.argsort(astray, kind="stable")[: (astray < reach).sum()].tolist():
                    if found := self._gap(strokes[-1], at, label, *spared):
                        strokes[-1:], numeral = found[:2], found[2]
                        passed = length - float(lengths_along(strokes[-1])[-1])
                        numerals.append(numeral)
                        self._take(numeral.box)
                        break
            if numerals:
                return Numbered(level, tuple(strokes), tuple(numerals))
        return None

    def _gap(
        self, path: Array, at: int, label: Label, owner: int, spare_guides: bool
    ) -> tuple[Array, Array, Label] | None:
        """Break a path for a numeral at one of its points, if that can be done cleanly."""
        left, top, right, foot = label.box
        x, y = path[at].tolist()
        x, y = x - (left + right) / 2, y - (top + foot) / 2
        box, inner = (x + left, y + top, x + right, y + foot), self._inner
        if box[0] < inner[0] or box[1] < inner[1] or box[2] > inner[2] or box[3] > inner[3]:
            return None
        if self._ink.under(grown(box, _CLEAR_MM)).any():
            return None
        if spare_guides and self._guides.under(grown(box, _CLEAR_MM)).any():
            return None
        planned = self._planned.under(grown(box, _GAP_MM + 0.05))
        if owner and ((planned != 0) & (planned != owner)).any():
            return None
        parts = list(_cut(path, grown(box, _GAP_MM)))
        if len(parts) != 2 or any(
            len(part) < 3 or lengths_along(part)[-1] < _STUB_MM for part in parts
        ):
            return None
        # Earlier strokes of this contour are not yet among the ink.
        hidden = path[len(parts[0]) - 1 : len(path) - len(parts[1]) + 1]
        if not len(hidden) or np.hypot(*(parts[0][-1] - parts[1][0])) < 2:
            return None
        if bare_track(bridge(*parts)).nearest(hidden)[1].max() > _BRIDGE_MM:
            return None
        if max(aim_mm(end, path[at]) for end in (parts[0][::-1], parts[1])) > _AIM_MM:
            return None
        return parts[0], parts[1], replace(label, x_mm=x, y_mm=y)


def aim_mm(stroke: Array, target: Array) -> float:
    """Return by how much a stroke, carried on from its first point, would miss a target."""
    behind = stroke[min(int((np.hypot(*(stroke[:6] - stroke[0]).T) < 0.5).sum()), len(stroke) - 1)]
    onwards, wanted = stroke[0] - behind, target - stroke[0]
    if onwards @ wanted <= 0:
        return np.inf
    return float(abs(cross(onwards, wanted)) / np.hypot(*onwards))
