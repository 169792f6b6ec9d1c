"""Many cases read off the ink at once, and compared with the closed form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.contours.field import Field
from railnomo.chart.ruler import HAND_MM, PERCENTILE_95, Nomogram, Way
from railnomo.chart.safety import worth_of_term
from railnomo.definition.cases import Cases, closed_form
from railnomo.definition.expression import Array
from railnomo.definition.starts import Mask, by_the_rules
from railnomo.definition.surface import allowance

TOLERANCE_MM = 0.05
"""How far a reading may lie from the true place on its scale."""


@dataclass(frozen=True)
class Readings:
    cases: Cases
    exact: Array
    due: Array
    """What the sheet should read: ``exact``, unless a value was raised to the start of a scale or
    a curve's bands were merged."""
    reading: Array
    error_mm: Array
    hand_error: Array
    on_sheet: Mask
    """Whether every point of the case falls on its scale."""
    way: NDArray[np.str_]
    term_worth: Array
    tolerance_mm: Array


def read_cases(nomogram: Nomogram, cases: Cases) -> Readings:
    definition, ways = nomogram.definition, nomogram.ways(cases)
    exact = np.broadcast_to(closed_form(definition, cases), ways[0].taken.shape)
    worked = by_the_rules(definition, nomogram.starts, cases)
    drawn = closed_form(definition.as_drawn, cases) if definition.drawn_equation else exact
    due = np.where(worked.raised[definition.result], worked.values[definition.result], drawn)

    def columns(way: Way) -> tuple[np.ndarray, ...]:
        error = _error_mm(nomogram, way, cases, due)
        kind, worth = np.full(len(exact), way.kind), worth_of_term(definition, way)
        tolerance = _tolerance_mm(nomogram, way, due)
        return way.reading, error, way.hand_error, way.on_sheet, kind, worth, tolerance

    taken = np.argmax([way.taken for way in ways], axis=0)
    found = (np.choose(taken, column) for column in zip(*map(columns, ways), strict=True))
    return Readings(cases, exact, due, *found)


def _tolerance_mm(nomogram: Nomogram, way: Way, due: Array) -> Array:
    """The running chart's tolerance is in minutes, and is here turned into millimetres."""
    key = way.steps[-1].target
    if nomogram.definition.surface and isinstance(contours := way.loci.get(key), Field):
        return allowance(due, way.reading - due) / contours.slope_at(way.points[key])
    return np.full(len(due), TOLERANCE_MM)


def _error_mm(nomogram: Nomogram, way: Way, cases: Cases, due: Array) -> Array:
    """Return the furthest that any reading lies from its true place on its own scale.

    After a sum on paper, the true place is that of the total as it was added up. The result is
    then held to the equation too, in the millimetres of ruler error that would explain it.
    """
    last = way.steps[-1].target
    added = {
        step.target: way.values[step.target]
        for step in way.steps
        if step.kind == "sum" and step.target in way.errors
    }
    true = by_the_rules(nomogram.definition, nomogram.starts, cases, added).values
    errors = []
    if added:
        share = np.abs(way.reading - due) / (way.hand_error + 1e-9 * np.abs(due) + 1e-300)
        errors.append(share * PERCENTILE_95 * HAND_MM)
    else:
        true[last] = due
    for step in way.steps[-1:] if nomogram.misses_along else way.steps:
        if step.kind == "ruler" and (track := way.track(step.target)).graduated:
            along = way.along_mm[step.target]
            along = np.minimum(along, track.along_mm[-1]) if track.open_ended else along
            astray = np.abs(along - track.place_of(true[step.target]))
            errors.append(np.where(way.laid[step.target], astray, 0))
        elif isinstance(contours := way.loci.get(step.target), Field):
            astray = np.abs(way.values[step.target] - true[step.target])
            errors.append(astray / contours.slope_at(way.points[step.target]))
    return np.asarray(np.nan_to_num(np.max(errors, axis=0), nan=np.inf))
