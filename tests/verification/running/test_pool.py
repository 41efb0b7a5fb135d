import os
import time
from pathlib import Path

from gamow.verification.running.pool import Failure, run_tasks
from gamow.verification.running.shared import shared


def misbehave(task):
    if task == "hang":
        time.sleep(600)
    if task == "die":
        os._exit(3)
    return 1 / task


@shared
def leave_a_mark(path):
    with Path(path).open("a") as file:
        file.write("x")
    time.sleep(0.2)
    return 7


def use_shared(path):
    return leave_a_mark(path)


def test_crash_death_and_hang_take_nothing_else_with_them():
    results = run_tasks(misbehave, [1, 0, "die", "hang", 2, 4], jobs=2, timeout=3)
    assert [results[i] for i in (0, 4, 5)] == [1, 0.5, 0.25]
    assert results[1:4] == [
        Failure("ZeroDivisionError: division by zero"),
        Failure("the process that ran it died"),
        Failure("no result within 3 s"),
    ]


def test_shared_quantity_is_computed_once_among_workers(tmp_path):
    marks = tmp_path / "marks"
    assert run_tasks(use_shared, [str(marks)] * 6, jobs=3, timeout=60) == [7] * 6
    assert marks.read_text() == "x"
