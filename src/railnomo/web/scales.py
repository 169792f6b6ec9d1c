"""A sheet's scales as a page's script is told of them: the tables recovered from the ink."""

from typing import Any

from railnomo.chart.grid import EDGE_SHARE, STENCIL, Grid
from railnomo.chart.steps import variables_of
from railnomo.chart.track import Locus, Track
from railnomo.definition.expression import Array
from railnomo.readback.printed import Printed


def scales_data(sheet: Printed) -> dict[str, Any]:
    definition, scales = sheet.manifest.definition, {}
    for drawn in sheet.manifest.scales:
        keys = variables_of(drawn.id)
        names = " and ".join(definition.quantities[key].name for key in keys)
        data: dict[str, Any] = {
            "keys": keys,
            "name": names or f"point {drawn.symbol}",
            "locus": _locus(sheet.nomogram.loci[drawn.id]),
        }
        if curve := definition.banded.get(keys[0]):
            data["bands"] = list(zip(curve.xs, curve.bands, strict=True))
        scales[drawn.id] = data
    return scales


def _locus(locus: Locus) -> dict[str, Any]:
    if isinstance(locus, Grid):
        return {
            "kind": "grid",
            "ticks": [_values(family) for family in locus.values],
            "nodes": _rounded(locus.nodes_mm),
            "stencil": STENCIL,
            "edgeShare": EDGE_SHARE,
        }
    assert isinstance(locus, Track)
    return {
        "kind": "track",
        "path": _rounded(locus.path_mm),
        "along": _rounded(locus.along_mm),
        "values": _values(locus.values),
        "bends": None if locus.bends is None else _rounded(locus.bends),
        "openEnded": locus.open_ended,
    }


def _rounded(numbers: Array) -> Any:
    return numbers.round(6).tolist()


def _values(values: Array) -> list[float]:
    return [float(f"{value:.13g}") for value in values]
