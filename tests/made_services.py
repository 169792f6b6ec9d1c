"""Services and railtoolkit files made up for tests."""

from itertools import pairwise
from pathlib import Path

from railnomo.inputs.service.file import service_from
from railnomo.rail.running.headways import pair_headway

NO_TIMES = {"setup_s": 0, "sighting_s": 0, "release_s": 0, "overlap_m": 0}
# 20 m/s. It takes 40 s and 400 m to reach that speed, and as much to stop.
PLAIN = {"speed_kmh": 72, "length_m": 200, "accel_ms2": 0.5, "brake_ms2": 0.5}

STOCK = """\
%YAML 1.2
---
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - name: Test goods
    id: goods
    formation: [loco, wagon, wagon, wagon]
vehicles:
  - name: Locomotive
    id: loco
    vehicle_type: traction unit
    length: 20
    mass: 80
    mass_traction: 60
    speed_limit: 100
    base_resistance: 2.5
    rolling_resistance: 1.5
    air_resistance: 6
    tractive_effort: [[0, 150000], [30, 120000], [100, 3e4]]
  - name: Wagon
    id: wagon
    vehicle_type: freight
    length: 60
    mass: 60
    load_limit: 140
    speed_limit: 90
    rotation_mass: 1.03
    base_resistance: 1.4
    air_resistance: 4
"""
PATH = """\
schema: https://railtoolkit.org/schema/running-path.json
schema_version: "2022.05"
paths:
  - name: Test path
    id: test
    points_of_interest: [[3000, summit, front], [2000, bridge, rear], [6950, buffer, rear]]
    characteristic_sections:
      - [1000, 120, 0]
      - [2000, 120, 12]
      - [3000, 50, -8]
      - [3500, 120, 0]
      - [7000, 120, 0]
"""


def service_of(line, leader=None, follower=None, signalling=None, **tables):
    """Two plain trains with no signalling times, but for the keys given."""
    table = {
        "format": 1,
        "signalling": NO_TIMES | (signalling or {}),
        "trains": {"leader": PLAIN | (leader or {}), "follower": PLAIN | (follower or {})},
        **tables,
    }
    return service_from(table, "test.toml", Path(), line).service


def headway_of(service):
    trains = service.train("leader"), service.train("follower")
    return pair_headway(service, trains, tuple(map(service.passage, trains)))


def random_service(chance, line):
    """Return the tables of a service with a bit of everything, as ``service_of`` takes them."""

    def post_km():
        return round(chance.uniform(0.01, line.length_km - 0.01), 3)

    def train():
        figures = {
            "speed_kmh": chance.uniform(40, 160),
            "length_m": chance.choice([60, 200, 700]),
            "accel_ms2": chance.uniform(0.3, 1),
            "brake_ms2": chance.uniform(0.35, 1),
            "start": chance.choice(["rest", "speed"]),
        }
        stations = [name for name in line.stations[1:] if chance.random() < 0.4]
        stops = chance.choice([[], "all", stations, [{"km": post_km()}]])
        return figures | ({"stops": stops, "dwell_s": chance.uniform(0, 40)} if stops else {})

    limits = [sorted([post_km(), post_km() + 0.0005]) for _ in range(chance.randint(0, 2))]
    edges = sorted({post_km() for _ in range(chance.choice([0, 2, 5]))})
    return {
        "leader": train(),
        "follower": train(),
        "signalling": {
            "approach": chance.choice(["braking", "braking", "block", "none", 400, 1200]),
            **{key: chance.uniform(0, 20) for key in ("setup_s", "sighting_s", "release_s")},
            "overlap_m": chance.choice([0, 50, 300]),
        },
        "limits": [
            {"from_km": start, "to_km": end, "kmh": chance.uniform(25, 90)} for start, end in limits
        ],
        "gradients": [
            {"from_km": start, "to_km": end, "permille": chance.uniform(-25, 25)}
            for start, end in pairwise(edges)
        ],
    }
