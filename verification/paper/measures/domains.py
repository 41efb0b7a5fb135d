"""Where the formulas are sampled."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np
from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import exact, to_mpf, working_digits
from gamow.numerics.second_opinions.wave_functions import oscillator_states
from gamow.numerics.semiclassics.orbits import kemble, well_period
from gamow.numerics.spectrum.polynomial.polynomial_levels import reduced_resonances
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.thermal.level_rates import semiclassics
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import FamilyWell, family_well
from gamow.verification.judges.agreement import WORKING_DIGITS
from gamow.verification.judges.sampling import Domain, Draw, Recipe, units
from gamow.verification.running.shared import shared

Values = dict[str, Any]

POWERS = (3, 5, 7, 9, 11)
_NEAR = 1e-6  # how closely T_0 is approached


def _parabolic(draw: Draw) -> Values:
    v = units(draw)
    v["omega_b"] = v["omega_a"] * draw.log(0.33, 3.3)
    v["U_b"] = v["hbar"] * v["omega_a"] * draw.log(0.63, 20.7)
    v["_beta_0"] = 2 * mp.pi / (v["hbar"] * v["omega_b"])
    return v


def _thermal(reduced_beta: Callable[[Draw], mpf]) -> Recipe:
    def recipe(draw: Draw) -> Values:
        v = _parabolic(draw)
        v["beta"] = v["_beta_0"] * reduced_beta(draw)
        v["E"] = v["U_b"] + v["hbar"] * v["omega_b"] * draw.uniform(-9, 4)
        return v | {"n": mp.floor(draw.uniform(0, 12)), "R": draw.log(0.01, 1000)}

    return recipe


def _any_temperature(draw: Draw) -> mpf:
    return {4: mpf(1), 5: mpf(2), 6: 1 + mpf(_NEAR)}.get(draw.index) or draw.log(0.003, 30)


ANY_TEMPERATURE = Domain("β/β_0 from 0.003 to 30, T_0 included", _thermal(_any_temperature))
ABOVE_CROSSOVER = Domain(
    "β/β_0 from 1e-4 to 1 − 1e-6", _thermal(lambda d: d.uniform(1e-4, 1 - _NEAR))
)
WELL_ABOVE_CROSSOVER = Domain("β/β_0 from 1e-4 to 0.9", _thermal(lambda d: d.uniform(1e-4, 0.9)))
BELOW_CROSSOVER = Domain(
    "β/β_0 from 1 + 1e-6 to 31",
    _thermal(lambda d: 1 + (mpf(_NEAR) if d.index == 4 else d.log(0.05, 30))),
)
AT_CROSSOVER = Domain("T = T_0", _thermal(lambda d: mpf(1)))
NEAR_ZERO_TEMPERATURE = Domain("β/β_0 = 1e38", _thermal(lambda d: mpf(10) ** 38))
FAR_POISSON_TERMS = Domain(
    "|j| from 40 to 400",
    lambda d: (
        _thermal(lambda d: d.uniform(0.01, 0.99))(d)
        | {"j": (-1) ** d.index * mp.nint(d.log(40, 400))}
    ),
)


def approach(parameter: str, steps: Sequence[float], reduced_beta: float) -> Domain:
    """Points that differ only in one `parameter`, which is scaled by each of the `steps`."""

    def recipe(draw: Draw) -> Values:
        v = {"hbar": mpf("0.7"), "omega_a": mpf("3.3"), "omega_b": mpf("4.9"), "U_b": mpf("3.1")}
        beta = reduced_beta * 2 * mp.pi / (v["hbar"] * v["omega_b"])
        v["beta"] = beta
        v[parameter] *= steps[draw.index]
        if parameter == "omega_b":
            v["beta"] /= steps[draw.index]
        return v

    return Domain(f"{parameter} × {', '.join(f'{s:g}' for s in steps)}", recipe, len(steps))


def _dimensional(v: Values, well: FamilyWell) -> Values:
    """Give `well` the units in `v`."""
    shape, quantum = geometry(well), v["hbar"] * v["omega_a"]
    length, p = mp.sqrt(v["hbar"] / (v["m"] * v["omega_a"])), well.power
    coupling = (to_mpf(shape.top) * length) ** (2 - p)
    stiffness = v["m"] * v["omega_a"] ** 2
    harmonic, anharmonic = stiffness / 2, stiffness * coupling / p
    return v | {
        "p": mpf(p),
        "lambda": coupling,
        "U_b": quantum * to_mpf(shape.barrier),
        "omega_b": v["omega_a"] * to_mpf(shape.omega_b),
        "U()": lambda x: harmonic * x * x - anharmonic * x**p,
        "_well": well,
        "_quantum": quantum,
        "_length": length,
    }


def _family(draw: Draw, powers: Sequence[int] = POWERS) -> Values:
    well = family_well(draw.choice(powers), exact(float(draw.log(0.7, 30)), "U_b"))
    v = _dimensional(units(draw), well)
    return v | {"x": v["_length"] * draw.uniform(-2.1, 2.9)}


def _turning_points(v: Values) -> Values:
    """x_1, x_2 and x_3 at the energy in `v`, from the companion matrix and Newton's method."""
    stiffness, p = v["m"] * v["omega_a"] ** 2, int(v["p"])
    rough = np.roots([-float(v["lambda"] / p), *[0] * (p - 3), 0.5, 0, -float(v["E"] / stiffness)])
    wanted = sorted((z for z in rough if p == 3 or z.imag == 0), key=lambda z: (z.real, z.imag))
    starts = [mp.convert(z if z.imag else z.real) for z in map(complex, wanted)]
    roots = [mp.findroot(lambda x: v["U()"](x) - v["E"], (z, z * (1 + 1e-9))) for z in starts]
    return v | dict(zip(("x_1", "x_2", "x_3"), roots, strict=True))


def _orbit(powers: Sequence[int], highest: float) -> Recipe:
    def recipe(draw: Draw) -> Values:
        v = _family(draw, powers)
        return _turning_points(v | {"E": v["U_b"] * draw.uniform(0.002, highest)})

    return recipe


def _with_basis(draw: Draw) -> Values:
    v = _family(draw)
    angle, frequency = float(draw.uniform(0.02, 0.23)), float(draw.log(0.6, 2.4))
    n = int(draw.uniform(0, 5))
    v |= {"theta": mpf(angle), "_frequency": frequency, "n": mpf(n)}
    return v | {"psi()": lambda x: oscillator_states(n + 1, frequency, x / v["_length"])[n]}


FAMILY = Domain("p from 3 to 11, U_b from 0.7 to 30 ħω_a", _family)
CUBIC_FAMILY = Domain("p = 3, U_b from 0.7 to 30 ħω_a", lambda d: _family(d, [3]))
ORBITS = Domain("p from 3 to 11, E/U_b from 0.002 to 0.998", _orbit(POWERS, 0.998))
CUBIC_ORBITS = Domain("p = 3, E/U_b from 0.002 to 0.998", _orbit([3], 0.998))
CUBIC_THROUGH_TOP = Domain("p = 3, E/U_b from 0.002 to 2", _orbit([3], 2))
BASES = Domain("p from 3 to 11, oscillator states 0 to 5", _with_basis)

_LADDER_WELLS = [family_well(3, "3.3"), family_well(5, "2.7"), family_well(7, "1.9")]


@shared
def sampled_resonances(well: FamilyWell) -> list[Resonance]:
    return reduced_resonances(well, WORKING_DIGITS)


@cache
def _ladder_well(index: int) -> Values:
    """One set of units a well, so that its points share their values of P(E)."""
    well = _LADDER_WELLS[index]
    v = _dimensional(units(Draw("ladder", 10 + index)), well)

    transparent_from = mp.inf

    @lru_cache(maxsize=8192)
    def transmission(energy: mpf) -> mpf:
        nonlocal transparent_from
        if energy > transparent_from:
            return mpf(1)
        with working_digits(WORKING_DIGITS):
            value = kemble(well, energy / v["_quantum"])
        if value == 1:
            transparent_from = energy
        return value

    @cache
    def period(energy: mpf) -> mpf:
        with working_digits(WORKING_DIGITS):
            return well_period(well, energy / v["_quantum"]) / v["omega_a"]

    return v | {"P()": transmission, "tau_a()": period}


def _with_levels(exact_levels: bool) -> Recipe:
    def recipe(draw: Draw) -> Values:
        v = dict(_ladder_well(draw.index % len(_LADDER_WELLS)))
        if exact_levels:
            found = sampled_resonances(v["_well"])
            levels = [level.energy for level in found]
            v["Gamma()"] = lambda n: v["omega_a"] * found[int(n)].gamma
        else:
            with working_digits(WORKING_DIGITS):
                levels = semiclassics(v["_well"]).levels
        energies = [v["_quantum"] * level for level in levels]
        v |= {"E()": lambda n: energies[int(n)], "N": mpf(len(levels))}
        return v | {
            "n": mpf(draw.index // 3 % len(levels)),
            "beta": draw.log(0.05, 30) / v["_quantum"],
        }

    return recipe


EXACT_LADDERS = Domain("p = 3, 5, 7 and βħω_a from 0.05 to 30", _with_levels(exact_levels=True))
BS_LADDERS = Domain("p = 3, 5, 7 and βħω_a from 0.05 to 30", _with_levels(exact_levels=False))
