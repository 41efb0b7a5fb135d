"""Table I's semiclassical columns, enclosed by Arb's rigorous integration (ħ = m = ω_a = 1)."""

from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_poly, ctx

from gamow.numerics.arithmetic.errors import NotCertifiedError
from gamow.numerics.arithmetic.precision import to_arb
from gamow.numerics.semiclassics.orbits import bohr_sommerfeld_level
from gamow.numerics.wells.geometry import Geometry, geometry
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.turning_points import climb, depth_below_top, inner_pair


@dataclass(frozen=True)
class CertifiedLevel:
    """Balls around E_n^BS, and around P/τ with Kemble's and with Hill-Wheeler's P."""

    energy: arb
    uniform_width: arb
    hill_wheeler_width: arb


def _turning_points(shape: Geometry, energy: arb) -> list[arb]:
    """x_1, x_2 and x_3 for every energy in the ball. U is monotonic around each of them."""
    outer = shape.top + climb(depth_below_top(shape), (shape.barrier - energy).mid(), 1)
    slope, points = shape.potential.derivative(), []
    for x in (point.mid() for point in (*inner_pair(shape, energy.mid()), outer)):
        margin = (4 * abs((shape.potential(x) - energy) / slope(x))).upper() + arb(2) ** (
            16 - ctx.prec
        )
        margin = margin.mid()
        if not (shape.potential(x - margin) - energy) * (shape.potential(x + margin) - energy) < 0:
            raise NotCertifiedError("a turning point could not be enclosed")
        points.append(arb(x, margin))
    if not points[0] < 0 < points[1] < shape.top < points[2]:
        raise NotCertifiedError("the turning points could not be told apart")
    return points


def _loop(kinetic: arb_poly, low: arb, high: arb, *, time: bool = False) -> arb:
    """2 ∫ p dx, or 2 ∫ dx/p, with p²/2 = `kinetic`, between two of its zeros."""
    g = acb_poly(-2 * (kinetic // arb_poly([low * high, -low - high, 1])))
    centre, radius = (low + high) / 2, (high - low) / 2

    def integrand(turn: acb, analytic: bool) -> acb:
        sine, cosine = turn.sin_cos_pi()
        root = g(centre + radius * cosine).sqrt(analytic=analytic)
        return 1 / root if time else (radius * sine) ** 2 * root

    tolerance = arb(2) ** (40 - ctx.prec)
    return 2 * arb.pi() * acb.integral(integrand, 0, 1, rel_tol=tolerance, abs_tol=tolerance).real


def parabolic_transmission(well: Well, energy: arb) -> arb:
    """An enclosure of P_b(E), Eq. 3."""
    shape = geometry(well)
    return 1 / (1 + (2 * arb.pi() * (shape.barrier - energy) / shape.omega_b).exp())


def certified_level(well: Well, n: int) -> CertifiedLevel:
    """Bohr-Sommerfeld level n. The action rises with E, so a change of sign encloses the root."""
    shape = geometry(well)
    centre, margin = to_arb(bohr_sommerfeld_level(well, n)), arb(2) ** (60 - ctx.prec)
    below, above = (
        _loop(energy - shape.potential, *_turning_points(shape, energy)[:2])
        for energy in (centre - margin, centre + margin)
    )
    if not below < arb.pi() * (2 * n + 1) < above:
        raise NotCertifiedError(f"Bohr-Sommerfeld level {n} could not be enclosed")
    energy = arb(centre, margin)
    left, middle, right = _turning_points(shape, energy)
    period = _loop(energy - shape.potential, left, middle, time=True)
    kemble = 1 / (1 + _loop(shape.potential - energy, middle, right).exp())
    return CertifiedLevel(energy, kemble / period, parabolic_transmission(well, energy) / period)
