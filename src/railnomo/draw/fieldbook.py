"""Many sheets bound as one bookmarked PDF, behind pages that say which to use, and how."""

from collections.abc import Sequence
from typing import Any

from railnomo.definition.catalogue import has_bundled, open_definition
from railnomo.definition.model import Definition, Words
from railnomo.draw.fonts import MM_PER_PT
from railnomo.draw.pdfium import opened
from railnomo.draw.typeset import typeset
from railnomo.paper import PAPERS

# The charts that are drawn for one line, which a general book lists but cannot hold.
_FOR_ONE_LINE = {
    "route": ("Trains run at any two steady speeds.", "--line LINE"),
    "running": (
        "Trains accelerate, brake and stop.",
        "--line LINE --service FILE --leader NAME --follower NAME",
    ),
}


def field_book(sheets: Sequence[tuple[Definition, bytes]], paper: str) -> bytes:
    groups: dict[str, list[dict[str, Any]]] = {}
    files = {}
    for index, (definition, pdf) in enumerate(sheets):
        with opened(pdf) as document:
            size = [side * MM_PER_PT for side in document[0].get_size()]
        files[f"{index}.pdf"] = pdf
        entry = _entry(definition.words) | {"file": f"{index}.pdf", "size": size}
        groups.setdefault(definition.words.question or "Other charts", []).append(entry)
    bound = {definition.name for definition, _ in sheets}
    for name, (applies, options) in _FOR_ONE_LINE.items():
        if name not in bound and (words := open_definition(name).words).question in groups:
            command = f"railnomo build {name} {options}"
            groups[words.question].append(_entry(words) | {"applies": applies, "command": command})
    data = {"page": PAPERS[paper], "groups": list(groups.items()), "railway": has_bundled(bound)}
    return typeset("fieldbook", data, files=files)


def _entry(words: Words) -> dict[str, Any]:
    applies = words.applies[:1].upper() + words.applies[1:]
    return {"title": words.title, "applies": applies, "warns": bool(words.warning)}
