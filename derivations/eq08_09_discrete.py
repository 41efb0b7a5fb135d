"""Eqs. 8 and 9: the sum over the harmonic ladder, and its continuum limit."""

from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol, exp, oo

from gamow.derivations.conditions import Large
from gamow.derivations.eq02_affleck import partition_function
from gamow.derivations.eq03_hill_wheeler import hill_wheeler
from gamow.derivations.eq15_16_17_action import harmonic_period
from gamow.derivations.moves import inside, substitute, tidy
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import LADDER, E, beta, hbar, n, omega_a, omega_b

_DENSE = Large(1 / (beta * hbar * omega_a)), Large(omega_b / omega_a)


@cache
def harmonic_width() -> Derivation:
    return harmonic_period().then(
        "One attempt a period, which succeeds with probability P_b",
        lambda period: hill_wheeler(LADDER) / period,
        setting=(E, LADDER),
    )


def discrete_rate() -> Derivation:
    terms = Sum(harmonic_width().last * exp(-beta * LADDER), (n, 0, oo))
    return start(
        "Eq. 8, the Boltzmann average of the harmonic widths",
        terms / partition_function().last,
        using=harmonic_width(),
    )


@cache
def dense_ladder() -> Derivation:
    index = Symbol("nu", real=True)

    def midpoint_rule(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
        return Integral(body.subs(variable, index), (index, low - sp.S.Half, high))

    return (
        discrete_rate()
        .then("The sum is a mid-point rule", inside(Sum, midpoint_rule), assuming=_DENSE)
        .then(
            "Substitute E = ħω_a(ν + ½)",
            substitute(E, LADDER.subs(n, index), E / (hbar * omega_a) - sp.S.Half),
        )
    )


@cache
def dense_ladder_error() -> Derivation:
    def end_correction(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
        return (
            -sp.bernoulli(2, sp.S.Half)
            / 2
            * sp.diff(body, variable).subs(variable, low - sp.S.Half)
        )

    return discrete_rate().then(
        "The first Euler-Maclaurin term of the mid-point rule, −B_2(½) f′/2 at the lower end",
        lambda rate: tidy(inside(Sum, end_correction)(rate)),
        assuming=_DENSE,
    )
