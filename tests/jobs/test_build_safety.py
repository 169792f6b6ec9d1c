"""A build that goes wrong leaves the earlier files as they were."""

import contextlib
import errno
import os
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from railnomo import InputError
from railnomo.cli.main import cli
from railnomo.files import write_files
from railnomo.jobs import products, running
from railnomo.readback import sweep

EARLIER = {"model2.pdf": b"a good sheet", "route.pdf": b"another good sheet"}
RAILNOMO = [sys.executable, "-m", "railnomo"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or links")


@pytest.fixture
def folder(tmp_path):
    for name, data in EARLIER.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def file_size_limit(size):
    """To a process, the nearest thing to a full disk that needs no disk to be filled."""
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@contextlib.contextmanager
def build_under_way(folder):
    """Yield a build on two workers that has finished one of its sheets."""
    charts = ["model2", "capacity", "double-track", "side-tracks", "passing-loops"]
    with subprocess.Popen(
        [*RAILNOMO, "build", *charts, "--jobs", "2", "-o", folder],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert any(line.startswith("[1/5]") for line in process.stderr)
            yield process
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise


def test_one_failed_check_keeps_every_earlier_sheet(folder, monkeypatch):
    def spoilt_after_the_first(*arguments):
        proved = running.widest_proved(*arguments)
        monkeypatch.setattr(sweep, "TOLERANCE_MM", 1e-9)
        return proved

    monkeypatch.setattr(products, "widest_proved", spoilt_after_the_first)
    arguments = ["build", "model2", "route", "--line", "nnk-nr", "--jobs", "1", "-o", str(folder)]
    result = CliRunner().invoke(cli, arguments)
    assert result.exit_code == 1
    assert "[1/2] model2" in result.stderr
    assert "nothing was written" in result.stderr
    assert contents(folder) == EARLIER


@posix
def test_ctrl_c_stops_the_build_and_its_workers(folder):
    with build_under_way(folder) as process:
        os.killpg(process.pid, signal.SIGINT)
        # The workers share standard error, so it ends only when they all have.
        _, said = process.communicate(timeout=60)
    assert process.returncode == 130
    assert "Stopped" in said
    assert "Traceback" not in said
    assert contents(folder) == EARLIER


@posix
def test_no_worker_outlives_a_build_that_is_killed(folder):
    with build_under_way(folder) as process:
        process.kill()
        _, said = process.communicate(timeout=60)
    assert "Traceback" not in said
    assert contents(folder) == EARLIER


@posix
def test_a_full_disk_keeps_the_earlier_sheet(folder):
    done = subprocess.run(
        [*RAILNOMO, "build", "route", "--line", "nnk-nr", "-o", folder],
        preexec_fn=file_size_limit(2000),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith(f"Error: Cannot write {folder / 'route.pdf'}")
    assert contents(folder) == EARLIER


@posix
def test_results_sent_to_a_full_disk_get_a_message(tmp_path):
    with (tmp_path / "list.txt").open("w") as file:
        done = subprocess.run(
            [*RAILNOMO, "list"],
            preexec_fn=file_size_limit(10),
            env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": ""},
            stdout=file,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert done.returncode == 2
    assert done.stderr.startswith("Error: Cannot print the result")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_fault_in_the_last_file_keeps_the_first_too(fault, raised, folder, monkeypatch):
    faults = [None, fault]

    def fsync(_):
        if error := faults.pop(0):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(raised):
        write_files({folder / name: b"new" for name in EARLIER})
    assert contents(folder) == EARLIER


@posix
@pytest.mark.parametrize("make", ["mkdir", "mkfifo"])
def test_only_an_ordinary_file_is_ever_replaced(make, folder):
    getattr(os, make)(folder / "other.pdf")
    with pytest.raises(InputError, match=r"other\.pdf: it is"):
        write_files({folder / "model2.pdf": b"new", folder / "other.pdf": b"new"})
    assert not (folder / "other.pdf").is_file()
    assert (folder / "model2.pdf").read_bytes() == EARLIER["model2.pdf"]


@posix
def test_a_replaced_file_keeps_its_link_and_its_mode(folder):
    (folder / "model2.pdf").chmod(0o640)
    (folder / "link.pdf").symlink_to("model2.pdf")
    write_files({folder / "link.pdf": b"new"})
    assert (folder / "link.pdf").is_symlink()
    assert (folder / "model2.pdf").read_bytes() == b"new"
    assert (folder / "model2.pdf").stat().st_mode & 0o777 == 0o640
