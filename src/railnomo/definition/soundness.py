"""Whether a definition's blocks can be drawn, and whether they agree with its equation."""

import numpy as np

from railnomo.definition.cases import Cases, closed_form, pick, takes_shortcut, through_blocks
from railnomo.definition.expression import Array, Expression
from railnomo.definition.model import Definition, Range, Relation
from railnomo.definition.numbers import plain

# Unevenly spread from 0 to 1, so that no ripple in a function can fall between them all.
_SHARES = np.r_[0, (np.arange(1, 2000) + 0.4 * np.sin(np.arange(1, 2000) ** 2)) / 2000, 1]
_NARROWINGS = 40
"""Each by 64 times: enough to find that a logarithm over 70 decades is smooth."""


def check_scale(
    definition: Definition, place: str, function: Expression, bounds: Range, bent: bool = False
) -> None:
    """Refuse a scale's function unless it is finite and strictly monotonic over the range."""
    (key,) = function.names
    low, high = bounds
    if bent and low == high:
        return  # the whole range lies where the curve is level: the scale is one point
    values = low * (1 - _SHARES) + high * _SHARES
    spacing = function({key: values})
    span = f"{key} from {plain(low, 6)} to {plain(high, 6)}"
    if not np.isfinite(spacing).all():
        at = plain(values[~np.isfinite(spacing)][0], 6)
        problem = f"has a pole or no value at {key} = {at}. Keep the range clear of it."
        raise definition.fault(place, f"the term for {span} {problem}")
    steps = np.diff(spacing)
    steps[np.abs(steps) < 1e-15 * np.abs(spacing[1:])] = 0  # rounding is no movement
    if not steps.any():
        raise definition.fault(place, f"the term for {span} is flat. Make it vary with {key}.")
    signs = np.sign(steps)
    if (changes := np.flatnonzero(np.diff(signs))).size:
        what = "turns back or has a pole" if signs.min() < 0 < signs.max() else "is flat or stepped"
        raise definition.fault(
            place,
            f"the term for {span} {what} near {key} = {plain(values[changes[0] + 1], 3)}. A scale "
            "must only rise or only fall: keep the range to one side of that value.",
        )
    # A ripple smaller than the samples' steps shows only over a much shorter way.
    nudged = function({key: values[:-1] + 1e-4 * np.diff(values)}) - spacing[:-1]
    if (nudged * signs < -1e-12 * np.abs(spacing).max()).any():
        problem = "turns back again and again. A scale must only rise or only fall: smooth it."
        raise definition.fault(place, f"the term for {span} {problem}")
    # A jump survives narrowing its interval down to the last digit; a steep stretch does not.
    ends = values[np.argmax(np.abs(steps) / np.diff(values)) :][:2]
    for _ in range(_NARROWINGS):
        finer = np.linspace(ends[0], ends[1], 65)
        with np.errstate(invalid="ignore"):  # on a pole itself
            jumps = np.abs(np.diff(function({key: finer})))
        ends = finer[np.argmax(jumps) :][:2]
        if jumps.max() < 1e-3 * np.ptp(spacing):
            break
    else:
        problem = f"jumps at {key} = {plain(ends[0], 4)}. Keep the range to one side of it."
        raise definition.fault(place, f"the term for {span} {problem}")


def check_slant(definition: Definition, place: str, function: Expression, bounds: Range) -> None:
    """Refuse a slanting scale whose factor changes sign: it would run off to infinity."""
    (key,) = function.names
    ends = function({key: np.array(bounds)})
    if ends.min() < -1e-6 * np.ptp(ends) and ends.max() > 1e-6 * np.ptp(ends):
        raise definition.fault(
            place,
            f"the term in {key} changes sign, so it cannot lie on the slanting scale. "
            "Name the other term's variable as slant, or narrow the range.",
        )


def doubles_back(times: Array, plus: Array) -> bool:
    """Whether a curve, or a whole family of a grid, retraces itself, as a square does through 0.

    The arrays have an axis for each variable.
    """
    points = times / (np.ptp(times) or 1) + 1j * plus / (np.ptp(plus) or 1)
    for axis in range(points.ndim):
        runs = np.diff(np.moveaxis(points, axis, 0), axis=0)
        # Runs two apart are compared, since the one between may straddle the turn.
        turns = runs[2:] * runs[:-2].conj()
        if ((turns.real < -0.999 * np.abs(turns)).any(axis=0)).all():
            return True
    return False


def check_inputs(definition: Definition) -> None:
    """Check the inputs' terms first, since a fault there spoils every value that follows."""
    for relation in definition.relations:
        for term in relation.terms if relation.kind in ("sum", "product") else ():
            key, bent = term.names[0], any(node.curve for node in term.walk())
            if key in definition.ranges and not bent and definition.quantities[key].start is None:
                check_scale(definition, f"blocks[{relation.block}]", term, definition.ranges[key])


def check_second_units(definition: Definition, ranges: dict[str, Range]) -> None:
    for key, bounds in ranges.items():
        if second := definition.quantities[key].second:
            check_scale(definition, f"{key}.second", second.value, bounds)


def _check_sizes(definition: Definition, relation: Relation, values: Cases) -> None:
    """Refuse a sum with a term too small for any paper. A curve may be level, so it may pass."""
    if relation.kind != "sum" or any(node.curve for term in relation.terms for node in term.walk()):
        return
    (small, term), (large, _) = sorted(
        ((np.ptp(term(values)), term) for term in relation.terms), key=lambda spread: spread[0]
    )
    if small < 1e-6 * large:
        raise definition.fault(
            f"blocks[{relation.block}]",
            f"the term in {term.names[0]} varies by under a millionth as much as the one that it "
            "is added to. Check the units and the ranges, or make it a constant.",
        )


def _check_zero(definition: Definition, cases: Cases, values: Cases) -> None:
    if not definition.shortcut or not (zero := definition.shortcut.zero):
        return
    if (wrong := takes_shortcut(definition, cases) & (np.abs(values[zero]) > 1e-9)).any():
        problem = f"{zero} is {values[zero][wrong][0]:.6g} in one of its cases, not 0."
        raise definition.fault("shortcut", f"{problem} Mend the rule 'when'.")


def check_agreement(definition: Definition, cases: Cases) -> None:
    """Refuse blocks that give no value, or another value than the equation's, in any case."""
    values = through_blocks(definition, cases)
    _check_zero(definition, cases, values)
    # Below a scale's start the blocks may have no value. A printed rule serves there instead.
    below = [values[key] <= 0 for key in values if definition.quantities[key].start is not None]
    if below:
        on_scales = ~np.any(below, axis=0)
        if not on_scales.any():
            return
        cases, values = pick(cases, on_scales), pick(values, on_scales)
    exact = closed_form(definition.as_drawn, cases)
    exact = np.broadcast_to(exact, values[definition.result].shape)

    def case(wrong: np.ndarray) -> tuple[int, str]:
        index = int(np.flatnonzero(wrong)[-1])
        return index, " ".join(f"{key}={plain(cases[key][index], 4)}" for key in definition.ranges)

    for relation in definition.relations:
        if (wrong := ~np.isfinite(values[relation.gives])).any():
            raise definition.fault(
                f"blocks[{relation.block}]",
                f"it has a pole or no value at {case(wrong)[1]}. Keep the ranges clear of that.",
            )
        _check_sizes(definition, relation, values)
    claims = [("blocks", definition.result, np.ones(exact.shape, dtype=bool))]
    if definition.shortcut and definition.shortcut.read:
        claims.append(("shortcut", definition.shortcut.read, takes_shortcut(definition, cases)))
    tolerance = 1e-7 * np.ptp(values[definition.result]) + 1e-12 * np.abs(exact)
    for place, key, applies in claims:
        if (wrong := applies & ~(np.abs(values[key] - exact) <= tolerance)).any():
            index, inputs = case(wrong)
            raise definition.fault(
                place,
                f"the blocks disagree with the equation: at {inputs} they give "
                f"{values[key][index]:.6g}, and it gives {exact[index]:.6g}. Mend one of them.",
            )
