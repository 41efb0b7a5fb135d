"""`resonances` and `rates` for a potential given as text, which `numerics` cannot parse."""

from functools import wraps
from typing import ParamSpec, Protocol, TypeVar

from gamow import numerics

Options = ParamSpec("Options")
Result = TypeVar("Result", covariant=True)


class _OfWell(Protocol[Options, Result]):
    def __call__(
        self, well: numerics.Well | numerics.System, *args: Options.args, **kwargs: Options.kwargs
    ) -> Result: ...


class _OfWellOrText(Protocol[Options, Result]):
    def __call__(
        self,
        well: numerics.Well | numerics.System | str,
        *args: Options.args,
        **kwargs: Options.kwargs,
    ) -> Result: ...


def _taking_text(function: _OfWell[Options, Result]) -> _OfWellOrText[Options, Result]:
    @wraps(function, assigned=("__name__", "__qualname__", "__doc__"))
    def call(
        well: numerics.Well | numerics.System | str, *args: Options.args, **kwargs: Options.kwargs
    ) -> Result:
        if isinstance(well, str):
            from gamow.verification import parse_potential  # SymPy is slow to load

            well = parse_potential(well)
        return function(well, *args, **kwargs)

    return call


rates = _taking_text(numerics.rates)
resonances = _taking_text(numerics.resonances)
