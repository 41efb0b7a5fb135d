"""Decimal enclosures of resonances of the differential operator."""

import math
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from flint import arb
from mpmath import mp, mpc

from gamow.numerics.errors import NotCertifiedError
from gamow.numerics.levels import Resonance
from gamow.numerics.precision import check_digits, to_mpf, working_digits
from gamow.numerics.rouche import Disc, prove_disc
from gamow.numerics.siegert import siegert_resonance
from gamow.numerics.wells import Well, geometry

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


def _enclosure(n: int, disc: Disc, unit: arb, digits: int) -> Enclosure:
    spread, outer = arb(0, disc.inner), disc.outer * unit
    energy, energy_radius = _decimal((disc.centre.real + spread) * unit, digits, outer / 8)
    gamma, gamma_radius = _decimal(-2 * (disc.centre.imag + spread) * unit, digits, outer / 8)
    # The box holds the centre, so its diameter bounds how far it reaches from there.
    if not 2 * arb(str(energy_radius)) + arb(str(gamma_radius)) < outer:
        raise NotCertifiedError("the printed box reaches past the disc of uniqueness")
    return Enclosure(n, energy, gamma, energy_radius, gamma_radius)


def _attempt(well: Well, level: Resonance, digits: int, decades: int) -> Enclosure:
    with working_digits(decades + 30):
        unit = geometry(well).omega_a
        guess = mpc(level.eigenvalue) / to_mpf(unit)
        centre, _ = siegert_resonance(well, guess, decades + 3)
        if abs(centre - guess) > 10 * level.error / to_mpf(unit) + mp.mpf(10) ** -decades:
            raise NotCertifiedError(f"level {level.n} is not a resonance within its stated error")
        return _enclosure(level.n, prove_disc(well, centre, decades), unit, digits)


def certify(well: Well, level: Resonance, *, digits: int = 20) -> Enclosure:
    """Enclose the resonance `level` of `well`, with radii below 10^−digits of the values.

    Raises NotCertifiedError if the proof does not close, or encloses something else than `level`.
    """
    check_digits(digits)
    with working_digits(30):
        smallest = min(level.energy, abs(level.gamma)) / to_mpf(geometry(well).omega_a)
    decades = max(_FEWEST_DECADES, digits + 4 + math.ceil(-mp.log10(smallest)))
    for attempt in (decades, decades + 30):
        with suppress(NotCertifiedError):
            return _attempt(well, level, digits, attempt)
    return _attempt(well, level, digits, 2 * decades + 60)
