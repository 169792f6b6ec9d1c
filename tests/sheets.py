"""Finished sheets for tests: the committed ones, and one that can be spoilt before it is set."""

import copy
import json
import re
from functools import cache
from pathlib import Path

import numpy as np

from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.draw.fonts import MM_PER_PT, text_width_mm
from railnomo.draw.typeset import typeset
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.printed import open_sheet, printed_sheet

OUTPUT = Path(__file__).parents[1] / "output"
CHARTS = chart_names()
MODEL2_CASE = {"block_km": 7, "train_m": 600, "leader_kmh": 90, "fixed_min": 2}
MODEL2_MIN = 60 * 7.6 / 90 + 2


@cache
def committed(chart):
    return open_sheet(OUTPUT / f"{chart}.pdf")


@cache
def _proved(chart):
    return proved_sheet(open_definition(chart), "a4", None)


class Draft:
    """A good sheet's strokes, labels and attachment, open to change."""

    def __init__(self, chart="model2", proved=None):
        proved = proved or _proved(chart)
        self.good = proved.printed
        self.data = copy.deepcopy(proved.sheet.data)
        self.figure = self.data["figure"]
        self.labels = self.figure["labels"]
        self.manifest = json.loads(self.data["manifest"])

    def pdf(self):
        return typeset("sheet", {**self.data, "manifest": json.dumps(self.manifest)})

    def printed(self):
        return printed_sheet(self.pdf(), "spoilt.pdf")

    def numeral(self, scale, value):
        """Return the label of a numbered tick, as [text, x, baseline, size, face, colour]."""
        track = self.good.scales[scale].track
        foot = track.points(track.place_of(value))
        alike = [label for label in self.labels if label[0] == f"{value:g}"]
        middles = [(x + text_width_mm(text, size) / 2, y - 1) for text, x, y, size, *_ in alike]
        return alike[np.linalg.norm(middles - foot, axis=1).argmin()]

    def numbered(self, scale):
        ticks = self.good.scales[scale].ticks
        return ticks.values[ticks.lengths_mm > ticks.lengths_mm.max() - 0.1].tolist()

    def shift(self, scale, mm, in_attachment=False):
        """Slide a scale's line, ticks and numerals along itself."""
        track = self.good.scales[scale].track
        step = mm * track.direction()
        for label in [self.numeral(scale, value) for value in self.numbered(scale)]:
            label[1:3] = (label[1:3] + step).tolist()
        self.move_strokes(scale, lambda ends: ends + step)
        for drawn in self.manifest["scales"]:
            if in_attachment and drawn["id"] == scale:
                drawn["ends_mm"] = (drawn["ends_mm"] + step).tolist()

    def move_strokes(self, scale, move):
        """Apply ``move`` to the two ends, in mm, of a scale's line and of each of its ticks."""
        track = self.good.scales[scale].track

        def moved(match):
            ends = np.array(match.groups(), dtype=float).reshape(2, 2) * MM_PER_PT
            along = (ends - track.start_mm) @ track.direction()
            off = np.linalg.norm(ends - track.points(along), axis=1)
            if off[0] > 0.01 or off[1] > 3 or not -0.1 < along[0] < track.length_mm + 0.1:
                return match[0]
            return "M{:.5f} {:.5f}L{:.5f} {:.5f}".format(*move(ends).ravel() / MM_PER_PT)

        stroke = r'M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)(?=[M"])'
        self.figure["svg"] = re.sub(stroke, moved, self.figure["svg"])


def words(case):
    return [f"{key}={value}" for key, value in case.items()]
