"""The regions of a headway chart, each tinted and named by its critical block."""

from collections.abc import Iterator
from dataclasses import dataclass

import contourpy
import numpy as np

from railnomo.chart.contours.field import Region
from railnomo.chart.contours.relief import Relief
from railnomo.chart.layout.placement import Frame
from railnomo.chart.track import bare_track
from railnomo.definition.expression import Array
from railnomo.definition.surface import Surface
from railnomo.draw.collision import grown
from railnomo.draw.figure import Fill, Label
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.contours.key import TAG_PAD_MM, draw_tag, tint_of
from railnomo.draw.sheet.contours.spines import spines_of

_MOST_BLOCKS = 15
# A region smaller than this, or too narrow for a node and its four neighbours, has no room for
# its name. It goes to a neighbour, whose block asks nearly the same there.
_LEAST_MM2 = 70
# A label gains nothing by lying deeper in its area than so many nodes.
_DEEPEST = 13
# Of blocks that ask the same, the first is named: each later one is taken to ask this much less.
_TIE_MIN = 1e-6
_NAME_PT = 8.5
_OFF_SPINE_MM = 6.0
_MOST_ROUNDS = 8


@dataclass(frozen=True)
class Regions:
    blocks: tuple[int, ...] = ()
    """Those that are named, counted from 1."""
    areas: tuple[Region, ...] = ()
    borders: tuple[Array, ...] = ()


def _asked(relief: Relief, surface: Surface) -> Iterator[Array]:
    inputs = relief.inputs_at(relief.nodes)
    speeds = (argument(inputs) for argument in relief.problem.definition.equation.args)
    for asked in surface.asked_min(*speeds):
        yield asked.round(8) - _TIE_MIN * np.arange(asked.shape[1])


def critical_at_nodes(relief: Relief, surface: Surface) -> np.ndarray:
    blocks = np.concatenate([part.argmax(axis=1) for part in _asked(relief, surface)])
    return blocks.reshape(relief.values.shape)


def critical_blocks(relief: Relief, surface: Surface) -> list[int]:
    """Return the blocks that are critical over most of the chart, counted from 0."""
    counts = np.bincount(critical_at_nodes(relief, surface).ravel())
    commonest = np.argsort(-counts, kind="stable")[:_MOST_BLOCKS]
    return sorted(commonest[counts[commonest] > 0].tolist())


def draw_regions(canvas: Canvas, relief: Relief, surface: Surface, blocks: list[int]) -> Regions:
    """Tint and name the regions. Their borders are left to be drawn about the lettering."""
    # A block that is not named goes with the next that is, since later blocks' slopes are steeper.
    starts = [0, *(block + 1 for block in blocks[:-1])]
    asked = np.concatenate(
        [np.maximum.reduceat(part, starts, 1) for part in _asked(relief, surface)]
    )
    asked = asked.T.reshape(len(blocks), *relief.values.shape)
    for _ in range(_MOST_ROUNDS):
        trial, found, mended = canvas.copy(), [], False
        for index, inside, outlines in _parts(relief, asked):
            names = (f"Block {blocks[index] + 1}", f"B{blocks[index] + 1}")
            if tag := named_spot(trial, relief, inside, names, _NAME_PT):
                trial.take(grown(tag.box, TAG_PAD_MM + 0.5))
                found.append((blocks[index] + 1, tuple(way.round(3) for way in outlines), tag))
            else:
                mended |= _handed_over(asked, index, inside)
        if not mended:
            break
    named = tuple(dict.fromkeys(block for block, _, _ in found))
    for block, rounded, tag in found:
        polygons = tuple(tuple(as_points(outline)) for outline in rounded)
        canvas.figure.fills.append(Fill(polygons, tint_of(named, block)))
        draw_tag(canvas, tag)
    areas = tuple(Region(str(block), outlines) for block, outlines, _ in found)
    return Regions(named, areas, tuple(_borders(relief, asked)))


def _handed_over(asked: Array, index: int, inside: np.ndarray) -> bool:
    """Give a region to its latest neighbour, so that a flat one before it stays flat."""
    about = ~_shrunk(~inside, diagonally=True)
    others = asked[:, about].argmax(axis=0)
    if not (others != index).any():
        return False
    heir = others[others != index].max()
    asked[heir][about] = np.maximum(asked[heir], asked[index])[about]
    asked[index][about] = asked.min() - 1
    return True


def _parts(relief: Relief, asked: Array) -> list[tuple[int, np.ndarray, list[Array]]]:
    """Return each connected region: its block's index, its nodes and its outlines."""
    parts, winners = [], asked.argmax(axis=0)
    for index in np.unique(winners).tolist():
        others = np.delete(asked, index, axis=0).max(axis=0, initial=asked.min() - 1)
        tracer = contourpy.contour_generator(relief.xs, relief.ys, asked[index] - others)
        polygons = list(zip(*tracer.filled(0, np.inf), strict=True))
        for points, offsets in polygons:
            outlines = np.split(np.asarray(points), np.asarray(offsets)[1:-1])
            inside = winners == index
            if len(polygons) > 1:
                start, end = np.add(relief.box_mm[:2], 0.02), np.add(relief.box_mm[2:], -0.02)
                region = Region("", tuple(outlines))
                inside[inside] = region.holds(relief.nodes[inside].clip(start, end))
            parts.append((index, inside, outlines))
    return parts


def _shrunk(inside: np.ndarray, diagonally: bool, beyond: bool = True) -> np.ndarray:
    padded = np.pad(inside, 1, constant_values=beyond)
    across = padded[:, :-2] & padded[:, 1:-1] & padded[:, 2:]
    down = across if diagonally else padded[:, 1:-1]
    return np.asarray(across[1:-1] & down[:-2] & down[2:])


def named_spot(
    canvas: Canvas, relief: Relief, inside: np.ndarray, texts: tuple[str, str], size_pt: float
) -> Label | None:
    """Return a label at the free place that lies deepest in an area, and nearest its middle.

    It has the first of the texts if the area is wide enough there, and else the shorter second.
    """
    if inside.sum() < _LEAST_MM2:
        return None
    depths, core = np.zeros(inside.shape, dtype=int), inside
    for turn in range(_DEEPEST):
        core = _shrunk(core, diagonally=turn % 2 == 1, beyond=False)
        depths += core
    places, own = relief.nodes[depths > 0], depths[depths > 0]
    apart = np.hypot(*(places - relief.nodes[inside].mean(axis=0)).T).round(3)
    left, top, right, foot = grown(relief.box_mm, -TAG_PAD_MM - 0.4)
    reach_mm = text_width_mm(texts[0], size_pt, "bold") / 2
    # The contours' numerals stand along the spines.
    aside = np.min([bare_track(spine).nearest(places)[1] for spine in spines_of(relief)], axis=0)
    for at in np.lexsort((apart, -own, aside.round(3) < reach_mm + _OFF_SPINE_MM)).tolist():
        x, y = places[at].round(3).tolist()
        label = Label(texts[int(own[at] < reach_mm)], x, y + 1.0, size_pt, "bold", "centre")
        if canvas.is_free(label.box, TAG_PAD_MM + 0.7, Frame(left, top, right - left, foot - top)):
            return label
    return None


def _borders(relief: Relief, asked: Array) -> Iterator[Array]:
    """Yield each border once, as that of a block with the later ones."""
    winners = asked.argmax(axis=0)
    for index in range(len(asked) - 1):
        lead = np.ma.masked_where(winners < index, asked[index] - asked[index + 1 :].max(axis=0))
        for path in contourpy.contour_generator(relief.xs, relief.ys, lead).lines(0):
            yield np.asarray(path).round(3)
