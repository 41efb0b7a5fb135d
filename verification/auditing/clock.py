"""The time limit of an audit.

Evaluations look at the clock themselves. A user's function or a solver does not, so a watchdog
interrupts whatever is still running a little after the limit, in any thread.
"""

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from gamow.numerics.arithmetic.adaptive import TimeLimitError, check_clock, time_limit

DEFAULT_SECONDS = 120
_GRACE_SECONDS = 1
_POINTS = ContextVar("points", default=0)


def count_point() -> None:
    check_clock()
    _POINTS.set(_POINTS.get() + 1)


def points_counted() -> int:
    """By all the audits of this thread, their searches and their repairs."""
    return _POINTS.get()


class _Overdue(BaseException):
    """No `Exception`, which the user's function might catch."""


@contextmanager
def _waker() -> Iterator[Callable[[], None]]:
    """What ends a sleep or a wait of this thread. Signals reach only the main thread."""
    me = threading.current_thread()
    if me is not threading.main_thread() or not hasattr(signal, "SIGURG"):
        yield lambda: None
        return
    previous = signal.signal(signal.SIGURG, lambda *_: None)
    try:
        yield lambda: signal.pthread_kill(me.ident or 0, signal.SIGURG)
    finally:
        signal.signal(signal.SIGURG, previous or signal.SIG_DFL)


@contextmanager
def limited(seconds: float | None, on_tick: Callable[[], None] | None) -> Iterator[None]:
    """The block raises `TimeLimitError` once it has run for `seconds`."""
    if seconds is None:
        with time_limit(None, on_tick):
            yield
        return
    done, thread = threading.Event(), ctypes.c_ulong(threading.get_ident())

    def watch(wake: Callable[[], None]) -> None:
        wait = min(seconds + _GRACE_SECONDS, threading.TIMEOUT_MAX)
        while not done.wait(wait):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Overdue))
            wake()
            wait = _GRACE_SECONDS

    try:
        with _waker() as wake, time_limit(seconds, on_tick):
            watchdog = threading.Thread(target=watch, args=(wake,), daemon=True)
            watchdog.start()
            try:
                yield
            finally:
                done.set()
                watchdog.join()
    except _Overdue:
        done.set()
        raise TimeLimitError("the time limit was reached") from None
