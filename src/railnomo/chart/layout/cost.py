"""What a placement costs its reader: hand error over the usual cases, and prices for blemishes.

The cost is the logarithm of the hand error, so a price of 0.1 trades against a tenth more error.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement, Strip, ruler_equation, scales_of
from railnomo.chart.layout.placement import Frame, Placement, Points
from railnomo.chart.layout.rooms import Room
from railnomo.chart.layout.served import Usual
from railnomo.chart.ruler import HAND_MM
from railnomo.chart.scale import Scale
from railnomo.definition.cases import Cases
from railnomo.definition.expression import Array

# For each square millimetre by which lettering would be crowded or leave its frame: a wall.
_CROWDING = 0.05
# A slanting scale may have to end on a rail, so it is only asked to keep clear.
_SLANT_CROWDING = 0.0008
# So may a curve whose ``times`` varies by more than this ratio, as a quadratic's does from zero.
_TO_A_RAIL = 30.0
# A straight scale under this length is a stub, or in a low band under this share of its height.
# One of half that length costs about this much. Far shorter ones come of narrow ranges, and are
# lengthened when they are ticked.
_STUB_MM, _MOST_STUB_SHARE, _HALF_STUB = 55.0, 0.55, 0.3
# A curve or a grid is magnified less than a rail, and the hand error takes no account of finding a
# value on it. So it is priced as a stub up to these shares of the height, for each of its values.
_CURVE_SHARE, _GRID_SHARE, _STUB = 0.7, 0.45, 1.0
# For a scale that leaves the whole height empty: length that costs no accuracy is taken.
_EMPTINESS = 0.06
# And for the rails of a curve or a grid, which grows with them. Its panel's strips share this.
_EMPTINESS_OF_RAIL = 0.7
# A ruler should meet a scale at 20 degrees or more. The price starts a little before that, and
# over the next span of the sine nears this much, were every usual case to graze.
_LEAST_SINE, _SINE_SPAN, _GRAZING = 0.44, 0.09, 2.5
# For rulers that rise one in one. It keeps a line that hardly matters from being squeezed.
_STEEP_RULERS = 0.02
# For rungs that rise one in one. Steeper ones are hard to follow.
_STEEP_RUNGS = 0.02
# For the full taper: leaning scales are less easy to read, so a taper must earn its place.
_TAPER = 0.15


@dataclass(frozen=True)
class PanelCost:
    variance: Array
    """Of the result's relative error, in each case."""
    blemishes: Array
    crowding_mm: Array


class PanelJudge:
    """Prices placements of one panel. What does not depend on them is worked out once."""

    def __init__(
        self,
        arrangement: Arrangement,
        panel: Sequence[Strip],
        usual: Usual,
        rooms: Mapping[str, Room],
        gaps_mm: Mapping[str, float],
        frame: Frame,
    ) -> None:
        network = arrangement.network
        self._panel, self._usual, self._rooms, self._frame = panel, usual, rooms, frame
        self._scales = {key: network.scales[key] for key in scales_of(panel)}
        self._count = len(usual.groups[0])
        self._gaps = gaps_mm
        self._stub_share = min(_STUB_MM / frame.height_mm, _MOST_STUB_SHARE)
        # Each scale is asked for its points in the cases, then nudged, then along its outline.
        asked = {key: self._asked(scale) for key, scale in self._scales.items()}
        self._equations = {
            strip.middle: ruler_equation(network, strip, asked[strip.middle])
            for strip in panel
            if strip.middle
        }
        self._ends_on_a_rail = {
            key: self._scales[key].slant
            or (self._scales[key].shape == "curve" and _spread(left, right) > _TO_A_RAIL)
            for key, (left, right, _) in self._equations.items()
        }
        self._spacings = {
            key: scale.spacing(asked[key][scale.quantity.key])
            for key, scale in self._scales.items()
            if key not in self._equations
        }

    def _asked(self, scale: Scale) -> Cases:
        count = {"straight": 2, "curve": 13, "grid": 5}[scale.shape]
        if any(not strip.middle and scale.id in (strip.left, strip.right) for strip in self._panel):
            count = 9
        outlines = np.meshgrid(*(np.linspace(*bounds, count) for bounds in scale.ranges))
        return {
            quantity.key: np.concatenate(
                [
                    self._usual.values[quantity.key],
                    self._usual.nudged.get(scale.id, np.empty(0)),
                    outline.ravel(),
                ]
            )
            for quantity, outline in zip(scale.quantities, outlines, strict=True)
        }

    def price(self, placement: Placement) -> PanelCost:
        plain = {key: placement.on_rail(key, spacing) for key, spacing in self._spacings.items()}
        for strip in self._panel:
            if strip.middle:
                plain[strip.middle] = placement.in_middle(strip, self._equations[strip.middle])
        points = {key: placement.tapered(found) for key, found in plain.items()}
        starts = {key: self._count * (1 + (key in self._usual.nudged)) for key in points}
        outlines = {key: found[:, starts[key] :] for key, found in points.items()}
        variance = blemishes = crowding = np.zeros(1)
        for strip in self._panel:
            if strip.middle is None:
                rungs = outlines[strip.right] - outlines[strip.left]
                blemishes = blemishes + _STEEP_RUNGS * ((rungs.imag / rungs.real) ** 4).mean(axis=1)
                continue
            own, grazing = self._ruler(strip, points, outlines)
            beside, beyond = self._crowding(
                strip,
                placement,
                plain[strip.middle][:, starts[strip.middle] :],
                outlines[strip.middle],
            )
            slant = self._ends_on_a_rail[strip.middle]
            variance, crowding = variance + own, crowding + beyond + beside * (not slant)
            blemishes = blemishes + grazing + _SLANT_CROWDING * beside * slant
        for key, outline in outlines.items():
            blemishes = blemishes + self._shortness(self._scales[key], outline)
        if placement.taper is not None:
            blemishes = blemishes + _TAPER * placement.taper[:, 0] ** 2
        return PanelCost(variance, blemishes + _CROWDING * crowding, np.sqrt(crowding))

    def _ruler(
        self, strip: Strip, points: Mapping[str, Points], outlines: Mapping[str, Points]
    ) -> tuple[Array, Array]:
        """Return the variance that one ruler line adds, and the price of its grazing a scale."""
        count, step = self._count, strip.step
        first, second, read = (points[key][:, :count] for key in (*step.sources, step.target))
        inverse = 1 / (second - first)
        lever = ((read - first) * inverse).real
        turn = inverse / np.abs(inverse)  # turns the ruler level
        moved_mm = ((points[step.target][:, count : 2 * count] - read) * turn).imag
        weights = self._usual.weights[step.target]
        misses = HAND_MM**2 * (1 + lever**2 + (1 - lever) ** 2)
        variance = misses * weights**2 / (moved_mm**2 + 1e-30)
        grazing = np.zeros(1)
        for key in (strip.left, strip.middle, strip.right):
            if key and self._scales[key].shape == "straight":
                run = outlines[key][:, -1:] - outlines[key][:, :1] + 1e-9j
                sines = np.abs((run / np.abs(run) * turn).imag)
                lack = np.maximum(_LEAST_SINE - sines, 0) / _SINE_SPAN
                grazing = grazing + (lack**2 / (1 + lack**2) * (weights != 0)).mean(axis=1)
        steepness = np.minimum((turn.imag / turn.real) ** 2, 50) * (weights != 0)
        return variance, _GRAZING * grazing + _STEEP_RULERS * steepness.mean(axis=1)

    def _crowding(
        self, strip: Strip, placement: Placement, plain: Points, outline: Points
    ) -> tuple[Array, Array]:
        """Return the squares of what a middle scale lacks beside it, and above and below."""
        assert strip.middle
        narrowing, room, frame = placement.narrowing(plain), self._rooms[strip.middle], self._frame
        lacks = (
            self._gaps[strip.middle] - (plain.real - placement.rails[strip.left].x_mm) * narrowing,
            self._gaps[strip.right] - (placement.rails[strip.right].x_mm - plain.real) * narrowing,
            frame.y_mm + room.above_mm - outline.imag,
            outline.imag + room.below_mm - frame.y_mm - frame.height_mm,
        )
        left, right, above, below = (np.maximum(lack.max(axis=1), 0) ** 2 for lack in lacks)
        return left + right, above + below

    def _shortness(self, scale: Scale, outline: Points) -> Array:
        if scale.range[0] == scale.range[1]:
            return np.zeros(1)
        if scale.shape == "grid":
            return self._thinness(outline.reshape(len(outline), 5, 5))
        pieces = np.abs(np.diff(outline, axis=1)) / self._frame.height_mm
        if scale.shape == "curve":
            return np.asarray(_STUB * np.maximum(1 - _evenly(pieces) / _CURVE_SHARE, 0) ** 2)
        share = pieces.sum(axis=1)
        halvings = np.log2(np.maximum(self._stub_share / (share + 1e-9), 1)) * (
            scale.role != "turning"
        )
        stub = _HALF_STUB * halvings**2 / np.hypot(1, (halvings / 2) ** 2)
        bent = any(one.shape != "straight" for one in self._scales.values())
        emptiness = _EMPTINESS_OF_RAIL / len(self._panel) if bent else _EMPTINESS
        return np.asarray(stub + emptiness * np.maximum(1 - share, 0) ** 2)

    def _thinness(self, lattice: Points) -> Array:
        """Price a grid by how far apart the lines of each family are, square to themselves."""
        along, across = np.diff(lattice, axis=2)[:, 1:], np.diff(lattice, axis=1)[:, :, 1:]
        areas = np.abs((along * across.conj()).imag)
        widths = [
            _evenly((areas / (np.abs(side) + 1e-9)).mean(axis=axis))
            for side, axis in ((along, 2), (across, 1))
        ]
        shares = np.array(widths) / self._frame.height_mm
        return np.asarray(_STUB * (np.maximum(1 - shares / _GRID_SHARE, 0) ** 2).sum(axis=0))


def _spread(left: Array, right: Array) -> float:
    """Return how many times the greatest ratio of two rails' factors is the least."""
    with np.errstate(all="ignore"):
        ratios = np.abs(left / right)
        return float(ratios.max() / ratios.min())


def _evenly(pieces: Array) -> Array:
    """Return the length of an even scale that is as good as one of these pieces."""
    return np.asarray(np.sqrt(pieces).sum(axis=1) ** 2 / pieces.shape[1])
