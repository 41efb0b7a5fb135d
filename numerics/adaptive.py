"""Sums and integrals of arbitrary functions, which fail loudly where mpmath's would guess.

`mpmath.quad` tests an absolute error, and so accepts anything for a tiny integrand; `nsum` stops
at a term that happens to vanish. Here every test is relative, and spans many nodes or terms.
"""

import heapq
from collections.abc import Callable
from functools import lru_cache
from itertools import count, pairwise
from typing import Any, TypeAlias

from flint import arb, ctx
from mpmath import mp, mpf

from gamow.numerics.errors import ConvergenceError
from gamow.numerics.precision import to_mpf

Function: TypeAlias = Callable[[Any], Any]

SLACK_DIGITS = 4  # results are right to this many digits less than the working precision
_GUARD_DIGITS = 14
_MAX_PANELS = 400
_SINGULAR_DEPTH = 14
_POLE_DEPTH = 48
_OCTAVES = range(-24, 41)
_BLOCK = 12
_MAX_TERMS = 40_000


class DivergenceError(ConvergenceError):
    """A sum or an integral has no finite value."""


@lru_cache(maxsize=16)
def _gauss_legendre(bits: int) -> list[tuple[mpf, mpf]]:
    order = bits // 6
    with ctx.workprec(bits + 20):
        pairs = [arb.legendre_p_root(order, k, weight=True) for k in range(order)]
    return [(to_mpf(node), to_mpf(weight)) for node, weight in pairs]


def _gauss(f: Function, low: mpf, high: mpf) -> Any:
    centre, radius = (low + high) / 2, (high - low) / 2
    return radius * mp.fdot((w, f(centre + radius * x)) for x, w in _gauss_legendre(mp.prec))


def _tanh_sinh(f: Function, end: mpf, inner: mpf, size: mpf) -> tuple[Any, mpf]:
    """The panel from a singular `end`; u⁸ tames the singularity and keeps nodes off the end."""

    def scaled(u: mpf) -> Any:
        x = end + (inner - end) * u**8
        return 0 if x == end else f(x) * 8 * u**7 * abs(inner - end) / size

    value, error = mp.quad(scaled, [0, 1], error=True, maxdegree=7)
    return value * size, error * size


def _panels(f: Function, edges: list[mpf], tolerance: mpf) -> Any:
    """Bisect the worst panel until Gauss-Legendre on the halves agrees with the wholes."""
    order = count()

    def split(low: mpf, high: mpf, whole: Any, depth: int) -> tuple[Any, ...]:
        middle = (low + high) / 2
        halves = _gauss(f, low, middle), _gauss(f, middle, high)
        return -abs(sum(halves) - whole), next(order), low, high, halves, depth

    heap = [split(low, high, _gauss(f, low, high), 0) for low, high in pairwise(edges)]
    heapq.heapify(heap)
    while len(heap) < _MAX_PANELS:
        total = mp.fsum(sum(panel[4]) for panel in heap)
        if not mp.isfinite(total):
            break
        if -mp.fsum(panel[0] for panel in heap) <= tolerance * abs(total):
            return total
        error, _, low, high, halves, depth = heapq.heappop(heap)
        if depth > _POLE_DEPTH and -error > abs(total) / 10**6:
            raise DivergenceError("an integrand has a pole")
        if depth < 0 or depth > mp.prec // 2:
            break
        if depth >= _SINGULAR_DEPTH and (low == edges[0] or high == edges[-1]):
            end, inner = (low, high) if low == edges[0] else (high, low)
            value, error = _tanh_sinh(f, end, inner, abs(total))
            if error <= tolerance * abs(total) / 4:
                heapq.heappush(heap, (-error, next(order), low, high, (value,), -1))
                continue
        middle = (low + high) / 2
        heapq.heappush(heap, split(low, middle, halves[0], depth + 1))
        heapq.heappush(heap, split(middle, high, halves[1], depth + 1))
    raise ConvergenceError("an integral did not converge")


def _half_line(f: Function, tolerance: mpf) -> Any:
    weights = [abs(f(mp.ldexp(1, k))) * mp.ldexp(1, k) for k in _OCTAVES]
    peak = max(weights)
    if not mp.isfinite(peak) or weights[-1] == peak > 0:
        raise DivergenceError("an integrand does not fall off")
    if peak == 0:
        raise ConvergenceError("an integrand is zero wherever it was sampled")
    first = max(0, weights.index(peak) - 1)
    last = max(k for k, weight in enumerate(weights) if weight > tolerance * peak / 100) + 1
    octaves = [mp.ldexp(1, k) for k in _OCTAVES[first : last + 1]]
    if last < len(weights):
        return _panels(f, [mpf(0), *octaves], tolerance)
    # A power-law tail: x = edge/u folds it into a finite range.
    edge = octaves[min(6, len(octaves) - 1)]
    tail = _finite(lambda u: f(edge / u) * edge / u**2, mpf(0), mpf(1), tolerance)
    return _panels(f, [mpf(0), *octaves[:7]], tolerance) + tail


def _finite(f: Function, low: Any, high: Any, tolerance: mpf) -> Any:
    def smoothed(t: mpf) -> Any:
        # The cubic map makes a square root at either end, as at a turning point, analytic.
        return f(low + (high - low) * t**2 * (3 - 2 * t)) * t * (1 - t)

    return 6 * (high - low) * _panels(smoothed, [mpf(0), mpf(1)], tolerance)


def integrate(f: Function, low: Any, high: Any) -> Any:
    """∫ f from `low` to `high`, either of which may be infinite.

    >>> mp.nstr(integrate(lambda x: mp.exp(-x - 900), 0, mp.inf), 10)
    '1.364477212e-391'
    """
    if low == high:
        return mpf(0)
    if low == mp.inf or high == -mp.inf:
        return -integrate(f, high, low)
    tolerance = mpf(10) ** (SLACK_DIGITS - mp.dps)
    with mp.extradps(_GUARD_DIGITS):
        if low == -mp.inf and high == mp.inf:
            return _half_line(lambda x: f(x) + f(-x), tolerance)
        if low == -mp.inf:
            return _half_line(lambda x: f(high - x), tolerance)
        if high == mp.inf:
            return _half_line(lambda x: f(low + x), tolerance)
        return _finite(f, low, high, tolerance)


def _series(f: Function, tolerance: mpf) -> Any:
    total, previous, checkpoint, at_checkpoint = mpf(0), mp.inf, 768, mp.inf
    for start in range(0, _MAX_TERMS, _BLOCK):
        terms = [f(mpf(k)) for k in range(start, start + _BLOCK)]
        total, largest = total + mp.fsum(terms), max(map(abs, terms))
        if not mp.isfinite(total):
            raise DivergenceError("a term of a sum is not finite")
        ratio = largest / previous if previous else mpf(largest > 0)
        if (
            start
            and total
            and ratio < 1
            and _BLOCK * largest < (1 - ratio) * tolerance * abs(total)
        ):
            return total
        previous = largest
        if start + _BLOCK == checkpoint:
            if not largest < at_checkpoint and total:
                raise DivergenceError("the terms of a sum do not fall off")
            if 0 < ratio < 1 and ratio ** ((_MAX_TERMS - start) // _BLOCK) > tolerance:
                return total + _extrapolated(f, checkpoint, tolerance * abs(total))
            checkpoint, at_checkpoint = 4 * checkpoint, largest
    raise ConvergenceError("a sum did not converge")


def _extrapolated(f: Function, start: int, tolerance: mpf) -> Any:
    """The tail of a slow series, accepted if two different starts give the same."""
    size, later = f(mpf(start)), start + 101

    def tail(begin: int) -> Any:
        if mp.re(f(mpf(start + 1)) / size) < 0:
            return mp.nsum(lambda k: f(k) / size, [begin, mp.inf], method="alternating")
        area = integrate(lambda k: f(k) / size, begin, mp.inf)
        return mp.sumem(lambda k: f(k) / size, [begin, mp.inf], integral=area)

    if size:
        first, between = size * tail(start), mp.fsum(f(mpf(k)) for k in range(start, later))
        if abs(first - size * tail(later) - between) <= tolerance:
            return first
    raise ConvergenceError("a sum converges too slowly")


def summation(f: Function, low: Any, high: Any) -> Any:
    """Σ f(k) for whole k from `low` to `high`, either of which may be infinite."""
    tolerance = mpf(10) ** (SLACK_DIGITS - 1 - mp.dps)
    if not all(mp.isinf(end) or mp.isint(end) for end in (low, high)):
        raise ConvergenceError("the limits of a sum are not whole numbers")
    with mp.extradps(_GUARD_DIGITS):
        if low == -mp.inf and high == mp.inf:
            return _series(lambda k: f(k) + f(-k - 1), tolerance)
        if low == -mp.inf:
            return _series(lambda k: f(high - k), tolerance)
        if high == mp.inf:
            return _series(lambda k: f(low + k), tolerance)
        if high - low > _MAX_TERMS:
            raise ConvergenceError(f"a sum has more than {_MAX_TERMS} terms")
        return mp.fsum(f(mpf(k)) for k in range(int(low), int(high) + 1))
