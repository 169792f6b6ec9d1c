"""The search: many small evolutions at once, of which the better ones get the later rounds.

Once the frames are fixed the panels do not affect each other, so each arrangement of frames
keeps its own best genomes for every panel.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.expression import Array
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

_FIRST_GENOMES = 2400
_BATCH = 384
# Each round: arrangements kept, resized copies of each, genomes kept for each, generations,
# and the size of a nudge.
_ROUNDS = (
    (8, 1, 48, 12, 0.35),
    (2, 3, 48, 10, 0.3),
    (2, 3, 24, 10, 0.2),
    (1, 6, 12, 8, 0.12),
    (1, 1, 2, 10, 0.06),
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
            x, y, _, _ = (it[0, self.panel.row(scale_id)] for it in tapered(self.placement, *upright))
        foot = self.frame.y_mm + title_band_mm(self.panel) + self.placement.height_mm[0]
        return np.column_stack([self.frame.x_mm + x, foot - y])

    def ticks_right(self, scale_id: str) -> bool:
        return bool(self.placement.ticks_right[0, self.panel.row(scale_id)])


def plan_layout(
    problem: Problem, network: Network, rooms: Mapping[str, Room], area: Frame, seed: int = 0
) -> tuple[PanelPlan, ...]:
    """Return the best layout found. The same arguments always give the same one."""
    search = _Search(panels_of(problem, network, rooms), area, seed)
    for kept, copies, genomes, generations, reach in _ROUNDS:
        search.narrow(kept, copies, genomes, reach)
        for _ in range(generations):
            search.breed(reach)
    search.narrow(1, 1, 1, 0)
    plans = []
    for index, frame in enumerate(search.arrangements[0].frames(area)):
        panel, at = search.panels[index], search.placement(index, search.genomes[index])
        plans.append(PanelPlan(panel, frame, at, float(cost(panel, at).crowding_mm[0])))
    return tuple(plans)


class _Search:
    """For each panel, ``genomes`` and ``totals`` are indexed by arrangement, then by genome."""

    def __init__(self, panels: list[Panel], area: Frame, seed: int) -> None:
        self.panels, self._area = panels, area
        self._generator = np.random.RandomState(seed)
        self._arrange(arrangements([panel.least_width_mm for panel in panels]))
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
            [[(it.width_mm, it.height_mm) for it in each.frames(self._area)] for each in chosen]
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
        ranking = np.argsort(sum(it.min(axis=1) for it in self.totals), kind="stable")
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
        costs = self._costs()
        leaders = [it.variance[0] for it in costs]
        self._usual_variance = float(np.nan_to_num(sum(leaders), nan=self._usual_variance))
        self._score(costs)

    def _resized(self, arrangement: Arrangement, reach: float) -> Arrangement:
        factors = 1 + reach * (2 * self._generator.random_sample(len(self.panels)) - 1)
        return replace(arrangement, weights=tuple(factors * arrangement.weights))

    def breed(self, reach: float) -> None:
        """Replace each genome by its best child, where that is better."""
        for index, parents in enumerate(self.genomes):
            count, each, size = parents.shape
            effort = _BATCH * min(self.panels[index].rail_count, 9) // 7
            brood = max(effort // (count * each), 2)
            children = varied(self._generator, np.repeat(parents.reshape(-1, size), brood, 0), reach)
            found = self._cost(index, children.reshape(count, -1, size))
            totals = found.total(self._usual_variance).reshape(count, each, brood)
            best = totals.argmin(axis=2)[..., None, None]
            winners = np.take_along_axis(children.reshape(count, each, brood, size), best, 2)
            better = totals.min(axis=2) <= self.totals[index]
            parents[better] = winners[:, :, 0][better]
            self.totals[index] = np.minimum(self.totals[index], totals.min(axis=2))
