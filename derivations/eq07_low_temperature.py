"""Eq. 7, its remainder, and its limits."""

from collections.abc import Callable
from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, oo

from gamow.derivations.conditions import Large
from gamow.derivations.eq02_affleck import affleck_rate, partition_function, to_hypergeometric
from gamow.derivations.eq03_hill_wheeler import hill_wheeler, sub_barrier, with_sub_barrier_form
from gamow.derivations.eq05_06_high_temperature import over_whole_line
from gamow.derivations.moves import integrate_exponential, leading_term, tidy
from gamow.derivations.steps import Derivation
from gamow.derivations.symbols import E, U_b, beta, beta_0, hbar


def with_what_is_left(energy: Expr) -> Callable[[Expr], Expr]:
    """Put P_b − w for P_b, where w is its sub-barrier form; the difference is a multiple of P_b."""
    exact = hill_wheeler(energy)
    multiple = tidy(sp.expand(1 - sub_barrier(energy) / exact))

    def scaled(part: Expr) -> Expr:
        return part.func(part.function * multiple, *part.limits)

    return lambda rate: rate.xreplace({part: scaled(part) for part in rate.atoms(Sum, Integral)})


@cache
def low_temperature_formula() -> Derivation:
    return (
        affleck_rate()
        .then(
            "Put the sub-barrier form w for P_b", with_sub_barrier_form(E), assuming=beta > beta_0
        )
        .then("Integrate", integrate_exponential)
    )


def _left_out() -> Derivation:
    return affleck_rate().then(
        "The part left out, P_b − w = −w P_b", with_what_is_left(E), assuming=beta > beta_0
    )


@cache
def remainder() -> Derivation:
    return to_hypergeometric(_left_out())


@cache
def leading_remainder_when_cold() -> Derivation:
    return (
        _left_out()
        .then(
            "The sub-barrier form once more",
            with_sub_barrier_form(E),
            assuming=[beta > 2 * beta_0, Large(beta_0 * U_b)],
        )
        .then("Integrate", integrate_exponential)
    )


@cache
def leading_remainder_near_crossover() -> Derivation:
    return over_whole_line(_left_out(), assuming=[beta < 2 * beta_0, Large(beta_0 * U_b)])


@cache
def divergence() -> Derivation:
    return low_temperature_formula().then(
        "The leading behaviour as β → ∞", lambda rate: leading_term(rate, beta)
    )


@cache
def with_classical_partition() -> Derivation:
    quantum = partition_function().last
    return low_temperature_formula().then(
        "Replace Z_a by its leading term as ħ → 0",
        lambda rate: tidy(rate * quantum / quantum.as_leading_term(hbar)),
    )


@cache
def classical_partition_at_zero_temperature() -> Derivation:
    return with_classical_partition().then("β → ∞", lambda rate: sp.limit(rate, beta, oo))
