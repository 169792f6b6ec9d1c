"""The hand error that a contour chart would have, without choosing its contours."""

import numpy as np

from railnomo.chart.contours.field import Field
from railnomo.chart.contours.relief import Relief
from railnomo.chart.layout.placement import Frame
from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram, hand_errors, readings_of
from railnomo.chart.track import Track

# What the axes' numerals and titles take from the area: left, top, right and foot.
_LETTERING_MM = np.array([10.0, 7.0, -3.0, -10.0])
_PITCH_MM = 3.0
_AXIS_POINTS = 257


def contour_error(problem: Problem, network: Network, area: Frame) -> float:
    """Return the share of the result that nine usual cases in ten are read within."""
    left, top, right, foot = (area.box + _LETTERING_MM).tolist()
    relief = Relief(problem, network, (left, top, right, foot), _PITCH_MM)
    loci: dict[str, Track | Field] = {
        relief.step.target: Field(relief.box_mm, relief.values, relief.slopes)
    }
    for axis, end in zip(relief.axes, ((right, foot), (left, top)), strict=True):
        path = np.array([(left, foot), end])
        inputs = relief.inputs_at(np.linspace(path[0], path[1], _AXIS_POINTS))
        along = np.linspace(0, np.ptp(path, axis=0).max(), _AXIS_POINTS)
        loci[axis.scale.id] = Track(path, along, inputs[axis.scale.quantity.key])
    ways = Nomogram(problem.definition, network.steps, loci, problem.starts).ways(problem.usual)
    readings = readings_of(ways)
    with np.errstate(all="ignore"):
        shares = np.nan_to_num(hand_errors(ways) / np.abs(readings), nan=1e3, posinf=1e3)
    return float(np.quantile(shares, 0.9))
