"""Bare formulas: those that have been published as nomographs, and seeded random ones."""

import json
import random
from dataclasses import dataclass


@dataclass(frozen=True)
class Formula:
    name: str
    equation: str
    ranges: dict
    result_range: tuple | None = None
    most_lines: int | None = None
    """The ruler lines of its published chart."""

    @property
    def toml(self):
        rows = [
            "format = 1",
            f'title = "{self.name}"',
            f'equation = "{self.equation}"',
            *(f"variables.{key}.range = {json.dumps(ends)}" for key, ends in self.ranges.items()),
            f"result.y.range = {list(self.result_range)}" if self.result_range else "result.y = {}",
        ]
        return "\n".join(rows) + "\n"


def _known(name, equation, lines, result=None, **ranges):
    return Formula(name, equation, ranges, result, lines)


PUBLISHED = [
    _known("body-mass", "m / h ^ 2", 1, m=(30, 200), h=(1.4, 2.2)),
    _known("resistors", "1 / (1 / a + 1 / b)", 1, a=(1, 10), b=(1, 10)),
    _known("ohm", "i * r", 1, i=(0.001, 10), r=(1, 1000)),
    _known("growth", "(1 + r / 100) ^ n", 1, r=(1, 20), n=(1, 30)),
    _known(
        *("search", "100 * (1 - exp(-w * v * t / (5280 * a)))", 3, (5, 99)),
        **{"w": (10, 200), "v": (0.75, 3), "t": (5, 300), "a": (0.25, 10)},
    ),
    _known("cant", "11.8 * v ^ 2 / r - d", 2, (0, 200), v=(40, 200), r=(200, 5000), d=(0, 180)),
    _known("davis", "1.3 + 29 / w + 0.045 * v + 0.0125 * v ^ 2 / w", 1, w=(5, 36), v=(5, 80)),
    _known("quadratic", "-z ^ 2 - p * z", 1, z=(0.1, 10), p=(-10, 10)),
    _known("stopping", "v ^ 2 / (25.92 * b) + v * t / 3.6", 1, v=(40, 160), b=(0.4, 1.2), t=(1, 8)),
    _known(
        *("altitude", "asin(sin(a) * sin(d) + cos(a) * cos(d) * cos(t))", 1),
        **{"a": (0.1, 1.2), "d": (0, 0.4), "t": (0.2, 1.5)},
    ),
    _known("annuity", "((1 + i / 100) ^ n - 1) / (i / 100)", 0, i=(0.1, 10), n=(1, 40)),
]

_RANGES = [
    *[(1, 10), (2, 5), (10, 100), (40, 160), (0.5, 2), (0.1, 1.2), (5, 300), (0.2, 1.5)] * 2,
    *[(0, 10), (0, 1.5), (0.01, 100), (-5, 5)],
]
_NUMBERS = [2, 3, 0.5, 3.6, 10, 60, 0.045, 11.8, 100]
_WRAPPERS = [
    *["{n} * {x}", "{x} / {n}", "{x} ^ 2", "sqrt({x})", "({x} + {n})", "({n} / {x})"] * 3,
    *["log({x})", "exp(-{x} / 100)", "{x} ^ 1.5", "{x} ^ 3", "atan({x} / {n})"],
    *["sin({x})", "cos({x} / 100)", "abs({x} - {n})", "({n} - {x})"],
]


def random_formula(number, seed=0):
    """Return a random tree of two to five inputs. In about half, an input stands twice."""
    generator = random.Random(f"{seed} {number}")
    keys = "abcde"[: 2 + number % 4]
    parts = [*keys, *generator.choices(keys, k=generator.choice([0, 0, 0, 1, 1, 2]))]
    generator.shuffle(parts)

    def wrapped(text, chance):
        if generator.random() > chance:
            return text
        return f"({generator.choice(_WRAPPERS).format(x=text, n=generator.choice(_NUMBERS))})"

    parts = [wrapped(part, 0.45) for part in parts]
    while len(parts) > 1:
        at = generator.randrange(len(parts) - 1)
        sign = generator.choices("+-*/^", [6, 2, 7, 5, 0.5])[0]
        parts[at : at + 2] = [wrapped(f"({parts[at]} {sign} {parts[at + 1]})", 0.25)]
    ranges = {key: generator.choice(_RANGES) for key in keys}
    return Formula(f"formula-{number}", parts[0][1:-1], ranges)
