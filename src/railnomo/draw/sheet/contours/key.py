"""How a headway chart marks its regions and creases, and the key to them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption
from railnomo.definition.surface import Surface
from railnomo.draw.collision import grown
from railnomo.draw.figure import Label, Pen
from railnomo.draw.fonts import line_pitch_mm, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import Canvas

_BLUE = "#123f7a"
# Pale enough to photocopy as paper. Dotted borders then tell the regions apart.
_TINTS = ("#e6f0fa", "#fdf4dc", "#e7f4e4", "#f9e9ee", "#efebf8")
BORDER_PEN = Pen(0.5, dash_mm=(0.5, 0.65))
CREASE_PEN = Pen(0.18, dash_mm=(2.6, 0.5, 0.4, 0.5))
_TAG_PEN = Pen(0.25, _BLUE)
TAG_PAD_MM = 0.8
_KEY_PT, _KEY_LINE_MM, _KEY_COLUMNS, _SWATCH_MM = 7.5, 3.9, 2, 7.0
_CREASE_WORDS = "A top speed above which a train gains less, or nothing"


def tint_of(named: Sequence[int], block: int) -> str:
    return _TINTS[named.index(block) % len(_TINTS)]


def draw_tag(canvas: Canvas, name: Label) -> None:
    """Box a region's name, so that in black and white it is not taken for a contour's numeral."""
    left, top, right, _ = grown(name.box, TAG_PAD_MM)
    box = left, top, right, name.y_mm + TAG_PAD_MM + 0.1
    canvas.write(replace(name, colour=_BLUE))
    canvas.stroke([rectangle(*box)], _TAG_PEN)
    canvas.take(grown(box, -0.2))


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


def key_height_mm(surface: Surface, entries: int) -> float:
    return round(_key_pitch_mm(surface) * -(-entries // _KEY_COLUMNS) + 1.0, 2)


def draw_key(
    canvas: Canvas, surface: Surface, blocks: Sequence[int], creased: bool, frame: Frame
) -> Iterator[Caption]:
    """List the named blocks down two columns, with their stations and the line's own posts."""
    heading = Label("Critical block", frame.x_mm, frame.y_mm + 3.4, _KEY_PT, "bold", colour=_BLUE)
    canvas.write(heading)
    left = heading.box[2] + 2.5
    width = (frame.x_mm + frame.width_mm - left) / _KEY_COLUMNS
    rows = -(-(len(blocks) + creased) // _KEY_COLUMNS)

    def place(index: int) -> tuple[float, float]:
        return left + index // rows * width, heading.y_mm + index % rows * _key_pitch_mm(surface)

    texts = _key_texts(surface, blocks, width - _SWATCH_MM - 3)
    for index, (block, text) in enumerate(zip(blocks, texts, strict=True)):
        x, y = place(index)
        swatch = rectangle(x, y - 2.55, x + _SWATCH_MM, y + 0.7)
        canvas.fill(swatch, tint_of(blocks, block))
        canvas.stroke([swatch], _TAG_PEN)
        number = replace(heading, text=f"B{block}", x_mm=x + _SWATCH_MM / 2, y_mm=y, align="centre")
        canvas.write(number, Label(text, x + _SWATCH_MM + 1.4, y, _KEY_PT))
        box = (x, y - 2.5, x + width - 1, y + 0.8)
        yield Caption("key", str(block), f"{number.text} {text}", box)
    if creased:
        x, y = place(len(blocks))
        canvas.stroke([[(x, y - 0.9), (x + _SWATCH_MM - 0.4, y - 0.9)]], CREASE_PEN)
        canvas.write(Label(_CREASE_WORDS, x + _SWATCH_MM + 1.4, y, _KEY_PT))
