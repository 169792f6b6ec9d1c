"""A finished sheet, opened from its PDF alone."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pypdfium2
import pypdfium2.raw as pdfium

from railnomo.chart.manifest import ATTACHMENT, Manifest, read_manifest
from railnomo.chart.ruler import Nomogram
from railnomo.definition.catalogue import chart_names, open_definition
from railnomo.definition.model import Definition
from railnomo.draw.pdfium import opened
from railnomo.errors import CheckError, InputError
from railnomo.readback.contours import RecoveredContours, recover_contours
from railnomo.readback.grids import RecoveredGrid, recover_grid
from railnomo.readback.ink import Ink, ink_of
from railnomo.readback.recover import Recovered, recover

_MOST_BYTES = 50_000_000


class NotASheetError(InputError):
    """A PDF that opens, but is something else."""


@dataclass(frozen=True)
class Printed:
    origin: str
    pdf: bytes
    manifest: Manifest
    ink: Ink
    scales: Mapping[str, Recovered]
    unreadable: tuple[str, ...]
    """Why each scale that is not among these, the grids or the contours could not be recovered."""
    grids: Mapping[str, RecoveredGrid] = field(default_factory=dict)
    contours: Mapping[str, RecoveredContours] = field(default_factory=dict)

    @cached_property
    def bundled(self) -> Definition | None:
        """Our chart that this is a sheet of. A user's own may have taken one of our names."""
        definition = self.manifest.definition
        if definition.name not in chart_names(with_running=True):
            return None
        ours = open_definition(definition.name)
        same = ours.table["equation"] == definition.table["equation"]
        return ours if same and ours.ranges.keys() == definition.ranges.keys() else None

    @cached_property
    def nomogram(self) -> Nomogram:
        if self.unreadable:
            raise CheckError(
                f"{self.origin} cannot be read. {self.unreadable[0]} Build the sheet again."
            )
        scales, manifest = self.scales, self.manifest
        return Nomogram(
            manifest.definition,
            manifest.steps,
            {
                **{key: scale.track for key, scale in scales.items()},
                **{key: recovered.grid for key, recovered in self.grids.items()},
                **{key: recovered.field for key, recovered in self.contours.items()},
            },
            manifest.starts,
            {
                key: scale.far_track
                for key, scale in scales.items()
                if scale.drawn.far_side == "fine"
            },
            misses_along=manifest.format == 1,
        )


def open_sheet(path: str | os.PathLike[str]) -> Printed:
    file = Path(path)
    try:
        if file.exists() and not file.is_file():
            raise InputError(f"{file} is not a file. Give the path of a sheet's PDF.")
        if file.stat().st_size > _MOST_BYTES:
            raise NotASheetError(f"{file} is too large to be a railnomo sheet. Check the path.")
        return printed_sheet(file.read_bytes(), str(file))
    except OSError as error:
        raise InputError(
            f"Cannot read {file}: {error.strerror}. Give the path of a PDF from railnomo build."
        ) from None


def printed_sheet(pdf: bytes, origin: str) -> Printed:
    # PDFium would open what is left of a file that was cut short, and find no sheet in it.
    if pdf.startswith(b"%PDF") and b"%%EOF" not in pdf[-2048:]:
        raise InputError(f"{origin} is cut short. Copy it again, or build it again.")
    try:
        with opened(pdf) as document:
            attached = map(document.get_attachment, range(document.count_attachments()))
            found = next((file for file in attached if file.get_name() == ATTACHMENT), None)
            if found is None or len(document) != 1:
                raise NotASheetError(
                    f"{origin} is not a railnomo sheet. Give the one-page PDF of a chart, as "
                    "railnomo build wrote it."
                )
            manifest = read_manifest(bytes(found.get_data()), origin)
            page = document[0]
            page.set_rotation(0)  # a viewer may have saved it turned
            ink = ink_of(page)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise InputError(
                f"{origin} is encrypted. Give a copy with no password, as railnomo build wrote it."
            ) from None
        raise InputError(
            f"{origin} is not a railnomo sheet: it does not open as a PDF. Give a PDF from "
            "railnomo build, or build it again."
        ) from None
    scales: dict[str, Recovered] = {}
    grids: dict[str, RecoveredGrid] = {}
    contours: dict[str, RecoveredContours] = {}
    unreadable = []
    rails = {step.target: step.sources[0] for step in manifest.steps if step.kind == "ladder"}
    closely = manifest.format > 1 and bool(manifest.definition.banded)
    for drawn in manifest.scales:
        try:
            if drawn.shape == "grid":
                grids[drawn.id] = recover_grid(ink, drawn)
                continue
            if drawn.shape == "contours":
                contours[drawn.id] = recover_contours(ink, drawn)
                continue
            other = scales.get(rails.get(drawn.id, ""))
            scales[drawn.id] = recover(ink, drawn, other.track if other else None, closely)
        except CheckError as error:
            unreadable.append(str(error))
    return Printed(origin, pdf, manifest, ink, scales, tuple(unreadable), grids, contours)
