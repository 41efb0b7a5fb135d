"""Eqs. 1, 19, 20 and 21: levels below the top, a flux above it, and their limit at T = 0."""

from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, exp, oo, pi

from gamow.derivations.eq03_hill_wheeler import hill_wheeler
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import E, N, P, U_b, beta, hbar, level, n, tau_a, width


def reference_rate() -> Derivation:
    levels = (n, 0, N - 1)
    weight = exp(-beta * level(n))
    flux = Integral(P(E) * exp(-beta * E), (E, U_b, oo)) / (2 * pi * hbar)
    return start(
        "Boltzmann average of the N widths below the top, and the flux above it",
        (Sum(width(n) * weight, levels) + flux) / Sum(weight, levels),
    )


def flux_rule() -> Derivation:
    return start("One attempt at the barrier in each period", 1 / tau_a(level(n))).then(
        "Times the probability that it succeeds", lambda attempts: attempts * P(level(n))
    )


def uniform_rate() -> Derivation:
    return reference_rate().then(
        "Each width is transmission over period (Eq. 9), on Bohr-Sommerfeld levels",
        lambda rate: rate.xreplace({width(n): flux_rule().last}),
    )


def hill_wheeler_rate() -> Derivation:
    return uniform_rate().then(
        "P_b for P", lambda rate: rate.replace(P, lambda energy: hill_wheeler(energy))
    )


def _cold_limit(rate: Derivation) -> Derivation:
    gap = sp.Symbol("Delta", positive=True)

    def relative_to_ground(expression: Expr) -> Expr:
        def weighed(part: Expr) -> Expr:
            body = sp.powsimp(part.function * exp(beta * level(0)))
            if isinstance(part, Integral):
                return Integral(body, *part.limits)
            return body.subs(n, 0) + Sum(body, (n, 1, N - 1))

        return expression.xreplace(
            {part: weighed(part) for part in expression.atoms(Sum, Integral)}
        )

    def termwise_limit(expression: Expr) -> Expr:
        def limit(part: Expr) -> Expr:
            energy = E if isinstance(part, Integral) else level(n)
            bounded, weight = part.function.as_independent(beta, as_Add=False)
            weight = sp.limit(sp.expand(weight.subs(energy, level(0) + gap)), beta, oo)
            return part.func(bounded * weight, *part.limits).doit()

        return expression.xreplace({part: limit(part) for part in expression.atoms(Sum, Integral)})

    return rate.then(
        "Divide above and below by the ground state's weight", relative_to_ground
    ).then(
        "β → ∞, term by term, since P ≤ 1",
        termwise_limit,
        assuming=[level(1) > level(0), U_b > level(0)],
    )


@cache
def reference_at_zero_temperature() -> Derivation:
    return _cold_limit(reference_rate())


@cache
def uniform_at_zero_temperature() -> Derivation:
    return _cold_limit(uniform_rate())
