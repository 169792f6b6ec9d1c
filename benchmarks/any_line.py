"""Whether every line gets its handout: seeded random lines, trains and speeds, in eight scripts.

    python benchmarks/any_line.py [--first 0] [--count 300]

Each route chart is read off its ink at fresh random pairs of speeds, and compared with the
largest of all its blocks' headways. The other pages are checked for legibility.
"""

import argparse
import math
import random
import sys
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from railnomo.draw.handout.pages import typeset_handout
from railnomo.errors import CheckError, InputError
from railnomo.jobs.handout import route_chart_of, route_sheet
from railnomo.rail.line import Line
from railnomo.rail.study import Settings, study_line
from railnomo.readback.ink import page_inks
from railnomo.readback.legibility import page_faults
from railnomo.readback.sweep import read_cases

NAMES = {
    "Latin": ("Ashby", "Cole Green", "Llanfairpwllgwyngyll Junction (West)", "Saint-Raphaël"),
    "Thai": ("รังสิต", "หัวหิน", "ตรัง", "วังทองคำ", "ชุมทางบ้านภาชี", "กรุงเทพอภิวัฒน์"),
    "Lao": ("ວຽງຈັນ", "ຫຼວງພະບາງ", "ວັງວຽງ", "ບໍ່ເຕັນ"),
    "Vietnamese": ("Hà Nội", "Đồng Hới", "Quảng Ngãi", "Diêu Trì", "Tháp Chàm"),
    "Devanagari": ("नई दिल्ली", "मथुरा जंक्शन", "ग्वालियर", "झाँसी"),
    "Tamil": ("சென்னை", "விழுப்புரம்", "திருச்சிராப்பள்ளி", "மதுரை"),
    "Arabic": ("القاهرة", "بنها", "طنطا", "الإسكندرية", "كفر الزيات"),
    "Hebrew": ("תל אביב", "הרצליה", "בנימינה", "חיפה מרכז"),
}
KINDS = ("uneven", "equal", "near-equal", "shrinking", "growing", "arched", "wild")
LONGEST_KM = 3000
PAIRS = 3000


@dataclass(frozen=True)
class Outcome:
    short_min: float = 0.0
    long_share: float = 0.0
    merged: bool = False
    other_speeds: bool = False
    """Whether its chart is for the usual speeds, since none could be drawn for its own."""
    fault: str = ""


def _spread(chance: random.Random, low: float, high: float) -> float:
    """Return a number that is even in the logarithm."""
    return math.exp(chance.uniform(math.log(low), math.log(high)))


def _blocks_km(chance: random.Random, kind: str) -> list[float]:
    count = round(_spread(chance, 0.6, 700))
    size, change = _spread(chance, 0.1, 30), _spread(chance, 0.02, 5)
    shape = {
        "uneven": lambda share: chance.uniform(0.1, 2),
        "equal": lambda share: 1,
        "near-equal": lambda share: 1 + chance.uniform(-0.02, 0.02) * change,
        "shrinking": lambda share: 1 + change * (1 - share),
        "growing": lambda share: 1 + change * share,
        "arched": lambda share: 1 + 4 * change * share * (1 - share),
        "wild": lambda share: _spread(chance, 0.01, 5),
    }[kind]
    blocks = [size * shape(index / count) for index in range(count)]
    factor = min(1, LONGEST_KM / sum(blocks))
    return [max(round(factor * block, 3), 0.005) for block in blocks]


def _settings(chance: random.Random) -> Settings:
    """Return ordinary trains three times in four, and once in ten any that a handout accepts."""
    draw = chance.random()
    limits = [(40, 160), (50, 1000), (0.3, 5)]
    if draw > 0.9:
        limits = [(0.1, 2000), (0.1, 100_000), (0.01, 10_080)]
    elif draw > 0.75:
        limits = [(10, 400), (10, 4000), (0.1, 30)]
    leader, follower, train_m, fixed_min = (
        float(f"{_spread(chance, *bounds):.3g}") for bounds in (limits[0], *limits)
    )
    fixed_min = min(fixed_min, 10_080) * (chance.random() > 0.1)
    return Settings(leader, leader if chance.random() < 0.1 else follower, train_m, fixed_min)


def random_case(seed: int) -> tuple[Line, Settings, str]:
    """Return a line, the trains on it and the paper."""
    chance = random.Random(seed)
    kind, script = KINDS[seed % len(KINDS)], chance.choice(list(NAMES))
    posts = [round(km, 3) for km in accumulate(_blocks_km(chance, kind), initial=0.0)]
    stations = tuple(
        chance.choice(NAMES[script]) + f" {index}" * (chance.random() < 0.3)
        for index in range(len(posts))
    )
    origin, way = round(chance.uniform(0, 900), 3), chance.choice((1, -1))
    own = tuple(round(origin + way * km + (way < 0) * posts[-1], 3) for km in posts)
    line = Line(f"{stations[0]} – {stations[-1]}", stations, tuple(posts), own)
    return line, _settings(chance), chance.choice(("a4", "a4", "letter", "a3"))


def outcome_of(seed: int) -> Outcome:
    line, settings, paper = random_case(seed)
    try:
        sheet = route_sheet(line, settings, paper).printed
        pages = page_inks(typeset_handout(study_line(line, settings), sheet.pdf, paper))
    except (CheckError, InputError) as error:
        return Outcome(fault=str(error))
    definition = sheet.manifest.definition
    chance = np.random.RandomState(seed)
    leader = chance.uniform(*np.log(definition.ranges["leader_kmh"]), PAIRS)
    low, high = np.log(definition.ranges["follower_kmh"])
    follower = chance.uniform(low, high, PAIRS)
    # Half the pairs are close, since there a long line's chart is hardest to draw.
    follower[::2] = (leader + (follower - leader) ** 3 / 50)[::2].clip(low, high)
    leader, follower = np.exp(leader), np.exp(follower)
    posts = np.array(line.posts_km)[:, None]
    asked = (posts[1:] + settings.train_m / 1000) / leader - posts[:-1] / follower
    exact = settings.fixed_min + 60 * asked.max(axis=0)
    read = read_cases(sheet.nomogram, {"leader_kmh": leader, "follower_kmh": follower}).reading
    short_min, long_share = float((exact - read).max()), float((read / exact - 1).max())
    faults = [fault for page in pages for fault in page_faults(page)]
    if short_min > 0.02 or long_share > 0.01:
        faults.insert(0, f"it reads {short_min:.3f} min short or {long_share:.2%} long.")
    merged = any("near tie" in name for name in definition.banded["ratio"].bands)
    other_speeds = definition.ranges != route_chart_of(line, settings).ranges
    return Outcome(short_min, long_share, merged, other_speeds, faults[0] if faults else "")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first line's seed")
    parser.add_argument("--count", type=int, default=300)
    options = parser.parse_args()
    outcomes = []
    for seed in range(options.first, options.first + options.count):
        outcomes.append(outcome := outcome_of(seed))
        if outcome.fault:
            print(f"line {seed}: {outcome.fault}", flush=True)
    good = sum(not outcome.fault for outcome in outcomes)
    print(
        f"{good} of {len(outcomes)} lines got a legible handout; "
        f"{sum(outcome.merged for outcome in outcomes)} have merged bands, and "
        f"{sum(outcome.other_speeds for outcome in outcomes)} a chart for the usual speeds instead "
        "of their own. At worst it reads "
        f"{max(outcome.short_min for outcome in outcomes):.4f} min short and "
        f"{max(outcome.long_share for outcome in outcomes):.2%} long."
    )
    return int(good < len(outcomes))


if __name__ == "__main__":
    sys.exit(main())
