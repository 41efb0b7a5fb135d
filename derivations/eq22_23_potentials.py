"""Eqs. 22 and 23: the geometry of the potential family, for a symbolic odd p."""

from functools import cache

import sympy as sp
from sympy import Expr

from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import lam, m, omega_a, p, r, x

ODD = sp.Eq((-1) ** p, -1)


def potential() -> Derivation:
    return start("The potential family", m * omega_a**2 * (x**2 / 2 - lam * x**p / p))


@cache
def top_position() -> Derivation:
    def root(force: Expr) -> Expr:
        constant, power = force.as_independent(r, as_Add=True)
        coefficient, exponent = sp.powsimp(power).as_coeff_exponent(r)
        return sp.powdenest((-constant / coefficient) ** (1 / exponent), force=True)

    return (
        potential()
        .then("U′(r)/r, for r > 0", lambda u: sp.expand(sp.diff(u.subs(x, r), r) / r))
        .then("Its positive root", root, assuming=p > 2)
    )


def _at_top(expression: Expr) -> Expr:
    """Use λ x_b^p = x_b², which the root satisfies, before x_b itself goes in."""
    top = top_position().last
    coupling = r ** (1 / top.as_coeff_exponent(lam)[1])
    return sp.factor(sp.powsimp(sp.expand(expression.subs(x, r).subs(lam, coupling)))).subs(r, top)


@cache
def barrier_frequency() -> Derivation:
    return (
        potential()
        .then("U″ at the top", lambda u: _at_top(sp.diff(u, x, 2)))
        .then("√(−U″/m)", lambda curvature: sp.sqrt(-curvature / m), assuming=p > 2)
    )


@cache
def barrier_height() -> Derivation:
    return potential().then("U at the top", _at_top)


@cache
def escape_channels() -> Derivation:
    half = sp.Symbol("q", integer=True, positive=True)

    def far_limit(u: Expr, side: int) -> Expr:
        scaled = sp.expand((u.subs(x, side * r) / r**p).subs(p, 2 * half + 1))
        terms = (sp.powsimp(term).as_coeff_exponent(r) for term in sp.Add.make_args(scaled))
        return sum(coefficient for coefficient, power in terms if not power.is_negative)

    def channels(u: Expr) -> int:
        return sum(1 for side in (1, -1) if far_limit(u, side).is_negative)

    return potential().then(
        "Count the directions in which U/|x|^p has a negative limit",
        channels,
        assuming=[ODD, p > 2],
    )


def cubic(general: Derivation) -> Derivation:
    return general.then("p = 3", lambda expression: expression.subs(p, 3))
