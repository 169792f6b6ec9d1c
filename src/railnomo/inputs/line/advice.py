"""Advice on a refused file: each cure is tried, and offered only with the line that it gives."""

import dataclasses
import re
import shlex
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import Any

from railnomo.errors import InputError
from railnomo.inputs.line.options import KEYS, LineOptions
from railnomo.rail.line import Line
from railnomo.tables.rows import Row, Table
from railnomo.tables.text import counted

# Blocks run from a metro's tens of metres to the few hundred km between loops in a desert.
SHORTEST_KM, LONGEST_KM = 0.02, 500.0
# Metres taken for km make the usual block longer than this.
LONGEST_USUAL_KM = 100.0
# A cure may only bring out the next doubt. Past three in a row, the result is a guess.
_MOST_CURES = 3
_MOST_OFFERS = 6
# Each trial reads the file again, so a long file gets fewer.
_FEWEST_TRIALS, _MOST_TRIALS, _ROWS_TRIED = 4, 40, 60_000


@dataclass(frozen=True)
class Cure:
    """New values for fields of ``LineOptions``, and the case in which they are right."""

    changes: Mapping[str, Any]
    when: str = ""


@dataclass(frozen=True)
class CellFault:
    """What is wrong with a row. It is raised only if that row is wanted."""

    text: str
    cures: tuple[Cure, ...] = ()


class DoubtError(InputError):
    """A refusal that an option might settle. The message itself names no cure that could mislead.

    ``must_choose`` says that one of the cures is needed, whatever else is wrong.
    """

    def __init__(self, message: str, cures: Iterable[Cure], *, must_choose: bool = False) -> None:
        super().__init__(message)
        self.cures, self.must_choose = tuple(cures), must_choose


def doubt(table: Table, row: Row | int, message: str, cures: Iterable[Cure]) -> DoubtError:
    return DoubtError(str(table.error(row, message)), cures)


def advised(
    error: DoubtError, options: LineOptions, read: Callable[[LineOptions], Line], rows: int
) -> InputError:
    """Add each cure that gives a plausible line to the refusal. ``rows`` is the file's size."""
    trials = max(_FEWEST_TRIALS, min(_MOST_TRIALS, _ROWS_TRIED // max(rows, 1)))
    waiting: deque[tuple[Cure, ...]] = deque((cure,) for cure in error.cures)
    offers: list[str] = []
    next_fault = ""
    while waiting and trials and len(offers) < _MOST_OFFERS:
        cures = waiting.popleft()
        changes = _combined(cures)
        trials -= 1
        try:
            line = read(_changed(options, changes))
        except InputError as refusal:
            next_fault = next_fault or f" With {_typed(changes)}: {refusal}"
            if isinstance(refusal, DoubtError) and len(cures) < _MOST_CURES:
                settled = changes.keys() - {"where"}
                fresh = (cure for cure in refusal.cures if settled.isdisjoint(cure.changes))
                waiting.extend((*cures, cure) for cure in fresh)
            continue
        if _is_plausible(line):
            offers.append(_offer(cures, line))
    if offers:
        return InputError(f"{error} Try {'; or '.join(offers)}.")
    return InputError(f"{error}{next_fault if error.must_choose else ''}")


def _is_plausible(line: Line) -> bool:
    blocks = line.blocks_km
    return SHORTEST_KM <= median(blocks) <= LONGEST_USUAL_KM and max(blocks) <= LONGEST_KM


def _combined(cures: Iterable[Cure]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for cure in cures:
        for field, value in cure.changes.items():
            changes[field] = (*changes.get(field, ()), *value) if field == "where" else value
    return changes


def _changed(options: LineOptions, changes: Mapping[str, Any]) -> LineOptions:
    where = (*options.where, *changes.get("where", ()))
    return dataclasses.replace(options, **{**changes, "where": where})


def _typed(changes: Mapping[str, Any]) -> str:
    """Write changes as they are typed on the command line."""
    words: list[str] = []
    for field, value in changes.items():
        option = f"--{KEYS[field].replace('_', '-')}"
        for one in value if field == "where" else (value,):
            # The range has the vowel marks of Thai and Indian scripts, which need no quotes.
            plain = one is True or re.fullmatch(r"[\w.=+/:\u0300-\u1fff-]+", one)
            words += [option] if one is True else [option, one if plain else shlex.quote(one)]
    return " ".join(words)


def _offer(cures: tuple[Cure, ...], line: Line) -> str:
    when = " and ".join(cure.when for cure in cures if cure.when)
    gives = f"{counted(len(line.blocks_km), 'block')}, {line.length_km:,.3f} km, {line.name}"
    return f"{_typed(_combined(cures))}{f' if {when}' if when else ''} ({gives})"
