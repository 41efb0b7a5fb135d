"""What a table shows: which side the well is on, and what each end is doing when it stops."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.wells.kinds import table_ends
from gamow.numerics.wells.kinds.table_curve import Polyline, Splines, TableCurve, all_turns
from gamow.numerics.wells.kinds.table_ends import BEST, SOFTER, STIFFER, Continuation, End
from gamow.numerics.wells.kinds.table_points import Points

_SHORTFALL = 0.1  # of the barrier: the most by which a table may stop above its minimum
_RINGING = 0.02  # of the barrier: the highest bump that a spline may add between the rows


@dataclass(frozen=True)
class Basin:
    """The rows between two tops, or between a top and an end. `side` is −1 or 1 at an end."""

    x: float  # of its lowest row
    floor: float
    depth: float  # below the lower of its tops
    side: int
    span: tuple[float, float]
    is_closed: bool  # whether the rows rise again past the lowest


@dataclass(frozen=True)
class Way:
    """How one end is continued."""

    words: str
    make: Callable[[End, int], Continuation]


class Reading:
    def __init__(self, points: Points) -> None:
        self.points, polyline = points, Polyline(points)
        found = all_turns(polyline)
        self.tops = [turn for turn in found if not turn.is_minimum]
        if not self.tops:
            raise InputError(
                f"{points.name} has no barrier: the energy never rises and then falls again, and "
                f"is highest on {points.places[int(np.argmax(points.energy))]}"
            )
        self.basins = []
        for left, right in pairwise([None, *self.tops, None]):
            span = (left.x if left else -np.inf, right.x if right else np.inf)
            rows = np.flatnonzero((span[0] < points.x) & (points.x < span[1]))
            x, floor = min(
                zip(points.x[rows], points.energy[rows], strict=True), key=lambda p: p[1]
            )
            depth = min(top.height for top in (left, right) if top) - floor
            closed = any(span[0] < turn.x < span[1] for turn in found if turn.is_minimum)
            self.basins.append(Basin(x, floor, depth, bool(left) - bool(right), span, closed))
        self._splines, self._noise = Splines(points), polyline.noise

    def _end(self, spline: Any, side: int) -> End:
        k = 0 if side < 0 else -1
        slope, bend, third = (side**n * float(spline(self.points.x[k], n)) for n in (1, 2, 3))
        reach = abs(self.points.x[k] - self.tops[k].x)
        before, last = np.diff(spline(self.points.x[k] - side * reach * np.array([0.25, 0.125, 0])))
        ratio = min(last / before, 0.8) if last * before > 0 and last * slope > 0 else 0
        room = 1.5 * abs(last) * ratio / (1 - ratio) + self._noise / 8
        return End(slope, bend, third, reach, room)

    def lacks_a_minimum(self, basin: Basin) -> str:
        """Why the basin is no well, or nothing if it has a minimum or stops just short of one."""
        if basin.is_closed:
            return ""
        end = self._end(self._splines.best, basin.side)
        x = self.points.x[(basin.span[0] < self.points.x) & (self.points.x < basin.span[1])]
        # A well's curvature is near its largest at the minimum, and a tail's dies away.
        curved = end.bend > max(0.1 * self._splines.best(x, 2).max(), self._noise / end.reach**2)
        if curved and end.slope * end.third < 0.6 * end.bend**2:
            if end.slope > 0 or end.slope**2 < 2 * end.bend * _SHORTFALL * basin.depth:
                return ""
        elif abs(end.slope) * end.reach < basin.depth / 2:
            return "levels off"
        return "is still falling"

    def chosen(self, near: float | None) -> Basin:
        """The basin at `near`, or else that on the higher side of the highest top."""
        if near is not None:
            return next(basin for basin in self.basins if near <= basin.span[1])
        split = 1 + int(np.argmax([top.height for top in self.tops]))
        # Two sides that are level within the noise count as the left one being higher.
        left, right = self.basins[:split], self.basins[split:]
        floors = [min(basin.floor for basin in side) for side in (left, right)]
        higher = left if floors[0] + self._noise / 2 >= floors[1] else right
        wells = [basin for basin in self.basins if not self.lacks_a_minimum(basin)]
        found = higher if len(self.tops) == 1 else [b for b in wells if b in higher] or wells
        if len(found) > 1:
            places = ", ".join(f"{basin.x:g}" for basin in wells[:8])
            raise InputError(
                f"{self.points.name} has {len(wells)} wells, with minima near x = {places}"
                f"{' and more' * (len(wells) > 8)}; choose one with --near X"
            )
        return found[0]

    def open_way(self, side: int) -> Way:
        """For an end that need not hold the particle."""
        basin, end = self.basins[0 if side < 0 else -1], self._end(self._splines.best, side)
        steep = abs(end.slope) * end.reach > basin.depth / 2
        if basin.is_closed and (end.bend > 0 or steep) and end.slope * end.reach > 10 * self._noise:
            least = end.slope / end.reach / 4
            return Way("keeps rising", lambda end, guess: table_ends.rising(end, least, guess))
        if end.slope < 0 and end.bend < 0 and steep:
            return Way("keeps falling", table_ends.falling)
        return Way("levels off", table_ends.levelling)

    def closing_way(self, basin: Basin) -> Way:
        """For the end of the basin that is the well."""
        end = self._end(self._splines.best, basin.side)
        if basin.is_closed and end.bend <= 0:
            return self.open_way(basin.side)
        words = "rises as the Morse curve that has the last slope, curvature and third derivative"
        if not basin.is_closed:
            words += ", so that the outer half of the well is a guess"
        return Way(words, lambda moved, guess: table_ends.rising(moved, end.bend / 2, guess))

    def stopping_way(self, bend: float) -> Way:
        """For a table that gives only the barrier, so that its lowest row is the minimum."""
        return Way("falls no further", lambda end, _: table_ends.stopping(end, bend))

    def _curve(self, spline: Any, ways: list[Way], guess: int, count: int) -> TableCurve:
        """Swings between the rows count as noise, so that only `count` turns remain."""
        ends = (
            way.make(self._end(spline, side), guess)
            for side, way in zip((-1, 1), ways, strict=True)
        )
        curve = TableCurve(self.points, spline, tuple(ends))
        while len(all_turns(curve)) > count:
            curve.noise *= 2
        return curve

    def curves(self, basin: Basin, way: Way | None) -> list[TableCurve]:
        """The best curve, and then its alternatives. `way` is for the end of `basin`."""
        ways, best = self.ways(basin, way), self._splines.best
        count = len(self.tops) + sum(b.is_closed or bool(way and b is basin) for b in self.basins)
        found = [self._curve(best, ways, guess, count) for guess in (BEST, SOFTER, STIFFER)]
        found += [self._curve(spline, ways, BEST, count) for spline in self._splines.others()]
        if self._noise > basin.depth / 4:
            raise InputError(f"the barrier in {self.points.name} is hardly higher than its noise")
        if found[0].noise > max(4 * self._noise, _RINGING * basin.depth) or any(
            2 * curve.noise > basin.depth for curve in found
        ):
            raise InputError(
                f"the rows of {self.points.name} are too far apart or too rough for a smooth "
                "curve, which swings between them; add rows where the energy changes fastest"
            )
        return found

    def ways(self, basin: Basin, way: Way | None) -> list[Way]:
        return [way if way and side == basin.side else self.open_way(side) for side in (-1, 1)]

    def described(self, basin: Basin, way: Way | None) -> tuple[str, ...]:
        left, right = self.ways(basin, way)
        pieces = len(np.unique(self._splines.best.t)) - 1
        return (
            *self.points.echo,
            f"They are interpolated by a quintic spline of {pieces} piece{'s' * (pieces > 1)}, "
            f"which is continued past both ends: below x = {self.points.x[0]:g} it {left.words}; "
            f"above x = {self.points.x[-1]:g} it {right.words}",
            "Only digits that survive another interpolation, another continuation and a change of "
            "the last decimal are printed",
        )
