"""Find the well in a curve: choose the minimum, and walk away from it on both sides."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np
from flint import arb

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import to_arb, working_digits
from gamow.numerics.wells.curve import Array, Curve
from gamow.numerics.wells.landscape import Turn, polished, sampled, turns
from gamow.numerics.wells.scales import Scales
from gamow.numerics.wells.smooth import FRAME_DIGITS, Potential, Side, SmoothWell, flat_below

_MINIMA_LISTED = 6
_MOST_TURNS = 12  # on one side; a curve with more is taken to go on turning
_LEAST_ACTION = math.pi / 2  # of a well that holds a level
_MOST_BENDS = 60
_OUTWARDS = np.geomspace(1e-3, 1e12, 15 * 160)  # in units of the well's size


def _grid(curve: Curve, wall: Fraction | None, *more: Array) -> Array:
    x = np.concatenate([curve.search_points(), *more])
    return np.unique(x if wall is None else np.append(x[x > float(wall)], float(wall)))


def minima(curve: Curve, near: float, wall: Fraction | None) -> list[Turn]:
    """The first few minima, by their distance from `near`. One may rest against the wall."""
    x, u = sampled(curve, _grid(curve, wall))
    if not len(x):
        raise InputError(
            "the potential has no real value" + " beyond the wall" * (wall is not None)
        )
    # The two walks overlap, since a turn shows only between a fall and a rise.
    centre = int(np.searchsorted(x, near))
    walks = []
    for step in (1, -1):
        behind = x[:centre][::-1] if step > 0 else x[centre:]
        back = list(islice(turns(curve, behind, (u[:centre][::-1] if step > 0 else u[centre:])), 2))
        start = int(np.searchsorted(x, back[-1].x)) if len(back) == 2 else (0 if step > 0 else -1)
        ahead = islice(turns(curve, x[start::step], u[start::step]), 4 * _MINIMA_LISTED)
        walks.append([t for t in ahead if t.is_minimum and math.isfinite(t.height)])
    found = walks[0] + [t for t in walks[1] if not any(o.low < t.x < o.high for o in walks[0])]
    if wall is not None and x[0] == float(wall):
        first = next(turns(curve, x, u), None)
        if u[-1] > u[0] if first is None else not first.is_minimum:
            found.append(Turn(x[0], u[0], True, x[0], x[0]))
    return sorted(found, key=lambda turn: abs(turn.x - near))[: _MINIMA_LISTED + 1]


def place(x: float, size: float) -> str:
    """A position, without the digits that are noise beside `size`."""
    return f"{round(x, 6 - math.floor(math.log10(size))) + 0.0:.12g}"


def chosen_minimum(curve: Curve, near: Fraction | None, wall: Fraction | None) -> Turn:
    found = minima(curve, float(near if near is not None else wall or 0), wall)
    if not found:
        raise InputError("the potential has no well: it has no local minimum")
    if near is None and not np.isfinite(curve.values(np.zeros(1))[0]):
        found = [turn for turn in found if turn.x > 0] or found  # x is a radius
    if near is None and len(found) > 1:
        listed = sorted(turn.x for turn in found[:_MINIMA_LISTED])
        gap = 100 * min(np.diff(listed))
        places = ", ".join(place(x, gap) for x in listed)
        more = len(found) > _MINIMA_LISTED
        raise InputError(
            f"the potential has {'many' if more else len(found)} wells, with minima at x = {places}"
            f"{' and more' * more}; choose one with --near X"
        )
    return found[0]


def half_width(curve: Curve, bottom: Turn, mass: float, wall: Fraction | None) -> float:
    """The distance d at which U has changed by 1/2md², or in a weak well comes nearest to that."""
    distances = np.geomspace(1e-60, 1e60, 120 * 40)
    strength = np.zeros(len(distances))
    for x in (bottom.x + distances, bottom.x - distances):
        with np.errstate(all="ignore"):
            u = curve.values(x)
            change = abs(u - bottom.height) - curve.uncertainty(x, u)
            there = (x != bottom.x) & (x > (-math.inf if wall is None else float(wall)))
            strength = np.fmax(strength, np.where(there, 2 * mass * distances**2 * change, 0))
    return float(distances[np.argmax(np.minimum(strength, 1))])


def _limit(u: Array, height: float) -> float:
    """Where values that were taken ever farther out are heading."""
    tail = u[-min(len(u), 400) :]
    if np.ptp(tail) <= 1e-6 * height:
        return float(u[-1])
    return math.inf if tail[-1] > tail[0] else -math.inf


def _ripples(potential: Potential, start: float) -> Array:
    """Where the fourth difference changes its sign past `start`, on a function's even witnesses."""
    x, u = potential.witnesses
    difference, curve = np.diff(u, 4), potential.curve
    values = float(potential.bottom) + u * float(potential.quantum)
    doubt = curve.uncertainty(potential.given(x), values) / float(potential.quantum)
    visible = abs(difference) > 100 * doubt[2:-2]
    changes = x[2:-2][visible][1:][np.diff(np.sign(difference[visible])) != 0]
    return np.asarray(changes[changes / start > 1])


def _settled(potential: Potential, x: Array, start: float, height: float) -> float:
    """The last place where U'' or U'''' changes its sign and is large enough to reflect a wave."""
    curve, length = potential.curve, float(potential.length)
    last, x = start, x[abs(x) > abs(start)][:: 1 if curve.analytic else 8]
    scale = abs(curve.values(potential.given(x)) - float(potential.bottom))
    least = (1e-13 if curve.analytic else 1e-6) * (scale + height * float(potential.quantum))
    for order in (2, 4) if curve.analytic else (2,):
        with np.errstate(all="ignore"):
            size = curve.values(potential.given(x), order) * (length * start) ** order
        visible = abs(size) > least
        changes = np.flatnonzero(np.diff(np.sign(size[visible])))
        if len(changes) > _MOST_BENDS and not curve.knots:
            return math.copysign(math.inf, start)
        last = max([last, *x[visible][changes + 1]], key=abs)
    if not (curve.analytic or curve.knots):
        last = max(
            [last, *_ripples(potential, start)[:: int(np.sign(start))][:_MOST_BENDS]], key=abs
        )
    return float(max([last, *potential.knots[potential.knots * start > 0]], key=abs))


def _outwards(
    potential: Potential, direction: int, grid: Array, wall: Fraction | None
) -> tuple[Array, Array, Fraction | None]:
    """Positions and values from the minimum to where the curve ends, and that end if it has one."""
    curve, origin = potential.curve, float(potential.origin)
    x = np.append(origin, grid[direction * (grid - origin) > 0][::direction])
    x = x[abs(potential.reduced(x)) <= 1.01 * _OUTWARDS[-1]]
    u, end = curve.values(x), wall if direction < 0 else None
    count = len(x) if np.isfinite(u).all() else int(np.argmin(np.isfinite(u)))
    if 0 < count < len(x) and (end is None or x[count] > float(end)):
        # Floats may overflow where the curve goes on; only Arb can tell that from an edge.
        goes_on = curve.at(arb(x[count])).is_finite() if curve.analytic else abs(x[count]) > 100
        if not goes_on:
            end = Fraction(_edge(curve, x[count - 1], x[count]))
    return x[:count], u[:count], end


def _action(x: Array, kinetic: Array, top: float) -> float:
    """∫p dx beyond the top."""
    return float(np.sqrt(2 * np.maximum(kinetic, 0)) @ (abs(np.gradient(x)) * (abs(x) > abs(top))))


def _traps(side: Side, x: Array, u: Array) -> bool:
    """Whether what follows the first top reaches above our minimum, and has room for a level."""
    rim = max([side.limit, *(height for _, height in side.turns[2::2])])
    if not math.isfinite(side.settled) or rim == math.inf:
        return True
    depth = np.maximum.accumulate(np.append(u, side.limit)[::-1])[:0:-1] - u
    return rim > 0 and _action(x, depth * (depth > 1e-9 * side.barrier), side.top) > _LEAST_ACTION


def _side(potential: Potential, direction: int, grid: Array, wall: Fraction | None) -> Side:
    """For a `potential` that is not mirrored."""
    curve = potential.curve
    given, values, edge = _outwards(potential, direction, grid, wall)
    met: list[Turn] = []
    limit = math.nan
    for turn in islice(turns(curve, given, values), _MOST_TURNS + 1):
        if not math.isfinite(turn.height):
            edge, limit = Fraction(turn.x), turn.height
            break
        if len(met) < _MOST_TURNS and (met or not turn.is_minimum):
            met.append(turn)

    def reduced(height: Any) -> Any:
        with np.errstate(all="ignore"):
            return (height - float(potential.bottom)) / float(potential.quantum)

    exact_end = None if edge is None else (to_arb(edge) - potential.origin) / potential.length
    end = direction * math.inf if exact_end is None else float(exact_end)
    is_wall, x, u = edge is not None and edge == wall, potential.reduced(given), reduced(values)
    places = [(float(potential.reduced(turn.x)), reduced(turn.height)) for turn in met]
    if math.isnan(limit) and len(met) < _MOST_TURNS:
        if edge is not None and len(met) % 2:
            places.append((end, float(u[-1])))
        limit = math.inf if edge is not None else _limit(u, places[0][1] if met else abs(u[-1]))
    top = (polished(curve, met[0]) - potential.origin) / potential.length if met else None
    if top is not None:
        places[0] = float(top), float(potential.at(top))
    if limit == math.inf or len(met) == _MOST_TURNS:
        settled = direction * math.inf
    else:
        settled = _settled(potential, x[abs(x) < abs(end)], *(places or [(direction, limit)])[0])
    side = Side(direction, tuple(places), end, limit, settled, is_wall, top, exact_end)
    if (
        len(places) == 2
        and places[1][0] == end
        and _action(x, places[0][1] - u, side.top) < _LEAST_ACTION
    ):
        return replace(side, turns=(), exact_top=None)  # a mere shoulder before the wall
    if len(places) > 1 and curve.analytic and not _traps(side, x, u):
        return replace(side, turns=side.turns[:1], dip=places[1][0])
    if len(places) == 2 and curve.analytic and math.isfinite(settled):
        return replace(side, rim=limit)
    return side


def _edge(curve: Curve, inside: float, outside: float) -> float:
    """The first place at which the curve has no value."""
    for _ in range(12):
        x = np.linspace(inside, outside, 33)
        first = max(1, int(np.argmin(np.isfinite(curve.values(x)))))
        inside, outside = float(x[first - 1]), float(x[first])
    return outside


def _mirrored(side: Side) -> Side:
    return replace(
        side,
        direction=-side.direction,
        turns=tuple((-x, height) for x, height in side.turns),
        end=-side.end,
        settled=-side.settled,
        exact_top=None if side.exact_top is None else -side.exact_top,
        exact_end=None if side.exact_end is None else -side.exact_end,
        dip=-side.dip,
    )


def find_well(
    curve: Curve, scales: Scales, near: Fraction | None = None, wall: Fraction | None = None
) -> SmoothWell:
    """The well at the only minimum of `curve`, or at the one nearest to `near`.

    `wall` is a hard wall on the left. Both are in the curve's own units.
    """
    if near is not None and wall is not None and near < wall:
        raise InputError("the wall is on the left of the well, so --near cannot be below --wall")
    bottom = chosen_minimum(curve, near, wall)
    with working_digits(FRAME_DIGITS):
        mass, at_wall = to_arb(scales.mass), bottom.low == bottom.high
        origin = to_arb(wall or Fraction(0)) if at_wall else polished(curve, bottom)
        size = half_width(curve, bottom, float(mass), wall)
        height, slope, bend = curve.at(origin), *curve.series(origin, 3)[1:]
        natural = flat_below(curve) / (mass * arb(size) ** 4)
        is_curved = bool(bend > natural and (not at_wall or abs(slope) < natural * size))
        length = 1 / (2 * bend * mass).root(4) if is_curved else arb(size)
        frame = (value.mid() for value in (origin, length, height, 1 / (mass * length**2)))
        potential = Potential(curve, *frame)
        around = (float(origin) + side * float(length) * _OUTWARDS for side in (-1, 1))
        grid = _grid(curve, wall, *around, potential.given(potential.witnesses[0]))
        left, right = (_side(potential, direction, grid, wall) for direction in (-1, 1))
        if not (left.turns or right.turns):
            how = "rises" if min(left.limit, right.limit) == math.inf else "rises or levels off"
            raise InputError(
                f"the potential {how} on both sides, with no barrier: it has no escape channel"
            )
        if not right.turns or (left.turns and left.barrier < right.barrier * (1 - 1e-12)):
            potential = replace(potential, length=-potential.length)
            left, right = _mirrored(right), _mirrored(left)
    return SmoothWell(potential, scales, left, right, is_curved)
