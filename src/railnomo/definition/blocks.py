"""A definition's blocks, read as a chain of two-term relations that ends in the result."""

from collections.abc import Mapping

from railnomo.definition.expression import Curve, Expression, apply, name, parse, solved
from railnomo.definition.model import Quantity, Range, Relation
from railnomo.errors import suggest
from railnomo.inputs.keys import Keys

MAX_RULER_LINES = 12
_BLOCK_KEYS = ("type", "gives", "terms", "slant", "carries")
_TYPES = "1 (sum of two), 2 (product of two), 3 (longer sum) or 6 (ladder)"


def read_blocks(
    top: Keys,
    quantities: Mapping[str, Quantity],
    inputs: Mapping[str, Range],
    constants: Mapping[str, float],
    result: str,
    curves: Mapping[str, Curve],
) -> tuple[tuple[Relation, ...], frozenset[str]]:
    """Return the relations in reading order, and the quantities that cross a ladder."""
    relations: list[Relation] = []
    ladders: set[str] = set()
    waiting: list[str] = []  # given by a block, and not yet used by another

    def function(keys: Keys, key: str, text: str) -> Expression:
        parsed = keys.placed(key, parse, text, quantities, curves).given(constants)
        if len(parsed.names) != 1:
            raise keys.fault(
                key,
                f"'{text}' has {len(parsed.names)} variables, but a scale shows exactly one. "
                "Give each its own term, and put a fixed number inside another term.",
            )
        return parsed

    for index, keys in enumerate(top.tables("blocks", _BLOCK_KEYS, MAX_RULER_LINES), 1):
        kind = _block_type(keys)
        if kind == 6:
            carried = keys.text("carries")
            if carried not in waiting or not quantities[carried].name:
                named = [key for key in waiting if quantities[key].name]
                problem = "a ladder takes a named value from an earlier block."
                raise keys.fault("carries", f"{problem} {suggest(carried, named)}")
            ladders.add(carried)
            continue
        texts = keys.texts("terms")
        if (len(texts) < 3) if kind == 3 else (len(texts) != 2):
            raise keys.fault("terms", f"type {kind} cannot take {len(texts)}. Use type {_TYPES}.")
        terms = [function(keys, "terms", text) for text in texts]
        for used in (term.names[0] for term in terms):
            if used in waiting:
                waiting.remove(used)
            elif used not in inputs:
                raise keys.fault(
                    "terms",
                    f"the blocks do not join: no earlier block gives '{used}', or another has "
                    "used it. Give it first, and use it once.",
                )
        gives = function(keys, "gives", keys.text("gives"))
        (given,) = gives.names
        if given in inputs or any(given == it.gives for it in relations):
            raise keys.fault("gives", f"'{given}' is known already. Give a new intermediate.")
        slant = keys.text("slant", "")
        on_block = [given, *(term.names[0] for term in terms)]
        if slant and slant not in on_block:
            raise keys.fault("slant", f"'{slant}' is not in the block. {suggest(slant, on_block)}")
        if kind == 3 and all(term.names[0] in inputs for term in terms):
            # A small term added to a large total would get a tiny scale, so the small go first.
            terms.sort(key=lambda term: _span(term, inputs))
        relations += keys.placed("gives", _relations, kind, gives, terms, index, slant)
        waiting.append(given)

    if not relations or relations[-1].gives != result or result in ladders:
        raise top.fault("blocks", f"the last block must give the result, '{result}'.")
    if waiting != [result]:
        problem = f"the blocks do not join: nothing uses '{waiting[0]}'."
        raise top.fault("blocks", f"{problem} Put it among a later block's terms.")
    if len(relations) > MAX_RULER_LINES:
        raise top.fault("blocks", f"they take over {MAX_RULER_LINES} ruler lines. Split the chart.")
    drawn = {term.names[0] for it in relations for term in it.terms} | {result, *constants}
    for key in quantities:
        if key not in drawn:
            raise top.fault("blocks", f"no block uses '{key}'. Add it to one, or remove it.")
    return tuple(relations), frozenset(ladders)


def _block_type(keys: Keys) -> int:
    kind = keys.number("type")
    allowed = {1: ("gives", "terms"), 2: ("gives", "terms", "slant"), 3: ("gives", "terms")}
    if kind not in (*allowed, 6):
        raise keys.fault("type", f"cannot be {kind:g}. Use {_TYPES}.")
    for key in keys.names():
        if key not in ("type", *allowed.get(int(kind), ("carries",))):
            raise keys.fault(key, f"a block of type {kind:g} has no such key. Remove it.")
    return int(kind)


def _span(term: Expression, ranges: Mapping[str, Range]) -> float:
    (key,) = term.names
    first, last = map(float, term({key: ranges[key]}))
    return abs(last - first)


def _relations(
    kind: int, gives: Expression, terms: list[Expression], block: int, slant: str
) -> list[Relation]:
    """Split a block into ruler lines. A long sum passes through unnamed turning lines."""
    relations = []
    running = terms[0]
    for index, term in enumerate(terms[1:], 2):
        function = gives if index == len(terms) else name(f"sum {block}.{index}")
        relations.append(
            Relation(
                kind="product" if kind == 2 else "sum",
                gives=function.names[0],
                function=function,
                terms=(running, term),
                value=solved(function, apply("*" if kind == 2 else "+", running, term)),
                block=block,
                slant=slant,
            )
        )
        running = function
    return relations
