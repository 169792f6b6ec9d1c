"""The peak resident memory of the largest process in each heavy job."""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import RAILNOMO, run, verdict, write_line

from railnomo.texttable import text_table

COMMANDS = (
    "build --line nnk-nr",
    "build --line nnk-nr --paper a3 --format pdf,svg,png,html --jobs 1",
    "validate",
    "read output/route.pdf leader_kmh=60 follower_kmh=65 --mark marked.pdf",
    "handout nnk-nr -o handout.pdf",
    "build running --line nnk-nr --service nnk-nr --leader local --follower express",
    "handout nnk-nr --service nnk-nr -o handout.pdf",
    "build route --line 500-blocks.csv",
    "handout 500-blocks.csv -o handout.pdf",
    "headway 10000-blocks.csv --leader-kmh 60 --follower-kmh 65 --diagram diagram.pdf",
)
TARGET_MB = 400


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="?", default="", help="only the commands with this in them")
    words = parser.parse_args().words
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for blocks in (500, 10_000):
            write_line(Path(folder) / f"{blocks}-blocks.csv", blocks)
        for command in (line for line in COMMANDS if words in line):
            try:
                peak = run([RAILNOMO, *command.split()], folder).peak_mb
            except SystemExit as failure:
                print(failure, file=sys.stderr)
                rows.append([f"railnomo {command}", "", "FAILED"])
                continue
            rows.append([f"railnomo {command}", f"{peak:.0f}", verdict(peak < TARGET_MB)])
    print(text_table(["Command", "MB", f"Under {TARGET_MB}"], rows, "lrl"))
    return any("FAILED" in row for row in rows)


if __name__ == "__main__":
    sys.exit(main())
