"""Every rate of one well, with its error, or the reason why it has no value (ħ = ω_a = 1)."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_mpf
from gamow.numerics.arithmetic.public_calls import Progress
from gamow.numerics.rate_tables.best_rate import BestRate
from gamow.numerics.rate_tables.cells import FACTORS, FORMULAS, OUR_RATES, RATES, Cell, distance
from gamow.numerics.rate_tables.level_columns import LevelColumns
from gamow.numerics.rate_tables.parabolic_columns import ParabolicColumns, over_channels
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.wells.systems import System

MOST_QUANTA = 10_000  # under the barrier of a well whose levels are summed
ON_LEVELS = (*FORMULAS[:3], *OUR_RATES)
_NEEDS_POTENTIAL = (
    "needs the whole potential, which ω_a, ω_b and U_b do not fix; give a power, a formula or a "
    "table, or use best"
)
_TOO_DEEP = f"needs the levels, which are summed only for barriers up to {MOST_QUANTA} ħω_a"
_BARRIER_ONLY = "needs the true well, and the table gives only the barrier; use uniform"
_NOT_ASKED = "was not asked for"
_CURVATURE_ERROR = 1e-11  # of a potential that is known only in floats


def parabolas(system: System) -> list[Parabolic]:
    """ω_b and U_b of each escape channel in units of ħω_a, the lower barrier first."""
    quantum, top_quantum, barrier = system.energies()
    found = [Parabolic(mpf(1), top_quantum / quantum, barrier / quantum)]
    if (well := system.smooth) and len(well.channels) > 1 and not system.given_omega_a:
        height, omega_b = map(to_mpf, well.summit(well.channels[1]))
        found.append(Parabolic(mpf(1), omega_b, height))
    return found


class Formulas:
    """The rates of `system` to `digits` digits, each computed only when it is asked for.

    Use it at one working precision. Rates other than `names` are left out, unless the best rate
    cannot do without them. `is_reading` marks another reading of a table.
    """

    def __init__(
        self,
        system: System,
        digits: int,
        *,
        names: Collection[str] = RATES,
        is_reading: bool = False,
    ) -> None:
        self.system, self._digits, self._names = system, digits, names
        self.quantum, models = system.energies()[0], parabolas(system)
        self.model, self.levels, self._absent = models[0], None, _NEEDS_POTENTIAL
        if well := system.well or system.smooth:
            scale = float(to_mpf(system.unit) / self.quantum) if system.given_omega_a else None
            self._absent = _TOO_DEEP
            if self.model.barrier <= MOST_QUANTA:
                self.levels = LevelColumns(well, digits, scale, checks=not is_reading)
        when_cold = "uniform" if self.levels else "discrete"
        self._channels = [ParabolicColumns(model, when_cold) for model in models]
        self._best = BestRate(self.model, self.levels, self._own_cell)
        self._row: tuple[mpf | None, dict[str, Cell | str]] = None, {}

    @cached_property
    def readings(self) -> list["Formulas"]:
        """The same for each other way to interpolate, continue or round a table."""
        others = self.system.smooth.alternatives if self.system.smooth else ()
        return [
            Formulas(replace(self.system, source=other), self._digits, is_reading=True)
            for other in others
        ]

    def prepare(self, betas: Sequence[mpf], progress: Progress | None) -> None:
        """Name all temperatures at the start, so that no level is solved twice."""
        if self.levels:
            self.levels.prepare(betas, self._names, progress)

    def absence(self, name: str) -> str | None:
        """Why a rate has no value at any temperature, if that is known without any work."""
        if name not in ON_LEVELS:
            return None
        if not self.levels:
            return self._absent
        return _BARRIER_ONLY if self.levels.scale and name in ("exact", *OUR_RATES) else None

    def has_eq1(self) -> bool:
        try:
            return bool(self.levels and not self.absence("exact") and self.levels.split.count)
        except ConvergenceError:
            return False

    def _parabolic_cell(self, name: str, beta: mpf) -> Cell | str:
        value, well = over_channels(self._channels, name, beta), self.system.smooth
        if isinstance(value, str):
            return value
        if not (value and well) or well.potential.curve.analytic:
            return Cell(value)
        nearest = min(abs(channel.past_crossover(beta)) for channel in self._channels)
        pole = 1 / max(nearest, _CURVATURE_ERROR) if name.startswith(("eq", "bell")) else 0
        return Cell(value, _CURVATURE_ERROR * (1 + abs(float(mp.log(value))) + pole))

    def _own_cell(self, name: str, beta: mpf) -> Cell | str:
        if self._row[0] != beta:
            self._row = beta, {}
        row = self._row[1]
        if name not in row:
            try:
                if name not in ON_LEVELS:
                    row[name] = self._parabolic_cell(name, beta)
                elif self.levels and name in self._names:
                    row[name] = self.absence(name) or self.levels.cell(name, beta)
                else:
                    row[name] = self.absence(name) or _NOT_ASKED
            except ConvergenceError as error:
                row[name] = str(error)
        return row[name]

    def _in_reading(self, other: "Formulas", name: str, beta: mpf) -> mpf | None:
        ratio = other.quantum / self.quantum
        found = other._own_cell(name, beta * ratio)
        is_rate = name not in FACTORS
        return None if isinstance(found, str) else found.value * (ratio if is_rate else 1)

    def best(self, beta: mpf) -> tuple[str, Cell]:
        """The best method's name, and its rate with the whole uncertainty as its error."""
        method, rate = self._best(beta)
        last = method.split("+")[-1]
        fallback = "refined" if last == "free_energy" else last
        readings = tuple(
            value
            if (value := self._in_reading(other, last, beta)) is not None
            else self._in_reading(other, fallback, beta)
            for other in self.readings
        )
        return method, replace(rate, readings=readings)

    def cell(self, name: str, beta: mpf) -> Cell | str:
        """One of `RATES` or `FACTORS`, or "best"; or the reason why it has no value."""
        if name == "best":
            return self.best(beta)[1]
        found = self._own_cell(name, beta) if name in (*self._names, *FACTORS) else _NOT_ASKED
        if isinstance(found, str) or not self.readings:
            return found
        return replace(
            found, readings=tuple(self._in_reading(o, name, beta) for o in self.readings)
        )

    def scale_errors(self) -> dict[str, float]:
        """The relative errors of ħω_a, T_0 and U_b, if the potential is known only in floats."""
        if not self.system.smooth or self.system.smooth.potential.curve.analytic:
            return {}
        own, *others = (formulas.system.energies() for formulas in (self, *self.readings))
        return {
            name: _CURVATURE_ERROR + 2 * max((distance(own[k], o[k]) for o in others), default=0)
            for k, name in enumerate(("reduced_beta", "crossover_temperature", "barrier"))
        }
