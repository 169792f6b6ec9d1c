"""Users' text: made safe to print, quoted in messages, and compared loosely."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

# Terminal colour codes, zero-width spaces, and the marks that override the direction of writing.
_INVISIBLE = re.compile("\x1b\\[[0-9;]*[A-Za-z]|[\u200b\ufeff\u202a-\u202e\u2066-\u2069]")
_BREAKS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029][\x00-\x20\x7f-\x9f\u2028\u2029]*")
_LATIN_ACCENTS = re.compile("[\u0300-\u036f]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_BLANKS = frozenset({"", "-", "--", "–", "—"})


def clean(text: str) -> str:
    """Return the text on one line and without control characters."""
    if not (text.isascii() and text.isprintable()):
        text = _BREAKS.sub(" ", _INVISIBLE.sub("", text)).replace("\xa0", " ")
        text = unicodedata.normalize("NFC", text)
    return text.strip()


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or has the dash that people type for nothing."""
    return cell in _BLANKS


def quoted(text: str) -> str:
    text = clean(text[:200])
    return f"'{text}'" if len(text) <= 50 else f"'{text[:47]}...'"


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


def listed(items: Iterable[str], last: str = "and", most: int = 8) -> str:
    """Join items as a sentence does, cutting a long list short."""
    names = list(items)
    if len(names) > most:
        return f"{', '.join(names[:most])} {last} {len(names) - most:,} more"
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(number: int, noun: str) -> str:
    """Print "1 block" or "7 blocks"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rows_named(numbers: Sequence[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(map(str, numbers))}"


def fold(text: str) -> str:
    """Return the text without its letter case, Latin accents and doubled spaces."""
    bare = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", clean(text)))
    return " ".join(unicodedata.normalize("NFC", bare).casefold().split())


@lru_cache(maxsize=1024)
def words(title: str) -> tuple[str, ...]:
    """Split ``CUM_DISTANCE``, ``cumDistance`` or ``Cum. distance`` into the same Latin words."""
    return tuple(re.findall(r"[a-z]+", fold(_CAMEL_HUMP.sub(" ", title[:200]))))


def mentions(title: str, vocabulary: str) -> bool:
    """Whether a title has one of the space-separated words.

    Thai and Chinese put no spaces between words, so theirs are found anywhere in the title.
    """
    own = words(title)
    folded = "" if title.isascii() else fold(title[:200])
    return any(
        word in own if word.isascii() else bool(folded) and fold(word) in folded
        for word in vocabulary.split()
    )
