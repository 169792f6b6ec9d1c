"""Why an equation has no chart, in terms of the part that is at fault."""

import numpy as np

from railnomo.definition.blocks import MAX_RULER_LINES
from railnomo.definition.derive.algebra import factors_of, parted, power_of, terms_of
from railnomo.definition.derive.layers import outermost, unwrapped
from railnomo.definition.derive.probe import HOLE, Probe
from railnomo.definition.derive.search import Search
from railnomo.definition.expression import Expression, apply, name, written
from railnomo.definition.numbers import plain

_LONGEST_QUOTE = 120


def check_equation(probe: Probe) -> None:
    """Refuse an equation that no form could draw over these ranges."""
    definition = probe.definition
    values = probe.values(definition.equation)
    if not np.isfinite(values).all():
        raise definition.fault("equation", _no_value(definition.equation, probe))
    for key in definition.ranges:
        if (probe.changes(key) <= 1e-9 * np.abs(values)).all():
            problem = f"it does not vary with {key}. Use {key} in it, or remove that variable."
            raise definition.fault("equation", problem)
    if np.abs(values).max() > 1e12:
        problem = f"its result goes past 1e12. Narrow the ranges, or give {definition.result} one."
        raise definition.fault("equation", problem)
    vanishes = np.abs(values[values != 0]).min() < 1e-100
    if vanishes and not definition.result_range and len(definition.ranges) > 2:  # two make contours
        problem = (
            f"its result falls under 1e-100. Narrow the ranges, or give {definition.result} one."
        )
        raise definition.fault("equation", problem)
    if not definition.result_range and (pole := _pole(definition.equation, probe)):
        raise definition.fault("equation", pole)


def why_not(part: Expression, search: Search, probe: Probe) -> str:
    """Name the smallest part that has no recipe, and say what would cure it."""
    for node in part.walk():
        if not np.isfinite(probe.values(node)).all():
            return _no_value(node, probe)
    if pole := _pole(part, probe):
        return pole
    inputs = probe.inputs(part)
    if len(inputs) == 1:
        (key,) = inputs
        at = probe.turn(part.replacing({key: HOLE}), name(key))
        return _turns(part, name(key), at or 0.0)
    core = unwrapped(part, probe).core
    layer = outermost(core, probe) if len(probe.inputs(core)) > 1 else None
    if layer and (at := probe.turn(layer.function, layer.core)) is not None:
        return _turns(core, layer.core, at)
    terms = terms_of(core, probe)
    factors = [power_of(*pair) for pair in parted(factors_of(core, probe), probe)[1]]
    pieces = [piece.expression for piece in (terms if len(terms) > 1 else factors)]
    for piece in pieces if len(pieces) > 1 else ():
        if not _has_scale(piece, search, probe):
            return why_not(piece, search, probe)
    changing = [piece for piece in pieces if not probe.sign(piece, or_zero=True)]
    if len(terms) == 1 and len(changing) > 1:
        return (
            f"{_quoted(core)} would not separate, since both {_quoted(changing[0])} and "
            f"{_quoted(changing[1])} change sign. Keep one of them to one side of 0."
        )
    if len(pieces) > 1:
        return (
            f"{_quoted(core)} would not separate into {MAX_RULER_LINES} ruler lines or fewer. "
            "Split it between two charts."
        )
    return (
        f"{_quoted(layer.core if layer else core)} would not separate from the function around "
        "it. Chart that part by itself, or make inputs constants until two are left."
        if layer
        else f"{_quoted(core)} would not separate into parts of one input each. Keep the base of "
        "a power above 0, or make inputs constants until two are left."
    )


def _no_value(part: Expression, probe: Probe) -> str:
    """Name the smallest piece of a part that has no value, and only the inputs that it takes."""
    index = np.flatnonzero(~np.isfinite(probe.values(part)))[-1]
    while spoilt := [arg for arg in part.args if not np.isfinite(probe.values(arg)[index])]:
        part = spoilt[0]
    culprit = part.args[1] if part.op == "/" and probe.inputs(part.args[1]) else part
    keys = [key for key in probe.cases if key in probe.inputs(culprit)]
    if not keys:
        return f"{_quoted(part)} has a pole or no value. Check its numbers."
    case = " ".join(f"{key}={plain(probe.cases[key][index], 4)}" for key in keys)
    cure = (
        "the ranges clear of that, or rule it out under [[conditions]]"
        if keys[1:]
        else "its range clear of that"
    )
    return f"{_quoted(part)} has a pole or no value at {case}. Keep {cure}."


def _has_scale(part: Expression, search: Search, probe: Probe) -> bool:
    inputs = probe.inputs(part)
    if len(inputs) == 1:
        (key,) = inputs
        return probe.turn(part.replacing({key: HOLE}), name(key)) is None
    return not inputs or bool(search.recipes(unwrapped(part, probe).core))


def _turns(part: Expression, inner: Expression, at: float) -> str:
    return (
        f"{_quoted(part)} would not separate: it turns back or is level near "
        f"{_quoted(inner)} = {plain(round(at, 9), 3)}, and a scale must only rise or only fall. "
        "Keep the ranges to one side of that, or make inputs constants until two are left."
    )


def _pole(part: Expression, probe: Probe) -> str | None:
    """Name a divisor that changes sign. A scale of one input has all its range, cropped or not."""
    for node in part.walk():
        divisor = _divisor(node, probe)
        if divisor is not None and probe.shown(divisor).min() < 0 < probe.shown(divisor).max():
            cure = "Keep the ranges to one side of that"
            if len(probe.inputs(divisor)) > 1:
                cure += f", or give {probe.definition.result} a range that holds only one side"
            return f"it has a pole where {_quoted(divisor)} is 0. {cure}."
    return None


def _divisor(node: Expression, probe: Probe) -> Expression | None:
    if node.op == "tan":
        return apply("cos", node.args[0])
    if node.op == "^" and probe.values(node.args[1]).max() < 0:
        return node.args[0]
    return node.args[1] if node.op == "/" else None


def _quoted(part: Expression) -> str:
    text = written(part)
    shown = text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 1]}…"
    return shown if part.op == "name" else f"'{shown}'"
