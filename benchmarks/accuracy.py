"""The hand error of freshly built A4 sheets, on usual cases that their layouts did not see."""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import verdict
from usual_cases import TARGETS, measure

import railnomo
from railnomo.readback.printed import open_sheet
from railnomo.texttable import text_table

HEADER = [
    "Chart",
    "Lines",
    "Most",
    "Error",
    "With starts",
    "Target",
    "Within it",
    "Grazing",
    "Rule",
    "",
]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("charts", nargs="*", help="only these")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    targets = [one for one in TARGETS if one.chart in options.charts or not options.charts]
    rows, missed = [], False
    with tempfile.TemporaryDirectory() as folder:
        for target in targets:
            path = Path(folder) / f"{target.chart}.pdf"
            if not path.exists():
                line = "nnk-nr" if target.chart == "route" else None
                railnomo.build(target.chart, line=line, output=folder)
            found = measure(target, open_sheet(path), seed=options.seed)
            missed |= not found.meets(target)
            counts = [str(found.lines), str(target.most_lines)]
            errors = [
                f"{found.percent:.2f}%",
                f"{found.with_rules_percent:.2f}%",
                f"{target.percent}%",
            ]
            shares = [f"{found.good_share:.1%}", f"{found.grazing_share:.1%}"]
            rule = f"{found.rule_percent:g}%"
            rows.append(
                [target.title, *counts, *errors, *shares, rule, verdict(found.meets(target))]
            )
    print(text_table(HEADER, rows, "lrrrrrrrrl"))
    print("Error is what nine of 2,000 usual cases in ten are within, by the model of a hand.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
