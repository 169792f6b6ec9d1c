"""Building a set of sheets. Nothing is written until every one of them has passed."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import TYPE_CHECKING

from railnomo.chart.definition import Definition
from railnomo.errors import CheckError
from railnomo.files import check_writable, write_files
from railnomo.jobs.request import Request, definitions_for

if TYPE_CHECKING:
    from railnomo.jobs.products import Products


def build_set(request: Request, tell: Callable[[str], None], processes: int = 1) -> list[Path]:
    """Return the files written. ``tell`` is given progress and warnings."""
    definitions = definitions_for(request)
    check_writable(request.output)
    made: dict[str, Products] = {}
    if len(definitions) > 1:
        tell(f"Building {len(definitions)} sheets.")
    for products in _each(definitions, request, min(processes, len(definitions))):
        made[products.name] = products
        tell(f"[{len(made)}/{len(definitions)}] {products.summary}")
        for warning in products.warnings:
            tell(warning)

    from railnomo.jobs.products import shared_files

    ordered = [(definition, made[definition.name]) for definition in definitions]
    files = {
        request.output / f"{products.name}.{kind}": products.files[kind]
        for _, products in ordered
        for kind in request.formats
    }
    files |= shared_files(request, ordered)
    write_files(files)
    return list(files)


def _products(definition: Definition, request: Request) -> "Products":
    # Imported here so that the workers can start before this process has loaded the libraries.
    from railnomo.jobs.products import products_of

    return products_of(definition, request)


def _each(definitions: list[Definition], request: Request, processes: int) -> Iterator["Products"]:
    if processes < 2:
        yield from (_products(definition, request) for definition in definitions)
        return
    # Not fork: Typst's threads would be missing in the copy. A worker ignores Ctrl-C while it
    # starts, and then dies of it without a traceback.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(processes, context, _die_quietly)
    longest_first = sorted(definitions, key=lambda it: -len(it.relations))
    try:
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            futures = [pool.submit(_products, it, request) for it in longest_first]
        finally:
            signal.signal(signal.SIGINT, handler)
        yield from (future.result() for future in as_completed(futures))
    except BrokenProcessPool:
        raise CheckError(
            "A process of the build was stopped, so nothing was written. Try again with --jobs 1."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _die_quietly() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
