"""The search: many small evolutions at once, of which the better ones get the later rounds.

Once the frames are fixed the panels do not affect each other, so each arrangement of frames
keeps its own best genomes for every panel.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.layout.boxes import Arrangement, Frame, arrangements
from railnomo.chart.layout.cost import Cost, cost
from railnomo.chart.layout.genome import first_genomes, varied
from railnomo.chart.layout.panel import Panel, Room, panels_of
from railnomo.chart.layout.placement import (
    Placement,
    place,
    tapered,
    title_band_mm,
    upright_points,
)
from railnomo.chart.network import Network
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import HAND_MM, PERCENTILE_95
from railnomo.definition.expression import Array

_FIRST_GENOMES = 2400
_BATCH = 384
_SIZINGS = 16
_ERROR_WEIGHT = 1.3
_EASY_ERROR = 0.03 / (PERCENTILE_95 * HAND_MM)
"""A hand error of 3%, for points 1 mm astray. Past it, accuracy counts for more against looks."""
_MOST_URGENCY = 1.8
_ERROR_AGAIN = 3.5
"""Between arrangements the error counts for more: a blemish is often luck, and mends."""
_TURNED = 0.1
"""The price of using any but the first area: a clipboard is held upright."""
# Each round: arrangements kept, resized copies of each, genomes kept for each, generations,
# and the size of a nudge.
_ROUNDS = (
    (7, 1, 56, 13, 0.35),
    (4, 2, 40, 10, 0.3),
    (2, 3, 24, 10, 0.2),
    (1, 4, 12, 9, 0.15),
    (1, 1, 2, 10, 0.08),
)


@dataclass(frozen=True)
class PanelPlan:
    panel: Panel
    frame: Frame
    placement: Placement
    crowding_mm: float

    def points(self, scale_id: str, spacings: Array) -> Array:
        """Return where these values of a scale's function go, in mm on the page."""
        everywhere = np.tile(spacings, (len(self.panel.scales), 1))
        with np.errstate(all="ignore"):
            upright = upright_points(self.panel, self.placement, everywhere)
            x, y, _, _ = (
                it[0, self.panel.row(scale_id)] for it in tapered(self.placement, *upright)
            )
        foot = self.frame.y_mm + title_band_mm(self.panel) + self.placement.height_mm[0]
        return np.column_stack([self.frame.x_mm + x, foot - y])

    def ticks_right(self, scale_id: str) -> bool:
        return bool(self.placement.ticks_right[0, self.panel.row(scale_id)])


@dataclass(frozen=True)
class Layout:
    area: Frame
    plans: tuple[PanelPlan, ...]


def plan_layout(
    problem: Problem, network: Network, rooms: Mapping[str, Room], areas: Sequence[Frame], seed: int
) -> Layout:
    """Return the best layout found in any of the areas: always the same, for the same seed."""
    search = _Search(panels_of(problem, network, rooms), areas, seed)
    for kept, copies, genomes, generations, reach in _ROUNDS:
        search.narrow(kept, copies, genomes, reach)
        for generation in range(generations):
            search.breed(reach)
            if generation == generations - 4:
                search.share()
            elif generation % 4 == 3:
                search.refit(reach)
    search.narrow(1, 1, 1, 0)
    plans = []
    for index, frame in enumerate(search.arrangements[0].frames()):
        panel, at = search.panels[index], search.placement(index, search.genomes[index])
        plans.append(PanelPlan(panel, frame, at, float(cost(panel, at).crowding_mm[0])))
    return Layout(search.arrangements[0].area, tuple(plans))


class _Search:
    """For each panel, ``genomes`` and ``totals`` are indexed by arrangement, then by genome."""

    def __init__(self, panels: list[Panel], areas: Sequence[Frame], seed: int) -> None:
        self.panels, self._first_area = panels, areas[0]
        self._generator = np.random.RandomState(seed)
        self._arrange(arrangements(areas, [it.least_width_mm for it in panels], 4))
        count = len(self.arrangements)
        each = _FIRST_GENOMES // max(count, 2)
        self.genomes = [
            first_genomes(self._generator, count * each, panel.rail_count).reshape(count, each, -1)
            for panel in panels
        ]
        costs = self._costs()
        self._usual_variance = sum(float(np.nanquantile(it.variance, 0.03)) for it in costs)
        self._score(costs)

    def _arrange(self, chosen: list[Arrangement]) -> None:
        self.arrangements = chosen
        self._sizes = np.array(
            [[(it.width_mm, it.height_mm) for it in each.frames()] for each in chosen]
        )

    def placement(self, index: int, genomes: Array) -> Placement:
        sizes = np.repeat(self._sizes[:, index], genomes.shape[1], axis=0)
        flat = genomes.reshape(-1, genomes.shape[2])
        with np.errstate(all="ignore"):
            return place(self.panels[index], flat, sizes[:, 0], sizes[:, 1])

    def _cost(self, index: int, genomes: Array) -> Cost:
        return cost(self.panels[index], self.placement(index, genomes))

    def _costs(self) -> list[Cost]:
        return [self._cost(index, genomes) for index, genomes in enumerate(self.genomes)]

    def _score(self, costs: list[Cost]) -> None:
        shape = (len(self.arrangements), -1)
        self.totals = [it.total(self._usual_variance).reshape(shape) for it in costs]

    def narrow(self, kept: int, copies: int, genomes: int, reach: float) -> None:
        """Keep the best arrangements and genomes, and try the former at other sizes too."""
        turned = np.array([it.area != self._first_area for it in self.arrangements])
        errors = self._rescore()
        totals = (
            _TURNED * turned + _ERROR_AGAIN * errors + sum(it.min(axis=1) for it in self.totals)
        )
        ranking = np.argsort(totals, kind="stable")
        chosen = np.repeat(ranking[:kept], copies if len(self.panels) > 1 else 1)
        each = max(genomes // len(chosen), 1)
        for index, totals in enumerate(self.totals):
            best = np.argsort(totals[chosen], axis=1, kind="stable")[:, :each]
            self.genomes[index] = self.genomes[index][chosen[:, None], best]
        self._arrange(
            [
                self._resized(self.arrangements[it], reach * (place % copies > 0))
                for place, it in enumerate(chosen)
            ]
        )
        self._score(self._costs())

    def _rescore(self) -> Array:
        """Price blemishes against the least variance yet reached; return each arrangement's."""
        costs = self._costs()
        leaders = [
            np.take_along_axis(it.variance.reshape(totals.shape), totals.argmin(1)[:, None], 1)
            for it, totals in zip(costs, self.totals, strict=True)
        ]
        reached = np.nan_to_num(np.sum(leaders, axis=0)[:, 0], nan=1e30, posinf=1e30)
        least = float(reached.min())
        urgency = np.clip(round(least**0.5 / _EASY_ERROR, 2), 1, _MOST_URGENCY)
        self._usual_variance = least / (_ERROR_WEIGHT * float(urgency))
        self._score(costs)
        return np.asarray(np.round(np.minimum(reached / self._usual_variance, 8), 7))

    def _resized(self, arrangement: Arrangement, reach: float) -> Arrangement:
        factors = 1 + reach * (2 * self._generator.random_sample(len(self.panels)) - 1)
        return replace(arrangement, weights=tuple(factors * arrangement.weights))

    def refit(self, reach: float) -> None:
        """Try each arrangement's best genomes in frames of other sizes, and keep the best sizes."""
        if len(self.panels) < 2:
            return
        rows = np.arange(len(self.arrangements))
        trials = [
            self._resized(it, reach * index / (_SIZINGS - 1))
            for it in self.arrangements
            for index in range(_SIZINGS)
        ]
        self._arrange(trials)
        totals = np.zeros(len(trials))
        for index, genomes in enumerate(self.genomes):
            leaders = np.repeat(genomes[rows, self.totals[index].argmin(axis=1)], _SIZINGS, 0)
            totals += self._cost(index, leaders[:, None]).total(self._usual_variance)
        best = totals.round(7).reshape(len(rows), -1).argmin(axis=1)
        self._arrange([trials[it] for it in rows * _SIZINGS + best])
        self._score(self._costs())

    def share(self) -> None:
        """Offer every arrangement the others' best genomes, in place of its own worst."""
        count = len(self.arrangements)
        rows = np.arange(count)
        for index, (genomes, totals) in enumerate(zip(self.genomes, self.totals, strict=True)):
            offers = np.tile(genomes[rows, totals.argmin(axis=1)], (count, 1, 1))
            found = self._cost(index, offers).total(self._usual_variance).reshape(count, count)
            found[rows, rows] = np.inf
            best, worst = found.argmin(axis=1), totals.argmax(axis=1)
            taken = rows[found[rows, best] < totals[rows, worst]]
            genomes[taken, worst[taken]] = offers[taken, best[taken]]
            totals[taken, worst[taken]] = found[taken, best[taken]]

    def breed(self, reach: float) -> None:
        """Replace each genome by its best child, where that is better."""
        for index, parents in enumerate(self.genomes):
            count, each, size = parents.shape
            effort = _BATCH * min(self.panels[index].rail_count, 9) // 7
            brood = max(effort // (count * each), 2)
            children = varied(
                self._generator, np.repeat(parents.reshape(-1, size), brood, 0), reach
            )
            found = self._cost(index, children.reshape(count, -1, size))
            totals = found.total(self._usual_variance).reshape(count, each, brood)
            best = totals.argmin(axis=2)[..., None, None]
            winners = np.take_along_axis(children.reshape(count, each, brood, size), best, 2)
            better = totals.min(axis=2) <= self.totals[index]
            parents[better] = winners[:, :, 0][better]
            self.totals[index] = np.minimum(self.totals[index], totals.min(axis=2))
