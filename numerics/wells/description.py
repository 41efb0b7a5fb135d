"""What was found in a smooth well, and what is assumed past its barriers, in words."""

import math

import numpy as np

from gamow.numerics.wells.finding import place
from gamow.numerics.wells.smooth import Side, SmoothWell


def level_count(well: SmoothWell) -> float:
    """The action at the barrier top over 2π: about the number of levels below it."""
    left = well.left
    reach = -well.right.top
    stop = left.top if left.turns else left.end
    while reach > stop and well.potential(reach) < well.barrier and reach > -1e9:
        reach *= 2
    x = np.linspace(max(reach, stop), well.right.top, 4001)[1:]
    kinetic = np.nan_to_num(well.barrier - well.potential(x), nan=0, neginf=0)
    return float(np.sqrt(2 * np.maximum(kinetic, 0)).sum() * (x[1] - x[0]) / math.pi)


def _where(well: SmoothWell, x: float) -> str:
    size = abs(float(well.potential.length) * well.right.top)
    return f"x = {place(well.potential.given(x), size)} {well.scales.length_unit}".rstrip()


def _energy(well: SmoothWell, height: float, digits: int = 7) -> str:
    return f"{height * float(well.unit):.{digits}g}{' K' * well.scales.has_units}"


def _beyond(well: SmoothWell, side: Side) -> str:
    start = f"Past the top at {_where(well, side.top)}"
    if side.far_side == "well":
        x, depth = side.turns[1]
        depth = 0 if abs(depth) < 1e-9 * side.barrier else depth
        return (
            f"{start} lies a second well, at {_where(well, x)} and U = {_energy(well, depth)}. It "
            "absorbs: the wave is outgoing, and nothing comes back"
        )
    if side.far_side == "flat":
        limit = 0 if abs(side.limit) < 1e-9 * side.barrier else side.limit
        return f"{start} the potential levels off at {_energy(well, limit)}; the wave is outgoing"
    return f"{start} the potential keeps falling; the wave is outgoing"


def described(well: SmoothWell) -> tuple[str, ...]:
    """Lines for the echo of the input."""
    digits = 10 if well.potential.curve.analytic else 5
    omega_b = float(well.summit(well.right)[1])
    quantum = "ħω" if well.scales.has_units else "ω"
    frequencies = (
        f"{quantum}_a = {_energy(well, 1, digits)}, " * well.is_curved
        + f"{quantum}_b = {_energy(well, omega_b, digits)}, " * bool(omega_b)
    )
    lines = [
        f"{frequencies}U_b = {_energy(well, well.barrier, digits)}; energies count from the "
        f"minimum, at {_where(well, 0)}"
    ]
    if len(well.channels) == 2:
        lines.append(
            "There are two escape channels, whose rates add; the other barrier is "
            f"{_energy(well, well.left.barrier, digits)} high"
        )
    lines += [_beyond(well, side) for side in well.channels]
    lines += [f"A hard wall stands at {_where(well, s.end)}" for s in well.sides if s.is_wall]
    if not well.left.turns and well.left.limit < well.barrier:
        lines.append(
            f"On the other side the potential levels off at {_energy(well, well.left.limit)}, "
            "below the top: above that energy nothing holds the particle"
        )
    return tuple(lines)
