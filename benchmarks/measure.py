"""Running a command as a user would, for its time and its peak memory. Needs Linux or macOS."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RAILNOMO = str(Path(sys.executable).with_name("railnomo"))


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    """Of the process and all its children."""
    peak_mb: float
    """Of the largest among them."""


def compile_railnomo():
    """Write the bytecode, as pip does for an installed package but not for a checkout."""
    import railnomo

    compileall.compile_dir(Path(railnomo.__file__).parent, quiet=1)


def run(command, folder=None):
    """Return what one run cost. A command that fails stops the benchmark."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            sys.exit(f"Failed: {' '.join(map(str, command))}\n{log.read().decode()[-2000:]}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)


def quickest(commands, repeats, folder=None, time_of=lambda cost: cost.seconds):
    """Return each command's quickest run. They take turns, so that noise falls on all alike."""
    rounds = [[run(command, folder) for command in commands] for _ in range(repeats)]
    return [min(runs, key=time_of) for runs in zip(*rounds, strict=True)]


def write_line(path, blocks):
    """Write a line whose blocks swell and shrink, so that many of them can be critical."""
    lengths = (1 + 3 * (block / blocks) * (1 - block / blocks) for block in range(blocks))
    post, rows = 0.0, ["Station,km", "Station 0,0"]
    for block, length in enumerate(lengths, 1):
        post += length
        rows.append(f"Station {block},{post:.3f}")
    path.write_text("\n".join(rows) + "\n")
    return path


def verdict(met):
    return "met" if met else "MISSED"
