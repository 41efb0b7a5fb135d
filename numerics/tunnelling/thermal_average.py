"""ln κ = ln β∫P(E) e^{β(U_b − E)} dE at many temperatures, from one set of transmissions.

The variable is t = √E above the higher foot, in which P starts smoothly.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from gamow.numerics.tunnelling.barriers import Barrier
from gamow.numerics.tunnelling.transmission import exact_transmission, kemble_transmission
from gamow.numerics.wells.curve import Array

_NODES, _WEIGHTS = legendre.leggauss(10)
# A panel's rule, and then the same on each of its halves.
_PLACES = np.concatenate([(_NODES + 1) / 2, (_NODES + 1) / 4, (_NODES + 3) / 4])
_SHARES = np.concatenate([_WEIGHTS / 2, _WEIGHTS / 4, _WEIGHTS / 4])
_WHOLE, _HALVES = slice(len(_NODES)), slice(len(_NODES), None)
_MOST_PANELS = 300
_NEGLIGIBLE = 40  # e-folds


def _log_sum(terms: Array) -> Array:
    peak = terms.max(axis=-1)
    return np.array(peak + np.log(np.exp(terms - peak[..., None]).sum(axis=-1)))


@dataclass(frozen=True)
class _Average:
    """If `mirrored`, P above the top is 1 − P as far below it, and this integral is κ − 1."""

    barrier: Barrier
    betas: Array
    transmission: Callable[[Barrier, Array, int], Array]
    mirrored: bool

    def _first_panels(self) -> Array:
        height = self.barrier.height
        top, nearest = math.sqrt(height), 1 / math.sqrt(self.betas.max() + 1 / height)
        cuts = [0, top, *np.geomspace(nearest / 2, top, 2 + int(math.log(top / nearest)))]
        if not self.mirrored:
            step = min(1 / self.betas.max(), height)
            reach = _NEGLIGIBLE / self.betas.min()
            excess = np.geomspace(step, reach, 2 + int(math.log(reach / step, 6)))
            cuts += np.sqrt(height + excess).tolist()
        ends = np.unique(cuts)
        return np.column_stack([ends[:-1], ends[1:]])

    def _log_p(self, panels: Array, fineness: int, nodes: slice = slice(None)) -> Array:
        t = panels[:, :1] + np.diff(panels) * _PLACES[nodes]
        return self.transmission(self.barrier, t.ravel() ** 2, fineness).reshape(t.shape)

    def _terms(self, panels: Array, log_p: Array, nodes: slice = slice(None)) -> Array:
        """The logarithm of each node's share, by temperature, panel and node."""
        t, beta = panels[:, :1] + np.diff(panels) * _PLACES[nodes], self.betas[:, None, None]
        below = beta * (self.barrier.height - t**2)
        if self.mirrored:
            below = below + np.log(-np.expm1(-2 * np.maximum(below, 1e-300)))
        return np.array(log_p + below + np.log(2 * beta * t * np.diff(panels) * _SHARES[nodes]))

    def _total(self, terms: Array) -> Array:
        total = _log_sum(_log_sum(terms))
        return np.logaddexp(total, 0) if self.mirrored else total

    def solve(self, tolerance: float) -> tuple[Array, Array]:
        panels = self._first_panels()
        log_p = self._log_p(panels, 1)
        rounding = 10 * self.barrier.rounding * (1 + self.betas * self.barrier.height)
        while True:
            terms = self._terms(panels, log_p)
            total = self._total(terms[..., _HALVES])
            terms -= total[:, None, None]
            whole, halves = (_log_sum(terms[..., rule]) for rule in (_WHOLE, _HALVES))
            errors = abs(np.exp(np.minimum(whole, 50)) - np.exp(halves))
            # A steep panel may hide the flank of a peak between its last node and its end.
            span = np.ptp(terms, axis=-1)
            errors[(span > 200) & (terms.max(axis=-1) + span / 20 > -_NEGLIGIBLE)] = 1
            rough = (errors > (tolerance + rounding[:, None]) / 10).any(axis=0)
            if not rough.any() or len(panels) > _MOST_PANELS:
                break
            low, high = panels[rough].T
            middle = (low + high) / 2
            new = np.column_stack([np.append(low, middle), np.append(middle, high)])
            panels = np.concatenate([panels[~rough], new])
            log_p = np.concatenate([log_p[~rough], self._log_p(new, 1)])
        panels = panels[(halves > -_NEGLIGIBLE).any(axis=0) | (panels[:, 0] == 0)]
        for fineness in (2, 4, 8):
            before, log_p = total, self._log_p(panels, fineness, _HALVES)
            total = self._total(self._terms(panels, log_p, _HALVES))
            if np.all(abs(total - before) < tolerance + rounding):
                break
        return total, 2 * abs(total - before) + errors.sum(axis=1) + rounding


def exact_factor(barrier: Barrier, betas: Array, tolerance: float) -> tuple[Array, Array]:
    """ln κ from the true transmission, and its error. β is in the barrier's own units."""
    return _Average(barrier, betas, exact_transmission, mirrored=False).solve(tolerance)


def kemble_factor(barrier: Barrier, betas: Array, tolerance: float) -> tuple[Array, Array]:
    """The same from Kemble's transmission, which needs only real turning points when mirrored."""
    return _Average(barrier, betas, kemble_transmission, mirrored=True).solve(tolerance)
