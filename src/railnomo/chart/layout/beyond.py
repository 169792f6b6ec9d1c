"""Another plan for a sheet of one ruler line: its curve or grid lies beyond the scale that is read.

Between two rails, a curve whose ``times`` varies threefold can span only 27% of their distance.
Beyond them it can span most of the page, and the answer lies between the two points that are known.
The rails must then be of like worth, so this plan suits some equations and not others.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement, Strip, ruler_equation
from railnomo.chart.layout.cost import PanelCost, PanelJudge
from railnomo.chart.layout.descent import descend
from railnomo.chart.layout.placement import Frame, Placement, Points, Rail, rail_between
from railnomo.chart.layout.rooms import Room, edge_mm, gap_mm
from railnomo.chart.layout.served import Usual, overall
from railnomo.definition.expression import Array

_MOST_TAPER = 0.6
# A slighter taper than this would look like a slip of the pen.
_LEAST_TAPER = 0.12
# The descent starts with the rails a third of the width apart, and the inner one of 70% height.
_START = np.array([-0.7, 0.0, 0.4, 0.4, 0.0, 0.3])
# A lattice of this many values a side finds the furthest point of a curve or grid.
_SAMPLES = 13


@dataclass(frozen=True)
class Beyond:
    arrangement: Arrangement
    placement: Placement
    ticks_right: Mapping[str, bool]
    price: PanelCost
    cost: float


def plan_beyond(
    arrangement: Arrangement, usual: Usual, rooms: Mapping[str, Room], area: Frame
) -> Beyond | None:
    """Return None unless the sheet's only ruler line is on a curve or a grid."""
    (strip, *others) = (strip for panel in arrangement.panels for strip in panel)
    if others or not strip.middle or arrangement.network.scales[strip.middle].shape == "straight":
        return None
    # A ruler that pivots outside both rails moves the same way along each.
    rising = {**arrangement.rising, strip.left: -arrangement.rising[strip.left]}
    search = _BeyondSearch(replace(arrangement, rising=rising), strip, usual, rooms, area)
    found = descend(search.cost, _START)
    if abs(_MOST_TAPER * np.sin(found[-1])) < _LEAST_TAPER:
        search.tapers = False
        found = descend(search.cost, found)
    placement, cost = search.placement(found[None]), float(search.cost(found[None])[0])
    price = search.judge.price(placement)
    return Beyond(search.arrangement, placement, search.ticks_right, price, cost)


class _BeyondSearch:
    """Parameters are: the inner rail's place, the reach of the curve, the inner rail's two insets,
    the height of the outer rail's middle, and the taper. The outer rail's length follows."""

    def __init__(
        self,
        arrangement: Arrangement,
        strip: Strip,
        usual: Usual,
        rooms: Mapping[str, Room],
        area: Frame,
    ) -> None:
        assert strip.middle
        self.arrangement, self.tapers = arrangement, True
        self._strip, self._usual, self._rooms, self._area = strip, usual, rooms, area
        self.ticks_right = dict.fromkeys((strip.left, strip.middle, strip.right), False)
        self.judge = _BeyondJudge(arrangement, [strip], usual, rooms, {}, area)
        scales = arrangement.network.scales
        self._ends = {
            key: np.sort(scales[key].spacing(scales[key].range)) for key in arrangement.rising
        }
        bent = scales[strip.middle]
        lattice = np.meshgrid(*(np.linspace(*bounds, _SAMPLES) for bounds in bent.ranges))
        values = {
            quantity.key: axis for quantity, axis in zip(bent.quantities, lattice, strict=True)
        }
        outer, inner, _ = ruler_equation(arrangement.network, strip, values)
        pulls = (outer / inner).ravel()
        self._furthest_pull = float(pulls[np.abs(pulls).argmax()])

    def placement(self, parameters: Array) -> Placement:
        place, reach, above, below, middle, taper = parameters.T[..., None]
        outer, inner, area = self._strip.left, self._strip.right, self._area
        left = area.x_mm + edge_mm(self._rooms[outer], True)
        width = area.x_mm + area.width_mm - left - self._rooms[self._strip.middle or ""].ticked_mm
        top = area.y_mm + self._rooms[inner].above_mm
        foot = area.y_mm + area.height_mm - self._rooms[inner].under(self.tapers)
        share, height = 1 / (1 + np.exp(-place)), foot - top
        read = rail_between(
            self.arrangement,
            inner,
            self._ends[inner],
            left + share * width * np.exp(reach),
            top + height * np.sin(above) ** 2,
            foot - height * np.cos(above) ** 2 * np.sin(below) ** 2,
        )
        rate = read.rate_mm * self._furthest_pull / (share - 1)
        zero = (top + foot + middle * height) / 2 - rate * self._ends[outer].mean()
        return Placement(
            {outer: Rail(left + 0 * rate, zero, rate), inner: read},
            left + width / 2 + 1j * (top + foot) / 2 + 0 * rate,
            height / 2,
            _MOST_TAPER * np.sin(taper) if self.tapers else None,
        )

    def cost(self, parameters: Array) -> Array:
        price = self.judge.price(self.placement(parameters))
        return np.asarray(overall(self._usual, price.variance) + price.blemishes)


class _BeyondJudge(PanelJudge):
    def _crowding(
        self, strip: Strip, placement: Placement, plain: Points, outline: Points
    ) -> tuple[Array, Array]:
        """Return the squares of what the curve or grid lacks beside its rail, and of the rest."""
        assert strip.middle
        outer, bent, inner = (self._rooms[key] for key in (strip.left, strip.middle, strip.right))
        frame, rails = self._frame, placement.rails
        ends = placement.on_rail(strip.left, self._spacings[strip.left][-2:])
        inner_ends = placement.on_rail(strip.right, self._spacings[strip.right][-2:])
        tips, inner_x = placement.tapered(ends), rails[strip.right].x_mm
        beside = [
            gap_mm(inner, bent, False, True) - (plain.real - inner_x) * placement.narrowing(plain)
        ]
        rest = [
            gap_mm(outer, inner, False, True)
            - (inner_x - rails[strip.left].x_mm) * placement.narrowing(inner_ends),
            outline.real + bent.ticked_mm - frame.x_mm - frame.width_mm,
        ]
        rest += [
            lack
            for room, points, below_mm in (
                (bent, outline, bent.below_mm),
                (outer, tips, outer.under(placement.taper is not None)),
            )
            for lack in (
                frame.y_mm + room.above_mm - points.imag,
                points.imag + below_mm - frame.y_mm - frame.height_mm,
            )
        ]
        first, second = (
            np.sum([np.maximum(lack.max(axis=1), 0) ** 2 for lack in lacks], axis=0)
            for lacks in (beside, rest)
        )
        return first, second
