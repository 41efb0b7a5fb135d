"""Run tasks in worker processes, so that one that crashes or hangs takes no other with it."""

import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, TypeVar

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.running.shared import share_through

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 64


@dataclass(frozen=True)
class Failure:
    reason: str


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _leave_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _serve(pipe: Connection, function: Callable[[Any], Any], folder: Path, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    threading.Thread(target=_leave_with_parent, args=(parent,), daemon=True).start()
    share_through(folder)
    while True:
        task = pipe.recv()
        try:
            pipe.send(function(task))
        except Exception as error:
            pipe.send(Failure(describe(error)))


class _Worker:
    def __init__(self, function: Callable[[Any], Any], folder: Path) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.pipe, far_end = context.Pipe()
        arguments = far_end, function, folder, os.getpid()
        self.process = context.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        far_end.close()
        self.index, self.deadline = -1, 0.0

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Sequence[Task],
    *,
    jobs: int | None = None,
    timeout: float,
    progress: Callable[[int, int], None] | None = None,
) -> list[Result | Failure]:
    """`function` of each task, in order; a Failure where it raised, died or ran out of time."""
    jobs = default_jobs() if jobs is None else jobs
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"the number of jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    if not 0 < timeout < 1e6:
        raise InputError(f"the time limit must be from 0 to a million seconds, not {timeout}")
    waiting = deque(range(len(tasks)))
    results: dict[int, Result | Failure] = {}
    workers: list[_Worker] = []
    with tempfile.TemporaryDirectory(prefix="gamow-") as folder:
        try:
            while len(results) < len(tasks):
                while len(workers) < min(jobs, len(tasks) - len(results)):
                    workers.append(_Worker(function, Path(folder)))
                for slot, worker in enumerate(workers):
                    if worker.index < 0 and waiting:
                        # Neighbours share work, so alternate workers start from opposite ends.
                        worker.index = waiting.pop() if slot % 2 else waiting.popleft()
                        worker.deadline = time.monotonic() + timeout
                        worker.pipe.send(tasks[worker.index])
                _collect(workers, results, timeout)
                if progress:
                    progress(len(results), len(tasks))
        finally:
            for worker in workers:
                worker.stop()
    return [results[index] for index in range(len(tasks))]


def _collect(workers: list[_Worker], results: dict[int, Any], timeout: float) -> None:
    """Wait for the next result or deadline, and drop the workers that are lost."""
    busy = [worker for worker in workers if worker.index >= 0]
    patience = max(0, min(worker.deadline for worker in busy) - time.monotonic())
    ready = wait([worker.pipe for worker in busy], patience)
    for worker in busy:
        if worker.pipe in ready:
            try:
                results[worker.index], worker.index = worker.pipe.recv(), -1
                continue
            except (EOFError, OSError):
                reason = "the process that ran it died"
        elif time.monotonic() < worker.deadline:
            continue
        else:
            reason = f"no result within {timeout:g} s"
        results[worker.index] = Failure(reason)
        worker.stop()
        workers.remove(worker)
