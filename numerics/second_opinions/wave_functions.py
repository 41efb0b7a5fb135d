"""Solutions of the Schrödinger equation away from the well, with ħ = m = 1."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, ctx
from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_acb, to_arb, to_mpc, to_mpf, working_digits
from gamow.numerics.arithmetic.taylor import guard_bits, march, step_growth, subdivide
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import Well

_ANGLE_STEP = 0.02


def _log_slope(q: acb_poly, start: complex, end: complex) -> mpc:
    """ψ'/ψ at `end` of the solution of ψ'' = qψ that decays towards `start`."""
    nodes = subdivide([complex(c) for c in q.coeffs()], [start, end], step_growth(mp.prec))
    with ctx.workprec(mp.prec + guard_bits(mp.prec)):
        value, slope = march(q, nodes, 0, mp.prec)
        return to_mpc(slope / value)


def parabola_transmission(excess: mpf) -> mpf:
    """The transmission of −x²/2 at the energy `excess`, from the outgoing wave's slope at x = 0."""
    with mp.extradps(5 + int(abs(excess) * 1.4)):
        far = cmath.rect(math.sqrt(mp.prec * 0.8) + math.sqrt(abs(excess)), math.pi / 4)
        with ctx.workprec(2 * mp.prec):
            slope = _log_slope(acb_poly([-2 * to_acb(mpc(excess)), 0, -1]), far, 0)
        return (slope.imag / abs(slope)) ** 2


def outgoing_slope(well: Well, x: float) -> mpc:
    """ψ'/ψ of the outgoing wave at E = 0, so far out that it is damped within a short way."""
    q = 2 * acb_poly(geometry(well).potential)
    wavenumber = math.sqrt(abs(complex(q(acb(x)))))
    return _log_slope(q, complex(x, 0.4 * mp.prec / wavenumber), x)


def potential_values(well: Well) -> Sequence[mpf]:
    """The coefficients of the reduced potential, highest first, as `mpmath.polyval` takes them."""
    return [to_mpf(c) for c in reversed(geometry(well).potential.coeffs())]


def last_damped_angle(well: Well, side: int, radius: mpf) -> mpf:
    """The rotation at which the WKB solution on one `side` stops decaying at this `radius`."""
    coefficients = potential_values(well)
    terms = [c * (side * radius) ** k for k, c in enumerate(reversed(coefficients), start=2)]
    powers = [(k, term / abs(terms[-1])) for k, term in enumerate(terms, start=2) if term]
    rough = [(k, float(term)) for k, term in powers]

    def rough_square(angle: float) -> complex:
        return sum(term * cmath.exp(1j * k * angle) for k, term in rough)

    def phase_of_square(angle: mpf) -> mpf:
        return mp.arg(-mp.fsum(term * mp.expj(k * angle) for k, term in powers))

    # The rate of ln ψ per ln r is the root of 2Ux². It is followed in small steps, so that it
    # stays on its branch, and is imaginary where its square is negative.
    angle, rate = 0.0, side * cmath.sqrt(rough_square(0))
    while angle < math.pi:
        following = angle + _ANGLE_STEP
        rate *= cmath.sqrt(rough_square(following) / rough_square(angle))
        if rate.real > 0:
            return mp.findroot(phase_of_square, (angle, following))
        angle = following
    raise ConvergenceError("the solution decays at every angle")


@lru_cache(maxsize=64)
def _half_roots(count: int, bits: int) -> list[arb]:
    return [(arb(n) / 2).sqrt() for n in range(count)]


def _states(count: int, frequency: arb, x: arb) -> list[arb]:
    y, roots = x * frequency.sqrt(), _half_roots(count, ctx.prec)
    states = [arb(0), (frequency / arb.pi()).root(4) * (-(y**2) / 2).exp()]
    for n in range(1, count):
        states.append((y * states[-1] - roots[n - 1] * states[-2]) / roots[n])
    return states[1:]


def oscillator_states(count: int, frequency: float, x: mpf) -> list[mpf]:
    """The first `count` eigenfunctions of an oscillator at `x`."""
    with working_digits(mp.dps):
        return [to_mpf(state) for state in _states(count, arb(frequency), to_arb(x))]


def matrix_by_quadrature(well: Well, basis: Basis, columns: int | None = None) -> Any:
    """H(θ), or its first `columns`, by the trapezoid rule, which converges fast on Gaussians."""
    potential = acb_poly(geometry(well).potential)
    omega, turn = arb(basis.frequency), acb(0, basis.angle).exp()
    reach = math.sqrt(2.4 * mp.dps) + math.sqrt(2 * basis.size + well.power)
    step, half = arb(math.pi / reach / math.sqrt(basis.frequency)), int(reach**2 / math.pi) + 1
    ladder = [omega * (n + 0.5) / turn**2 for n in range(columns or basis.size)]
    states, acted = [], []
    for x in (k * step for k in range(-half, half + 1)):
        local = potential(x * turn) - (omega * x / turn) ** 2 / 2
        states.append(_states(basis.size, omega, x))
        acted.append(
            [s * (local + kinetic) for s, kinetic in zip(states[-1], ladder, strict=False)]
        )
    matrix = acb_mat(states).transpose() * acb_mat(acted) * step
    return mp.matrix([[to_mpc(element) for element in row] for row in matrix.tolist()])
