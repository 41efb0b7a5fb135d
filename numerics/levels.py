"""The resonances of a well, each to the digits asked for in position and in width."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from mpmath import mp, mpc, mpf

from gamow.numerics.errors import ConvergenceError, InputError
from gamow.numerics.precision import (
    MAX_DIGITS,
    check_digits,
    established_digits,
    to_mpf,
    whole,
    working_digits,
)
from gamow.numerics.scaling import ScalingSettings, scaling_resonance
from gamow.numerics.siegert import siegert_resonance
from gamow.numerics.sketch import Sketch, sketch
from gamow.numerics.survey import survey
from gamow.numerics.systems import System, as_system
from gamow.numerics.wells import Well, geometry

Method: TypeAlias = Literal["scaling", "siegert"]
Progress: TypeAlias = Callable[[int, int], None]

MIN_BARRIER = 0.001
MAX_BARRIER = 200
MAX_LEVELS_ABOVE_TOP = 25
_AUTOMATIC = ScalingSettings()


@dataclass(frozen=True)
class Resonance:
    """Level `n` with the eigenvalue `energy` − iħ`gamma`/2, and estimates of the two errors."""

    n: int
    energy: mpf
    gamma: mpf
    energy_error: mpf
    gamma_error: mpf

    @property
    def eigenvalue(self) -> mpc:
        """E − iΓ/2, for a level in units with ħ = 1."""
        # Built from its parts, so that it is not rounded to the caller's precision.
        return mp.make_mpc((self.energy._mpf_, mp.fneg(mp.ldexp(self.gamma, -1), exact=True)._mpf_))

    @property
    def digits(self) -> int:
        """The digits established in both the position and the width."""
        pairs = (self.energy, self.energy_error), (self.gamma, self.gamma_error)
        return min(established_digits(*pair) for pair in pairs)


def check_depth(well: Well) -> Sketch:
    shape = sketch(well)
    if not MIN_BARRIER * (1 - 1e-12) <= shape.barrier <= MAX_BARRIER * (1 + 1e-12):
        unit = "ħω_a" if shape.coefficients[2] else "quanta of the flat minimum"
        raise InputError(
            f"the barrier must be from {MIN_BARRIER} to {MAX_BARRIER} {unit} high, "
            f"not {shape.barrier:.4g}"
        )
    return shape


def _solve(
    well: Well, n: int, guess: complex, digits: int, method: Method, settings: ScalingSettings
) -> Resonance:
    decades = digits + 2 + math.ceil(sketch(well).width_decades(guess.real))
    for _ in range(4):
        if method == "siegert":
            value, error = siegert_resonance(well, guess, decades)
        else:
            value, error = scaling_resonance(well, n, guess, decades, settings)
        level = Resonance(n, value.real, mp.fmul(value.imag, -2, exact=True), error, 2 * error)
        if level.digits > digits or settings.size or settings.working_digits:
            return level
        decades += 2 * (digits + 3 - level.digits)
    raise ConvergenceError(f"level {n} did not converge to {digits} digits")


def _is_below_top(well: Well, level: Resonance, sharpen: Callable[[int], Resonance]) -> bool:
    digits = level.digits
    while True:
        with working_digits(digits + 20):
            gap = to_mpf(geometry(well).barrier) - level.energy
        if abs(gap) > 2 * level.energy_error:
            return bool(gap > 0)
        if digits > MAX_DIGITS:
            raise ConvergenceError(f"level {level.n} is at the barrier top to {digits} digits")
        digits = 2 * digits + 10
        level = sharpen(digits)


def reduced_resonances(
    well: Well,
    digits: int,
    levels: int | None = None,
    method: Method = "scaling",
    settings: ScalingSettings = _AUTOMATIC,
    progress: Progress | None = None,
) -> list[Resonance]:
    """As `resonances`, in units of ω_a."""
    shape = check_depth(well)
    most = round(shape.quantum_number(shape.barrier) + 0.5) + MAX_LEVELS_ABOVE_TOP
    if levels is not None:
        levels = whole(levels, "for this well the number of levels", 1, most)
    if method not in ("scaling", "siegert"):
        raise InputError(f"the method must be 'scaling' or 'siegert', not {method!r}")
    if method == "siegert" and settings != _AUTOMATIC:
        raise InputError("the Siegert method has no basis, angle or precision to set")
    settings.check(shape)
    guesses = survey(shape, levels)
    if levels is None and guesses[-1].real > shape.barrier + 0.01:
        guesses.pop()
    total = levels or len(guesses)
    found: list[Resonance] = []
    for n in range(total):
        if n == len(guesses):
            guesses.append(_next_in_line(well, found))
        level = _solve(well, n, guesses[n], digits, method, settings)
        if abs(complex(level.eigenvalue) - guesses[n]) > 0.05:
            raise ConvergenceError(f"level {n} is not an eigenvalue in this basis")
        found.append(level)
        if progress:
            progress(n + 1, total)
    if levels is None and found:
        last = found[-1].n
        if not _is_below_top(
            well, found[-1], lambda d: _solve(well, last, guesses[last], d, method, _AUTOMATIC)
        ):
            found.pop()
    return found


def _next_in_line(well: Well, found: list[Resonance]) -> complex:
    """Far above the top, double precision is blind; there each level follows from those before."""
    if len(found) < 3:
        raise ConvergenceError(f"level {len(found)} could not be located")
    first, second, third = (complex(level.eigenvalue) for level in found[-3:])
    expected = 3 * third - 3 * second + first
    located = complex(siegert_resonance(well, expected, 8)[0])
    if abs(located - expected) > 0.3 * abs(third - second):
        raise ConvergenceError(f"level {len(found)} could not be located")
    return located


def resonances(
    well: Well | System,
    *,
    digits: int = 20,
    levels: int | None = None,
    method: Method = "scaling",
    settings: ScalingSettings = _AUTOMATIC,
    progress: Progress | None = None,
) -> list[Resonance]:
    """The resonances below the barrier top, or the lowest `levels`, counted from the minimum.

    With units, positions are in kelvin and decay rates in 1/s. `progress` is called with the
    number of levels done and their total.

    >>> from gamow.numerics import family_well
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
