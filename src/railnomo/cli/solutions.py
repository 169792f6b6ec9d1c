"""The solutions of a case that was worked backwards, as they are printed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from railnomo.definition.numbers import plain, round_down, round_up

if TYPE_CHECKING:
    from railnomo.definition.model import Quantity
    from railnomo.definition.roots import Solution


def solutions_text(quantity: "Quantity", solutions: Sequence["Solution"], unit: bool = True) -> str:
    """Return "at most 5.6 km", or "at least 40 km/h; at most 95 km/h" where there are two."""

    def amount(text: str) -> str:
        return quantity.with_unit(text) if unit else text

    def phrase(solution: "Solution") -> str:
        figure = f"{solution.bound} {amount(plain(solution.rounded, 13))}".lstrip()
        if not solution.stretch:
            return figure
        low, high = round_up(solution.stretch[0], 5), round_down(solution.stretch[1], 5)
        level = f"any from {plain(low)} to {amount(plain(high))}"
        return f"{figure} ({level} gives the same)" if solution.bound else level

    return "; ".join(map(phrase, solutions))
