"""One barrier, from its top down to a foot on either side. It needs no well."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

import numpy as np
from flint import arb

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import Real, to_fraction, to_mpf, working_digits
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.wells.curve import Array, Curve
from gamow.numerics.wells.finding import find_well, minima, place
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.kinds.formula import polynomial_curve
from gamow.numerics.wells.kinds.table_points import Columns, Source, read_points
from gamow.numerics.wells.kinds.table_reading import Reading
from gamow.numerics.wells.landscape import Turn, polished, sampled, turns
from gamow.numerics.wells.scales import Scales, read_position, read_scales
from gamow.numerics.wells.smooth import Potential, SmoothWell, flat_below
from gamow.numerics.wells.systems import System

_DISTANCES = np.geomspace(1e-30, 1e30, 60 * 100)
_LEVEL = 1e-14  # of the depth: so near to its asymptote, the curve has reached it


@dataclass(frozen=True)
class Foot:
    """Where the fall from the top ends. Past it the potential is taken to be flat."""

    x: float
    depth: float  # infinite if it falls for ever, and then `x` is only far away
    words: str


@dataclass(frozen=True, eq=False)
class Barrier:
    """A barrier as `factors` takes it. `path_barrier` and `parse_barrier` make one.

    Attributes
    ----------
    echo : tuple of str
        How the input was read.
    has_units : bool
        If so, temperatures are in kelvin. If not, ħ = k_B = 1.
    """

    potential: Potential  # with ħ = m = 1, and the top at x = 0 and U = 0
    unit: float  # of its energies, in the reported one
    omega_b: float  # zero at a flat top
    feet: tuple[Foot, Foot]  # on the left and on the right
    has_units: bool
    echo: tuple[str, ...] = ()
    alternatives: tuple["Barrier", ...] = ()  # other readings of the same table

    @property
    def height(self) -> float:
        """Above the higher foot, below which nothing passes."""
        return min(foot.depth for foot in self.feet)

    @property
    def rounding(self) -> float:
        """The relative error of its energies and of ω_b, as floats hold them."""
        if not self.potential.curve.analytic:
            return 1e-8
        return 1e-15 * 10.0 ** min(self.potential.lost_digits, 5)


def _outwards(curve: Curve, top: float, side: int, wall: Fraction | None) -> tuple[Array, Array]:
    x = np.unique(np.concatenate([top + side * _DISTANCES, curve.search_points()]))
    if wall is not None:
        x = np.append(float(wall), x[x > float(wall)])
    x = np.append(top, x[side * (x - top) > 0][::side])
    u = curve.values(x)
    count = len(x) if np.isfinite(u).all() else int(np.argmin(np.isfinite(u)))
    return x[:count], u[:count]


def _foot(potential: Potential, side: int, wall: Fraction | None) -> Foot:
    curve, top = potential.curve, float(potential.origin)
    x, u = _outwards(curve, top, side, wall)

    def at(end: float, words: str) -> Foot:
        reduced = float(potential.reduced(end))
        return Foot(reduced, -float(potential.at(arb(reduced))), words)

    turn = next((turn for turn in turns(curve, x, u) if turn.is_minimum), None)
    if turn and not math.isfinite(turn.height):
        raise InputError(
            f"the potential falls into a pole at x = {turn.x:.6g}; put a wall before it"
        )
    if turn:
        return at(float(polished(curve, turn)), "to a minimum past which it is taken to be flat")
    if wall is not None and x[-1] == float(wall):
        return at(x[-1], "to the wall, past which it is taken to be flat")
    depth, left = u[0] - u[-1], abs(u - u[-1])
    if left[abs(x - top) > abs(x[-1] - top) / 1.5].max() > 1e-9 * depth:
        return Foot(float(potential.reduced(x[-1])), math.inf, "")
    reached = x[1 + np.flatnonzero(left > _LEVEL * max(depth, abs(u[-1])))[-1]]
    return at(reached, "and levels off")


def _barrier_at(curve: Curve, scales: Scales, top: float, wall: Fraction | None) -> Barrier:
    mass = float(scales.mass)
    with working_digits(40), np.errstate(all="ignore"):
        height, _, bend = curve.series(arb(top), 3)
        falls = np.fmax(*(float(height) - curve.values(top + s * _DISTANCES) for s in (-1, 1)))
        length = float(_DISTANCES[np.argmax(2 * mass * _DISTANCES**2 * falls >= 1)])
        quantum = 1 / (mass * length**2)
        potential = Potential(curve, arb(top), arb(length), height.mid(), arb(quantum))
        feet = _foot(potential, -1, wall), _foot(potential, 1, wall)
    squared = -2 * float(bend) * length**2 / quantum
    omega_b = math.sqrt(squared) if squared > flat_below(curve) else 0.0
    return Barrier(potential, quantum * float(scales.energy), omega_b, feet, scales.has_units)


def _of_smooth(well: SmoothWell) -> Barrier:
    top = float(well.potential.origin + well.potential.length * well.right.exact_top)
    walls = [Fraction(well.potential.given(side.end)) for side in well.sides if side.is_wall]
    found = _barrier_at(well.potential.curve, well.scales, top, min(walls, default=None))
    others = len(well.channels) - 1
    where = f"{place(top, abs(float(well.potential.length)))} {well.scales.length_unit}".rstrip()
    return replace(
        found,
        echo=(f"Of the two barriers, the factors are for the lower, at x = {where}",) * others,
        alternatives=tuple(map(_of_smooth, well.alternatives)),
    )


def barrier_of(system: System) -> Barrier:
    """The barrier through which a well decays."""
    with working_digits(40):
        if system.smooth:
            found = _of_smooth(system.smooth)
            return replace(found, echo=(*system.echo, *found.echo))
        shape = geometry(system.whole_well())
        curve = polynomial_curve([to_fraction(to_mpf(c)) for c in shape.potential.coeffs()])
        scales = Scales(energy=to_fraction(to_mpf(shape.unit)))
        found = _barrier_at(curve, scales, float(shape.top), None)
    return replace(found, has_units=system.has_units, echo=system.echo)


def _tops(curve: Curve, wall: Fraction | None) -> list[Turn]:
    x = np.unique(curve.search_points())
    found = turns(curve, *sampled(curve, x if wall is None else x[x >= float(wall)]))
    return [t for t in islice(found, 40) if not t.is_minimum and math.isfinite(t.height)]


def curve_barrier(
    curve: Curve, scales: Scales, near: Fraction | None, wall: Fraction | None
) -> Barrier:
    """The only barrier of `curve`, or else that of its well at `near`."""
    tops = _tops(curve, wall)
    if not tops and len(minima(curve, 0, wall)) < 2:
        raise InputError("the potential has no barrier: it has no local maximum")
    with working_digits(40):
        if len(tops) != 1:
            return _of_smooth(find_well(curve, scales, near, wall))
        return _barrier_at(curve, scales, float(polished(curve, tops[0])), wall)


@public
def path_barrier(
    table: Source,
    *,
    columns: Columns = None,
    near: Real | None = None,
    wall: Real | None = None,
    mass: Real | None = None,
    length_unit: str | None = None,
    energy_unit: str | None = None,
) -> Barrier:
    """The barrier of a table of position and energy, which need not hold a well.

    Parameters
    ----------
    table, columns, wall, mass, length_unit, energy_unit
        As for `path_well`.
    near : float, optional
        Only for a table with several tops: a position in the well whose barrier is meant.

    Returns
    -------
    Barrier
        For `factors`.

    Raises
    ------
    InputError
        If a row cannot be read, a position is repeated, or there are too few points or no barrier.

    Examples
    --------
    >>> import numpy as np
    >>> from gamow.numerics import factors
    >>> x = np.linspace(-8, 8, 81)
    >>> eckart = path_barrier((x, 5 / np.cosh(x) ** 2))
    >>> f"{factors(eckart, beta=1).rows[0].factors['exact']:.3f}"
    '1.597'
    """
    scales = read_scales(mass, length_unit, energy_unit)
    inside, edge = read_position(near, "--near", scales), read_position(wall, "--wall", scales)
    reading = Reading(read_points(table, columns, scales))
    basin = reading.chosen(None if inside is None else float(inside))
    is_well = basin.side and not reading.lacks_a_minimum(basin)
    way = reading.closing_way(basin) if is_well else None
    best, *others = (
        curve_barrier(curve, scales, Fraction(basin.x), edge)
        for curve in reading.curves(basin, way)
    )
    echo = (*reading.described(basin, way), *best.echo)
    return replace(best, echo=echo, alternatives=tuple(others))
