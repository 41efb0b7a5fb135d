"""Find every resonance roughly, from nothing, and tell it from the spurious eigenvalues."""

import math
from itertools import pairwise

import numpy as np

from gamow.numerics.errors import ConvergenceError
from gamow.numerics.oscillator import Basis, basis_for, dense, double_band
from gamow.numerics.refinement import double_eigenpair
from gamow.numerics.sketch import Array, Sketch

_STABLE = 1e-3
_MAX_SIZE = 2500


def spectrum(shape: Sketch, basis: Basis) -> Array:
    """All eigenvalues of the truncated H(θ) in double precision, the spurious ones too."""
    return np.linalg.eigvals(dense(double_band(shape, basis)))


def safe_angle(shape: Sketch, level: float) -> float:
    """Half the bound on θ, or less for a high level, whose condition number grows as e^{2nθ}."""
    return min(shape.angle_bound / 2, 4 / (level + 1))


def survey(shape: Sketch, count: int | None) -> list[complex]:
    """The resonances in order, to about five digits, up to the first one above the barrier top.

    Given a `count`, the list goes on to that many, as far as double precision resolves them.
    A resonance is an eigenvalue that stays put when angle, size and frequency all change.
    """
    below = shape.quantum_number(shape.barrier) + 0.5
    beyond = max(1.0, (count or 0) - below)
    strength = abs(shape.coefficients[-1]) ** (2 / (len(shape.coefficients) + 1))
    energy = shape.barrier + beyond * max(1.0, strength) * (1 - 0.2j)
    angle = safe_angle(shape, below)
    if count is not None and count < below - 2:
        energy, angle = count + 1, safe_angle(shape, count)
    best: list[complex] = []
    for decades in (2.5, 4, 6, 9, 13, 20):
        searched = basis_for(shape, energy, angle, decades)
        if searched.size > _MAX_SIZE:
            break
        other = double_band(shape, basis_for(shape, energy, 0.85 * angle, decades + 2))
        levels = _unbroken(shape, _stable(shape, spectrum(shape, searched), other, count))
        above = [n for n, z in enumerate(levels) if z.real > shape.barrier + _STABLE]
        if count is not None and len(levels) >= count:
            return levels[:count]
        if above and count is None:
            return levels[: above[0] + 1]
        if above and len(levels) > len(best):
            best = levels
    if not best:
        raise ConvergenceError("the search for the resonances did not settle")
    return best


def _stable(shape: Sketch, eigenvalues: Array, other: Array, count: int | None) -> list[complex]:
    """The eigenvalues that the `other` band has too, from the lowest on, as many as are wanted."""
    found: list[complex] = []
    for candidate in sorted(map(complex, eigenvalues), key=abs):
        if not -candidate.real < candidate.imag < 0.01:
            continue
        confirmed = double_eigenpair(other, candidate)[0]
        if abs(confirmed - candidate) < _STABLE:
            found.append(confirmed)
            if len(found) == count or (count is None and confirmed.real > shape.barrier + _STABLE):
                break
    return found


def _unbroken(shape: Sketch, levels: list[complex]) -> list[complex]:
    """The levels up to the first gap or double.

    Below the top, the action must count n quanta at level n. Above it, the spacing must be smooth.
    """
    gaps = [abs(b - a) for a, b in pairwise(levels)]
    for n, level in enumerate(levels):
        if level.real < shape.barrier:
            in_place = abs(shape.quantum_number(level.real) - n) < 0.5
        elif n >= 2:
            in_place = abs(math.log(gaps[n - 1] / gaps[n - 2])) < 0.55
        else:
            in_place = shape.quantum_number(shape.barrier) < n + 0.5
        if not in_place:
            return levels[:n]
    return levels
