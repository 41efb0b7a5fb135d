"""The best rate that a well allows, and how uncertain it is (ħ = ω_a = 1).

Where one method hands over to another, they are blended, so that the rate never makes a step.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.rate_tables.cells import Cell, distance
from gamow.numerics.rate_tables.level_columns import LevelColumns
from gamow.numerics.semiclassics.refined import refined_condition
from gamow.numerics.thermal.float_flux import log_sum
from gamow.numerics.thermal.float_rates import FloatSemiclassics
from gamow.numerics.thermal.free_energy import MOST_LEFT_OUT
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.thermal.prescriptions import SWING, MendedSplit, mended_split
from gamow.numerics.thermal.refined_rate import log_free_energy_rate, refined_rate

_HANDOVER = 100  # the factor in its doubt over which free_energy gives way to refined
_AFFLECK_UP_TO = 0.9  # of β_0
_PLAIN_WKB = 0.1  # Eq. 9 misses Furry's factor of 7.5 % in the ground state, and more at the top
_DEPTHS = np.sin(np.linspace(0, np.pi / 2, 400)) ** 4


def _blend(first: tuple[str, Cell], second: tuple[str, Cell], share: float) -> tuple[str, Cell]:
    """The first method, the second, or for 0 < `share` < 1 a geometric mean."""
    if not 0 < share < 1:
        return first if share <= 0 else second
    share, (one, other) = share**2 * (3 - 2 * share), (first[1], second[1])
    value = one.value ** (1 - mpf(share)) * other.value**share
    return f"{first[0]}+{second[0]}", Cell(value, max(one.error, other.error))


def shape_spread(model: Parabolic, beta: float) -> float:
    """How far Eckart's barrier and a thin one, of the same U_b and ω_b, lie from the parabola."""
    barrier, beta_0 = float(model.barrier), float(model.beta_0)
    lowest, highest = 0.5, max(barrier, 0.5) + 4 / beta_0
    energies = lowest + (highest - lowest) * np.unique([_DEPTHS, 1 - _DEPTHS])
    log_weights = np.log(np.gradient(energies) + 1e-300) - min(beta, 1e12) * (energies - lowest)
    depths = 1 - energies / barrier
    shapes = depths, 2 * (1 - np.sqrt(1 - depths)), depths - 0.15 * depths.clip(0) ** 2
    parabola, *others = (
        log_sum(log_weights - np.logaddexp(0, beta_0 * barrier * shape)) for shape in shapes
    )
    return math.expm1(min(690, max(abs(other - parabola) for other in others)))


class BestRate:
    """`cell` gives the other columns."""

    def __init__(
        self, model: Parabolic, levels: LevelColumns | None, cell: Callable[[str, mpf], Cell | str]
    ) -> None:
        self._model, self._levels, self._cell = model, levels, cell

    def _found(self, name: str, beta: mpf) -> Cell | None:
        found = self._cell(name, beta)
        return None if isinstance(found, str) else found

    def _parabolic(self, beta: mpf) -> tuple[str, Cell]:
        """Eq. 2 above T_0, where a harmonic ladder misplaces the levels that count; Eq. 8 below."""
        discrete, affleck = self._cell("discrete", beta), self._found("affleck", beta)
        assert not isinstance(discrete, str)
        coldness = float(beta / self._model.beta_0)
        error = SWING + _PLAIN_WKB + shape_spread(self._model, float(beta))
        error += distance(discrete.value, affleck.value) if affleck and coldness <= 1 else 0
        error += 2 * math.exp(-float(beta * self._model.barrier)) + discrete.error
        first = Cell((affleck or discrete).value, error)
        share = (coldness - _AFFLECK_UP_TO) / (1 - _AFFLECK_UP_TO) if affleck else 1
        return _blend(("affleck", first), ("discrete", Cell(discrete.value, error)), share)

    @cached_property
    def _harmonic_split(self) -> MendedSplit:
        assert self._levels
        plain = self._levels.plain
        assert isinstance(plain, FloatSemiclassics)
        return MendedSplit(plain.kemble, plain.kemble.energies + 0.5, plain.periods, plain.flanks)

    def _spread(self, rate: Cell, beta: mpf) -> float:
        """Between the prescriptions for the states near and above the top."""
        assert self._levels
        well = self._levels.well
        with suppress(ConvergenceError):
            if self._model.barrier >= 1:
                return mended_split(well).spread(float(beta), refined_rate(well).log(float(beta)))
        other = self._found("exact", beta) or self._parabolic(beta)[1]
        return distance(rate.value, other.value) + SWING * math.exp(-float(beta))

    def _refined_error(self, beta: mpf) -> float:
        """What the next order in ħ and the continuation add; and twice what exact levels show."""
        assert self._levels
        barrier, missed, well = float(self._model.barrier), 0.0, self._levels.well
        try:
            continued = distance(refined_rate(well)(beta), refined_rate(well, "stiffer")(beta))
        except ConvergenceError:
            continued = 1.0
        with suppress(ConvergenceError):
            if self._found("exact", beta):
                split, b = self._levels.split, min(float(beta), 1e9)
                both = split.levels.rough, refined_condition(well).up_to_top
                rates = [log_free_energy_rate(levels.lowest(split.count), b) for levels in both]
                missed = 0 if rates[0] == rates[1] else min(abs(rates[0] - rates[1]), 690)
        return 0.01 / barrier + 0.1 / barrier**3 + 3 * continued + 2 * math.expm1(missed)

    def _on_levels(self, beta: mpf) -> tuple[str, Cell] | None:
        assert self._levels
        exact = self._found("free_energy", beta)
        doubt = self._levels.free_energy_doubt(beta) if exact else 1.0
        share = 1 + math.log(max(doubt, 1e-300) / MOST_LEFT_OUT, _HANDOVER)
        if share > 0 and (refined := self._found("refined", beta)):
            rough = "refined", Cell(refined.value, refined.error + self._refined_error(beta))
            return _blend(("free_energy", exact), rough, share) if exact else rough
        return ("free_energy", exact) if exact else None

    def __call__(self, beta: mpf) -> tuple[str, Cell]:
        """The method's name, and the rate."""
        if self._levels and (found := self._on_levels(beta)):
            method, rate = found
            # Where escape is no rare event, no rate is defined any better than this.
            crowding = math.exp(-float(beta * self._model.barrier))
            return method, Cell(rate.value, rate.error + max(self._spread(rate, beta), crowding))
        if self._levels and (uniform := self._found("uniform", beta)):
            spread = 1.0
            if self._levels.scale:
                spread = self._harmonic_split.spread(float(beta), float(mp.log(uniform.value)))
            return "uniform", Cell(uniform.value, uniform.error + _PLAIN_WKB + spread)
        return self._parabolic(beta)
