"""PyNomo constructs the scales: it has their real functions, and its transformations place them."""

import numpy as np
import pytest

from railnomo.chart.geometry import construct, pynomo_blocks
from railnomo.chart.problem import prepare
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.draw.sheet.compose import set_page
from railnomo.jobs.sheet import uncrowded_layout


def layout_of(chart, ranges=None):
    problem = prepare(fitted(open_definition(chart), ranges or {}, {}, None))
    return uncrowded_layout(problem, set_page(problem, "a4"), 0)


def test_pynomo_is_given_a_scales_own_function_and_range():
    params = construct(layout_of("model3"))["leader_kmh"].atom.params
    assert (params["u_min"], params["u_max"]) == (50, 150)
    slow, middling, fast = (params["function"](speed) for speed in (50.0, 100.0, 150.0))
    assert (middling - slow) / (fast - slow) == pytest.approx(np.log(2) / np.log(3))


@pytest.mark.parametrize("chart", ["model2", "capacity", "station"])
def test_every_point_moves_with_pynomos_transformation(chart, monkeypatch):
    layout = layout_of(chart)

    def ends():
        return np.vstack([axis.points(*axis.scale.ranges) for axis in construct(layout).values()])

    before, block = ends(), pynomo_blocks().Nomo_Block
    change, shift = block.change_last_transformation, np.array([[1, 0, 3], [0, 1, 0], [0, 0, 1]])

    def shifted(self, *terms):
        change(self, *((shift @ np.reshape(terms, (3, 3))).ravel() if terms else ()))

    monkeypatch.setattr(block, "change_last_transformation", shifted)
    assert ends() - before == pytest.approx(np.full_like(before, [3, 0]), abs=1e-6)


def test_a_term_that_hardly_counts_leaves_its_sum_clear_of_the_other():
    axes = construct(layout_of("model2", {"block_km": (0.5, 14), "train_m": (260, 263)}))
    block, total = (axes[key].points(7.0)[0, 0] for key in ("block_km", "length_km"))
    assert abs(total - block) > 4
