"""The line as a strip, to scale, with the blocks that can be critical shaded dark."""

import math
from collections.abc import Sequence
from itertools import pairwise

from railnomo.draw.diagrams.axes import HAIR, MIDDLE_MM, TEXT_PT, Axes
from railnomo.draw.diagrams.stations import PITCH_MM, station_axis
from railnomo.draw.figure import WHITE, Figure, Fill, Label, Pen, Point, Stroke
from railnomo.draw.shapes import rectangle, spread
from railnomo.rail.envelope import Band
from railnomo.rail.line import Line
from railnomo.rail.study import Study

MOST_NOTED = 7
_TOP_MM = 9.5
_LEADER_MM = 10.0
_NOTES_MM = 64.0
_WIDEST_MM = 42.0
SHADE, CRITICAL_SHADE = "#dedede", "#484848"
_FINEST_MM = 0.15
# However short a critical block is, it is drawn thick enough to see.
THINNEST_MM = 0.5


def noted_bands(study: Study) -> list[Band]:
    """Return the bands to describe, in running order: the handout's cases', then the widest."""
    in_cases = {case.paper.critical_block for case in study.cases}

    def claim(band: Band) -> tuple[bool, float]:
        return band.block in in_cases, min(band.to_ratio, 3) / max(band.from_ratio, 1 / 3)

    return sorted(sorted(study.bands, key=claim)[-MOST_NOTED:], key=lambda band: band.block)


def _digits(bands: Sequence[Band]) -> int:
    """Return one number of decimals for all the bands, so that neighbours agree on their edge."""
    narrowest = min(band.to_ratio - band.from_ratio for band in bands)
    return next((digits for digits in (3, 4) if narrowest >= 2 * 10**-digits), 5)


def _ratios(band: Band, digits: int) -> str:
    low, high = f"{band.from_ratio:.{digits}f}", f"{band.to_ratio:.{digits}f}"
    if math.isinf(band.to_ratio):
        return f"{low} and above" if band.from_ratio else "any"
    if low == high:
        return f"very near {low}"
    return f"{low} to {high}" if band.from_ratio else f"up to {high}"


def strip_figure(study: Study, size_mm: tuple[float, float]) -> Figure:
    figure, line = Figure(*size_mm), study.line
    bottom_mm = figure.height_mm - 3
    noted = noted_bands(study)
    stressed = {band.block - end for band in noted for end in (0, 1)}
    stations = range(len(line.posts_km))
    axis = station_axis(line, stations, stressed, (0, _TOP_MM), bottom_mm, 0.25 * figure.width_mm)
    axis.draw(figure)
    left_mm = axis.edge_mm
    right_mm = min(left_mm + _WIDEST_MM, figure.width_mm - _NOTES_MM - _LEADER_MM)
    frame = Axes(
        (left_mm, _TOP_MM, right_mm, bottom_mm), (0, max(line.blocks_km)), (0, line.length_km)
    )

    def patch(band: Band) -> tuple[Point, ...]:
        end_mm, middle_mm = _tip(frame, band)
        half_mm = max(frame.y_mm(band.end_km) - frame.y_mm(band.start_km), THINNEST_MM) / 2
        return rectangle(left_mm, middle_mm - half_mm, end_mm, middle_mm + half_mm)

    bars = block_bars(frame, line, line.blocks_km)
    figure.fills += [Fill(bars, SHADE), Fill(tuple(map(patch, study.bands)), CRITICAL_SHADE)]
    if len(stations) * 0.8 < bottom_mm - _TOP_MM:
        joints = tuple(
            (
                frame.point(0, near.end_km),
                (min(_tip(frame, band)[0] for band in (far, near)), frame.y_mm(near.end_km)),
            )
            for far, near in pairwise(study.bands)
            if far.block == near.block + 1
        )
        figure.strokes += [Stroke(bars, HAIR), Stroke(joints, Pen(0.35, WHITE))]
    figure.strokes.append(Stroke((((left_mm, _TOP_MM), (left_mm, bottom_mm)),), Pen(0.6)))
    _annotate(figure, frame, noted)
    return figure


def _tip(frame: Axes, band: Band) -> Point:
    """Return the middle of the free end of a block's bar."""
    x_mm, y_mm = frame.point(band.end_km - band.start_km, (band.start_km + band.end_km) / 2)
    return max(x_mm, frame.box[0] + 1), y_mm


def block_bars(frame: Axes, line: Line, values: Sequence[float]) -> tuple[tuple[Point, ...], ...]:
    """Return a bar for each block. Those too thin to tell apart share the bar of their largest."""
    bars, top_mm, largest = [], frame.box[1], 0.0
    for end_km, value in zip(line.posts_km[1:], values, strict=True):
        largest = max(largest, value)
        if frame.y_mm(end_km) - top_mm >= _FINEST_MM or end_km == line.length_km:
            bars.append(rectangle(frame.box[0], top_mm, *frame.point(largest, end_km)))
            top_mm, largest = frame.y_mm(end_km), 0.0
    return tuple(bars)


def _annotate(figure: Figure, frame: Axes, bands: Sequence[Band]) -> None:
    left_mm, top_mm, _, bottom_mm = frame.box
    start_mm, head_mm = figure.width_mm - _NOTES_MM, top_mm - 2.85
    elbow_mm = start_mm - _LEADER_MM + 1.5
    columns_mm = (start_mm, start_mm + 16, start_mm + 34)
    figure.labels += [
        Label("A longer block has a wider bar", left_mm, head_mm, TEXT_PT, "italic"),
        Label("Block", columns_mm[0], head_mm, TEXT_PT, "italic"),
        Label("Length", columns_mm[1], head_mm, TEXT_PT, "italic"),
        Label("Critical when leader’s", columns_mm[2], head_mm - 3.6, TEXT_PT, "italic"),
        Label("÷ follower’s speed is", columns_mm[2], head_mm, TEXT_PT, "italic"),
    ]
    tips = [_tip(frame, band) for band in bands]
    rows_mm = spread([y_mm for _, y_mm in tips], PITCH_MM, top_mm + 1.5, bottom_mm)
    for band, tip, row_mm in zip(bands, tips, rows_mm, strict=True):
        leader = (tip, (elbow_mm, tip[1]), (start_mm - 3, row_mm), (start_mm - 1.5, row_mm))
        figure.strokes.append(Stroke((leader,), HAIR))
        baseline_mm = row_mm + MIDDLE_MM
        figure.labels += [
            Label(f"no. {band.block}", columns_mm[0], baseline_mm, TEXT_PT, "bold"),
            Label(f"{band.end_km - band.start_km:.3f} km", columns_mm[1], baseline_mm, TEXT_PT),
            Label(_ratios(band, _digits(bands)), columns_mm[2], baseline_mm, TEXT_PT),
        ]
