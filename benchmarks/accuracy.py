"""The hand error on A4 at the six published cases, read from freshly built sheets."""

import tempfile
import tomllib
from pathlib import Path

from measure import verdict

import railnomo
from railnomo.definition.catalogue import open_definition
from railnomo.files import shipped
from railnomo.texttable import text_table

# Sangphong et al. (2018) draw their charts for these; the other inputs keep their default ranges.
PAPER_RANGES = {
    "model1": {"block_km": (1, 70), "leader_kmh": (50, 150), "follower_kmh": (50, 150)},
    "model2": {"block_km": (1, 10), "leader_kmh": (40, 140)},
    "model3": {"distance_km": (1, 100), "leader_kmh": (50, 150), "follower_kmh": (50, 150)},
}
# Each row: its title, the folder of its sheets, and its target in minutes or per cent.
ROWS = (
    ("Route chart, nnk-nr", "route", 2, "%"),
    ("Models 1-3, --line nnk-nr", "line", 3, "%"),
    ("Models 1-3, the paper's ranges", "paper", 0.6, " min"),
    ("Models 1-3, default ranges", "default", 0.6, " min"),
)


def published_cases():
    """Return the six cases, each with the model that the paper reads it on."""
    text = (shipped("validation") / "published.toml").read_text(encoding="utf-8")
    section = tomllib.loads(text)["section"][0]
    return [(it["charts"][0], section["values"] | it["values"]) for it in section["case"]]


def build_sheets(folder):
    railnomo.build("route", line="nnk-nr", output=folder / "route")
    railnomo.build(*PAPER_RANGES, line="nnk-nr", output=folder / "line")
    railnomo.build(*PAPER_RANGES, output=folder / "default")
    for model, ranges in PAPER_RANGES.items():
        railnomo.build(model, ranges=ranges, output=folder / "paper")


def hand_error(folder, chart, values, unit):
    inputs = {key: values[key] for key in open_definition(chart).ranges}
    reading = railnomo.read(folder / f"{chart}.pdf", inputs)
    return 100 * reading.hand_error / reading.exact if unit == "%" else reading.hand_error


def main():
    cases, rows = published_cases(), []
    with tempfile.TemporaryDirectory() as scratch:
        build_sheets(Path(scratch))
        for title, kind, target, unit in ROWS:
            errors = [
                hand_error(Path(scratch) / kind, kind if kind == "route" else model, values, unit)
                for model, values in cases
            ]
            figures = [f"{error:.2f}{unit}" for error in errors]
            rows.append([title, *figures, f"{target}{unit}", verdict(max(errors) <= target)])
    speeds = [f"{values['leader_kmh']}/{values['follower_kmh']}" for _, values in cases]
    print(text_table(["Leader/follower, km/h", *speeds, "Target", ""], rows, "lrrrrrrrl"))


if __name__ == "__main__":
    main()
