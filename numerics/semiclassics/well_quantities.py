"""Action, period, transmission and levels of a well, to the digits asked for.

Energies count from the minimum. All is in the units in which the well was given, with ħ = m = 1.
"""

from collections.abc import Callable
from functools import cache, partial

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import (
    Estimate,
    Real,
    estimate,
    positive,
    to_mpf,
    working_digits,
)
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.semiclassics import orbits
from gamow.numerics.spectrum.polynomial.polynomial_levels import check_depth
from gamow.numerics.wells.geometry import check_curved, geometry
from gamow.numerics.wells.polynomial import Well


def _unit(well: Well) -> mpf:
    return to_mpf(geometry(well).unit)


def _at_energy(
    f: Callable[[Well, mpf], mpf], well: Well, energy: Real, digits: int, power: int = 0
) -> Estimate:
    check_curved(well)
    given = positive(energy, "the energy")
    return estimate(lambda: f(well, to_mpf(given) / _unit(well)) * _unit(well) ** power, digits)


@public
def action(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """S(E) = ∮ p dx, Eq. 15."""
    return _at_energy(orbits.well_action, well, energy, digits)


@public
def period(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """τ_a(E) = dS/dE, Eq. 17."""
    return _at_energy(orbits.well_period, well, energy, digits, power=-1)


@public
def transmission(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """Kemble's P(E) of Eq. 18, continued above the top through the complex turning points.

    >>> from gamow.numerics import family_well
    >>> mp.nstr(transmission(family_well(3, 5), 5).value, 20)
    '0.5'
    """
    return _at_energy(orbits.kemble, well, energy, digits)


@public
def bohr_sommerfeld_levels(well: Well, *, digits: int = 20) -> list[Estimate]:
    """The roots of Eq. 16 below the barrier top."""
    check_curved(well)
    check_depth(well)

    ladder = cache(lambda bits: orbits.bohr_sommerfeld_ladder(well))

    def level(n: int) -> mpf:
        return ladder(mp.prec)[n] * _unit(well)

    with working_digits(20):
        count = orbits.bohr_sommerfeld_count(well)
    return [estimate(partial(level, n), digits) for n in range(count)]
