"""What is a matter of prescription in a rate near and above T_0 (ħ = m = ω_a = 1).

Without friction no rate is unique there. The free-energy rate rests on Affleck's factor. Another
prescription mends the split of Eq. 1: a level escapes at (1 − e^{−Γτ})/τ, with τ = 2π/(dE/dn), and
the integral starts at the upper edge of the last level's cell.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from flint import arb

from gamow.numerics.arithmetic.precision import MAX_DIGITS, working_digits
from gamow.numerics.semiclassics.flanks import AnyWell, Flank, flanks
from gamow.numerics.semiclassics.plain_levels import BarrierAction
from gamow.numerics.semiclassics.refined import Levels, refined_condition
from gamow.numerics.thermal.float_flux import FloatFlux, log_sum
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.rough_wkb import Array
from gamow.numerics.wells.smooth import SmoothWell

# The mended rate swings by this much about the free-energy rate as levels cross the top.
SWING = 0.07


def kemble_flux(flank: Flank, start: float) -> FloatFlux:
    return FloatFlux(flank, BarrierAction(flank), start)


@lru_cache(maxsize=64)
def affleck_factor(well: AnyWell) -> Callable[[arb], arb]:
    """β ↦ min(1, β/β_0). Two escape channels each have their own, and count by their flux."""
    with working_digits(MAX_DIGITS // 3):
        if isinstance(well, SmoothWell):
            frequencies = [well.summit(side)[1] for side in well.channels]
        else:
            frequencies = [geometry(well).omega_b]
        crossovers = [(omega_b / (2 * arb.pi())).mid() for omega_b in frequencies]
    if abs(crossovers[-1] / crossovers[0] - 1) < 1e-14:
        return lambda beta: (beta * crossovers[0]).min(1)
    fluxes = [kemble_flux(f, max(f.floor, min(0.5, f.barrier / 2))) for f in flanks(well)]

    def factor(beta: arb) -> arb:
        each = [(beta * crossover).min(1) for crossover in crossovers]
        if all(one == 1 for one in each):
            return arb(1)
        weights = [arb(flux.log(float(beta))).exp() for flux in fluxes]
        return sum(weights) / sum(w / one for w, one in zip(weights, each, strict=True))

    return factor


class MendedSplit:
    """Eq. 1 mended, with the last level or the last but one as the last that counts by itself.

    `edges` has the upper edge of each level's cell, and `periods` its τ.
    """

    def __init__(
        self, levels: Levels, edges: Array, periods: Array, both: tuple[Flank, ...]
    ) -> None:
        channels = [flank for flank in both if flank.top]
        self._energies = levels.energies
        # With two like channels, the particle meets a barrier twice in a period.
        exponents = np.array([BarrierAction(f)(levels.energies).clip(max=1e6) for f in channels])
        meetings = np.exp(exponents.min(axis=0) - exponents).sum(axis=0)
        leaks = (np.exp(levels.log_widths) * periods / meetings).clip(1e-300)
        self._log_rates = levels.log_widths + np.log(-np.expm1(-leaks) / leaks)
        self._log_rates[0] = levels.log_widths[0]  # the rate at T = 0 is no matter of choice
        counts = sorted({max(1, len(levels) - 1), len(levels)})
        self._splits = [(n, [kemble_flux(f, edges[n - 1]) for f in channels]) for n in counts]

    def spread(self, beta: float, log_rate: float) -> float:
        """How far prescriptions lie from the rate e^`log_rate`, relative to it."""
        if math.isinf(beta) or math.isinf(log_rate):
            return 0.0
        log_weights, spread = -beta * self._energies, 0.0
        for count, fluxes in self._splits:
            above = log_sum(np.array([flux.log(beta) for flux in fluxes]))
            total = np.logaddexp(above, log_sum((self._log_rates + log_weights)[:count]))
            distance = total - log_sum(log_weights) - log_rate
            spread = max(
                spread, math.expm1(min(abs(distance), 700)), SWING * math.exp(above - total)
            )
        return spread


@lru_cache(maxsize=64)
def mended_split(well: AnyWell) -> MendedSplit:
    """The mended Eq. 1 on the refined levels below the top."""
    condition = refined_condition(well)
    count = max(1, condition.count_below_top)
    levels, spacings = condition.roots(np.arange(count) + 0.5)
    edges = np.zeros(count)
    edges[-2:] = condition.roots(np.arange(count)[-2:] + 1.0)[0].energies
    return MendedSplit(levels, edges, 2 * np.pi / spacings.real, flanks(well))
