"""Eqs. 12 to 14: the discrete rate below the crossover; and the bias of an inferred barrier."""

from functools import cache

import sympy as sp
from sympy import Expr, oo

from gamow.derivations import eq07_low_temperature as continuum
from gamow.derivations.conditions import Large
from gamow.derivations.eq03_hill_wheeler import with_sub_barrier_form
from gamow.derivations.eq08_09_discrete import discrete_rate, harmonic_width
from gamow.derivations.moves import leading_term, linear_root, sum_geometric, tidy
from gamow.derivations.steps import Derivation
from gamow.derivations.symbols import LADDER, R, U_b, beta, beta_0, n

_sub_barrier = with_sub_barrier_form(LADDER)


@cache
def geometric_series() -> Derivation:
    return (
        discrete_rate()
        .then("Put the sub-barrier form w for P_b", _sub_barrier, assuming=beta > beta_0)
        .then("Geometric series", sum_geometric)
    )


@cache
def remainder() -> Derivation:
    return discrete_rate().then(
        "The part left out, P_b − w = −w P_b",
        continuum.with_what_is_left(LADDER),
        assuming=beta > beta_0,
    )


@cache
def leading_remainder() -> Derivation:
    return (
        remainder()
        .then(
            "The sub-barrier form once more",
            _sub_barrier,
            assuming=[beta > 2 * beta_0, Large(beta_0 * U_b)],
        )
        .then("Geometric series", sum_geometric)
    )


@cache
def ratio_to_continuum() -> Derivation:
    return continuum.low_temperature_formula().then(
        "Divide by Eq. 12",
        lambda rate: tidy(rate / geometric_series().last),
        using=geometric_series(),
    )


@cache
def ratio_remainder() -> Derivation:
    a, d = continuum.low_temperature_formula().last, geometric_series().last
    return continuum.remainder().then(
        "With the remainders r_A and r_D of Eqs. 7 and 12: (r_A − r_D A/D)/(D + r_D)",
        lambda r_a: (r_a - remainder().last * tidy(a / d)) / (d + remainder().last),
        using=remainder(),
    )


@cache
def leading_ratio_remainder() -> Derivation:
    ratio, d = ratio_to_continuum().last, geometric_series().last
    return continuum.leading_remainder_when_cold().then(
        "To first order in both remainders",
        lambda r_a: tidy(r_a / d) - tidy(leading_remainder().last * ratio / d),
        using=leading_remainder(),
    )


@cache
def ratio_growth() -> Derivation:
    return (
        ratio_to_continuum()
        .then("The leading behaviour as β → ∞", lambda ratio: leading_term(ratio, beta))
        .then(
            "The limit of d ln(ratio)/dβ; it is positive, so the ratio diverges",
            lambda ratio: sp.limit(sp.expand(sp.diff(ratio, beta) / ratio), beta, oo),
        )
    )


@cache
def gamow_rate() -> Derivation:
    return geometric_series().then("β → ∞", lambda rate: leading_term(rate, beta))


@cache
def gamow_remainder() -> Derivation:
    return (
        harmonic_width()
        .then("At T = 0 only n = 0 is left in Eq. 8", lambda width: width.subs(n, 0))
        .then(
            "Less its sub-barrier form",
            lambda width: tidy(
                width * sp.expand(1 - with_sub_barrier_form(LADDER.subs(n, 0))(width) / width)
            ),
        )
    )


@cache
def barrier_bias() -> Derivation:
    shift = sp.Symbol("Delta", real=True)

    def mismatch(rate: Expr) -> Expr:
        return sp.expand_log(sp.log(tidy(R * rate.subs(U_b, U_b + shift) / rate)))

    return (
        gamow_rate()
        .then("ln of (R × this rate at U_b + Δ) over the true rate", mismatch)
        .then("The Δ at which the two agree", lambda gap: linear_root(gap, shift))
    )
