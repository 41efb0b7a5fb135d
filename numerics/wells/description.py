"""What was found in a smooth well, and what is assumed past its barriers, in words."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from gamow.numerics.wells.finding import place
from gamow.numerics.wells.smooth import LONGEST_RUN, Side, SmoothWell

_NEARER = np.geomspace(1e-12, 1, 200)
_EVEN = (np.arange(1000) + 0.5) / 1000


def level_count(well: SmoothWell, energy: float | None = None) -> float:
    """About the number of levels below `energy`, by default the top: the action over 2π."""
    energy, action = well.barrier if energy is None else energy, 0.0
    for side in well.sides:
        reach = min(abs(side.top if side.turns else side.end), 1e9)
        x = side.direction * reach * _NEARER
        inside = np.append(well.potential(x) < energy, False)
        x = x[min(int(np.argmin(inside)), len(x) - 1)] * _EVEN
        kinetic = np.nan_to_num(energy - well.potential(x), nan=0, neginf=0)
        action += float(np.sqrt(2 * np.maximum(kinetic, 0)).mean() * abs(x[-1]))
    return action / math.pi


def _agreed(well: SmoothWell, quantity: Callable[[SmoothWell], float], size: float = 0) -> str:
    """To the digits on which all readings agree, and none that are noise beside `size`."""
    value, *others = map(quantity, (well, *well.alternatives))
    noise = max(abs(value), size) * (3e-10 if well.potential.curve.analytic else 3e-6)
    doubt = max([noise, *(abs(other - value) for other in others if not math.isnan(other))])
    if doubt > abs(value) > 1e-3 * size:
        return f"roughly {value:.1g}"
    return f"{round(value, -math.ceil(math.log10(doubt))) + 0.0:.12g}"


def _where(well: SmoothWell, x: Callable[[SmoothWell], float]) -> str:
    size = abs(float(well.potential.length) * well.right.top)
    size *= 1000 if well.potential.curve.analytic else 1  # only floats locate a second well
    found = _agreed(well, lambda w: w.potential.given(x(w)), size)
    return f"x = {found} {well.scales.length_unit}".rstrip()


def _energy(well: SmoothWell, height: Callable[[SmoothWell], float], size: float = 0) -> str:
    value = _agreed(well, lambda w: height(w) * float(w.unit), size * float(well.unit))
    return value + " K" * well.scales.has_units


def _second_well(side: Side) -> tuple[float, float]:
    return side.turns[1] if side.far_side == "well" else (math.nan, math.nan)


def _asymptote(side: Side) -> float:
    return side.limit if side.far_side == "flat" else math.nan


def _beyond(well: SmoothWell, k: int) -> str:
    """What lies past the top on side k."""
    side = well.sides[k]
    start = f"Past the top at {_where(well, lambda w: w.sides[k].top)}"
    if side.far_side == "well":
        x = _where(well, lambda w: _second_well(w.sides[k])[0])
        depth = _energy(well, lambda w: _second_well(w.sides[k])[1], side.barrier)
        rim = _energy(well, lambda _: side.rim) if math.isfinite(side.rim) else None
        return (
            f"{start} lies a second well, at {x} and U = {depth}. It absorbs: the wave is "
            "outgoing, and nothing comes back"
            + (f". A level above its rim, at {rim}, passes over it" if rim else "")
        )
    if not math.isnan(side.dip):
        start = (
            f"The second well at {_where(well, lambda _: side.dip)} is too low or too shallow to "
            f"trap and absorb a level. {start}"
        )
    if side.far_side == "flat":
        limit = _energy(well, lambda w: _asymptote(w.sides[k]), side.barrier)
        return f"{start} the potential levels off at {limit}; the wave is outgoing"
    return f"{start} the potential keeps falling; the wave is outgoing"


def _out_of_reach(well: SmoothWell) -> Iterator[str]:
    for side in well.channels:
        if side.far_side != "well" and math.isfinite(side.settled):
            run = side.settled - side.top
            kinetic = np.nan_to_num(well.barrier - well.potential(side.top + run * _EVEN), nan=0)
            if np.sqrt(2 * np.maximum(kinetic, 0)).mean() * abs(run) > LONGEST_RUN:
                last = well.potential.given(side.settled)
                x = f"{float(f'{last:.3g}'):g} {well.scales.length_unit}".rstrip()
                waves = round(LONGEST_RUN / (2 * math.pi), -1)
                yield (
                    f"The potential has structure out to x = {x}. What lies more than about "
                    f"{waves:.0f} wavelengths past the barrier is left out"
                )


def _ends(well: SmoothWell) -> Iterator[str]:
    for side in well.sides:
        if math.isfinite(side.end) and len(side.turns) < 3:
            size = abs(float(well.potential.length) * well.right.top)
            x = place(well.potential.given(side.end), size)
            end = f"x = {x} {well.scales.length_unit}".rstrip()
            if side.is_wall:
                yield f"A hard wall stands at {end}"
            else:
                yield f"The potential ends or has a pole at {end}; the wave vanishes there"
    if not well.left.turns and well.left.limit < well.barrier:
        limit = _energy(well, lambda _: well.left.limit)
        yield (
            f"On the other side the potential levels off at {limit}, below the top: above that "
            "energy nothing holds the particle"
        )


def described(well: SmoothWell) -> tuple[str, ...]:
    """Lines for the echo of the input."""
    quantum, found = "ħω" if well.scales.has_units else "ω", []
    if well.is_curved:
        found.append(f"{quantum}_a = {_energy(well, lambda _: 1)}")
    if well.summit(well.right)[1] > 0:
        found.append(f"{quantum}_b = {_energy(well, lambda w: float(w.summit(w.right)[1]))}")
    found.append(f"U_b = {_energy(well, lambda w: w.barrier)}")
    lines = [f"{', '.join(found)}; energies count from the minimum, at {_where(well, lambda _: 0)}"]
    lines.append(_beyond(well, 1))
    if len(well.channels) == 2:
        other = _energy(well, lambda w: w.left.barrier)
        lines.insert(1, f"There are two escape channels, whose rates add; the other U_b = {other}")
        lines.append(_beyond(well, 0))
    return (*lines, *_out_of_reach(well), *_ends(well))
