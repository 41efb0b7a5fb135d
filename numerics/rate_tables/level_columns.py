"""The rates that need the levels of a whole potential (ħ = ω_a = 1)."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.public_calls import Progress
from gamow.numerics.rate_tables.cells import Cell, distance
from gamow.numerics.semiclassics.flanks import AnyWell, flanks
from gamow.numerics.thermal.float_rates import FloatSemiclassics
from gamow.numerics.thermal.free_energy import FreeEnergyRate
from gamow.numerics.thermal.level_rates import Semiclassics
from gamow.numerics.thermal.refined_rate import refined_rate
from gamow.numerics.thermal.split_rate import SplitRate
from gamow.numerics.wells.smooth import SmoothWell

_NO_LEVEL = "no level lies below the barrier top, so its Z_a is empty; use best"
_FLOAT_ERROR = 2e-14  # for each unit of a rate's logarithm
# Where the curve itself limits the digits, the refined rate is no better. With this weight `best`
# starts to leave the exact levels only when their error passes 1 %.
_WEIGHT_OF_CURVE = 1e-4


def _by_twins(value: mpf, rough: mpf) -> Cell:
    """A result in floats, whose error shows against one from fewer nodes and terms."""
    rounding = _FLOAT_ERROR * (50 + abs(float(mp.log(value)))) if value else 0.0
    return Cell(value, 3 * distance(value, rough) + rounding)


class LevelColumns:
    """Use it at one working precision.

    With a `scale`, the well is only a barrier, whose energies it puts in units of the given ħω_a.
    Unless it `checks`, the errors of results in floats are not measured.
    """

    def __init__(self, well: AnyWell, digits: int, scale: float | None, *, checks: bool) -> None:
        self.well, self._digits, self.scale, self._checks = well, digits, scale, checks

    def _in_floats(self, is_rough: bool) -> FloatSemiclassics:
        both = flanks(self.well, is_rough, self.scale or 1.0)
        return FloatSemiclassics(both, is_harmonic=self.scale is not None)

    @cached_property
    def plain(self) -> Semiclassics | FloatSemiclassics:
        if isinstance(self.well, SmoothWell):
            return self._in_floats(False)
        return Semiclassics(self.well)

    @cached_property
    def _twin(self) -> FloatSemiclassics | None:
        return self._in_floats(True) if self._checks and isinstance(self.well, SmoothWell) else None

    @cached_property
    def split(self) -> SplitRate:
        return SplitRate(self.well, self._digits)

    @cached_property
    def free_energy(self) -> FreeEnergyRate:
        return FreeEnergyRate(self.well, self._digits)

    def prepare(
        self, betas: Sequence[mpf], names: Collection[str], progress: Progress | None
    ) -> None:
        """Solve the exact levels once for all temperatures."""
        floats = [float(beta) for beta in betas]
        if self.scale is None:
            for name, attribute in (("exact", "split"), ("free_energy", "free_energy")):
                with suppress(ConvergenceError):  # the cells will say so
                    if name in names:
                        getattr(self, attribute).prepare(floats, progress)

    def _semiclassical(self, name: str, beta: mpf) -> Cell | str:
        if not self.plain.levels:
            return _NO_LEVEL
        value = getattr(self.plain, name)(beta)
        if not self._twin:
            return Cell(value)
        return _by_twins(value, getattr(self._twin, name)(beta) if self._twin.levels else 2 * value)

    def _eq1(self, beta: mpf) -> Cell | str:
        if not self.split.count:
            return _NO_LEVEL
        value, error = self.split.estimate(beta, self.plain.kemble_flux)
        if not self._twin:
            return Cell(value, error)
        rough = self.split.estimate(beta, self._twin.kemble_flux)[0]
        return Cell(value, error + _by_twins(value, rough).error)

    def _refined(self, beta: mpf) -> Cell:
        value = refined_rate(self.well)(beta)
        if not self._checks:
            return Cell(value)
        try:
            return _by_twins(value, refined_rate(self.well, "rough")(beta))
        except ConvergenceError:
            return Cell(value, 1.0)

    def cell(self, name: str, beta: mpf) -> Cell | str:
        if name in ("uniform", "hill_wheeler"):
            return self._semiclassical(name, beta)
        if name == "free_energy":
            value, error, left_out = self.free_energy.estimate(beta)
            return Cell(value, error + left_out)
        return self._eq1(beta) if name == "exact" else self._refined(beta)

    def free_energy_doubt(self, beta: mpf) -> float:
        """The share of that rate which resonances out of reach, or short of digits, leave open."""
        if not isinstance(self.well, SmoothWell):
            return 0.0
        _, error, left_out = self.free_energy.estimate(beta)
        if self.well.limits_digits:
            return left_out + error * _WEIGHT_OF_CURVE
        return left_out + error * (error > 10.0**-self._digits)

    def last_level(self) -> tuple[float, float] | None:
        """How far the highest exact level lies below the top, and above the level before."""
        if self.scale is not None or not self.split.count:
            return None
        energies = self.split.levels.rough.energies[: self.split.count]
        spacing = np.diff(energies, prepend=-energies[0])[-1]
        return self.split.levels.barrier - float(energies[-1]), float(spacing)
