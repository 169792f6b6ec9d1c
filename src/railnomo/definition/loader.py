"""A definition's TOML, checked key by key and turned into a ``Definition``."""

import keyword
import math
import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from railnomo.definition.blocks import read_blocks
from railnomo.definition.defaults import LONGEST_TITLE, with_defaults
from railnomo.definition.expression import Curve, Expression, Functions, parse, parse_rule
from railnomo.definition.model import (
    Definition,
    Example,
    FineRange,
    Limits,
    Mark,
    Quantity,
    Range,
    Relation,
    Rule,
    SecondUnit,
    Shortcut,
    Words,
)
from railnomo.definition.naming import read_names, read_ticks
from railnomo.definition.numbers import plain
from railnomo.definition.surface import FUNCTION, Surface
from railnomo.errors import InputError, suggest
from railnomo.inputs.keys import Keys

MAX_INPUTS = 10
LINE_FACTS = ("block_km", "distance_km")
LINE_BLOCKS = ("first", "longest", "last")

_PROSE = (
    *("question", "applies", "not_for", "warning", "assumptions", "source", "line_note"),
    *("caveat", "usual_note"),
)
_TOP = (
    *("format", "title", *_PROSE, "line_block", "equation", "conditions", "cautions", "parts"),
    *("variables", "constants", "intermediates", "result", "curves", "blocks", "shortcut"),
    *("fine_range", "examples", "order", "usual", "service"),
)
# Stored definitions may have taken the names of the other functions, so those stay free.
_RESERVED = ("log", "log10", "exp", "sqrt", "sin", "cos", "tan", "abs")
_LONGEST_SYMBOL = 12
_DECADES_RATIO = 1000
_NAMING = ("name", "symbol", "unit")
_LIMITS = ("above", "min", "max", "whole")
_KEYS = {
    "variables": (
        *(*_NAMING, "note", "range", *_LIMITS, "second", "from_line", "marks"),
        *("usual", "spread", "start", "names", "ticks"),
    ),
    "constants": (*_NAMING, "note", "value", *_LIMITS, "second"),
    "intermediates": (*_NAMING, "note", "carry", "whole", "start", "ticks"),
    "result": (*_NAMING, "round", "round_to", "range", "second", "ticks"),
}


def load_definition(table: Mapping[str, Any], name: str, origin: str) -> Definition:
    """Check the form of a definition. Whether its blocks can be drawn is checked on building."""
    table = with_defaults(table, name, origin)
    unchecked = Keys(table, origin, "", None)
    unchecked.check_format()
    if "charts" in unchecked and "equation" not in unchecked:
        raise InputError(f"{origin} is a set of charts, not one. Build it with --config {origin}.")
    top = Keys(table, origin, "", _TOP)
    top.text("equation")
    top.choice("line_block", LINE_BLOCKS, "")
    exact, drawn = _curves(top.table("curves", None))
    curves = {**exact, **_surfaces(top)}
    tables = _quantity_tables(top, curves)
    if "blocks" not in top:
        tables["intermediates"] = {}  # derived blocks bring their own
    inputs, constants, results = tables["variables"], tables["constants"], tables["result"]
    if not 2 <= len(inputs) <= MAX_INPUTS:
        raise top.fault("variables", f"give 2 to {MAX_INPUTS} inputs, each as [variables.NAME].")
    if len(results) != 1:
        raise top.fault("result", "give exactly one, as [result.NAME].")
    ((result, outcome),) = results.items()
    quantities = {
        key: _quantity(key, keys, named=section != "intermediates")
        for section, members in tables.items()
        for key, keys in members.items()
    }
    _check_symbols(tables, quantities)
    values = {key: keys.number("value") for key, keys in constants.items()}
    for key, value in values.items():
        constants[key].placed("value", quantities[key].limits.check, key, value)
    given = {**inputs, **constants}

    def expression(keys: Keys, key: str) -> Expression:
        return keys.placed(key, parse, keys.text(key), given, curves)

    def rule(keys: Keys, key: str) -> Rule:
        written = keys.text(key)
        return Rule(
            keys.placed(key, parse_rule, written, given, curves), written, keys.text("text")
        )

    def rules(key: str) -> tuple[Rule, ...]:
        return tuple(rule(keys, "rule") for keys in top.tables(key, ("rule", "text"), 10))

    ranges = {key: _range(key, keys, quantities[key]) for key, keys in inputs.items()}
    equation = expression(top, "equation")
    speeds = sorted(argument.name for argument in equation.args)
    if "service" in top and not (equation.surface and "blocks" in top and speeds == sorted(given)):
        raise top.fault("service", "it is for the running chart alone. Remove it.")
    relations: tuple[Relation, ...] = ()
    ladders: Mapping[str, str] = {}
    if "blocks" in top:
        relations, ladders = read_blocks(top, quantities, ranges, values, result, curves | drawn)
    for key, keys in (inputs | tables["intermediates"]).items():
        if isinstance(start := quantities[key].start, str) and start not in inputs:
            raise keys.fault("start", f"no such input. {suggest(start, inputs)}")
    quantities |= {
        step.gives: Quantity(step.gives) for step in relations if step.gives not in quantities
    }
    shortcut = None
    if "shortcut" in top:
        if not relations:
            raise top.fault("shortcut", "it refers to blocks. Write them, or remove it.")
        keys = top.table("shortcut", ("when", "read", "zero", "text", "otherwise"))
        graduated = [key for key in tables["intermediates"] if quantities[key].name]
        added = [addend.key for row in relations for addend in row.addends]
        readings = [key for key in graduated if key in added]
        shortcut = _shortcut(keys, rule(keys, "when"), graduated, readings)
    parts = top.table("parts", None)
    return Definition(
        name=name,
        origin=origin,
        table=table,
        words=Words(
            top.text("title", longest=LONGEST_TITLE), *(top.text(key, "") for key in _PROSE)
        ),
        order=top.number("order", 1000),
        quantities=quantities,
        ranges=ranges,
        usual={key: _usual(keys, ranges[key]) for key, keys in inputs.items()},
        usual_rules=tuple(
            Rule(top.placed("usual", parse_rule, text, given | results, curves), text, "")
            for text in top.texts("usual", [])
        ),
        result_range=_range(result, outcome, quantities[result]) if "range" in outcome else None,
        round_to=_positive(outcome, "round_to"),
        constants=values,
        result=result,
        safe_rounding=outcome.choice("round", ("up", "down", "nearest"), "nearest"),
        equation=equation,
        conditions=rules("conditions"),
        cautions=rules("cautions"),
        parts={label: expression(parts, label) for label in parts.names()},
        relations=relations,
        ladders=ladders,
        shortcut=shortcut,
        fine=_fine_range(top, quantities),
        examples=_examples(top, list(inputs)),
        drawn_equation=parse(top.text("equation"), given, curves | drawn) if drawn else None,
    )


def check_range(key: str, bounds: Range, limits: Limits) -> None:
    """Refuse a range that no scale could show."""
    low, high = bounds
    for value in bounds:
        limits.check(key, value)
    if low > high:
        raise InputError(f"the range of {key} is reversed. Put {plain(high)} before {plain(low)}.")
    if high - low <= 1e-6 * max(abs(low), abs(high), 1e-6):
        raise InputError(f"the range of {key} is empty. Give a maximum above the minimum.")
    if max(abs(low), abs(high)) > 1e9:
        raise InputError(f"the range of {key} goes past 1e9. Use a larger unit.")


def _quantity_tables(top: Keys, curves: Functions) -> dict[str, dict[str, Keys]]:
    tables: dict[str, dict[str, Keys]] = {}
    taken = {*_RESERVED, *curves, "pi"}
    for section, known in _KEYS.items():
        members = top.table(section, None)
        if len(members.names()) > 20:
            raise top.fault(section, "give at most 20.")
        for key in members.names():
            if not re.fullmatch(r"[A-Za-z]\w{0,39}", key, re.ASCII) or keyword.iskeyword(key):
                raise members.fault(key, "not usable as a name. Use letters, digits and _.")
            if key in taken:
                raise members.fault(key, "this name is taken already. Choose another.")
            taken.add(key)
        tables[section] = {key: members.table(key, known) for key in members.names()}
    return tables


def _check_symbols(tables: dict[str, dict[str, Keys]], quantities: Mapping[str, Quantity]) -> None:
    """The printed equation shows symbols alone, so no two of its quantities may share one."""
    owners: dict[str, str] = {}
    for key, keys in (tables["variables"] | tables["constants"] | tables["result"]).items():
        if (owner := owners.setdefault(quantities[key].symbol, key)) != key:
            raise keys.fault("symbol", f"{owner} has it too. Choose another.")


def _quantity(key: str, keys: Keys, named: bool) -> Quantity:
    named = named or any(word in keys for word in _NAMING)
    keys.choice("from_line", LINE_FACTS, "")
    if "above" in keys and "min" in keys:
        raise keys.fault("min", "cannot stand beside 'above'. Keep one of them.")
    second = None
    if "second" in keys:
        side = keys.table("second", ("unit", "value"))
        value = side.placed("value", parse, side.text("value"), {key: None}, {})
        if not value.names:
            raise side.fault("value", f'must depend on {key}. Write it as "{key} / 1.6", say.')
        second = SecondUnit(side.text("unit", longest=20), value)
    marks = keys.tables("marks", ("value", "label"), 100)
    limits = Limits(
        least=keys.number("above", keys.number("min", -math.inf)),
        most=keys.number("max", math.inf),
        open_below="above" in keys,
        whole=keys.flag("whole"),
    )
    return Quantity(
        key=key,
        name=_word(keys, "name", _name_from(key), 50) if named else "",
        symbol=_word(keys, "symbol", _symbol_from(key), _LONGEST_SYMBOL) if named else "",
        unit=keys.text("unit", "", longest=20),
        note=keys.text("note", "", longest=200),
        limits=limits,
        second=second,
        marks=tuple(Mark(mark.number("value"), mark.text("label", longest=5)) for mark in marks),
        carry=keys.flag("carry"),
        start=keys.text("start") if keys.is_text("start") else _positive(keys, "start"),
        by_ratio=keys.choice("spread", ("even", "ratio"), _usual_spread(keys)) == "ratio",
        names=read_names(key, keys, limits),
        ticks=read_ticks(key, keys, limits),
    )


def _usual_spread(keys: Keys) -> str:
    """Whoever asks for several decades, and does not say which are usual, means to use them all."""
    low, high = keys.pair("range") if "range" in keys and "usual" not in keys else (0, 0)
    return "ratio" if 0 < _DECADES_RATIO * low <= high else "even"


def _word(keys: Keys, key: str, default: str, longest: int) -> str:
    return keys.text(key, longest=longest) if key in keys else default


def _name_from(key: str) -> str:
    """``braking_rate`` is "Braking rate", but ``rho``, ``Re`` and ``v_max`` keep their case."""
    words = " ".join(key.replace("_", " ").split())
    return (
        words if words == key or len(key.partition("_")[0]) <= 2 else words[0].upper() + words[1:]
    )


def _symbol_from(key: str) -> str:
    """A key too long for a symbol gives its initial, with its last word as the subscript."""
    if len(key) <= _LONGEST_SYMBOL:
        return key
    first, *rest = key.rstrip("_").split("_")
    return (f"{first[0]}_{rest[-1]}" if rest else first)[:_LONGEST_SYMBOL]


def _range(key: str, keys: Keys, quantity: Quantity) -> Range:
    bounds = keys.pair("range")
    keys.placed("range", check_range, key, bounds, quantity.limits)
    return bounds


def _usual(keys: Keys, bounds: Range) -> Range:
    low, high = keys.pair("usual") if "usual" in keys else bounds
    if not bounds[0] <= low < high <= bounds[1]:
        within = f"[{plain(bounds[0])}, {plain(bounds[1])}]"
        raise keys.fault("usual", f"give [min, max] within the range, {within}.")
    return low, high


def _positive(keys: Keys, key: str) -> float | None:
    if key in keys and keys.number(key) <= 0:
        raise keys.fault(key, "give a number above 0.")
    return keys.number(key) if key in keys else None


def _shortcut(keys: Keys, when: Rule, graduated: list[str], added: list[str]) -> Shortcut:
    shortcut = Shortcut(when, *(keys.text(key, "") for key in ("read", "zero", "otherwise")))
    if shortcut.zero and shortcut.read:
        raise keys.fault("zero", "cannot stand beside 'read'. Keep one of them.")
    if shortcut.zero and shortcut.zero not in added:
        raise keys.fault("zero", f"no sum adds such a reading. {suggest(shortcut.zero, added)}")
    if not shortcut.zero and keys.text("read") not in graduated:
        raise keys.fault("read", f"no such named scale. {suggest(shortcut.read, graduated)}")
    if shortcut.otherwise and not shortcut.zero:
        raise keys.fault("otherwise", "goes with 'zero'. Remove it.")
    return shortcut


def _curves(members: Keys) -> tuple[dict[str, Curve], dict[str, Curve]]:
    """Return the curves, and the forms in which the blocks draw some of them instead."""
    curves, drawn = {}, {}
    for key in members.names():
        if key in _RESERVED:
            raise members.fault(key, "this name is taken already. Choose another.")
        keys = members.table(key, ("symbol", "points", "bands", "from_line", "drawn"))
        curves[key] = _curve(keys, keys.text("symbol", longest=12))
        if "drawn" in keys:
            drawn[key] = _curve(keys.table("drawn", ("points", "bands")), curves[key].symbol)
    return curves, drawn


def _curve(keys: Keys, symbol: str) -> Curve:
    if keys.flag("from_line") and "points" not in keys:
        points = [(0.0, math.nan)]  # filled in when the chart is fitted to a line
    else:
        points = keys.pairs("points")
    if not points or any(after[0] <= before[0] for before, after in pairwise(points)):
        raise keys.fault("points", "give [x, y] pairs in order of rising x.")
    bands = keys.texts("bands", [])
    if bands and len(bands) != len(points):
        raise keys.fault("bands", "give one name for each point, or none.")
    xs, ys = zip(*points, strict=True)
    return Curve(symbol, xs, ys, tuple(bands))


def _surfaces(top: Keys) -> Functions:
    """An empty ``service`` is filled in when the chart is fitted to a pair of trains."""
    if "service" not in top:
        return {}
    if not top.table("service", None).names():
        return {FUNCTION: Surface(None)}
    from railnomo.inputs.service.stored import KEYS, read_pair

    return {FUNCTION: Surface(read_pair(top.table("service", KEYS)))}


def _fine_range(top: Keys, quantities: Mapping[str, Quantity]) -> FineRange | None:
    if "fine_range" not in top:
        return None
    keys = top.table("fine_range", ("scales", "factor"))
    named = [key for key, quantity in quantities.items() if quantity.name]
    for key in keys.texts("scales"):
        if key not in named:
            raise keys.fault("scales", f"no named scale '{key}'. {suggest(key, named)}")
    if not 1 < keys.number("factor") <= 100:
        raise keys.fault("factor", "give a number above 1, up to 100.")
    return FineRange(frozenset(keys.texts("scales")), keys.number("factor"))


def _examples(top: Keys, inputs: list[str]) -> tuple[Example, ...]:
    examples = []
    for keys in top.tables("examples", ("label", "values"), 3):
        values = keys.table("values", inputs)
        label = keys.text("label", "", longest=200)
        examples.append(Example(label, {key: values.number(key) for key in values.names()}))
    return tuple(examples) or (Example("", {}),)
