"""Many sheets bound as one bookmarked PDF, behind a page that says which to use."""

from collections.abc import Sequence
from typing import Any

from railnomo.definition.model import Definition
from railnomo.draw.fonts import MM_PER_PT
from railnomo.draw.pdfium import opened
from railnomo.draw.typeset import typeset
from railnomo.paper import PAPERS


def field_book(sheets: Sequence[tuple[Definition, bytes]], paper: str) -> bytes:
    groups: dict[str, list[dict[str, Any]]] = {}
    files = {}
    for index, (definition, pdf) in enumerate(sheets):
        with opened(pdf) as document:
            size = [it * MM_PER_PT for it in document[0].get_size()]
        files[f"{index}.pdf"] = pdf
        words = definition.words
        groups.setdefault(words.question or "Other charts", []).append(
            {
                "file": f"{index}.pdf",
                "title": words.title,
                "applies": words.applies[:1].upper() + words.applies[1:],
                "warns": bool(words.warning),
                "size": size,
            }
        )
    data = {"page": PAPERS[paper], "groups": list(groups.items())}
    return typeset("fieldbook", data, files=files)
