"""The error of complex scaling in a given basis and precision, against the Siegert values."""

from dataclasses import dataclass

import numpy as np
from mpmath import mp, mpc

from gamow.numerics.arithmetic.precision import matching_digits, working_digits
from gamow.numerics.second_opinions.inverse_iteration import inverse_iteration
from gamow.numerics.spectrum.polynomial.complex_scaling import matrix_eigenvalue
from gamow.numerics.spectrum.polynomial.determinant import Determinant
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis
from gamow.numerics.wells.polynomial import FamilyWell
from gamow.numerics.wells.rough_wkb import rough_well
from gamow.verification.paper.observables import resonances_to_first_above
from gamow.verification.paper.routes import FIRST, Route
from gamow.verification.running.shared import shared

MOST_DIGITS = 30  # a count stops here, well within what the reference has
ANGLE_STEP = 0.02
_DECIMALS = 48


@dataclass(frozen=True)
class RightDigits:
    position: int
    width: int


def digits_of(well: FamilyWell, n: int, eigenvalue: mpc | complex) -> RightDigits:
    exact = resonances_to_first_above(well, "siegert")[n].eigenvalue
    with working_digits(_DECIMALS):
        pairs = (eigenvalue.real, exact.real), (eigenvalue.imag, exact.imag)
        return RightDigits(
            *(min(MOST_DIGITS, int(matching_digits(mp.convert(a), b))) for a, b in pairs)
        )


def rough_level(well: FamilyWell, n: int) -> complex:
    exact = complex(resonances_to_first_above(well, "siegert")[n].eigenvalue)
    return complex(round(exact.real, 4), round(exact.imag, 4))


@shared
def _right_digits(well: FamilyWell, n: int, basis: Basis, by_determinant: bool) -> RightDigits:
    guess = rough_level(well, n)
    if not by_determinant:
        return digits_of(well, n, matrix_eigenvalue(well, basis, guess, _DECIMALS))
    with working_digits(_DECIMALS + 20):
        return digits_of(
            well, n, Determinant(well, basis).zero(guess, mp.mpf(10) ** -(_DECIMALS // 2 + 4))
        )


def right_digits(well: FamilyWell, n: int, basis: Basis, route: Route = FIRST) -> RightDigits:
    """With rounding out of the way: by refinement, or on the second route by the determinant."""
    return _right_digits(well, n, basis, route.pick(False, True))


@shared
def _at_precision(well: FamilyWell, basis: Basis, digits: int, by_determinant: bool) -> int:
    guess = rough_level(well, 0)
    with working_digits(digits):
        if by_determinant:
            return digits_of(well, 0, Determinant(well, basis).zero(guess, mp.mpf(0))).width
        return digits_of(well, 0, inverse_iteration(well, basis, guess)).width


def width_digits_at_precision(
    well: FamilyWell, basis: Basis, digits: int, route: Route = FIRST
) -> int:
    """The right digits of Γ_0 at `digits`, by the paper's iteration or by inverse iteration."""
    return _at_precision(well, basis, digits, route.pick(True, False))


def angles(well: FamilyWell) -> list[float]:
    """A grid over the admissible angles."""
    grid = np.arange(ANGLE_STEP, rough_well(well).angle_bound, ANGLE_STEP)
    return [round(float(angle), 2) for angle in grid]
