"""The resonances of a well, each to the digits asked for in position and in width."""

from gamow.numerics.arithmetic.precision import (
    check_digits,
    established_digits,
    to_mpf,
    working_digits,
)
from gamow.numerics.arithmetic.public_calls import Progress, public
from gamow.numerics.spectrum.polynomial.complex_scaling import ScalingSettings
from gamow.numerics.spectrum.polynomial.polynomial_levels import (
    AUTOMATIC,
    Method,
    reduced_resonances,
)
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.systems import System, as_system


@public
def resonances(
    well: Well | System,
    *,
    digits: int = 20,
    levels: int | None = None,
    method: Method = "scaling",
    settings: ScalingSettings = AUTOMATIC,
    progress: Progress | None = None,
) -> list[Resonance]:
    """The resonances below the barrier top, or the lowest `levels`, counted from the minimum.

    With units, positions are in kelvin and decay rates in 1/s. `progress` is called with the
    number of levels done and their total.

    >>> from gamow.numerics import family_well
    >>> from mpmath import mp
    >>> ground = resonances(family_well(3, 5))[0]
    >>> mp.nstr(ground.energy, 10), mp.nstr(ground.gamma, 10)
    ('0.4946902427', '4.12676403e-15')
    """
    digits = check_digits(digits)
    system = as_system(well)
    found = reduced_resonances(system.whole_well(), digits, levels, method, settings, progress)
    return [rescaled(level, system, 1) for level in found]


def rescaled(level: Resonance, system: System, power: int) -> Resonance:
    """A level from the geometry's units to those of `system` (`power` 1), or back (−1)."""
    with working_digits(20 + established_digits(level.energy, level.energy_error)):
        energy_unit = to_mpf(geometry(system.whole_well()).unit) ** power
        gamma_unit = energy_unit * to_mpf(system.rate_unit) ** power
        return Resonance(
            level.n,
            level.energy * energy_unit,
            level.gamma * gamma_unit,
            level.energy_error * energy_unit,
            level.gamma_error * gamma_unit,
        )
