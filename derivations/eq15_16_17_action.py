"""Eqs. 15 to 17: action, quantisation and period, with their closed forms."""

from functools import cache

import sympy as sp
from sympy import Expr, Integral, Symbol, pi, sqrt

from gamow.derivations.lemmas import EULER, euler_integral, t
from gamow.derivations.moves import inside, linear_root
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import LADDER, E, U, hbar, lam, m, n, omega_a, x, x_1, x_2, x_3

_energy = Symbol("E", positive=True)


def action() -> Derivation:
    return start("∮ p dx, there and back", 2 * Integral(sqrt(2 * m * (E - U(x))), (x, x_1, x_2)))


def between_turning_points(integral: Derivation, lengths: dict[Symbol, Expr]) -> Derivation:
    """Close ∫ √(polynomial) dx between two roots. `lengths` names the positive differences."""

    def to_unit_interval(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
        constant, root = body.as_independent(variable, as_Add=False)
        square = sp.factor((root**2).subs(variable, low + (high - low) * t))
        return Integral(constant * (high - low) * sqrt(square), (t, 0, 1))

    def close(expression: Expr) -> Expr:
        old = sorted(expression.free_symbols & {x_1, x_2, x_3}, key=str)[1:]
        change = sp.solve([length - value for length, value in lengths.items()], old) if old else {}
        return euler_integral(expression.subs(change)).subs(lengths)

    return integral.then("Map the interval to 0 ≤ t ≤ 1", inside(Integral, to_unit_interval)).then(
        "Euler's integral", close, lemma=EULER
    )


@cache
def harmonic_action() -> Derivation:
    potential = m * omega_a**2 * x**2 / 2
    low, high = sorted(
        sp.solve(potential - _energy, x, simplify=False, check=False),
        key=lambda root: bool(root.is_positive),
    )
    harmonic = action().then(
        "U = mω_a²x²/2, with its turning points",
        lambda s: s.subs({U(x): potential, x_1: low, x_2: high}).subs(E, _energy),
        assuming=E > 0,
    )
    return between_turning_points(harmonic, {}).then("Simplify", lambda s: s.subs(_energy, E))


@cache
def cubic_action() -> Derivation:
    near, far = sp.symbols("d_2 d_3", positive=True)
    kinetic = m * omega_a**2 * lam / 3 * (x - x_1) * (x_2 - x) * (x_3 - x)
    cubic = action().then(
        "For the cubic well, E − U is the product of its three linear factors",
        lambda s: s.subs(U(x), E - kinetic),
        assuming=[x_1 < x_2, x_2 < x_3],
    )
    return between_turning_points(cubic, {near: x_2 - x_1, far: x_3 - x_1}).then(
        "₂F₁ in terms of complete elliptic integrals", sp.hyperexpand
    )


@cache
def harmonic_levels() -> Derivation:
    return harmonic_action().then(
        "Solve S(E) = 2πħ(n + ½)",
        lambda s: linear_root(s - 2 * pi * hbar * (n + sp.S.Half), E),
        setting=(E, LADDER),
    )


@cache
def action_on_ladder() -> Derivation:
    return harmonic_action().then(
        "At the exact levels of the oscillator", lambda s: s.subs(E, LADDER), setting=(E, LADDER)
    )


@cache
def harmonic_period() -> Derivation:
    return harmonic_action().then("The period, dS/dE", lambda s: sp.diff(s, E))


@cache
def period() -> Derivation:
    left, right = sp.Function("x_1")(E), sp.Function("x_2")(E)
    return (
        action()
        .then(
            "Differentiate by E, the turning points too",
            lambda s: sp.diff(s.subs({x_1: left, x_2: right}), E),
        )
        .then(
            "The momentum vanishes at the turning points",
            lambda ds: ds.subs({U(left): E, U(right): E}).subs({left: x_1, right: x_2}),
        )
    )
