"""Smooth curves through the points of a table: the best one, and others that fit as well."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy

from gamow.numerics.wells.curve import Array, Curve
from gamow.numerics.wells.kinds.table_ends import Continuation
from gamow.numerics.wells.kinds.table_points import Points
from gamow.numerics.wells.landscape import Turn, turns

DEGREE = 5
_SHAKES = 3
_NOISE = 7  # standard errors, or two units of the last decimal


class Splines:
    """Least-squares splines with no more knots than the points' errors call for."""

    def __init__(self, points: Points) -> None:
        # A table and its mirror image get the same knots and the same shakes.
        self._sense = 1 if tuple(points.energy) >= tuple(points.energy[::-1]) else -1
        self._x = self._sense * points.x[:: self._sense]
        self._energy, self._error = points.energy[:: self._sense], points.error[:: self._sense]
        self._inner = self._knots(DEGREE)
        self.best = self._fit(self._energy, self._inner, DEGREE)

    def _knots(self, degree: int) -> Array:
        """Enough that χ² is at most what noise leaves of it: the spare rows, and their scatter."""
        spare = len(self._x)
        for _ in range(2):
            misfit = spare + 2.5 * spare**0.5
            with warnings.catch_warnings(action="ignore"):  # only its knots are used
                knots = scipy.interpolate.splrep(
                    self._x, self._energy, 1 / self._error, k=degree, s=misfit
                )[0]
            spare = max(1, len(self._x) - (len(knots) - degree - 1))
        return np.array(knots[degree + 1 : -degree - 1])

    def _fit(self, energy: Array, inner: Array, degree: int) -> Any:
        x = self._x
        if len(inner) + degree + 1 >= len(x):
            spline = scipy.interpolate.make_interp_spline(x, energy, degree)
        else:
            # Knots next to an end would leave a higher degree undetermined there.
            inner = inner[(inner > x[degree // 2]) & (inner < x[-1 - degree // 2])]
            knots = np.concatenate([[x[0]] * (degree + 1), inner, [x[-1]] * (degree + 1)])
            spline = scipy.interpolate.make_lsq_spline(x, energy, knots, degree, 1 / self._error)
        return scipy.interpolate.BSpline(
            self._sense * spline.t[:: self._sense], spline.c[:: self._sense], degree
        )

    def others(self) -> Iterator[Any]:
        """Other degrees, and the energies moved by up to one unit of their last decimal."""
        yield self._fit(self._energy, self._knots(DEGREE - 1), DEGREE - 1)
        yield self._fit(self._energy, self._inner, DEGREE + 2)
        shakes = np.random.default_rng(0).uniform(-1, 1, (_SHAKES, len(self._x)))
        for shake in shakes * self._error * 12**0.5:
            yield self._fit(self._energy + shake, self._inner, DEGREE)


def _finer(x: Array, parts: int) -> Array:
    return np.interp(np.arange((len(x) - 1) * parts + 1) / parts, np.arange(len(x)), x)


class Polyline(Curve):
    """The points joined by straight lines, which turn only where the table does."""

    def __init__(self, points: Points) -> None:
        self.points = self._points = points.x, points.energy
        self.noise = _NOISE * float(np.median(points.error))

    def values(self, x: Array, order: int = 0) -> Array:
        return np.array(np.interp(x, *self._points))

    def search_points(self) -> Array:
        return self._points[0]


class TableCurve(Polyline):
    """A spline, and its continuations to the left and to the right."""

    def __init__(self, points: Points, spline: Any, ends: tuple[Continuation, ...]) -> None:
        super().__init__(points)
        self._spline, self._ends = spline, ends
        self.knots = tuple(np.unique(spline.t).tolist())

    def values(self, x: Array, order: int = 0) -> Array:
        first, last = self.knots[0], self.knots[-1]
        found = np.array(self._spline(np.clip(x, first, last), order))
        for side, edge, onwards in zip((-1, 1), (first, last), self._ends, strict=True):
            past = side * (x - edge) > 0
            if past.any():
                with np.errstate(all="ignore"):
                    beyond = side**order * onwards(abs(x[past] - edge), order)
                found[past] = beyond + (0 if order else found[past])
        return found

    def search_points(self) -> Array:
        x = self._points[0]
        beyond = np.ptp(x) * np.geomspace(1e-3, 1e3, 400)
        inside = _finer(x, 1 + 2000 // len(x))
        return np.concatenate([x[0] - beyond[::-1], inside, x[-1] + beyond])


def all_turns(curve: Curve) -> list[Turn]:
    x = curve.search_points()
    return list(turns(curve, x, curve.values(x)))
