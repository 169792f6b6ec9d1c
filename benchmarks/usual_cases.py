"""The usual cases of each bundled chart, and what its sheet must achieve on them.

They are written out here, apart from the definitions, and drawn by another generator than the one
that the layout uses. A tuple is an even spread, and a list one that is even in the logarithm.
"""

import math
import random
import re
from dataclasses import dataclass

import numpy as np

from railnomo.definition.cases import closed_form, valid
from railnomo.readback.sweep import read_cases

LEAST_ANGLE = 20
RULE_OVER_TARGET = 1.5

_TRAIN, _SPEED = (100, 750), (50, 140)
_MODEL = {
    **{"block_km": [2, 12], "distance_km": (2, 60), "train_m": _TRAIN, "fixed_min": (1, 3)},
    **{"leader_kmh": _SPEED, "follower_kmh": _SPEED},
}
_SIGNALLING = {
    **{"speed_kmh": (60, 160), "train_m": _TRAIN, "braking_m": (400, 2500)},
    **{"sighting_m": (200, 500), "overlap_m": (50, 300), "system_s": (3, 20), "report_s": (3, 20)},
}
_TRACKS = {
    **{"length_km": (15, 60), "speed1_kmh": (80, 120), "speed2_kmh": (45, 70)},
    **{"headway1_min": (6, 16), "headway2_min": (6, 16)},
    **{"trains1": range(1, 6), "trains2": range(1, 4)},
}
_CAPACITY = {
    **{"headway_min": [3, 30], "next_headway_min": [3, 30]},
    **{"hours": (4, 24), "efficiency": (0.6, 1)},
}
_DOUBLE = {"wait_min": (3, 15), "block_km": (1, 5), "train_m": _TRAIN, "speed_kmh": _SPEED}
_OPEN = {
    "length_m": (100, 450),
    "speed_kmh": (30, 100),
    "emergency_ms2": (0.6, 1.4),
    "signal_s": (0, 5),
}
_STATION = {
    **{"length_m": (100, 220), "approach_kmh": (30, 58), "depart_kmh": (30, 70)},
    **{"dwell_s": (20, 60), "signal_s": (0, 5)},
}


@dataclass(frozen=True)
class Target:
    chart: str
    spreads: dict
    most_lines: int
    percent: float
    speeds: str = ""
    """On Model 1: equal or close."""

    @property
    def title(self):
        return f"{self.chart}, {self.speeds} speeds" if self.speeds else self.chart


TARGETS = (
    Target("model1", _MODEL, 1, 1.7, "equal"),
    Target("model1", _MODEL, 3, 2.5, "close"),
    Target("model2", _MODEL | {"block_km": [2, 10]}, 3, 3),
    Target("model3", _MODEL, 3, 3.2),
    Target("route", _MODEL, 2, 2.2),
    Target("capacity", _CAPACITY, 2, 3),
    Target("lineside", _SIGNALLING | {"blocks_m": (2000, 5000)}, 2, 2),
    Target("etcs", _SIGNALLING | {"block_m": (500, 2000)}, 2, 2),
    Target("virtual-block", _SIGNALLING | {"block_m": (100, 500)}, 2, 2),
    Target("double-track", _DOUBLE, 3, 1.8),
    Target("single-track", _TRACKS, 4, 4),
    Target("mixed-track", _TRACKS, 4, 4),
    Target("side-tracks", _TRACKS, 4, 4),
    Target("passing-loops", _TRACKS, 4, 4),
    Target("open-line", _OPEN, 2, 1.5),
    Target("station", _STATION, 3, 2),
)


@dataclass(frozen=True)
class Measured:
    lines: int
    percent: float
    """The hand error that nine cases in ten are within."""
    with_rules_percent: float
    """The same, counting as error what the rule for a value below its scale adds."""
    good_share: float
    """Of the cases: within the target, and with no ruler near the line of a straight scale."""
    grazing_share: float
    rule_percent: float

    def meets(self, target):
        easy_rule = self.rule_percent <= RULE_OVER_TARGET * target.percent
        return self.lines <= target.most_lines and self.good_share >= 0.9 and easy_rule


def _drawn(generator, spread):
    if isinstance(spread, range):
        return generator.choice(spread)
    if isinstance(spread, list):
        return math.exp(generator.uniform(*map(math.log, spread)))
    return generator.uniform(*spread)


def usual_cases(target, definition, count, seed):
    generator = random.Random(f"{target.title} {seed}")
    many = 12 * count if target.speeds == "close" else 3 * count
    cases = {
        key: np.array([_drawn(generator, target.spreads[key]) for _ in range(many)], dtype=float)
        for key in definition.ranges
    }
    if target.speeds == "equal":
        cases["follower_kmh"] = cases["leader_kmh"]
    kept = valid(definition, cases)
    if target.speeds == "close":
        speeds = np.array([cases["leader_kmh"], cases["follower_kmh"]])
        apart = speeds.max(axis=0) / speeds.min(axis=0) - 1
        kept &= (apart >= 0.03) & (apart <= 0.2) & (closed_form(definition, cases) > 3)
    assert kept.sum() >= count
    return {key: values[kept][:count] for key, values in cases.items()}


def measure(target, sheet, count=2000, seed=0):
    """Read usual cases off a sheet's ink."""
    cases = usual_cases(target, sheet.manifest.definition, count, seed)
    read = read_cases(sheet.nomogram, cases)
    errors = 100 * read.hand_error / read.exact
    with_rules = errors + 100 * np.abs(read.due - read.exact) / read.exact
    lines, grazing = np.zeros(count, dtype=int), np.zeros(count, dtype=bool)
    for way in sheet.nomogram.ways(cases):
        for step in (step for step in way.steps if step.kind == "ruler"):
            laid = way.taken & way.laid[step.target]
            lines += laid
            ruler = way.points[step.sources[1]] - way.points[step.sources[0]]
            ruler /= np.linalg.norm(ruler, axis=1, keepdims=True)
            for key in (*step.sources, step.target):
                if way.loci[key].shape == "straight":
                    cosines = np.abs(ruler @ way.track(key).direction())
                    grazing |= laid & (cosines > math.cos(math.radians(LEAST_ANGLE)))
    good = (errors <= target.percent) & ~grazing & read.on_sheet
    printed_rule = float(re.search(r"([\d.]+)%", sheet.manifest.caption("rule").text)[1])
    ninths = np.quantile([errors, with_rules], 0.9, axis=1).tolist()
    return Measured(int(lines.max()), *ninths, good.mean(), grazing.mean(), printed_rule)
