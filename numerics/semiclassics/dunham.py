"""The next order in ħ (Dunham) for levels, period and barrier action, with ħ = m = ω_a = 1.

S → S − (1/24) d/dE ∮ U''/p dx        K → K + (1/24) d/dE 2∫ U''/|p| dx
"""

from collections.abc import Callable
from dataclasses import dataclass

from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.semiclassics import orbits
from gamow.numerics.wells.polynomial import Well


@dataclass(frozen=True)
class CorrectedLevel:
    energy: mpf
    classical_period: mpf
    period: mpf
    barrier_action: mpf

    def width(self, *, corrected_period: bool) -> mpf:
        period = self.period if corrected_period else self.classical_period
        return 1 / (1 + mp.exp(self.barrier_action)) / period


def _derivatives(f: Callable[[Well, mpf], mpf], well: Well, energy: mpf) -> tuple[mpf, mpf]:
    """f' and f'' by central differences, to about half the working digits."""
    step = mp.eps**0.25
    below, here, above = (f(well, energy + k * step) for k in (-1, 0, 1))
    return (above - below) / (2 * step), (above - 2 * here + below) / step**2


def corrected_level(well: Well, n: int) -> CorrectedLevel:
    """Level n through order ħ², to about half the working digits."""
    energy = orbits.bohr_sommerfeld_level(well, n)
    for _ in range(30):
        first, second = _derivatives(orbits.well_curvature, well, energy)
        classical = orbits.well_period(well, energy)
        period = classical - second / 24
        step = (orbits.well_action(well, energy) - first / 24 - mp.pi * (2 * n + 1)) / period
        if abs(step) < 100 * mp.sqrt(mp.eps):
            correction = _derivatives(orbits.barrier_curvature, well, energy)[0] / 24
            action = orbits.barrier_action(well, energy) + correction
            return CorrectedLevel(energy, classical, period, action)
        energy -= step
    raise ConvergenceError(f"the corrected level {n} was not found")
