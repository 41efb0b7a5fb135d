"""Each tunnelling factor at a list of temperatures, with its error or the reason for a blank."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.tunnelling import closed_forms
from gamow.numerics.tunnelling.barriers import Barrier
from gamow.numerics.tunnelling.thermal_average import exact_factor, kemble_factor

FACTORS = ("wigner", "bell", "skodje_truhlar", "eckart", "kemble", "exact")
Cell: TypeAlias = tuple[mpf, mpf] | str  # κ and the error of ln κ, or why there is none

_MOST_EXPONENT = 1e9  # of βU_b, for the factors that are computed in floats
SAFETY = 2  # on the largest change between the readings of a table
_TABLE_DIGITS = 7
_NO_FOOT = "the potential keeps falling on both sides, so the barrier has no height"


@dataclass(frozen=True)
class Shape:
    """ħω_b and the two heights in the reported unit, and the barrier itself if it is known."""

    quantum: mpf
    forward: mpf | None = None
    reverse: mpf | None = None
    barrier: Barrier | None = None

    @classmethod
    def of(cls, barrier: Barrier) -> "Shape":
        depths = sorted(foot.depth for foot in barrier.feet)
        quantum, low, high = (mpf(barrier.unit) * e for e in (barrier.omega_b, *depths))
        return cls(quantum, low, high, barrier)


def _missing(name: str, shape: Shape) -> str | None:
    """What the factor needs and does not have, at any temperature."""
    if name in ("kemble", "exact"):
        if not shape.barrier:
            return "the whole barrier is needed; give --path or --potential"
    elif not shape.quantum:
        return "the top is flat, so there is no ω_b"
    if name in ("wigner", "bell"):
        return None
    if shape.forward is None:
        return "the barrier's height is needed; give --barrier and --reverse-barrier"
    if mp.isinf(shape.forward):
        return _NO_FOOT
    if name == "eckart" and mp.isinf(shape.reverse):
        return "the potential keeps falling on one side, so there is no reverse barrier"
    return None


def _closed_value(name: str, shape: Shape, beta: mpf, digits: int) -> mpf | str:
    if name == "bell" and beta * shape.quantum > 2 * mp.pi * (1 - mp.sqrt(mp.eps)):
        return "it diverges at T_0, and has no meaning below"
    heights = () if name in ("wigner", "bell") else (shape.forward, shape.reverse)
    form: Callable[..., mpf] = getattr(closed_forms, name)
    try:
        # The integral adds its own guard digits, and is slow with ours.
        with mp.workdps(digits + 4 if name == "eckart" else mp.dps):
            return form(beta, shape.quantum, *heights)
    except ConvergenceError as error:
        return str(error)


def _closed(name: str, shape: Shape, beta: mpf, digits: int) -> Cell:
    value = _closed_value(name, shape, beta, digits)
    if isinstance(value, str):
        return value
    error = mpf(10) ** -(digits + 3)
    if not shape.barrier or shape.barrier.potential.curve.points:
        return value, error
    # A curve's ω_b and heights come from floats. They enter only through their product with β.
    moved = _closed_value(name, shape, beta * (1 + 10 * mpf(shape.barrier.rounding)), digits)
    if isinstance(moved, str):
        return moved
    return value, error + abs(mp.log(moved / value)) + 10 * shape.barrier.rounding


def _averaged(name: str, barrier: Barrier, betas: Sequence[mpf], tolerance: float) -> list[Cell]:
    reduced = np.array([float(beta * barrier.unit) for beta in betas])
    cells: list[Cell] = [f"U_b/k_B T is more than {_MOST_EXPONENT:g}"] * len(betas)
    usable = np.flatnonzero(reduced * barrier.height <= _MOST_EXPONENT)
    if len(usable):
        solve = exact_factor if name == "exact" else kemble_factor
        try:
            logarithms, errors = solve(barrier, reduced[usable], tolerance)
        except ConvergenceError as error:
            return [str(error)] * len(betas)
        for k, logarithm, bound in zip(usable, logarithms, errors, strict=True):
            found = bound < 0.1 and np.isfinite(logarithm)
            cells[k] = (mp.exp(logarithm), mpf(bound)) if found else "it did not converge"
    return cells


def _of_one_reading(name: str, shape: Shape, betas: Sequence[mpf], digits: int) -> list[Cell]:
    if reason := _missing(name, shape):
        return [reason] * len(betas)
    if shape.barrier and name in ("kemble", "exact"):
        return _averaged(name, shape.barrier, betas, max(10.0 ** -(digits + 1), 1e-10))
    return [_closed(name, shape, beta, digits) for beta in betas]


def _surviving(best: Cell, *others: Cell) -> Cell:
    if isinstance(best, str) or not others:
        return best
    changes = []
    for other in others:
        if isinstance(other, str):
            return f"with another reading of the table, {other}"
        changes.append(abs(mp.log(other[0] / best[0])))
    return best[0], best[1] + SAFETY * max(changes) + mpf(10) ** -(_TABLE_DIGITS + 1)


def column(name: str, shape: Shape, betas: Sequence[mpf], digits: int) -> list[Cell]:
    """The factor `name`. For a table, its error spans all readings of the rows."""
    others = [Shape.of(other) for other in shape.barrier.alternatives] if shape.barrier else []
    digits = min(digits, _TABLE_DIGITS) if others else digits
    columns = [_of_one_reading(name, each, betas, digits) for each in (shape, *others)]
    return [_surviving(*cells) for cells in zip(*columns, strict=True)]
