"""Building a set of sheets. Nothing is written until every one of them has passed."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from railnomo.files import check_writable, write_files
from railnomo.jobs.request import Request, definitions_for
from railnomo.jobs.workers import in_parallel
from railnomo.paper import SUFFIXES


def build_set(request: Request, tell: Callable[[str], None], processes: int = 1) -> list[Path]:
    """Return the files written. ``tell`` is given progress and warnings."""
    definitions = definitions_for(request, tell)
    check_writable(request.output)
    if len(definitions) > 1:
        tell(f"Building {len(definitions)} sheets.")

    # The drawing libraries are slow to load, and bad input should not wait for them.
    from railnomo.jobs.cure import with_cure
    from railnomo.jobs.failure import UndrawableError
    from railnomo.jobs.products import products_of, shared_files

    longest_first = sorted(definitions, key=lambda definition: -len(definition.relations))
    results = in_parallel(partial(products_of, request), longest_first, processes)
    made = {}
    try:
        with closing(results):
            for products in results:
                made[products.name] = products
                tell(f"[{len(made)}/{len(definitions)}] {products.summary}")
                for warning in products.warnings:
                    tell(warning)
    except UndrawableError as refused:
        failed = next(definition for definition in definitions if definition.name == refused.chart)
        if refused.keys:
            tell(f"{failed.name} failed its checks. Looking for a change that builds.")
        line = request.line_of(failed)
        raise with_cure(refused, failed, request.paper, line, options=True) from None
    ordered = [(definition, made[definition.name]) for definition in definitions]
    files = {
        request.output / f"{products.name}.{SUFFIXES[kind]}": products.files[kind]
        for _, products in ordered
        for kind in request.formats
    }
    files |= shared_files(request, ordered)
    write_files(files)
    if "html" in request.formats:
        from railnomo.web.gallery import settle_gallery

        settle_gallery(request.output)
    return list(files)
