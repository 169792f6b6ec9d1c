"""Whether given words are printed on a page, in any script."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import accumulate

from railnomo.draw.bidi import RIGHT_TO_LEFT, right_to_left_runs
from railnomo.draw.figure import Box
from railnomo.draw.fonts import plain_form
from railnomo.readback.ink import Ink, Text

# A bracket in a right-to-left name prints as its mirror image, and PDFium may give either.
_ONE_BRACKET = str.maketrans(")]", "([")
_NUMBER = re.compile(r"\d+(?:[.,:/]\d+)*")
# A dot that is painted apart from its Arabic letter reads as that letter again.
_REPEATED = re.compile(rf"((?!\d){RIGHT_TO_LEFT.pattern})\1+")


def is_printed(ink: Ink, words: str, within: Box | None = None) -> bool:
    """Whether the words are printed, one after another, with their middles ``within`` a box."""
    return bool(places_of(ink, words, within))


def places_of(ink: Ink, words: str, within: Box | None = None) -> list[tuple[Text, ...]]:
    """Return, for each place at which the words are printed, the texts that hold them.

    The words may run over several fonts and lines, and may be part of a longer text, but not part
    of a longer number: "3 A" is not found in "13 A". Spaces are not compared. In right-to-left
    scripts nor are vowel points, and a doubled letter counts as one.
    """
    texts = [text for text in ink.texts if within is None or _inside(text, within)]
    # A gap is kept between two numbers, so that they do not read as one.
    parts = [_skeleton(re.sub(r"(?<=\d)\s+(?=\d)", "\0", text.text)) + "\0" for text in texts]
    starts = [0, *accumulate(map(len, parts))]
    return [
        tuple(
            text
            for text, start, end in zip(texts, starts, starts[1:], strict=False)
            if start < found.end() and end - 1 > found.start()
        )
        for found in re.finditer(_pattern(plain_form(words)), "".join(parts))
        if found[0]
    ]


def _inside(text: Text, box: Box) -> bool:
    left, top, right, bottom = text.box
    return box[0] <= (left + right) / 2 <= box[2] and box[1] <= (top + bottom) / 2 <= box[3]


def _skeleton(text: str) -> str:
    """Return what is compared of a text: its letters, in a form that survives printing."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = _REPEATED.sub(r"\1", "".join(filter(_survives, letters)))
    return "".join(text.split()).translate(_ONE_BRACKET)


def _survives(character: str) -> bool:
    kind = unicodedata.category(character)
    return kind != "Cf" and not (kind == "Mn" and RIGHT_TO_LEFT.match(character))


def _pattern(words: str) -> str:
    parts, done = [], 0
    for start, end in right_to_left_runs(words):
        name = words[start:end]
        # Each line runs from the right, so a name that is broken over two is in another order.
        breaks = [0, *(space.start() for space in re.finditer("[ -]", name))]
        ways = (_letters([_backwards(name[:at]), _backwards(name[at:])]) for at in breaks)
        parts += [_letters([words[done:start]]), f"(?:{'|'.join(ways)})"]
        done = end
    pattern = "\0?".join(filter(None, [*parts, _letters([words[done:]])]))
    before = r"(?<!\d)(?<!\d\.)" if words.strip()[:1].isdigit() else ""
    after = r"(?!\.?\d)" if words.strip()[-1:].isdigit() else ""
    return before + pattern + after


def _backwards(name: str) -> str:
    """Return a right-to-left name as it stands on the page. Its numbers still run from the left."""
    return _NUMBER.sub(lambda number: number[0][::-1], unicodedata.normalize("NFKD", name)[::-1])


def _letters(stretches: Iterable[str]) -> str:
    """Return a pattern for these letters, which may go on from one text to the next anywhere."""
    return "\0?".join(
        f"{letter}(?:\0{letter})*" if _REPEATED.match(letter * 2) else re.escape(letter)
        for letter in _skeleton("".join(stretches))
    )
