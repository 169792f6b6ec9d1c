"""Choosing the parameters of a sheet: each strip's width, each rail's ends, each panel's taper."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement, Strip, rails_of, scales_of
from railnomo.chart.layout.beyond import plan_beyond
from railnomo.chart.layout.cost import PanelCost, PanelJudge
from railnomo.chart.layout.descent import descend
from railnomo.chart.layout.placement import LEAST_TAPER, MOST_TAPER, Frame, Placement, rail_between
from railnomo.chart.layout.rooms import PanelRoom, Room, panel_room
from railnomo.chart.layout.served import (
    WORST_CASES,
    Usual,
    edge_cases,
    overall,
    sample_cases,
    weighed,
)
from railnomo.chart.network import MOST_IN_CHAIN
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import PERCENTILE_95
from railnomo.definition.cases import joined, pick
from railnomo.definition.expression import Array

GUTTER_MM = 4.0
CROWDED_MM = 2.5
"""A panel whose lettering lacks more room than this is cut in two."""
_LADDER_MM = 16.0
_SHORTEST_RAIL_MM = 20.0
# A curve may be all but level. A long rail for it would push the answer against the other rail.
_SHORTEST_BENT_MM = 5.0
# The descent starts with every rail a little short of full height, where it can move either way.
_START_INSET = 0.3
_START_TAPER = 0.6
# A row of panels may be this share lower or higher than the mean. Lower, its scales would be stubs.
_MOST_UNEVEN = 0.2


@dataclass(frozen=True)
class PanelPlan:
    strips: tuple[Strip, ...]
    frame: Frame
    placement: Placement
    ticks_right: Mapping[str, bool]
    crowding_mm: float
    """How much room its lettering lacks."""

    def rail_points(self, key: str, spacing: Array, aside_mm: float = 0.0) -> Array:
        points = self.placement.tapered(self.placement.on_rail(key, spacing) + aside_mm)[0]
        return np.column_stack([points.real, points.imag])


TableStyle = Literal["rows", "stacked", "chain"]
"""A line for each row; its figures under its name; or each block between its two stations."""


@dataclass(frozen=True)
class TableSpot:
    """Where a sheet's table of blocks or bands stands, and how many rows it shows."""

    frame: Frame
    count: int
    columns: int = 1
    style: TableStyle = "rows"


@dataclass(frozen=True)
class Layout:
    arrangement: Arrangement
    area: Frame
    plans: tuple[PanelPlan, ...]
    error: float
    """The hand error that nine usual cases in ten are within, as a share of the result."""
    table: TableSpot | None = None


def plan_layout(
    problem: Problem, arrangement: Arrangement, rooms: Mapping[str, Room], area: Frame
) -> Layout:
    search = _Search(problem, arrangement, rooms, area)
    last = arrangement.panels[0][-1].step.relation
    with np.errstate(all="ignore"):
        guess = search.first_guess()
        search.share_height(guess)
        search.add_worst_cases(problem, guess)
        beyond = plan_beyond(arrangement, search.usual, rooms, area, search.panels[0].room)
        if not (beyond and last and last.beyond and beyond.price.crowding_mm < CROWDED_MM):
            found = descend(search.cost, guess)
            if search.drop_slight_tapers(found):
                found = descend(search.cost, found)
            if beyond is None or not round(beyond.cost - search.cost(found[None])[0], 6) < 0:
                return search.layout(found)
    crowding = beyond.price.crowding_mm.item()
    plan = PanelPlan(arrangement.panels[0], area, beyond.placement, beyond.ticks_right, crowding)
    return Layout(
        beyond.arrangement, area, (plan,), _usual_error(search.usual, beyond.price.variance[0])
    )


def _usual_error(usual: Usual, variance: Array) -> float:
    variance = variance[np.any(usual.groups, axis=0)]
    return PERCENTILE_95 * math.sqrt(np.quantile(np.nan_to_num(variance, nan=1e9), 0.9))


@dataclass
class _Panel:
    strips: tuple[Strip, ...]
    room: PanelRoom
    least_mm: list[float]
    """Of each strip's width."""
    tapers: bool


class _Search:
    """Parameters are, panel by panel: a share of the spare width for each strip, two insets for
    each rail, and the taper. Any numbers keep the rails in the area."""

    def __init__(
        self, problem: Problem, arrangement: Arrangement, rooms: Mapping[str, Room], area: Frame
    ) -> None:
        self._arrangement, self._rooms, self._area = arrangement, rooms, area
        self.usual = weighed(problem, arrangement, sample_cases(problem))
        scales = arrangement.network.scales
        self._ends = {
            key: np.sort(scales[key].spacing(scales[key].range)) for key in arrangement.rising
        }
        self._rows = _in_rows([self._panel(strips) for strips in arrangement.panels], area.width_mm)
        self._bands = _stacked(area, np.ones(len(self._rows)))
        self.panels = [panel for row in self._rows for panel in row]
        for panel in self.panels:  # in a low band, a taper would lay the scales on their sides
            panel.tapers &= len(self._rows) == 1
        self._serve(self.usual)
        starts = [
            [
                *(-1.0 * (not strip.middle) for strip in panel.strips),
                *[_START_INSET] * (2 * len(panel.strips) + 2),
                0,
            ]
            for panel in self.panels
        ]
        self._start = np.concatenate(starts)
        self._breaks = np.cumsum([len(start) for start in starts])[:-1]

    def _serve(self, usual: Usual) -> None:
        self.usual = usual
        self._judges = [
            PanelJudge(
                self._arrangement, panel.strips, usual, self._rooms, panel.room.gaps_mm, band
            )
            for row, band in zip(self._rows, self._bands, strict=True)
            for panel in row
        ]

    def share_height(self, parameters: Array) -> None:
        """Give more of the page to a row that has more of the error.

        Variance falls as the square of a row's height, so the best heights go as its cube root.
        """
        if len(self._rows) == 2:  # of three, none has height to spare
            prices = iter(self._prices(self._placements(parameters[None])))
            variances = [sum(next(prices).variance[0] for _ in row) for row in self._rows]
            roots = np.cbrt(np.median(np.nan_to_num(variances), axis=1)) + 1e-12
            shares = np.clip(roots / roots.mean(), 1 - _MOST_UNEVEN, 1 + _MOST_UNEVEN)
            self._bands = _stacked(self._area, shares.round(1))
            self._serve(self.usual)

    def add_worst_cases(self, problem: Problem, parameters: Array) -> None:
        """Serve also the usual cases that read worst, which a small sample would miss."""
        sample, edges = self.usual.cases, edge_cases(problem)
        if len(next(iter(edges.values()))) > WORST_CASES:
            self._serve(weighed(problem, self._arrangement, edges))
            variance = sum(
                price.variance[0] for price in self._prices(self._placements(parameters[None]))
            )
            ranks = np.argsort(-np.nan_to_num(np.log(variance)).round(6), kind="stable")
            worst = pick(edges, ranks[:WORST_CASES])
            self._serve(weighed(problem, self._arrangement, joined(sample, worst), WORST_CASES))

    def _panel(self, strips: tuple[Strip, ...]) -> _Panel:
        room = panel_room(self._arrangement, strips, self._rooms, self.usual.values)
        order, gaps = scales_of(strips), room.gaps_mm
        stops = [0, *(order.index(strip.right) for strip in strips)]
        least = [sum(gaps[key] for key in order[a + 1 : b + 1]) for a, b in pairwise(stops)]
        least = [
            width if strip.middle else max(width, _LADDER_MM)
            for strip, width in zip(strips, least, strict=True)
        ]
        # A logarithmic scale has one percentage of error throughout, so it needs no taper.
        scales = self._arrangement.network.scales
        logarithmic = any(
            node.op in ("log", "log10")
            for key in rails_of(strips)
            for node in scales[key].function.walk()
        )
        return _Panel(strips, room, least, not logarithmic)

    def _placements(self, parameters: Array) -> list[Placement]:
        parts = iter(np.split(parameters, self._breaks, axis=1))
        placements = []
        for row, band in zip(self._rows, self._bands, strict=True):
            own = [next(parts) for _ in row]
            shares = np.exp(
                np.hstack([part[:, : len(p.strips)] for part, p in zip(own, row, strict=True)])
            )
            least = np.array([width for panel in row for width in panel.least_mm])
            inner = (
                band.width_mm
                - sum(sum(panel.room.edges_mm) + GUTTER_MM for panel in row)
                + GUTTER_MM
            )
            least *= min(1, 0.95 * inner / least.sum())
            widths = iter((least + (inner - least.sum()) * shares / shares.sum(1, keepdims=True)).T)
            x = np.full(len(parameters), band.x_mm)
            for panel, part in zip(row, own, strict=True):
                xs = np.cumsum(
                    [x + panel.room.edges_mm[0], *(next(widths) for _ in panel.strips)], 0
                )
                placements.append(self._placement(panel, band, xs[..., None], part))
                x = xs[-1] + panel.room.edges_mm[1] + GUTTER_MM
        return placements

    def _placement(self, panel: _Panel, band: Frame, xs: Array, part: Array) -> Placement:
        keys = rails_of(panel.strips)
        tops = [band.y_mm + self._rooms[key].above_mm for key in keys]
        top = max(tops)
        if panel.tapers:  # a taper would throw a higher rail's end off the plate
            tops = [top] * len(tops)
        foot = (
            band.y_mm + band.height_mm - max(self._rooms[key].under(panel.tapers) for key in keys)
        )
        insets = np.sin(part[:, len(panel.strips) : -1, None]) ** 2
        rails = {}
        for index, key in enumerate(keys):
            bent = self._arrangement.network.scales[key].curve
            spare = max(foot - tops[index] - (_SHORTEST_BENT_MM if bent else _SHORTEST_RAIL_MM), 0)
            above = spare * insets[:, 2 * index]
            below = (spare - above) * insets[:, 2 * index + 1]
            rails[key] = rail_between(
                self._arrangement,
                key,
                self._ends[key],
                xs[index],
                tops[index] + above,
                foot - below,
            )
        centre = (xs[0] + xs[-1]) / 2 + 1j * (top + foot) / 2
        taper = MOST_TAPER * np.sin(part[:, -1:]) if panel.tapers else None
        return Placement(rails, centre, (foot - top) / 2, taper)

    def _prices(self, placements: Sequence[Placement]) -> list[PanelCost]:
        return [judge.price(one) for judge, one in zip(self._judges, placements, strict=True)]

    def cost(self, parameters: Array) -> Array:
        prices = self._prices(self._placements(parameters))
        variance = np.sum([price.variance for price in prices], axis=0)
        return overall(self.usual, variance) + sum(price.blemishes for price in prices)

    def first_guess(self) -> Array:
        """Start each taper on its better side: from none at all, both ways first lose width."""
        guess = self._start.copy()
        for panel, end in zip(self.panels, [*self._breaks, len(guess)], strict=True):
            if panel.tapers:
                both = np.array([guess, guess])
                both[:, end - 1] = [-_START_TAPER, _START_TAPER]
                prices = self._prices(self._placements(both))
                errors = overall(self.usual, np.sum([price.variance for price in prices], axis=0))
                guess = both[errors.round(9).argmin()]
        return guess

    def drop_slight_tapers(self, parameters: Array) -> bool:
        dropped = False
        for panel, placement in zip(self.panels, self._placements(parameters[None]), strict=True):
            if placement.taper is not None and abs(placement.taper.item()) < LEAST_TAPER:
                panel.tapers, dropped = False, True
        return dropped

    def layout(self, parameters: Array) -> Layout:
        placements = self._placements(parameters[None])
        prices = self._prices(placements)
        bands = [band for row, band in zip(self._rows, self._bands, strict=True) for _ in row]
        plans = []
        for panel, placement, price, band in zip(
            self.panels, placements, prices, bands, strict=True
        ):
            left = placement.rails[panel.strips[0].left].x_mm.item() - panel.room.edges_mm[0]
            right = placement.rails[panel.strips[-1].right].x_mm.item() + panel.room.edges_mm[1]
            frame = Frame(left, band.y_mm, right - left, band.height_mm)
            crowding = price.crowding_mm.item()
            plans.append(
                PanelPlan(panel.strips, frame, placement, panel.room.ticks_right, crowding)
            )
        variance = np.sum([price.variance[0] for price in prices], axis=0)
        return Layout(
            self._arrangement, self._area, tuple(plans), _usual_error(self.usual, variance)
        )


def _stacked(area: Frame, shares: Array) -> list[Frame]:
    """Divide the area from top to bottom, with a gutter between each two parts."""
    tops = area.y_mm + (area.height_mm + GUTTER_MM) * np.append(0, np.cumsum(shares)) / shares.sum()
    return [
        Frame(area.x_mm, top, area.width_mm, foot - top - GUTTER_MM)
        for top, foot in pairwise(tops.tolist())
    ]


def _in_rows(panels: Sequence[_Panel], width_mm: float) -> list[list[_Panel]]:
    """Share the panels, in order, among as few rows as hold them, and as evenly as that allows."""

    def filled(most_strips: int) -> list[list[_Panel]]:
        rows: list[list[_Panel]] = []
        for panel in panels:
            row = [*(rows[-1] if rows else []), panel]
            needed = sum(sum(one.least_mm) + sum(one.room.edges_mm) + GUTTER_MM for one in row)
            lines = sum(bool(strip.middle) for one in row for strip in one.strips)
            if rows and needed <= width_mm + GUTTER_MM and lines <= most_strips:
                rows[-1] = row
            else:
                rows.append([panel])
        return rows

    return min(map(filled, range(1, MOST_IN_CHAIN + 1)), key=len)
