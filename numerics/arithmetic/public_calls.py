"""What every public function shares."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeAlias, TypeVar

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import own_precision

Progress: TypeAlias = Callable[[int, int], None]  # called with the steps done and their total
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def public(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function safe in threads, and leave the caller's precision as it was."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with own_precision():
            return function(*args, **kwargs)

    return call


def check_progress(progress: object) -> None:
    if not (progress is None or callable(progress)):
        raise InputError(f"progress must be a function, not {type(progress).__name__}")
