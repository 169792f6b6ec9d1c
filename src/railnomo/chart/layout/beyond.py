"""Another plan for a sheet that ends on a curve or a grid: that lies beyond the scale that is read.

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
from railnomo.chart.layout.placement import (
    LEAST_TAPER,
    MOST_TAPER,
    Frame,
    Placement,
    Points,
    Rail,
    rail_between,
)
from railnomo.chart.layout.rooms import PanelRoom, Room, edge_mm, gap_mm
from railnomo.chart.layout.served import Usual, overall
from railnomo.definition.expression import Array

# The descent starts with the rails a third of the width apart, and the inner one of 70% height.
_START = (-0.7, 0.0, 0.4, 0.4, 0.0)
_START_TAPER = 0.3
# A strip that leads to the outer rail starts with a fifth of the width, and its rail half as high.
_START_LEAD = (-1.4, 0.5, 0.6)
# The title of the family that is numbered on a grid's far edge stands beside those numerals.
_GRID_TITLE_MM = 15.5
# A grid can do without the numerals on its near edge, so it may lack this much of their room.
_SPARED_MM = 2.5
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
    arrangement: Arrangement,
    usual: Usual,
    rooms: Mapping[str, Room],
    area: Frame,
    room: PanelRoom,
) -> Beyond | None:
    """Return None unless the sheet is one line on a curve or a grid, after at most one sum."""
    panel, scales = arrangement.panels[0], arrangement.network.scales
    *lead, last = (scales[strip.middle] if strip.middle else None for strip in panel)
    if len(arrangement.panels) > 1 or len(lead) > 1 or not last or last.shape == "straight":
        return None
    if lead and not (lead[0] and lead[0].upright and panel[0].step.target == panel[1].left):
        return None
    # A ruler that pivots outside both rails moves the same way along each.
    turned = {strip.left: -arrangement.rising[strip.left] for strip in panel}
    arrangement = replace(arrangement, rising={**arrangement.rising, **turned})
    search = _BeyondSearch(arrangement, usual, rooms, area, room)
    found = descend(search.cost, np.array([*_START, *_START_LEAD * len(lead), _START_TAPER]))
    if abs(MOST_TAPER * np.sin(found[-1])) < LEAST_TAPER:
        search.tapers = False
        found = descend(search.cost, found)
    placement, cost = search.placement(found[None]), float(search.cost(found[None])[0])
    price = search.judge.price(placement)
    lack_mm = np.maximum(price.crowding_mm - _SPARED_MM * (last.shape == "grid"), 0)
    price = replace(price, crowding_mm=lack_mm)
    return Beyond(search.arrangement, placement, search.ticks_right, price, cost)


class _BeyondSearch:
    """Parameters are: the inner rail's place, the reach of the curve, the inner rail's two insets,
    the height of the outer rail's middle, the width and the two insets of any strip before it,
    and the taper. The outer rail's length follows."""

    def __init__(
        self,
        arrangement: Arrangement,
        usual: Usual,
        rooms: Mapping[str, Room],
        area: Frame,
        room: PanelRoom,
    ) -> None:
        panel = arrangement.panels[0]
        strip, self._first = panel[-1], panel[0].left
        assert strip.middle
        self.arrangement, self.tapers = arrangement, True
        self._strip, self._usual, self._rooms, self._area = strip, usual, rooms, area
        own = dict.fromkeys((strip.left, strip.middle, strip.right), False)
        self.ticks_right = {**room.ticks_right, **own}
        self._edge_mm = edge_mm(rooms[self._first], not self.ticks_right[self._first])
        self.judge = _BeyondJudge(arrangement, panel, usual, rooms, room.gaps_mm, area)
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
        place, reach, above, below, middle, *lead, taper = parameters.T[..., None]
        outer, inner, area = self._strip.left, self._strip.right, self._area
        start = area.x_mm + self._edge_mm
        end = area.x_mm + area.width_mm - self.judge.far_mm
        left = start + (end - start) / (1 + np.exp(-lead[0])) if lead else start + 0 * place
        width = end - left
        top = area.y_mm + self._rooms[inner].above_mm
        foot = area.y_mm + area.height_mm - self._rooms[inner].under(self.tapers)
        share, height = 1 / (1 + np.exp(-place)), foot - top

        def rail(key: str, x_mm: Array, above: Array, below: Array) -> Rail:
            top_mm = top + height * np.sin(above) ** 2
            foot_mm = foot - height * np.cos(above) ** 2 * np.sin(below) ** 2
            return rail_between(self.arrangement, key, self._ends[key], x_mm, top_mm, foot_mm)

        read = rail(inner, left + share * width * np.exp(reach), above, below)
        rate = read.rate_mm * self._furthest_pull / (share - 1)
        zero = (top + foot + middle * height) / 2 - rate * self._ends[outer].mean()
        rails = {outer: Rail(left, zero, rate), inner: read}
        if lead:
            rails[self._first] = rail(self._first, start + 0 * left, *lead[1:])
        return Placement(
            rails,
            (start + end) / 2 + 1j * (top + foot) / 2 + 0 * rate,
            height / 2,
            MOST_TAPER * np.sin(taper) if self.tapers else None,
        )

    def cost(self, parameters: Array) -> Array:
        price = self.judge.price(self.placement(parameters))
        return np.asarray(overall(self._usual, price.variance) + price.blemishes)


class _BeyondJudge(PanelJudge):
    @property
    def far_mm(self) -> float:
        """The room for lettering between the curve or grid and the edge of the plate."""
        key = self._panel[-1].middle or ""
        return self._rooms[key].ticked_mm + _GRID_TITLE_MM * (self._scales[key].shape == "grid")

    def _crowding(
        self, strip: Strip, placement: Placement, plain: Points, outline: Points
    ) -> tuple[Array, Array]:
        """Return the squares of what the curve or grid lacks beside its rail, and of the rest."""
        assert strip.middle
        if strip is not self._panel[-1]:
            return super()._crowding(strip, placement, plain, outline)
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
            outline.real + self.far_mm - frame.x_mm - frame.width_mm,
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
