"""One ``[trains.NAME]`` table of a service file."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from railnomo.errors import suggest
from railnomo.inputs.keys import Keys
from railnomo.inputs.service.ranges import (
    DWELL_S,
    LENGTH_M,
    RATE_MS2,
    SIGNAL_DISTANCE_M,
    TOP_SPEED_KMH,
    bounded,
)
from railnomo.rail.line import Line
from railnomo.rail.running.driving import Halt
from railnomo.rail.running.profile import metres
from railnomo.rail.running.service import ServiceTrain
from railnomo.rail.running.traction import Performance, SteadyRate
from railnomo.tables.text import fold, quoted

_KEYS = (
    *("speed_kmh", "length_m", "accel_ms2", "brake_ms2", "stock", "stock_id"),
    *("start", "stops", "dwell_s", "stop_short_m"),
)
STOP_SHORT_M = 10.0
# Stops nearer each other than this are one stop given twice.
_SAME_STOP_M = 1.0


def line_extent(line: Line) -> str:
    return f"The line runs from km {line.own_km(0):.9g} to km {line.own_km(line.length_km):.9g}"


class TrainTable:
    """Reads one train. What it assumes or leaves unused is added to ``told``."""

    def __init__(self, name: str, table: Any, origin: str, line: Line, told: list[str]) -> None:
        self._name, self._origin, self._line, self._told = name, origin, line, told
        self._keys = Keys(table, origin, f"trains.{name}", _KEYS)
        self._table: Mapping[str, Any] = table
        self._short_m = bounded(self._keys, "stop_short_m", SIGNAL_DISTANCE_M, STOP_SHORT_M)
        self._dwell_is_used = False
        self._stations: dict[str, list[int]] = {}
        for station, known in enumerate(line.stations):
            self._stations.setdefault(fold(known), []).append(station)
        self._beyond = {fold(known) for known in line.stations_beyond} - self._stations.keys()

    def train(self, folder: Path) -> ServiceTrain:
        """``folder`` is where the path of a file of stock starts from."""
        keys = self._keys
        from_rest = keys.choice("start", ("speed", "rest"), "speed") == "rest"
        performance, most_kmh = self._stock(folder) if "stock" in keys else self._figures()
        halts = self._halts(from_rest)
        if "dwell_s" in keys and not self._dwell_is_used:
            bounded(keys, "dwell_s", DWELL_S)
            self._unused("dwell_s", "every stop has its own" if halts else "it has no stops")
        at_stations = from_rest or any(halt.station is not None for halt in halts)
        if "stop_short_m" in keys and not at_stations:
            self._unused("stop_short_m", "it stands at no station")
        start_m = 0.0 - self._short_m if from_rest else None
        return ServiceTrain(self._name, performance, start_m, halts, most_kmh)

    def _unused(self, key: str, why: str) -> None:
        self._told.append(f"Warning: {self._keys.fault(key, f'not used, since {why}.')}")

    def _figures(self) -> tuple[Performance, float]:
        keys = self._keys
        if "stock_id" in keys:
            raise keys.fault("stock_id", 'needs a file to choose from. Add stock = "FILE.yaml".')
        speed_kmh = bounded(keys, "speed_kmh", TOP_SPEED_KMH)
        length_m = bounded(keys, "length_m", LENGTH_M)
        rate = SteadyRate(bounded(keys, "accel_ms2", RATE_MS2))
        return Performance(
            speed_kmh, length_m, bounded(keys, "brake_ms2", RATE_MS2), rate
        ), math.inf

    def _stock(self, folder: Path) -> tuple[Performance, float]:
        from railnomo.inputs.service.stock import read_stock

        keys = self._keys
        for key in ("length_m", "accel_ms2"):
            if key in keys:
                raise keys.fault(key, "does not go with stock, which gives it. Remove one of them.")
        wanted = keys.verbatim("stock_id") if "stock_id" in keys else None
        stock = keys.placed(
            "stock", read_stock, folder / keys.verbatim("stock"), wanted, "stock_id"
        )
        self._told += stock.understood
        built = stock.performance
        usual_kmh = built.speed_kmh if math.isfinite(built.speed_kmh) else None
        speed_kmh = bounded(keys, "speed_kmh", TOP_SPEED_KMH, usual_kmh)
        if speed_kmh > built.speed_kmh:
            raise keys.fault(
                "speed_kmh", f"is above the stock's limit of {built.speed_kmh:g} km/h. Lower it."
            )
        brake_ms2 = bounded(keys, "brake_ms2", RATE_MS2, built.brake_ms2)
        return replace(built, speed_kmh=speed_kmh, brake_ms2=brake_ms2), built.speed_kmh

    def _halts(self, from_rest: bool) -> tuple[Halt, ...]:
        keys, stops = self._keys, self._table.get("stops", [])
        if isinstance(stops, str) and stops.lower() == "all":
            stations = range(1, len(self._line.stations))
            return tuple(self._at_station(station, self._dwell_s(None)) for station in stations)
        if not isinstance(stops, list):
            raise keys.fault("stops", 'write "all", or a list such as ["Ashby", { km = 12.5 }].')
        listed = (self._halt(stop, f"stops[{n}]", from_rest) for n, stop in enumerate(stops, 1))
        halts = sorted(filter(None, listed), key=lambda halt: halt.place_m)
        for halt, following in pairwise(halts):
            if following.place_m - halt.place_m < _SAME_STOP_M:
                post = self._line.own_km(halt.place_m / 1000)
                where = (
                    f"km {post:.9g}" if halt.station is None else self._line.stations[halt.station]
                )
                raise keys.fault("stops", f"the stop at {where} is given twice. Give it once.")
        return tuple(halts)

    def _halt(self, stop: Any, key: str, from_rest: bool) -> Halt | None:
        """Return None for a stop beyond this stretch, or where a train from rest stands already."""
        if not isinstance(stop, str | dict):
            raise self._keys.fault(key, "write a name in quotes, or a post as { km = 12.5 }.")
        table = {"at": stop} if isinstance(stop, str) else stop
        own = Keys(table, self._origin, f"trains.{self._name}.{key}", ("at", "km", "dwell_s"))
        if ("at" in own) == ("km" in own):
            raise self._keys.fault(key, 'give either at = "STATION" or km = POST.')
        if self._is_beyond(own):
            self._told.append(
                f"Left out, being off this stretch of the line: trains.{self._name}.{key}."
            )
            return None
        station = self._station(own.verbatim("at"), key) if "at" in own else None
        place_m = 0.0
        if station is None:
            distance_km = self._line.distance_km(own.number("km"))
            if not 0 <= distance_km <= self._line.length_km:
                raise own.fault(
                    "km", f"{own.number('km'):.9g} is off the line. {line_extent(self._line)}."
                )
            place_m = metres(distance_km)
        if station:
            return self._at_station(station, self._dwell_s(own))
        if place_m >= _SAME_STOP_M:
            return Halt(place_m, self._dwell_s(own))
        if not from_rest:
            raise self._keys.fault(
                key, 'is the first station. For a train that stands there, write start = "rest".'
            )
        self._unused(key, "its clock starts as it moves off from the first station")
        return None

    def _is_beyond(self, stop: Keys) -> bool:
        if "at" in stop:
            return fold(stop.verbatim("at")) in self._beyond
        is_on_line = 0 <= self._line.distance_km(stop.number("km")) <= self._line.length_km
        return bool(self._line.stations_beyond) and not is_on_line

    def _station(self, name: str, key: str) -> int:
        found = self._stations.get(fold(name), [])
        if not found:
            names = self._line.stations
            span = f"It runs from {names[0]} to {names[-1]}." if len(names) > 12 else ""
            hint = suggest(name, names, span)
            raise self._keys.fault(key, f"the line has no station {quoted(name)}. {hint}")
        if len(found) > 1:
            raise self._keys.fault(
                key, f"{len(found)} stations are called {quoted(name)}. Give it as {{ km = POST }}."
            )
        return found[0]

    def _at_station(self, station: int, dwell_s: float) -> Halt:
        before_m, signal_m = (metres(km) for km in self._line.posts_km[station - 1 : station + 1])
        if self._short_m >= signal_m - before_m:
            raise self._keys.fault(
                "stop_short_m",
                f"{self._short_m:g} m before {self._line.stations[station]} is outside the block, "
                f"which is {signal_m - before_m:g} m long. Give a shorter distance.",
            )
        return Halt(round(signal_m - self._short_m, 6), dwell_s, station)

    def _dwell_s(self, own: Keys | None) -> float:
        if own is not None and "dwell_s" in own:
            return bounded(own, "dwell_s", DWELL_S)
        self._dwell_is_used = True
        return bounded(self._keys, "dwell_s", DWELL_S)
