"""Eq. 11: the first oscillating correction to the continuum rate."""

from functools import cache

import sympy as sp
from sympy import Expr, Sum, oo, pi
from sympy.simplify.fu import TR5, TR10i  # sin² as 1 − cos², and the sine of a sum

from gamow.derivations.conditions import Large
from gamow.derivations.eq10_poisson_series import poisson_series, term
from gamow.derivations.steps import Derivation, spell_out
from gamow.derivations.symbols import beta, j, omega_a, omega_b

_DAMPING = pi * omega_b / omega_a


@cache
def _relative_term(series: Expr, index: Expr) -> Expr:
    ratio = sp.powsimp(spell_out(term(series, index) / term(series, 0)))
    return ratio.xreplace({f: f.func(sp.expand(f.args[0])) for f in ratio.atoms(sp.exp, sp.sin)})


@cache
def _pair(series: Expr, index: int) -> Expr:
    """The terms ±index over the central one. They are complex conjugates."""
    constant, phase = _relative_term(series, index).as_independent(sp.I, as_Add=False)
    (sine,) = phase.atoms(sp.sin)
    (a, b), (u, v) = (phase * sine).as_real_imag(), sine.as_real_imag()
    return 2 * constant * (a * u + b * v) / (u**2 + v**2)


def _strongly_damped(pair: Expr, index: int) -> Expr:
    """The leading term in 1/sinh(index·πω_b/ω_a)."""
    cosh, sinh = sp.cosh(index * _DAMPING), sp.sinh(index * _DAMPING)
    # cosh/sinh tends to 1, and the pair is homogeneous in the two.
    numerator, denominator = sp.fraction(sp.factor_terms(pair.xreplace({cosh: sinh})))
    return TR10i(numerator) / sp.expand(TR5(denominator))


@cache
def first_harmonic() -> Derivation:
    return (
        poisson_series()
        .then(
            "Keep j = 0 and ±1, and divide by the j = 0 term", lambda series: 1 + _pair(series, 1)
        )
        .then(
            "The leading term in 1/sinh(πω_b/ω_a)",
            lambda ratio: 1 + _strongly_damped(ratio - 1, 1),
            assuming=Large(sp.sinh(_DAMPING)),
        )
    )


@cache
def remainder() -> Derivation:
    def left_out(series: Expr) -> Expr:
        higher = Sum(_relative_term(series, j) + _relative_term(series, -j), (j, 2, oo))
        return _pair(series, 1) - _strongly_damped(_pair(series, 1), 1) + higher

    return poisson_series().then("The rest of the j = ±1 pair, and all of |j| ≥ 2", left_out)


@cache
def leading_remainder() -> Derivation:
    return (
        poisson_series()
        .then("The j = ±2 pair over the j = 0 term", lambda series: _pair(series, 2))
        .then(
            "Its leading term, of order exp(−2πω_b/ω_a); the rest of j = ±1 is one order smaller",
            lambda pair: _strongly_damped(pair, 2),
            assuming=Large(sp.sinh(_DAMPING)),
        )
    )


@cache
def high_temperature_slope() -> Derivation:
    def linear_term(ratio: Expr) -> Expr:
        return (ratio - 1).subs(beta, 0) + beta * sp.diff(ratio, beta).subs(beta, 0)

    return first_harmonic().then("The correction, to first order in β", linear_term)
