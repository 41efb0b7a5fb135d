"""The sum over all resonances of a polynomial well, taken whole by its series in ħ².

Far above T_0 thousands of resonances carry weight. Their sum is then (Wigner and Kirkwood)

    Z = (2πβ)^{−1/2} Σ_k ∫ e^{−βU(x)} w_k(x, β) dx,

along the real axis up to the barrier top, and from there along the path of steepest descent.
Each term is about (β/β_0)² of the one before. The units are ħ = m = ω_a = 1.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from operator import attrgetter
from typing import TypeAlias

from flint import acb, acb_mat, acb_poly, arb, arb_poly

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.turning_points import climb, complex_turning_point, depth_below_top

InBeta: TypeAlias = dict[int, arb_poly]  # the polynomial in x that goes with each power of β
Panel: TypeAlias = tuple[list[acb], acb_mat]  # −U at the nodes, and each weight times 1, x, x², …

_SPARE_DIGITS = 8


def _next_order(previous: InBeta, force: arb_poly, order: int) -> InBeta:
    """w_k from w_{k−1}, by the third-order equation that the square of a wave function obeys.

    With D = ∂_x − βU', it reads (∂_β − 1/2β) ∂_x w_k − βU' ∂_β w_k = D³w_{k−1}/8.
    """
    source = previous
    for _ in range(3):
        raised: InBeta = defaultdict(arb_poly)
        for m, c in source.items():
            raised[m] += c.derivative() * 0.5
            raised[m + 1] -= force * c * 0.5
        source = raised
    terms, above = {}, arb_poly()
    for m in range(3 * order, order, -1):
        terms[m] = above = (above.derivative() * (m + 0.5) - source[m]) // (m * force)
    return terms


def _by_parts(terms: InBeta, force: arb_poly) -> tuple[int, list[arb_poly]]:
    """The same integral as β^lowest Σ_j c_j(β) ∫ x^j e^{−βU} dx, with j below the degree of U'."""
    remainders, carried, m = [], arb_poly(), max(terms)
    while m >= min(terms) or carried.length():
        quotient, remainder = divmod(terms.get(m, arb_poly()) + carried, force)
        remainders.append(remainder)
        carried, m = quotient.derivative(), m - 1
    return m + 1, [arb_poly([r[j] for r in reversed(remainders)]) for j in range(force.degree())]


class HighTemperatureSum:
    """Z to `digits` digits, in its real and in its imaginary part."""

    def __init__(self, well: Well, digits: int) -> None:
        self._digits = digits
        self._most_orders = 12 + digits
        self._working = digits + _SPARE_DIGITS + 10
        with working_digits(self._working):
            self._shape = geometry(well)
            self._depth = depth_below_top(self._shape)
        self._potential = arb_poly([c.mid() for c in self._shape.potential.coeffs()])
        self._last: InBeta = {0: arb_poly([1])}
        self._orders: list[tuple[int, list[arb_poly]]] = []
        self._panels: dict[tuple[str, int | None, int], Panel] = {}
        size = digits + _SPARE_DIGITS
        with working_digits(self._working):
            self._rule = [arb.legendre_p_root(size, k, weight=True) for k in range(size)]

    def _order(self, k: int) -> tuple[int, list[arb_poly]]:
        while len(self._orders) <= k:
            # Each division by U' costs digits.
            with working_digits(self._working + self._most_orders * self._potential.degree()):
                force = self._potential.derivative()
                if self._orders:
                    self._last = _next_order(self._last, force, len(self._orders))
                self._orders.append(_by_parts(self._last, force))
        return self._orders[k]

    def _panel(self, start: acb, end: acb) -> Panel:
        radius, potential = (end - start) / 2, acb_poly(self._potential)
        places = [((start + radius * (1 + t)).mid(), radius * weight) for t, weight in self._rule]
        powers = range(self._potential.degree() - 1)
        return [-potential(x).mid() for x, _ in places], acb_mat(
            [[weight * x**j for j in powers] for x, weight in places]
        )

    def _branch(self, name: str, place: Callable[[arb], acb], octaves: range) -> Iterator[Panel]:
        """Panels from a stationary point, between the places where U has changed by 2^k."""
        for before, k in zip([None, *octaves], octaves, strict=False):
            if (name, before, k) not in self._panels:
                start = place(arb(0) if before is None else arb(2) ** before)
                self._panels[name, before, k] = self._panel(start, place(arb(2) ** k))
            yield self._panels[name, before, k]

    def _moments(self, beta: arb) -> acb_mat:
        """∫ x^j e^{−βU} dx along the whole path."""
        shape, depth, top = self._shape, self._depth, self._shape.top.mid()
        half = (shape.barrier / 2).mid()
        reach = (self._digits + _SPARE_DIGITS) * math.log(10) + 10
        scale = -math.log2(float(beta))
        first = math.floor(min(scale, math.log2(float(half)))) - 2
        outwards = range(first, math.ceil(scale + math.log2(reach)) + 1)
        inside = range(first - math.floor(math.log2(float(half))), 1)

        def turning_point(level: arb) -> acb:
            return top + complex_turning_point(depth, level) if level > 0 else acb(top)

        branches = (
            (-1, "left", lambda u: acb(climb(self._potential, u, -1)), outwards),
            (1, "bottom", lambda u: acb(climb(self._potential, u * half, 1, top)), inside),
            (-1, "top", lambda u: acb(top + climb(depth, u * half, -1, top)), inside),
            (1, "beyond", turning_point, outwards),
        )
        total = acb_mat(1, self._potential.degree() - 1)
        for sense, name, place, octaves in branches:
            for exponents, weights in self._branch(name, place, octaves):
                total += sense * acb_mat([[(beta * u).exp() for u in exponents]]) * weights
        return total

    def angle(self, beta: arb) -> arb:
        """Im ln Z."""
        with working_digits(self._working):
            moments = self._moments(beta).entries()
            tolerance, total, small = arb(10) ** -self._digits, acb(0), 0
            for k in count():
                lowest, coefficients = self._order(k)
                parts = [
                    c(beta) * beta**lowest * m for c, m in zip(coefficients, moments, strict=True)
                ]
                term = sum(parts, acb(0))
                total += term
                # The quadrature's error grows with what cancels in the sum over j.
                sizes = [
                    (abs(part(term)) + sum(abs(part(p)) for p in parts) / 10**_SPARE_DIGITS)
                    / abs(part(total))
                    for part in (attrgetter("real"), attrgetter("imag"))
                ]
                small = small + 1 if all(size < tolerance for size in sizes) else 0
                if small == 2:
                    return total.mid().arg().mid()
                # Give up as soon as the terms fall too slowly to get there.
                on_course = tolerance ** (arb(k - 3) / self._most_orders)
                if k > self._most_orders + 4 or not all(size < on_course for size in sizes):
                    break
        raise ConvergenceError("the high-temperature series does not converge here")
