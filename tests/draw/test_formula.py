"""Any equation that parses is printed whole, within the page and with nothing struck."""

from pathlib import Path

import pytest
from formula_cases import random_formula

import railnomo
from railnomo.definition.expression import parse
from railnomo.definition.model import Quantity
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.formula import formula
from railnomo.draw.typeset import figure_data, typeset
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults

HARD = [
    "a / b ^ 2",
    "(1 + a / 100) ^ (b * (c + d)) * -e",
    "a / (b + c) ^ (d / (e + 1))",
    "-a / sqrt(b) - -(c / d) ^ e",
    "a ^ b ^ c ^ d ^ e ^ sqrt(a) / a ^ b ^ c",
    "1e100 * a ^ 1e-300 / 1.234567891e-30 ^ b",
    "(" * 29 + "a" + " + b)" * 29,
    "sin(" * 29 + "a" + ")" * 29,
    "1 / (a + " * 14 + "b" + ")" * 14,
    "^".join("abcde" * 6),
    " + ".join(["(a*b^2/c - d/e^a)*(a/b+c*d*e)"] * 15),
    "a / (" + " + ".join(["b * c ^ d * e * a"] * 22) + ")",
    "a ^ (" + " + ".join(["b * c / d * e * a"] * 22) + ")",
]


def printed_page(equations, symbols):
    """The first as a sheet's heading, and each again in its notes, where rules stand."""
    quantities = {key: Quantity(key, key, text) for key, text in zip("abcde", symbols, strict=True)}
    nodes = [parse(equation, quantities, {}) for equation in equations]
    data = dict.fromkeys(("warning", "caveat", "source", "manifest"), "") | {
        "title": "A title",
        "equation": formula(nodes[0], quantities),
        "heads": [[["plain", "Some words that stand beside the equation, or above it. " * 3]]],
        "notes": [[["formula", formula(node, quantities, inline=True)]] for node in nodes],
        "page": (210, 297),
        "margin": 10.3,
        "figure": figure_data(Canvas(210, 297).figure),
        "attachment": "empty.json",
    }
    return typeset("sheet", data, "pdf")


@pytest.mark.parametrize("symbols", ["abcde", ["V_j", "gamma_max", "Q_p", "wwwwww_gjpqy", "f"]])
@pytest.mark.parametrize("equation", HARD, ids=range(len(HARD)))
def test_a_hard_equation_prints_cleanly(equation, symbols):
    (ink,) = page_inks(printed_page([equation, equation], symbols))
    assert not list(page_faults(ink))
    letters = "".join(text.text for text in ink.texts)
    assert letters.count(symbols[0][0]) >= 3 * parse_count(equation)


def parse_count(equation):
    return sum(node.name == "a" for node in parse(equation, dict.fromkeys("abcde"), {}).walk())


@pytest.mark.parametrize("number", range(12))
def test_a_random_equation_prints_cleanly(number):
    equations = [random_formula(number, seed).equation for seed in range(8)]
    (ink,) = page_inks(printed_page(equations, ["V_j", "g", "Q_p", "d", "f"]))
    assert not list(page_faults(ink))


def test_a_root_that_is_raised_gets_brackets():
    quantities = {"a": Quantity("a", "a", "a")}
    _, tree, _ = formula(parse("sqrt(a) ^ 3", quantities, {}), quantities)
    assert tree[1][0] == "brackets"


def test_a_power_below_the_bar_builds(tmp_path):
    (sheet,) = railnomo.build(Path(__file__).with_name("power-below-the-bar.toml"), output=tmp_path)
    assert railnomo.validate(sheet).passed
