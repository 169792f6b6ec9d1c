"""Whether given words are printed on a page, in any script.

The page's texts are strung together in reading order, and the words are made into a pattern that
allows for what printing does to them.
"""

import bisect
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from railnomo.draw.bidi import RIGHT_TO_LEFT, right_to_left_runs
from railnomo.draw.figure import Box
from railnomo.draw.fonts import clusters_of, plain_form
from railnomo.readback.ink import Ink, Text
from railnomo.readback.texts import MISSING

# These part the texts of one line, and the lines. Words may run on over either.
_GAP, _NEW_LINE = " ", "\n"
_EITHER = f"[{_GAP}{_NEW_LINE}]?"
# Lines of 7 pt are further apart than this, and a subscript is nearer its own.
_SAME_LINE_MM = 1.2
# A bracket in a right-to-left name prints as its mirror image, and PDFium may give either.
_ONE_BRACKET = str.maketrans(")]", "([")
_NUMBER = re.compile(r"\d+(?:[.,:/]\d+)*")
_NEEDLESS_SPACE = re.compile(r"(?<!\d)\s|\s(?!\d)")


def is_printed(ink: Ink, words: str, within: Box | None = None) -> bool:
    """Whether the words are printed, one after another, by texts centred ``within`` a box."""
    return bool(places_of(ink, words, within))


def places_of(ink: Ink, words: str, within: Box | None = None) -> list[tuple[Text, ...]]:
    """Return, for each place at which the words are printed, the texts that hold them.

    The words may run over several fonts and lines, and may be part of a longer text, but not part
    of a longer number: "3 A" is not found in "13 A". Spaces are not compared, nor are the vowel
    points of right-to-left scripts. A letter of a shaped script may be printed more than once,
    and one that no font had counts as printed, since the build warns of it.
    """
    texts, parts = [], []
    for line in _lines(list(ink.texts) if within is None else ink.texts_within(within)):
        texts += line
        parts += [_skeleton(text.text) + (_NEW_LINE if text is line[-1] else _GAP) for text in line]
    ends = list(accumulate(map(len, parts)))
    return [
        tuple(texts[bisect.bisect(ends, found.start()) : bisect.bisect(ends, found.end() - 1) + 1])
        for found in re.finditer(_pattern(plain_form(words).strip()), "".join(parts))
        if found[0]
    ]


def _lines(texts: list[Text]) -> Iterator[list[Text]]:
    lines: list[list[Text]] = []
    for text in texts:
        if not lines or abs(text.baseline_mm - lines[-1][-1].baseline_mm) > _SAME_LINE_MM:
            lines.append([])
        lines[-1].append(text)
    for line in lines:
        # A right-to-left name with a number in it is painted in three parts, from the right.
        mixed = any(RIGHT_TO_LEFT.search(text.text) for text in line)
        yield sorted(line, key=lambda text: text.box[0] + text.box[2]) if mixed else line


@lru_cache(maxsize=4096)
def _skeleton(text: str) -> str:
    """Return what is compared of a text. A space stays only where it parts two numbers."""
    if not text.isascii():
        text = "".join(filter(_survives, unicodedata.normalize("NFKD", text)))
    return _NEEDLESS_SPACE.sub("", " ".join(text.split())).translate(_ONE_BRACKET)


def _survives(character: str) -> bool:
    kind = unicodedata.category(character)
    return kind != "Cf" and not (kind == "Mn" and RIGHT_TO_LEFT.match(character))


def _pattern(words: str) -> str:
    parts, done = [], 0
    for start, end in right_to_left_runs(words):
        name = words[start:end]
        ways = [_letters(_backwards(name))]
        # Each line runs from the right, so a name that is broken over two is in another order.
        for space in re.finditer("[ -]", name):
            halves = name[: space.end()], name[space.end() :]
            ways.append(_NEW_LINE.join(_letters(_backwards(half)) for half in halves))
        parts += [_letters(words[done:start]), f"(?:{'|'.join(ways)})"]
        done = end
    before = r"(?<!\d)(?<!\d\.)" if words[:1].isdigit() else ""
    after = r"(?!\.?\d)" if words[-1:].isdigit() and done < len(words) else ""
    return before + _EITHER.join(filter(None, [*parts, _letters(words[done:])])) + after


def _backwards(name: str) -> str:
    """Return a right-to-left name as it stands on the page. Its numbers still run from the left."""
    return _NUMBER.sub(lambda number: number[0][::-1], _skeleton(name)[::-1])


def _letters(words: str) -> str:
    patterns = []
    for cluster in filter(None, map(_skeleton, clusters_of(words))):
        pattern = _EITHER.join(
            re.escape(letter) if letter.isascii() else f"[{letter}{MISSING}]" for letter in cluster
        )
        # Each piece of a cluster, such as an Arabic letter and its dot, reads as the whole of it.
        repeats = not (cluster.isascii() or cluster.isdigit())
        patterns.append(f"{pattern}(?:{_GAP}?{pattern})*" if repeats else pattern)
    return _EITHER.join(patterns)
