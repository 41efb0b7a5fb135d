"""The appendix: what working precision the cubic Γ_0 needs."""

from statistics import median_low
from typing import Any

import numpy as np
from mpmath import mp, mpc

from gamow.numerics.arithmetic.precision import decimal
from gamow.numerics.spectrum.polynomial.determinant import Determinant
from gamow.numerics.spectrum.polynomial.mixed_precision import double_eigenpair
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis, dense, double_band
from gamow.numerics.wells.rough_wkb import rough_well
from gamow.verification.claim import IfWrong, claim
from gamow.verification.judges import Number
from gamow.verification.paper.basis_scans import digits_of, rough_level, width_digits_at_precision
from gamow.verification.paper.claims.readings import at
from gamow.verification.paper.routes import CUBIC, FIRST, Route

PLACE = "Appendix, after Eq. A2"

_DOUBLE = 15  # mpmath's 15 digits are 53 bits
_GOOD_BASIS = Basis(120, 0.3)
_GOOD_BASES = [Basis(120, angle) for angle in (0.2, 0.25, 0.3, 0.35, 0.4)]
_TABLE_DIGITS, _SIEGERT_DIGITS = 5, 18


def _dense_digits(route: Route) -> int:
    """Round-off is random, so the median over five bases is taken."""

    def ground(basis: Basis) -> complex:
        matrix = dense(double_band(rough_well(CUBIC), basis))
        values = np.linalg.eigvals(route.pick(matrix, matrix[::-1, ::-1]))
        return complex(values[abs(values - rough_level(CUBIC, 0)).argmin()])

    return median_low(digits_of(CUBIC, 0, ground(basis)).width for basis in _GOOD_BASES)


def _banded_digits(route: Route) -> list[int]:
    def by_lapack(basis: Basis) -> int:
        return digits_of(
            CUBIC, 0, double_eigenpair(double_band(rough_well(CUBIC), basis), 0.5)[0]
        ).width

    method = route.pick(lambda basis: width_digits_at_precision(CUBIC, basis, _DOUBLE), by_lapack)
    return [method(basis) for basis in _GOOD_BASES]


def _explain_entirely_lost() -> tuple[str, str]:
    digits = _banded_digits(FIRST)
    return (
        f"In 53-bit arithmetic the appendix's own iteration gives Γ_0 with {min(digits)} to "
        f"{max(digits)} right digits (N = 120, basis frequency 1, θ from 0.2 to 0.4). LAPACK's "
        "banded solver also keeps the leading digit.",
        "Double precision gives only the first digits of Γ_0 with a banded solver, and none with "
        "a dense one. It does not reach the five digits of Table I.",
    )


def _reached(route: Route, working: int, wanted: int) -> int:
    return min(wanted, width_digits_at_precision(CUBIC, _GOOD_BASIS, working, route))


def _digits_needed(wanted: int) -> int:
    """The least precision that gives `wanted` digits of Γ_0, as the next three do."""
    return next(
        d
        for d in range(_DOUBLE + wanted - 5, 60)
        if all(_reached(FIRST, d + k, wanted) == wanted for k in range(4))
    )


def _explain_fifty() -> tuple[str, str]:
    reached = ", ".join(
        f"{width_digits_at_precision(CUBIC, _GOOD_BASIS, d)} at {d}" for d in (25, 30, 40)
    )
    return (
        f"With N = 120, θ = 0.3 and basis frequency 1, the right digits of Γ_0 are {reached} "
        "working digits.",
        f"About {_digits_needed(_TABLE_DIGITS)} working digits give the five digits of Table I, "
        f"and about {_digits_needed(_SIEGERT_DIGITS)} give eighteen. Fifty are a safe choice.",
    )


def _determinant_decades(route: Route, size: int) -> Any:
    basis, energy = Basis(size, 0.5), rough_level(CUBIC, 0)
    if route.pick(True, False):
        return mp.log10(abs(Determinant(CUBIC, basis).value(mpc(energy))))
    matrix = dense(double_band(rough_well(CUBIC), basis)) - energy * np.eye(size)
    return np.linalg.slogdet(matrix)[1] / np.log(10)


def _explain_underflow() -> tuple[str, str]:
    small, large = (decimal(_determinant_decades(FIRST, size), 3) for size in (120, 300))
    return (
        "Within 1e-4 of the ground state, at θ = 0.5 and basis frequency 1, log10 |det| is "
        f"{small} for N = 120 and {large} for N = 300.",
        "The determinant grows about as N!, and so overflows a double in a large basis. Iterating "
        "on h(E) avoids that just as well.",
    )


CLAIMS = [
    claim(
        "precision.determinant-underflows",
        PLACE,
        "The determinant of H(θ) − E underflows.",
        Number(
            "0",
            {f"N = {size}": at(_determinant_decades, size) for size in (120, 300)},
            relation="<",
            title="log10 |det| near the ground state",
        ),
        reading="In the paper's units, ħ = m = ω_a = 1; any determinant below 1 would count.",
        if_wrong=IfWrong(_explain_underflow, impact="None."),
    ),
    claim(
        "precision.fifty-digits",
        PLACE,
        "Fifty working digits are needed to get the cubic Γ_0.",
        Number(
            str(_TABLE_DIGITS),
            at(_reached, 25, _TABLE_DIGITS),
            relation="<",
            title="Right digits of Γ_0 at 25 working digits, counted up to the 5 of Table I",
        ),
        Number(
            str(_SIEGERT_DIGITS),
            at(_reached, 40, _SIEGERT_DIGITS),
            relation="<",
            title="Right digits at 40 working digits, counted up to the 18 of the Siegert check",
        ),
        reading=(
            "“Getting” Γ_0 was tried both as the five digits of Table I and as the eighteen of "
            "the Siegert check."
        ),
        if_wrong=IfWrong(_explain_fifty, impact="None: more digits than needed do no harm."),
    ),
    claim(
        "precision.double-fails",
        PLACE,
        "In double precision the cubic Γ_0 is lost to round-off.",
        Number(
            "0",
            _dense_digits,
            relation="=",
            title="Right digits of Γ_0 from a dense eigensolver, the median over five bases",
        ),
        reading=(
            "With a standard dense eigensolver. For the appendix's banded one, see "
            "precision.entirely-lost."
        ),
    ),
    claim(
        "precision.entirely-lost",
        PLACE,
        "In double precision the appendix's banded method keeps no digit of the cubic Γ_0.",
        Number(
            "0",
            lambda r: min(1, *_banded_digits(r)),
            relation="=",
            title="Right digits of Γ_0 in the worst of five bases, counted up to 1",
        ),
        reading="The word “entirely”, applied to the method that the same paragraph describes.",
        if_wrong=IfWrong(
            _explain_entirely_lost, impact="None: extended precision is still needed for Table I."
        ),
    ),
]
