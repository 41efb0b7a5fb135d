"""Eq. 5 and the tail that it adds; Eq. 6; the Wigner and Bell factors."""

from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, exp, oo, pi

from gamow.derivations.conditions import Large
from gamow.derivations.eq02_affleck import affleck_rate, partition_function, to_hypergeometric
from gamow.derivations.eq03_hill_wheeler import with_sub_barrier_form
from gamow.derivations.lemmas import COSECANT, EULER, euler_integral, k, s, sine_rule, t, y
from gamow.derivations.moves import integrate_exponential, substitute, tidy, with_limits
from gamow.derivations.steps import Assuming, Derivation, spell_out, start
from gamow.derivations.symbols import E, U_b, beta, beta_0, c, hbar, x


@cache
def sine_integral() -> Derivation:
    return (
        start("The integral", Integral(exp(-c * x) / (1 + exp(-x)), (x, -oo, oo)), assuming=c < 1)
        .then("Substitute t = 1/(1 + e^x)", substitute(t, 1 / (1 + exp(x)), sp.log((1 - t) / t)))
        .then("Euler's integral, and Γ(c)Γ(1 − c) by reflection", euler_integral, lemma=EULER)
    )


def over_whole_line(integral: Derivation, assuming: Assuming) -> Derivation:
    return (
        integral.then("Extend the integral to −∞", with_limits(Integral, -oo, oo), assuming)
        .then("Substitute y = β_0(E − U_b)", substitute(y, beta_0 * (E - U_b), U_b + y / beta_0))
        .then("The sine integral", sine_rule(sine_integral().last, c), using=sine_integral())
    )


@cache
def sine_formula() -> Derivation:
    return over_whole_line(affleck_rate(), assuming=beta < beta_0)


def _added_tail() -> Derivation:
    return affleck_rate().then(
        "The part that the extension added, to be taken off again",
        lambda rate: -with_limits(Integral, -oo, 0)(rate),
        assuming=beta < beta_0,
    )


@cache
def remainder() -> Derivation:
    return to_hypergeometric(_added_tail(), side=-1)


@cache
def leading_remainder() -> Derivation:
    return (
        _added_tail()
        .then(
            "The first term of P_b below the top",
            with_sub_barrier_form(E),
            assuming=Large(beta_0 * U_b),
        )
        .then("Integrate", integrate_exponential)
    )


def residue_at_crossover(formula: Derivation) -> Derivation:
    """The limit of (β_0 − β) × formula, whose pole comes from a simple zero of a sine."""

    def residue(rate: Expr) -> Expr:
        (sine,) = rate.atoms(sp.sin)
        return tidy(
            (rate * sine).subs(beta, beta_0) * sp.limit((beta_0 - beta) / sine, beta, beta_0)
        )

    return formula.then("Multiply by β_0 − β, and let β → β_0", residue, setting=(beta, beta_0))


@cache
def pole() -> Derivation:
    return residue_at_crossover(sine_formula())


@cache
def classical_limit() -> Derivation:
    return sine_formula().then(
        "ħ → 0", lambda rate: sp.limit(spell_out(rate), hbar, 0), setting=(hbar, sp.S.Zero)
    )


@cache
def first_quantum_correction() -> Derivation:
    def next_term(rate: Expr) -> Expr:
        quotient = spell_out(rate).replace(sp.sinh, lambda a: a + a**3 / 6)
        quotient = sp.cancel(quotient.replace(sp.sin, lambda a: a - a**3 / 6))
        return sp.factor(quotient.diff(hbar, 2).subs(hbar, 0)) * hbar**2 / 2

    return sine_formula().then("The ħ² term of its Taylor series", next_term)


def transition_state_rate() -> Derivation:
    """k_HTST: the flux of Eq. 2 with a step for P_b."""
    flux = Integral(exp(-beta * E), (E, U_b, oo)) / (2 * pi * hbar)
    return start(
        "Eq. 2 with no tunnelling and no reflection", flux / partition_function().last
    ).then("Integrate", integrate_exponential)


@cache
def bell_factor() -> Derivation:
    return sine_formula().then(
        "Divide by k_HTST", lambda rate: tidy(rate / transition_state_rate().last)
    )


def _bell_series() -> Derivation:
    def expand(factor: Expr) -> Expr:
        (sine,) = factor.atoms(sp.sin)
        argument = {s: sine.args[0] / pi}
        return sp.cancel(factor / COSECANT.left.subs(argument)) * COSECANT.right.subs(argument)

    return bell_factor().then("Expand in β/β_0", expand, lemma=COSECANT)


@cache
def wigner_factor() -> Derivation:
    return _bell_series().then("Keep k = 1", lambda series: with_limits(Sum, 1, 1)(series).doit())


@cache
def wigner_remainder() -> Derivation:
    return _bell_series().then(
        "The terms left out",
        lambda series: with_limits(Sum, 2, oo)(series) - series.subs(beta, 0).doit(),
    )


@cache
def leading_wigner_remainder() -> Derivation:
    return wigner_remainder().then("Its first term", lambda series: series.function.subs(k, 2))
