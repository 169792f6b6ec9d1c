"""Build and validate 200 seeded random sets of ranges and papers. Exits 1 if any fails."""

import argparse
import multiprocessing
import os
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from click.testing import CliRunner
from range_sets import LINE_FILE, NAMED_ONLY, RAILWAYS, WIDTHS, RangeSet, range_set

import railnomo
from railnomo.cli.main import cli
from railnomo.texttable import text_table

SETS = 200


@dataclass(frozen=True)
class Outcome:
    ranges: RangeSet
    seconds: float
    fault: str = ""
    worst_mm: float = 0.0
    hand_error: float = 0.0
    """At the sheet's worked example, as a share of the result."""
    too_wide: bool = False


def try_set(ranges, folder):
    """Run the set's build command, then validate the file that it wrote and read its example."""
    from railnomo.readback.printed import open_sheet

    (folder / LINE_FILE).write_text(ranges.line_csv)
    start = time.perf_counter()
    result = CliRunner().invoke(cli, [*ranges.arguments(folder / LINE_FILE), "-o", str(folder)])
    seconds = time.perf_counter() - start
    if result.exit_code:
        crashed = not isinstance(result.exception, SystemExit)
        fault = repr(result.exception) if crashed else result.stderr.strip().splitlines()[-1]
        return Outcome(ranges, seconds, fault)
    sheet = folder / f"{ranges.chart}.pdf"
    try:
        validation = railnomo.validate(sheet)
        if not validation.passed:
            return Outcome(ranges, seconds, f"validate: {validation.faults[0]}")
        reading = railnomo.read(sheet, open_sheet(sheet).manifest.example)
    except (railnomo.InputError, railnomo.CheckError) as error:
        return Outcome(ranges, seconds, f"read back: {error}")
    return Outcome(
        ranges,
        seconds,
        worst_mm=validation.sheets[0].verdict.worst_mm,
        hand_error=reading.hand_error / max(abs(reading.exact), 1e-9),
        too_wide="too wide" in result.stderr,
    )


def _try_in_scratch(ranges):
    with tempfile.TemporaryDirectory() as folder:
        return try_set(ranges, Path(folder))


def _numbers(text):
    start, colon, end = text.partition(":")
    return range(int(start or 0), int(end or SETS)) if colon else [int(start)]


def _row(label, outcomes):
    passed = [outcome for outcome in outcomes if not outcome.fault]
    errors = [outcome.hand_error for outcome in passed] or [0]
    return [
        label,
        str(len(outcomes)),
        str(len(passed)),
        str(sum(outcome.too_wide for outcome in passed)),
        f"{max(outcome.worst_mm for outcome in outcomes):.3f}",
        f"{statistics.median(errors):.1%}",
        f"{max(errors):.1%}",
        f"{statistics.median(outcome.seconds for outcome in outcomes):.1f}",
        f"{max(outcome.seconds for outcome in outcomes):.1f}",
    ]


def _table(outcomes):
    groups = {
        **{
            name: [outcome for outcome in outcomes if outcome.ranges.railway == name]
            for name in RAILWAYS
        },
        **{
            f"{name} ranges": [outcome for outcome in outcomes if outcome.ranges.width == name]
            for name in WIDTHS
        },
        "all": outcomes,
    }
    header = ["Sets", "Tried", "Passed", "Too wide", "Worst mm", "Hand error", "Most", "s", "Most"]
    rows = [_row(label, group) for label, group in groups.items() if group]
    return text_table(header, rows, "lrrrrrrrr")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", type=_numbers, help="such as 7 or 0:30; default all")
    parser.add_argument("--chart", action="append", help="only the sets of this chart")
    parser.add_argument("--seed", type=int, default=0, help="another 200 sets")
    parser.add_argument("--jobs", type=int, default=min(os.cpu_count() or 1, 6))
    parser.add_argument("--list", action="store_true", help="print the commands and run none")
    options = parser.parse_args()
    numbers = [number for part in options.sets or [range(SETS)] for number in part]
    sets = [range_set(number, options.seed) for number in numbers]
    sets = [ranges for ranges in sets if not options.chart or ranges.chart in options.chart]
    for chart in sorted({*(options.chart or ())} & {*NAMED_ONLY}):
        sets += [range_set(number, options.seed, chart) for number in numbers[:14]]
    if not sets:
        parser.error("no set matches")
    if options.list:
        print("\n".join(f"{ranges.command}  # {ranges.number}" for ranges in sets))
        return 0
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    outcomes = []
    with multiprocessing.get_context("spawn").Pool(min(options.jobs, len(sets))) as pool:
        for outcome in pool.imap_unordered(_try_in_scratch, sets):
            outcomes.append(outcome)
            ranges = outcome.ranges
            kind = ", ".join((ranges.chart, ranges.railway, ranges.width, ranges.paper))
            label = f"set {ranges.number}: {kind}"
            if outcome.fault:
                print(f"FAILED {label}\n  {ranges.command}\n  {outcome.fault}", flush=True)
            else:
                print(
                    f"{label}: ±{outcome.hand_error:.1%}, {outcome.seconds:.1f} s", file=sys.stderr
                )
    print(_table(outcomes))
    print("Hand error is at each sheet's example. It and the seconds are medians, then the most.")
    failed = sorted(outcome.ranges.number for outcome in outcomes if outcome.fault)
    if failed:
        print("Failed:", *failed)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
