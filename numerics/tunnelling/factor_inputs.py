"""What `factors` is given: a few numbers, or a whole barrier."""

import math
from dataclasses import dataclass, replace

from mpmath import mpf

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import (
    MAX_DIGITS,
    Real,
    decimal,
    established_digits,
    to_mpf,
)
from gamow.numerics.tunnelling.barriers import Barrier, barrier_of
from gamow.numerics.tunnelling.factor_columns import SAFETY, Shape
from gamow.numerics.units.quantities import read_quantity
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.systems import System, as_system, echo

REDUCED_HEIGHT = (1e-6, 1e6)
_SYMMETRIC = (
    "no reverse barrier was given, so skodje_truhlar and eckart take it to equal the forward one"
)


@dataclass(frozen=True)
class Given:
    shape: Shape
    has_units: bool
    echo: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    quantum_digits: int = MAX_DIGITS


def _of_numbers(omega_b: Real | None, forward: Real | None, reverse: Real | None) -> Given:
    if omega_b is None:
        raise InputError("tunnelling factors need --omega-b, or a whole --path or --potential")
    if forward is None and reverse is not None:
        raise InputError("--reverse-barrier needs --barrier beside it")
    given = {"ω_b": omega_b, "U_b": forward, "the reverse barrier": reverse}
    read = {
        name: read_quantity(value, name, imaginary=name == "ω_b")
        for name, value in given.items()
        if value is not None
    }
    has_units = any(quantity.unit for quantity in read.values())
    for name, quantity in read.items():
        if has_units and not quantity.unit:
            raise InputError(
                f"{name} is a bare number while others have units; give units to all or to none"
            )
        if not 1e-100 < quantity.value < 1e100:
            raise InputError(f"{name} must be positive, from 1e-100 to 1e100, not {quantity.text}")
        if not REDUCED_HEIGHT[0] <= quantity.value / read["ω_b"].value <= REDUCED_HEIGHT[1]:
            raise InputError(f"{name} must be from 1e-6 to 1e6 times ħω_b, not {quantity.text}")
    quantum, *heights = (to_mpf(quantity.value) for quantity in read.values())
    lines = tuple(echo(name, quantity, frequency=name == "ω_b") for name, quantity in read.items())
    if len(heights) == 1:
        return Given(Shape(quantum, *heights * 2), has_units, lines, (_SYMMETRIC,))
    return Given(Shape(quantum, *heights), has_units, lines)


def _known(values: list[float], barrier: Barrier) -> int:
    """The digits that all readings share."""
    best = values[0]
    error = SAFETY * max(abs(value - best) for value in values) + 10 * barrier.rounding * best
    return established_digits(mpf(best), mpf(error)) if math.isfinite(error) else 0


def _of_barrier(barrier: Barrier) -> Given:
    readings = (barrier, *barrier.alternatives)

    def energy(values: list[float]) -> str:
        digits = max(1, min(7, _known(values, barrier)))
        return decimal(mpf(values[0]), digits) + " K" * barrier.has_units

    quanta = [each.omega_b * each.unit for each in readings]
    sides = []
    for k, name in enumerate(("left", "right")):
        foot, depths = barrier.feet[k], [each.feet[k].depth * each.unit for each in readings]
        if math.isfinite(foot.depth):
            sides.append(f"on the {name} it falls by {energy(depths)} {foot.words}")
        else:
            sides.append(f"on the {name} it keeps falling")
    top = f"has ħω_b = {energy(quanta)}" if barrier.omega_b else "is flat"
    line = f"The top {top}; {'; '.join(sides)}"
    if any("flat" in foot.words for foot in barrier.feet):
        line += ". So no level of a well is counted, and no zero-point energy"
    digits = _known(quanta, barrier)
    return Given(Shape.of(barrier), barrier.has_units, (*barrier.echo, line), (), digits)


def read_shape(
    well: System | Well | Barrier | None,
    omega_b: Real | None,
    forward: Real | None,
    reverse: Real | None,
) -> Given:
    """At the working precision."""
    if well is None:
        return _of_numbers(omega_b, forward, reverse)
    if any(value is not None for value in (omega_b, forward, reverse)):
        raise InputError("a whole barrier fixes ω_b and both heights; leave them out")
    if isinstance(well, Barrier):
        return _of_barrier(well)
    system = as_system(well)
    if isinstance(system.source, tuple):
        found = _of_numbers(*system.source[1:], None)
        return replace(found, has_units=system.has_units, echo=system.echo)
    return _of_barrier(barrier_of(system))
