import json

from click.testing import CliRunner

from railnomo.cli.main import cli

GROUPS = [
    ["route", "running", "model1", "model2", "model3"],
    ["capacity"],
    ["lineside", "etcs", "virtual-block", "best-speed"],
    ["double-track", "single-track", "mixed-track", "side-tracks", "passing-loops"],
    ["open-line", "station"],
    ["stop-time"],
]


def run(*words):
    return CliRunner().invoke(cli, ["list", *words], catch_exceptions=False).stdout


def test_charts_are_grouped_by_the_question_that_they_answer():
    sections = [section.splitlines() for section in run().split("\n\n")]
    assert all(rows[0].endswith("?") for rows in sections)
    assert [[row.split()[0] for row in rows[1:] if row[2] != " "] for rows in sections] == GROUPS


def test_json_has_inputs_constants_and_results():
    charts = {it["name"]: it for it in json.loads(run("--json"))}
    assert list(charts["model2"]["ranges"]) == ["block_km", "train_m", "leader_kmh", "fixed_min"]
    assert charts["capacity"]["ranges"]["hours"] == [1, 24]
    assert charts["capacity"]["result"] == "trains"
    assert charts["route"]["constants"] == {"train_m": 400, "fixed_min": 1.5}
    assert [name for name, chart in charts.items() if chart["needs_line"]] == ["route", "running"]
    assert [name for name, chart in charts.items() if chart["needs_service"]] == ["running"]
