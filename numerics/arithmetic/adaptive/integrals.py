"""Sums and integrals of arbitrary functions, which fail loudly where mpmath's would guess.

`mpmath.quad` tests an absolute error, and so accepts anything for a tiny integrand; `nsum` stops
at a term that happens to vanish. Here every test is relative, and spans many nodes or terms.
Functions take and return Arb's complex numbers, for speed; results are midpoints, not enclosures.
"""

import heapq
from collections.abc import Callable
from functools import lru_cache
from itertools import count, pairwise
from typing import Any, TypeAlias

from flint import acb, arb, ctx
from mpmath import mp, mpf

from gamow.numerics.arithmetic.adaptive.effort import check_clock
from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_acb, to_mpc, working_digits

Function: TypeAlias = Callable[[acb], acb]

SLACK_DIGITS = 4  # results are right to this many digits less than the working precision
_GUARD_DIGITS = 8
_MAX_PANELS = 400
_SINGULAR_DEPTH = 14
_POLE_DEPTH = 48
_OCTAVES = range(-24, 41)
_BLOCK = 12
_MAX_TERMS = 40_000


class DivergenceError(ConvergenceError):
    """A sum or an integral has no finite value."""


def _size(value: acb) -> arb:
    if not value.is_finite():
        raise ConvergenceError("a term of a sum or an integrand is not finite")
    return value.mid().abs_upper()


@lru_cache(maxsize=16)
def _gauss_legendre(bits: int) -> list[tuple[arb, arb]]:
    order = bits // 7
    return [arb.legendre_p_root(order, k, weight=True) for k in range(order)]


def _gauss(f: Function, low: arb, high: arb) -> acb:
    check_clock()
    centre, radius = acb(low + high) / 2, (high - low) / 2
    total = sum(weight * f(centre + radius * x) for x, weight in _gauss_legendre(ctx.prec))
    return radius * total


def _in_mpmath(f: Function, scale: acb) -> Callable[[Any], Any]:
    def wrapped(x: Any) -> Any:
        with ctx.workprec(max(ctx.prec, mp.prec + 32)):
            return to_mpc(f(to_acb(x)) / scale)

    return wrapped


def _tanh_sinh(f: Function, end: arb, inner: arb, size: arb) -> tuple[acb, arb]:
    """The panel from a singular `end`; u⁸ tames the singularity."""

    def tamed(u: acb) -> acb:
        value = f(end + (inner - end) * u**8) * 8 * u**7 * abs(inner - end)
        return value if value.is_finite() else acb(0)  # the node is the end, to this precision

    value, error = mp.quad(_in_mpmath(tamed, acb(size)), [0, 1], error=True, maxdegree=7)
    return to_acb(value) * size, (arb(error) * size).mid()


def _panels(f: Function, edges: list[arb], tolerance: arb) -> acb:
    """Bisect the worst panel until Gauss-Legendre on the halves agrees with the wholes."""
    order = count()

    def split(low: arb, high: arb, whole: acb, depth: int) -> tuple[Any, ...]:
        middle = ((low + high) / 2).mid()
        halves = _gauss(f, low, middle), _gauss(f, middle, high)
        return -_size(halves[0] + halves[1] - whole), next(order), low, high, halves, depth

    heap = [split(low, high, _gauss(f, low, high), 0) for low, high in pairwise(edges)]
    heapq.heapify(heap)
    while len(heap) < _MAX_PANELS:
        total = sum((half for panel in heap for half in panel[4]), acb(0))
        size = _size(total)
        if -sum(panel[0] for panel in heap) <= tolerance * size:
            return total.mid()
        error, _, low, high, halves, depth = heapq.heappop(heap)
        if depth > _POLE_DEPTH and -error > size / 10**6:
            raise DivergenceError("an integrand has a pole")
        if depth < 0 or depth > mp.prec // 2:
            break
        if depth == _SINGULAR_DEPTH and (low == edges[0] or high == edges[-1]):
            end, inner = (low, high) if low == edges[0] else (high, low)
            value, error = _tanh_sinh(f, end, inner, size)
            if error <= tolerance * size / 4:
                heapq.heappush(heap, (-error, next(order), low, high, (value,), -1))
                continue
        middle = ((low + high) / 2).mid()
        heapq.heappush(heap, split(low, middle, halves[0], depth + 1))
        heapq.heappush(heap, split(middle, high, halves[1], depth + 1))
    raise ConvergenceError("an integral did not converge")


def _half_line(f: Function, tolerance: arb) -> acb:
    places = [arb(2) ** k for k in _OCTAVES]
    weights = [_size(f(acb(x)) * x) for x in places]
    peak = max(weights)
    if weights[-1] == peak > 0:
        raise DivergenceError("an integrand does not fall off")
    if peak == 0:
        raise ConvergenceError("an integrand is zero wherever it was sampled")
    first = max(0, weights.index(peak) - 1)
    last = max(k for k, weight in enumerate(weights) if weight > tolerance * peak / 100) + 1
    octaves = places[first : last + 1]
    if last < len(weights):
        return _panels(f, [arb(0), *octaves], tolerance)
    # A power-law tail: x = edge/u folds it into a finite range.
    edge = octaves[:7][-1]
    tail = _finite(lambda u: f(edge / u) * edge / u**2, acb(0), acb(1), tolerance)
    return _panels(f, [arb(0), *octaves[:7]], tolerance) + tail


def _finite(f: Function, low: acb, high: acb, tolerance: arb) -> acb:
    def smoothed(t: acb) -> acb:
        # The cubic map makes a square root at either end, as at a turning point, analytic.
        return f(low + (high - low) * t**2 * (3 - 2 * t)) * t * (1 - t)

    return 6 * (high - low) * _panels(smoothed, [arb(0), arb(1)], tolerance)


def integrate(f: Function, low: Any, high: Any) -> acb:
    """∫ f from `low` to `high`, mpmath numbers of which either may be infinite.

    >>> with working_digits(20):
    ...     mp.nstr(to_mpc(integrate(lambda x: (-x - 900).exp(), 0, mp.inf)).real, 10)
    '1.364477212e-391'
    """
    if low == high:
        return acb(0)
    if low == mp.inf or high == -mp.inf:
        return -integrate(f, high, low)
    tolerance = arb(10) ** (SLACK_DIGITS - mp.dps)
    with working_digits(mp.dps + _GUARD_DIGITS):
        if low == -mp.inf and high == mp.inf:
            return _half_line(f, tolerance) + _half_line(lambda x: f(-x), tolerance)
        if mp.isinf(low) or mp.isinf(high):
            end, sense = (to_acb(low), 1) if mp.isinf(high) else (to_acb(high), -1)
            return _half_line(lambda x: f(end + sense * x), tolerance)
        return _finite(f, to_acb(low), to_acb(high), tolerance)


def _series(f: Function, tolerance: arb) -> acb:
    total, previous, checkpoint, at_checkpoint = acb(0), arb(0), 768, None
    for start in range(0, _MAX_TERMS, _BLOCK):
        check_clock()
        terms = [f(acb(k)) for k in range(start, start + _BLOCK)]
        total, largest = sum(terms, total).mid(), max(map(_size, terms))
        ratio = (largest / previous).mid() if previous > 0 else arb(int(largest > 0))
        previous = largest
        if ratio < 1 and _BLOCK * largest < (1 - ratio) * tolerance * _size(total):
            return total
        if start + _BLOCK == checkpoint:
            if at_checkpoint is not None and largest >= at_checkpoint > 0 and checkpoint > 4000:
                raise DivergenceError("the terms of a sum do not fall off")
            if ratio < 1 and ratio ** ((_MAX_TERMS // 10) // _BLOCK) > tolerance:
                return total + _extrapolated(f, checkpoint, tolerance * _size(total))
            checkpoint, at_checkpoint = 4 * checkpoint, largest
    raise ConvergenceError("a sum did not converge")


def _extrapolated(f: Function, start: int, tolerance: arb) -> acb:
    """The tail of a slow series, accepted if two different starts give the same."""
    size, later = f(acb(start)).mid(), start + 101
    scaled = _in_mpmath(f, size)

    def tail(begin: int) -> acb:
        if (f(acb(start + 1)) / size).real < 0:
            return size * to_acb(mp.nsum(scaled, [begin, mp.inf], method="alternating"))
        area = to_mpc(integrate(f, mpf(begin), mp.inf) / size)
        return size * to_acb(mp.sumem(scaled, [begin, mp.inf], integral=area))

    if size != 0:
        first, between = tail(start), sum(f(acb(k)) for k in range(start, later))
        if _size(first - tail(later) - between) <= tolerance:
            return first.mid()
    raise ConvergenceError("a sum converges too slowly")


def summation(f: Function, low: Any, high: Any) -> acb:
    """Σ f(k) for whole k from `low` to `high`, either of which may be infinite."""
    tolerance = arb(10) ** (SLACK_DIGITS - 1 - mp.dps)
    if not all(mp.isinf(end) or mp.isint(end) for end in (low, high)):
        raise ConvergenceError("the limits of a sum are not whole numbers")
    with working_digits(mp.dps + _GUARD_DIGITS):
        if low == -mp.inf and high == mp.inf:
            return _series(f, tolerance) + _series(lambda k: f(-k - 1), tolerance)
        if mp.isinf(low) or mp.isinf(high):
            end, sense = (int(low), 1) if mp.isinf(high) else (int(high), -1)
            return _series(lambda k: f(end + sense * k), tolerance)
        if high - low > _MAX_TERMS:
            raise ConvergenceError(f"a sum has more than {_MAX_TERMS} terms")
        return sum((f(acb(k)) for k in range(int(low), int(high) + 1)), acb(0))
