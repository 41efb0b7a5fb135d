"""How single resonances are solved for a thermal sum, in each kind of well."""

from collections.abc import Mapping

from mpmath import mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.semiclassics.flanks import AnyWell
from gamow.numerics.spectrum.polynomial.complex_scaling import scaling_resonance
from gamow.numerics.spectrum.polynomial.polynomial_levels import (
    AUTOMATIC,
    Method,
    narrow_levels,
    reduced_resonances,
    solve_level,
)
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.spectrum.smooth.smooth_levels import (
    MAX_LEVELS,
    by_two_methods,
    quick_level,
)
from gamow.numerics.spectrum.smooth.survey import survey
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.rough_wkb import rough_well
from gamow.numerics.wells.smooth import SmoothWell

_QUICK_DIGITS = 10  # up to these, a smooth well's level is solved in floats
_FEW_LEVELS = 40  # so are all but these lowest, whatever the digits: two methods take too long
_OUT_OF_REACH = "it needs resonances too far above the barrier top to be located"


class PolynomialSolver:
    margin = 1e9  # how far above the top a level may lie
    most_above_top = 400
    why_no_more = _OUT_OF_REACH

    def __init__(self, well: Well) -> None:
        self._well, self.barrier = well, rough_well(well).barrier

    def lowest(self, count: int | None, digits: int) -> list[Resonance]:
        """The lowest levels, or those below the top, found without a guess."""
        return reduced_resonances(self._well, digits, count)

    def batch(self, guesses: Mapping[int, complex], digits: int) -> dict[int, Resonance]:
        """Those of the levels that are cheaper to solve together."""
        return narrow_levels(self._well, guesses, digits)

    def level(self, n: int, guess: complex, digits: int) -> Resonance:
        # A basis grows ill conditioned with the width, and sooner in a deep well.
        is_broad = -guess.imag > min(20, 3 + 80 / self.barrier)
        method: Method = "siegert" if is_broad else "scaling"
        return solve_level(self._well, n, guess, digits, method, AUTOMATIC)

    def position(self, n: int, guess: complex, width: mpf, digits: int) -> Resonance:
        """A level whose `width` does not matter, and stays a guess."""
        value, error = scaling_resonance(self._well, n, guess, digits + 2, AUTOMATIC)
        return Resonance(n, value.real, width, error, width)


class SmoothSolver:
    def __init__(self, well: SmoothWell) -> None:
        self._well, self.barrier = well, well.barrier
        self._is_analytic = well.potential.curve.analytic
        self.margin = 1e9 if self._is_analytic else 0.0
        self.most_above_top = 60 if self._is_analytic else 0
        self.why_no_more = (
            _OUT_OF_REACH
            if self._is_analytic
            else "it needs the resonances above the barrier top, which real values of the "
            "potential do not fix"
        )
        if self.barrier > 4 * MAX_LEVELS:
            raise ConvergenceError("the well has too many levels to solve them exactly")

    def lowest(self, count: int | None, digits: int) -> list[Resonance]:
        with working_digits(20):
            states = survey(self._well, count)
        return [
            quick_level(self._well, n, state.eigenvalue)
            for n, state in enumerate(states)
            if count or state.eigenvalue.real < self.barrier
        ]

    def batch(self, guesses: Mapping[int, complex], digits: int) -> dict[int, Resonance]:
        return {}

    def level(self, n: int, guess: complex, digits: int) -> Resonance:
        only_floats = n >= _FEW_LEVELS or not self._is_analytic
        if digits <= _QUICK_DIGITS or only_floats:
            quick = quick_level(self._well, n, guess)
            # A broad level loses digits to cancellation.
            if quick.digits >= digits - 3 or only_floats:
                return quick
        with working_digits(digits + 20):
            return by_two_methods(self._well, n, guess, digits)

    def position(self, n: int, guess: complex, width: mpf, digits: int) -> Resonance:
        return self.level(n, guess, digits)


def solver_for(well: AnyWell) -> PolynomialSolver | SmoothSolver:
    return SmoothSolver(well) if isinstance(well, SmoothWell) else PolynomialSolver(well)
