"""A panel's blocks as the parameters that PyNomo's ``Nomographer`` takes.

PyNomo lays them out by itself. It joins a block to the one before by turning and scaling it until
their shared scale coincides, so each is given the mirror and the width that then stand it beside
the others.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from railnomo.chart.axisparams import axis_params, span_of
from railnomo.chart.geometry import blocks_of, signed_terms
from railnomo.chart.layout.arrangement import Strip, scales_of
from railnomo.chart.network import Network, Term, spaced_alike
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step, variables_of
from railnomo.definition.expression import Expression, apply, name, number
from railnomo.definition.model import Range
from railnomo.definition.numbers import plain, round_steps, roundest
from railnomo.draw.script.source import Code, Functions, literal
from railnomo.draw.script.tex import tex, title_lines

# PyNomo's default height of a block, and the padding of a turning line at each end of type 3.
_HEIGHT, _PADDING = 10.0, 0.2
# A scale of this ratio or more is graduated decade by decade, if it is logarithmic.
_LOG_RATIO = 20
# Below this, "log smart" raises a whole number to a negative power, which NumPy refuses.
_LEAST_SMART = 0.01
_GRID_LINES = 10


@dataclass(frozen=True)
class ScriptBlock:
    steps: tuple[Step, ...]
    params: dict[str, Any]


@dataclass(frozen=True)
class _Form:
    kind: int
    terms: list[Term]
    """In PyNomo's order."""
    rails: dict[str, float]
    """The left and then the right one, with how far up PyNomo's block each runs as it rises."""
    own: dict[str, Any]
    """The block's other parameters."""


class PanelWriter:
    def __init__(self, network: Network, strips: Sequence[Strip], functions: Functions) -> None:
        self._network, self._strips, self._functions = network, strips, functions
        self._order, self._drawn = scales_of(strips), set[str]()

    def blocks(self, example: Mapping[str, float] | None) -> list[ScriptBlock]:
        """Return the blocks from left to right. ``example`` has each quantity's value."""
        groups = sorted(
            blocks_of(self._network, self._strips), key=lambda g: self._strips.index(g[0])
        )
        found: list[ScriptBlock] = []
        rise = unit = 0.0
        for strips in groups:
            form = self._form(strips)
            first, last = sorted(form.rails, key=self._order.index)
            swapped = first != next(iter(form.rails))
            # What PyNomo multiplies the block by. Below zero, it has turned it upside down.
            size = rise / form.rails[first] if found else 1.0
            unit = unit or abs(form.rails[first])
            rise = size * form.rails[last]
            params: dict[str, Any] = {"block_type": f"type_{form.kind}", **form.own}
            width = unit * (len(strips) if strips[0].middle else 0.6) / abs(size)
            params |= {"width": float(plain(width, 2)), "mirror_x": (size < 0) != swapped}
            axes = [self._axis(form, term) for term in form.terms]
            if form.kind == 3:
                params["f_params"] = axes
            else:
                params |= {f"f{index}_params": axis for index, axis in enumerate(axes, 1)}
            if example:
                params["isopleth_values"] = [[self._laid(t.scale, example) for t in form.terms]]
            found.append(ScriptBlock(tuple(strip.step for strip in strips), params))
        return found

    def _laid(self, key: str, example: Mapping[str, float]) -> object:
        if any(strip.step.target == key for strip in self._strips):
            return "x"
        scale = self._network.scales[key]
        values = [
            float(np.clip(float(plain(example[own], 6)), *bounds))
            for own, bounds in zip(variables_of(key), scale.ranges, strict=True)
        ]
        return values if len(values) > 1 else values[0]

    def _rise(self, term: Term) -> float:
        ends = span_of(self._network.scales[term.scale], term.function, ordered=False)
        return float(ends[1] - ends[0]) or 1.0

    def _form(self, strips: Sequence[Strip]) -> _Form:
        step, scales = strips[0].step, self._network.scales
        if step.relation is None:
            terms = [Term(key, scales[key].function) for key in (*step.sources, step.target)]
            if self._rise(terms[0]) * self._rise(terms[1]) < 0:  # or the rungs would cross
                terms[1] = Term(step.target, _negated(terms[1].function))
            return _Form(6, terms, self._full_height(*terms), {})
        if step.relation.kind == "sum":
            terms = signed_terms(self._network, strips)
            terms = [Term(term.scale, _tidy(term.function)) for term in terms]
            return self._sum_of_two(terms) if len(strips) == 1 else self._long_sum(terms, strips)
        total, upright, third = self._network.terms[step.target]
        middle = scales[third.scale]
        centre = dict(zip(variables_of(middle.id), np.mean(middle.ranges, axis=1), strict=True))
        if third.function(centre) < 0:
            upright, third = (Term(t.scale, _negated(t.function)) for t in (upright, third))
        if step.relation.kind == "product":
            rails = self._full_height(total, Term(upright.scale, _negated(upright.function)))
            return _Form(2, [total, third, upright], rails, {})
        if step.relation.kind == "curve":
            total = Term(total.scale, _negated(total.function))
            return _Form(10, [total, upright, third], self._full_height(total, upright), {})
        upright = Term(upright.scale, _negated(upright.function))
        rails = self._full_height(total, upright)
        return _Form(9, [total, third, upright], rails, {"transform_ini": True})

    def _full_height(self, *rails: Term) -> dict[str, float]:
        return {rail.scale: _HEIGHT * float(np.sign(self._rise(rail))) for rail in rails}

    def _sum_of_two(self, terms: list[Term]) -> _Form:
        """Make the two rails alike in length, and level, which needs their functions about zero."""
        spans = [span_of(self._network.scales[term.scale], term.function) for term in terms]
        rises = self._rise(terms[0]), self._rise(terms[2])
        ratio = float(plain(abs(rises[1] / rises[0]), 2))
        first, last = (
            roundest(*(span.mean() + np.array([-0.02, 0.02]) * abs(rise)))
            for span, rise in zip(spans[::2], rises, strict=True)
        )
        both = float(plain(first + last, 12))
        terms = [_plus(terms[0], -first), _plus(terms[1], both), _plus(terms[2], -last)]
        # PyNomo takes the block's height to be the spread of the tops of its three scales.
        middle_top = -(spans[1][0] + both) / 2 * ratio / (1 + ratio)
        tops = (ratio * (spans[0][1] - first), middle_top, spans[2][1] - last)
        modulus = _HEIGHT / max(float(np.ptp(tops)), 0.01 * abs(rises[1]))
        rails = {terms[0].scale: modulus * ratio * rises[0], terms[2].scale: modulus * rises[1]}
        return _Form(1, terms, rails, {"proportion": ratio})

    def _long_sum(self, terms: list[Term], strips: Sequence[Strip]) -> _Form:
        rises = [self._rise(term) for term in terms]
        longest = max(abs(rises[0]), abs(rises[-1]), *(abs(rise) / 2 for rise in rises))
        modulus = _HEIGHT / (longest * (1 + 2 * _PADDING))
        rails = {
            terms[0].scale: modulus * rises[0],
            terms[-1].scale: modulus * rises[-1] * (-1) ** (len(terms) + 1),
        }
        letters = [tex(self._network.scales[s.step.target].quantity.symbol) for s in strips[:-1]]
        return _Form(3, terms, rails, {"reference_titles": letters})

    def _axis(self, form: _Form, term: Term) -> dict[str, Any]:
        scale, function = self._network.scales[term.scale], term.function
        if scale.shape == "grid":
            return self._grid(scale, function)
        keys, walked = [scale.quantity.key], axis_params(scale, function)
        if scale.range[0] == scale.range[1]:  # PyNomo needs a length, so an even scale stands in
            rise = apply("-", name(keys[0]), number(scale.range[0]))
            function = apply("+", number(float(span_of(scale, function)[0])), rise)
        params: dict[str, Any]
        params = {"ID": scale.id, "u_min": float(walked["u_min"]), "u_max": float(walked["u_max"])}
        if form.kind == 6:  # rungs are drawn all along the first rail, so the second must reach
            reach = self._network.scales[form.terms[1].scale].range
            if reach[0] < params["u_max"] > reach[1] > params["u_min"]:
                params["u_max"] = reach[1]
        if scale.shape == "curve":
            params["function_3"] = self._functions.of(keys, function)
            params["function_4"] = self._functions.of(keys, self._plus_term(scale))
        elif form.kind == 9:
            x = float(scale.id != form.terms[0].scale)
            for row, entry in zip("fgh", (number(x), function, number(1)), strict=True):
                params[row] = self._functions.of(keys, entry)
            foot, head = scale.range[:: 1 if self._rise(term) > 0 else -1]
            params |= {"u_min_trafo": foot, "u_max_trafo": head}
        else:
            params["function"] = self._functions.of(keys, function)
        if sum(scale.id in (strip.left, strip.right) for strip in self._strips) > 1:
            params["tag"] = scale.id
        return params | self._graduation(scale, form.kind == 6)

    def _graduation(self, scale: Scale, on_ladder: bool) -> dict[str, Any]:
        """A scale that two blocks share is lettered once. A ladder's rungs need a plain one."""
        if scale.id in self._drawn:
            return {"title": "", "tick_levels": 0, "tick_text_levels": 0}
        self._drawn.add(scale.id)
        quantity, (low, high) = scale.quantity, scale.range
        lines = ", ".join(map(literal, title_lines(quantity)))
        params: dict[str, Any] = {"title": Code(f"title({lines})")}
        if scale.role == "turning":
            return params | {"tick_levels": 0, "tick_text_levels": 0}
        if low == high:
            return params | {"scale_type": "manual point", "manual_axis_data": {low: "any"}}
        decades = 0 < _LOG_RATIO * low <= high and spaced_alike(
            scale, apply("log", name(quantity.key))
        )
        ladders = [strip for strip in self._strips if not strip.middle]
        left = scale.id in (self._order[0], *(strip.left for strip in ladders))
        kind = ("log smart" if low >= _LEAST_SMART else "log") if decades else "linear smart"
        params |= {
            "scale_type": "linear" if on_ladder and left else kind,
            "tick_levels": 3,
            "tick_text_levels": 2,
            "tick_side": "left" if left else "right",
        }
        if names := {m.value: tex(m.label) for m in quantity.names if low <= m.value <= high}:
            arrows = {"u_min": low, "u_max": high, "scale_type": "manual arrow"}
            side = "right" if left else "left"
            params["extra_params"] = [arrows | {"tick_side": side, "manual_axis_data": names}]
        return params

    def _plus_term(self, scale: Scale) -> Expression:
        relation = next(strip.step.relation for strip in self._strips if strip.middle == scale.id)
        assert relation is not None
        return relation.terms[2]

    def _grid(self, scale: Scale, times: Expression) -> dict[str, Any]:
        """Return the determinant's middle row."""
        keys = variables_of(scale.id)
        params: dict[str, Any] = {
            "ID": scale.id,
            "grid": True,
            "f_grid": self._functions.of(keys, times),
            "g_grid": self._functions.of(keys, self._plus_term(scale)),
            "h_grid": self._functions.of(keys, apply("+", times, number(1))),
            "u_line_width": Code("pyx.style.linestyle.dotted"),
        }
        for axis, quantity, bounds in zip("uv", scale.quantities, scale.ranges, strict=True):
            values = round_values(bounds, quantity.limits.whole)
            texts = [f"${plain(value)}$" for value in values]
            texts[-1] = f"{title_lines(quantity)[-1]}: {texts[-1]}"
            params |= {f"{axis}_start": bounds[0], f"{axis}_stop": bounds[1]}
            params |= {f"{axis}_values": values, f"{axis}_texts": texts}
        return params


def round_values(bounds: Range, whole: bool) -> list[float]:
    """Return the ends of a range, and ten or fewer round values between them."""
    low, high = bounds
    step = max(round_steps(high - low, (high - low) / _GRID_LINES)[-1], 1.0 * whole)
    counts = np.arange(np.ceil(low / step + 0.3), np.floor(high / step - 0.3) + 1)
    return [low, *(float(plain(count * step)) for count in counts), high]


def _negated(function: Expression) -> Expression:
    return _tidy(apply("negative", function))


def _tidy(function: Expression) -> Expression:
    twice = function.op == "negative" and function.args[0].op == "negative"
    return function.args[0].args[0] if twice else function


def _plus(term: Term, shift: float) -> Term:
    moved = apply("+" if shift > 0 else "-", term.function, number(abs(shift)))
    return Term(term.scale, moved) if shift else term
