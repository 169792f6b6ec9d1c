"""Printable nomographs for railway headway and capacity, proved from their own PDF.

The names in ``__all__`` are the whole public interface. Every submodule is private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from railnomo.errors import CheckError, InputError

if TYPE_CHECKING:
    from railnomo.api import (
        Calculation,
        Capacity,
        Compression,
        Headway,
        Line,
        PaperComparison,
        Plan,
        Reading,
        Unworkable,
        Validation,
        build,
        calc,
        calc_cases,
        capacity,
        compare_paper,
        handout,
        headway,
        list_charts,
        load_line,
        new,
        occupancy,
        read,
        tracks,
        validate,
    )

__all__ = [
    "Calculation",
    "Capacity",
    "CheckError",
    "Compression",
    "Headway",
    "InputError",
    "Line",
    "PaperComparison",
    "Plan",
    "Reading",
    "Unworkable",
    "Validation",
    "build",
    "calc",
    "calc_cases",
    "capacity",
    "compare_paper",
    "handout",
    "headway",
    "list_charts",
    "load_line",
    "new",
    "occupancy",
    "read",
    "tracks",
    "validate",
]


def __getattr__(name: str) -> Any:
    # The command line imports this package too, and must not wait for the drawing libraries.
    if name not in __all__:
        raise AttributeError(f"module 'railnomo' has no attribute '{name}'")
    return getattr(importlib.import_module("railnomo.api"), name)


def __dir__() -> list[str]:
    return __all__
