"""Boltzmann sums over levels and over the flux above the barrier, cheap at many temperatures."""

from collections.abc import Callable, Sequence
from itertools import count

from flint import arb
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_arb, to_mpf

_COLDEST = 10**9  # the largest β/β_0 that the nodes resolve
_MAX_HALVINGS = 12


class AboveBarrierFlux:
    """∫ P(E) e^{−βE} dE/2π from U_b upwards, with P = 1/(1 + e^K) for a barrier action K.

    It is 1/β less the reflected part, which dies out within a few ħω_b at every temperature. With
    E − U_b = e^{t − e^{−t}}/β_0 the trapezoid rule in t converges fast, and its nodes do not depend
    on β, so that each action is computed once.
    """

    def __init__(self, barrier: arb, beta_0: arb, action: Callable[[arb], arb]) -> None:
        self.barrier, self._beta_0, self._action = barrier, beta_0, action
        self._tolerance = to_arb(mp.eps)
        self._halvings: list[list[tuple[arb, arb]]] = []

    def _nodes(self, halving: int) -> list[tuple[arb, arb]]:
        """U_b − E and the weight at the nodes that this halving of the step adds."""
        if halving < len(self._halvings):
            return self._halvings[halving]
        first = -int(mp.log(-mp.log(mp.eps / _COLDEST)) * 2 + 1)
        nodes = []
        for k in count(1, 2) if halving else count():
            t = arb(first) / 2 + arb(k) / 2 ** (halving + 1)
            squeeze = (-t).exp()
            excess = ((t - squeeze).exp() / self._beta_0).mid()
            reflection = 1 / (1 + (-self._action(excess)).exp())
            nodes.append((-excess, (reflection * excess * (1 + squeeze)).mid()))
            if reflection < self._tolerance / 100:
                break
            if t > 30:
                raise ConvergenceError("the barrier does not become transparent above its top")
        self._halvings.append(nodes)
        return nodes

    def __call__(self, beta: arb) -> arb:
        if beta > _COLDEST * self._beta_0:
            raise ConvergenceError("the flux above the barrier is not resolved at this temperature")
        total, previous = arb(0), arb(0)
        for halving in range(_MAX_HALVINGS):
            total += sum(weight * (beta * depth).exp() for depth, weight in self._nodes(halving))
            flux = (1 / beta - total / 2 ** (halving + 1)).mid()
            if halving > 1 and abs(flux - previous) < 100 * self._tolerance * flux:
                return flux * (-beta * self.barrier).exp() / (2 * arb.pi())
            previous = flux
        raise ConvergenceError("the flux above the barrier did not converge")


class SpectralRate:
    """The form shared by Eqs. 1, 19 and 21: levels below the top, and a flux above it."""

    def __init__(self, energies: Sequence[mpf], widths: Sequence[mpf], flux: AboveBarrierFlux):
        self._levels = [(to_arb(e), to_arb(w)) for e, w in zip(energies, widths, strict=True)]
        self._flux = flux

    def _sums(self, beta: arb) -> tuple[arb, arb]:
        weights = [(-beta * energy).exp() for energy, _ in self._levels]
        below = sum(w * width for w, (_, width) in zip(weights, self._levels, strict=True))
        return below, sum(weights)

    def parts(self, beta: mpf) -> tuple[mpf, mpf, mpf]:
        """The sum below the top, the integral above it, and Z_a."""
        below, partition = self._sums(to_arb(beta))
        return to_mpf(below), to_mpf(self._flux(to_arb(beta))), to_mpf(partition)

    def __call__(self, beta: mpf) -> mpf:
        b = to_arb(beta)
        total, partition = self._sums(b)
        # P ≤ 1 bounds the integral, which is lost in rounding at low temperature.
        if not (-b * self._flux.barrier).exp() / b < to_arb(mp.eps) * total:
            total += self._flux(b)
        return to_mpf(total / partition)
