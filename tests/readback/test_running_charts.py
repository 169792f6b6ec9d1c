"""What the sheets of the best speed and of a stop's cost claim, against the truth."""

import math

import numpy as np
import pytest
from made_lines import line_of
from made_services import service_of
from sheets import committed

from railnomo.rail.running.journey import line_journey
from railnomo.readback.reading import read_case


def tangent(length_m, brake_ms2):
    """Pivot a ruler on a length, and raise it until it touches a rate's curve, all on the ink."""
    loci = committed("best-speed").nomogram.loci
    speeds = np.arange(40, 200, 0.05)
    curve = loci["speed_kmh,brake_ms2"].locate([speeds, np.full(len(speeds), brake_ms2)])
    pivot = loci["clear_m"].locate([np.array(length_m)])
    across, down = (curve - pivot).T
    touch = np.argmax(down / np.abs(across))
    answer = loci["headway_s"]
    return speeds[touch], answer.value_at(answer.crossing(pivot, curve[touch]))


@pytest.mark.parametrize(
    ("length_m", "brake_ms2"), [(625, 0.5), (200, 0.6), (1150, 1.1), (900, 0.3), (333, 0.87)]
)
def test_the_tangent_off_the_ink_is_the_true_optimum(length_m, brake_ms2):
    speed_kmh, headway_s = tangent(length_m, brake_ms2)
    assert speed_kmh == pytest.approx(3.6 * math.sqrt(2 * brake_ms2 * length_m), abs=0.5)
    assert headway_s == pytest.approx(math.sqrt(2 * length_m / brake_ms2) + 10, abs=0.02)


def test_the_drawn_example_is_a_tangent_as_its_note_says():
    example = committed("best-speed").manifest.example
    speed_kmh, _ = tangent(example["train_m"] + example["margin_m"], example["brake_ms2"])
    assert speed_kmh == pytest.approx(example["speed_kmh"], abs=0.5)


@pytest.mark.parametrize(
    "case",
    [
        {"speed_kmh": 100, "accel_ms2": 0.5, "brake_ms2": 0.6, "dwell_s": 60},
        {"speed_kmh": 157, "accel_ms2": 0.22, "brake_ms2": 0.37, "dwell_s": 145},
        {"speed_kmh": 45, "accel_ms2": 1.1, "brake_ms2": 1.15, "dwell_s": 20},
    ],
)
def test_the_cost_of_a_stop_is_what_a_real_run_loses(case):
    def running_s(**stops):
        train = {key: case[key] for key in ("speed_kmh", "accel_ms2", "brake_ms2")}
        service = service_of(line_of([10, 10]), leader=train | stops)
        return line_journey(service, service.train("leader")).running_s

    lost_s = running_s(stops=[{"km": 8}], dwell_s=case["dwell_s"]) - running_s()
    assert read_case(committed("stop-time"), case).reading == pytest.approx(lost_s, abs=0.02)
