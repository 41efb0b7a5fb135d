"""Metastable polynomial wells: the paper's family of Eq. 22, and any other."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import TypeAlias

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import Real, exact, positive
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.wells.stationary_points import check_separable, sign_changes

MAX_POWER = 15
_AS_TEXT = "give it to parse_potential as text"


class NotSimpleError(InputError):
    """A polynomial of high degree, or with several minima or channels, is solved as a formula."""


@dataclass(frozen=True)
class FamilyWell:
    """Eq. 22 with `barrier` = U_b/ħω_a. That and `omega_a` are right to `relative_error`."""

    power: int
    barrier: Fraction
    omega_a: Fraction = Fraction(1)
    relative_error: Fraction = Fraction(0)


@dataclass(frozen=True)
class PolynomialWell:
    """U(x) = Σ coefficients[k] x^k for ħ = m = 1, each coefficient right to `relative_error`."""

    coefficients: tuple[Fraction, ...]
    relative_error: Fraction = Fraction(0)

    @property
    def power(self) -> int:
        return len(self.coefficients) - 1


Well: TypeAlias = FamilyWell | PolynomialWell


@public
def family_well(power: int, barrier: Real) -> FamilyWell:
    """The well x²/2 − λx^p/p of Eq. 22 whose barrier is `barrier` times ħω_a high."""
    if not isinstance(power, Integral) or power < 3:
        raise InputError(f"the power must be an odd whole number, 3 or more, not {power}")
    if power % 2 == 0:
        raise InputError(f"the power must be odd: p = {power} gives two escape channels")
    if power > MAX_POWER:
        raise InputError(f"the power must be at most {MAX_POWER}, not {power}")
    return FamilyWell(int(power), positive(barrier, "the barrier height"))


@public
def polynomial_well(coefficients: Sequence[Real], relative_error: Real = 0) -> PolynomialWell:
    """The well Σ coefficients[k] x^k, which must have one minimum and one escape channel."""
    values = [exact(value, "a coefficient") for value in coefficients]
    while values and values[-1] == 0:
        values.pop()
    if any(value and not 1e-300 <= abs(value) <= 1e300 for value in values):
        raise InputError("each coefficient must be zero or between 1e-300 and 1e300 in size")
    degree = len(values) - 1
    if degree > MAX_POWER:
        raise NotSimpleError(f"the degree must be at most {MAX_POWER}, not {degree}; {_AS_TEXT}")
    well = PolynomialWell(tuple(values), exact(relative_error, "the relative error"))
    check_separable(well.coefficients, well.relative_error)
    extrema = sign_changes(well.coefficients) if degree >= 2 else []
    if len(extrema) == 1 and values[-1] > 0:
        raise InputError("the potential rises on both sides: it has no escape channel")
    if len(extrema) < 2:
        raise InputError("the potential has no well: it has no local minimum")
    if len(extrema) > 2:
        wells = (len(extrema) + (degree % 2 == 0 and values[-1] > 0)) // 2
        has = f"{wells} wells" if wells > 1 else "two escape channels"
        raise NotSimpleError(f"the potential has {has}; {_AS_TEXT}")
    return well
