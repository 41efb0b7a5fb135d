"""What a formula can be audited against."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache, partial
from typing import Any, Literal

import sympy as sp
from mpmath import mp, mpf

from gamow.derivations import symbols as s
from gamow.numerics.arithmetic.errors import ConvergenceError, InputError
from gamow.numerics.arithmetic.precision import exact
from gamow.numerics.semiclassics import orbits
from gamow.numerics.spectrum.polynomial.polynomial_levels import reduced_resonances
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.thermal.closed_forms import ClosedForms
from gamow.numerics.thermal.level_rates import semiclassics
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.wells.polynomial import FamilyWell, family_well
from gamow.verification.algebra.dimensions import ACTION, NUMBER, RATE, TIME, dimension_of
from gamow.verification.algebra.evaluate import Values
from gamow.verification.auditing.vocabulary import written_out
from gamow.verification.paper import printed


@dataclass(frozen=True)
class Reference:
    """`compute` gives the value where there is no `expression`, or a faster one."""

    name: str
    title: str
    expression: sp.Expr | None = None
    side: Literal["above", "below", "any"] = "any"
    compute: Callable[[Values], Any] | None = None
    needs: frozenset[sp.Symbol] = frozenset()
    well_dimension: sp.Expr | None = None  # set for the quantities of a well of Eq. 22

    @cached_property
    def symbols(self) -> set[sp.Symbol]:
        return set(
            self.needs if self.expression is None else written_out(self.expression).free_symbols
        )

    @property
    def dimension(self) -> sp.Expr:
        return (
            self.well_dimension
            if self.expression is None
            else dimension_of(written_out(self.expression))
        )


def _model(v: Values) -> Parabolic:
    return Parabolic(v["omega_a"], v["omega_b"], v["U_b"], v["hbar"])


def _well(v: Values) -> FamilyWell:
    # The rounding makes one well of the same barrier in different units.
    return family_well(
        int(v["p"]), exact(mp.nstr(v["U_b"] / (v["hbar"] * v["omega_a"]), mp.dps - 3), "U_b")
    )


@lru_cache(maxsize=256)
def _exact_levels(well: FamilyWell, count: int | None) -> list[Resonance]:
    return reduced_resonances(well, 36, count)


def _of_well(name: str, v: Values) -> mpf:
    well, quantum = _well(v), v["hbar"] * v["omega_a"]
    if name == "exact-ground":
        return v["omega_a"] * _exact_levels(well, 1)[0].gamma
    if name in ("eq9", "eq15", "eq17", "eq18"):
        energy = v["E"] / quantum
        if name in ("eq15", "eq18"):
            return (
                orbits.kemble(well, energy)
                if name == "eq18"
                else v["hbar"] * orbits.well_action(well, energy)
            )
        period = orbits.well_period(well, energy) / v["omega_a"]
        return period if name == "eq17" else orbits.kemble(well, energy) / period
    found = semiclassics(well)
    equation = {"eq1": 1, "eq19": 19, "eq20": 19, "eq21": 21}[name]
    rate = found.spectral_rate(equation, lambda: _exact_levels(well, None))
    if rate is None:
        raise ConvergenceError("no level lies below the barrier top")
    if name == "eq20":
        return v["omega_a"] * found.uniform_widths[0]
    return v["omega_a"] * rate(v["beta"] * quantum)


def _well_reference(name: str, title: str, dimension: sp.Expr, *variables: sp.Symbol) -> Reference:
    needs = frozenset({s.hbar, s.omega_a, s.U_b, s.p, *variables})
    return Reference(
        name, title, compute=partial(_of_well, name), needs=needs, well_dimension=dimension
    )


_ALL = [
    Reference(
        "eq2",
        "Affleck's integral",
        printed.EQ2,
        compute=lambda v: ClosedForms(_model(v)).affleck(v["beta"]),
    ),
    Reference("eq3", "the Hill-Wheeler transmission", printed.EQ3),
    Reference("eq4", "the crossover temperature", printed.EQ4),
    Reference("eq5", "the sine formula", printed.EQ5, "above"),
    Reference("eq6", "the classical Arrhenius law", printed.EQ6),
    Reference("eq7", "Affleck's rate below T_0", printed.EQ7, "below"),
    Reference(
        "eq8",
        "the sum over the harmonic ladder",
        printed.EQ8,
        compute=lambda v: _model(v).discrete(v["beta"]),
    ),
    Reference(
        "eq10",
        "the Poisson series",
        printed.EQ10,
        "above",
        lambda v: _model(v).discrete(v["beta"], extended=True),
    ),
    Reference("eq11", "Γ_D/Γ_A above T_0", printed.EQ11, "above"),
    Reference("eq12", "the discrete rate below T_0", printed.EQ12, "below"),
    Reference("eq13", "Γ_A/Γ_D below T_0", printed.EQ13, "below"),
    Reference("eq14", "the Gamow rate at the zero-point energy", printed.EQ14),
    Reference("eq16", "the quantised action", printed.EQ16),
    Reference("eq22", "the potential family", printed.EQ22),
    Reference("eq23", "the cubic potential", printed.EQ23),
    Reference("eqA2", "the bound on θ", printed.EQA2),
    Reference("bell", "the Bell factor", printed.BELL, "above"),
    Reference("wigner", "the Wigner factor", printed.WIGNER),
    Reference("partition", "the harmonic Z_a", printed.PARTITION),
    Reference("htst", "the harmonic transition-state rate", printed.HTST),
    Reference("eq22.x-b", "the position of the barrier", printed.TOP_POSITION),
    Reference("eq22.omega-b", "the barrier frequency", printed.BARRIER_FREQUENCY),
    Reference("eq22.u-b", "the barrier height", printed.BARRIER_HEIGHT),
    Reference("text.sine-integral", "the sine integral", printed.SINE_INTEGRAL),
    Reference("text.affleck-divergence", "Eq. 7 as T → 0", printed.AFFLECK_DIVERGENCE, "below"),
    Reference(
        "text.classical-partition",
        "Eq. 7 with the classical Z_a",
        printed.CLASSICAL_PARTITION,
        "below",
    ),
    Reference(
        "text.classical-partition.limit",
        "the Gamow rate at E = 0",
        printed.CLASSICAL_PARTITION_COLD,
    ),
    Reference(
        "text.poisson-growth",
        "the growth of the sine in Eq. 10",
        printed.POISSON_GROWTH.subs(s.j, s.m),
    ),
    Reference("text.barrier-bias", "the bias of an inferred barrier", printed.BARRIER_BIAS),
    Reference("text.right-ray", "the bound on θ for the right ray", printed.RIGHT_RAY_BOUND),
    _well_reference("exact-ground", "the exact Γ_0", RATE),
    _well_reference("eq1", "the exact thermal rate", RATE, s.beta),
    _well_reference("eq9", "P(E)/τ_a(E)", RATE, s.E),
    _well_reference("eq15", "the action S(E)", ACTION, s.E),
    _well_reference("eq17", "the period τ_a(E)", TIME, s.E),
    _well_reference("eq18", "Kemble's P(E)", NUMBER, s.E),
    _well_reference("eq19", "the uniform rate", RATE, s.beta),
    _well_reference("eq20", "the WKB rate of the lowest level", RATE),
    _well_reference("eq21", "the Hill-Wheeler rate", RATE, s.beta),
]
REFERENCES = {reference.name: reference for reference in _ALL}
_ALIASES = {
    "crossover": "eq4",
    "text.wigner-series": "wigner",
    "text.htst-product": "eq5",
    "text.poisson-m0": "eq5",
}


def named_reference(text: str) -> Reference | None:
    """The reference with this name, or None if `text` is not meant as a name."""
    known = {name.lower(): name for name in (*REFERENCES, *_ALIASES)}
    wanted = re.sub(r"^eq(?:uation|n)?[. (]*(a?\d+)\)?$", r"eq\1", text.strip().lower())
    if name := known.get(wanted):
        return replace(REFERENCES[_ALIASES.get(name, name)], name=name)
    if wanted == "eqa1":
        raise InputError("eqA1 is an operator, which has no value to audit against")
    near = get_close_matches(wanted, known, n=3, cutoff=0.7)
    if re.fullmatch(r"[a-z][a-z0-9. -]{2,40}", wanted) and (
        near or wanted.startswith(("eq", "text."))
    ):
        hint = (
            f"did you mean {', '.join(known[n] for n in near)}?"
            if near
            else "docs/audit.md lists them"
        )
        raise InputError(f"there is no reference {text.strip()!r}; {hint}")
    return None
