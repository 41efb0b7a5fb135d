"""The thing under audit: a formula from text, or the user's own Python function."""

import importlib.util
import inspect
import re
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp
from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.text_files import read_text
from gamow.verification.algebra.evaluate import Values, evaluate, evaluate_with_error
from gamow.verification.auditing.vocabulary import Vocabulary, written_out
from gamow.verification.parsing.reading import standard_name
from gamow.verification.parsing.tokens import MAX_LENGTH
from gamow.verification.running.pool import describe

_FUNCTION_PATH = re.compile(r"(?P<file>.+\.py):(?P<name>[\w.]*)")


class NoValueError(ArithmeticError):
    """The user's function raised, or returned something that is no number."""


@dataclass(frozen=True)
class Subject:
    """`value` gives a number and its error."""

    description: str
    symbols: set[sp.Symbol]
    value: Callable[[Values], tuple[Any, mpf]]
    expression: sp.Expr | None = None
    is_float: bool = False

    @property
    def is_costly(self) -> bool:
        return self.expression is not None and self.expression.has(sp.Sum, sp.Integral)


def from_expression(expression: sp.Expr) -> Subject:
    full = written_out(expression)
    return Subject(
        str(expression), full.free_symbols, lambda v: evaluate_with_error(full, v), expression
    )


def text_of(argument: str) -> str:
    """The argument itself, or for @file what the file holds."""
    name = argument.strip()
    return (
        read_text(Path(name[1:]).expanduser(), 4 * MAX_LENGTH + 4)
        if name.startswith("@")
        else argument
    )


def load_function(argument: str) -> Callable[..., Any] | None:
    """The function that module.py:function names, which runs the module; None for other text."""
    match = _FUNCTION_PATH.fullmatch(argument.strip())
    if not match:
        if argument.strip().endswith(".py") and not argument.strip().startswith("@"):
            raise InputError(f"name the function too, as in {argument.strip()}:rate")
        return None
    path = Path(match["file"]).expanduser()
    spec = importlib.util.spec_from_file_location(f"_audited_{path.stem}", path)
    if not (path.is_file() and spec and spec.loader):
        raise InputError(f"cannot read {path}: there is no such file")
    found: Any = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = found
    sys.path.insert(0, str(path.resolve().parent))
    try:
        with mp.workdps(mp.dps):
            spec.loader.exec_module(found)
    except (Exception, SystemExit) as error:
        raise InputError(f"{path} failed when it was imported: {describe(error)}") from None
    finally:
        sys.path.remove(str(path.resolve().parent))
    for name in match["name"].split("."):
        found = getattr(found, name, None)
    if not callable(found):
        raise InputError(f"{path} has no function {match['name']!r}")
    return found  # type: ignore[no-any-return]


def _arguments(
    function: Callable[..., Any], vocabulary: Vocabulary
) -> dict[inspect.Parameter, sp.Expr]:
    try:
        parameters = inspect.signature(getattr(function, "pyfunc", function)).parameters.values()
    except (TypeError, ValueError):
        raise InputError("the function has no parameter names to match") from None
    matched = {}
    for parameter in parameters:
        name = (
            parameter.name if parameter.name in vocabulary.names else standard_name(parameter.name)
        )
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if name in vocabulary.names:
            matched[parameter] = written_out(vocabulary.names[name])
        elif parameter.default is parameter.empty:
            raise InputError(
                f"the function's parameter {parameter.name!r} is unknown; define it with --let "
                f'"{parameter.name}=…"'
            )
    if not matched:
        raise InputError("the function has no parameter with a known name, such as beta or omega_b")
    return matched


def from_function(function: Callable[..., Any], vocabulary: Vocabulary) -> Subject:
    """A function that answers floats with an mpmath number is given mpmath numbers from then on."""
    arguments = _arguments(function, vocabulary)

    def call(values: Values, number: Callable[[Any], Any]) -> Any:
        given = {p: number(evaluate(expression, values)) for p, expression in arguments.items()}
        by_place = [value for p, value in given.items() if p.kind is p.POSITIONAL_ONLY]
        by_name = {p.name: value for p, value in given.items() if p.kind is not p.POSITIONAL_ONLY}
        try:
            with mp.workdps(mp.dps), np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = function(*by_place, **by_name)
                result = result.item() if isinstance(result, np.ndarray | np.generic) else result
        except (Exception, SystemExit) as error:
            kind = "overflow" if isinstance(error, OverflowError) else "an exception"
            raise NoValueError(f"{kind} ({describe(error)[:120]})") from error
        if isinstance(result, bool) or not isinstance(result, int | float | complex | mpf | mpc):
            raise NoValueError(f"a {type(result).__name__} in place of a number")
        return result

    symbols = {symbol for expression in arguments.values() for symbol in expression.free_symbols}
    is_float = not any(isinstance(result, mpf | mpc) for result in _trial_results(call, symbols))
    number = float if is_float else mp.convert
    names = ", ".join(parameter.name for parameter in arguments)
    description = (
        f"{getattr(function, '__name__', 'function')}({names}), a function of "
        f"{'floats' if is_float else 'mpmath numbers'}"
    )
    return Subject(
        description, symbols, lambda v: (mp.convert(call(v, number)), mpf(0)), None, is_float
    )


def _trial_results(call: Callable[..., Any], symbols: set[sp.Symbol]) -> list[Any]:
    """Its answers to floats, on both sides of the crossover."""
    results = []
    for beta in (0.7, 20):
        values = {symbol.name: mpf(3 if symbol.is_integer else 0.9) for symbol in symbols} | {
            "beta": mpf(beta)
        }
        try:
            results.append(call(values, float))
        except NoValueError as failure:
            if isinstance(failure.__cause__, AttributeError):  # it wanted a method of mpmath's
                results.append(mpf(0))
    return results
