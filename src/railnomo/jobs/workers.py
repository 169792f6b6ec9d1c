"""One function run over many items in other processes, which stop the moment that one fails.

The standard pools let running work finish first, or can hang when a worker is killed.
"""

import contextlib
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from railnomo.errors import CheckError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def in_parallel(
    work: Callable[[_Item], _Result], items: Sequence[_Item], processes: int
) -> Generator[_Result, None, None]:
    """Yield the results as they come. Items are begun in order; an error of ``work`` is raised."""
    if min(processes, len(items)) < 2:
        yield from map(work, items)
        return
    # Imported late, since a build of one chart starts no process.
    import multiprocessing
    from multiprocessing.connection import wait

    context: Any = multiprocessing.get_context("fork" if _can_fork() else "spawn")
    waiting = iter(range(len(items)))
    workers: dict[Connection, BaseProcess] = {}
    try:
        with _deaf_to_ctrl_c():
            for _ in range(min(processes, len(items))):
                ours, theirs = context.Pipe()
                worker = context.Process(target=_serve, args=(theirs, work, items), daemon=True)
                worker.start()
                workers[ours] = worker
                theirs.close()
        busy = list(workers)
        for pipe in busy:
            pipe.send(next(waiting))
        while busy:
            ready = wait(busy)
            pipe = next(pipe for pipe in busy if pipe in ready)
            result, error = pipe.recv()
            if error:
                raise error
            if (index := next(waiting, None)) is None:
                busy.remove(pipe)
            else:
                pipe.send(index)
            yield result
    except (EOFError, OSError):
        raise CheckError(
            "A process of the build stopped or could not start, so nothing was written. "
            "Try again with --jobs 1."
        ) from None
    finally:
        for pipe, worker in workers.items():
            worker.kill()
            worker.join()
            pipe.close()


def _can_fork() -> bool:
    """A copy of this process saves loading the libraries again, but would lack its threads."""
    return sys.platform == "linux" and len(list(Path("/proc/self/task").glob("*"))) == 1


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Workers started meanwhile never hear Ctrl-C, so only this process reports it."""
    if threading.current_thread() is not threading.main_thread():  # which alone may set a handler
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(pipe: "Connection", work: Callable[[_Item], Any], items: Sequence[_Item]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while True:
            item = items[pipe.recv()]
            answer: tuple[Any, Exception | None]
            try:
                answer = (work(item), None)
            except Exception as error:
                error.add_note(traceback.format_exc())  # a traceback does not cross the pipe
                answer = (None, error)
            pipe.send(answer)


def _end_with_parent() -> None:
    import multiprocessing

    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
