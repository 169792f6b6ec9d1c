"""The files that a build makes of each proved sheet, and those that it makes of them all."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from railnomo.definition.model import Definition
from railnomo.definition.numbers import plain, round_up
from railnomo.draw.fieldbook import field_book
from railnomo.draw.fonts import missing_glyph_note
from railnomo.draw.typeset import png_of
from railnomo.jobs.advice import too_wide_note
from railnomo.jobs.derive import chosen_form
from railnomo.jobs.failure import UndrawableError
from railnomo.jobs.request import Request
from railnomo.jobs.running import running_summary, widest_proved
from railnomo.web.gallery import gallery_page
from railnomo.web.page import chart_page


@dataclass(frozen=True)
class Products:
    name: str
    files: Mapping[str, bytes]
    """By format. The PDF is always among them."""
    summary: str
    warnings: tuple[str, ...]


def products_of(request: Request, definition: Definition) -> Products:
    line = request.line_of(definition)
    try:
        choice = None if definition.relations else chosen_form(definition, request.paper, line)
        proved = choice.proved if choice else widest_proved(definition, request.paper, line)
    except UndrawableError as refused:
        refused.chart = definition.name
        raise
    files = {"pdf": proved.printed.pdf}
    if {"svg", "html"} & {*request.formats}:
        files["svg"] = proved.sheet.typeset("svg")
    if "png" in request.formats:
        files["png"] = png_of(files["pdf"])
    if "html" in request.formats:
        files["html"] = chart_page(proved.printed, files["svg"])
    if "pynomo" in request.formats:
        from railnomo.draw.script.script import pynomo_script

        files["pynomo"] = pynomo_script(proved.problem, proved.sheet.manifest)
    error = plain(round_up(proved.sheet.manifest.accuracy.at_example))
    proof = running_summary(proved) or (
        f"{proved.verdict.cases:,} cases read back, the worst {proved.verdict.worst_mm:.3f} mm out"
    )
    summary = (
        f"{definition.name}: {proof}; hand error "
        f"±{definition.quantities[definition.result].with_unit(error)} at the example."
    )
    words = json.dumps(definition.table, ensure_ascii=False).replace('"', " ")
    chosen = choice.note if choice else None
    warnings = filter(None, (chosen, too_wide_note(proved), missing_glyph_note(words)))
    return Products(definition.name, files, summary, tuple(warnings))


def shared_files(
    request: Request, made: Sequence[tuple[Definition, Products]]
) -> dict[Path, bytes]:
    files = {}
    if "pdf" in request.formats and (request.field_book or not request.charts):
        sheets = [(definition, products.files["pdf"]) for definition, products in made]
        files[request.output / "field-book.pdf"] = field_book(sheets, request.paper)
    if "html" in request.formats:
        pages = {products.name: products.files["html"] for _, products in made}
        files[request.output / "index.html"] = gallery_page(pages, request.output)
    return files
