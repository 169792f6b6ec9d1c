"""Right-to-left names in left-to-right sentences.

Left to itself, Unicode's algorithm joins two such names and whatever stands between them into one
run, so "A – B" prints as "B – A" and "A 4.2 km" as "4.2 A km". Each name is therefore isolated.
"""

import re
from functools import cache

_ISOLATE, _END_ISOLATE = "\u2067", "\u2069"
# Marks, embeddings, overrides and isolates. One left open in a name would turn its whole sentence.
_CONTROLS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
"""Hebrew, Arabic, Syriac, Thaana and their neighbours, with their presentation forms."""
RIGHT_TO_LEFT = re.compile(f"[{_LETTERS}]")
_ENGLISH = re.compile("[A-Za-z]| – ")


@cache
def _run_pattern(across_commas: bool) -> re.Pattern[str]:
    word = f"[{_LETTERS}][{_LETTERS}\u200c\u200d]*+"
    # What may stand between two words of one name. A spaced dash or an arrow parts two names.
    link = r"(?:[ \xa0\d'\"’/_+&-]|[.,:;!?–](?! )" + (r"|[.,:;!?] " if across_commas else "") + ")"
    words = f"{word}(?:{link}++{word})*+"
    # A whole number that ends a name, as in "Terminal 2", and is not the start of a quantity.
    number = r"(?:[ -]?\d{1,4}(?=$|…|\)| [–(]|[,.;:](?!\d)))?"
    bracket = rf"(?: ?\((?:{words}{number}|\d+)(?:\)|(?=…)))?"
    stop = "[.!?]?" if across_commas else ""
    return re.compile(f"{words}['’]?{number}{bracket}…?{stop}")


def right_to_left_runs(text: str) -> list[tuple[int, int]]:
    """Return the start and end of each name or phrase that is read from the right.

    In an English sentence a comma parts two names. A text with no Latin letter and no pair of
    names is taken for a right-to-left sentence, whose punctuation belongs to it.
    """
    if not RIGHT_TO_LEFT.search(text):
        return []
    return [run.span() for run in _run_pattern(not _ENGLISH.search(text)).finditer(text)]


def without_controls(text: str) -> str:
    return _CONTROLS.sub("", text)


def isolated(text: str) -> str:
    """Wrap each right-to-left run so that it takes its place in the sentence as one word does."""
    pieces, done = [], 0
    for start, end in right_to_left_runs(text):
        pieces += [text[done:start], _ISOLATE, text[start:end], _END_ISOLATE]
        done = end
    # A name that was cut short ends a sentence without a fourth dot.
    return "".join([*pieces, text[done:]]).replace(f"…{_END_ISOLATE}.", f"…{_END_ISOLATE}")
