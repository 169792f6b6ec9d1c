"""Seeded random ranges, constants, lines and papers, for every chart and four kinds of railway."""

import math
import random
from dataclasses import dataclass

import numpy as np

from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.fitting import needs_line
from railnomo.definition.numbers import plain
from railnomo.paper import PAPERS

RAILWAYS = ("metro", "freight", "high-speed", "main-line")
WIDTHS = ("usual", "whole", "usual", "some narrow", "usual", "narrow", "some narrow")
LINE_FILE = "line.csv"
# These take no turn, so that the numbered sets stay the same. A set of one is asked for by name.
NAMED_ONLY = ("best-speed", "stop-time")
CHARTS = [name for name in chart_names() if name not in NAMED_ONLY]

# For each kind of quantity, the least and the most that each of the RAILWAYS has.
_SPANS = {
    "speed": ((20, 90), (25, 100), (160, 350), (40, 200)),
    "block_km": ((0.2, 2), (2, 40), (1, 12), (0.5, 20)),
    "distance_km": ((0.2, 30), (2, 300), (1, 400), (0.5, 120)),
    "train_m": ((30, 200), (400, 3000), (100, 450), (50, 1000)),
    "fixed_min": ((0, 1.5), (0, 10), (0, 3), (0, 5)),
    "headway_min": ((1.5, 10), (8, 90), (2.5, 30), (2, 60)),
    "wait_min": ((0.5, 4), (4, 30), (1, 10), (2, 20)),
    "length_km": ((0.5, 12), (8, 150), (20, 250), (5, 80)),
    "sighting_m": ((20, 250), (100, 800), (300, 1200), (100, 800)),
    "braking_m": ((20, 450), (200, 3000), (1200, 9000), (100, 3500)),
    "block_m": ((200, 2000), (500, 10000), (400, 6000), (50, 3000)),
    "blocks_m": ((400, 4000), (2000, 20000), (3000, 15000), (1000, 6000)),
    "overlap_m": ((0, 120), (0, 500), (0, 600), (0, 400)),
    "delay_s": ((0, 10), (0, 60), (0, 25), (0, 30)),
    "dwell_s": ((10, 90), (30, 600), (45, 300), (20, 180)),
    "rate_ms2": ((0.7, 1.6), (0.1, 0.6), (0.3, 1.2), (0.4, 1.4)),
    "hours": ((1, 24),) * 4,
    "efficiency": ((0.4, 1),) * 4,
    "trains": ((1, 10),) * 4,
}
_KINDS = {
    "length_m": "train_m",
    "margin_m": "overlap_m",
    **dict.fromkeys(("next_headway_min", "headway1_min", "headway2_min"), "headway_min"),
    **dict.fromkeys(("system_s", "report_s", "signal_s"), "delay_s"),
    **dict.fromkeys(("service_ms2", "accel_ms2", "emergency_ms2", "brake_ms2"), "rate_ms2"),
    **dict.fromkeys(("trains1", "trains2"), "trains"),
}
_LEAST_VALID = 0.05


@dataclass(frozen=True)
class RangeSet:
    number: int
    chart: str
    railway: str
    width: str
    paper: str
    options: tuple[str, ...]
    line_csv: str
    """What LINE_FILE holds, for a chart that needs a line."""

    def arguments(self, line_file=LINE_FILE):
        line = ["--line", str(line_file)] if self.line_csv else []
        return ["build", self.chart, "--paper", self.paper, *line, *self.options]

    @property
    def command(self):
        """The shell command that builds this set."""
        line = f"printf {self.line_csv!r} > {LINE_FILE} && " if self.line_csv else ""
        return f"{line}railnomo {' '.join(self.arguments())}"


def range_set(number, seed=0, chart=None):
    """Return one set. Charts, railways and widths take turns, so any 60 hold every pairing."""
    generator = random.Random(f"{seed} {number}")
    definition = open_definition(chart or CHARTS[number % len(CHARTS)])
    railway, width = number % len(RAILWAYS), WIDTHS[number % len(WIDTHS)]

    def span(key):
        return _SPANS["speed" if key.endswith("_kmh") else _KINDS.get(key, key)][railway]

    ranges = None
    while not ranges or _valid_share(definition, ranges) < _LEAST_VALID:
        ranges = {
            key: _range(generator, *span(key), width, definition.quantities[key].limits.whole)
            for key in definition.ranges
        }
    options = []
    for key, (low, high) in ranges.items():
        options += ["--range", f"{key}={plain(low)}:{plain(high)}"]
    for key in definition.constants:
        options += ["--set", f"{key}={plain(generator.uniform(*span(key)), 2)}"]
    line_csv = ""
    if needs_line(definition):
        blocks = [generator.uniform(*span("block_km")) for _ in range(generator.randint(1, 25))]
        line_csv = "Block length (km)\n" + "".join(f"{block_km:.2f}\n" for block_km in blocks)
    paper = generator.choice(list(PAPERS))
    return RangeSet(
        number, definition.name, RAILWAYS[railway], width, paper, tuple(options), line_csv
    )


def _range(generator, least, most, width, whole):
    """A narrow range is from 1% to 10% wide."""
    if width == "whole":
        return least, most
    narrow = width == "narrow" or (width == "some narrow" and generator.random() < 0.4)
    if whole:
        low = generator.randint(least, most - 1 if narrow else most // 3)
        return low, low + 1 if narrow else generator.randint(low + 1, most)
    floor = least or most / 20

    def at(share):
        return float(plain(floor * (most / floor) ** share, 2))

    if narrow:
        low = at(generator.uniform(0, 0.9))
        return low, low + float(plain(low * math.pow(10, generator.uniform(-2, -1)), 1))
    low = least if generator.random() < 0.4 else at(generator.uniform(0, 0.4))
    return low, at(generator.uniform(0.6, 1))


def _valid_share(definition, ranges):
    """Ranges that break a chart's conditions, such as blocks longer than the line, are no chart."""
    generator = np.random.RandomState(0)
    cases = {key: generator.uniform(*ends, 1000) for key, ends in ranges.items()}
    holds = [rule.holds({**definition.constants, **cases}) > 0 for rule in definition.conditions]
    return np.all([np.ones(1000, bool), *holds], axis=0).mean()
