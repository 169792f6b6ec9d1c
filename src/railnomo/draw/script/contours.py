"""A contour block as PyNomo's type 5.

PyNomo wants each curve as a function of x, which a contour need not be. So the result goes up the
side, the first input along the foot, and the curves are those of the second.
"""

from typing import Any

import numpy as np

from railnomo.chart.network import Network
from railnomo.chart.steps import Step
from railnomo.definition.expression import Curve
from railnomo.definition.numbers import plain
from railnomo.draw.script.blocks import round_values
from railnomo.draw.script.source import Code, Functions, literal
from railnomo.draw.script.tex import title_lines

HELPER = '''def in_box(function, x_min, x_max, y_min, y_max):
    """Scale the curves y = function(x, v) into a unit square, and have each drawn right across it.

    PyNomo ends a curve where a search, made with arrays, finds it at the top and the foot of the
    box. That would cut short one that turns back, so the search is shown the diagonal.
    """

    def v_func(x, v):
        if getattr(x, "ndim", 0):
            return x
        x = x_min + min(max(x, 0), 1) * (x_max - x_min)
        return (function(x, v) - y_min) / (y_max - y_min)

    return {
        "manual_x_scale": True,
        "x_min": 0.0,
        "x_max": 1.0,
        "u_func": lambda y: (y - y_min) / (y_max - y_min),
        "v_func": v_func,
        "wd_func": lambda x: (x - x_min) / (x_max - x_min),
        "wd_func_inv": lambda x: x_min + x * (x_max - x_min),
    }'''
# A service's headway has no formula, so each of its curves is a table of this many points.
_TABLE_POINTS = 121


def contour_words(network: Network, step: Step) -> str:
    foot, curves, side = (network.scales[key].quantity.name for key in (*step.sources, step.target))
    return f"{step.number}. Go up from {foot} to the curve of {curves}, then left to read {side}."


def contour_block(network: Network, step: Step, functions: Functions) -> str:
    """Return the source of the block's parameters."""
    assert step.relation is not None
    foot, curves, side = (network.scales[key] for key in (*step.sources, step.target))
    keys, value = [foot.quantity.key, curves.quantity.key], step.relation.value
    levels = round_values(curves.range, curves.quantity.limits.whole)
    if any(node.surface for node in value.walk()):
        xs = np.linspace(*foot.range, _TABLE_POINTS)
        rows = (value(dict(zip(keys, (xs, level), strict=True))).round(4) for level in levels)
        tables = (Curve("", tuple(xs.round(6).tolist()), tuple(row.tolist()), ()) for row in rows)
        named = {level: Code(functions.name_of(t)) for level, t in zip(levels, tables, strict=True)}
        function = Code(f"lambda x, v: {literal(named, 1)}[v](x)")
    else:
        function = functions.of(keys, value)
    labels = {level: f"${plain(level)}$" for level in levels}
    labels[levels[-1]] += f" {title_lines(curves.quantity)[-1]}"
    params: dict[str, Any] = {
        "block_type": "type_5",
        "u_title": ", ".join(title_lines(side.quantity)),
        "u_values": round_values(side.range, whole=False),
        "scale_type_u": "linear smart",
        "u_title_distance_center": 2.0,
        "u_tick_levels": 3,
        "u_tick_text_levels": 2,
        "v_values": levels,
        "v_manual_axis_data": labels,
        "wd_title": ", ".join(title_lines(foot.quantity)),
        "scale_type_wd": "linear smart",
        "wd_tick_side": "right",
        "wd_title_opposite_tick": True,
        "wd_title_distance_center": 2.0,
        "wd_tick_levels": 3,
        "wd_tick_text_levels": 2,
    }
    ends = ", ".join(map(literal, map(float, (*foot.range, *side.range))))
    return f"{literal(params)} | in_box(\n    {function.text},\n    {ends},\n)"
