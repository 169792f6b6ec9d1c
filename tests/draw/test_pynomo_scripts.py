"""The scripts for stock PyNomo: their geometry reads true, and users' words stay words."""

import ast
import copy
import shutil
import subprocess
import sys
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import pyx
from sheets import CHARTS, committed

import railnomo
from railnomo.chart.grid import Grid
from railnomo.chart.problem import prepare
from railnomo.chart.ruler import Nomogram
from railnomo.chart.track import Track, bare_track
from railnomo.definition.cases import closed_form, sample
from railnomo.definition.catalogue import open_definition
from railnomo.definition.loader import load_definition
from railnomo.draw.script.script import arrangement_of, pynomo_script
from railnomo.draw.script.tex import tex
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.sweep import TOLERANCE_MM, read_cases

OWN = Path(__file__).parents[1] / "chart"
HOSTILE = "\"\"\"\\input{x} ''' ^^5c $%#&_~} é สถานี\u2028\\"


@pytest.fixture(autouse=True)
def no_tex(monkeypatch):
    """Everything is drawn but the letters."""
    monkeypatch.setattr(pyx.canvas.canvas, "text", lambda *_: None)


def built(path):
    return proved_sheet(open_definition(path), "a4", None).sheet.manifest


def blocks_of(problem, manifest):
    """Return the blocks that a sheet's script has PyNomo lay out."""
    names = {"__name__": "script"}
    exec(pynomo_script(problem, manifest), names)
    with warnings.catch_warnings(action="ignore"):
        return [b for panel in names["PANELS"] for b in names["nomographer"](panel).blocks]


def locus_of(atom):
    params = atom.params
    if params["grid"]:
        us, vs = (np.linspace(params[f"{k}_start"], params[f"{k}_stop"], 80) for k in "uv")
        nodes = [[(atom.give_x_grid(u, v), atom.give_y_grid(u, v)) for v in vs] for u in us]
        return Grid((us, vs), 10 * np.array(nodes))
    ends = params["u_min"], params["u_max"]
    values = np.geomspace(*ends, 2000) if ends[0] > 0 else np.linspace(*ends, 2000)
    points = 10 * np.array([(atom.give_x(value), atom.give_y(value)) for value in values])
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return Track(points if "function_3" in params else points[[0, -1]], along, values)


def reads_true(manifest):
    definition, problem = manifest.definition, prepare(manifest.definition)
    blocks, network, loci = (
        blocks_of(problem, manifest),
        arrangement_of(problem, manifest).network,
        {},
    )
    turning = {s.quantity.symbol: key for key, s in network.scales.items() if s.role == "turning"}
    for atom in (atom for block in blocks for atom in block.atom_stack):
        if atom.params["reference"]:
            ends = (atom.u_min_ref, atom.u_max_ref)
            path = 10 * np.array([(atom.give_x_ref(end), atom.give_y_ref(end)) for end in ends])
            loci[turning[atom.params["title"]]] = bare_track(path)
        elif (key := atom.params["ID"]) not in loci:  # a shared scale must then be in its place
            loci[key] = locus_of(atom)
    nomogram = Nomogram(definition, network.steps, loci, problem.starts)
    readings = read_cases(nomogram, sample(definition, 200, seed=5))
    assert readings.on_sheet.mean() > 0.5
    assert readings.error_mm[readings.on_sheet].max() < TOLERANCE_MM


def curves_are_true(manifest):
    definition = manifest.definition
    (block,) = blocks_of(prepare(definition), manifest)
    box, first, second = block.grid_box, *manifest.steps[-1].relation.sources
    foot, side = box.params_wd, box.params_u

    def values(axis, place, places):
        ends = np.array([axis["u_min"], axis["u_max"]])
        start, end = map(axis[place], ends)
        return ends[0] + (places - start) / (end - start) * (ends[1] - ends[0])

    for level, points in zip(box.params["v_values"], box.v_lines, strict=True):
        points = np.array(points)
        xs, ys = np.vstack([points, (points[1:] + points[:-1]) / 2]).T
        inputs, results = values(foot, "F", xs), values(side, "G", ys)
        assert np.ptp(inputs) > 0.999 * np.ptp(definition.ranges[first])
        exact = closed_form(definition, {first: inputs, second: level})
        assert np.abs(results - exact).max() < 1e-3 * (side["u_max"] - side["u_min"])


@pytest.mark.parametrize("chart", CHARTS)
def test_a_bundled_charts_script_reads_as_its_equation(chart):
    manifest = committed(chart).manifest
    (curves_are_true if manifest.definition.has_contours else reads_true)(manifest)


@pytest.mark.parametrize("name", ["bent/davis", "bent/star", "own/eight-terms"])
def test_so_does_that_of_a_curve_a_grid_and_a_long_sum(name):
    reads_true(built(OWN / f"{name}.toml"))


@pytest.mark.parametrize("path", sorted((OWN / "contours").glob("*.toml")), ids=lambda p: p.stem)
def test_the_curves_of_a_contour_charts_script_follow_its_equation(path):
    curves_are_true(built(path))


def test_so_do_those_of_the_running_chart():
    curves_are_true(committed("running").manifest)


@cache
def hostile():
    table = copy.deepcopy(dict(open_definition("model2").table))
    table |= dict.fromkeys(("title", "applies", "warning"), HOSTILE)
    table["variables"]["train_m"] |= {"name": "\\end }%", "unit": '"\\', "symbol": "^^_$"}
    table["variables"]["train_m"]["names"] = {"\\bye#": 500}
    proved = proved_sheet(load_definition(table, "own", "own.toml"), "a4", None)
    return pynomo_script(proved.problem, proved.sheet.manifest)


def test_words_add_no_code():
    def shape(source):
        return [type(node) for node in ast.parse(source).body]

    plain = committed("model2").manifest
    assert shape(hostile()) == shape(pynomo_script(prepare(plain.definition), plain))
    assert tex("\\input{x} 5% é") == r"{\tt\char92}input$\{$x$\}$ 5\% \'{e}"


@pytest.mark.skipif(not shutil.which("tex"), reason="stock PyNomo needs TeX")
def test_tex_prints_those_words(tmp_path):
    (tmp_path / "own.py").write_bytes(hostile())
    subprocess.run([sys.executable, "own.py"], cwd=tmp_path, check=True, timeout=60)
    assert (tmp_path / "own-pynomo.pdf").read_bytes().startswith(b"%PDF")


def test_build_writes_the_script_alone(tmp_path):
    (path,) = railnomo.build("capacity", output=tmp_path, formats="pynomo")
    source = path.read_text(encoding="utf-8")
    assert path.name == "capacity.py"
    assert "lambda efficiency: log(efficiency)" in source
    assert "# 1. Mean headway = " in source
