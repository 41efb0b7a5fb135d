"""One resonance: its position, its width, and how well both are known."""

from dataclasses import dataclass

from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.precision import (
    established_digits,
)


@dataclass(frozen=True)
class Resonance:
    """Level `n` with the eigenvalue `energy` − iħ`gamma`/2, and estimates of the two errors."""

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
    def digits(self) -> int:
        """The digits established in both the position and the width."""
        pairs = (self.energy, self.energy_error), (self.gamma, self.gamma_error)
        return min(established_digits(*pair) for pair in pairs)
