"""Eigenvalues of H(θ) to many digits from one factorisation in double precision.

Only the residual (H − E)v is formed in high precision, in fixed-point integers. LAPACK turns it
into a correction of v, and the Rayleigh quotient vᵀHv/vᵀv of the complex symmetric matrix then
has twice the digits of v.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy  # its submodules load on first use
from flint import acb
from gmpy2 import isqrt, mpz
from mpmath import mp, mpc, mpf

from gamow.numerics.errors import ConvergenceError
from gamow.numerics.oscillator import Basis, ladder_form
from gamow.numerics.sketch import Array
from gamow.numerics.wells import Well

_integers = np.frompyfunc(mpz, 1, 1)
_FLOAT_BITS = 200  # fixed-point numbers are scaled to this size on their way to and from floats


class ShiftedBand:
    """The LU factors of H − σ in double precision."""

    def __init__(self, band: Array, shift: complex) -> None:
        self.width = width = len(band) // 2
        stored = np.zeros((3 * width + 1, band.shape[1]), dtype=complex, order="F")
        stored[width:] = band
        # The offset keeps the factors finite where σ is an eigenvalue to the last bit.
        stored[2 * width] -= shift * (1 + 2e-15)
        self.factors, self.pivots, _ = scipy.linalg.lapack.zgbtrf(
            stored, width, width, overwrite_ab=True
        )

    def solve(self, vector: Array) -> Array:
        return np.asarray(
            scipy.linalg.lapack.zgbtrs(self.factors, self.width, self.width, vector, self.pivots)[0]
        )


def double_eigenpair(band: Array, guess: complex) -> tuple[complex, Array]:
    """The eigenvalue next to `guess` and its vector, by inverse iteration."""
    vector = np.zeros(band.shape[1], dtype=complex)
    reach = min(len(vector), 4 + int(2 * abs(guess)))
    vector[:reach] = np.cos(np.arange(reach))
    for _ in range(3):
        factors = ShiftedBand(band, guess)
        for _ in range(2):
            previous = vector / abs(vector).max()
            vector = factors.solve(previous)
        step = complex(vector @ previous / (vector @ vector))
        guess += step
        if not abs(step) > 1e-12 * abs(guess):
            break
    if not np.isfinite(vector).all():
        raise ConvergenceError("inverse iteration overflowed")
    return guess, vector / abs(vector).max()


@lru_cache(maxsize=8)
def _square_roots(count: int, bits: int) -> Array:
    return np.array([isqrt(mpz(n) << 2 * bits) for n in range(1, count + 1)], dtype=object)


def _fixed(number: acb, bits: int) -> tuple[mpz, mpz]:
    parts = [part.mid().man_exp() for part in (number.real, number.imag)]
    real, imag = (_shifted(mpz(int(man)), int(exp) + bits) for man, exp in parts)
    return real, imag


def _shifted(number: mpz | Array, bits: int) -> mpz | Array:
    return number << bits if bits >= 0 else number >> -bits


def _to_fixed(vector: Array, exponent: int) -> Array:
    """Real and imaginary parts of vector × 2^exponent, as two rows of integers."""
    kept = min(exponent, _FLOAT_BITS)
    rows = _integers(np.ldexp([vector.real, vector.imag], kept))
    return np.asarray(rows << exponent - kept if exponent > kept else rows)


def _to_float(rows: Array) -> tuple[Array, int]:
    """A complex vector of size one, and the power of two that restores `rows` from it."""
    exponent = int(max(rows.max(), -rows.min()).bit_length())
    dropped = max(0, exponent - 900)
    real, imag = np.ldexp((rows >> dropped if dropped else rows).astype(float), dropped - exponent)
    return real + 1j * imag, exponent


def _dot(u: Array, v: Array) -> mpc:
    (rr, ri), (ir, ii) = u @ v.T
    return mpc(rr - ii, ri + ir)


class FixedPointHamiltonian:
    """Applies H(θ) − E to a vector by Horner's rule in X, with no matrix."""

    def __init__(self, well: Well, basis: Basis) -> None:
        self.power = well.power
        # X is scaled to norm one, so that Horner's rule does not amplify rounding.
        self.scale = math.ceil(math.log2(2 * math.sqrt(basis.size + self.power)))
        spacing, coefficients = ladder_form(well, basis)
        scaled = [c * 2 ** (self.scale * k) for k, c in enumerate(coefficients)]
        largest = max(float(abs(c)) for c in scaled)
        self.bits = 64 * math.ceil((mp.prec + math.log2(2 + largest)) / 64)
        self.coefficients = [_fixed(c, self.bits) for c in scaled]
        self.roots = _square_roots(256 * math.ceil((basis.size + self.power) / 256), self.bits)
        odd = _integers(2 * np.arange(basis.size) + 1)
        self.diagonal = [part * odd for part in _fixed(spacing, self.bits - 1)]

    def residual(self, vector: Array, energy: mpc, vector_bits: int) -> Array:
        """(H − E)v at `self.bits` bits after the point; v has `vector_bits` of them."""
        size = vector.shape[1]
        turned = np.array([-vector[1], vector[0]])
        roots = self.roots[: size + self.power // 2 - 1]
        total = np.zeros((2, len(roots) + 1), dtype=object)
        for k in range(self.power, 0, -1):
            real, imag = self.coefficients[k]
            if real or imag:
                total[:, :size] += (vector * real + turned * imag) >> vector_bits
            moved = np.zeros_like(total)
            moved[:, 1:] = total[:, :-1] * roots
            moved[:, :-1] += total[:, 1:] * roots
            total = moved >> self.bits + self.scale
        real, imag = (
            diagonal[:size] - mpz(int(mp.ldexp(part, self.bits)))
            for diagonal, part in zip(self.diagonal, (energy.real, energy.imag), strict=True)
        )
        return np.asarray(total[:, :size] + ((vector * real + turned * imag) >> vector_bits))


@dataclass
class Eigenpair:
    """An eigenvalue, and its vector both in floats and in fixed point."""

    energy: mpc
    rough: Array
    vector: Array
    vector_bits: int

    @classmethod
    def from_double(cls, energy: complex, vector: Array) -> "Eigenpair":
        bits = mp.prec // 2 + 40
        return cls(mpc(energy), vector, _to_fixed(vector, bits), bits)

    def resized(self, size: int) -> "Eigenpair":
        kept = min(size, len(self.rough))
        rough, vector = np.zeros(size, dtype=complex), np.full((2, size), mpz(0), dtype=object)
        rough[:kept], vector[:, :kept] = self.rough[:kept], self.vector[:, :kept]
        return Eigenpair(self.energy, rough, vector, self.vector_bits)


def refine(
    operator: FixedPointHamiltonian, band: Array, start: Eigenpair, tolerance: mpf
) -> Eigenpair:
    """Correct `start` until its eigenvalue, in a basis of its own size, is within `tolerance`."""
    energy, rough, vector, bits = start.energy, start.rough, start.vector, start.vector_bits
    factors = ShiftedBand(band[:, : len(rough)], complex(energy))
    along = factors.solve(rough)
    previous = mp.inf
    while True:
        residual = operator.residual(vector, energy, bits)
        norm = _dot(vector, vector) * mp.ldexp(1, -2 * bits)
        step = _dot(vector, residual) / norm * mp.ldexp(1, -bits - operator.bits)
        energy += step
        small, exponent = _to_float(residual)
        exponent -= operator.bits
        small -= complex(step * mp.ldexp(1, -exponent)) * rough
        correction = factors.solve(small)
        correction -= along * (rough @ correction / (rough @ along))
        # rᵀδ/vᵀv is the error of the Rayleigh quotient; moduli keep it from cancelling by chance.
        error = mp.ldexp(float(abs(small) @ abs(correction)), 2 * exponent) / abs(norm)
        if error < tolerance:
            return Eigenpair(energy, rough, vector, bits)
        if not error < previous / 100:
            raise ConvergenceError("the matrix is too ill-conditioned for double-precision factors")
        vector, previous = vector - _to_fixed(correction, exponent + bits), error
