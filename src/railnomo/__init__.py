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
        Journey,
        Line,
        PaperComparison,
        Plan,
        Reading,
        ServiceCapacity,
        ServiceHeadway,
        SignalPlan,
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
        plan_signals,
        read,
        run,
        run_path,
        service_capacity,
        service_handout,
        service_headway,
        service_signals,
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
    "Journey",
    "Line",
    "PaperComparison",
    "Plan",
    "Reading",
    "ServiceCapacity",
    "ServiceHeadway",
    "SignalPlan",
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
    "plan_signals",
    "read",
    "run",
    "run_path",
    "service_capacity",
    "service_handout",
    "service_headway",
    "service_signals",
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
