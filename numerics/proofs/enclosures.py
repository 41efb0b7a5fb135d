"""Decimal enclosures of resonances of the differential operator."""

import math
from dataclasses import dataclass
from decimal import Decimal

from flint import arb
from mpmath import mp, mpc

from gamow.numerics.arithmetic.errors import ConvergenceError, InputError, NotCertifiedError
from gamow.numerics.arithmetic.precision import check_digits, to_arb, to_mpf, working_digits
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.proofs.rouche import Disc, prove_disc
from gamow.numerics.spectrum.levels import rescaled
from gamow.numerics.spectrum.polynomial.siegert import siegert_resonance
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.wells.geometry import geometry, spread
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.systems import System, as_system

_FEWEST_DECADES = 36  # room between the proved radius and the radius of uniqueness


@dataclass(frozen=True)
class Enclosure:
    """A box that is proved to hold exactly one resonance.

    Attributes
    ----------
    n : int
        The level's number, which rests on the numerical search and is not proved.
    energy, gamma : decimal.Decimal
        The centre of the box, in the units of `Resonance`.
    energy_radius, gamma_radius : decimal.Decimal
        The true position and width lie within these of the centre.
    """

    n: int
    energy: Decimal
    gamma: Decimal
    energy_radius: Decimal
    gamma_radius: Decimal


def _decimal(ball: arb, digits: int, widest: arb) -> tuple[Decimal, Decimal]:
    """A decimal with two more digits than asked, or as `widest` demands, and its last unit."""
    place = int(mp.floor(mp.log10(min(to_mpf(abs(ball)) / 10 ** (digits + 1), to_mpf(widest)))))
    units = (ball.mid() * arb(10) ** -place + 0.5).mid().floor().unique_fmpz()
    value, radius = Decimal(f"{units}e{place}"), Decimal(f"1e{place}")
    if not abs(ball - arb(str(value))) < arb(str(radius)):
        raise NotCertifiedError("the proved disc is too wide for these digits")
    return value, radius


def _enclosure(n: int, disc: Disc, system: System, digits: int) -> Enclosure:
    well, within = system.whole_well(), arb(0, disc.inner)
    energy_unit = geometry(well).unit
    gamma_unit = energy_unit * to_arb(system.rate_unit) * spread(well)
    energy, energy_radius = _decimal(
        (disc.centre.real + within) * energy_unit, digits, disc.outer * energy_unit / 8
    )
    gamma, gamma_radius = _decimal(
        -2 * (disc.centre.imag + within) * gamma_unit, digits, disc.outer * gamma_unit / 8
    )
    # The box holds the centre, so its diameter bounds how far it reaches from there.
    if (
        not 2 * arb(str(energy_radius)) / energy_unit + arb(str(gamma_radius)) / gamma_unit
        < disc.outer
    ):
        raise NotCertifiedError("the printed box reaches past the disc of uniqueness")
    return Enclosure(n, energy, gamma, energy_radius, gamma_radius)


def _attempt(system: System, level: Resonance, digits: int, decades: int) -> Enclosure:
    with working_digits(decades + 30):
        well, guess = system.whole_well(), mpc(level.eigenvalue)
        centre, _ = siegert_resonance(well, guess, decades + 3, max(6, level.digits))
        if abs(centre - guess) > 10 * level.energy_error + mp.mpf(10) ** -decades:
            raise NotCertifiedError(f"level {level.n} is not a resonance within its stated error")
        return _enclosure(level.n, prove_disc(well, centre, decades), system, digits)


@public
def certify(well: Well | System, level: Resonance, *, digits: int = 20) -> Enclosure:
    """Prove an enclosure of a resonance, by Rouché's theorem in ball arithmetic.

    Parameters
    ----------
    well : Well or System
        A polynomial with one minimum, one escape channel and no wall.
    level : Resonance
        One of the levels that `resonances` gave for it.
    digits : int
        The radii are below 10^−digits of the position and of the width.

    Returns
    -------
    Enclosure

    Raises
    ------
    NotCertifiedError
        If the proof does not close, or encloses something else than `level`.
    InputError
        If the well is of another kind, or an argument has the wrong type.

    Examples
    --------
    >>> from gamow import family_well, resonances
    >>> well = family_well(3, 5)
    >>> box = certify(well, resonances(well, levels=1)[0], digits=4)
    >>> print(box.gamma, "±", box.gamma_radius)
    4.12676E-15 ± 1E-20
    """
    if not isinstance(level, Resonance):
        raise InputError(f"the level must come from `resonances`, not be a {type(level).__name__}")
    digits = check_digits(digits)
    system = as_system(well)
    reduced = rescaled(level, system, -1)
    smallest = min(reduced.energy, max(abs(reduced.gamma), reduced.gamma_error))
    decades = max(_FEWEST_DECADES, digits + 4 + math.ceil(-mp.log10(smallest)))
    for attempt in (decades, decades + 30, 2 * decades + 60):
        try:
            return _attempt(system, reduced, digits, attempt)
        except ConvergenceError as error:
            reason = str(error)
    raise NotCertifiedError(reason)
