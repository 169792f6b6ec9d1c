"""Whether a sheet keeps its arrangement when a range's end moves by 10%, or A4 becomes Letter."""

import argparse
import sys

import numpy as np
from range_sets import CHARTS

import railnomo
from railnomo.chart.geometry import construct
from railnomo.chart.problem import prepare
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted, needs_line
from railnomo.draw.sheet.compose import set_page
from railnomo.jobs.sheet import uncrowded_layout


def arrangement(chart, ranges=None, paper="a4"):
    """Return the scales from left to right, each with whether its values rise up the page."""
    definition = open_definition(chart)
    line = railnomo.load_line("nnk-nr") if needs_line(definition) else None
    problem = prepare(fitted(definition, ranges or {}, {}, line))
    found = []
    for key, axis in construct(
        uncrowded_layout(problem, set_page(problem, paper, line), 0)
    ).items():
        points = axis.points(*(np.linspace(*bounds, 3) for bounds in axis.scale.ranges))
        way = bool(points[-1, 1] < points[0, 1])
        if axis.scale.shape == "grid":  # its first values run across the page, and its second up
            first, second = (np.array(bounds) for bounds in axis.scale.ranges)
            across, up = axis.points(first, second.mean()), axis.points(first.mean(), second)
            way = bool(across[1, 0] > across[0, 0]), bool(up[1, 1] < up[0, 1])
        found.append((points[1, 0], key, way))
    return [place[1:] for place in sorted(found)]


def changes(chart):
    """Yield each change as the arguments of ``arrangement``."""
    definition = open_definition(chart)
    yield {}, "letter"
    for key, (low, high) in definition.ranges.items():
        limits = definition.quantities[key].limits
        for factor in (0.9, 1.1):
            for ends in ((low * factor, high), (low, high * factor)):
                ends = tuple(round(end, 0 if limits.whole else 6) for end in ends)
                if ends != (low, high) and limits.least <= ends[0] and ends[1] <= limits.most:
                    yield {key: ends}, "a4"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("charts", nargs="*", default=CHARTS)
    tried = moved = 0
    for chart in parser.parse_args().charts:
        usual = arrangement(chart)
        for ranges, paper in changes(chart):
            tried += 1
            if arrangement(chart, ranges, paper) != usual:
                moved += 1
                print(f"REARRANGED {chart}: {ranges or paper}", flush=True)
    print(f"{tried - moved} of {tried} changes keep the order and direction of every scale.")
    return int(moved > 0)


if __name__ == "__main__":
    sys.exit(main())
