"""The file that a job is asked to write: checking its name, and writing a diagram to it."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from railnomo.errors import InputError, suggest
from railnomo.files import check_writable, write_files
from railnomo.paper import PAPERS
from railnomo.tables.text import listed

if TYPE_CHECKING:
    from railnomo.draw.diagrams.plates import Plate

Tell = Callable[[str], None]
"""Receives a job's notes and warnings."""

DIAGRAM_SUFFIXES = (".pdf", ".svg", ".png")


def output_path(name: str | os.PathLike[str], suffixes: Sequence[str], option: str) -> Path:
    """Refuse a file that could not be written, before any work is spent on it."""
    path = Path(name)
    if path.suffix.lower() not in suffixes:
        endings = listed(suffixes, "or")
        raise InputError(f"{option} '{name}': give a file name that ends in {endings}.")
    check_writable(path.parent)
    return path


def write_diagram(plate: "Plate", path: Path, tell: Tell) -> None:
    from railnomo.draw.diagrams.plates import render_plate
    from railnomo.draw.fonts import missing_glyph_note

    write_files({path: render_plate(plate, path.suffix)})
    if warning := missing_glyph_note(plate.words):
        tell(warning)
    tell(f"Wrote {path}")


def check_paper(paper: str) -> None:
    if paper not in PAPERS:
        raise InputError(f"There is no paper '{paper}'. {suggest(paper, PAPERS)}")
