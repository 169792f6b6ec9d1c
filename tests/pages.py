"""Using a page as a person does, and what ``railnomo read`` says of the same case."""

import functools
import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from sheets import CHARTS

from railnomo.cli.main import cli
from railnomo.readback.printed import open_sheet

OWN_CHARTS = {
    Path(name).stem: Path(__file__).parent / name
    for name in (
        "chart/bent/quadratic.toml",
        "chart/contours/annuity.toml",
    )
}
"""A curve that takes an input, and contours of an equation."""
OPTIONS = {
    "route": "--line nnk-nr",
    "running": "--line nnk-nr --service nnk-nr --leader local --follower express",
}
EVERY_CHART = [*CHARTS, "running", *OWN_CHARTS]
TRAIN = {"train_m": 400, "fixed_min": 1.5}
LONGEST = {"block_km": 8.79, "distance_km": 31.67, **TRAIN}
LAST = {"block_km": 6.21, "distance_km": 45.38, **TRAIN}
FIRST = {"block_km": 5.52, **TRAIN}


def type_in(page, case):
    for name, value in case.items():
        page.fill(f'input[name="{name}"]', str(value))


def typed(page):
    pairs = page.locator("#case input").evaluate_all("(all) => all.map((b) => [b.name, b.value])")
    return {name: float(value) for name, value in pairs}


def answer(page):
    return page.inner_text('output[name="reading"]')


def reading(page):
    return float(answer(page).split()[0])


def lines_drawn(page):
    return page.locator("#lines .line:not(.carry)").count()


@functools.cache
def sheet_of(path):
    return open_sheet(path.with_suffix(".pdf"))


def read(path, case):
    words = [f"{name}={value}" for name, value in case.items()]
    result = CliRunner().invoke(cli, ["read", str(path.with_suffix(".pdf")), *words, "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def on_screen(page, path, case, scale):
    """Where ``railnomo read`` puts a case's point on a scale, in the window's pixels."""
    steps = (step for step in read(path, case)["steps"] if step["kind"] != "sum")
    points = (point for step in steps for point in step["points"])
    point = next(point for point in points if scale in (point["scale"], point["second_scale"]))
    box = page.locator("#sheet").bounding_box()
    pixels = box["width"] / sheet_of(path).ink.size_mm[0]
    return box["x"] + point["x_mm"] * pixels, box["y"] + point["y_mm"] * pixels


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def assert_reads_as_the_pdf(page, path):
    expected = read(path, typed(page))
    assert reading(page) == pytest.approx(expected["reading"], rel=1.1e-3)
    error = float(re.search(r"±([\d.]+)", page.inner_text("#hand-error"))[1])
    assert 0.999 <= error / expected["hand_error"] <= 1.1
