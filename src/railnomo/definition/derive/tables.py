"""A recipe written out as a definition's ``blocks`` and ``intermediates``, and told in words."""

from collections import Counter
from typing import Any

from railnomo.definition.derive.layers import inside, tidied
from railnomo.definition.derive.probe import HOLE, Probe, same
from railnomo.definition.derive.recipe import Operand, Recipe
from railnomo.definition.expression import Expression, apply, name, written
from railnomo.tables.text import counted

_TYPES = {"product": 2, "contour": 5, "grid": 9, "curve": 10, "row": "sum"}
_LETTERS = "ABCDEFGHJKLMNUWXYZ"
"""Symbols for values in between. P, Q, R and S are left for turning lines."""
_LONGEST_NAME = 50


class Tables:
    def __init__(self, recipe: Recipe, probe: Probe) -> None:
        self._probe = probe
        self._definition = definition = probe.definition
        self.blocks: list[dict[str, Any]] = []
        self.intermediates: dict[str, dict[str, Any]] = {}
        self.meanings: dict[str, str] = {}
        """What each intermediate is, in the inputs."""
        taken = {
            quantity.symbol.partition("_")[0].upper() for quantity in definition.quantities.values()
        }
        self._letters = iter(sorted(_LETTERS, key=lambda letter: letter in taken))
        self._add(recipe, definition.result, definition.quantities[definition.result].unit)

    def _add(self, recipe: Recipe, gives: str, unit: str) -> None:
        unit = unit or self._row_unit(recipe)
        keys = [
            self._source(operand, recipe, unit if recipe.kind == "row" else "")
            for operand in recipe.operands
        ]
        terms = [
            self._text(operand.function, key)
            for operand, key in zip(recipe.operands, keys, strict=True)
        ]
        block = {
            "type": _TYPES.get(recipe.kind, 1 if len(terms) == 2 else 3),
            "gives": self._text(recipe.function, gives),
        }
        if recipe.kind in ("curve", "grid"):
            times, plus = (written(part) for part in recipe.bent)
            block |= {"term": terms[0], "times": times, "plus": plus}
        else:
            block["terms"] = terms
        if recipe.kind == "contour":
            block["value"] = written(recipe.value)
        if recipe.kind == "product" and recipe.operands[1].recipe:
            block["slant"] = keys[1]
        self.blocks.append(block)

    def _source(self, operand: Operand, user: Recipe, unit: str) -> str:
        """Write the blocks that give an operand's quantity, and return its key."""
        if not (recipe := operand.recipe):
            return operand.source.name
        key = self._new_key()
        self.intermediates[key], self.meanings[key] = {}, written(recipe.value)
        self._add(recipe, key, unit)
        if operand.link != "shared" or user.kind in ("curve", "grid"):
            symbol, unit = next(self._letters, "X"), unit or self._row_unit(recipe)
            words = {"name": self._label(recipe) or symbol, "symbol": symbol}
            self.intermediates[key] = words | ({"unit": unit} if unit else {})
        if operand.link == "ladder":
            self.blocks.append({"type": 6, "carries": key})
        return key

    def _new_key(self) -> str:
        taken = {*self._definition.quantities, *self._definition.table.get("curves", ())}
        keys = (f"part_{count}" for count in range(1, 1000))
        return next(key for key in keys if key not in taken and key not in self.intermediates)

    def _label(self, recipe: Recipe) -> str:
        """Return the author's own label for the part, where ``[parts]`` has one."""
        for label, part in self._definition.parts.items():
            fits = label.strip() and len(label) <= _LONGEST_NAME
            if fits and same(self._probe.values(part), self._probe.values(recipe.value)):
                return label
        return ""

    def _row_unit(self, recipe: Recipe) -> str:
        """A sum has the unit of any input that it takes as it is."""
        plain = (HOLE, apply("negative", HOLE))
        units = (
            self._definition.quantities[operand.source.name].unit
            for operand in recipe.operands
            if recipe.kind == "row" and not operand.recipe and operand.function in plain
        )
        return next(filter(None, units), "")

    def _text(self, function: Expression, key: str) -> str:
        return written(inside(tidied(function, self._probe), name(key)))


def described(recipe: Recipe, probe: Probe) -> str:
    """Return, say, "2 ruler lines (logarithmic scales) and 1 sum on paper"."""
    if recipe.kind == "contour":
        return "contours"
    shapes = []
    for block in recipe.blocks:
        shown = {key for part in block.bent for key in part.names}
        bent = " and ".join(key for key in probe.definition.ranges if key in shown)
        logarithmic = block.function.op == "log"
        shapes.append(
            {
                "sum": "logarithmic scales" if logarithmic else "parallel scales",
                "product": "an N chart",
                "curve": f"{bent} on a curve",
                "grid": f"a grid of {bent}",
            }.get(block.kind)
        )
    kinds = ", ".join(dict.fromkeys(filter(None, shapes)))
    links = Counter(operand.link for block in recipe.blocks for operand in block.operands)
    counts = {
        "sum": sum(block.kind == "row" for block in recipe.blocks),
        "ladder": links["ladder"],
        "carried number": links["carry"],
    }
    *first, last = [f"{counted(recipe.ruler_lines, 'ruler line')} ({kinds})"] + [
        counted(count, noun) + " on paper" * (noun == "sum")
        for noun, count in counts.items()
        if count
    ]
    return f"{', '.join(first)} and {last}" if first else last
