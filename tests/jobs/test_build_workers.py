import math
import multiprocessing
import os
import time

import pytest

from railnomo import CheckError
from railnomo.jobs import workers
from railnomo.jobs.workers import in_parallel


@pytest.fixture(autouse=True)
def spawned(monkeypatch):
    """As on Windows and macOS. The tests that run the command itself cover forking."""
    monkeypatch.setattr(workers, "_can_fork", lambda: False)


@pytest.mark.parametrize("processes", [1, 2, 9])
def test_every_item_is_done_once(processes):
    assert sorted(in_parallel(math.factorial, [3, 5, 4], processes)) == [6, 24, 120]
    assert not multiprocessing.active_children()


def test_one_failure_stops_the_work_that_is_under_way():
    with pytest.raises(ValueError, match="non-negative"):
        list(in_parallel(time.sleep, [3600, -1, 3600], 2))
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_reported():
    with pytest.raises(CheckError, match="--jobs 1"):
        list(in_parallel(os._exit, [1, 1], 2))
