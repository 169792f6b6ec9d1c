"""Build bare formulas: the published ones, three bundled charts without blocks, and 200 at random.

Exits 1 if a formula ends in anything but a proven sheet or a clear refusal, or misses its target.
"""

import argparse
import multiprocessing
import os
import re
import signal
import statistics
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from click.testing import CliRunner
from formula_cases import PUBLISHED, Formula, random_formula

import railnomo
from railnomo.cli.main import cli
from railnomo.texttable import text_table

FORMULAS = 200
HANG_S = 120
"""Of the processor's time, so that a busy machine makes no difference."""
MOST_TIMES_MODEL2 = 5
MOST_TIMES_OWN_ERROR = 1.3
REFUSALS = {
    "pole or no value": "a pole, or no value, in the ranges",
    "has a pole": "a pole, or no value, in the ranges",
    "does not vary": "an input that cancels",
    "goes past": "a result too large or small",
    "falls under": "a result too large or small",
    "hardly moves": "an input too slight to draw",
    "under a millionth": "an input too slight to draw",
    "would not separate": "a part that would not separate",
    "It builds with": "not drawn, with a cure that was built",
    "cannot be drawn": "not drawn, and no cure found",
    "no room for their numerals": "contours too dense to number",
}


@dataclass(frozen=True)
class Outcome:
    formula: Formula
    seconds: float
    ending: str
    """Either "proven", a kind of refusal, or "FAILED"."""
    said: str
    lines: int = 0
    worst_mm: float = 0.0


def timed_build(chart, folder):
    start = time.process_time()
    result = CliRunner().invoke(cli, ["build", str(chart), "-o", str(folder)])
    return result, time.process_time() - start


def try_formula(formula, folder):
    """Build the formula's file as a user would, then validate the sheet from its ink."""
    from railnomo.readback.printed import open_sheet

    file = folder / f"{formula.name}.toml"
    file.write_text(formula.toml)
    result, seconds = timed_build(file, folder)
    if result.exit_code:
        crashed = not isinstance(result.exception, SystemExit)
        said = repr(result.exception) if crashed else result.stderr.strip().splitlines()[-1]
        kinds = (kind for words, kind in REFUSALS.items() if words in said and not crashed)
        return Outcome(formula, seconds, next(kinds, "FAILED"), said.replace(f"{folder}/", ""))
    validation = railnomo.validate(file.with_suffix(".pdf"))
    if not validation.passed:
        return Outcome(formula, seconds, "FAILED", f"validate: {validation.faults[0]}")
    relations = open_sheet(file.with_suffix(".pdf")).manifest.definition.relations
    lines = sum(relation.kind not in ("row", "contour") for relation in relations)
    form = re.search(r"is drawn with (.*)\.", result.stderr)[1]
    return Outcome(formula, seconds, "proven", form, lines, validation.sheets[0].verdict.worst_mm)


def backwards_misses(formula, sheet):
    """Return the inputs of the sheet's example that are not found again from its result."""
    from railnomo.readback.printed import open_sheet

    case, missed = dict(open_sheet(sheet).manifest.examples[0]), []
    result = railnomo.calc(sheet.with_suffix(".toml"), case).result
    for key, (low, high) in formula.ranges.items():
        known = {other: value for other, value in case.items() if other != key}
        found = railnomo.read(sheet, {**known, "y": result}).solutions
        if not any(abs(one.value - case[key]) < 0.001 * (high - low) for one in found):
            missed.append(key)
    return missed


def _give_up(*_):
    raise TimeoutError("it hangs")


def _try_in_scratch(formula):
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, HANG_S)
    with tempfile.TemporaryDirectory() as folder:
        outcome = try_formula(formula, Path(folder))
    signal.setitimer(signal.ITIMER_PROF, 0)
    return outcome


def published():
    with tempfile.TemporaryDirectory() as folder:
        model2_s = min(timed_build("model2", folder)[1] for _ in range(3))
    rows, met = [], True
    for formula in PUBLISHED:
        with tempfile.TemporaryDirectory() as folder:
            outcome = try_formula(formula, Path(folder))
            sheet = Path(folder, f"{formula.name}.pdf")
            met &= outcome.ending == "proven" and not backwards_misses(formula, sheet)
        most, times = outcome.formula.most_lines, outcome.seconds / model2_s
        met &= outcome.lines <= most and times < MOST_TIMES_MODEL2
        figures = [str(outcome.lines), str(most), f"{outcome.worst_mm:.3f}", f"{times:.1f}"]
        rows.append([outcome.formula.name, *figures, outcome.said])
    print(text_table(["Formula", "Lines", "Most", "Worst mm", "x model2", "Form"], rows, "lrrrrl"))
    print("Times are of the processor, in one process, with the libraries already loaded.\n")
    return met


def errors_without_blocks(chart):
    """Return the hand error of a bundled sheet, that with derived blocks, and their form."""
    from railnomo.definition.catalogue import open_definition
    from railnomo.definition.loader import load_definition
    from railnomo.jobs.derive import chosen_form
    from railnomo.jobs.sheet import proved_sheet

    own = open_definition(chart)
    table = {key: own.table[key] for key in own.table.keys() - {"blocks", "intermediates"}}
    choice = chosen_form(load_definition(table, chart, chart), "a4")
    sheets = proved_sheet(own, "a4", None), choice.proved
    return *map(_usual_error, sheets), choice.form.description


def _usual_error(proved):
    """Read fresh usual cases off the ink, and return the share that nine in ten are within."""
    import numpy as np

    from railnomo.definition.cases import usual_sample
    from railnomo.readback.sweep import read_cases

    readings = read_cases(
        proved.printed.nomogram, usual_sample(proved.problem.definition, 2000, 77)
    )
    return float(np.quantile(readings.hand_error / np.abs(readings.exact), 0.9))


def bundled():
    found = {chart: errors_without_blocks(chart) for chart in ("model2", "capacity", "open-line")}
    rows = [
        [chart, f"{own:.2%}", f"{derived:.2%}", f"{derived / own:.2f}", form]
        for chart, (own, derived, form) in found.items()
    ]
    print(
        text_table(["Chart", "Own blocks", "Derived", "Ratio", "Form"], rows, "lrrrl"), end="\n\n"
    )
    return all(derived <= MOST_TIMES_OWN_ERROR * own for own, derived, _ in found.values())


def at_random(numbers, seed, jobs):
    formulas, outcomes = [random_formula(number, seed) for number in numbers], []
    with multiprocessing.get_context("spawn").Pool(jobs) as pool:
        for outcome in pool.imap(_try_in_scratch, formulas):
            formula = outcome.formula
            outcomes.append(outcome)
            told = f"{formula.name}: {outcome.ending}, {outcome.seconds:.1f} s: {outcome.said}"
            if outcome.ending == "FAILED":
                print(f"{told}\n  {formula.equation}  {formula.ranges}", flush=True)
            else:
                print(told, file=sys.stderr)
    rows = []
    for ending, count in Counter(outcome.ending for outcome in outcomes).most_common():
        seconds = [outcome.seconds for outcome in outcomes if outcome.ending == ending]
        rows.append(
            [ending, str(count), f"{statistics.median(seconds):.1f}", f"{max(seconds):.1f}"]
        )
    print(text_table(["Ending", "Formulas", "Median s", "Most"], rows, "lrrr"))
    return all(outcome.ending != "FAILED" for outcome in outcomes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("published", "bundled", "random"))
    parser.add_argument("--numbers", type=int, nargs="+", default=range(FORMULAS))
    parser.add_argument("--seed", type=int, default=0, help="another 200 formulas")
    parser.add_argument("--jobs", type=int, default=min(os.cpu_count() or 1, 6))
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parts = {
        "published": published,
        "bundled": bundled,
        "random": lambda: at_random(options.numbers, options.seed, options.jobs),
    }
    met = [part() for name, part in parts.items() if options.only in (None, name)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
