"""Compute a quantity once in a run, whichever worker asks first. Nothing outlives the run."""

import hashlib
import pickle
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from filelock import FileLock

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_folder: Path | None = None


def share_through(folder: Path) -> None:
    """Make this process exchange shared quantities through the run's private `folder`."""
    global _folder
    _folder = folder


def _once_among_workers(folder: Path, key: str, compute: Callable[[], Any]) -> Any:
    file = folder / hashlib.sha256(key.encode()).hexdigest()
    with FileLock(file.with_suffix(".lock")).acquire(poll_interval=0.01):
        if not file.exists():
            # If this worker is killed, the others must not walk into the same hang one by one.
            file.write_bytes(pickle.dumps((None, RuntimeError(f"{key} was never finished"))))
            try:
                outcome: tuple[Any, Exception | None] = compute(), None
            except Exception as error:
                outcome = None, error
            file.write_bytes(pickle.dumps(outcome))
        value, failure = pickle.loads(file.read_bytes())
    if failure:
        raise failure
    return value


def shared(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Cache a function whose result depends on nothing but the reprs of its arguments."""
    known: dict[str, Value] = {}

    @wraps(function)
    def cached(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        key = f"{function.__qualname__}{args}{kwargs or ''}"
        if key not in known:
            if _folder is None:
                known[key] = function(*args, **kwargs)
            else:
                found = _once_among_workers(_folder, key, lambda: function(*args, **kwargs))
                known[key] = cast(Value, found)
        return known[key]

    return cached
