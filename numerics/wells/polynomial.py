"""Metastable polynomial wells: the paper's family of Eq. 22, and any other."""

from collections.abc import Iterable, Sequence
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
    """The paper's well, Eq. 22: U(x) = x²/2 − λx^p/p, in units ħ = m = ω_a = 1.

    Parameters
    ----------
    power : int
        The odd power p, from 3 to 15. The top then has the frequency ω_b = √(p − 2) ω_a.
    barrier : number or str
        The barrier's height U_b in units of ħω_a, which fixes λ. Text is read exactly.

    Returns
    -------
    Well
        For `resonances`, `rates` and `factors`. `system` gives the same well with units.

    Raises
    ------
    InputError
        If the power is not odd or out of range, or the barrier is not positive.

    Examples
    --------
    >>> family_well(3, "4.8").barrier
    Fraction(24, 5)
    """
    if not isinstance(power, Integral) or power < 3:
        raise InputError(f"the power must be an odd whole number, 3 or more, not {power!r}")
    if power % 2 == 0:
        raise InputError(f"the power must be odd: p = {power} gives two escape channels")
    if power > MAX_POWER:
        raise InputError(f"the power must be at most {MAX_POWER}, not {power}")
    return FamilyWell(int(power), positive(barrier, "the barrier height"))


@public
def polynomial_well(coefficients: Sequence[Real], relative_error: Real = 0) -> PolynomialWell:
    """The well U(x) = Σ coefficients[k] x^k, for ħ = m = 1.

    Parameters
    ----------
    coefficients : sequence of numbers or str
        From the constant term up to a degree of 15. The minimum may lie anywhere.
    relative_error : number, optional
        How well each coefficient is known. `certify` then covers all such polynomials.

    Returns
    -------
    Well
        For `resonances`, `rates`, `factors` and `certify`.

    Raises
    ------
    InputError
        Unless it has one minimum and one escape channel. `parse_potential` takes any other.

    Examples
    --------
    >>> polynomial_well([0, 0, "0.5", "-0.1"]).power
    3
    """
    if isinstance(coefficients, str) or not isinstance(coefficients, Iterable):
        raise InputError(f"the coefficients must be a list of numbers, not {coefficients!r:.40}")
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
