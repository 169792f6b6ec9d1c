"""Cases of a chart: checking one, working it out, and sampling all that the ranges allow."""

import itertools
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from railnomo.definition.expression import Array, Values
from railnomo.definition.model import Definition, Quantity
from railnomo.errors import InputError, suggest
from railnomo.tables.text import fold

Cases = dict[str, Array]
"""Many cases: for each quantity, its value in each."""


def check_values(
    definition: Definition, given: Mapping[str, float | str], with_result: bool = False
) -> dict[str, float]:
    """Return the values as floats, refusing an unknown name or an impossible value."""
    known = [*definition.ranges, *definition.constants, *[definition.result] * with_result]
    values = {}
    for key, value in given.items():
        if key not in known:
            # A name that has its value already is not the one that was meant.
            cure = suggest(key, [other for other in known if other not in given])
            if not cure.endswith("?"):
                cure = f"It takes {', '.join(known)}."
            raise InputError(f"{definition.name} has no variable '{key}'. {cure}")
        values[key] = _number(definition.quantities[key], value)
        definition.quantities[key].limits.check(key, values[key])
    return values


def _number(quantity: Quantity, value: float | str) -> float:
    names = {fold(mark.label): mark.value for mark in quantity.names}
    if isinstance(value, str) and fold(value) in names:
        return names[fold(value)]
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        cure = "Give a number."
        if names:
            labels = [mark.label for mark in quantity.names]
            cure = f"Give a number or a name. {suggest(str(value), labels)}"
        raise InputError(f"{quantity.key} is {value!r}. {cure}") from None


def checked_case(definition: Definition, given: Mapping[str, float | str]) -> dict[str, float]:
    """Return the inputs and constants of one case, refusing what the equation cannot take."""
    values = {**definition.constants, **check_values(definition, given)}
    if missing := [key for key in definition.ranges if key not in given]:
        wanted = " ".join(f"{key}=VALUE" for key in missing)
        raise InputError(f"{definition.name} is missing a value. Add {wanted}.")
    for rule in definition.conditions:
        definition.check_condition(rule, values)
    return {key: values[key] for key in (*definition.ranges, *definition.constants)}


def closed_form(definition: Definition, cases: Values) -> Array:
    return definition.equation({**definition.constants, **cases})


def through_blocks(definition: Definition, cases: Values) -> Cases:
    """Return the cases with every quantity that the blocks give, the result included."""
    values = {key: np.asarray(cases[key], dtype=np.float64) for key in definition.ranges}
    for relation in definition.relations:
        values[relation.gives] = relation.value(values)
    return values


def valid(definition: Definition, cases: Cases) -> NDArray[np.bool_]:
    """Say which cases meet the conditions, and have a result within its range."""
    holds = np.ones(np.shape(next(iter(cases.values()))), dtype=bool)
    for rule in definition.conditions:
        holds &= rule.holds({**definition.constants, **cases}) > 0
    if definition.result_range:
        low, high = definition.result_range
        result = closed_form(definition, cases)
        holds &= (result >= low) & (result <= high)
    return holds


def takes_shortcut(definition: Definition, cases: Cases) -> NDArray[np.bool_]:
    shape = np.shape(next(iter(cases.values())))
    if not definition.shortcut:
        return np.zeros(shape, dtype=bool)
    holds = definition.shortcut.when.holds({**definition.constants, **cases}) > 0
    return np.broadcast_to(holds, shape)


def pick(cases: Cases, which: NDArray[np.bool_] | NDArray[np.intp] | slice) -> Cases:
    return {key: values[which] for key, values in cases.items()}


def joined(*sets: Cases) -> Cases:
    return {key: np.concatenate([cases[key] for cases in sets]) for key in sets[0]}


def _cases_at(definition: Definition, shares: Array, by_ratio: bool = False) -> Cases:
    """Turn shares of each range, from 0 to 1 along the last axis, into values."""
    cases = {}
    for index, (key, (low, high)) in enumerate(definition.ranges.items()):
        share = shares[..., index]
        value = low * (high / low) ** share if by_ratio and low > 0 else low + share * (high - low)
        value = np.where(share >= 1, high, np.clip(value, low, high))
        cases[key] = np.round(value) if definition.quantities[key].limits.whole else value
    return cases


def _on_shortcut(definition: Definition, cases: Cases) -> Cases:
    """Move cases onto a shortcut such as ``a == b``, which random values would never meet."""
    rule = definition.shortcut.when.holds if definition.shortcut else None
    if rule is None or rule.op != "==" or rule.args[0].name not in definition.ranges:
        return cases
    key = rule.args[0].name
    target = rule.args[1]({**definition.constants, **cases})
    return {**cases, key: np.clip(target + 0 * cases[key], *definition.ranges[key])}


def sample(definition: Definition, count: int, seed: int, corners: bool = True) -> Cases:
    """Return every valid corner of the ranges, then ``count`` seeded valid cases.

    Half are spread evenly and half evenly by ratio, so that a wide range's low end is tried.
    """
    generator = np.random.RandomState(seed)  # its stream is frozen across numpy's releases
    size = len(definition.ranges)
    found: list[Cases] = []
    for attempt in range(12):
        shares = generator.random_sample((3, count * 2 ** min(attempt, 5), size))
        drawn = joined(
            _cases_at(definition, shares[0]),
            _cases_at(definition, shares[1], by_ratio=True),
            _on_shortcut(definition, _cases_at(definition, shares[2, ::2])),
        )
        drawn = pick(drawn, generator.permutation(np.flatnonzero(valid(definition, drawn))))
        found.append(drawn)
        if sum(len(next(iter(cases.values()))) for cases in found) >= count:
            break
    else:
        wanted = [rule.written for rule in definition.conditions]
        rules = " and ".join(wanted + ["the result's range"] * bool(definition.result_range))
        raise InputError(
            f"{definition.origin}: hardly any case in these ranges meets {rules}. "
            "Change the ranges so that they do."
        )
    inside = pick(joined(*found), slice(count))
    if not corners:
        return inside
    ends = _cases_at(definition, np.array(list(itertools.product((0.0, 1.0), repeat=size))))
    return joined(pick(ends, valid(definition, ends)), inside)


def is_usual(definition: Definition, cases: Cases) -> NDArray[np.bool_]:
    """Say which valid cases are usual ones. A shortcut's cases need not meet the usual rules."""
    result = {definition.result: closed_form(definition, cases)}
    values: Values = {**definition.constants, **cases, **result}
    ruled = np.all([rule.holds(values) > 0 for rule in definition.usual_rules], axis=0)
    within = [
        (cases[key] >= low) & (cases[key] <= high) for key, (low, high) in definition.usual.items()
    ]
    return np.asarray(np.all(within, axis=0) & (ruled | takes_shortcut(definition, cases)))


def usual_sample(definition: Definition, count: int, seed: int) -> Cases:
    """Return seeded usual cases, of which half take the shortcut if it is an equality.

    It has fewer than ``count``, or none, where the ranges leave hardly any case usual.
    """
    generator = np.random.RandomState(seed)
    size = 40 * count if definition.usual_rules or definition.result_range else 6 * count
    drawn = {}
    for key, (low, high) in definition.usual.items():
        quantity, share = definition.quantities[key], generator.random_sample(size)
        if quantity.limits.whole:
            drawn[key] = np.floor(np.ceil(low) + share * (np.floor(high) - np.ceil(low) + 1))
        elif quantity.by_ratio and low > 0:
            drawn[key] = low * (high / low) ** share
        else:
            drawn[key] = low + share * (high - low)
    moved = _on_shortcut(definition, drawn)
    kinds = [drawn] if moved is drawn else [drawn, pick(moved, slice(None, None, -1))]
    kept = (pick(kind, valid(definition, kind) & is_usual(definition, kind)) for kind in kinds)
    return joined(*(pick(kind, slice(count // len(kinds))) for kind in kept))


def at_edges(definition: Definition, pool: Cases) -> Cases:
    """Return cases with most inputs at an end of their range, where rulers lie steepest."""
    generator = np.random.RandomState(2)
    cases: dict[str, Array] = {}
    for key, (low, high) in definition.ranges.items():
        ends = generator.randint(3, size=len(pool[key]))
        cases[key] = np.select([ends == 0, ends == 1], [low, high], pool[key])
    return pick(cases, valid(definition, cases))


def greatest(
    definition: Definition, start: Cases, scores: Callable[[Cases], Array], rounds: int
) -> Array:
    """Return the greatest value of each of several scores over the valid cases.

    ``scores`` gives one row a score. A coarse sample understates an extreme, so each row's
    best case in ``start`` is then improved by a search with shrinking steps.
    """
    generator = np.random.RandomState(1)
    first = np.nan_to_num(scores(start), nan=-np.inf, neginf=-np.inf)
    best, rows = first.max(axis=1), np.arange(len(first))
    places = np.stack(
        [(start[key] - low) / (high - low) for key, (low, high) in definition.ranges.items()], -1
    )[first.argmax(axis=1)]
    for step in np.geomspace(0.5, 0.5 * 0.72**rounds, rounds):
        moves = generator.standard_normal((len(rows), 48, places.shape[1]))
        moves *= (generator.random_sample(moves.shape) < 0.5) * step
        moves[:, ::4] *= 0.3 / step
        tried = np.clip(places[:, None] + moves, 0, 1)
        cases = _cases_at(definition, tried.reshape(-1, places.shape[1]))
        found = np.where(valid(definition, cases), scores(cases), np.nan)
        found = found.reshape(len(rows), len(rows), -1)[rows, rows]
        found = np.nan_to_num(found, nan=-np.inf, neginf=-np.inf)
        better = found.max(axis=1) > best
        places[better] = tried[rows, found.argmax(axis=1)][better]
        best = np.maximum(best, found.max(axis=1))
    return np.asarray(best)
