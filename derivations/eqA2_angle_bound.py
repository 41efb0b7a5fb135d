"""The Gamow function at large x, and Eq. A2: the angles at which it decays on both rays."""

from functools import cache

import sympy as sp
from sympy import Expr, I, exp, pi

from gamow.derivations.eq22_23_potentials import ODD, potential
from gamow.derivations.moves import linear_root
from gamow.derivations.steps import Derivation
from gamow.derivations.symbols import hbar, m, p, r, theta, x

_half = sp.Symbol("q", integer=True, positive=True)


def _dominant(u: Expr) -> Expr:
    return next(term for term in sp.Add.make_args(sp.expand(u)) if term.has(p))


def _wavenumber_squared() -> Derivation:
    return potential().then(
        "k² = −2mU/ħ², with the term of U that dominates as |x| → ∞",
        lambda u: -2 * m * _dominant(u) / hbar**2,
        assuming=p > 2,
    )


@cache
def outgoing_slope() -> Derivation:
    """ψ'/ψ of the outgoing wave: the Riccati equation L' + L² + k² = 0, to second order."""

    def riccati(k_squared: Expr) -> Expr:
        first = I * sp.sqrt(k_squared.subs(x, r))
        correction = sp.Dummy()
        linearised = sp.diff(first, r) + 2 * first * correction
        return first + sp.powsimp(
            sp.expand(-linearised.subs(correction, 0) / linearised.diff(correction))
        )

    return _wavenumber_squared().then(
        "L = ψ′/ψ obeys L′ + L² + k² = 0; take L = ik and one correction, at x = r > 0", riccati
    )


def amplitude_power() -> Derivation:
    return outgoing_slope().then("r Re L, the power of r in |ψ|", lambda slope: r * sp.re(slope))


@cache
def phase() -> Derivation:
    def antiderivative(slope: Expr) -> Expr:
        coefficient, power = sp.im(slope).as_coeff_exponent(r)
        return sp.factor(coefficient / (power + 1)) * r ** (power + 1)

    return outgoing_slope().then("The phase, ∫ Im L dr", antiderivative)


def phase_power() -> Derivation:
    return phase().then("Its power of r", lambda angle: sp.factor(r * sp.diff(angle, r) / angle))


@cache
def norm_of_tail() -> Derivation:
    def integral(power: Expr) -> Expr:
        excess = sp.Dummy(positive=True)
        antiderivative = sp.integrate(r ** (2 * power).subs(p, 2 + excess), r, conds="none")
        span = sp.limit(antiderivative, r, sp.oo) - antiderivative.subs(r, 1)
        return span.subs(excess, p - 2)

    return amplitude_power().then("∫ |ψ|² dr from r = 1 on, for |ψ(1)| = 1", integral)


def _first_zero(exponent: Expr) -> Expr:
    """The first θ > 0 at which a decay exponent ∝ sin aθ or cos aθ changes sign."""
    (wave,) = exponent.atoms(sp.sin, sp.cos)
    if not (exponent / wave).is_negative:
        raise ValueError("the solution does not decay at small angles")
    return linear_root(wave.args[0] - (pi if isinstance(wave, sp.sin) else pi / 2), theta)


def _exponent_on_ray(k_squared: Expr, side: int) -> Expr:
    """Re ln ψ at x = side · r e^{iθ}, for the solution that is outgoing or decaying at θ = 0."""
    real_axis = k_squared.subs(x, side * r).subs(p, 2 * _half + 1)
    sign = sp.sign(sp.expand_power_base(real_axis))
    rate = I * sp.sqrt(sign) * sp.sqrt(sign * sp.expand_power_base(real_axis))
    coefficient, power = sp.powsimp(rate).as_coeff_exponent(r)
    size = coefficient * r ** (power + 1) / (power + 1)
    rotated = sp.re(size * sp.expand_complex(exp(I * theta * (power + 1))))
    return rotated.subs(_half, (p - 1) / 2)


@cache
def right_ray_exponent() -> Derivation:
    return _wavenumber_squared().then(
        "Re of i∫k dx on the ray arg x = θ",
        lambda k_squared: _exponent_on_ray(k_squared, 1),
        assuming=ODD,
    )


@cache
def right_ray_bound() -> Derivation:
    return right_ray_exponent().then("It is negative up to its first zero", _first_zero)


@cache
def angle_bound() -> Derivation:
    return (
        _wavenumber_squared()
        .then(
            "Re of −∫|k| dx on the ray arg x = π + θ",
            lambda k_squared: _exponent_on_ray(k_squared, -1),
            assuming=ODD,
        )
        .then("It is negative up to its first zero", _first_zero)
        .then(
            "The smaller of this and the right ray's bound",
            lambda left: left * sp.Min(1, sp.cancel(right_ray_bound().last / left)),
        )
    )
