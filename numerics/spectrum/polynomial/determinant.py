"""The appendix's solver: Newton's iteration on h(E) = 1 / (d/dE ln det[H(θ) − E]).

Every operation is rounded to the working precision, so it shows what a given precision achieves.
"""

import gmpy2
from flint import acb
from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_acb
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis, precise_band
from gamow.numerics.wells.polynomial import Well

_MAX_STEPS = 30


def _to_gmpy(number: acb) -> gmpy2.mpc:
    parts = (part.mid().man_exp() for part in (number.real, number.imag))
    return gmpy2.mpc(*(int(m) * gmpy2.exp2(int(e)) for m, e in parts))


def _to_mpmath(number: gmpy2.mpc) -> mpc:
    if not gmpy2.is_finite(number):
        raise ConvergenceError("the LU factorisation broke down")
    parts = (part.as_mantissa_exp() for part in (number.real, number.imag))
    return mpc(*(mpf((int(mantissa), int(exponent))) for mantissa, exponent in parts))


class Determinant:
    """det[H(θ) − E] by banded LU at the working precision."""

    def __init__(self, well: Well, basis: Basis) -> None:
        self.context = gmpy2.context(precision=mp.prec)
        lower = precise_band(well, basis)[well.power :].T
        with gmpy2.context(self.context):
            self.columns = [
                [_to_gmpy(acb(element)) for element in column[: basis.size - n]]
                for n, column in enumerate(lower)
            ]

    def _factorise(self, energy: mpc) -> tuple[mpc, mpc]:
        """The determinant and its logarithmic derivative. The matrix is symmetric: LU is LDLᵀ."""
        with gmpy2.context(self.context):
            shift, zero = _to_gmpy(to_acb(energy)), gmpy2.mpc(0)
            values = [[column[0] - shift, *column[1:]] for column in self.columns]
            slopes = [[zero - 1, *[zero] * (len(column) - 1)] for column in self.columns]
            product, derivative = zero + 1, zero
            for n, (value, slope) in enumerate(zip(values, slopes, strict=True)):
                pivot = value[0] or gmpy2.mpc(gmpy2.exp2(-mp.prec))
                inverse = 1 / pivot
                product *= pivot
                derivative += slope[0] * inverse
                for i in range(1, len(value)):
                    factor = value[i] * inverse
                    factor_slope = (slope[i] - factor * slope[0]) * inverse
                    target, target_slope = values[n + i], slopes[n + i]
                    for j in range(i, len(value)):
                        target[j - i] -= factor * value[j]
                        target_slope[j - i] -= factor_slope * value[j] + factor * slope[j]
            return _to_mpmath(product), _to_mpmath(derivative)

    def value(self, energy: mpc) -> mpc:
        return self._factorise(energy)[0]

    def h(self, energy: mpc) -> mpc:
        return 1 / self._factorise(energy)[1]

    def zero(self, guess: mpc | complex, tolerance: mpf) -> mpc:
        """The eigenvalue that E ← E − h(E) reaches, at `tolerance` or at the round-off floor."""
        energy, previous = mpc(guess), mp.inf
        for _ in range(_MAX_STEPS):
            step = self.h(energy)
            if previous < mp.sqrt(mp.eps) and abs(step) > previous / 4:
                return energy
            energy, previous = energy - step, abs(step)
            if previous < tolerance:
                return energy
        raise ConvergenceError("the determinant iteration did not settle")
