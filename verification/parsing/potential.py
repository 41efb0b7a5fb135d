"""A polynomial potential from text."""

from fractions import Fraction

import sympy as sp
from mpmath import mp
from sympy.core.function import AppliedUndef

from gamow.derivations.symbols import x
from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import IRRATIONAL_DIGITS, to_fraction, working_digits
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.wells.polynomial import MAX_POWER, polynomial_well
from gamow.numerics.wells.systems import System
from gamow.verification.algebra.evaluate import evaluate_with_error
from gamow.verification.parsing.reading import read_formula

_MAX_WRITTEN_DEGREE = 4 * MAX_POWER  # before cancellation


def _coefficients(node: sp.Expr) -> list[sp.Expr]:
    """Lowest power first. SymPy's own expansion would also multiply out the constants."""
    if not node.has(x):
        return [node]
    if node == x:
        return [sp.Integer(0), sp.Integer(1)]
    if node.is_Add:
        terms = [_coefficients(term) for term in node.args]
        return [sp.Add(*(t[k] for t in terms if k < len(t))) for k in range(max(map(len, terms)))]
    if not (node.is_Mul or (node.is_Pow and node.exp.is_Integer and node.exp > 0)):
        raise InputError(f"the potential must be a polynomial in x, and {node} is not one")
    product = [sp.Integer(1)]
    for factor in map(_coefficients, node.args if node.is_Mul else [node.base] * int(node.exp)):
        degree = len(product) + len(factor) - 2
        if degree > _MAX_WRITTEN_DEGREE:
            raise InputError(f"the degree of the potential must be at most {MAX_POWER}")
        product = [
            sp.Add(*(a * factor[k - i] for i, a in enumerate(product) if 0 <= k - i < len(factor)))
            for k in range(degree + 1)
        ]
    return product


def _fraction(coefficient: sp.Expr) -> Fraction:
    if coefficient.is_Rational:
        return Fraction(int(coefficient.p), int(coefficient.q))
    if coefficient.has(sp.Sum, sp.Integral, sp.hyper, AppliedUndef):
        raise InputError(f"the coefficient {coefficient} of the potential is not elementary")
    with working_digits(IRRATIONAL_DIGITS + 2):
        value, error = evaluate_with_error(coefficient, {})
        if not (isinstance(value, mp.mpf) and error <= abs(value) * 10 * mp.eps):
            raise InputError(f"the coefficient {coefficient} is not plainly real and non-zero")
    return to_fraction(value)


@public
def parse_potential(text: str) -> System:
    """The well of a polynomial in x, in the units ħ = m = 1. Decimals are read exactly.

    >>> parse_potential("x^2/2 - 0.1*x^3").echo[0]
    'U(x) = -x**3/10 + x**2/2, in units ħ = m = k_B = 1'
    """
    potential = read_formula(
        text, {"x": x}, advice="a potential has only x and numbers", polynomial=True
    )
    coefficients = _coefficients(potential)
    inexact = not all(coefficient.is_Rational for coefficient in coefficients)
    well = polynomial_well(
        list(map(_fraction, coefficients)), Fraction(inexact, 10**IRRATIONAL_DIGITS)
    )
    with working_digits(20):
        omega_a, omega_b, barrier = (mp.nstr(value, 10) for value in System(well).energies())
    found = f"ω_a = {omega_a}, ω_b = {omega_b}, U_b = {barrier}; energies count from the minimum"
    return System(well, echo=(f"U(x) = {potential}, in units ħ = m = k_B = 1", found))
