"""Where a polynomial well has its minimum and its top, in the units ħ = m = ω_a = 1."""

from dataclasses import dataclass
from functools import lru_cache

from flint import arb, arb_poly, ctx

from gamow.numerics.arithmetic.errors import ConvergenceError, InputError
from gamow.numerics.arithmetic.precision import to_arb, working_digits
from gamow.numerics.wells.polynomial import FamilyWell, PolynomialWell, Well
from gamow.numerics.wells.stationary_points import sign_changes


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


def check_curved(well: Well) -> None:
    """Refuse a well on which the paper's semiclassical formulas have no meaning."""
    if not isinstance(well, Well):
        raise InputError(
            f"a well from family_well or polynomial_well is needed, not {type(well).__name__}"
        )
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
