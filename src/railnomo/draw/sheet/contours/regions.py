"""The regions of a headway chart, each tinted and named by its critical block, and their key."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import contourpy
import numpy as np

from railnomo.chart.contours.field import Region
from railnomo.chart.contours.relief import Relief
from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption
from railnomo.definition.expression import Array
from railnomo.definition.surface import Surface
from railnomo.draw.collision import grown
from railnomo.draw.figure import Fill, Label
from railnomo.draw.fonts import line_pitch_mm, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import Canvas, as_points

BLUE = "#123f7a"
# Pale enough to photocopy as paper. Dotted borders then tell the regions apart.
_TINTS = ("#e6f0fa", "#fdf4dc", "#e7f4e4", "#f9e9ee", "#efebf8")
_MOST_BLOCKS = 15
# A region smaller than this, or too narrow for a node and its four neighbours, has no room for
# its name. It goes to a neighbour, whose block asks nearly the same there.
_LEAST_MM2 = 70
# A label gains nothing by lying deeper in its area than so many nodes.
_DEEPEST = 13
# Of blocks that ask the same, the first is named: each later one is taken to ask this much less.
_TIE_MIN = 1e-6
_KEY_PT, _KEY_LINE_MM, _KEY_COLUMNS, _SWATCH_MM = 7.5, 3.4, 2, 7.0
_NAME_PT = 8.5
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


def critical_blocks(relief: Relief, surface: Surface) -> list[int]:
    """Return the blocks that are critical over most of the chart, counted from 0."""
    counts = np.bincount(np.concatenate([part.argmax(axis=1) for part in _asked(relief, surface)]))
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
                trial.take(grown(tag.box, 1.0))
                found.append((blocks[index] + 1, tuple(way.round(3) for way in outlines), tag))
            else:
                mended |= _handed_over(asked, index, inside)
        if not mended:
            break
    named = tuple(dict.fromkeys(block for block, _, _ in found))
    for block, outlines, tag in found:
        polygons = tuple(tuple(as_points(outline)) for outline in outlines)
        canvas.figure.fills.append(Fill(polygons, _tint(named, block)))
        canvas.write(replace(tag, colour=BLUE))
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
    asked[index][about] = asked[heir][about] - _TIE_MIN
    return True


def _tint(named: Sequence[int], block: int) -> str:
    return _TINTS[named.index(block) % len(_TINTS)]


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
    left, top, right, foot = grown(relief.box_mm, -0.6)
    reach_mm = text_width_mm(texts[0], size_pt, "bold") / 2
    for at in np.lexsort((apart, -own)).tolist():
        x, y = places[at].round(3).tolist()
        label = Label(texts[int(own[at] < reach_mm)], x, y + 1.0, size_pt, "bold", "centre")
        if canvas.is_free(label.box, 0.8, Frame(left, top, right - left, foot - top)):
            return label
    return None


def _borders(relief: Relief, asked: Array) -> Iterator[Array]:
    """Yield each border once, as that of a block with the later ones."""
    winners = asked.argmax(axis=0)
    for index in range(len(asked) - 1):
        lead = np.ma.masked_where(winners < index, asked[index] - asked[index + 1 :].max(axis=0))
        for path in contourpy.contour_generator(relief.xs, relief.ys, lead).lines(0):
            yield np.asarray(path).round(3)


def _key_texts(surface: Surface, blocks: Sequence[int], width_mm: float) -> list[str]:
    assert surface.pair
    line, texts = surface.pair.service.line, []
    for block in blocks:
        start, end = (line.own_km(post) for post in line.posts_km[block - 1 : block + 1])
        names = list(line.stations[block - 1 : block + 1])
        while True:
            text = f"{' – '.join(names)}, km {start:.2f} to {end:.2f}"
            longer = int(len(names[1]) > len(names[0]))
            if text_width_mm(text, _KEY_PT) <= width_mm or len(names[longer]) < 3:
                break
            names[longer] = names[longer][:-2].rstrip() + "…"
        texts.append(text)
    return texts


def _key_pitch_mm(surface: Surface) -> float:
    assert surface.pair
    return line_pitch_mm(surface.pair.service.line.stations, _KEY_PT, _KEY_LINE_MM)


def key_height_mm(surface: Surface, count: int) -> float:
    return round(_key_pitch_mm(surface) * -(-count // _KEY_COLUMNS) + 1.0, 2)


def draw_key(
    canvas: Canvas, surface: Surface, blocks: Sequence[int], frame: Frame
) -> Iterator[Caption]:
    """List the named blocks down two columns, with their stations and the line's own posts."""
    heading = Label("Critical block", frame.x_mm, frame.y_mm + 3.4, _KEY_PT, "bold", colour=BLUE)
    canvas.write(heading)
    left = heading.box[2] + 2.5
    width = (frame.x_mm + frame.width_mm - left) / _KEY_COLUMNS
    rows = -(-len(blocks) // _KEY_COLUMNS)
    texts = _key_texts(surface, blocks, width - _SWATCH_MM - 3)
    for index, (block, text) in enumerate(zip(blocks, texts, strict=True)):
        x, y = left + index // rows * width, heading.y_mm + index % rows * _key_pitch_mm(surface)
        canvas.fill(rectangle(x, y - 2.4, x + _SWATCH_MM, y + 0.7), _tint(blocks, block))
        number = replace(heading, text=f"B{block}", x_mm=x + _SWATCH_MM / 2, y_mm=y, align="centre")
        canvas.write(number, Label(text, x + _SWATCH_MM + 1.2, y, _KEY_PT))
        box = (x, y - 2.5, x + width - 1, y + 0.8)
        yield Caption("key", str(block), f"{number.text} {text}", box)
