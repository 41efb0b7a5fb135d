"""A well in any smooth curve: its minimum, and what a particle meets on either side.

Everything here is in the well's own units, ħ = m = ω_a = 1. The minimum is at x = 0 and has U = 0,
and the lower barrier is on the right. Where the minimum has no ω_a, since it is flat or rests
against the wall, the unit of length is the distance at which U = 1/2.
"""

import copyreg
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from flint import acb, arb

from gamow.numerics.arithmetic.precision import to_arb, working_digits
from gamow.numerics.wells.curve import Array, Ball, Curve
from gamow.numerics.wells.scales import Scales

FRAME_DIGITS = 130  # to which the minimum and the tops of an analytic curve are held
LONGEST_RUN = 1500  # the action for which a wave is followed along the real axis past the barrier


def _pickled(ball: arb) -> tuple[Any, ...]:
    return arb, tuple(tuple(map(int, part.man_exp())) for part in (ball.mid(), ball.rad()))


copyreg.pickle(arb, _pickled)  # so that a well can be copied, and sent to another process


@dataclass(frozen=True, eq=False)
class Potential:
    """U(x) = [curve(`origin` + `length`·x) − `bottom`]/`quantum`. `length` may be negative."""

    curve: Curve
    origin: arb
    length: arb
    bottom: arb
    quantum: arb

    def __call__(self, x: Any, order: int = 0) -> Any:
        """U or a derivative up to the fourth, in floats. x may be complex if it is analytic."""
        points = np.atleast_1d(x)
        if self._floats_suffice:
            found = self._in_floats(points, order)
        else:
            found = self._rounded(points, order)
        return found if np.ndim(x) else found[0]

    def at(self, x: Ball) -> Ball:
        """U at the working precision; a curve that is not analytic has only a float's digits."""
        return (self.curve.at(self.origin + self.length * x) - self.bottom) / self.quantum

    def series(self, x: Ball, terms: int, step: Ball = 1) -> list[Ball]:
        """The Taylor coefficients of U(x + `step`·t) in t, as precise as `at`."""
        first, *others = self.curve.series(self.origin + self.length * x, terms)
        factor, ratio = 1 / self.quantum, self.length * step
        found = [(first - self.bottom) * factor]
        for coefficient in others:
            factor *= ratio
            found.append(coefficient * factor)
        return found

    @cached_property
    def knots(self) -> Array:
        """Where a high derivative jumps, in rising order."""
        return np.sort(self.reduced(np.array(self.curve.knots)))

    @cached_property
    def witnesses(self) -> tuple[Array, Array]:
        """Rising x on every narrow feature, and U there. No solver may step over them unseen."""
        given = self.curve.witnesses(float(self.origin), abs(float(self.length)))
        x = np.sort(self.reduced(given))
        u = self(x)
        return x[np.isfinite(u)], u[np.isfinite(u)]

    def reduced(self, given: Any) -> Any:
        """The x of a position in the curve's own units."""
        return (given - float(self.origin)) / float(self.length)

    def given(self, x: Any) -> Any:
        """The position of x in the curve's own units."""
        return float(self.origin) + float(self.length) * x

    @cached_property
    def lost_digits(self) -> int:
        """Those that cancel because the minimum is far from the origin, in x or in U."""
        sizes = abs(self.origin / self.length), abs(self.bottom / self.quantum)
        return math.ceil(math.log10(1 + sum(map(float, sizes))))

    def _in_floats(self, x: Array, order: int) -> Array:
        with np.errstate(all="ignore"):
            found = self.curve.values(self.given(x), order) - (0 if order else float(self.bottom))
            return np.asarray(found * (float(self.length) ** order / float(self.quantum)))

    def _rounded(self, x: Array, order: int) -> Array:
        ball, number = (acb, complex) if np.iscomplexobj(x) else (arb, float)
        with working_digits(40 + 3 * self.lost_digits):
            found = [
                number(self.series(ball(z), order + 1)[order] if order else self.at(ball(z)))
                for z in x.ravel().tolist()
            ]
        return np.reshape(np.array(found) * math.factorial(order), x.shape)

    @cached_property
    def _floats_suffice(self) -> bool:
        if not self.curve.analytic:
            return True
        probes = np.array([0.0137, 0.113, 0.371, 0.793])
        rough, right = self._in_floats(probes, 0), self._rounded(probes, 0)
        return bool(np.all(abs(rough - right) <= 1e-10 * (1 + abs(right))))


@dataclass(frozen=True, eq=False)
class Side:
    """What lies on one side of the minimum. Positions are signed, and negative on the left."""

    direction: int  # −1 or 1
    turns: tuple[tuple[float, float], ...]  # x and U of the first tops and minima, outwards
    end: float  # of the curve: a wall, a pole or the edge of its domain; else ±inf
    limit: float  # U towards the end: inf at a wall, ±inf, an asymptote, or NaN if it never settles
    settled: float  # past this place the curve has no more structure; ±inf if there is none
    is_wall: bool = False
    exact_top: arb | None = None  # the first of the `turns`, as precise as the curve is
    exact_end: arb | None = None  # likewise `end`, if that is finite
    dip: float = math.nan  # a second minimum that traps nothing, and is left out of the `turns`
    rim: float = math.inf  # above this energy, a wave passes over the second well to infinity

    @property
    def top(self) -> float:
        """The place of the barrier; NaN if the side only rises."""
        return self.turns[0][0] if self.turns else math.nan

    @property
    def barrier(self) -> float:
        """The barrier's height. With no top, the height to which the side rises."""
        return self.turns[0][1] if self.turns else self.limit

    @property
    def floor(self) -> float:
        """The lowest energy that can leave on this side."""
        depths = (self.limit, *(height for _, height in self.turns[1::2]))
        return min((depth for depth in depths if not math.isnan(depth)), default=math.inf)

    @property
    def far_side(self) -> Literal["wall", "rising", "well", "flat", "falling"]:
        """What follows the top; "well" is a second well, which absorbs."""
        if len(self.turns) > 1:
            return "well"
        if self.limit == math.inf:
            return "wall" if self.is_wall else "rising"
        return "flat" if math.isfinite(self.limit) else "falling"

    @property
    def depends_on_contour(self) -> bool:
        """Whether the wave must be absorbed before the curve has shown all its structure."""
        return self.far_side == "well" or math.isinf(self.settled)


@dataclass(frozen=True, eq=False)
class SmoothWell:
    """A well of any kind but the polynomial one. `find_well` makes it."""

    potential: Potential
    scales: Scales
    left: Side
    right: Side
    is_curved: bool  # whether the minimum has an ω_a, which is then 1
    alternatives: tuple["SmoothWell", ...] = ()  # other readings of the same uncertain data

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.left, self.right

    @property
    def barrier(self) -> float:
        """U_b, the height of the lower top."""
        return self.right.barrier

    @property
    def channels(self) -> tuple[Side, ...]:
        """The barriers through which a level below U_b may leave; the right one comes first."""
        both = self.left.turns and self.left.floor < self.barrier
        return (self.right, self.left) if both else (self.right,)

    @property
    def depends_on_contour(self) -> bool:
        return any(side.depends_on_contour for side in self.channels)

    @property
    def limits_digits(self) -> bool:
        """Whether the curve itself, however well it is solved, may leave its levels in doubt."""
        return self.depends_on_contour or not self.potential.curve.analytic

    @property
    def unit(self) -> arb:
        """The well's unit of energy, ħω_a, in the reported one: kelvin, or a bare number."""
        return self.potential.quantum * to_arb(self.scales.energy)

    def summit(self, side: Side) -> tuple[arb, arb]:
        """U_b and ω_b of a side with a top, at the working precision. A flat top has ω_b = 0."""
        with working_digits(FRAME_DIGITS):
            height, _, bend = self.potential.series(side.exact_top, 3)
            curved = -bend * side.top**2 > flat_below(self.potential.curve) * height
            return height, (-2 * bend).sqrt() if curved else arb(0)


def flat_below(curve: Curve) -> float:
    """A curvature this much smaller than its natural size cannot be told from zero."""
    return 1e-18 if curve.analytic else 1e-7
