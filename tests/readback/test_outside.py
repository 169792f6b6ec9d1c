import shutil
from pathlib import Path

import pytest
from sheets import committed

import railnomo
from railnomo.files import shipped
from railnomo.readback import outside
from railnomo.readback.report import report_text
from railnomo.readback.validation import validation_of

RESULTS = outside.outside_results()
TRAINRUNS = Path(__file__).resolve().parents[3] / "shared" / "running" / "trainruns"


@pytest.mark.parametrize("case", RESULTS.sumo, ids=lambda case: case.label[:2])
def test_the_headway_is_sumos(case):
    assert -0.8 <= case.headway_s - case.sumo_s <= 1.5
    assert case.critical_block == case.sumo_block


@pytest.mark.skipif(not TRAINRUNS.is_dir(), reason="the test data of TrainRuns.jl is not here")
@pytest.mark.parametrize("case", RESULTS.trainruns, ids=lambda case: f"{case.train}-{case.path}")
def test_the_running_time_is_that_of_trainruns_and_is_truly_recorded(case):
    found = railnomo.run_path(TRAINRUNS / f"{case.path}.yaml", TRAINRUNS / f"{case.train}.yaml")
    assert found.running_s == pytest.approx(case.converged_s, abs=0.2)
    assert found.running_s == pytest.approx(case.recorded_s, abs=0.0051)


def test_the_report_has_both_programs_and_says_which_it_did_not_run():
    text = " ".join(report_text(validation_of([committed("route")])).split())
    assert "L3, stopper ahead of non-stop 1027.4 1028.8 +1.4 7 324 passed" in text
    assert "Not worked out for this report" in text
    assert "freight const 745.07 748.43" in text


@pytest.mark.parametrize(
    ("stated", "changed", "fault"),
    [("365.7", "367.7", "365.6 s, not 367.7"), ("block = 7", "block = 6", "block is 7, not 6")],
)
def test_a_difference_from_sumo_fails_the_validation(monkeypatch, tmp_path, stated, changed, fault):
    figures = (
        shutil.copytree(shipped("validation") / "running", tmp_path / "running") / "figures.toml"
    )
    figures.write_text(figures.read_text().replace(stated, changed))
    monkeypatch.setattr(outside, "shipped", lambda _: tmp_path)
    assert fault in " ".join(validation_of([committed("route")]).faults)
