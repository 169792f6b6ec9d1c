"""Charts built from an equation alone. benchmarks/formulas.py runs the whole sets."""

import tomllib
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest
from click.testing import CliRunner
from formula_cases import PUBLISHED, Formula, random_formula
from formulas import MOST_TIMES_OWN_ERROR, backwards_misses, errors_without_blocks, try_formula

import railnomo
from railnomo.cli.main import cli
from railnomo.definition.cases import sample
from railnomo.definition.catalogue import open_definition
from railnomo.definition.examples import worked_examples
from railnomo.errors import CheckError
from railnomo.jobs import derive, sheet
from railnomo.jobs.cure import with_cure
from railnomo.jobs.failure import UndrawableError
from railnomo.readback.printed import open_sheet

CANT = """\
format = 1
title = "Cant deficiency"
equation = "k * v ^ 2 / r - d"
constants.k.value = 11.8
result.y.range = [0, 200]

# The author's own comment.
[variables]
v.range = [40, 200]
r.range = [200, 5000]
d.range = [0, 180]
"""

FORMS = {"davis": "v on a curve", "quadratic": "z on a curve", "search": "(logarithmic scales)"}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cant.toml").write_text(CANT)


def run(*words):
    return CliRunner().invoke(cli, words, catch_exceptions=False)


@pytest.mark.parametrize("formula", PUBLISHED, ids=lambda formula: formula.name)
def test_a_published_formula_is_proven_within_its_lines(formula, tmp_path):
    outcome = try_formula(formula, tmp_path)
    assert outcome.ending == "proven", outcome.said
    assert outcome.lines <= formula.most_lines
    assert outcome.worst_mm <= 0.05
    assert FORMS.get(formula.name, "") in outcome.said
    assert backwards_misses(formula, tmp_path / f"{formula.name}.pdf") == []


@pytest.mark.parametrize("chart", ["model2", "capacity", "open-line"])
def test_a_bundled_chart_without_its_blocks_reads_about_as_well(chart):
    own, derived, _ = errors_without_blocks(chart)
    assert derived <= MOST_TIMES_OWN_ERROR * own


@pytest.mark.parametrize("number", [0, 1, 2, 5, 8, 13])
def test_a_random_formula_is_proven_or_refused(number, tmp_path):
    outcome = try_formula(random_formula(number), tmp_path)
    assert outcome.ending != "FAILED", outcome.said


def test_the_sheet_carries_blocks_that_were_derived_after_the_changes():
    result = run("build", "cant.toml", "--set", "k=8.2", "--range", "v=20:120")
    assert (
        "cant is drawn with 1 ruler line (logarithmic scales) and 1 sum on paper." in result.stderr
    )
    Path("cant.toml").unlink()
    assert [
        block["type"]
        for block in open_sheet(Path("output/cant.pdf")).manifest.definition.table["blocks"]
    ] == [1, "sum"]
    reading = railnomo.read("output/cant.pdf", {"v": 100, "r": 500, "d": 60})
    assert reading.reading == pytest.approx(104, abs=0.1)


def test_new_writes_out_the_blocks_and_keeps_the_authors_text():
    Path("cant.toml").write_text(CANT + "\n[intermediates.left_over]\n")
    assert run("new", "mine", "--from", "cant.toml").exit_code == 0
    text = Path("mine.toml").read_text("utf-8")
    assert "# The author's own comment." in text
    assert "[intermediates.part_1]  # k * v ^ 2 / r" in text
    assert (
        tomllib.loads(text)
        == derive.chosen_form(open_definition("cant.toml"), "a4").form.definition.table
    )
    built = run("build", "mine.toml", "--set", "k=10")
    assert (built.exit_code, "is drawn with" in built.stderr) == (0, False)


@pytest.mark.parametrize(
    ("equation", "first"),
    [
        *[("sqrt(2 * a * b)", 100), ("sqrt(a) + b", 50), ("b * cos(a)", 1.5)],
        *[("b * sin(a * pi / 180)", 90), ("b * sin(2 * a)", 0.785)],
    ],
)
def test_a_root_or_an_angle_from_zero_builds(equation, first, tmp_path):
    outcome = try_formula(Formula("f", equation, {"a": (0, first), "b": (1, 10)}), tmp_path)
    assert (outcome.ending, outcome.lines) == ("proven", 1), outcome.said


def test_a_hypotenuse_from_zero_is_one_ruler_line(tmp_path):
    formula = Formula("f", "sqrt(a ^ 2 + b ^ 2)", dict.fromkeys("ab", (0, 10)))
    assert try_formula(formula, tmp_path).said == "1 ruler line (parallel scales)"


def test_contours_displace_a_ruler_line_that_reads_far_worse(tmp_path):
    friction = "(-1.8 * log10((e / 3.7) ^ 1.11 + 6.9 / r)) ^ -2"
    formula = Formula("f", friction, {"e": (1e-5, 0.05), "r": (4000, 1e8)})
    assert try_formula(formula, tmp_path).said == "contours"


def test_an_example_keeps_clear_of_a_result_of_zero():
    Path("f.toml").write_text(Formula("f", "-z ^ 2 - p * z", {"z": (0.1, 10), "p": (-10, 10)}).toml)
    definition = open_definition("f.toml")
    (example,) = worked_examples(definition, sample(definition, 500, seed=1))
    assert abs(railnomo.calc("f.toml", example.values).result) > 10


def test_a_wave_too_dense_for_contours_is_cured_by_short_ranges():
    Path("f.toml").write_text(Formula("f", "sin(a) + b", {"a": (150, 300), "b": (1, 2)}).toml)
    fault = UndrawableError("Spoilt.")
    fault.keys, fault.misreads = ("y",), True
    said = str(with_cure(fault, open_definition("f.toml"), "a4", None, options=True))
    cure = said.partition("It builds with ")[2].rstrip(".")
    assert cure.startswith("--range a=")
    assert run("build", "f.toml", *cure.split()).exit_code == 0


@pytest.mark.parametrize(
    ("equation", "ranges", "words"),
    [
        ("sin(10 * a / b)", {"a": (5, 300), "b": (1, 10)}, "no room for their numerals"),
        ("exp(-a * b * c)", dict.fromkeys("abc", (1, 8)), "falls under 1e-100"),
    ],
)
def test_a_hopeless_formula_is_refused_before_it_is_drawn(equation, ranges, words):
    Path("f.toml").write_text(Formula("f", equation, ranges).toml)
    result = run("build", "f.toml")
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_an_equation_and_ranges_are_enough_to_build_and_to_copy():
    Path("ohms-law.toml").write_text(
        'equation = "U = I * R"\nvariables.I.range = [1, 10]\nvariables.R.range = [1, 100]\n'
    )
    assert run("new", "mine", "--from", "ohms-law.toml").exit_code == 0
    for file in ("ohms-law.toml", "mine.toml"):
        definition = open_definition(file)
        assert (definition.words.title, definition.result) == ("Ohms law", "U")
    assert run("build", "ohms-law.toml").exit_code == 0
    reading = railnomo.read("output/ohms-law.pdf", {"U": 120, "R": 40})
    assert (reading.solved_for, reading.reading) == ("I", pytest.approx(3, abs=0.001))


def test_a_range_of_many_decades_is_served_throughout(tmp_path):
    try_formula(next(formula for formula in PUBLISHED if formula.name == "ohm"), tmp_path)
    manifest = open_sheet(tmp_path / "ohm.pdf").manifest
    assert manifest.examples[0]["i"] < 1
    assert manifest.accuracy.rule.margin(0.01, True, 0) < 0.001


def test_nothing_made_of_ones_own_chart_speaks_of_signalling():
    Path("set.toml").write_text('format = 1\ncharts = ["cant.toml"]\nfield_book = true\n')
    assert run("build", "--config", "set.toml", "--format", "pdf,html").exit_code == 0
    texts = [Path("output", page).read_text("utf-8") for page in ("index.html", "cant.html")]
    with pypdfium2.PdfDocument("output/field-book.pdf") as book:
        texts += [page.get_textpage().get_text_bounded() for page in book]
    assert not any("signalling" in text for text in texts)


def test_a_ladder_from_a_plain_zero_to_a_logarithm_becomes_a_carry():
    ranges = {"a": (0.1, 10), "b": (1, 10), "c": (1, 10)}
    Path("f.toml").write_text(
        Formula("f", "a * b * c", ranges).toml
        + """intermediates.p.name = "Product"
blocks = [
    { type = 2, gives = "p", terms = ["a", "b"] },
    { type = 6, carries = "p" },
    { type = 1, gives = "log(y)", terms = ["log(p)", "log(c)"] },
]"""
    )
    assert run("build", "f.toml").exit_code == 0
    steps = open_sheet(Path("output/f.pdf")).manifest.steps
    assert [step.kind for step in steps] == ["ruler", "carry", "ruler"]


def test_an_input_that_hardly_matters_is_offered_as_a_constant():
    ranges = {"a": (1, 10), "b": (1, 10), "c": (1, 10)}
    Path("f.toml").write_text(Formula("f", "a * (b + c / 10000)", ranges).toml)
    fault = UndrawableError("Spoilt.")
    fault.keys = ("c",)
    said = str(with_cure(fault, open_definition("f.toml"), "a4", None, options=True))
    assert "only about 0.05%. It builds with constants.c.value = 5 " in said


def test_a_grid_that_would_lie_on_itself_is_not_offered():
    ranges = {"a": (-5, 5), "b": (1, 10), "c": (1, 10)}
    Path("f.toml").write_text(Formula("f", "(a ^ 2 + b) / c", ranges).toml)
    result = run("build", "f.toml")
    assert result.exit_code == 2
    assert "'a ^ 2' would not separate: it turns back" in result.stderr


def test_the_next_form_is_taken_when_a_sheet_fails_its_checks(monkeypatch):
    tried, prove = [], derive.proved_sheet

    def failing_once(definition, *rest):
        tried.append(definition)
        if len(tried) == 1:
            raise CheckError("spoilt")
        return prove(definition, *rest)

    monkeypatch.setattr(derive, "proved_sheet", failing_once)
    choice = derive.chosen_form(open_definition("cant.toml"), "a4")
    assert choice.form.definition.table == tried[-1].table != tried[0].table


def test_a_derived_scale_at_fault_is_named_by_what_it_shows(monkeypatch):
    def failing(definition, *_):
        fault = UndrawableError(f"the scale of {definition.quantities['part_1'].name} is spoilt")
        fault.keys = ("part_1",)
        raise fault

    monkeypatch.setattr(derive, "proved_sheet", failing)
    with pytest.raises(UndrawableError, match=r"the scale of 'k \* v \^ 2 / r' is"):
        derive.chosen_form(open_definition("cant.toml"), "a4", trial_attempts=1)


def test_a_refusal_names_the_scale_and_a_cure_that_builds():
    blocks = 'blocks = [{ type = 1, gives = "y", terms = ["a ^ 3", "b"] }]'
    text = Formula("f", "a ^ 3 + b", {"a": (-2, 3), "b": (1, 10)}).toml + blocks
    Path("f.toml").write_text(text)
    refused = run("build", "f.toml")
    assert refused.exit_code == 1
    assert "the scale of a cannot be drawn" in refused.stderr
    cure = refused.stderr.partition("It builds with ")[2].rstrip(".\n")
    assert cure.startswith("--range a=")
    assert run("build", "f.toml", *cure.split()).exit_code == 0


def test_a_fault_in_the_heading_is_reported_at_once_and_blames_no_range(monkeypatch):
    judged, judge = [], sheet.judge

    def struck(printed):
        judged.append(printed)
        return replace(judge(printed), illegible=("the text '2' at 190, 14 mm is struck.",))

    monkeypatch.setattr(sheet, "judge", struck)
    refused = run("build", "model2")
    assert (refused.exit_code, len(judged)) == (1, 1)
    assert "its heading or notes" in refused.stderr
    assert "range" not in refused.stderr


@pytest.mark.parametrize("command", [["build", "f.toml"], ["new", "mine", "--from", "f.toml"]])
def test_a_formula_with_no_form_is_refused_and_nothing_is_written(command):
    ranges = dict.fromkeys("abc", (1, 10))
    Path("f.toml").write_text(Formula("f", "sin(a * b) + c", ranges).toml)
    result = run(*command)
    assert result.exit_code == 2
    assert "'sin(a * b)' would not separate" in result.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["cant.toml", "f.toml"]
