"""Many cases read off the ink at once, and compared with the closed form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.ruler import Nomogram, Way
from railnomo.definition.cases import Cases, closed_form
from railnomo.definition.expression import Array

TOLERANCE_MM = 0.05
"""How far a reading may lie from the true place on its scale."""


@dataclass(frozen=True)
class Readings:
    cases: Cases
    reading: Array
    exact: Array
    error_mm: Array
    hand_error: Array
    on_sheet: NDArray[np.bool_]
    """Whether every point of the case falls on its scale."""
    way: NDArray[np.str_]


def read_cases(nomogram: Nomogram, cases: Cases) -> Readings:
    ways = nomogram.ways(cases)
    exact = np.broadcast_to(closed_form(nomogram.definition, cases), ways[0].taken.shape)

    def columns(way: Way) -> tuple[np.ndarray, ...]:
        last, along = way.steps[-1].target, way.walk.along_mm
        error = np.nan_to_num(np.abs(along[last] - way.tracks[last].place_of(exact)), nan=np.inf)
        on_sheet = np.logical_and.reduce([way.tracks[key].holds(along[key]) for key in along])
        return way.walk.reading, error, way.walk.hand_error, on_sheet, np.full(len(exact), way.kind)

    taken = np.argmax([way.taken for way in ways], axis=0)
    reading, error, hand, on_sheet, kind = (
        np.choose(taken, column) for column in zip(*map(columns, ways), strict=True)
    )
    return Readings(cases, reading, exact, error, hand, on_sheet, kind)
