import operator
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from gamow.numerics import InputError
from gamow.verification.running import workers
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


def test_fresh_workers_survive_the_same(monkeypatch):
    monkeypatch.setattr(workers, "_may_fork", lambda: False)
    tasks = [partial(abs, -2), partial(os._exit, 3), partial(time.sleep, 600), os.getpid]
    two, died, hung, pid = run_tasks(operator.call, tasks, jobs=2, timeout=1)
    assert (two, "died" in died.reason, "within 1 s" in hung.reason) == (2, True, True)
    assert pid != os.getpid()


CALLERS = {
    "no main guard under spawn": "multiprocessing.set_start_method('spawn')\nprint(check())",
    "inside a pool": (
        "with multiprocessing.get_context('fork').Pool(1) as pool: print(pool.apply(check))"
    ),
    "beside a thread": (
        "os.register_at_fork(before=lambda: print('forked'))\n"
        "threading.Thread(target=threading.Event().wait, daemon=True).start()\nprint(check())"
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="one caller forks")
@pytest.mark.parametrize("caller", CALLERS)
def test_verify_works_for_any_caller(tmp_path, caller):
    script = tmp_path / "script.py"
    script.write_text(
        "import multiprocessing, os, threading, gamow\n"
        "def check(): return gamow.verify('hydrogen.kj-20', jobs=1).claims[0].verdict\n"
        + CALLERS[caller]
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("confirmed\n", "")


@pytest.mark.parametrize(("jobs", "timeout"), [("2", 1), (1.5, 1), (0, 1), (1, "9"), (1, 0)])
def test_wrong_limits_are_refused(jobs, timeout):
    with pytest.raises(InputError):
        run_tasks(abs, [1], jobs=jobs, timeout=timeout)
