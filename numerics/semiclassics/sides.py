"""The two sides of a well in double precision, and real quadratures on them (ħ = m = ω_a = 1)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.rough_wkb import Array, rough_well

# With y = turning point − length·t², each integrand is smooth and even in t.
_NODES, _WEIGHTS = (half[64:] for half in np.polynomial.legendre.leggauss(128))
_BISECTIONS = 56


@dataclass(frozen=True)
class Side:
    """U and U'' at a distance y from the minimum. A side with a `top` is an escape channel."""

    height: Callable[[Array], Array]
    curvature: Callable[[Array], Array]
    top: float | None = None
    floor: float = 0.0  # nothing escapes below this energy
    is_smooth: bool = True  # and not interpolated

    @property
    def barrier(self) -> float:
        return np.inf if self.top is None else float(self.height(np.array(self.top)))

    def _bisect(self, energies: Array, below: Array, above: Array) -> Array:
        for _ in range(_BISECTIONS):
            middle = (below + above) / 2
            is_below = self.height(middle) < energies
            below, above = np.where(is_below, middle, below), np.where(is_below, above, middle)
        return (below + above) / 2

    def _first_crossing(self, energies: Array, start: float, sense: int) -> tuple[Array, Array]:
        """Brackets of the first place after `start` where U has risen or fallen to each energy."""
        places, step = np.array([start]), max(start, 1.0) / 16
        while (sense * self.height(places)).max() < (sense * energies).max():
            places = np.append(places, places[-1] + step * np.arange(1, 9))
            if (step := 1.5 * step) > 1e12:
                raise ConvergenceError("a turning point was not found")
        reached = np.maximum.accumulate(sense * self.height(places))
        index = np.searchsorted(reached, sense * energies)
        return places[index - 1], places[index]

    def inner_turning_points(self, energies: Array) -> Array:
        if self.top is None:
            return self._bisect(energies, *self._first_crossing(energies, 0.0, 1))
        return self._bisect(energies, np.zeros_like(energies), np.full_like(energies, self.top))

    def _leg(self, energies: Array, start: float, turning_points: Array) -> Array:
        """2∫|p| dy and 2∫U''/|p| dy from `start` to the turning points."""
        length = (turning_points - start)[..., None]
        places = turning_points[..., None] - length * _NODES**2
        momentum = np.sqrt(2 * abs(energies[..., None] - self.height(places)))
        steps = 4 * abs(length) * _NODES * _WEIGHTS
        return np.array([momentum * steps, self.curvature(places) / momentum * steps]).sum(-1)

    def in_well(self, energies: Array) -> Array:
        """This side's part of ∮p dx, and of ∮U''/p dx."""
        return self._leg(energies, 0.0, self.inner_turning_points(energies))

    def in_barrier(self, energies: Array) -> Array:
        """2∫|p| dx across the barrier, and 2∫U''/|p| dx."""
        assert self.top is not None
        inner = self.inner_turning_points(energies)
        above, below = self._first_crossing(energies, self.top, -1)
        outer = self._bisect(energies, below, above)
        return np.asarray(
            self._leg(energies, self.top, inner) + self._leg(energies, self.top, outer)
        )


def sides(well: Well) -> tuple[Side, Side]:
    shape = rough_well(well)
    right = Polynomial(shape.coefficients)
    left = right(Polynomial([0, -1]))
    return Side(left, left.deriv(2)), Side(right, right.deriv(2), shape.top)
