"""How long real running takes: one run, its growth with length, the chart and the handout."""

import random
import sys
import tempfile
import time
from pathlib import Path

from measure import RAILNOMO, compile_railnomo, quickest, verdict

from railnomo.texttable import text_table

LENGTHS_KM = (1, 100, 250, 500, 1000)
SECTIONS_A_KM = 3.5
REPEATS = 7
TARGET = 3
GRID_KMH = range(60, 120)
STOCK = """\
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains: [{name: Goods, id: goods, formation: [loco, wagons]}]
vehicles:
  - {id: loco, vehicle_type: traction unit, length: 20, mass: 84, speed_limit: 120,
     base_resistance: 2.5, air_resistance: 6, tractive_effort: [EFFORT]}
  - {id: wagons, vehicle_type: freight, length: 400, mass: 900, base_resistance: 1.4,
     air_resistance: 3.9}
""".replace("EFFORT", ", ".join(f"[{v}, {min(260e3, 9e6 / max(v, 1)):.0f}]" for v in range(121)))


def write_inputs(folder, length_km):
    """Write one route twice: as a railtoolkit path, and as a line with a service.

    The train is heavy for its power, so that nearly all of its run has to be integrated.
    """
    chance, count = random.Random(1), round(SECTIONS_A_KM * length_km)
    posts_m = [round(1000 * length_km * section / count) for section in range(count + 1)]
    rows = [(post, chance.choice([80, 100, 120, 120]), chance.randint(-10, 12)) for post in posts_m]
    path, line, service = (folder / f"{length_km}.{end}" for end in ("yaml", "csv", "toml"))
    path.write_text(
        'schema: https://railtoolkit.org/schema/running-path.json\nschema_version: "2022.05"\n'
        "paths:\n  - id: route\n    characteristic_sections:\n"
        + "".join(f"      - {list(row)}\n" for row in rows)
    )
    blocks = max(length_km // 5, 1)
    stations = (f"Station {at},{length_km * at / blocks}\n" for at in range(blocks + 1))
    line.write_text("Station,km\n" + "".join(stations))
    service.write_text(
        'format = 1\n[trains.goods]\nstock = "stock.yaml"\nstart = "rest"\n'
        + "".join(
            f"[[{table}]]\nfrom_km = {post / 1000}\nto_km = {end / 1000}\n{key} = {value}\n"
            for (post, kmh, permille), end in zip(rows, posts_m[1:], strict=False)
            for table, key, value in (("limits", "kmh", kmh), ("gradients", "permille", permille))
        )
    )
    return (
        [RAILNOMO, "run", path, "--stock", folder / "stock.yaml"],
        [RAILNOMO, "run", line, "--service", service],
    )


def cpu_seconds(cost):
    """Other work on the machine changes this far less than it does the time on the clock."""
    return cost.cpu_seconds


def ratios(titles, commands, repeats):
    """Print each command's time against the first's, and return whether all meet the target."""
    base, *costs = quickest(commands, repeats, time_of=cpu_seconds)
    shares = [cost.cpu_seconds / base.cpu_seconds for cost in costs]
    rows = [[titles[0], f"{1000 * base.cpu_seconds:.0f}", "1.00", ""]]
    rows += [
        [title, f"{1000 * cost.cpu_seconds:.0f}", f"{share:.2f}", verdict(share < TARGET)]
        for title, cost, share in zip(titles[1:], costs, shares, strict=True)
    ]
    print(text_table(["Command", "ms", "Ratio", f"Under {TARGET} times"], rows, "lrrl"), end="\n\n")
    return max(shares) < TARGET


def growth(title, commands):
    base, *costs = quickest(commands, REPEATS, time_of=cpu_seconds)
    rows = [
        [
            f"{length_km:,}",
            f"{1000 * cost.cpu_seconds:.0f}",
            f"{1000 * (cost.cpu_seconds - base.cpu_seconds) / (length_km - LENGTHS_KM[0]):.2f}",
            f"{cost.peak_mb:.1f}",
            f"{1000 * (cost.peak_mb - base.peak_mb) / (length_km - LENGTHS_KM[0]):.1f}",
        ]
        for length_km, cost in zip(LENGTHS_KM[1:], costs, strict=True)
    ]
    print(text_table([f"{title}, km", "ms", "ms a km", "MB", "kB a km"], rows, "rrrrr"), end="\n\n")


def grid_ms():
    # Imported last, since a child's peak memory starts from that of this process.
    from railnomo.inputs.line.file import read_line
    from railnomo.inputs.service.file import read_service
    from railnomo.rail.running.grid import headway_grid

    service = read_service("nnk-nr", read_line("nnk-nr").line).service
    start = time.perf_counter()
    headway_grid(service, service.train("local"), service.train("express"), GRID_KMH, GRID_KMH)
    return 1000 * (time.perf_counter() - start)


def main():
    compile_railnomo()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "stock.yaml").write_text(STOCK)
        runs = {length_km: write_inputs(folder, length_km) for length_km in LENGTHS_KM}
        met = ratios(
            ['python -c "import numpy, click"', "run, a path of 100 km", "run, a line of 100 km"],
            [[sys.executable, "-c", "import numpy, click"], *runs[100]],
            REPEATS,
        )
        for title, commands in zip(("Path", "Line"), zip(*runs.values(), strict=True), strict=True):
            growth(title, commands)
        handout = [RAILNOMO, "handout", "nnk-nr", "-o", folder / "handout.pdf"]
        chart = [RAILNOMO, "build", "running", "--line", "nnk-nr", "--service", "nnk-nr"]
        chart += ["--leader", "local", "--follower", "express", "-o", folder]
        met &= ratios(
            ["handout", "build running", "handout --service"],
            [handout, chart, [*handout, "--service", "nnk-nr"]],
            3,
        )
    print(
        f"Processor time of whole commands, each at its least; {SECTIONS_A_KM:g} sections a km.\n"
        "The figures for a km leave out a run of 1 km; they stay level where growth is linear.\n"
        "Headways at "
        f"{len(GRID_KMH)} by {len(GRID_KMH)} top speeds on nnk-nr take {grid_ms():.0f} ms."
    )
    return not met


if __name__ == "__main__":
    sys.exit(main())
