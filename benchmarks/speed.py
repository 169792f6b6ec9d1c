"""Our whole build, layout and checks included, against stock PyNomo drawing the same blocks.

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
from pathlib import Path

from measure import RAILNOMO, compile_railnomo, quickest, run, verdict
from stock import stock_script

import railnomo
from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.fitting import fitted, needs_line
from railnomo.texttable import text_table

LINE = "nnk-nr"
CATALOGUE_TARGET = 2


def _row(label, stock_s, our_s, target=None):
    met = "" if target is None else f"{target}: {verdict(stock_s >= target * our_s)}"
    return [label, f"{stock_s:.2f}", f"{our_s:.2f}", f"{stock_s / our_s:.2f}", met]


def _all_at_once(commands, folder):
    start = time.perf_counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda command: run(command, folder), commands))
    return time.perf_counter() - start


def _catalogue_rows(stock_commands, stock_costs, repeats, folder):
    """The catalogue is what `railnomo build` makes: the general charts, and our field book."""
    ours, alone = quickest(
        [[RAILNOMO, "build"], [RAILNOMO, "build", "--jobs", "1"]], repeats, folder
    )
    in_turn = sum(it.seconds for it in stock_costs)
    at_once = min(_all_at_once(stock_commands, folder) for _ in range(repeats))
    return [
        _row(f"All {len(stock_costs)} general charts", in_turn, ours.seconds, CATALOGUE_TARGET),
        _row("  ours on one core too", in_turn, alone.seconds),
        _row("  stock on every core too", at_once, ours.seconds),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("charts", nargs="*", help="only these, each alone")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if not shutil.which("tex"):
        sys.exit(__doc__.split("\n\n")[1].strip())
    compile_railnomo()
    rows, commands, costs = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for chart in options.charts or chart_names():
            definition = open_definition(chart)
            line = railnomo.load_line(LINE) if needs_line(definition) else None
            script = Path(folder) / f"stock-{chart}.py"
            script.write_text(stock_script(fitted(definition, {}, {}, line)), encoding="utf-8")
            theirs = [sys.executable, script]
            build = [RAILNOMO, "build", chart, *(["--line", LINE] if line else [])]
            stock, ours = quickest([theirs, build], options.repeats, folder)
            rows.append(_row(chart, stock.seconds, ours.seconds, 1))
            print(*rows[-1], file=sys.stderr)
            if not line:
                commands.append(theirs)
                costs.append(stock)
        if not options.charts:
            rows += _catalogue_rows(commands, costs, options.repeats, folder)
    print(text_table(["Chart", "Stock, s", "Ours, s", "Times faster", "Target"], rows, "lrrrl"))
    print(f"Wall time on {os.cpu_count()} cores, the quickest of {options.repeats} runs each.")


if __name__ == "__main__":
    main()
