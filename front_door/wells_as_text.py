"""`resonances` and `rates` for a potential given as text or as a function."""

from collections.abc import Callable
from functools import wraps
from inspect import cleandoc
from typing import Any, ParamSpec, Protocol, TypeVar, cast, overload

from gamow import numerics

Options = ParamSpec("Options")
Result = TypeVar("Result", covariant=True)

_OF_A_CURVE = ("near", "wall", "mass", "length_unit", "energy_unit")
_NOTE = """
    Notes
    -----
    `well` may also be a formula in x as text, or a Python function of x. Then `near`, `wall`,
    `mass`, `length_unit` and `energy_unit` are taken too, as by `parse_potential`.
    """


class _OfWell(Protocol[Options, Result]):
    def __call__(
        self, well: numerics.Well | numerics.System, *args: Options.args, **kwargs: Options.kwargs
    ) -> Result: ...


class _OfWellOrCurve(Protocol[Options, Result]):
    @overload
    def __call__(
        self, well: numerics.Well | numerics.System, *args: Options.args, **kwargs: Options.kwargs
    ) -> Result: ...

    @overload
    def __call__(self, well: str | Callable[[float], float], **kwargs: Any) -> Result: ...


def _taking_curves(function: _OfWell[Options, Result]) -> _OfWellOrCurve[Options, Result]:
    @wraps(function, assigned=("__name__", "__qualname__"))
    def call(well: Any, *args: Any, **kwargs: Any) -> Result:
        options = {name: kwargs.pop(name) for name in _OF_A_CURVE if name in kwargs}
        if isinstance(well, str):
            from gamow.verification import parse_potential  # SymPy is slow to load

            well = parse_potential(well, **options)
        elif callable(well):
            well = numerics.function_well(well, **options)
        elif options:
            raise numerics.InputError(f"{min(options)} goes only with a formula or a function")
        return function(well, *args, **kwargs)

    # From Python 3.13 on, a docstring has lost its indentation.
    call.__doc__ = f"{cleandoc(function.__doc__ or '')}\n\n{cleandoc(_NOTE)}"
    return cast(_OfWellOrCurve[Options, Result], call)


rates = _taking_curves(numerics.rates)
resonances = _taking_curves(numerics.resonances)
