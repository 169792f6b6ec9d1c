"""Read a train from a railtoolkit rolling-stock file."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from railnomo.errors import suggest
from railnomo.inputs.service.railtoolkit import LABELS, Item, chosen, open_schema
from railnomo.inputs.service.ranges import LENGTH_M, RATE_MS2, TOP_SPEED_KMH, bounded
from railnomo.rail.limits import Limit
from railnomo.rail.running.run import KMH_PER_MS
from railnomo.rail.running.traction import (
    POWERED,
    Effort,
    Forces,
    Performance,
    Vehicle,
    VehicleType,
    carries_passengers,
    performance_of,
)
from railnomo.tables.text import counted, listed, quoted

_RESISTANCES = ("base_resistance", "rolling_resistance", "air_resistance")
_VEHICLE_KEYS = (
    *LABELS,
    *("picture", "power_type", "vehicle_type", "length", "mass", "load_limit", "mass_traction"),
    *("speed_limit", "a_braking", "rotation_mass", "tractive_effort", *_RESISTANCES),
)
_MASS_T = Limit(0.1, 10_000, "t")
_LOAD_T = Limit(0, 10_000, "t")
_RESISTANCE = Limit(0, 100, "per mille")
_ROTATION = Limit(1, 2, "")
_BRAKING_MS2 = Limit(-RATE_MS2.most, -RATE_MS2.least, RATE_MS2.unit)
_EFFORT = {"speed": Limit(0, TOP_SPEED_KMH.most, "km/h"), "force": Limit(0, 1e7, "N")}


@dataclass(frozen=True)
class StockFile:
    name: str
    performance: Performance
    """Its speed is infinite if no vehicle has a limit."""
    understood: tuple[str, ...]


def read_stock(path: Path, train_id: str | None, option: str) -> StockFile:
    """Read the file's only train, or the one with this id. ``option`` is how an id is given."""
    file = open_schema(path, "rolling-stock", ("trains", "vehicles"))
    train = chosen(file, "trains", file.items("trains", (*LABELS, "formation")), train_id, option)
    items: dict[str, Item] = {}
    for item in file.items("vehicles", _VEHICLE_KEYS):
        if items.setdefault(item.identity, item) is not item:
            raise item.fault("id", f"{quoted(item.identity)} is used twice. Give each its own.")
    formation = [
        str(name) if isinstance(name, str | int) else "" for name in train.sequence("formation")
    ]
    for name in formation:
        if name not in items:
            raise train.fault("formation", f"no vehicle {quoted(name)}. {suggest(name, items)}")
    used = {name: _vehicle(items[name]) for name in dict.fromkeys(formation)}
    vehicles = [used[name] for name in formation]
    if not any(vehicle.effort for vehicle in vehicles):
        raise train.fault("formation", "nothing pulls it. Add a traction unit or a multiple unit.")
    performance = performance_of(vehicles)
    if complaint := LENGTH_M.complaint(performance.length_m):
        raise train.fault("formation", f"its length in all: {complaint}")
    traction = performance.traction
    assert isinstance(traction, Forces)
    if traction.accel_ms2(0, 0) <= 0:
        raise train.fault(
            "formation", "it cannot start even on the level. Give tractive_effort in N, mass in t."
        )
    if traction.accel_ms2(0, 0) > RATE_MS2.most:
        raise train.fault(
            "formation",
            f"it would start at {traction.accel_ms2(0, 0):.3g} m/s². Give tractive_effort in N, "
            "mass in t.",
        )
    told = [
        f"Read {path}: {train.title}, {counted(len(vehicles), 'vehicle')}, "
        f"{performance.length_m:g} m, {traction.mass_kg / 1000:g} t loaded."
    ]
    if not any(vehicle.brake_ms2 for vehicle in vehicles):
        told.append(f"It has no a_braking; the usual rate is {performance.brake_ms2:g} m/s².")
    if bare := [name for name in used if not any(key in items[name] for key in _RESISTANCES)]:
        told.append(f"Warning: {path} gives no resistance for {listed(bare)}, so none is counted.")
    rolling = [name for name, car in used.items() if car.kind == "freight" and car.rolling]
    if rolling and not carries_passengers(vehicles):
        told.append(f"The formula for freight cars has no rolling_resistance ({listed(rolling)}).")
    if spare := [name for name in items if name not in used]:
        told.append(f"Vehicles not in this train: {listed(spare)}.")
    return StockFile(train.title, performance, tuple(told))


def _vehicle(item: Item) -> Vehicle:
    kind = item.choice("vehicle_type", get_args(VehicleType))
    for key in ("tractive_effort", "mass_traction"):
        if key in item and kind not in POWERED:
            raise item.fault(key, f"a {kind} vehicle does not pull. Check its vehicle_type.")
    mass_t = bounded(item, "mass", _MASS_T)
    base, rolling, air = (bounded(item, key, _RESISTANCE, 0) for key in _RESISTANCES)
    return Vehicle(
        kind,
        length_m=bounded(item, "length", LENGTH_M),
        empty_kg=1000 * mass_t,
        load_kg=1000 * bounded(item, "load_limit", _LOAD_T, 0),
        driven_kg=1000 * bounded(item, "mass_traction", Limit(0, mass_t, "t"), mass_t),
        speed_kmh=bounded(item, "speed_limit", TOP_SPEED_KMH, math.inf),
        base=base,
        rolling=rolling,
        air=air,
        rotation=bounded(item, "rotation_mass", _ROTATION, 0) or None,
        brake_ms2=-bounded(item, "a_braking", _BRAKING_MS2, 0) or None,
        effort=_effort(item) if kind in POWERED else None,
    )


def _effort(item: Item) -> Effort:
    pairs = item.rows("tractive_effort", _EFFORT)
    for number in range(1, len(pairs)):
        if pairs[number][0] <= pairs[number - 1][0]:
            raise item.fault(f"tractive_effort[{number + 1}]", "list the speeds in rising order.")
    return tuple(kmh / KMH_PER_MS for kmh, _ in pairs), tuple(float(force) for _, force in pairs)
