"""The gallery of a folder's pages. Each page carries its own card, so none is forgotten."""

import base64
import contextlib
import io
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from railnomo.definition.catalogue import has_bundled
from railnomo.definition.model import Definition
from railnomo.draw.pdfium import opened, picture_of
from railnomo.files import write_files
from railnomo.web.document import Markup, asset, filled, style_sheet

_CARD = re.compile(rb'<script type="application/json" id="railnomo-card">(.*?)</script>')
_CARD_WITHIN_BYTES = 200_000
_PICTURE_PX = 480
_ALL_PICTURES_BYTES = 800_000
# Two releases that word the index differently must not rewrite each other's for ever.
_MOST_REWRITES = 20
_OF_RAILWAYS = (
    "Railway headway and capacity charts",
    "These charts are a planning aid, not a signalling design.",
)
_ENTRY = """<li><a href="$address"><span>$picture</span><b>$title</b></a><p>$applies</p></li>"""


@dataclass(frozen=True, order=True)
class _Card:
    order: float
    title: str
    question: str
    applies: str
    picture: str


def card_of(definition: Definition, pdf: bytes) -> dict[str, Any]:
    with opened(pdf) as document:
        # Drawn large and then shrunk, or every hairline would be a whole pixel wide.
        image = picture_of(document[0], 3 * _PICTURE_PX / max(document[0].get_size()))
    stream = io.BytesIO()
    image.convert("RGB").reduce(3).save(stream, "JPEG", quality=60)
    words = definition.words
    applies = words.applies and f"Use when {words.applies}"
    picture = base64.b64encode(stream.getvalue()).decode()
    return vars(_Card(definition.order, words.title, words.question, applies, picture))


def gallery_page(pages: Mapping[str, bytes], folder: Path) -> bytes:
    """Return the index of these pages and of those that earlier builds left in the folder."""
    found = {}
    for path in folder.glob("*.html"):
        with contextlib.suppress(OSError):
            if path.is_file():
                with path.open("rb") as stream:
                    found[path.stem] = stream.read(_CARD_WITHIN_BYTES)
    cards = [(card, name) for name, page in {**found, **pages}.items() if (card := _card_in(page))]
    groups: dict[str, list[str]] = {}
    room = _ALL_PICTURES_BYTES
    for card, name in sorted(cards):
        room -= len(card.picture)
        picture = filled('<img src="data:image/jpeg;base64,$data" alt="">', data=card.picture)
        groups.setdefault(card.question or "Other charts", []).append(
            filled(
                _ENTRY,
                address=quote(os.fsencode(f"{name}.html")),
                picture=picture if room > 0 else "",
                title=card.title,
                applies=card.applies,
            )
        )
    sections = (
        filled(
            "<h2>$question</h2><ul>$entries</ul>",
            question=question,
            entries=Markup("\n".join(rows)),
        )
        for question, rows in groups.items()
    )
    style = style_sheet("gallery.css")
    title, caveat = _OF_RAILWAYS if has_bundled(name for _, name in cards) else ("Nomographs", "")
    listing = Markup("\n".join(sections))
    return filled(
        asset("gallery.html"), style=style, title=title, caveat=caveat, groups=listing
    ).encode()


def settle_gallery(folder: Path) -> None:
    """Rewrite a folder's index until it lists the pages that are there.

    Another build may have added a page since this one made its index. Each build looks again after
    it has written, so the last to write has seen them all, and no lock is needed.
    """
    index = folder / "index.html"
    for _ in range(_MOST_REWRITES):
        wanted = gallery_page({}, folder)
        with contextlib.suppress(OSError):
            if index.read_bytes() == wanted:
                return
        write_files({index: wanted})


def _card_in(page: bytes) -> _Card | None:
    match = _CARD.search(page)
    try:
        table = json.loads(match[1]) if match else {}
        words = (str(table[key]) for key in ("title", "question", "applies", "picture"))
        return _Card(float(table["order"]), *words)
    except (ValueError, KeyError, TypeError):
        return None
