"""Eq. 2, its partition function, and its closed form at every temperature; Eq. 4."""

from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, exp, oo, pi

from gamow.derivations.conditions import growth_rate
from gamow.derivations.eq03_hill_wheeler import hill_wheeler
from gamow.derivations.lemmas import EULER, euler_integral, t
from gamow.derivations.moves import linear_root, substitute, sum_geometric, tidy
from gamow.derivations.steps import Derivation, spell_out, start
from gamow.derivations.symbols import LADDER, E, T, beta, beta_0, hbar, k_B, n


@cache
def partition_function() -> Derivation:
    return start("Sum over the harmonic ladder", Sum(exp(-beta * LADDER), (n, 0, oo))).then(
        "Geometric series", sum_geometric
    )


def affleck_rate() -> Derivation:
    flux = Integral(hill_wheeler(E) * exp(-beta * E), (E, 0, oo)) / (2 * pi * hbar)
    return start("Eq. 2, the thermal flux over Z_a", flux / partition_function().last)


def to_hypergeometric(integral: Derivation, side: int = 1) -> Derivation:
    """Close an integral of P_b e^{−aE} over the half-line on one `side` of E = 0."""
    change = f"Substitute t = exp({'−' if side > 0 else ''}β_0 E)"
    return integral.then(
        change, substitute(t, exp(-side * beta_0 * E), -side * sp.log(t) / beta_0)
    ).then("Euler's integral", euler_integral, lemma=EULER)


@cache
def closed_form() -> Derivation:
    return to_hypergeometric(affleck_rate())


@cache
def value_at_crossover() -> Derivation:
    def elementary(rate: Expr) -> Expr:
        return tidy(sp.hyperexpand(rate.subs(beta, beta_0)))

    return closed_form().then(
        "Set β = β_0, where ₂F₁ is a logarithm", elementary, setting=(beta, beta_0)
    )


def _far_below(slope: Expr) -> Expr:
    small = sp.Dummy(positive=True)
    (growing,) = (part for part in slope.atoms(exp) if growth_rate(part, E, -1).is_positive)
    return sp.cancel(slope.xreplace({growing: 1 / small})).subs(small, 0)


@cache
def crossover_temperature() -> Derivation:
    integrand = hill_wheeler(E) * exp(-beta * E)
    return (
        start("The integrand of Eq. 2", spell_out(integrand))
        .then("Its logarithmic slope", lambda f: sp.diff(sp.expand_log(sp.log(f)), E))
        .then("E → −∞", _far_below)
        .then(
            "It stops decaying where the slope vanishes; solve for T = 1/k_B β",
            lambda slope: linear_root(slope.subs(beta, 1 / (k_B * T)), T),
        )
    )
