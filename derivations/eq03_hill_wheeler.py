"""Eq. 3: the transmission of a parabolic barrier, from the Schrödinger equation."""

from collections.abc import Callable
from functools import cache

import sympy as sp
from sympy import Expr, I, exp

from gamow.derivations.lemmas import CONNECTION, s, weber, z
from gamow.derivations.moves import linear_root
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import E, U_b, beta_0, hbar, m, omega_b, psi

_y = sp.Symbol("y", positive=True)


def hill_wheeler(energy: Expr) -> Expr:
    """P_b as the parents of Eqs. 2, 8 and 21 use it. `from_schroedinger` justifies it."""
    return 1 / (1 + exp(beta_0 * (U_b - energy)))


@cache
def sub_barrier(energy: Expr) -> Expr:
    """The first term of P_b far below the top."""
    small = sp.Dummy(positive=True)
    tunnelling = exp(beta_0 * (energy - U_b))
    series = hill_wheeler(energy).subs(exp(beta_0 * (U_b - energy)), 1 / small)
    return series.as_leading_term(small).subs(small, tunnelling)


def with_sub_barrier_form(energy: Expr) -> Callable[[Expr], Expr]:
    return lambda rate: rate.xreplace({hill_wheeler(energy): sub_barrier(energy)})


def _reflected_over_transmitted(power: Expr) -> Expr:
    amplitude = CONNECTION.right.coeff(weber(s, z)).subs(s, power)
    return sp.powsimp(sp.expand(amplitude * sp.conjugate(amplitude)))


@cache
def from_schroedinger() -> Derivation:
    kinetic = -(hbar**2) / (2 * m) * sp.diff(psi(_y), _y, 2)
    equation = kinetic + (U_b - m * omega_b**2 * _y**2 / 2 - E) * psi(_y)
    outgoing = _y**s * exp(I * m * omega_b * _y**2 / (2 * hbar))
    return (
        start("(H − E)ψ at a distance y from the top", equation)
        .then(
            "Insert the outgoing wave y^s exp(i m ω_b y²/2ħ), and divide by it",
            lambda e: sp.expand(e.subs(psi(_y), outgoing).doit() / outgoing),
        )
        .then(
            "The exponent s for which this vanishes as y → ∞",
            lambda e: sp.expand(linear_root(e.subs(1 / _y, 0), s)),
        )
        .then(
            "That wave is D_s(z), with z ∝ y exp(−iπ/4). At −y it holds the reflected wave D_s(z) "
            "and an incident one: |r/t|²",
            _reflected_over_transmitted,
            lemma=CONNECTION,
        )
        .then("Conservation of flux, |r|² + |t|² = 1", lambda ratio: 1 / (1 + ratio))
    )
