"""What `rates` returns."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import decimal_or_limit
from gamow.numerics.arithmetic.results import Tabular
from gamow.numerics.rate_tables.cells import FACTORS, RATES, for_readers


def surviving(value: mpf | None, error: float, most: int, fewest: int = 1) -> str | None:
    """`value` to the digits that a relative `error` leaves standing, within the given bounds."""
    if value is None:
        return None
    if value and error > 10.0 ** -(most + 2) and mp.isfinite(value):
        leading = float(mp.log10(abs(value)) % 1)
        most = min(most, max(fewest, math.floor(1 - leading - math.log10(2 * error))))
    return decimal_or_limit(value, most)


@dataclass(frozen=True)
class Best:
    """The most trustworthy rate at one temperature.

    Attributes
    ----------
    rate : mpmath.mpf
        In 1/s for a well with units.
    method : str
        The key in `RateRow.rates` that it comes from. Where one method hands over to another, it
        names both, as in ``"free_energy+refined"``, and the rate lies between them.
    relative_error : float
        The true rate should lie within a factor 1 + `relative_error` of `rate`. It holds the
        method's error, the spread between prescriptions near and above T_0, and what a table
        leaves open. Friction is not in it.
    """

    rate: mpf
    method: str
    relative_error: float


@dataclass(frozen=True)
class BiasPoint:
    """A Josephson junction at one bias.

    Attributes
    ----------
    bias, current : mpmath.mpf
        I/I_c, and I in A.
    plasma_frequency : mpmath.mpf
        ω_p at this bias, in rad/s.
    barrier, crossover_temperature : mpmath.mpf
        U_b/k_B and T_0, in K.
    levels : int
        The number of levels below the barrier top.
    """

    bias: mpf
    current: mpf
    plasma_frequency: mpf
    barrier: mpf
    crossover_temperature: mpf
    levels: int


@dataclass(frozen=True)
class RateRow:
    """All rates at one temperature. Numbers are mpmath's, and take formats such as ``.3e``.

    Attributes
    ----------
    temperature, reduced_beta : mpmath.mpf
        T, in K for a well with units; and ħω_a/k_B T.
    rates : dict
        By key: the paper's ``exact`` (Eq. 1), ``uniform`` (19), ``hill_wheeler`` (21), ``discrete``
        (8), ``affleck`` (2), ``classical`` (6), ``eq5``, ``eq7``, ``eq10`` and ``eq12``; and
        ``free_energy`` and ``refined``. In 1/s for a well with units; None where there is none.
    ratios : dict
        Each rate over the table's `reference`.
    barrier_bias : dict
        k_B T_0 ln(ratio): about how much too high a barrier is fitted with that formula below T_0.
    wigner, bell : mpmath.mpf or None
        The two tunnelling factors.
    within_tolerance : tuple of str
        The paper's formulas that lie within `rtol` of the reference.
    undefined : dict
        Why a rate or a factor is None.
    warnings : tuple of str
        Those that belong to this row.
    best : Best
        The rate to use, with its method and its uncertainty.
    close_to_best : tuple of str
        The paper's formulas that lie within `rtol` of that.
    errors, ratio_errors : dict
        The relative error of each value that has fewer digits than were asked for.
    junction : BiasPoint or None
        For a Josephson junction, its bias and what follows from that.
    """

    temperature: mpf
    reduced_beta: mpf
    rates: dict[str, mpf | None]
    ratios: dict[str, mpf | None]
    barrier_bias: dict[str, mpf | None]
    wigner: mpf | None
    bell: mpf | None
    within_tolerance: tuple[str, ...]
    undefined: dict[str, str]
    warnings: tuple[str, ...]
    best: Best = field(default_factory=lambda: Best(mp.nan, "", math.inf))
    close_to_best: tuple[str, ...] = ()
    errors: dict[str, float] = field(default_factory=dict)
    ratio_errors: dict[str, float] = field(default_factory=dict)
    junction: BiasPoint | None = None


@dataclass(frozen=True)
class RateTable(Tabular):
    """The rates at each temperature. ``pandas.DataFrame(table)`` and `columns` give them as floats.

    With units, rates are in 1/s, and temperatures and energies (over k_B) in K.

    Attributes
    ----------
    crossover_temperature, barrier : mpmath.mpf
        T_0 and U_b. In a sweep of the bias they are None, and each row's `junction` has its own.
    reference : str
        The key of the rate to which the ratios refer.
    rtol : fractions.Fraction
        The relative error that counts as close.
    digits : int
        Those that were asked for.
    has_units : bool
    inputs, warnings : tuple of str
        How the input was read, and the warnings that belong to all rows.
    rows : tuple of RateRow
    errors : dict
        For a well known only in floats, the relative errors of T_0, U_b and ħω_a/k_B T.
    are_betas : bool
        Whether the temperatures were given as values of β.
    """

    crossover_temperature: mpf
    barrier: mpf
    reference: str
    rtol: Fraction
    digits: int
    has_units: bool
    inputs: tuple[str, ...]
    warnings: tuple[str, ...]
    rows: tuple[RateRow, ...]
    errors: dict[str, float] = field(default_factory=dict)
    are_betas: bool = False

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return self.records()

    @property
    def is_bias_sweep(self) -> bool:
        return self.crossover_temperature is None

    def _cells(self) -> Mapping[str, Sequence[Any]]:
        rows = self.rows
        junctions = [vars(row.junction) for row in rows if row.junction]
        return {
            **{
                name: [point[name] for point in junctions]
                for point in junctions[:1]
                for name in point
            },
            "temperature": [row.temperature for row in rows],
            "reduced_beta": [row.reduced_beta for row in rows],
            "best": [row.best.rate for row in rows],
            "best_method": [row.best.method for row in rows],
            "best_relative_error": [row.best.relative_error for row in rows],
            **{name: [row.rates[name] for row in rows] for name in RATES},
            **{f"{name}_ratio": [row.ratios[name] for row in rows] for name in RATES},
            **{f"{name}_bias": [row.barrier_bias[name] for row in rows] for name in RATES},
            **{name: [getattr(row, name) for row in rows] for name in FACTORS},
        }

    def _logarithmic(self) -> Collection[str]:
        return ("best", *RATES, *(f"{name}_ratio" for name in RATES))

    def _shown(self) -> Mapping[str, Sequence[Any]]:
        cells, digits = self._cells(), min(self.digits, self._shown_digits)
        shown = {name: cells[name] for name in ("bias", "temperature") if name in cells}
        shown |= {
            "best": [
                surviving(row.best.rate, row.best.relative_error, digits, 2) for row in self.rows
            ],
            "relative error": [f"{row.best.relative_error:.2g}" for row in self.rows],
            "method": cells["best_method"],
        }
        for name in RATES:
            if any(cell is not None for cell in cells[name]):
                shown[for_readers(name)] = [
                    surviving(row.rates[name], row.errors.get(name, 0), digits) for row in self.rows
                ]
        return shown

    def _notes(self) -> Sequence[str]:
        units = ["Temperatures are in K, and rates in 1/s."] * self.has_units
        return [*units, *(f"Warning: {warning}." for warning in self.warnings)]
