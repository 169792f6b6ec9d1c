"""How hard a train can accelerate: at a constant rate, or by its forces."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from railnomo.rail.running.run import KMH_PER_MS

GRAVITY_MS2 = 9.80665
# The resistance formulas of railtoolkit refer speeds to 100 km/h, and add a head wind of 15 km/h.
_REFERENCE_MS = 100 / KMH_PER_MS
_WIND_MS = 15 / KMH_PER_MS
# What TrainRuns.jl takes where a file gives no rotating mass or braking rate.
_UNIT_ROTATION, _CAR_ROTATION = 1.09, 1.06
_FREIGHT_BRAKE_MS2, _PASSENGER_BRAKE_MS2 = 0.225, 0.375

VehicleType = Literal["freight", "passenger", "traction unit", "multiple unit"]
POWERED = ("traction unit", "multiple unit")
Effort = tuple[tuple[float, ...], tuple[float, ...]]
"""Rising speeds in m/s, and the tractive effort in newtons at each."""


def gravity_ms2(permille: float) -> float:
    """Return gravity's pull back along a gradient."""
    return GRAVITY_MS2 * permille / 1000


@dataclass(frozen=True)
class SteadyRate:
    """The same acceleration at every speed, less gravity's share on a gradient."""

    level_ms2: float

    def accel_ms2(self, speed_ms: float, permille: float) -> float:
        return self.level_ms2 - gravity_ms2(permille)


@dataclass(frozen=True)
class Forces:
    """Tractive effort against running resistance and gravity."""

    effort: Effort
    resistance: tuple[float, float, float]
    """In newtons, the coefficients of 1, v and v²."""
    mass_kg: float
    rotation: float
    """The factor by which rotating parts add to the inertia."""

    def accel_ms2(self, speed_ms: float, permille: float) -> float:
        constant, linear, square = self.resistance
        net_n = (
            _effort_n(self.effort, speed_ms) - constant - (linear + square * speed_ms) * speed_ms
        )
        return (net_n / self.mass_kg - gravity_ms2(permille)) / self.rotation


@dataclass(frozen=True)
class Performance:
    """All of a train that its run depends on."""

    speed_kmh: float
    length_m: float
    brake_ms2: float
    traction: SteadyRate | Forces


@dataclass(frozen=True)
class Vehicle:
    """A vehicle of railtoolkit's schema 2022.05. Resistance coefficients are per mille."""

    kind: VehicleType
    length_m: float
    empty_kg: float
    load_kg: float
    driven_kg: float
    speed_kmh: float
    base: float
    rolling: float
    air: float
    rotation: float | None
    brake_ms2: float | None
    effort: Effort | None


def _effort_n(effort: Effort, speed_ms: float) -> float:
    """Interpolate between the pairs, and stay level beyond them."""
    speeds, forces = effort
    above = bisect_right(speeds, speed_ms)
    if above in (0, len(speeds)):
        return forces[max(above - 1, 0)]
    share = (speed_ms - speeds[above - 1]) / (speeds[above] - speeds[above - 1])
    return forces[above - 1] + share * (forces[above] - forces[above - 1])


def carries_passengers(vehicles: Sequence[Vehicle]) -> bool:
    return any(vehicle.kind in ("passenger", "multiple unit") for vehicle in vehicles)


def performance_of(vehicles: Sequence[Vehicle]) -> Performance:
    """Couple vehicles into a fully loaded train, as TrainRuns.jl models it.

    Where several are powered, their efforts and resistances add.
    """
    efforts = [vehicle.effort for vehicle in vehicles if vehicle.effort]
    speeds = tuple(sorted({speed for effort in efforts for speed in effort[0]}))
    forces = tuple(sum(_effort_n(effort, speed) for effort in efforts) for speed in speeds)
    turning_kg = sum(
        vehicle.empty_kg
        * (vehicle.rotation or (_UNIT_ROTATION if vehicle.kind in POWERED else _CAR_ROTATION))
        for vehicle in vehicles
    )
    usual_ms2 = _PASSENGER_BRAKE_MS2 if carries_passengers(vehicles) else _FREIGHT_BRAKE_MS2
    return Performance(
        speed_kmh=min(vehicle.speed_kmh for vehicle in vehicles),
        length_m=round(sum(vehicle.length_m for vehicle in vehicles), 6),
        brake_ms2=min(filter(None, (vehicle.brake_ms2 for vehicle in vehicles)), default=usual_ms2),
        traction=Forces(
            (speeds, forces),
            _resistance(vehicles),
            mass_kg=sum(vehicle.empty_kg + vehicle.load_kg for vehicle in vehicles),
            rotation=turning_kg / sum(vehicle.empty_kg for vehicle in vehicles),
        ),
    )


def _resistance(vehicles: Sequence[Vehicle]) -> tuple[float, float, float]:
    """Return the sum of these, with ``v0`` the reference speed and ``w`` the wind:

    a unit         g (base m_driven + rolling (m - m_driven) + air m ((v + w) / v0)²), empty
    freight cars   g m (base + air (v / v0)²), loaded
    other cars     g m (base + rolling v / v0 + air ((v + w) / v0)²), loaded
    """
    units = [vehicle for vehicle in vehicles if vehicle.kind in POWERED]
    cars = [vehicle for vehicle in vehicles if vehicle.kind not in POWERED]
    constant = sum(
        unit.base * unit.driven_kg + unit.rolling * (unit.empty_kg - unit.driven_kg)
        for unit in units
    )
    in_wind = sum(unit.air * unit.empty_kg for unit in units)
    linear = in_still_air = 0.0
    if cars:
        cars_kg = sum(car.empty_kg + car.load_kg for car in cars)
        constant += cars_kg * sum(car.base for car in cars) / len(cars)
        air = cars_kg * sum(car.air for car in cars) / len(cars)
        if carries_passengers(vehicles):
            linear, in_wind = cars_kg * sum(car.rolling for car in cars) / len(cars), in_wind + air
        else:
            in_still_air = air
    wind, newtons = _WIND_MS / _REFERENCE_MS, GRAVITY_MS2 / 1000
    return (
        newtons * (constant + in_wind * wind**2),
        newtons * (linear + 2 * in_wind * wind) / _REFERENCE_MS,
        newtons * (in_wind + in_still_air) / _REFERENCE_MS**2,
    )
