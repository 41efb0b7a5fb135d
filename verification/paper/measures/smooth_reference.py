"""Eq. 1 beside the free-energy rate, which has no split, for any well of Eq. 22 (ħ = ω_a = 1).

Each is computed by the two methods of a `Route`, to about eight digits.
"""

from functools import cache
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.second_opinions.contour_trace import trace_rate
from gamow.numerics.second_opinions.scipy_semiclassics import DoubleWell, level_sums
from gamow.numerics.spectrum.polynomial.polynomial_levels import Method, reduced_resonances
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.thermal.free_energy import FreeEnergyRate
from gamow.numerics.thermal.level_rates import semiclassics
from gamow.numerics.wells.polynomial import FamilyWell, family_well
from gamow.verification.paper.routes import Route
from gamow.verification.running.shared import shared

# Level 5 of the cubic well passes under the top between these two.
BEFORE_CROSSING, AFTER_CROSSING = family_well(3, "4.79"), family_well(3, "4.799")
TOOTH_BETA = 3.5  # near the βħω_a at which that crossing counts most

_DIGITS = 8
_TRACE_TOLERANCE = 1e-5


@shared
def _free_energy(well: FamilyWell, beta: float, by_resonances: bool) -> mpf:
    if by_resonances:
        return FreeEnergyRate(well, _DIGITS)(beta)
    return mpf(trace_rate(well, beta, _TRACE_TOLERANCE)[0])


def free_energy(route: Route, well: FamilyWell, beta: float) -> mpf:
    """Γ_F from all resonances, or on the second route from a path integral that knows none."""
    return _free_energy(well, beta, route.pick(True, False))


def cold_free_energy(route: Route, well: FamilyWell, beta: float) -> mpf:
    """Γ_F of one of the paper's wells, so far below T_0 that no high level counts."""
    if route.pick(True, False):
        return free_energy(route, well, beta)
    weights = (mp.exp(-beta * mp.mpc(e, -width / 2)) for e, width in route.of(well).spectrum)
    return 2 * mp.arg(mp.fsum(weights)) / beta


@shared
def _levels(well: FamilyWell, method: Method) -> list[Resonance]:
    return reduced_resonances(well, _DIGITS, method=method)


def levels_below_top(route: Route, well: FamilyWell) -> list[Resonance]:
    """By complex scaling, or by the Siegert method."""
    return _levels(well, route.pick("scaling", "siegert"))


@cache
def _double_flux(well: FamilyWell) -> Any:
    double = DoubleWell(well.power, float(well.barrier))
    return double.flux_above(double.kemble)


def eq1(route: Route, well: FamilyWell, beta: float) -> Any:
    levels = levels_below_top(route, well)
    if route.pick(True, False):
        with working_digits(_DIGITS + 3):
            return semiclassics(well).reference(levels)(mpf(beta))
    energies, widths = [float(r.energy) for r in levels], [float(r.gamma) for r in levels]
    below, partition = level_sums(energies, widths, beta)
    return (below + _double_flux(well)(beta)) / partition
