"""Bands and the table of blocks, read from the ink and checked.

A reader finds the band between two edges, takes its tag, and looks that up in the table. So does
``band_at``. The checks hold the tags to the curve, and the table to the curve and to the line.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from railnomo.chart.manifest import Caption
from railnomo.chart.steps import variable_of
from railnomo.chart.track import cross
from railnomo.definition.expression import Curve
from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.sheet.legend import MOST_BAND_ROWS, band_noun, bands_within, tag_and_name
from railnomo.rail.line import Line
from railnomo.readback.captions import texts_in
from railnomo.readback.printed import Printed
from railnomo.readback.recover import Recovered
from railnomo.readback.texts import MISSING
from railnomo.readback.wording import is_printed

_FIGURE = re.compile(r"−?\d+(?:\.\d+)?")
# A band this wide on both rails has room for a tag, however steep its rungs.
_ROOMY_MM = 25.0
# Of the scale's range: about 0.05 mm on an even rail.
_EDGE_SHARE = 3e-4
_BANDED = ("bands", "rungs")


class InkedBands:
    """The bands of one scale, as the sheet shows them."""

    def __init__(self, sheet: Printed, scale: Recovered, curve: Curve) -> None:
        self.sheet, self.scale, self.curve = sheet, scale, curve
        track = scale.track
        span = float(track.values[0]), float(track.values[-1])
        self.bands = bands_within(curve, span, track.open_ended)
        if not scale.ticks:  # one point, which has no value
            self.bands = range(len(curve.xs) - 1, len(curve.xs))
        noun = band_noun(sheet.manifest.definition)
        self.tags = [
            (self._band_of(caption), _words_in(sheet, caption).removeprefix(f"{noun} "))
            for caption in sheet.manifest.captions
            if caption.kind == "band" and self._is_own(caption)
        ]
        """The band that each tag stands in, and what it says."""

    def _is_own(self, caption: Caption) -> bool:
        centre = np.mean(np.reshape(caption.box_mm, (2, 2)), axis=0)
        banded = (one for one in self.sheet.scales.values() if one.drawn.far_side in _BANDED)
        return min(banded, key=lambda one: float(one.track.nearest(centre)[1])) is self.scale

    def _band_of(self, caption: Caption) -> int:
        centre = np.mean(np.reshape(caption.box_mm, (2, 2)), axis=0)
        starts, runs = self.scale.edge_lines[:, 0], np.diff(self.scale.edge_lines, axis=1)[:, 0]
        passed = cross(runs, centre - starts) * cross(runs, self.scale.track.direction()) > 0
        if len(passed) == len(self.bands) - 1 or not passed.any():
            return self.bands.start + int(passed.sum())
        return int(np.abs(np.array(self.curve.xs) - self.scale.edges[passed].max()).argmin())

    @property
    def edges(self) -> list[float]:
        """The value at which each band after the first starts."""
        drawn: list[float] = self.scale.edges.tolist()
        # Beside a scale with no ladder, edges that hardly bend it may have no leader.
        if len(drawn) == len(self.bands) - 1:
            return drawn
        return list(self.curve.xs[self.bands.start + 1 : self.bands.stop])

    def index_at(self, value: float) -> int:
        return self.bands.start + bisect_right(self.edges, value)

    def name(self, band: int) -> str:
        """Return what a reader would call a band: in full, if that is what the table stands for."""
        sheet = self.sheet
        rows = [caption for caption in sheet.manifest.captions if caption.kind == "row"]
        tag = next((words for own, words in self.tags if own == band), None)
        row = next(
            (
                row
                for row in rows
                if _tag_of(sheet, row) == tag or (not tag and row.about == str(band))
            ),
            None,
        )
        if row is None:
            return tag or "unnamed"
        tag, (_, name, *figures) = _tag_of(sheet, row), row.text.split("\t")
        if not _shows(sheet, row, name):
            words = [text.text for text in texts_in(sheet, row) if text.text not in (tag, *figures)]
            name = " – ".join(words)
        own_tag, own_name = tag_and_name(self.curve, band)
        true = tag == own_tag and _stands_for(name, own_name)
        return self.curve.bands[band] if true else f"{tag}: {name}"


def inked_bands(sheet: Printed) -> dict[str, InkedBands]:
    """Return the bands of each quantity that has them. Sheets of format 1 have no tags."""
    curves = sheet.manifest.definition.banded if sheet.manifest.format > 1 else {}
    return {
        variable_of(key): InkedBands(sheet, scale, curves[variable_of(key)])
        for key, scale in sheet.scales.items()
        if scale.drawn.far_side in _BANDED and variable_of(key) in curves
    }


def _words_in(sheet: Printed, caption: Caption) -> str:
    texts = sorted(texts_in(sheet, caption), key=lambda text: text.box[0])
    return " ".join(text.text for text in texts)


def _tag_of(sheet: Printed, row: Caption) -> str:
    return _words_in(sheet, row).partition(" ")[0]


def _shows(sheet: Printed, row: Caption, cell: str) -> bool:
    """Whether a row has this cell. A block's two stations may stand one above the other."""
    if not cell.isascii() and (MISSING in _words_in(sheet, row) or missing_glyph_note(cell)):
        return True  # letters that no font had print as boxes, of which the build warns
    left, top, right, foot = row.box_mm
    halves = (left, top, right, (top + foot) / 2), (left, (top + foot) / 2, right, foot)
    return is_printed(sheet.ink, cell, row.box_mm) or (
        len(stations := cell.split(" – ")) == 2
        and all(is_printed(sheet.ink, *pair) for pair in zip(stations, halves, strict=True))
    )


def _stands_for(shown: str, name: str) -> bool:
    """Whether a name is shown whole, or with either of its two parts cut short by an ellipsis."""
    parts = (re.escape("".join(part.split())) for part in shown.split("…"))
    return bool(re.fullmatch(".*".join(parts), "".join(name.split())))


def band_faults(sheet: Printed) -> Iterator[str]:
    manifest = sheet.manifest
    rows = [caption for caption in manifest.captions if caption.kind == "row"]
    for row in rows:
        if not all(_shows(sheet, row, cell) for cell in row.text.split("\t")):
            yield f"the row '{_words_in(sheet, row)[:60]}' of its table is not as it was drawn."
        elif manifest.line and row.text.count("\t") == 5:
            yield from _block_faults(manifest.line, row)
    if manifest.line and "line_block" in manifest.definition.table and not rows:
        yield "it has no table of its line's blocks."
    for index, (key, inked) in enumerate(inked_bands(sheet).items()):
        faults = [*_edge_faults(inked), *_tag_faults(inked), *_example_faults(inked)]
        if index == 0:  # the table is that of the first
            faults += _row_faults(inked, {row.about: row for row in rows})
        yield from (f"{key}: {fault}" for fault in faults)


def _edge_faults(inked: InkedBands) -> Iterator[str]:
    if inked.scale.drawn.far_side != "rungs":
        return
    found, wanted = inked.scale.edges, np.array(inked.curve.xs)[inked.bands[1:]]
    if len(found) != len(wanted):
        yield f"its ladder has {len(found)} edges of bands, not {len(wanted)}."
    elif (astray := np.abs(found - wanted) > _EDGE_SHARE * np.ptp(inked.scale.track.values)).any():
        yield f"the edge of a band is at {found[astray][0]:.5g}, not at {wanted[astray][0]:.5g}."


def _tag_faults(inked: InkedBands) -> Iterator[str]:
    for band, words in inked.tags:
        if words != (tag := tag_and_name(inked.curve, band)[0]):
            yield f"the band of '{inked.curve.bands[band][:40]}' is marked '{words}', not '{tag}'."
    lines = inked.scale.edge_lines
    if len(lines) == len(inked.bands) - 1:
        tagged = {band for band, _ in inked.tags}
        for band, (start, end) in zip(inked.bands[1:], pairwise(lines), strict=False):
            if np.linalg.norm(end - start, axis=1).min() > _ROOMY_MM and band not in tagged:
                yield f"the band of '{inked.curve.bands[band][:40]}' has no tag."
    if not inked.tags and len(inked.bands) <= MOST_BAND_ROWS:
        yield "none of its bands has a tag."


def _example_faults(inked: InkedBands) -> Iterator[str]:
    """A ladder's example names a band, and then the value that falls in it."""
    caption = inked.sheet.manifest.caption("example", inked.scale.drawn.id)
    if caption and (said := re.fullmatch(r"\w+ (.+), at (\S+)", caption.text)):
        value = float(said[2].replace("−", "-"))
        # A round value may lie on an edge, which the ink places a hair to one side.
        near = (inked.index_at(value * share) for share in (1 - 1e-5, 1, 1 + 1e-5))
        if all(tag_and_name(inked.curve, band)[0] != said[1] for band in near):
            yield f"its example puts {said[2]} in the wrong band."


def _row_faults(inked: InkedBands, rows: dict[str, Caption]) -> Iterator[str]:
    curve, bands = inked.curve, inked.bands
    for band in bands:
        tag, name = tag_and_name(curve, band)
        if (row := rows.get(str(band))) is None:
            if len(bands) <= MOST_BAND_ROWS:
                yield f"its table lacks the band '{curve.bands[band][:40]}'."
            continue
        shown_tag, shown_name, *_, limits = row.text.split("\t")
        if _tag_of(inked.sheet, row) != tag or not _stands_for(shown_name, name):
            yield f"its table calls '{curve.bands[band][:40]}' '{shown_tag}: {shown_name}'."
        edges = [curve.xs[edge] for edge in (band, band + 1) if edge in bands[1:]]
        start = (
            "any" if not edges else "under" if band == bands[0] else "over" * (band == bands[-1])
        )
        if not limits.startswith(start) or not _rounds_to(edges, _FIGURE.findall(limits)):
            yield f"its table has the wrong limits for band {tag}: {limits}."


def _block_faults(line: Line, row: Caption) -> Iterator[str]:
    tag, name, *figures = row.text.split("\t")
    if not tag.isdecimal() or not 1 <= (block := int(tag)) < len(line.stations):
        yield f"its table has a block '{tag}', which the line has not."
        return
    start, end = line.posts_km[block - 1 : block + 1]
    true = [line.own_km(start), line.own_km(end), end - start]
    if _FIGURE.fullmatch(figures[-1]):
        true.append(end)
    if not _stands_for(name, line.block_name(block)):
        yield f"its table calls block {block} '{name}', not '{line.block_name(block)[:60]}'."
    if not _rounds_to(true, figures[: len(true)]):
        yield f"its table has the wrong kilometres for block {block}: {', '.join(figures)}."


def _rounds_to(values: list[float], figures: list[str]) -> bool:
    return len(values) == len(figures) and all(
        _FIGURE.fullmatch(figure)
        and abs(float(figure.replace("−", "-")) - value)
        <= 0.51 * 10.0 ** -len(figure.partition(".")[2])
        for value, figure in zip(values, figures, strict=True)
    )
