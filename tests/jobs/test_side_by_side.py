"""Jobs that run at once, in threads or into one folder, do not harm one another."""

import errno
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import railnomo
from railnomo.files import write_files
from railnomo.jobs import build
from railnomo.jobs.workers import in_parallel

# In a process of its own, so that every cache is cold and a crash in PDFium is only a failure.
THREADS = """
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import railnomo

folder, stored = map(Path, sys.argv[1:])
sys.setswitchinterval(1e-4)
case = {"block_km": 7, "train_m": 600, "leader_kmh": 90, "fixed_min": 2}

def job(number):
    if number % 2:
        assert all(railnomo.validate(stored).passed for _ in range(3))
        return None
    pdf, *_ = railnomo.build("model2", output=folder / str(number), formats=["pdf", "png"])
    railnomo.read(pdf, case, mark=folder / f"{number}.pdf")
    return pdf.read_bytes()

with ThreadPoolExecutor(6) as pool:
    sheets = set(pool.map(job, range(6))) - {None}
assert sheets == {job(6)}, "a sheet built among threads differs from one built alone"
"""


def test_threads_build_read_and_validate_at_once(tmp_path):
    stored = Path(__file__).parents[1] / "readback" / "format1" / "capacity.pdf"
    command = [sys.executable, "-c", THREADS, tmp_path, stored]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


def test_a_thread_can_start_workers():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(sorted, in_parallel(math.factorial, [3, 4], 2)).result() == [6, 24]


def test_a_build_that_finishes_meanwhile_stays_in_the_index(tmp_path, monkeypatch):
    def after_another_build(files):
        monkeypatch.undo()
        railnomo.build("capacity", output=tmp_path, formats=["html"])
        write_files(files)

    monkeypatch.setattr(build, "write_files", after_another_build)
    railnomo.build("model2", output=tmp_path, formats=["html"])
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert 'href="capacity.html"' in index
    assert 'href="model2.html"' in index


@pytest.mark.parametrize(
    ("held", "said"),
    [
        ("b", r"b\.pdf \(in use\)\. If a program has it open.* These are new: a\.pdf, c\.pdf\.$"),
        ("abc", r"a\.pdf \(in use\), .*c\.pdf \(in use\)\..* No file was changed\.$"),
    ],
)
def test_a_file_that_is_held_open_is_told_from_those_replaced(held, said, tmp_path, monkeypatch):
    paths = [tmp_path / f"{name}.pdf" for name in "abc"]
    write_files(dict.fromkeys(paths, b"old"))
    replace = Path.replace

    def as_on_windows(draft, place):
        if place.stem in held:
            raise PermissionError(errno.EACCES, "in use")
        return replace(draft, place)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(railnomo.InputError, match=said):
        write_files(dict.fromkeys(paths, b"new"))
    assert {path.stem: path.read_bytes() for path in tmp_path.iterdir()} == {
        name: b"old" if name in held else b"new" for name in "abc"
    }
