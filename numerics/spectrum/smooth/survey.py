"""All the low resonances of a smooth well at once, to a few digits, from one dense matrix."""

import math
from dataclasses import replace

import numpy as np

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.spectrum.smooth.contours import STEEP, Contour, Style, contours, is_bound
from gamow.numerics.spectrum.smooth.elements import Eigenstate, eigenstate
from gamow.numerics.spectrum.smooth.mesh import Mesh, mesh
from gamow.numerics.wells.curve import Array
from gamow.numerics.wells.description import level_count
from gamow.numerics.wells.smooth import SmoothWell

FLOAT_DIGITS = 12
_MOST_NODES = 3000
_LEAST_SHARE = 0.1  # of a state's norm that lies in the well
_NARROW = 0.05  # Γ over the spacing, below which a level's nodes can be counted


def _lengthened(grid: Mesh) -> Mesh:
    """Ever longer elements at a flat end, in which the slow waves near its threshold die away."""
    more = []
    for contour, (end, before) in zip(grid.contours, grid.corners[[[0, 1], [-1, -2]]], strict=True):
        is_flat = math.isfinite(contour.side.limit) and contour.side.far_side != "well"
        added = end + (end - before) * np.cumsum(2.5 ** np.arange(1, 6))
        if is_flat and contour.continued:
            with np.errstate(all="ignore"):
                excess = abs(contour.continued(np.append(end, added)) - contour.side.limit)
            more.append(added[np.cumprod(excess[1:] <= excess[0] + 1e-9).astype(bool)])
        else:
            more.append(added[:0])
    axis = slice(grid.axis.start + len(more[0]), grid.axis.stop + len(more[0]))
    return replace(grid, corners=np.concatenate([more[0][::-1], grid.corners, more[1]]), axis=axis)


def _mesh(well: SmoothWell, pair: tuple[Contour, Contour], highest: float) -> Mesh:
    return _lengthened(mesh(well, pair, np.array([highest / 2, highest]), 11, 9.0, 1e-3))


def _candidates(well: SmoothWell, highest: float, style: Style) -> list[complex]:
    """The eigenvalues up to about `highest` whose states live in the well, lowest first."""
    grid = _mesh(well, contours(well, complex(highest), 5, style, widths=False), highest)
    if len(grid.nodes) > _MOST_NODES:
        raise ConvergenceError(f"the survey of the levels needs more than {_MOST_NODES} points")
    matrix = np.diag(grid.weights * grid.potential)
    np.add.at(matrix, (grid.index[:, :, None], grid.index[:, None, :]), grid.stiffness)
    root = np.sqrt(grid.weights[1:-1])
    values, vectors = np.linalg.eig(matrix[1:-1, 1:-1] / np.outer(root, root))
    squares: Array = vectors**2
    share = abs(grid.between_tops[1:-1] @ squares / squares.sum(axis=0))
    chosen = (share > _LEAST_SHARE) & (abs(values) < 1.5 * highest) & (values.imag < 0.01 * highest)
    return sorted(values[chosen].tolist(), key=abs)


def located(
    well: SmoothWell, guess: complex, style: Style = STEEP, extra_order: int = 0
) -> Eigenstate:
    """The state near `guess` in floats, on a contour that was planned for its own energy."""
    for _ in range(4):
        state = eigenstate(well, guess, FLOAT_DIGITS, style, extra_order)
        found = state.eigenvalue
        room = min(abs(guess), *(abs(guess - side.floor) for side in well.sides))
        if abs(found - guess) < 0.01 * room and is_bound(well, found.real) == is_bound(
            well, guess.real
        ):
            return state
        guess = found
    raise ConvergenceError("a level moves with its contour, and so is no resonance")


def _confirmed(well: SmoothWell, candidates: list[complex], count: int | None) -> list[Eigenstate]:
    """Those that stay put on two other contours; the rotated continuum does not."""
    states: list[Eigenstate] = []
    for guess in candidates:
        if len(states) == count or (count is None and guess.real > 1.02 * well.barrier):
            break
        try:
            state = located(well, guess)
            value = state.eigenvalue
            if abs(value.imag) > 1e-3 * abs(value):
                value = located(well, value, STEEP.gentler(1)).eigenvalue
        except ConvergenceError:
            if abs(guess.imag) < 1e-6 * abs(guess):
                raise
            continue
        is_new = all(abs(value - known.eigenvalue) > 1e-4 * abs(value) for known in states)
        is_firm = abs(value - state.eigenvalue) < 0.01 * abs(value.imag) + 1e-6 * abs(value)
        if is_new and is_firm and abs(value - guess) < 0.1 * abs(guess):
            states.append(state)
    return states


def _height_of(well: SmoothWell, count: float) -> float:
    """An energy with about `count` levels below it."""
    energy = min(1.0, well.barrier)
    while (ratio := count / max(level_count(well, energy), 1e-3)) > 1:
        energy *= min(max(ratio, 1.03), 2)
    return energy


def survey(well: SmoothWell, count: int | None) -> list[Eigenstate]:
    """The lowest `count` states; or those below the top, and perhaps one just above it."""
    highest = _height_of(well, count + 0.5) if count else 1.02 * well.barrier
    states: list[Eigenstate] = []
    for attempt in range(3 if count else 1):
        style = replace(STEEP, angle=STEEP.angle * (1 + attempt / 2))
        found = _confirmed(well, _candidates(well, highest * 1.5**attempt, style), count)
        if len(states := max(states, found, key=len)) == count:
            break
    spacing = (
        min(1.0, well.barrier) / 2 if len(states) < 2 else abs(states[-1].eigenvalue) / len(states)
    )
    for n, state in enumerate(states):
        energy = state.eigenvalue
        if energy.real < well.barrier and -energy.imag < _NARROW * spacing and state.zeros != n:
            raise ConvergenceError(f"level {n} could not be located")
    if count and len(states) < count:
        raise ConvergenceError(
            f"only the lowest {len(states)} level{'s' * (len(states) != 1)} could be located; the "
            "next is too broad to tell from the continuum"
        )
    if not count and len(states) < level_count(well) - 1:
        raise ConvergenceError(f"level {len(states)} could not be located")
    return states
