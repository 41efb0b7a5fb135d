"""The paper's quantities for one well, each to the digits asked for and with an error estimate.

Energies count from the minimum. All is in the units in which the well was given, with ħ = m = 1.
"""

from collections.abc import Callable
from functools import partial
from typing import Literal

from mpmath import mp, mpf

from gamow.numerics import orbits
from gamow.numerics.errors import InputError
from gamow.numerics.levels import check_depth, reduced_resonances
from gamow.numerics.precision import Estimate, Real, estimate, positive, to_mpf, working_digits
from gamow.numerics.thermal import semiclassics
from gamow.numerics.wells import Well, check_curved, geometry


def _unit(well: Well) -> mpf:
    return to_mpf(geometry(well).unit)


def _at_energy(
    f: Callable[[Well, mpf], mpf], well: Well, energy: Real, digits: int, power: int = 0
) -> Estimate:
    check_curved(well)
    given = positive(energy, "the energy")
    return estimate(lambda: f(well, to_mpf(given) / _unit(well)) * _unit(well) ** power, digits)


def action(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """S(E) = ∮ p dx, Eq. 15."""
    return _at_energy(orbits.well_action, well, energy, digits)


def period(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """τ_a(E) = dS/dE, Eq. 17."""
    return _at_energy(orbits.well_period, well, energy, digits, power=-1)


def transmission(well: Well, energy: Real, *, digits: int = 20) -> Estimate:
    """Kemble's P(E) of Eq. 18, continued above the top through the complex turning points.

    >>> from gamow.numerics import family_well
    >>> mp.nstr(transmission(family_well(3, 5), 5).value, 20)
    '0.5'
    """
    return _at_energy(orbits.kemble, well, energy, digits)


def bohr_sommerfeld_levels(well: Well, *, digits: int = 20) -> list[Estimate]:
    """The roots of Eq. 16 below the barrier top."""
    check_curved(well)
    check_depth(well)

    def level(n: int) -> mpf:
        return semiclassics(well).levels[n] * _unit(well)

    with working_digits(20):
        count = orbits.bohr_sommerfeld_count(well)
    return [estimate(partial(level, n), digits) for n in range(count)]


def parent_rate(
    well: Well, equation: Literal[1, 2, 8, 19, 21], beta: Real, *, digits: int = 20
) -> Estimate:
    """The sum or integral that this `equation` defines, with no closed form used."""
    if equation not in (1, 2, 8, 19, 21):
        raise InputError(f"the parents are Eqs. 1, 2, 8, 19 and 21, not Eq. {equation}")
    check_curved(well)
    given = positive(beta, "beta")
    if equation not in (2, 8):
        check_depth(well)

    def rate() -> mpf:
        found, reduced = semiclassics(well), to_mpf(given) * _unit(well)
        if equation in (2, 8):
            model = found.parabolic
            return _unit(well) * (model.affleck if equation == 2 else model.discrete)(reduced)
        spectral = found.spectral_rate(equation, lambda: reduced_resonances(well, mp.dps))
        if spectral is None:
            raise InputError(f"no level lies below the barrier top, so Eq. {equation} has no value")
        return _unit(well) * spectral(reduced)

    return estimate(rate, digits)
