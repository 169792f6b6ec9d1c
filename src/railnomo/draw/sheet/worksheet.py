"""The worksheet under the scales: each step's words, its example, and the reader's box."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption, CaptionKind
from railnomo.draw.figure import BLACK, Label, Pen
from railnomo.draw.fonts import Face, line_pitch_mm, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import ACCENT, BADGE_MM, TINT, Canvas
from railnomo.draw.sheet.instructions import Sentence

_PT = 8.0
_LINE_MM = 3.25
_PAD_MM = 0.75
_HEADER_MM = 3.7
_BOX_MM = 27.0
_EXAMPLE_MM = (30.0, 52.0)
_GAP_MM = 3.0
_BOX_PEN = Pen(0.15, "#555555")
_ANSWER_PEN = Pen(0.5)
_CAPTIONS: dict[str, tuple[CaptionKind, CaptionKind]] = {
    "step": ("step", "example"),
    "rule": ("rule", "safe example"),
}


@dataclass(frozen=True)
class WorksheetRow:
    """One row. A heading runs across the columns, and has no box."""

    kind: Literal["step", "rule", "conversion", "heading"]
    words: Sentence
    about: str = ""
    number: int = 0
    working: str = ""
    unit: str | None = None
    """Of the figure that the reader writes down. None where there is nothing to write."""
    least_lines: int = 1


def height_mm(entries: Sequence[WorksheetRow], width_mm: float) -> float:
    example_mm = _example_mm(entries)
    return _HEADER_MM + sum(_cells(entry, width_mm, example_mm)[2] for entry in entries)


def draw_worksheet(
    canvas: Canvas, entries: Sequence[WorksheetRow], frame: Frame
) -> Iterator[Caption]:
    """Draw the rows from the top of the frame, and yield what they say."""
    left, right, top = frame.x_mm, frame.x_mm + frame.width_mm, frame.y_mm
    example_mm = _example_mm(entries)
    box_x = right - _BOX_MM
    example_x, words_x = box_x - _GAP_MM - example_mm, left + BADGE_MM + 1.6
    canvas.stroke([[(left, top), (right, top)]], Pen(0.35))
    canvas.write(
        Label("Steps", words_x, top + 2.9, 7.0, "italic"),
        Label("Example (dashed lines)", example_x, top + 2.9, 7.0, "italic", colour=ACCENT),
        Label("Your case", box_x, top + 2.9, 7.0, "italic"),
    )
    top += _HEADER_MM
    for entry in entries:
        words, working, height = _cells(entry, frame.width_mm, example_mm)
        foot, middle = top + height, top + height / 2
        if entry.kind == "rule":
            canvas.fill(rectangle(left, top + 0.3, box_x - 1, foot - 0.3), TINT)
        if entry.number:
            canvas.badge(entry.number, (left + BADGE_MM / 2, middle))
        x = left if entry.kind == "heading" else words_x
        for lines, start, colour in ((words, x, BLACK), (working, example_x, ACCENT)):
            canvas.write(*_set(lines, start, middle, colour))
        if entry.unit is not None:
            reach = min(height / 2, 3.2) - 0.3
            box = rectangle(box_x, middle - reach, right - 0.1, middle + reach)
            canvas.stroke([box], _ANSWER_PEN if entry.kind == "rule" else _BOX_PEN)
            if entry.unit:
                canvas.write(Label(entry.unit, right - 1.1, middle + 0.75, 7.0, align="right"))
        if kinds := _CAPTIONS.get(entry.kind):
            edges = (words_x, example_x - 1, box_x)
            texts = (entry.words.text, entry.working)
            for kind, text, start, end in zip(kinds, texts, edges, edges[1:], strict=False):
                yield Caption(kind, entry.about, text, (start, top, end, foot))
        top = foot


def _example_mm(entries: Sequence[WorksheetRow]) -> float:
    widest = max(text_width_mm(entry.working, _PT, "italic") for entry in entries)
    return min(max(widest + 0.5, _EXAMPLE_MM[0]), _EXAMPLE_MM[1])


def _cells(
    entry: WorksheetRow, width_mm: float, example_mm: float
) -> tuple[list[list[Label]], list[list[Label]], float]:
    """Return the lines of a row's words and of its working, and the row's height."""
    if entry.kind != "heading":
        width_mm -= BADGE_MM + 1.6 + example_mm + _BOX_MM + 2 * _GAP_MM
    faces: tuple[Face, Face] = ("regular", "bold")
    words = _wrapped([(part, faces[i % 2]) for i, part in enumerate(entry.words.parts)], width_mm)
    working = _wrapped([(entry.working, "italic")], example_mm)
    count = max(len(words), len(working), entry.least_lines)
    return words, working, count * _pitch(words) + 2 * _PAD_MM


def _pitch(lines: Sequence[Sequence[Label]]) -> float:
    return line_pitch_mm([" ".join(label.text for label in line) for line in lines], _PT, _LINE_MM)


def _wrapped(runs: Sequence[tuple[str, Face]], width_mm: float) -> list[list[Label]]:
    """Break runs of text into lines at spaces. Each label's ``x_mm`` is from its line's start."""
    lines: list[list[Label]] = [[]]
    end = 0.0
    for text, face in runs:
        fresh = True
        # A figure stays with the word before it, as in "Headway 1" and "add 4%".
        text = re.sub(r"(?<=[^\W\d]) (?=\d)", "\u00a0", text)
        for space, word in re.findall(r"( *)([^ ]+|$)", text):
            gap = text_width_mm(space, _PT, face) if lines[-1] else 0.0
            width = text_width_mm(word, _PT, face)
            if word and end + gap + width > width_mm and lines[-1] and word[0] not in ".,;:":
                lines.append([])
                end, gap, fresh = 0.0, 0.0, True
            if word and fresh:
                lines[-1].append(Label(word, end + gap, 0, _PT, face))
                fresh = False
            elif word:
                lines[-1][-1] = replace(lines[-1][-1], text=lines[-1][-1].text + space + word)
            end = lines[-1][-1].box[2] if word else end + gap
    return [line for line in lines if line]


def _set(
    lines: Sequence[Sequence[Label]], x_mm: float, middle_mm: float, colour: str
) -> Iterator[Label]:
    pitch = _pitch(lines)
    for index, line in enumerate(lines):
        y = middle_mm + 0.95 + (index - (len(lines) - 1) / 2) * pitch
        yield from (replace(label, x_mm=label.x_mm + x_mm, y_mm=y, colour=colour) for label in line)
