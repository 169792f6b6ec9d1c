"""Charts that are in no catalogue, built and then read off their PDFs."""

import json
import math
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner

from railnomo.cli.main import cli
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted

OWN = Path(__file__).with_name("own")
TERMS = {
    key: variable["range"]
    for key, variable in tomllib.loads((OWN / "eight-terms.toml").read_text())["variables"].items()
}


def run(*words):
    result = CliRunner().invoke(cli, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def built(chart, folder):
    return run("build", OWN / f"{chart}.toml", "-o", folder, "--jobs", 1).strip()


def read(sheet, values):
    return json.loads(run("read", sheet, "--json", *(f"{k}={v}" for k, v in values.items())))


def test_a_variable_may_stand_on_two_scales(tmp_path):
    found = read(built("braking", tmp_path), {"speed_kmh": 90, "brake_ms2": 0.5, "reaction_s": 2})
    assert found["reading"] == pytest.approx(25**2 / (2 * 0.5) + 25 * 2, abs=1)


def test_a_root_is_read_across_a_ladder(tmp_path):
    found = read(built("cant", tmp_path), {"radius_m": 590, "cant_mm": 120, "deficiency_mm": 80})
    assert found["reading"] == pytest.approx(100, abs=0.1)
    assert [step["kind"] for step in found["steps"]] == ["ruler", "ladder", "ruler"]


def test_a_sum_of_eight_unlike_terms_gives_each_a_long_scale(tmp_path):
    sheet = built("eight-terms", tmp_path)
    ends = []
    for end in (0, 1):
        case = {key: bounds[end] for key, bounds in TERMS.items()}
        found = read(sheet, case)
        assert found["reading"] == pytest.approx(sum(case.values()), abs=0.5)
        points = (point for step in found["steps"] for point in step["points"])
        ends.append({point["scale"]: (point["x_mm"], point["y_mm"]) for point in points})
    # Two rows of panels share the page. What the dwell gains in one, route setting loses in the
    # other, and they are equal at 39 mm.
    assert min(math.dist(ends[0][key], ends[1][key]) for key in TERMS) > 37
    middle = read(sheet, {key: sum(bounds) / 2 for key, bounds in TERMS.items()})
    assert middle["hand_error"] < 0.01 * middle["exact"]


def test_a_long_sum_starts_from_its_smallest_terms_whatever_the_ranges():
    def order(definition):
        names = (term.names[0] for relation in definition.relations for term in relation.terms)
        return [key for key in names if key in TERMS]

    definition = open_definition(OWN / "eight-terms.toml")
    assert order(definition) == sorted(TERMS, key=lambda key: TERMS[key][1] - TERMS[key][0])
    assert order(fitted(definition, {"run_s": (100, 100.5)}, {}, None))[0] == "run_s"
