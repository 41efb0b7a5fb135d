"""A well's two flanks in double precision, and real quadratures on them (ħ = m = ω_a = 1)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Polynomial

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.resolution import fine_corners, split_rule
from gamow.numerics.wells.rough_wkb import Array, rough_well
from gamow.numerics.wells.smooth import Side, SmoothWell

AnyWell: TypeAlias = Well | SmoothWell

_BISECTIONS = 56
_STEP, _STENCIL = 0.01, np.array([-1, 16, -30, 16, -1]) / 12


@cache
def _rule(size: int, is_even: bool) -> tuple[Array, Array]:
    """Gauss's nodes and weights on 0 < t < 1. Those for an even function keep away from 0."""
    nodes, weights = np.polynomial.legendre.leggauss(2 * size)
    return (nodes[size:], weights[size:]) if is_even else ((nodes + 1) / 2, weights / 2)


@dataclass(frozen=True)
class Flank:
    """U and U'' at a distance y from the minimum. A flank with a `top` is an escape channel."""

    height: Callable[[Array], Array]
    curvature: Callable[[Array], Array]
    top: float | None = None
    floor: float = 0.0  # nothing escapes below this energy
    end: float = math.inf  # no turning point lies further out
    is_wall: bool = False  # at the `end`
    is_smooth: bool = True  # and not interpolated
    is_rough: bool = False  # fewer nodes and terms are taken, to show what they leave uncertain
    corners: Callable[[float, float], Array] | None = None  # of narrow features between two y

    @cached_property
    def barrier(self) -> float:
        return math.inf if self.top is None else float(self.height(np.array([self.top]))[0])

    @cached_property
    def omega_b(self) -> float:
        return math.sqrt(max(0.0, -self.curvature(np.array([self.top]))[0]))

    @cached_property
    def wall_height(self) -> float:
        """Above this energy the particle hits the wall."""
        return float(self.height(np.array([self.end]))[0]) if self.is_wall else math.inf

    def _bisect(self, energies: Array, below: Array, above: Array) -> Array:
        for _ in range(_BISECTIONS):
            middle = (below + above) / 2
            is_below = self.height(middle) < energies
            below, above = np.where(is_below, middle, below), np.where(is_below, above, middle)
        return np.asarray((below + above) / 2)

    def _first_crossing(self, energies: Array, start: float, sense: int) -> tuple[Array, Array]:
        """Brackets of the first place after `start` where U has risen or fallen to each energy."""
        places, reached, step = np.array([start]), np.array([-np.inf]), max(start, 1.0) / 16
        while reached[-1] < (sense * energies).max():
            more = np.minimum(places[-1] + step * np.arange(1, 9), self.end)
            heights = np.where(more < self.end, sense * self.height(more), np.inf)
            places = np.append(places, more)
            reached = np.maximum.accumulate(np.append(reached, np.nan_to_num(heights, nan=np.inf)))
            if (step := 1.5 * step) > 1e12:
                raise ConvergenceError("a turning point was not found")
        index = np.searchsorted(reached, sense * energies)
        return places[index - 1], places[index]

    def _inner_turning_points(self, energies: Array) -> Array:
        if self.top is None:
            return self._bisect(energies, *self._first_crossing(energies, 0.0, 1))
        return self._bisect(energies, np.zeros_like(energies), np.full_like(energies, self.top))

    def _leg(self, energies: Array, start: float, turning_points: Array) -> Array:
        """Twice the integrals of |p|, U''/|p| and 1/|p| from `start` to the turning points."""
        # With y = turning point − length·t², each integrand is smooth and even in t.
        nodes, weights = _rule(45 if self.is_rough else 64, not self.is_wall)
        length = (turning_points - start)[..., None]
        farthest = start + length.flat[np.argmax(abs(length))] if length.size else start
        if self.corners and (corners := self.corners(start, farthest)).size:
            shares = (turning_points[..., None] - corners) / np.where(length, length, 1)
            nodes, weights = split_rule(np.sqrt(shares.clip(0)), 12 if self.is_rough else 17)
        places = turning_points[..., None] - length * nodes**2
        momentum = np.sqrt(2 * abs(energies[..., None] - self.height(places)))
        steps = 4 * abs(length) * nodes * weights
        times = steps / np.where(momentum > 0, momentum, np.inf)
        return np.asarray(np.sum([momentum * steps, self.curvature(places) * times, times], -1))

    def in_well(self, energies: Array) -> Array:
        """This flank's part of ∮p dx, of ∮U''/p dx, and of the period."""
        return self._leg(energies, 0.0, self._inner_turning_points(energies))

    def in_barrier(self, energies: Array) -> Array:
        """The same three integrals across the barrier and back; the first is K of Eq. 18."""
        assert self.top is not None
        above, below = self._first_crossing(energies, self.top, -1)
        ends = self._inner_turning_points(energies), self._bisect(energies, below, above)
        return np.asarray(np.sum([self._leg(energies, self.top, end) for end in ends], axis=0))


def _smooth_flank(well: SmoothWell, side: Side, is_rough: bool, scale: float) -> Flank:
    stretch = side.direction * math.sqrt(scale)
    top, floor, end = None, 0.0, side.end
    if side in well.channels:
        # The barrier ends in a second well, where there is one.
        end, depth = side.turns[1] if side.far_side == "well" else (side.end, side.floor)
        top, floor = side.top / stretch, scale * max(0.0, depth)
    elif side.turns:
        end = side.top

    def height(y: Array) -> Array:
        return np.asarray(scale * well.potential(stretch * y))

    def curvature(y: Array) -> Array:
        if well.potential.curve.analytic or well.potential.curve.knots:
            return np.asarray(scale**2 * well.potential(stretch * y, 2))
        # A function's own derivatives take far more calls than these many nodes can afford.
        return np.asarray(height(y[..., None] + _STEP * np.arange(-2, 3)) @ _STENCIL / _STEP**2)

    return Flank(
        height,
        curvature,
        top,
        floor,
        abs(end / stretch),
        side.far_side == "wall" and not side.turns,
        not well.potential.curve.knots,
        is_rough,
        lambda one, other: fine_corners(well.potential, stretch * one, stretch * other) / stretch,
    )


def flanks(well: AnyWell, is_rough: bool = False, scale: float = 1.0) -> tuple[Flank, ...]:
    """The flank with the lower barrier, and the other. Energies are multiplied by `scale`."""
    if isinstance(well, SmoothWell):
        return tuple(_smooth_flank(well, side, is_rough, scale) for side in well.sides[::-1])
    shape = rough_well(well)
    right = Polynomial(shape.coefficients)
    left = right(Polynomial([0, -1]))
    return (
        Flank(right, right.deriv(2), shape.top, is_rough=is_rough),
        Flank(left, left.deriv(2), is_rough=is_rough),
    )
