"""Eq. 18: Kemble's transmission probability, on a parabola, on the cubic barrier and at the top."""

from functools import cache

import sympy as sp
from sympy import Integral, exp, sqrt

from gamow.derivations.eq15_16_17_action import between_turning_points
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import E, U, U_b, hbar, lam, m, omega_a, omega_b, x, x_1, x_2, x_3


def _exponent() -> Derivation:
    integral = Integral(sqrt(2 * m * (U(x) - E)), (x, x_2, x_3))
    return start("The action under the barrier, over ħ", 2 * integral / hbar)


def _probability(exponent: Derivation) -> Derivation:
    return exponent.then("P = 1/(1 + exp of that)", lambda action: 1 / (1 + exp(action)))


def transmission() -> Derivation:
    return _probability(_exponent())


@cache
def on_parabola() -> Derivation:
    depth = sp.Symbol("epsilon", positive=True)
    height = depth - m * omega_b**2 * x**2 / 2
    low, high = sorted(
        sp.solve(height, x, simplify=False, check=False), key=lambda root: bool(root.is_positive)
    )
    parabola = _exponent().then(
        "U = U_b − mω_b²x²/2, at a depth ε = U_b − E",
        lambda action: action.subs({U(x): E + height, x_2: low, x_3: high}),
        assuming=U_b > E,
    )
    return _probability(
        between_turning_points(parabola, {}).then(
            "It is linear in ε, and so continues to ε < 0",
            lambda k: k.subs(depth, U_b - E),
            continued=True,
        )
    )


@cache
def cubic_exponent() -> Derivation:
    well, thickness = sp.symbols("d_1 d_2", positive=True)
    height = m * omega_a**2 * lam / 3 * (x - x_1) * (x - x_2) * (x_3 - x)
    cubic = _exponent().then(
        "For the cubic well, U − E is the product of its three linear factors",
        lambda action: action.subs(U(x), E + height),
        assuming=[x_1 < x_2, x_2 < x_3],
    )
    return between_turning_points(cubic, {well: x_2 - x_1, thickness: x_3 - x_2}).then(
        "It is analytic where x_2 and x_3 meet and turn complex, and so continues above the top",
        lambda action: action,
        continued=True,
    )


@cache
def at_the_top() -> Derivation:
    return transmission().then(
        "At E = U_b the two turning points meet", lambda p: p.subs(x_3, x_2).doit()
    )
