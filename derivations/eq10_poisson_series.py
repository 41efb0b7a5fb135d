"""Eq. 10: the Poisson series of the discrete rate, its terms and its remainder."""

from functools import cache

import sympy as sp
from sympy import Expr, Sum, oo
from sympy.simplify.fu import TR5  # sin² as 1 − cos²

from gamow.derivations.conditions import Large
from gamow.derivations.eq03_hill_wheeler import with_sub_barrier_form
from gamow.derivations.eq05_06_high_temperature import residue_at_crossover
from gamow.derivations.eq08_09_discrete import discrete_rate
from gamow.derivations.lemmas import COMPLEX_SINE, POISSON, poisson_summation, s, sine_rule, y
from gamow.derivations.moves import (
    inside,
    leading_term,
    substitute,
    sum_geometric,
    tidy,
    with_limits,
)
from gamow.derivations.steps import Derivation, spell_out
from gamow.derivations.symbols import LADDER, U_b, beta, beta_0, hbar, j, omega_a, x


@cache
def poisson_series() -> Derivation:
    return (
        discrete_rate()
        .then("Extend the sum to all integers", with_limits(Sum, -oo, oo), assuming=beta < beta_0)
        .then("Poisson summation", poisson_summation, lemma=POISSON)
        .then(
            "Substitute x = β_0(ħω_a y − U_b)",
            substitute(
                x, beta_0 * (hbar * omega_a * y - U_b), (U_b + x / beta_0) / (hbar * omega_a)
            ),
        )
        .then(
            "The sine integral, at a complex argument",
            sine_rule(COMPLEX_SINE.right, s),
            lemma=COMPLEX_SINE,
        )
    )


def term(series: Expr, index: Expr) -> Expr:
    return inside(Sum, lambda body, *_: body.subs(j, index))(series)


def remainder() -> Derivation:
    return discrete_rate().then(
        "The levels n < 0 that the extension added, to be taken off again",
        lambda rate: -with_limits(Sum, -oo, -1)(rate),
        assuming=beta < beta_0,
    )


@cache
def leading_remainder() -> Derivation:
    return (
        remainder()
        .then(
            "The first term of P_b below the top",
            with_sub_barrier_form(LADDER),
            assuming=Large(beta_0 * U_b),
        )
        .then("Geometric series", sum_geometric)
    )


@cache
def central_term() -> Derivation:
    return poisson_series().then("Keep j = 0", lambda series: tidy(term(series, 0)))


@cache
def pole() -> Derivation:
    """Only j = 0 has a real zero in its sine."""
    return residue_at_crossover(central_term())


def _in_sinh(argument: Expr) -> Expr:
    return sp.sqrt(1 + sp.sinh(argument) ** 2)


@cache
def growth_of_sine() -> Derivation:
    large = sp.Symbol("J", positive=True)

    def modulus_squared(series: Expr) -> Expr:
        (sine,) = spell_out(series).atoms(sp.sin)
        real, imaginary = sp.sin(sp.expand(sine.args[0])).as_real_imag()
        return sp.expand(TR5(real**2 + imaginary**2).replace(sp.cosh, _in_sinh))

    def far_out(square: Expr) -> Expr:
        # It is even in j, so |j| may stand for j.
        leading = leading_term(square.subs(j, large), large)
        return sp.sqrt(leading).subs(large, abs(j))

    return (
        poisson_series()
        .then("The squared modulus of the sine", modulus_squared)
        .then("The root of its leading term as |j| → ∞", far_out)
    )
