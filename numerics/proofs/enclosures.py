"""Decimal enclosures of resonances of the differential operator."""

import math
from dataclasses import dataclass
from decimal import Decimal

from flint import arb
from mpmath import mp, mpc

from gamow.numerics.arithmetic.errors import ConvergenceError, NotCertifiedError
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
    """Exactly one resonance has its position and its width within these radii of these values."""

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
    """Enclose the resonance `level` of `well`, with radii below 10^−digits of the values.

    Raises NotCertifiedError if the proof does not close, or encloses something else than `level`.
    """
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
