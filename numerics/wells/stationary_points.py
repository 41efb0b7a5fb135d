"""The stationary points of a polynomial U, given by its coefficients from the lowest power on."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import dropwhile

from flint import arb, arb_mat, ctx, fmpq, fmpq_poly

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import to_arb

_RESOLUTION = Fraction(1, 10**400)


def _slope(coefficients: Sequence[Fraction]) -> fmpq_poly:
    return fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients]).derivative()


def _may_have_repeated_root(polynomial: list[arb]) -> bool:
    """Whether its resultant with its derivative may be zero."""
    slope, degree = [k * c for k, c in enumerate(polynomial)][1:], len(polynomial) - 1
    sylvester = [
        [0] * shift + row + [0] * (count - 1 - shift)
        for row, count in ((polynomial, degree - 1), (slope, degree))
        for shift in range(count)
    ]
    return degree > 1 and bool(arb_mat(sylvester).det().contains(0))


def check_separable(coefficients: Sequence[Fraction], relative_error: Fraction) -> None:
    """Refuse a tight cluster of roots of U', which root isolation would never resolve.

    Rounding an irrational coefficient makes one out of any repeated root other than 0.
    """
    slope, error = _slope(coefficients), max(relative_error, _RESOLUTION)
    if not relative_error and slope.degree() > 1:
        slope //= slope.gcd(slope.derivative())
    with ctx.workprec(error.denominator.bit_length() + 64):
        balls = [arb(c) * arb(1, to_arb(error).abs_upper()) for c in slope.coeffs()]
        if _may_have_repeated_root(list(dropwhile(arb.is_zero, balls))):
            raise InputError(
                "the potential has stationary points too close to tell apart; a flat place needs "
                "rational coefficients, or must be at x = 0"
            )


def sign_changes(coefficients: Sequence[Fraction]) -> list[tuple[arb, int]]:
    """The places where U' changes sign, from left to right, each with its order."""
    roots = _slope(coefficients).complex_roots()
    changes = [(z.real, order) for z, order in roots if z.imag == 0 and order % 2]
    return sorted(changes, key=lambda root: root[0].mid())
