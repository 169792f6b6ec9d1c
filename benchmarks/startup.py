"""How long the quick commands take, against importing numpy and click."""

import sys

from measure import RAILNOMO, compile_railnomo, quickest, verdict

from railnomo.texttable import text_table

COMMANDS = (
    "--help",
    "calc model2 block_km=5.52 train_m=400 leader_kmh=80 fixed_min=1.5",
    "headway nnk-nr --leader-kmh 60 --follower-kmh 65",
)
REPEATS = 15
TARGET = 2


def main():
    compile_railnomo()
    commands = [[sys.executable, "-c", "import numpy, click"]]
    commands += [[RAILNOMO, *command.split()] for command in COMMANDS]
    base, *costs = quickest(commands, REPEATS)
    rows = [['python -c "import numpy, click"', f"{1000 * base.seconds:.0f}", "1.00", ""]]
    for command, cost in zip(COMMANDS, costs, strict=True):
        ratio = cost.seconds / base.seconds
        figures = [f"{1000 * cost.seconds:.0f}", f"{ratio:.2f}", verdict(ratio <= TARGET)]
        rows.append([f"railnomo {command.split()[0]}", *figures])
    print(text_table(["Command", "ms", "Ratio", f"Within {TARGET} times"], rows, "lrrl"))
    print(f"The quickest of {REPEATS} runs each.")


if __name__ == "__main__":
    main()
