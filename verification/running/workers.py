"""One worker process: a fork of the caller where that is safe, and a fresh Python elsewhere.

The fresh one is started directly, and not by `multiprocessing`, which would run the user's script
again in it, and which allows no children to the workers of the user's own pool.
"""

import gc
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from gamow.verification.running.shared import share_through

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}
_START_UP_SECONDS = 120
_FRESH_START = f"from {__name__} import _serve_afresh; _serve_afresh()"


@dataclass(frozen=True)
class Failure:
    reason: str


def describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _may_fork() -> bool:
    """A fork copies the locks that other threads hold, and never releases them."""
    is_alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    return sys.platform == "linux" and is_alone


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker inherits the hold, and so cannot be hit before it has its own handlers."""
    if os.name != "posix":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _leave_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def _serve(pipe: Connection, function: Callable[[Any], Any], folder: Path, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if os.name == "posix":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
        threading.Thread(target=_leave_with_parent, args=(parent,), daemon=True).start()
    share_through(folder)
    gc.freeze()  # or each collection walks through all of SymPy again
    with suppress(EOFError, ConnectionError):
        pipe.send("ready")
        while True:
            task = pipe.recv()
            try:
                pipe.send(function(task))
            except Exception as error:
                pipe.send(Failure(describe(error)))


def _serve_afresh() -> None:
    pipe = Connection(int(sys.argv[1]))
    _serve(pipe, *pipe.recv())


def _start_afresh(far_end: Connection) -> "subprocess.Popen[bytes]":
    handle, is_posix = far_end.fileno(), os.name == "posix"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _FRESH_START, str(handle)],
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.DEVNULL,
        pass_fds=[handle] if is_posix else [],
        close_fds=is_posix,
    )


class Worker:
    """A process that applies `function` to each task that it is sent."""

    def __init__(self, function: Callable[[Any], Any], folder: Path) -> None:
        near, far = socket.socketpair()
        for end in (near, far):
            end.setblocking(True)  # the user may have set a default time-out for sockets
        far.set_inheritable(os.name != "posix")
        self.pipe, far_end = Connection(near.detach()), Connection(far.detach())
        self.index, self.deadline, self._is_ready = -1, 0.0, False
        job = function, folder, os.getpid()
        self._process: Any
        with far_end, _signals_held():
            if _may_fork():
                fork = multiprocessing.get_context("fork")
                self._process = fork.Process(target=_serve, args=(far_end, *job), daemon=True)
                self._process.start()
                self._wait = self._process.join
                return
            self._process = _start_afresh(far_end)
            self._wait = self._process.wait
        with suppress(ConnectionError):
            self.pipe.send(job)

    def begin(self, task: object, timeout: float) -> None:
        """Send a task. Its time limit leaves out the start-up, and a dead worker shows later."""
        with suppress(EOFError, ConnectionError):
            self._is_ready = self._is_ready or (
                self.pipe.poll(_START_UP_SECONDS) and self.pipe.recv() == "ready"
            )
            if self._is_ready:
                self.pipe.send(task)
            else:
                self._process.kill()
        self.deadline = time.monotonic() + timeout

    def stop(self) -> None:
        self._process.kill()
        self._wait()
        self.pipe.close()
