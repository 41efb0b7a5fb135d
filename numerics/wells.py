"""Metastable polynomial wells, and their geometry in the units ħ = m = ω_a = 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import TypeAlias

from flint import arb, arb_poly, ctx

from gamow.numerics.errors import ConvergenceError, InputError
from gamow.numerics.precision import Real, exact, positive, to_arb, working_digits
from gamow.numerics.stationary import check_separable, sign_changes

MAX_POWER = 15


@dataclass(frozen=True)
class FamilyWell:
    """Eq. 22 with `barrier` = U_b/ħω_a. That and `omega_a` are right to `relative_error`."""

    power: int
    barrier: Fraction
    omega_a: Fraction = Fraction(1)
    relative_error: Fraction = Fraction(0)


@dataclass(frozen=True)
class PolynomialWell:
    """U(x) = Σ coefficients[k] x^k for ħ = m = 1, each coefficient right to `relative_error`."""

    coefficients: tuple[Fraction, ...]
    relative_error: Fraction = Fraction(0)

    @property
    def power(self) -> int:
        return len(self.coefficients) - 1


Well: TypeAlias = FamilyWell | PolynomialWell


@dataclass(frozen=True)
class Geometry:
    """A well moved to x_a = 0, opening to the right and scaled to x²/2 + …; all are enclosures.

    A flat minimum is scaled to x⁴/2 + …, or whichever power comes first.
    """

    potential: arb_poly
    top: arb
    barrier: arb
    omega_a: arb  # 1, or 0 at a flat minimum
    omega_b: arb
    unit: arb  # of energy, in the units in which the well was given


def family_well(power: int, barrier: Real) -> FamilyWell:
    """The well x²/2 − λx^p/p of Eq. 22 whose barrier is `barrier` times ħω_a high."""
    if not isinstance(power, Integral) or power < 3:
        raise InputError(f"the power must be an odd whole number, 3 or more, not {power}")
    if power % 2 == 0:
        raise InputError(f"the power must be odd: p = {power} gives two escape channels")
    if power > MAX_POWER:
        raise InputError(f"the power must be at most {MAX_POWER}, not {power}")
    return FamilyWell(int(power), positive(barrier, "the barrier height"))


def polynomial_well(coefficients: Sequence[Real], relative_error: Real = 0) -> PolynomialWell:
    """The well Σ coefficients[k] x^k, which must have one minimum and one escape channel."""
    values = [exact(value, "a coefficient") for value in coefficients]
    while values and values[-1] == 0:
        values.pop()
    if any(value and not 1e-300 <= abs(value) <= 1e300 for value in values):
        raise InputError("each coefficient must be zero or between 1e-300 and 1e300 in size")
    degree = len(values) - 1
    if degree > MAX_POWER:
        raise InputError(f"the degree of the potential must be at most {MAX_POWER}, not {degree}")
    if degree >= 2 and degree % 2 == 0 and values[-1] > 0:
        raise InputError("the potential rises on both sides: it has no escape channel")
    well = PolynomialWell(tuple(values), exact(relative_error, "the relative error"))
    check_separable(well.coefficients, well.relative_error)
    extrema = sign_changes(well.coefficients) if degree >= 2 else []
    if len(extrema) < 2:
        raise InputError("the potential has no well: it has no local minimum")
    if degree % 2 == 0:
        raise InputError("the potential falls on both sides: it has two escape channels")
    if len(extrema) > 2:
        raise InputError(f"the potential has {len(extrema) // 2} wells; it must have one")
    return well


def check_curved(well: Well) -> None:
    """Refuse a well on which the paper's semiclassical formulas have no meaning."""
    with working_digits(20):
        shape = geometry(well)
    if shape.omega_a == 0 or shape.omega_b == 0:
        flat = "minimum is flat (ω_a = 0)" if shape.omega_a == 0 else "top is flat (ω_b = 0)"
        raise InputError(
            f"the potential's {flat}, and the rate formulas need both frequencies; "
            "its resonances can still be computed"
        )


def spread(well: Well) -> arb:
    """The ball around 1 by which a parameter of `well` may be off."""
    return arb(1, to_arb(well.relative_error).abs_upper())


def geometry(well: Well) -> Geometry:
    """The geometry of `well` at the working precision."""
    return _geometry(well, ctx.prec)


@lru_cache(maxsize=256)
def _geometry(well: Well, bits: int) -> Geometry:
    if isinstance(well, FamilyWell):
        p, barrier = well.power, to_arb(well.barrier) * spread(well)
        top = (2 * p * barrier / (p - 2)).sqrt()
        potential = arb_poly([0, 0, 0.5, *[0] * (p - 3), -(top ** (2 - p)) / p])
        unit = to_arb(well.omega_a) * spread(well)
        return Geometry(potential, top, barrier, arb(1), arb(p - 2).sqrt(), unit)
    # Moving a distant minimum to the origin cancels digits.
    for extra in (64, 512, 4096):
        with ctx.workprec(bits + extra):
            shape = _polynomial_geometry(well)
        if shape and min(shape.barrier.rel_accuracy_bits(), shape.top.rel_accuracy_bits()) > bits:
            return shape
    raise ConvergenceError("the potential's coefficients do not fix its well to enough digits")


def _widened(slope: arb_poly, root: arb, scale: arb) -> arb | None:
    """A change of sign encloses the extremum of every polynomial within the stated error."""
    x, margin = root.mid(), (scale * arb(2) ** (-ctx.prec * 3 // 4)).mid()
    return arb(x, margin) if slope(x - margin) * slope(x + margin) < 0 else None


def _polynomial_geometry(well: PolynomialWell) -> Geometry | None:
    given = arb_poly([to_arb(c) * spread(well) for c in well.coefficients])
    sense = 1 if well.coefficients[-1] < 0 else -1
    (bottom, bottom_order), (top, top_order) = sign_changes(well.coefficients)[::sense]
    if well.relative_error:
        scale = abs(bottom) + abs(top)
        bottom, top = (_widened(given.derivative(), x, scale) for x in (bottom, top))
        if bottom is None or top is None:
            return None
    first = bottom_order + 1
    stiffness = 2 * given(arb_poly([bottom, 1]))[first]
    length = sense / stiffness.root(first + 2)
    unit = 1 / length**2
    moved = given(arb_poly([bottom, length])).coeffs()
    potential = arb_poly([*[0] * first, 0.5, *(c / unit for c in moved[first + 1 :])])
    top = (top - bottom) / length
    omega_b = (-potential.derivative().derivative()(top)).sqrt() if top_order == 1 else arb(0)
    return Geometry(potential, top, potential(top), arb(int(first == 2)), omega_b, unit)
