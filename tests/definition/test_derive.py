"""The forms that a bare formula can take, before any of them is laid out."""

import tomllib

import numpy as np
import pytest
from formula_cases import PUBLISHED, Formula, random_formula

from railnomo.definition.cases import closed_form, sample, through_blocks
from railnomo.definition.derive.forms import forms_of
from railnomo.definition.expression import parse, written
from railnomo.definition.fitting import fitted
from railnomo.definition.loader import load_definition
from railnomo.errors import InputError


def bare(equation, more="", **ranges):
    text = Formula("f", equation, ranges).toml + more
    return load_definition(tomllib.loads(text), "f", "f.toml")


def types(form):
    return [block["type"] for block in form.definition.table["blocks"]]


def assert_agrees(definition):
    cases = sample(definition, 300, seed=7)
    exact = closed_form(definition, cases)
    found = through_blocks(definition, cases)[definition.result]
    assert found == pytest.approx(exact, abs=1e-6 * np.ptp(exact))


@pytest.mark.parametrize("formula", PUBLISHED, ids=lambda formula: formula.name)
def test_a_published_formula_has_a_form_with_as_few_lines(formula):
    forms = forms_of(load_definition(tomllib.loads(formula.toml), "f", "f.toml"))
    assert min(form.ruler_lines for form in forms) <= formula.most_lines
    for form in forms:
        assert_agrees(form.definition)


@pytest.mark.parametrize(
    ("equation", "low", "expected"),
    [
        ("a * b / (a + b)", 1, [1]),
        ("(a - b) / (a + b)", 1, [1]),
        ("a * b / (a * b + 11 - a)", 1, [1]),
        ("a * b + 2 * a + 3 * b", 1, [1]),
        ("sqrt(a ^ 2 + b ^ 2)", 0, [1]),
        ("a + b", 0, [1]),
        ("a * b", 0, [2]),
        ("-a * b", 1, [1]),
        ("(-a - b) ^ 2", 1, [1]),
        ("abs(-a - b)", 1, [1]),
        ("sin(2 + (a + b) / 10)", 1, [1]),
        ("exp((a + b) / 10) * a", 1, [1]),
        ("log(a * b) + a", 1, [1]),
        ("a * b + a ^ 2", 0, [10]),
        ("a * b * c", 1, [3]),
        ("a * c + b * c", 1, ["sum", 1]),
        ("60 * (a + b / 1000) / c", 1, ["sum", 1]),
        ("a * b + c + 5", 1, [1, "sum"]),
        ("sqrt(a ^ 2 + b ^ 2 - 2 * a * b * cos(c / 5))", 1, [9]),
        ("sin(a * b / 20) + a * b ^ 2 / (1 + a + b)", 1, [5]),
    ],
)
def test_the_expected_form_is_among_the_first(equation, low, expected):
    ranges = dict.fromkeys(parse(equation, dict.fromkeys("abc"), {}).names, (low, 10))
    forms = forms_of(bare(equation, **ranges))
    assert expected in [types(form) for form in forms[:3]]
    assert_agrees(forms[0].definition)


@pytest.mark.parametrize(("equation", "up"), [("a ^ 2 + sin(b)", "a"), ("sin(a) + b ^ 2", "b")])
def test_the_input_that_matters_more_runs_up_a_contour_chart(equation, up):
    form = forms_of(bare(equation, a=(1, 10), b=(1, 10)))[0]
    assert form.definition.relations[0].sources[1] == up


def test_a_condition_rules_out_the_cases_that_have_no_value():
    rule = 'conditions = [{ rule = "a > b", text = "a is the larger." }]'
    for equation in ("(a - b) / log(a / b)", "sqrt(a - b) * a"):
        assert_agrees(forms_of(bare(equation, rule, a=(5, 100), b=(5, 100)))[0].definition)


def test_a_small_count_multiplies_on_paper():
    whole = "variables.n.whole = true"
    definition = bare("60 / (t + (n - 1) * h) * k", whole, t=(5, 9), n=(1, 5), h=(2, 6), k=(1, 2))
    first = forms_of(definition)[0].definition.table["blocks"][0]
    assert (first["type"], first["terms"]) == ("sum", ["t", "(n - 1) * h"])


def test_constants_stay_names_so_that_they_can_still_be_set():
    definition = bare(
        "k * a ^ k / b + k + c", "constants.k.value = 2", a=(1, 9), b=(1, 9), c=(0, 5)
    )
    for form in forms_of(definition):
        assert_agrees(fitted(form.definition, {}, {"k": 1.5}, None))


def test_a_curve_given_by_points_keeps_its_name():
    curve = 'curves.drag = { symbol = "D", points = [[0, 1], [5, 2], [10, 7]] }'
    form = forms_of(bare("drag(a) * b", curve, a=(1, 9), b=(1, 9)))[0]
    assert "drag(a)" in str(form.definition.table["blocks"])


def test_a_reading_takes_its_label_from_parts_and_its_unit_from_the_sum():
    more = 'variables.c.unit = "min"\nparts."Running time" = "60 * a / b"'
    forms = forms_of(bare("60 * a / b + c", more, a=(5, 60), b=(40, 160), c=(0, 20)))
    form = next(form for form in forms if types(form) == [1, "sum"])
    (reading,) = form.definition.table["intermediates"].values()
    assert (reading["name"], reading["unit"]) == ("Running time", "min")


@pytest.mark.parametrize(
    ("equation", "said"),
    [
        ("sin(a * b) + c", "'sin(a * b)' would not separate: it turns back"),
        (
            "(a - 4) ^ 2 * b * c",
            "'(a - 4) ^ 2' would not separate: it turns back or is level near a",
        ),
        ("log(a / 4) * log(b / 4) * c", "both 'log(a / 4)' and 'log(b / 4)' change sign"),
        ("c / (a - b - 0.5)", "a pole where 'a - b - 0.5' is 0"),
        ("sqrt(a - b) * c", "'sqrt(a - b)' has a pole or no value at a="),
        ("a * b / (c - 1)", "has a pole or no value at c=1. "),
        ("a / (b + 2 / (c - 1))", "'2 / (c - 1)' has a pole or no value at c=1. "),
        ("a * b", "does not vary with c"),
        ("a * b + c - c", "does not vary with c"),
        ("a ^ (b * c)", "goes past 1e12"),
    ],
)
def test_a_refusal_names_the_part_at_fault(equation, said):
    with pytest.raises(InputError, match=r"^f\.toml: equation: ") as caught:
        forms_of(bare(equation, a=(1, 10), b=(1, 10), c=(1, 10)))
    assert said in str(caught.value)


def test_a_results_range_cures_a_pole_only_where_the_message_offers_it():
    def cropped(equation):
        formula = Formula("f", equation, dict.fromkeys("abc", (1, 10)), (0.5, 20))
        return forms_of(load_definition(tomllib.loads(formula.toml), "f", "f.toml"))

    assert_agrees(cropped("c / (a - b)")[0].definition)
    with pytest.raises(InputError, match=r"where 'a - 4' is 0\. Keep the .* side of that\.$"):
        cropped("b * c / (a - 4)")


@pytest.mark.parametrize("number", range(24))
def test_a_random_formula_has_true_forms_or_is_refused(number):
    definition = load_definition(tomllib.loads(random_formula(number, 1).toml), "f", "f.toml")
    try:
        forms = forms_of(definition)
    except InputError as refusal:
        assert str(refusal).startswith("f.toml: equation: ")
    else:
        assert_agrees(forms[0].definition)


@pytest.mark.parametrize(
    "text",
    ["a - (b - 2)", "-(a + b) ^ 2", "(-a) ^ 2", "a ^ (b ^ 2)", "(a ^ b) ^ 2", "a / (b * pi)"],
)
def test_an_expression_is_written_as_it_was_read(text):
    assert written(parse(text, dict.fromkeys("ab"), {})) == text


@pytest.mark.parametrize(
    ("key", "name", "symbol"),
    [("v", "v", "v"), ("rho", "rho", "rho"), ("temperature_out", "Temperature out", "t_out")],
)
def test_a_name_and_a_symbol_default_from_the_key(key, name, symbol):
    quantity = bare(f"{key} * b", **{key: (1, 2), "b": (1, 2)}).quantities[key]
    assert (quantity.name, quantity.symbol) == (name, symbol)
