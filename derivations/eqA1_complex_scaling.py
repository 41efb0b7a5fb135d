"""Eq. A1, the band structure of H(θ), the determinant iteration, and a rotated free wave."""

from functools import cache

import sympy as sp
from sympy import Expr, I, exp

from gamow.derivations.eq22_23_potentials import potential
from gamow.derivations.moves import linear_root
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import E, U, hbar, k_i, k_r, m, p, psi, r, theta, x


@cache
def rotated_hamiltonian() -> Derivation:
    z = sp.Symbol("z")

    def rotate(h: Expr) -> Expr:
        ray = x * exp(I * theta)
        second = sp.diff(sp.diff(psi(x), x) / sp.diff(ray, x), x) / sp.diff(ray, x)
        return h.subs(sp.diff(psi(z), z, 2), second).subs(psi(z), psi(x)).subs(z, ray)

    kinetic = -(hbar**2) / (2 * m) * sp.diff(psi(z), z, 2)
    return start("Hψ at the point z", kinetic + U(z) * psi(z)).then(
        "Put z = x exp(iθ); by the chain rule d/dz is exp(−iθ) d/dx", rotate
    )


@cache
def bandwidth() -> Derivation:
    shift, excess = sp.symbols("s q", positive=True)

    def reach(u: Expr) -> Expr:
        # Each factor a + a† moves n by one at most, and the product of all the a† never vanishes.
        terms = sp.Add.make_args(sp.expand(u.subs(x, shift)))
        powers = [term.as_coeff_exponent(shift)[1].subs(p, 2 + excess) for term in terms]
        return sp.Max(*powers).subs(excess, p - 2)

    return potential().then(
        "With x ∝ a + a†, the highest power of the shift n → n + 1; the kinetic term has 2",
        reach,
        assuming=p > 2,
    )


@cache
def slope_of_h() -> Derivation:
    root, g = sp.Symbol("E_k", real=True), sp.Function("g")
    return (
        start("The determinant near a simple eigenvalue, where g(E_k) ≠ 0", (root - E) * g(E))
        .then("h = 1/(d ln det/dE)", lambda determinant: determinant / sp.diff(determinant, E))
        .then("dh/dE at E = E_k", lambda h: sp.diff(h, E).subs(E, root).doit())
    )


@cache
def free_wave_exponent() -> Derivation:
    wave = exp(I * (k_r - I * k_i) * x)
    return (
        start("The outgoing free wave", wave)
        .then("On the ray x = r exp(iθ)", lambda w: w.subs(x, r * exp(I * theta)))
        .then("The real part of its exponent", lambda w: sp.factor(sp.re(sp.expand_complex(w.exp))))
    )


@cache
def free_wave_threshold() -> Derivation:
    def threshold(exponent: Expr) -> Expr:
        tangent = sp.Dummy(positive=True)
        line = sp.expand(exponent.subs(sp.sin(theta), tangent * sp.cos(theta)) / sp.cos(theta))
        if not sp.diff(line, tangent).is_negative:
            raise ValueError("the exponent does not fall as tan θ grows")
        return linear_root(line, tangent)

    return free_wave_exponent().then(
        "The tan θ past which it is negative", threshold, assuming=sp.cos(theta) > 0
    )
