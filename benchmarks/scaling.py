"""How the time and memory of `railnomo headway` grow with the number of blocks."""

import tempfile
from pathlib import Path

from measure import RAILNOMO, compile_railnomo, quickest, write_line

from railnomo.texttable import text_table

BLOCKS = (10, 1000, 2500, 5000, 10_000)
REPEATS = 7


def main():
    compile_railnomo()
    speeds = ["--leader-kmh", "60", "--follower-kmh", "65"]
    with tempfile.TemporaryDirectory() as folder:
        lines = [write_line(Path(folder) / f"{blocks}.csv", blocks) for blocks in BLOCKS]
        base, *costs = quickest([[RAILNOMO, "headway", line, *speeds] for line in lines], REPEATS)
    rows = [[str(BLOCKS[0]), f"{1000 * base.seconds:.0f}", "", f"{base.peak_mb:.1f}", ""]]
    for blocks, cost in zip(BLOCKS[1:], costs, strict=True):
        added = blocks - BLOCKS[0]
        rows.append(
            [
                f"{blocks:,}",
                f"{1000 * cost.seconds:.0f}",
                f"{1e6 * (cost.seconds - base.seconds) / added:.0f}",
                f"{cost.peak_mb:.1f}",
                f"{1000 * (cost.peak_mb - base.peak_mb) / added:.2f}",
            ]
        )
    print(text_table(["Blocks", "ms", "µs a block", "MB", "kB a block"], rows, "rrrrr"))
    print(
        f"The whole command, the quickest of {REPEATS} runs. The figures for a block leave out the "
        "first row's start-up;\nthey stay level where growth is linear."
    )


if __name__ == "__main__":
    main()
