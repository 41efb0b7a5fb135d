"""The rate formulas side by side at the temperatures that a user asks for."""

from dataclasses import dataclass
from fractions import Fraction

from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import (
    Real,
    relative_tolerance,
    to_mpf,
    whole,
    working_digits,
)
from gamow.numerics.arithmetic.public_calls import Progress, public
from gamow.numerics.spectrum.polynomial.polynomial_levels import check_depth
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.thermal.rate_columns import AT_CROSSOVER, FORMULAS, Formulas
from gamow.numerics.units.temperatures import TemperatureList, Values, read_temperatures
from gamow.numerics.wells.geometry import check_curved
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.systems import System, as_system, echo

MAX_RATE_DIGITS = 50
REDUCED_BETA = (1e-6, 1e8)
FREQUENCY_RATIO = (1e-3, 1e3)
REDUCED_BARRIER = (1e-3, 1e6)
_BIAS_DECIMALS = 4  # kept beyond the digits of the rates, since ln R cancels near R = 1


@dataclass(frozen=True)
class RateRow:
    """All formulas at one temperature. `undefined` says why a value is None."""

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


@dataclass(frozen=True)
class RateTable:
    """With units, rates are in 1/s, and temperatures and energies (over k_B) in K."""

    crossover_temperature: mpf
    barrier: mpf
    reference: str
    rtol: Fraction
    digits: int
    has_units: bool
    inputs: tuple[str, ...]
    warnings: tuple[str, ...]
    rows: tuple[RateRow, ...]


def _check_range(name: str, value: mpf, limits: tuple[float, float]) -> None:
    if not limits[0] * (1 - 1e-12) <= value <= limits[1] * (1 + 1e-12):
        raise InputError(
            f"{name} must be from {limits[0]:g} to {limits[1]:g}, not {mp.nstr(value, 4)}"
        )


def _read(system: System, beta: Values | None, temperature: Values | None) -> TemperatureList:
    if (beta is None) == (temperature is None):
        raise InputError("give either temperatures or values of beta")
    name = "beta" if temperature is None else "the temperature"
    listed = read_temperatures(beta if temperature is None else temperature, name)
    for quantity in filter(None, listed.values):
        if temperature is None and quantity.unit:
            raise InputError(f"beta takes no unit; give {quantity.text!r} as a temperature")
        if bool(quantity.unit) != system.has_units:
            odd = (
                f"{name} {quantity.text} is a bare number while the well has units"
                if system.has_units
                else f"{name} {quantity.text} has a unit while the well is in bare numbers"
            )
            raise InputError(f"{odd}; give units to the well and the temperature, or to neither")
        if quantity.value < 0 or (temperature is None and quantity.value == 0):
            raise InputError(
                f"{name} must be {'positive' if temperature is None else 'zero or more'}, not "
                f"{quantity.text}"
            )
    return listed


def _reduce(
    system: System, listed: TemperatureList, are_betas: bool
) -> tuple[Parabolic, list[mpf]]:
    """The well and the inverse temperatures in units of ħω_a."""
    quantum, top_quantum, barrier = system.energies()
    model, betas = Parabolic(mpf(1), top_quantum / quantum, barrier / quantum), []
    _check_range("ω_b/ω_a", model.omega_b, FREQUENCY_RATIO)
    _check_range("U_b/ħω_a", model.barrier, REDUCED_BARRIER)
    for quantity in listed.values:
        if quantity is None or quantity.value == 0:
            betas.append(mp.inf if quantity else model.beta_0)
        else:
            betas.append(quantum * to_mpf(quantity.value if are_betas else 1 / quantity.value))
            _check_range("ħω_a/k_B T", betas[-1], REDUCED_BETA)
    return model, betas


def _digits_lost(model: Parabolic, betas: list[mpf]) -> int:
    """A large exponent costs digits, and so does a temperature next to the pole at T_0."""
    finite = [beta for beta in betas if mp.isfinite(beta)]
    exponent = max([model.beta_0, *finite]) * (1 + model.barrier)
    distances = [d for beta in finite if (d := abs(beta / model.beta_0 - 1)) > AT_CROSSOVER / 2]
    return int(mp.log10(max(exponent, 1 / min(distances, default=1)))) + 1


def _row(formulas: Formulas, beta: mpf, quantum: mpf, rate_unit: mpf, rtol: mpf) -> RateRow:
    outcomes = {name: formulas.at(name, beta) for name in (*FORMULAS, "wigner", "bell")}
    undefined = {name: why for name, why in outcomes.items() if isinstance(why, str)}
    values: dict[str, mpf] = {
        name: None if name in undefined else value for name, value in outcomes.items()
    }
    reference, crossover = values[formulas.reference], quantum / formulas.model.beta_0
    ratios = {name: None if name in undefined else values[name] / reference for name in FORMULAS}
    warnings: tuple[str, ...] = ()
    if beta * formulas.model.barrier < -mp.log(min(rtol, 0.1) / 2):
        warnings = (
            "k_B T is not small against U_b: Z_a, cut off at the barrier in exact, uniform and "
            "hill_wheeler, is no longer the well's partition function, and escape is not a rare "
            "event",
        )
    return RateRow(
        quantum / beta,
        beta,
        {name: None if name in undefined else values[name] * rate_unit for name in FORMULAS},
        ratios,
        {name: crossover * mp.log(ratio) if ratio else None for name, ratio in ratios.items()},
        values["wigner"],
        values["bell"],
        tuple(
            name
            for name, r in ratios.items()
            if name != formulas.reference and r and abs(r - 1) <= rtol
        ),
        undefined,
        warnings,
    )


@public
def rates(
    well: System | Well,
    *,
    beta: Values | None = None,
    temperature: Values | None = None,
    rtol: Real = "0.1",
    digits: int = 10,
    progress: Progress | None = None,
) -> RateTable:
    """Every formula at each temperature, and its ratio to the best reference at hand.

    >>> from gamow.numerics import family_well
    >>> row = rates(family_well(3, 5), beta=16).rows[0]
    >>> mp.nstr(row.ratios["affleck"], 4), row.within_tolerance, row.rates["eq5"]
    ('268.6', ('uniform',), None)
    """
    system, tolerance = as_system(well), relative_tolerance(rtol)
    digits = whole(digits, "digits", 1, MAX_RATE_DIGITS)
    listed = _read(system, beta, temperature)
    if system.well:
        check_curved(system.well)
        check_depth(system.well)
    with working_digits(30):
        lost = _digits_lost(*_reduce(system, listed, temperature is None))
    with working_digits(digits + lost + _BIAS_DECIMALS):
        model, betas = _reduce(system, listed, temperature is None)
        formulas = Formulas(model, system.well, digits + 3, progress)
        quantum, _, barrier = system.energies()
        rate_unit, rows = quantum * to_mpf(system.rate_unit), []
        for reduced in betas:
            rows.append(_row(formulas, reduced, quantum, rate_unit, to_mpf(tolerance)))
            if progress:
                progress(len(rows), len(betas))
        warnings = [*listed.warnings, *formulas.warnings]
        if formulas.reference != "exact":
            warnings.append(
                "there is no exact rate, so the reference is discrete (Eq. 8); it takes the "
                "barrier "
                "as a parabola, which below T_0 can be wrong by orders of magnitude"
            )
        others = {q.unit: q for q in listed.values if q and q.unit not in (None, "K", "mK")}
        inputs = (
            *system.echo,
            *listed.ranges,
            *(echo("T", quantity) for quantity in others.values()),
        )
        crossover = quantum / model.beta_0
    return RateTable(
        crossover,
        barrier,
        formulas.reference,
        tolerance,
        digits,
        system.has_units,
        inputs,
        tuple(warnings),
        tuple(rows),
    )
