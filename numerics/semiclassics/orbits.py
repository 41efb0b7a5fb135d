"""Action, period, barrier action and Bohr-Sommerfeld levels (Eqs. 15 to 18), for ħ = m = ω_a = 1.

Between two turning points c ± r, the kinetic energy is r² sin²φ · g(c + r cos φ) with a polynomial
g. Every integral is then one of a smooth periodic function of φ, on which the trapezoid rule
converges geometrically. Above the barrier top r is imaginary and nothing else changes.
"""

from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import pairwise, starmap
from typing import Any, TypeAlias

import numpy as np
from flint import acb, acb_poly, arb, arb_poly, ctx
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError, InputError
from gamow.numerics.arithmetic.precision import to_arb, to_mpf
from gamow.numerics.wells.geometry import Geometry, geometry
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.turning_points import (
    climb,
    complex_turning_point,
    depth_below_top,
    inner_pair,
)

Integrand: TypeAlias = Callable[[Any, arb, Any], Any]  # of x, sin²φ and √(2g)

_TRAPEZOID_DOUBLINGS = 11
_EIGHTHS = np.arange(9) / 8


def _momentum(x: Any, sine_squared: arb, root: Any) -> Any:
    return sine_squared * root


def _time(x: Any, sine_squared: arb, root: Any) -> Any:
    return 1 / root


@lru_cache(maxsize=256)
def _new_nodes(doubling: int, bits: int) -> list[tuple[arb, arb]]:
    """cos φ and sin²φ at the nodes that this doubling of the trapezoid rule adds."""
    pairs = ((arb(k) / 2**doubling).sin_cos_pi() for k in range(1, 2**doubling, 2))
    return [(cosine, sine**2) for sine, cosine in pairs]


def _over_half_turn(f: Callable[[arb, arb], Any], *, mirrored: bool = False) -> arb:
    """Re ∫ f(cos φ, sin²φ) dφ from 0 to π. If `mirrored`, Re f is even in cos φ."""
    tolerance, change = to_arb(mp.eps) ** (arb(2) / 3), arb(1)
    total = (f(arb(1), arb(0)) + f(arb(-1), arb(0))).real / 2
    for doubling in range(1, _TRAPEZOID_DOUBLINGS):
        nodes = _new_nodes(doubling, ctx.prec)
        copies = 2 if mirrored and doubling > 1 else 1
        added = copies * sum(starmap(f, nodes[: len(nodes) // copies])).real
        previous, change = change, abs((added - total) / (added + total)).mid()
        total = (total + added).mid()
        # Each doubling squares the error, once the rule converges geometrically.
        squaring = change**2 < previous**3 or change**2 < tolerance**3
        if doubling > 2 and squaring and change < tolerance:
            return total * arb.pi() / 2**doubling

    # A third turning point lies next to one end, where tanh-sinh puts its nodes.
    def scaled(angle: mpf) -> mpf:
        sine, cosine = to_arb(angle).sin_cos()
        return to_mpf(f(cosine, sine**2).real / size)

    size = abs(f(arb(0), arb(1)))
    value, error = mp.quad(scaled, [0, mp.pi], error=True, maxdegree=10 + mp.dps // 100)
    if not error < 1000 * mp.eps:
        raise ConvergenceError("an integral between turning points did not converge")
    return to_arb(value) * size


def _loop(kinetic: arb_poly, centre: arb, radius: arb | acb, integrand: Integrand) -> arb:
    """2 ∫ integrand dφ, where `kinetic` vanishes at centre ± radius."""
    chord = arb_poly([((radius**2).real - centre**2).mid(), 2 * centre, -1])
    g = arb_poly([2 * c.mid() for c in (kinetic // chord).coeffs()])
    if isinstance(radius, acb):
        g, middle = acb_poly(g), acb(centre)
        _check_branch(g, centre, radius)

        def across(cosine: arb, sine_squared: arb) -> Any:
            x = middle + radius * cosine
            return integrand(x, sine_squared, g(x).mid().sqrt())

        return 2 * _over_half_turn(across, mirrored=True)

    def along(cosine: arb, sine_squared: arb) -> Any:
        x = centre + radius * cosine
        return integrand(x, sine_squared, abs(g(x).mid()).sqrt())

    return 2 * _over_half_turn(along)


def _check_branch(g: acb_poly, centre: arb, radius: acb) -> None:
    places = float(centre) + complex(radius) * _EIGHTHS
    highest, *lower = map(complex, reversed(g.coeffs()))
    values = [reduce(lambda total, c: total * x + c, lower, highest) for x in places.tolist()]
    crosses_cut = any(
        a.real < 0 and b.real < 0 and a.imag * b.imag < 0 for a, b in pairwise(values)
    )
    if crosses_cut or not values[0].real > 0:
        raise ConvergenceError("a third turning point crosses the path of the barrier action")


def _in_well(shape: Geometry, energy: mpf, integrand: Integrand) -> tuple[arb, arb]:
    level = to_arb(energy)
    if not 0 < energy <= to_mpf(shape.barrier) * (1 + 4 * mp.eps):
        raise InputError("a closed orbit needs an energy between the minimum and the barrier top")
    left, right = inner_pair(shape, level)
    radius = (right - left) / 2
    return radius**2, _loop(level - shape.potential, (left + right) / 2, radius, integrand)


def _in_barrier(shape: Geometry, excess: arb, integrand: Integrand) -> tuple[arb, arb]:
    depth = depth_below_top(shape)
    if excess > 0:
        point = complex_turning_point(depth, excess)
        centre, radius = point.real, acb(0, point.imag)
    elif -excess < shape.barrier:
        inner, outer = climb(depth, -excess, -1, shape.top), climb(depth, -excess, 1)
        centre, radius = (inner + outer) / 2, (outer - inner) / 2
    else:
        raise InputError("the barrier action needs an energy above the minimum")
    return (radius**2).real, _loop(-depth - excess, centre, radius, integrand)


def well_action(well: Well, energy: mpf) -> mpf:
    """S(E) = ∮ p dx, Eq. 15."""
    radius_squared, integral = _in_well(geometry(well), energy, _momentum)
    return to_mpf(radius_squared * integral)


def well_period(well: Well, energy: mpf) -> mpf:
    """τ_a(E) = ∮ dx/v, Eq. 17."""
    if energy >= to_mpf(geometry(well).barrier):
        raise InputError("the period is finite only below the barrier top")
    return to_mpf(_in_well(geometry(well), energy, _time)[1])


def _excess(well: Well, energy: mpf) -> arb:
    return (to_arb(energy) - geometry(well).barrier).mid()


def action_at_excess(well: Well, excess: arb) -> arb:
    radius_squared, integral = _in_barrier(geometry(well), excess, _momentum)
    return (radius_squared * integral).mid()


def barrier_action(well: Well, energy: mpf) -> mpf:
    """2 ∫ |p| dx across the barrier, the exponent of Eq. 18; negative above the top."""
    return to_mpf(action_at_excess(well, _excess(well, energy)))


def kemble(well: Well, energy: mpf) -> mpf:
    """P(E), Eq. 18."""
    return 1 / (1 + mp.exp(barrier_action(well, energy)))


def well_curvature(well: Well, energy: mpf) -> mpf:
    """∮ U''/p dx in the well, from which the next order in ħ follows."""
    curvature = geometry(well).potential.derivative().derivative()
    return to_mpf(_in_well(geometry(well), energy, lambda x, _, root: curvature(x) / root)[1])


def barrier_curvature(well: Well, energy: mpf) -> mpf:
    """2 ∫ U''/|p| dx across the barrier, below the top."""
    shape = geometry(well)
    curvature = -depth_below_top(shape).derivative().derivative()
    return to_mpf(_in_barrier(shape, _excess(well, energy), lambda y, _, r: curvature(y) / r)[1])


def bohr_sommerfeld_level(well: Well, n: int, start: mpf | None = None) -> mpf:
    """The root of Eq. 16, which must lie below the top, by Newton's method within a bracket."""
    low, high = mpf(0), to_mpf(geometry(well).barrier)
    energy = n + mpf(0.5) if start is None else start
    for _ in range(mp.prec):
        if not low < energy < high:
            energy = high - (high - low) / 8
        miss = well_action(well, energy) - mp.pi * (2 * n + 1)
        low, high = (energy, high) if miss < 0 else (low, energy)
        step = miss / well_period(well, energy)
        if abs(step) < 16 * mp.eps * energy:
            return energy
        energy -= step
    raise ConvergenceError(f"Bohr-Sommerfeld level {n} was not found")


def bohr_sommerfeld_count(well: Well) -> int:
    quanta = well_action(well, to_mpf(geometry(well).barrier)) / (2 * mp.pi)
    return int(mp.ceil(quanta - 0.5))


def bohr_sommerfeld_ladder(well: Well) -> list[mpf]:
    """All Bohr-Sommerfeld levels below the top."""
    levels: list[mpf] = []
    for n in range(bohr_sommerfeld_count(well)):
        start = 3 * levels[-1] - 3 * levels[-2] + levels[-3] if n >= 3 else None
        levels.append(bohr_sommerfeld_level(well, n, start))
    return levels
