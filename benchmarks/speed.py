"""Our whole build, layout and checks included, against stock PyNomo drawing the same blocks.

The stock side is the script that `build --format pynomo` writes, run as it is.

Stock PyNomo needs TeX. On Debian:
apt-get install texlive-base texlive-latex-base texlive-fonts-recommended
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from operator import attrgetter

from measure import RAILNOMO, compile_railnomo, quickest, run, verdict

from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.fitting import needs_line
from railnomo.texttable import text_table

LINE = ["--line", "nnk-nr"]
SERVICE = [*LINE, "--service", "nnk-nr", "--leader", "local", "--follower", "express"]
CHART_TARGET, CATALOGUE_TARGET = 1.2, 2.5


def _row(label, stock_s, our_s, target):
    met = f"{target}: {verdict(stock_s >= target * our_s)}"
    return [label, f"{stock_s:.2f}", f"{our_s:.2f}", f"{stock_s / our_s:.2f}", met]


def _options(chart):
    definition = open_definition(chart)
    return SERVICE if definition.surface else LINE if needs_line(definition) else []


def _all_at_once(commands, folder):
    start = time.perf_counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda command: run(command, folder), commands))
    return time.perf_counter() - start


def _catalogue_rows(stock_commands, in_turn_s, options, folder):
    """The catalogue is what `railnomo build` makes: the general charts, and our field book."""
    label, repeats = f"All {len(stock_commands)} general charts", range(options.repeats)
    alone = min(options.time(run([RAILNOMO, "build", "--jobs", "1"], folder)) for _ in repeats)
    yield _row(f"{label}, one core each", in_turn_s, alone, CATALOGUE_TARGET)
    if not options.cpu:
        ours = min(run([RAILNOMO, "build"], folder).seconds for _ in repeats)
        stock = min(_all_at_once(stock_commands, folder) for _ in repeats)
        yield _row(f"{label}, {os.cpu_count()} cores each", stock, ours, CATALOGUE_TARGET)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("charts", nargs="*", help="only these, each alone")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="compare CPU time, on a busy machine")
    options = parser.parse_args()
    options.time = attrgetter("cpu_seconds" if options.cpu else "seconds")
    if not shutil.which("tex"):
        sys.exit(__doc__.split("\n\n")[-1].strip())
    compile_railnomo()
    rows, commands, in_turn_s = [], [], 0.0
    with tempfile.TemporaryDirectory() as folder:
        for chart in options.charts or chart_names(with_running=True):
            build = [RAILNOMO, "build", chart, *_options(chart)]
            run([*build, "--format", "pynomo", "-o", "stock"], folder)
            theirs = [sys.executable, f"stock/{chart}.py"]
            stock, ours = quickest([theirs, build], options.repeats, folder, options.time)
            rows.append(_row(chart, options.time(stock), options.time(ours), CHART_TARGET))
            print(*rows[-1], file=sys.stderr)
            if not _options(chart):
                commands.append(theirs)
                in_turn_s += options.time(stock)
        if not options.charts:
            rows += _catalogue_rows(commands, in_turn_s, options, folder)
    print(text_table(["Chart", "Stock, s", "Ours, s", "Times faster", "Target"], rows, "lrrrl"))
    kind = "CPU time" if options.cpu else f"Wall time on {os.cpu_count()} cores"
    print(f"{kind}, the quickest of {options.repeats} runs each.")


if __name__ == "__main__":
    main()
