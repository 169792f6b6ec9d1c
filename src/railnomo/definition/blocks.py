"""A definition's blocks, read as a chain of relations that ends in the result."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from railnomo.definition.expression import Expression, Functions, apply, name, parse, solved
from railnomo.definition.model import Quantity, Range, Relation
from railnomo.definition.rows import MAX_ROWS, read_row
from railnomo.errors import suggest
from railnomo.inputs.keys import Keys

MAX_RULER_LINES = 12
_KEYS_BY_TYPE = {
    "1": ("gives", "terms"),
    "2": ("gives", "terms", "slant"),
    "3": ("gives", "terms"),
    "5": ("gives", "terms", "value"),
    "6": ("carries",),
    "9": ("gives", "term", "times", "plus", "beyond"),
    "10": ("gives", "term", "times", "plus", "beyond"),
    "sum": ("gives", "terms", "unsigned"),
}
_ALL_KEYS = tuple(dict.fromkeys(("type", "note", *sum(_KEYS_BY_TYPE.values(), ()))))
_TYPES = (
    "1 (sum of two), 2 (product of two), 3 (longer sum), 5 (contours), 6 (ladder), 9 (grid), "
    '10 (curved scale) or "sum" (a row of the worksheet)'
)


def read_blocks(
    top: Keys,
    quantities: Mapping[str, Quantity],
    inputs: Mapping[str, Range],
    constants: Mapping[str, float],
    result: str,
    curves: Functions,
) -> tuple[tuple[Relation, ...], Mapping[str, str]]:
    """Return the relations in reading order, and the note of each quantity on a ladder."""
    chain = _Chain(quantities, inputs, constants, curves)
    for index, keys in enumerate(top.tables("blocks", _ALL_KEYS, MAX_RULER_LINES + MAX_ROWS), 1):
        chain.add(keys, index)
    relations = chain.relations
    if not relations or relations[-1].gives != result or result in chain.ladders:
        raise top.fault("blocks", f"the last block must give the result, '{result}'.")
    if chain.waiting != [result]:
        problem = f"the blocks do not join: nothing uses '{chain.waiting[0]}'."
        raise top.fault("blocks", f"{problem} Put it among a later block's terms.")
    rows = sum(relation.kind == "row" for relation in relations)
    if len(relations) - rows > MAX_RULER_LINES:
        raise top.fault("blocks", f"they take over {MAX_RULER_LINES} ruler lines. Split the chart.")
    if rows > MAX_ROWS:
        raise top.fault("blocks", f"they have over {MAX_ROWS} sums. Make some type 1 or 3.")
    if rows == len(relations):
        raise top.fault("blocks", "sums alone draw no scale. Make one of them type 1 or 3.")
    used = {key for relation in relations for key in relation.value.names} | {result, *constants}
    for key in quantities:
        if key not in used:
            raise top.fault("blocks", f"no block uses '{key}'. Add it to one, or remove it.")
    return tuple(relations), chain.ladders


class _Chain:
    def __init__(
        self,
        quantities: Mapping[str, Quantity],
        inputs: Mapping[str, Range],
        constants: Mapping[str, float],
        curves: Functions,
    ) -> None:
        self._quantities, self._inputs = quantities, inputs
        self._constants, self._curves = constants, curves
        self.relations: list[Relation] = []
        self.ladders: dict[str, str] = {}
        self.waiting: list[str] = []
        """Given by a block, and not yet used by another."""

    def add(self, keys: Keys, index: int) -> None:
        kind, note = _block_type(keys), keys.text("note", "", longest=200)
        if kind == "6":
            self.ladders[self._carried(keys)] = note
            return
        gives = self._function(keys, "gives", keys.text("gives"))
        (given,) = gives.names
        if kind == "sum":
            found = [read_row(keys, gives, index, self._quantities, self._inputs, self._constants)]
        elif kind == "5":
            found = [self._contours(keys, gives, index)]
        elif kind in ("9", "10"):
            found = [self._bent(keys, gives, index, kind)]
        else:
            found = self._straight(keys, gives, index, kind)
        inner = {relation.gives for relation in found[:-1]}
        for used in (key for relation in found for key in relation.sources if key not in inner):
            on_rail = found[0].kind in ("curve", "grid") and used == found[0].sources[0]
            self._use(keys, used, not on_rail and found[0].kind not in ("sum", "product"))
        if given in self._inputs or any(given == earlier.gives for earlier in self.relations):
            raise keys.fault("gives", f"'{given}' is known already. Give a new intermediate.")
        self.relations += [*found[:-1], replace(found[-1], note=note)]
        self.waiting.append(given)

    def _use(self, keys: Keys, used: str, by_number: bool) -> None:
        place = "terms" if "terms" in keys else "term"
        if used in self.waiting:
            self.waiting.remove(used)
            if by_number and (used in self.ladders or not self._quantities[used].name):
                problem = f"this block takes '{used}' as a number."
                raise keys.fault(place, f"{problem} Give it a name and a symbol, and no ladder.")
        elif used not in self._inputs and used not in self._constants:
            raise keys.fault(
                place,
                f"the blocks do not join: no earlier block gives '{used}', or another has "
                "used it. Give it first, and use it once.",
            )

    def _expression(self, keys: Keys, key: str, text: str) -> Expression:
        return keys.placed(key, parse, text, self._quantities, self._curves).given(self._constants)

    def _function(self, keys: Keys, key: str, text: str) -> Expression:
        parsed = self._expression(keys, key, text)
        if len(parsed.names) != 1:
            raise keys.fault(
                key,
                f"'{text}' has {len(parsed.names)} variables, but a scale shows exactly one. "
                "Give each its own term, and put a fixed number inside another term.",
            )
        return parsed

    def _terms(self, keys: Keys, kind: str) -> list[Expression]:
        texts = keys.texts("terms")
        if (len(texts) < 3) if kind == "3" else (len(texts) != 2):
            raise keys.fault("terms", f"type {kind} cannot take {len(texts)}. Use type {_TYPES}.")
        return [self._function(keys, "terms", text) for text in texts]

    def _carried(self, keys: Keys) -> str:
        ruled = {relation.gives for relation in self.relations if relation.kind != "row"}
        named = [key for key in self.waiting if self._quantities[key].name and key in ruled]
        if (carried := keys.text("carries")) not in named:
            problem = "a ladder takes a named value from an earlier block's scale."
            raise keys.fault("carries", f"{problem} {suggest(carried, named)}")
        return carried

    def _straight(self, keys: Keys, gives: Expression, index: int, kind: str) -> list[Relation]:
        """Split a block into ruler lines. A long sum passes through unnamed turning lines."""
        terms, slant = self._terms(keys, kind), keys.text("slant", "")
        on_block = [gives.names[0], *(term.names[0] for term in terms)]
        if slant and slant not in on_block:
            raise keys.fault("slant", f"'{slant}' is not in the block. {suggest(slant, on_block)}")
        if kind == "3" and all(term.names[0] in self._inputs for term in terms):
            # A small term added to a large total would get a tiny scale, so the small go first.
            terms.sort(key=lambda term: _span(term, self._inputs))
        relations, running = [], terms[0]
        for count, term in enumerate(terms[1:], 2):
            function = gives if count == len(terms) else name(f"sum {index}.{count}")
            combined = apply("*" if kind == "2" else "+", running, term)
            relations.append(
                Relation(
                    kind="product" if kind == "2" else "sum",
                    gives=function.names[0],
                    function=function,
                    terms=(running, term),
                    value=keys.placed("gives", solved, function, combined),
                    block=index,
                    slant=slant,
                )
            )
            running = function
        return relations

    def _bent(self, keys: Keys, gives: Expression, index: int, kind: str) -> Relation:
        """Read ``gives = term * times + plus``, whose last two lie on a curve or a grid."""
        term = self._function(keys, "term", keys.text("term"))
        times, plus = (self._expression(keys, key, keys.text(key)) for key in ("times", "plus"))
        shown = list(dict.fromkeys([*times.names, *plus.names]))
        wanted, count = ("exactly one variable", 1) if kind == "10" else ("two variables", 2)
        if len(shown) != count or term.names[0] in shown:
            raise keys.fault(
                "times",
                f"with 'plus' it has {', '.join(shown) or 'no variable'}. In type {kind} the two "
                f"share {wanted}, other than that of 'term'. Type 10 takes one and type 9 two.",
            )
        total = apply("+", apply("*", term, times), plus)
        value = keys.placed("gives", solved, gives, total)
        shape: Literal["curve", "grid"] = "curve" if kind == "10" else "grid"
        return Relation(
            shape,
            gives.names[0],
            gives,
            (term, times, plus),
            value,
            index,
            beyond=keys.flag("beyond"),
        )

    def _contours(self, keys: Keys, gives: Expression, index: int) -> Relation:
        """Read ``gives = value``, over two axes that are spaced by the terms."""
        terms = self._terms(keys, "5")
        value = self._expression(keys, "value", keys.text("value"))
        axes = [term.names[0] for term in terms]
        if sorted(value.names) != sorted(axes):
            raise keys.fault("value", "it must have the two variables of 'terms', and no other.")
        solution = keys.placed("gives", solved, gives, value)
        return Relation("contour", gives.names[0], gives, tuple(terms), solution, index)


def _block_type(keys: Keys) -> str:
    kind = keys.text("type").lower() if keys.is_text("type") else f"{keys.number('type'):g}"
    if kind not in _KEYS_BY_TYPE:
        raise keys.fault("type", f"cannot be {kind}. Use {_TYPES}.")
    for key in keys.names():
        if key not in ("type", "note", *_KEYS_BY_TYPE[kind]):
            raise keys.fault(key, f"a block of type {kind} has no such key. Remove it.")
    return kind


def _span(term: Expression, ranges: Mapping[str, Range]) -> float:
    (key,) = term.names
    first, last = map(float, term({key: ranges[key]}))
    return abs(last - first)
