import math
import operator

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from railnomo.definition.expression import (
    MAX_DEPTH,
    MAX_LENGTH,
    Curve,
    name,
    parse,
    parse_rule,
    solved,
)
from railnomo.errors import InputError

VALUES = {"x": 1.7, "y": 0.3}
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)


def value_of(text, **values):
    return float(parse(text, VALUES, {})({**VALUES, **values}))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 + 3 * 4", 14),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("2 * 3 ^ 2", 18),
        ("-3 ^ 2", -9),
        ("2 ^ 3 ^ 2", 512),
        ("2 ** -1", 0.5),
        ("−3² × 2³ ÷ 4 · 2", -36),
        ("ln(exp(2)) * cos(π)", -2),
        ("+1.5e3\n  / 3", 500),
        ("log(exp(2)) + log10(1000) + sqrt(16) + abs(-1)", 10),
        ("sin(pi / 6) + cos(0) + tan(pi / 4)", 2.5),
    ],
)
def test_arithmetic_follows_the_school_rules(text, expected):
    assert value_of(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("2 x", "a * in every product"),
        ("x(y + 1)", "Put a * before"),
        ("e ^ x", "exp(x)"),
        ("x²³", "Write it with ^"),
        ("x²5", "Write it with ^"),
    ],
)
def test_a_books_notation_that_is_not_taken_has_its_cure(text, cure):
    with pytest.raises(InputError) as caught:
        value_of(text)
    assert cure in str(caught.value)


def _joined(left, sign, right):
    work = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}[sign]
    if sign == "/" and right[1] == 0:
        return left
    return f"({left[0]} {sign} {right[0]})", work(left[1], right[1])


# Each is a text, with its value worked out apart from the parser.
sums = st.recursive(
    st.sampled_from(list(VALUES.items()))
    | st.floats(0.01, 99).map(lambda value: (repr(value), value)),
    lambda inner: (
        st.builds(_joined, inner, st.sampled_from("+-*/"), inner)
        | inner.map(lambda pair: (f"(-{pair[0]})", -pair[1]))
        | inner.map(lambda pair: (f"sqrt(abs({pair[0]}))", math.sqrt(abs(pair[1]))))
    ),
    max_leaves=10,
)


@seeded
@given(sums)
def test_any_arithmetic_has_the_value_that_it_was_built_with(case):
    text, expected = case
    assert value_of(text) == pytest.approx(expected, rel=1e-12)


PIECES = [*"xy19.()[]{}+-*/^,<=:'\"~@\\\0 é", "log(", "1e999", " if ", " not ", "lambda ", "__"]


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
@example("~" * 499 + "x")
@example("[" * 199 + "x" + "]" * 199)
@example("(" * 249 + "x" + ")" * 249)
@example("9" * 500)
def test_any_text_is_refused_or_gives_one_float(text):
    try:
        expression = parse(text, VALUES, {})
    except InputError as error:
        assert str(error).endswith((".", "?"))
    else:
        found = expression(VALUES)
        assert (found.dtype, found.shape) == (np.float64, ())


@pytest.mark.parametrize(
    "text",
    [
        "open('ran', 'w')",
        "__import__('pathlib').Path('ran').touch()",
        "x.real",
        "x[0]",
        "'a' * 9",
        "[x for x in y]",
        "(lambda: 1)()",
        "x if y else 1",
        "(z := 1)",
        "1 << 99",
        "log(x, 2)",
        "log(*x)",
        "x < y",
        "True",
        "2j",
        "x # + y",
    ],
)
def test_nothing_but_arithmetic_is_taken(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError):
        parse(text, VALUES, {})
    assert not list(tmp_path.iterdir())


def test_a_tower_of_powers_overflows_and_is_not_worked_out_in_whole_numbers():
    assert value_of("9 ^ 9 ^ 9 ^ 9") == math.inf


def test_the_limits_of_length_and_nesting_are_exact():
    assert value_of("x".ljust(MAX_LENGTH)) == value_of("-" * MAX_DEPTH + "x") == 1.7
    with pytest.raises(InputError, match="over 500 characters"):
        value_of("x".ljust(MAX_LENGTH + 1))
    with pytest.raises(InputError, match="more than 30 deep"):
        value_of("-" * (MAX_DEPTH + 1) + "x")


def test_a_rule_is_one_comparison():
    assert parse_rule("x / 2 <= y", VALUES, {})({"x": [0, 1], "y": 0.3}).tolist() == [1, 0]
    for text in ("x", "0 < x < 1", "x != y", "x < 1 and y < 1"):
        with pytest.raises(InputError, match="compar"):
            parse_rule(text, VALUES, {})


def test_a_curve_is_straight_between_its_points_and_level_beyond():
    curve = parse("c(x)", VALUES, {"c": Curve("c", (0, 2, 4), (0, 10, 11), ())})
    assert curve({"x": [-1, 1, 3, 9]}).tolist() == [0, 5, 10.5, 11]


# Each keeps a positive value positive, so that any chain of them can be undone.
WRAPS = ["({} + 2)", "(3 * {})", "({} / 4)", "(5 / {})", "({} ^ 2)", "sqrt({})", "log(1 + {})"]
WRAPS += [
    "log10({} + 2)",
    "(1 - (-{}))",
    "(({} + 3) - 1)",
    "exp(1 / (1 + {}))",
    "2 ^ (1 / (1 + {}))",
]


@seeded
@given(st.lists(st.sampled_from(WRAPS), max_size=3), st.floats(0.5, 3))
def test_solving_a_function_undoes_it(wraps, x):
    text = "x"
    for wrap in wraps:
        text = f"({wrap.format(text)})"
    inverse = solved(parse(text, VALUES, {}), name("y"))
    assert float(inverse({"y": value_of(text, x=x)})) == pytest.approx(x, rel=1e-6)
