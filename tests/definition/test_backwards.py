"""One input found from the result, by the equation."""

import csv
import io
import json
import math

import pytest
from click.testing import CliRunner

import railnomo
from railnomo.cli.main import cli
from railnomo.definition.cases import usual_sample
from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.fitting import needs_line

MODEL2 = {"train_m": 400, "leader_kmh": 80, "fixed_min": 1.5}


@pytest.fixture
def solve(tmp_path):
    def solutions(equation, target, safe="up", x="range = [1, 10]", k=1):
        path = tmp_path / "own.toml"
        path.write_text(
            f'format = 1\ntitle = "Own"\nequation = "{equation}"\n[variables.x]\n{x}\n'
            f'[variables.k]\nrange = [0, 5]\n[result.y]\nround = "{safe}"\n'
        )
        return railnomo.calc(path, {"y": target, "k": k}).solutions

    return solutions


def figures(solutions):
    return [(one.bound, one.rounded) for one in solutions]


def run(*words):
    return CliRunner().invoke(cli, ["calc", *map(str, words)])


def test_the_result_becomes_the_input_with_its_unit():
    found = railnomo.calc("model2", {**MODEL2, "headway_min": 6})
    assert (found.solved_for, found.result, found.unit, found.target) == ("block_km", 5.6, "km", 6)
    assert railnomo.calc("model2", found.inputs).solved_for is None


@pytest.mark.parametrize("chart", [c for c in chart_names() if not needs_line(open_definition(c))])
def test_every_input_of_a_bundled_chart_comes_back(chart):
    cases = usual_sample(open_definition(chart), 2, seed=7)
    case = {key: float(values[0]) for key, values in cases.items()}
    result = {open_definition(chart).result: railnomo.calc(chart, case).result}
    for key, value in case.items():
        others = {name: known for name, known in case.items() if name != key}
        spans = [
            one.stretch or (one.value, one.value)
            for one in railnomo.calc(chart, others | result).solutions
        ]
        assert any(low - 1e-6 * value <= value <= high + 1e-6 * value for low, high in spans), key


@pytest.mark.parametrize(
    ("equation", "safe", "expected"),
    [
        ("3 * x * k", "up", ("at most", 6.6666)),
        ("3 * x * k", "down", ("at least", 6.6667)),
        ("k * 100 / 3 / x", "up", ("at least", 1.6667)),
        ("k * 100 / 3 / x", "down", ("at most", 1.6666)),
        ("3 * x * k", "nearest", ("", 6.6667)),
    ],
)
def test_it_is_rounded_towards_the_safe_side(solve, equation, safe, expected):
    assert figures(solve(equation, 20, safe)) == [expected]


@pytest.mark.parametrize(
    ("target", "safe", "count"), [(20, "up", 6), (19, "down", 7), (18, "up", 6), (18, "down", 6)]
)
def test_a_whole_input_meets_the_target(solve, target, safe, count):
    (one,) = solve("3 * x * k", target, safe, "range = [1, 10]\nwhole = true")
    assert one.value == one.rounded == count


def test_no_whole_number_may_fit_between_two_solutions(solve):
    with pytest.raises(railnomo.InputError, match="No whole x"):
        solve("(x - 4.5)^2 + k", 1.1, "up", "range = [1, 10]\nwhole = true")


def test_every_solution_is_given(solve):
    assert figures(solve("x + 16 * k / x", 10)) == [("at least", 2), ("at most", 8)]
    waves = [one.value for one in solve("sin(x) * k", 0)]
    assert waves == pytest.approx([math.pi, 2 * math.pi, 3 * math.pi])


def test_a_tangent_is_one_solution_and_a_near_one_is_two(solve):
    assert figures(solve("x + 16 * k / x", 8)) == [("", 4)]
    low, high = solve("x + 17 * k / x", 2 * math.sqrt(17) + 1e-9)
    assert low.value <= low.rounded <= high.rounded <= high.value < low.value + 1e-3


def test_a_level_stretch_is_given_by_its_ends(solve):
    (one,) = solve("abs(x - 4) + x + k", 5)
    assert one.stretch == pytest.approx((1, 4))
    assert (one.bound, one.rounded) == ("at most", 4)


@pytest.mark.parametrize("equation", ["k / (x - 4.321)", "k * sign(x - 4.321) / 2 + 0.1"])
def test_a_pole_or_a_jump_is_no_solution(solve, equation):
    with pytest.raises(railnomo.InputError, match="skips that figure"):
        solve(equation, 0)


def test_a_solution_at_the_edge_of_where_there_is_a_result(solve):
    assert solve("k * sqrt(x - 4.321)", 0.001)[0].value == pytest.approx(4.321001)


def test_a_solution_beyond_the_range_comes_with_a_warning():
    found = railnomo.calc("model2", {**MODEL2, "headway_min": 12})
    assert found.result == pytest.approx(13.6)
    assert "outside the chart's range, 1 to 10 km" in found.cautions[0]


def test_a_condition_bounds_the_solutions():
    case = {**MODEL2, "follower_kmh": 80, "distance_km": 5}
    assert railnomo.calc("model1", {**case, "headway_min": 5.55}).result == pytest.approx(5)
    with pytest.raises(railnomo.InputError, match=r"to 5\.55 min, so the target is always met"):
        railnomo.calc("model1", {**case, "headway_min": 6})


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("headway_min=1 train_m=400 leader_kmh=80 fixed_min=1.5", "1.875 to 76.8 min"),
        ("headway_min=6 train_m=400 fixed_min=1.5", "block_km and leader_kmh are missing"),
        ("headway_min=6 block_km=5 train_m=400 leader_kmh=80 fixed_min=1", "every input is given"),
    ],
)
def test_a_question_with_no_answer_is_refused(words, complaint):
    done = run("model2", *words.split())
    assert done.exit_code == 2
    assert complaint in done.stderr


def test_each_row_of_a_file_may_leave_out_another_input(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("Case,block_km,leader_kmh,Headway (min)\nA,,80,6\nB,5.6,,6\nC,5.6,80,\n")
    words = ("model2", "--cases", path, "train_m=400", "fixed_min=1.5")
    rows = json.loads(run(*words, "--json").stdout)
    assert [row["solved_for"] for row in rows] == ["block_km", "leader_kmh", None]
    assert [row["result"] for row in rows] == pytest.approx([5.6, 80, 6])
    assert "at least 80" in run(*words).stdout
    for row in csv.DictReader(io.StringIO(run(*words, "--csv").stdout)):
        assert [float(row[key]) for key in ("block_km", "leader_kmh", "headway_min")] == [
            5.6,
            80,
            6,
        ]


def test_a_column_of_results_beside_every_input_is_only_a_label(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("block_km,headway_min\n5.6,unknown\n5.6,99\n")
    assert [row.result for row in railnomo.calc_cases("model2", path, MODEL2)] == [6, 6]


def test_one_target_serves_every_row(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("leader_kmh\n80\n120\n")
    given = {"headway_min": 6, "train_m": 400, "fixed_min": 1.5}
    assert [row.result for row in railnomo.calc_cases("model2", path, given)] == [5.6, 8.6]
