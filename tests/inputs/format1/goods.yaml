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
