"""The two ways a job can fail."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the place and the cure; a command exits 2."""


class CheckError(RuntimeError):
    """A sheet failed its checks and was not written; a command exits 1."""


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """Return the sentence that follows "unknown ...": the nearest name, ``otherwise``, or all."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    near = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=0.6)
    if near:
        return f"Did you mean '{folded[near[0]]}'?"
    if otherwise:
        return otherwise
    return f"Choose from: {', '.join(names)}." if names else "There is none to choose from."
