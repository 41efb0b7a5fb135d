"""How a table's curve goes on past an end. Each way has a best guess and two others.

A continuation is a function of the distance d past the end, and of the order of the derivative.
It is zero at the end, and takes up the slope there and, where it can, the curvature.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import scipy
from numpy.polynomial import Polynomial

from gamow.numerics.wells.curve import Array

Continuation: TypeAlias = Callable[[Array, int], Array]
BEST, SOFTER, STIFFER = range(3)


@dataclass(frozen=True)
class End:
    """The first three derivatives of U outwards, and the distance from the nearest top.

    On a plateau they are only noise, so `room` bounds how much further U may go if it levels off.
    """

    slope: float
    bend: float
    third: float
    reach: float
    room: float


def _taylor(*derivatives: float) -> Continuation:
    series = Polynomial([0, *(d / math.factorial(k) for k, d in enumerate(derivatives, 1))]).trim()
    return lambda d, order: np.array(series.deriv(order)(d))


def rising(end: End, least_bend: float, guess: int) -> Continuation:
    """The Morse curve with these derivatives, to fourth order. That is convex throughout."""
    bend = max(end.bend, least_bend)
    limit = 12 * bend / end.reach
    third = min(max(end.third, -limit), limit) * (1, 0.6, 1.25)[guess]
    # A cosine well has no third derivative, and a fourth of the size that is added here.
    fourth = 7 * third**2 / (9 * bend) + (guess == STIFFER) * 10 * bend / end.reach**2
    return _taylor(end.slope, bend, third, fourth)


def stopping(end: End, bend: float) -> Continuation:
    """A parabola whose minimum is at the end, but for a bridge too short to matter."""
    bridge, parabola = 1e-5 * end.reach, _taylor(0, bend)

    def values(d: Array, order: int) -> Array:
        fading = np.exp(-d / bridge) - (order == 0)
        return np.array(parabola(d, order) + end.slope * (-1 / bridge) ** (order - 1) * fading)

    return values


def _fading(slope: float, rate: float, spread: float) -> Continuation:
    """The integral of slope · exp(−rate·d − (spread·d)²), which never turns round."""
    exponent = Polynomial([0, -rate, -(spread**2)])

    def values(d: Array, order: int) -> Array:
        fall = np.exp(exponent(d))
        if order:
            factor = Polynomial([slope])
            for _ in range(order - 1):
                factor = factor.deriv() + factor * exponent.deriv()
            return np.where(fall > 0, factor(d) * fall, 0)
        start = rate / (2 * spread)
        remaining = scipy.special.erfcx(start) - fall * scipy.special.erfcx(start + spread * d)
        return np.array(slope * math.sqrt(math.pi) / (2 * spread) * remaining)

    return values


def levelling(end: End, guess: int) -> Continuation:
    """Between an exponential tail and the approach to a minimum, as the third derivative says."""
    rate = -end.bend / end.slope if end.slope else 0.0
    if rate <= 0:  # nothing says where it stops
        rate, spread = max(rate, -1 / end.reach), 2 / end.reach
    else:
        like_a_minimum = min(max(1 - end.slope * end.third / end.bend**2, 0), 1)
        spread = rate * math.sqrt(1.3 * like_a_minimum) + 0.05 / end.reach
    if guess == SOFTER:
        rate, spread = 0.7 * rate, min(spread, 0.05 / end.reach) if rate > 0 else spread / 2
    if guess == STIFFER:
        spread += max(rate, spread)
    room = end.room * (3 if guess == SOFTER else 1)
    while abs(_fading(end.slope, rate, spread)(np.array(1e3 * end.reach), 0)) > room:
        spread *= 1.5
    return _fading(end.slope, rate, spread)


def falling(end: End, guess: int) -> Continuation:
    """For an end that falls ever faster."""
    if guess == BEST:
        return _taylor(end.slope, min(end.bend, 0), min(end.third, 0))
    return _taylor(end.slope) if guess == SOFTER else levelling(end, BEST)
