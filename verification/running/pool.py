"""Run tasks in worker processes, so that one that crashes or hangs takes no other with it."""

import os
import tempfile
import time
from collections import deque
from collections.abc import Callable, Sequence
from multiprocessing.connection import wait
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeVar

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.running.workers import Failure, Worker, describe

__all__ = ["Failure", "default_jobs", "describe", "run_tasks"]

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 64


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Sequence[Task],
    *,
    jobs: int | None = None,
    timeout: float,
    progress: Callable[[int, int], None] | None = None,
) -> list[Result | Failure]:
    """`function` of each task, in order; a Failure where it raised, died or ran out of time.

    The function, the tasks and the results must all pickle.
    """
    jobs = default_jobs() if jobs is None else jobs
    if not (isinstance(jobs, Integral) and 1 <= jobs <= MAX_JOBS):
        raise InputError(f"the number of jobs must be from 1 to {MAX_JOBS}, not {jobs!r}")
    if not (isinstance(timeout, Real) and 0 < timeout < 1e6):
        raise InputError(f"the time limit must be from 0 to a million seconds, not {timeout!r}")
    waiting = deque(range(len(tasks)))
    results: dict[int, Result | Failure] = {}
    workers: list[Worker] = []
    with tempfile.TemporaryDirectory(prefix="gamow-") as folder:
        try:
            while len(results) < len(tasks):
                while len(workers) < min(jobs, len(tasks) - len(results)):
                    workers.append(Worker(function, Path(folder)))
                for slot, worker in enumerate(workers):
                    if worker.index < 0 and waiting:
                        # Neighbours share work, so alternate workers start from opposite ends.
                        worker.index = waiting.pop() if slot % 2 else waiting.popleft()
                        worker.begin(tasks[worker.index], timeout)
                _collect(workers, results, timeout)
                if progress:
                    progress(len(results), len(tasks))
        finally:
            for worker in workers:
                worker.stop()
    return [results[index] for index in range(len(tasks))]


def _collect(workers: list[Worker], results: dict[int, Any], timeout: float) -> None:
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
