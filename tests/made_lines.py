"""Lines made up for tests."""

import random
from itertools import accumulate

from railnomo.rail.line import Line


def line_of(blocks_km, name=lambda index: f"S{index}"):
    stations = tuple(name(index) for index in range(len(blocks_km) + 1))
    return Line(f"{stations[0]} – {stations[-1]}", stations, (0.0, *accumulate(blocks_km)))


def random_line(seed, blocks=None, name=lambda index: f"S{index}"):
    chance = random.Random(seed)
    count = blocks or chance.randint(1, 25)
    return line_of([round(chance.uniform(0.2, 12), 2) for _ in range(count)], name)


def long_name(index):
    return (f"{index} " + "Llanfairpwllgwyngyll Junction (West) " * 3)[:100]


def chinese_name(index):
    return "基隆新竹湖口新豐臺北"[index % 8 :][:3]
