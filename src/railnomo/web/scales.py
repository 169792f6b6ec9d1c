"""A sheet's scales as a page's script is told of them: the tables recovered from the ink."""

import base64
from typing import Any

import numpy as np

from railnomo.chart.contours.field import Field
from railnomo.chart.grid import EDGE_SHARE, STENCIL, Grid
from railnomo.chart.steps import variables_of
from railnomo.chart.track import Track
from railnomo.definition.expression import Array
from railnomo.readback.bands import inked_bands
from railnomo.readback.printed import Printed

# For each node of a contour chart's tables. As JSON numbers they would fill the page's 1 MB.
_VALUE_BYTES, _SLOPE_BYTES = 3, 2


def scales_data(sheet: Printed) -> dict[str, Any]:
    manifest, banded, scales = sheet.manifest, inked_bands(sheet), {}
    axes = {step.target: step.sources for step in manifest.steps if step.kind == "contour"}
    for drawn in manifest.scales:
        # A point among contours is placed by the values on their axes.
        keys = [key for own in axes.get(drawn.id, [drawn.id]) for key in variables_of(own)]
        names = " and ".join(manifest.definition.quantities[key].name for key in keys)
        data: dict[str, Any] = {"keys": keys, "name": names or f"point {drawn.symbol}"}
        locus = sheet.nomogram.loci[drawn.id]
        if isinstance(locus, Field):
            data["locus"] = _field(sheet, locus) | {"axes": axes[drawn.id]}
        elif isinstance(locus, Grid):
            data["locus"] = _grid(locus)
        else:
            assert isinstance(locus, Track)
            data["locus"] = _track(locus)
        if inked := banded.get(drawn.id):
            data["bands"] = {"edges": inked.edges, "names": list(map(inked.name, inked.bands))}
        scales[drawn.id] = data
    return scales


def _track(track: Track) -> dict[str, Any]:
    return {
        "kind": "track",
        "path": track.path_mm.round(6).tolist(),
        "along": track.along_mm.round(6).tolist(),
        "values": _values(track.values),
        "bends": None if track.bends is None else track.bends.round(6).tolist(),
        "openEnded": track.open_ended,
    }


def _grid(grid: Grid) -> dict[str, Any]:
    return {
        "kind": "grid",
        "ticks": [_values(family) for family in grid.values],
        "nodes": grid.nodes_mm.round(6).tolist(),
        "stencil": STENCIL,
        "edgeShare": EDGE_SHARE,
    }


def _field(sheet: Printed, field: Field) -> dict[str, Any]:
    surface = sheet.manifest.definition.surface
    return {
        "kind": "field",
        "box": field.box_mm,
        "size": field.values.shape[::-1],
        "readings": _packed(field.values, _VALUE_BYTES),
        "logSlopes": _packed(np.log(field.slopes), _SLOPE_BYTES),
        "regions": [
            {
                "name": surface.band(int(region.name)),
                "outlines": [outline.round(2).tolist() for outline in region.outlines],
            }
            for region in field.regions
            if surface
        ],
    }


def _packed(table: Array, size: int) -> dict[str, Any]:
    """Return a table as whole numbers of ``size`` bytes, lowest byte first, in base 64."""
    low, high = _values(np.array([table.min(), table.max()]))
    step = (high - low) / (256**size - 1) or 1.0
    counts = np.rint((table.ravel() - low) / step).astype("<u4")
    data = counts.view(np.uint8).reshape(-1, 4)[:, :size].tobytes()
    return {"low": low, "step": step, "size": size, "data": base64.b64encode(data).decode()}


def _values(values: Array) -> list[float]:
    return [float(f"{value:.13g}") for value in values]
