"""Resonances: their positions, their widths, and how well both are known."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.precision import MAX_DIGITS, decades, decimal, established_digits
from gamow.numerics.arithmetic.results import Tabular


@dataclass(frozen=True)
class Resonance:
    """A level of a well, with the eigenvalue E − iħΓ/2.

    The numbers are mpmath's, with all their digits. They take a format such as ``.3e``, and
    ``np.log`` of a width is right even if the width is too small for a float.

    Attributes
    ----------
    n : int
        Its place in the well, from 0.
    energy : mpmath.mpf
        E, counted from the well's minimum; in K if the well has units.
    gamma : mpmath.mpf
        The decay rate Γ; in 1/s if the well has units. It is zero for a bound state.
    energy_error, gamma_error : mpmath.mpf
        Estimates of the absolute errors of both.
    """

    n: int
    energy: mpf
    gamma: mpf
    energy_error: mpf
    gamma_error: mpf

    @property
    def eigenvalue(self) -> mpc:
        """E − iΓ/2, for a level in units with ħ = 1."""
        # Built from its parts, so that it is not rounded to the caller's precision.
        return mp.make_mpc((self.energy._mpf_, mp.fneg(mp.ldexp(self.gamma, -1), exact=True)._mpf_))

    @property
    def bound(self) -> bool:
        """Whether it has no way out, and so no width."""
        return not self.gamma

    @property
    def digits(self) -> int:
        """The digits established in both the position and the width."""
        pairs = (self.energy, self.energy_error), (self.gamma, self.gamma_error)
        return min(established_digits(*pair) for pair in pairs if any(pair))


def established(value: mpf, error: mpf, most: int) -> str | None:
    """`value` to the digits that `error` leaves standing; None if even the first is in doubt.

    >>> established(mpf("8.137"), mpf("0.008"), 9), established(mpf(3), mpf(2), 9)
    ('8.14', None)
    """
    if not value:
        return None if error else "0"
    if decades(error) > math.floor(decades(abs(value))):
        return None
    return decimal(value, min(max(1, established_digits(value, error)), most))


class Resonances(list[Resonance], Tabular):
    """A list of `Resonance`, lowest first, which is also a table.

    ``pandas.DataFrame(levels.columns())`` gives it in floats, and Jupyter shows it as a table.

    Attributes
    ----------
    inputs : tuple of str
        How the well was read, and what is assumed past its barrier.
    has_units : bool
        If so, energies are in K and widths in 1/s.
    digits : int
        The number of digits that were asked for.
    warnings : tuple of str
        Why a level has fewer digits than that, if any has.
    """

    def __init__(
        self,
        levels: Iterable[Resonance] = (),
        inputs: Sequence[str] = (),
        has_units: bool = False,
        digits: int = MAX_DIGITS,
        warnings: Sequence[str] = (),
    ) -> None:
        super().__init__(levels)
        self.inputs, self.has_units = tuple(inputs), has_units
        self.digits, self.warnings = digits, tuple(warnings)

    def _cells(self) -> Mapping[str, Sequence[Any]]:
        names = [field.name for field in fields(self[0] if self else Resonance)]
        return {name: [getattr(level, name) for level in self] for name in (*names, "bound")}

    def _logarithmic(self) -> Collection[str]:
        return [name for name in self._cells() if name.endswith("gamma")]

    def _shown(self) -> Mapping[str, Sequence[Any]]:
        cells, most = dict(self._cells()), min(self.digits, 12)
        for name in ("energy", "gamma"):
            pairs = zip(cells[name], cells.pop(f"{name}_error"), strict=True)
            cells[name] = [established(*pair, most) or "not established" for pair in pairs]
        return cells

    def _notes(self) -> Sequence[str]:
        units = ["Energies are in K, and widths in 1/s"] * self.has_units
        return [*units, *self.inputs, *self.warnings]
