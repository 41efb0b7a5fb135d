"""Where each formula holds: errors over temperature and barrier height (ħ = ω_a = 1)."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError, InputError
from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.arithmetic.public_calls import Progress, public
from gamow.numerics.semiclassics.orbits import well_action
from gamow.numerics.spectrum.polynomial.polynomial_levels import check_depth, reduced_resonances
from gamow.numerics.thermal.closed_forms import ClosedForms
from gamow.numerics.thermal.level_rates import Semiclassics
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.wells.polynomial import family_well
from gamow.verification.algebra.evaluate import evaluate
from gamow.verification.paper import printed
from gamow.verification.paper.extrema import PLOTTED_RANGE, largest_deviation, temperature_grid
from gamow.verification.paper.figure_data import dataset
from gamow.verification.running.pool import Failure, run_tasks
from gamow.verification.running.results import Dataset

Rows = list[tuple[Any, ...]]
Span = tuple[float, float]

MAX_STEPS = 2000
_DIGITS = 18
_RESOLVED = 1e-10  # smaller errors are stored as 0
_BESIDE_CROSSING = 0.001

# Each closed form, its parent, and the side of T_0 on which it has a value.
_CLOSED_FORMS = {
    "eq5": (printed.EQ5, "affleck", -1),
    "eq6": (printed.EQ6, "affleck", 0),
    "eq7": (printed.EQ7, "affleck", 1),
    "eq10": (printed.EQ10, "discrete", -1),
    "eq11": (printed.EQ11, "discrete/affleck", -1),
    "eq12": (printed.EQ12, "discrete", 1),
    "eq13": (printed.EQ13, "affleck/discrete", 1),
    "eq14": (printed.EQ14, "discrete", 0),
}
_written_out = cache(printed.written_out)


def _closed_form_rows(power: int, barrier: float, betas: Span) -> list[Rows]:
    model, rows = Parabolic(mpf(1), mp.sqrt(power - 2), mpf(barrier)), []
    for beta in temperature_grid(betas):
        affleck, discrete = ClosedForms(model).affleck(beta), model.discrete(beta)
        parents = {
            "affleck": affleck,
            "discrete": discrete,
            "discrete/affleck": discrete / affleck,
            "affleck/discrete": affleck / discrete,
        }
        values = {
            "hbar": 1,
            "omega_a": 1,
            "omega_b": model.omega_b,
            "U_b": model.barrier,
            "beta": beta,
        }
        errors: list[Any] = []
        for formula, parent, side in _CLOSED_FORMS.values():
            if side and not side * (beta - model.beta_0) > 0:
                errors.append(None)
                continue
            error = (
                mp.re(evaluate(_written_out(formula), {k: mpf(v) for k, v in values.items()}))
                / parents[parent]
                - 1
            )
            errors.append(error if abs(error) > _RESOLVED else 0)
        rows.append((power, str(barrier), beta, model.beta_0, *errors))
    return [rows, [], []]


def _uniform_rows(power: int, barrier: float, betas: Span) -> list[Rows]:
    well = family_well(power, barrier)
    found, exact = Semiclassics(well), reduced_resonances(well, 12)
    if not (exact and found.levels):
        return [[], [(power, str(barrier), beta, None) for beta in temperature_grid(betas)], []]
    reference = found.reference(exact)
    ratio = cache(lambda beta: found.uniform(beta) / reference(beta))
    beta = largest_deviation(ratio, betas).beta
    worst = power, str(barrier), len(exact), len(found.levels), beta, ratio(beta) - 1
    return [[], [(power, str(barrier), b, ratio(b) - 1) for b in temperature_grid(betas)], [worst]]


def _crossings(power: int, barriers: Span) -> list[float]:
    """Barrier heights just either side of each one at which a level passes the top."""
    quanta_per_height = float(well_action(family_well(power, 1), mpf(1)) / (2 * mp.pi))
    found = []
    for n in range(
        max(0, int(barriers[0] * quanta_per_height) - 1), int(barriers[1] * quanta_per_height) + 1
    ):
        height = semiclassical = (n + 0.5) / quanta_per_height
        previous = None
        for _ in range(6):
            miss = (
                float(reduced_resonances(family_well(power, height), 8, n + 1)[n].energy) - height
            )
            if abs(miss) < 1e-5:
                break
            slope = (miss - previous[1]) / (height - previous[0]) if previous else -0.6
            previous, height = (height, miss), height - miss / slope
        found += [
            round(h + side * _BESIDE_CROSSING, 5)
            for h in (height, semiclassical)
            for side in (-1, 1)
        ]
    return [height for height in found if barriers[0] < height < barriers[1]]


def _at_map_precision(task: Callable[[], Any]) -> Any:
    with working_digits(_DIGITS):
        return task()


def _run(tasks: Sequence[Callable[[], Any]], **options: Any) -> list[Any]:
    outcomes = run_tasks(_at_map_precision, tasks, timeout=3600, **options)
    for task, outcome in zip(tasks, outcomes, strict=True):
        if isinstance(outcome, Failure):
            raise ConvergenceError(
                f"the map failed at p, U_b = {getattr(task, 'args', ())[:2]}: {outcome.reason}"
            )
    return outcomes


@public
def validity_maps(
    *,
    powers: Sequence[int] = (3, 5, 7),
    barriers: Span = (1, 12),
    betas: Span = PLOTTED_RANGE,
    steps: int = 220,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> tuple[Dataset, ...]:
    """The errors of the closed forms (for the first power) and of Eq. 19 (for each power).

    `steps` divides the range of barrier heights; heights beside each level crossing are added.
    """
    powers = list(dict.fromkeys(powers))
    for power in powers:
        for barrier in barriers:
            check_depth(family_well(power, barrier))
    if not (powers and 0.3 <= barriers[0] < barriers[1] <= 50):
        raise InputError(
            "the barrier heights must be a rising range within 0.3..50, for one power or more"
        )
    if not 1e-3 <= betas[0] < betas[1] <= 1e3:
        raise InputError("the inverse temperatures must be a rising range within 0.001..1000")
    if not 2 <= steps <= MAX_STEPS:
        raise InputError(f"the number of steps must be from 2 to {MAX_STEPS}, not {steps}")
    heights = [round(float(height), 5) for height in np.linspace(*barriers, steps + 1)]
    crossings = _run([partial(_crossings, power, barriers) for power in powers], jobs=jobs)
    tasks = [
        partial(_closed_form_rows, powers[0], h, betas)
        for h in sorted(set(heights[:: 1 + steps // 120] + heights[-1:]))
    ]
    for power, extra in zip(powers, crossings, strict=True):
        tasks += [partial(_uniform_rows, power, h, betas) for h in sorted({*heights, *extra})]
    outcomes = _run(tasks, jobs=jobs, progress=progress)
    headers = {
        "map-closed-forms": ["power", "barrier", "beta", "beta_0", *_CLOSED_FORMS],
        "map-uniform": ["power", "barrier", "beta", "error"],
        "map-uniform-worst": ["power", "barrier", "exact_levels", "bs_levels", "beta", "error"],
    }
    return tuple(
        dataset(name, (columns, [row for outcome in outcomes for row in outcome[i]]), digits=4)
        for i, (name, columns) in enumerate(headers.items())
    )
