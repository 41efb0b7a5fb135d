"""A well given as a table of position and energy, such as a reaction path."""

from dataclasses import replace
from fractions import Fraction

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import Real
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.units.quantities import Quantity, read_quantity
from gamow.numerics.wells.description import described
from gamow.numerics.wells.finding import find_well
from gamow.numerics.wells.kinds.table_points import Columns, Source, read_points
from gamow.numerics.wells.kinds.table_reading import Basin, Reading
from gamow.numerics.wells.scales import Scales, read_position, read_scales
from gamow.numerics.wells.systems import System, echo


def _frequency(omega_a: Real, scales: Scales) -> Quantity:
    quantity = read_quantity(omega_a, "ω_a")
    if bool(quantity.unit) != scales.has_units:
        raise InputError(
            "give units to both ω_a and the table (--mass, --length-unit and --energy-unit), or "
            "to neither"
        )
    if not 1e-100 < quantity.value < 1e100:
        raise InputError(f"ω_a must be positive, from 1e-100 to 1e100, not {quantity.text}")
    return quantity


def _check_minimum(reading: Reading, basin: Basin, asked: bool) -> None:
    if reason := reading.lacks_a_minimum(basin):
        others = [other for other in reading.basins if not reading.lacks_a_minimum(other)]
        raise InputError(
            f"{reading.points.name} has no minimum on {'that' if asked else 'its higher'} side: "
            f"the energy {reason} where the table ends, on "
            f"{reading.points.places[0 if basin.side < 0 else -1]}. Extend it to the minimum, or "
            "give the well's frequency with --omega-a"
            + (f", or take the other well with --near {others[0].x:g}" if others else "")
        )


@public
def path_well(
    table: Source,
    *,
    columns: Columns = None,
    omega_a: Real | None = None,
    near: Real | None = None,
    wall: Real | None = None,
    mass: Real | None = None,
    length_unit: str | None = None,
    energy_unit: str | None = None,
) -> System:
    """The well of a table of position and energy, such as a reaction path.

    A quintic spline follows the points as closely as their last decimal warrants, and is continued
    past both ends as the result's ``echo`` says. `resonances` and `rates` also solve other curves
    that fit the table as well, and keep only the digits on which all agree.

    Parameters
    ----------
    table : str, path, or a pair of arrays
        A text file as a program or a spreadsheet saves it, or ``(positions, energies)``. It has 8
        to 20,000 rows, in any order, and the energies may count from any zero.
    columns : str or pair, optional
        The file's columns of position and energy, by name or by number from 1, such as
        ``"s,energy"`` or ``(1, 3)``. By default they are the first two.
    omega_a : str or float, optional
        The well's frequency, such as ``"1700 cm-1"``. The table then gives only the barrier: the
        levels are ħω_a(n + ½) above its lowest point on the well's side, with the period 2π/ω_a.
    near : float, optional
        A position in the well. By default the well is on the higher side of the barrier.
    wall : float, optional
        The position of a hard wall on the left of the well.
    mass : str or float, optional
        Such as ``"1 amu"``, which is also the mass of a path in √amu·bohr. A bare number, by
        default 1, is in units with ħ = k_B = 1.
    length_unit, energy_unit : str, optional
        The units of the two columns, such as ``"bohr"`` and ``"hartree"``. Give both and a mass
        with its unit, or none of the three.

    Returns
    -------
    System
        For `resonances`, `rates` and `factors`. With units, these give energies in K and rates
        in 1/s.

    Raises
    ------
    InputError
        If a row cannot be read, a position is repeated, or the table has too few points, no
        barrier, or no minimum and no `omega_a`.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.linspace(-4, 6, 41)
    >>> well = path_well((x, np.round(x**2 / 2 - x**3 / 10, 5)))
    >>> f"{float(well.energies()[2]):.4f}"  # U_b = 50/27
    '1.8519'
    """
    scales = read_scales(mass, length_unit, energy_unit)
    place, edge = read_position(near, "--near", scales), read_position(wall, "--wall", scales)
    frequency = None if omega_a is None else _frequency(omega_a, scales)
    reading = Reading(read_points(table, columns, scales))
    basin = reading.chosen(None if place is None else float(place))
    lines, way = [], None
    if frequency:
        way = reading.stopping_way(float(scales.mass * (frequency.value / scales.energy) ** 2))
        lines = [
            echo("ω_a", frequency, frequency=True),
            "The table gives only the barrier: the levels are ħω_a(n + ½) above its lowest point "
            "on the well's side, and the period is 2π/ω_a",
        ]
    elif edge is None or basin.side >= 0 or edge < reading.points.x[0] - 1e-9 * abs(basin.span[1]):
        _check_minimum(reading, basin, near is not None)
        way = reading.closing_way(basin) if basin.side else None
    inside = Fraction(basin.x) if edge is None else max(Fraction(basin.x), edge)
    best, *others = (find_well(curve, scales, inside, edge) for curve in reading.curves(basin, way))
    well = replace(best, alternatives=tuple(others))
    # With ω_a given, the curvature at the curve's own minimum means nothing.
    found = described(replace(well, is_curved=False) if frequency else well)
    return System(
        well,
        scales.has_units,
        (*reading.described(basin, way), *lines, *found),
        scales=scales,
        given_omega_a=frequency.value if frequency else None,
    )
