"""What a page's script is told of its sheet: the recovered scales, the steps and the rules.

It is not told the equation. A reading in the browser, like one from the PDF, comes from the ticks.
"""

from typing import Any

from railnomo.chart.ruler import HAND_MM, PERCENTILE_95
from railnomo.chart.steps import leading_to, variable_of
from railnomo.chart.track import EDGE_MM, Track
from railnomo.definition.expression import Expression
from railnomo.definition.model import Definition, Rule
from railnomo.readback.printed import Printed
from railnomo.readback.recover import Recovered


def sheet_data(sheet: Printed) -> dict[str, Any]:
    manifest = sheet.manifest
    definition, shortcut = manifest.definition, manifest.definition.shortcut
    result = definition.quantities[definition.result]
    return {
        "handMm": HAND_MM,
        "percentile": PERCENTILE_95,
        "edgeMm": EDGE_MM,
        "inputs": [_input(definition, key) for key in definition.ranges],
        "example": manifest.example,
        "scales": {key: _scale(definition, it) for key, it in sheet.scales.items()},
        "steps": manifest.steps_data,
        "conditions": [_rule(definition, it) for it in definition.conditions],
        "cautions": [_rule(definition, it) for it in definition.cautions],
        "shortcut": shortcut
        and {
            **_rule(definition, shortcut.when),
            "targets": [it.target for it in leading_to(manifest.steps, shortcut.read)],
        },
        "unit": result.unit,
        "secondUnit": result.second and result.second.unit,
        "rounding": definition.safe_rounding,
        "bandName": "Critical block" if manifest.line else "Band",
    }


def _input(definition: Definition, key: str) -> dict[str, Any]:
    quantity = definition.quantities[key]
    low, high = definition.ranges[key]
    whole = quantity.limits.whole
    return {
        "key": key,
        "name": quantity.name,
        "unit": quantity.unit,
        "low": low,
        "high": high,
        "whole": whole,
    }


def _track(track: Track) -> dict[str, Any]:
    return {
        "start": track.start_mm.round(6).tolist(),
        "direction": track.direction().round(9).tolist(),
        "length": round(track.length_mm, 6),
        "along": track.along_mm.round(6).tolist(),
        "values": [float(f"{value:.13g}") for value in track.values],
        "bends": [] if track.bends is None else track.bends.round(6).tolist(),
        "openEnded": track.open_ended,
    }


def _scale(definition: Definition, scale: Recovered) -> dict[str, Any]:
    drawn, key = scale.drawn, variable_of(scale.drawn.id)
    quantity = definition.quantities[key]
    data = {
        "variable": key,
        "side": drawn.side,
        "isInput": drawn.role == "input",
        "name": quantity.name or f"point {drawn.symbol}",
        "unit": quantity.unit,
        "track": _track(scale.track),
    }
    if scale.far_ticks:
        data["fine" if drawn.far_side == "fine" else "second"] = _track(scale.far_track)
    if curve := definition.banded.get(key):
        data["bands"] = list(zip(curve.xs, curve.bands, strict=True))
    return data


def _rule(definition: Definition, rule: Rule) -> dict[str, Any]:
    return {"test": _tree(rule.holds.given(definition.constants)), "text": rule.text}


def _tree(node: Expression) -> list[Any]:
    if node.op in ("number", "name"):
        return [node.op, node.number if node.op == "number" else node.name]
    points = [node.curve.xs, node.curve.ys] if node.curve else []
    return [node.op, *map(_tree, node.args), *points]
