"""A handout's tables, as rows of text."""

import re
from collections.abc import Sequence
from typing import Any

from railnomo.draw.diagrams.plates import short_block_name
from railnomo.draw.handout.findings import case_words, gain_words, traffic_words
from railnomo.rail.headway import Headway
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.splitting import Split
from railnomo.rail.study import Study

MOST_BLOCKS = 12


def _column_head(words: str) -> str:
    """Break a heading before its last speed."""
    return re.sub(r" (\S+ km/h)", r"\n\1", words)


def in_a_cell(minutes: float) -> str:
    return rounded_up(minutes, 2 if minutes < 1_000 else 1 if minutes < 10_000 else 0)


def speed_table(study: Study) -> dict[str, Any]:
    """Return each cell as the exact headway and how far the paper's rule is short, if it is."""
    return {
        "speeds": [f"{row[0].leader_kmh:.5g}" for row in study.table],
        "rows": [
            [
                [
                    in_a_cell(cell.exact_min),
                    f"({in_a_cell(cell.short_min)})" if cell.short_min else "",
                ]
                for cell in row
            ]
            for row in study.table
        ],
    }


def block_table(study: Study) -> dict[str, Any]:
    table = blocks_asking_most(
        study.line, [case.split.before for case in study.cases], MOST_BLOCKS, 31
    )
    return {**table, "cases": [_column_head(case_words(case)) for case in study.cases]}


def blocks_asking_most(
    line: Line, headways: Sequence[Headway], most: int, name_mm: float
) -> dict[str, Any]:
    """Return each block's own headway in every case; on a long line, those nearest to critical."""
    blocks_km = line.blocks_km
    # Each case in turn names its next most demanding block.
    rankings = [
        [
            headway.critical_block - 1,
            *sorted(range(len(blocks_km)), key=headway.blocks_min.__getitem__)[::-1],
        ]
        for headway in headways
    ]
    nominated = dict.fromkeys(index for rank in zip(*rankings, strict=True) for index in rank)
    listed = sorted(list(nominated)[:most])
    return {
        "complete": len(listed) == len(blocks_km),
        "rows": [
            {
                "block": [
                    str(index + 1),
                    short_block_name(line, index + 1, name_mm, 8.5),
                    f"{blocks_km[index]:.3f}",
                ],
                "headways": [
                    [
                        rounded_up(headway.blocks_min[index]).replace("-", "−"),
                        headway.critical_block == index + 1,
                    ]
                    for headway in headways
                ],
            }
            for index in listed
        ],
    }


def capacity_table(study: Study) -> list[list[str]]:
    found = [traffic.capacity for traffic in study.traffics]
    factor = f"{study.settings.efficiency:g}"
    return [
        [
            "Method",
            "What it counts",
            *(_column_head(traffic_words(traffic)) for traffic in study.traffics),
        ],
        [
            "UIC",
            f"The period over the mean headway, times an efficiency of {factor}",
            *(rounded_down(capacity.uic) for capacity in found),
        ],
        [
            "Eq. 8",
            "The period less the running time, over the headways",
            *(rounded_down(capacity.finishing) for capacity in found),
        ],
        [
            "Whole trains",
            "Trains that start and finish within the period",
            *(str(capacity.whole_trains) for capacity in found),
        ],
        [
            "Scott",
            f"The period over the slowest time in the longest block, times {factor}",
            *(rounded_down(capacity.scott) for capacity in found),
        ],
    ]


def _then_critical(split: Split) -> str:
    half = "half of " if split.then_critical == split.before.critical_block else ""
    return f"{half}no. {split.then_critical}"


def split_table(study: Study) -> list[list[str]]:
    header = ["Trains", "Block halved", "Signal at km", "Headway now", "Then", "Saved"]
    return [
        [*header, "Then critical"],
        *(
            [
                case_words(case),
                f"no. {case.split.before.critical_block}",
                f"{study.line.own_km(case.split.signal_km):.3f}",
                rounded_up(case.split.before.headway_min),
                rounded_up(case.split.after_min),
                rounded_down(case.split.gain_min),
                _then_critical(case.split),
            ]
            for case in study.cases
        ),
    ]


def gain_table(study: Study) -> list[list[str]]:
    return [
        ["Traffic", "Blocks halved", "Trains now", "Then", "Gain"],
        *(
            [
                traffic_words(traffic),
                " and ".join(f"no. {block}" for block in traffic.halved_blocks),
                rounded_down(traffic.capacity.uic),
                rounded_down(traffic.halved.uic),
                gain_words(traffic),
            ]
            for traffic in study.traffics
        ),
    ]
