"""Eigenvalues of H(θ) to many digits from one factorisation in double precision.

Only the residual (H − E)v is formed in high precision, in fixed-point integers. LAPACK turns it
into a correction of v, and the Rayleigh quotient vᵀHv/vᵀv of the complex symmetric matrix then
has twice the digits of v.
"""

import math
from functools import lru_cache

import numpy as np
import scipy  # its submodules load on first use
from flint import acb
from gmpy2 import isqrt, mpz
from mpmath import mp, mpc, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis, ladder_form
from gamow.numerics.wells.polynomial import Well
from gamow.numerics.wells.rough_wkb import Array

_integers = np.frompyfunc(mpz, 1, 1)
_SAFETY = 1000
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
        self.roots = _square_roots(64 * math.ceil((basis.size + self.power) / 64), self.bits)
        odd = _integers(2 * np.arange(basis.size) + 1)
        self.diagonal = [part * odd for part in _fixed(spacing, self.bits - 1)]

    def residual(self, vector: Array, energy: mpc, vector_bits: int) -> Array:
        """(H − E)v, p places longer than v, at `self.bits` bits; v has `vector_bits` of them."""
        size = vector.shape[1]
        turned = np.array([-vector[1], vector[0]])
        total = np.zeros((2, size), dtype=object)
        for k in range(self.power, 0, -1):
            real, imag = self.coefficients[k]
            if real or imag:
                term = (vector * real + turned * imag) >> vector_bits
                total[:, :size] = term if k == self.power else total[:, :size] + term
            roots = self.roots[: total.shape[1]]
            moved = np.zeros((2, len(roots) + 1), dtype=object)
            moved[:, 1:] = total * roots
            moved[:, :-2] += total[:, 1:] * roots[:-1]
            total = moved >> self.bits + self.scale
        real, imag = (
            diagonal - mpz(int(mp.ldexp(part, self.bits)))
            for diagonal, part in zip(self.diagonal, (energy.real, energy.imag), strict=True)
        )
        total[:, :size] += (vector * real + turned * imag) >> vector_bits
        return total


class _Corrector:
    """Solves (H − E)δ = r in the space that is orthogonal to the eigenvector."""

    def __init__(self, band: Array, energy: complex, vector: Array) -> None:
        self._factors, self._vector = ShiftedBand(band, energy), vector
        self._along = self._factors.solve(vector)

    def __call__(self, residual: Array) -> Array:
        solution = self._factors.solve(residual)
        share = self._vector @ solution / (self._vector @ self._along)
        return np.asarray(solution - share * self._along)


def refine(
    well: Well, basis: Basis, band: Array, start: tuple[complex, Array], tolerance: mpf
) -> tuple[mpc, mpf]:
    """The eigenvalue in `basis` to `tolerance`, from its eigenpair in floats.

    Also how far the eigenvalue moves, to second order, when the basis grows to the whole `band`.
    """
    size, bits, operator = basis.size, mp.prec // 2 + 40, FixedPointHamiltonian(well, basis)
    energy, rough = mpc(start[0]), start[1][:size]
    vector, correct = _to_fixed(rough, bits), _Corrector(band[:, :size], start[0], rough)
    previous = mpf(1)
    while True:
        residual = operator.residual(vector, energy, bits)
        norm = _dot(vector, vector) * mp.ldexp(1, -2 * bits)
        step = _dot(vector, residual[:, :size]) / norm * mp.ldexp(1, -bits - operator.bits)
        energy += step
        small, exponent = _to_float(residual[:, :size])
        exponent -= operator.bits
        small -= complex(step * mp.ldexp(1, -exponent)) * rough
        correction, scale = correct(small), mp.ldexp(1, 2 * exponent) / norm
        # The Rayleigh quotient is off by rᵀδ/vᵀv. Floats give that term to the same relative
        # accuracy as the last correction had, which is what this one measures.
        length = mp.ldexp(float(abs(correction).max()), exponent)
        accuracy = _SAFETY * length / previous + 1e-13
        if accuracy * abs(scale) * float(abs(small) @ abs(correction)) < tolerance:
            energy -= scale * complex(small @ correction)
            break
        if not length < previous / 10:
            raise ConvergenceError("the matrix is too ill-conditioned for double-precision factors")
        vector, previous = vector - _to_fixed(correction, exponent + bits), length
    if band.shape[1] == size:
        return energy, mpf(0)
    padded, spill = np.zeros((2, band.shape[1]), dtype=complex)
    padded[:size] = rough
    spill[size : size + well.power], exponent = _to_float(residual[:, size:])
    moved = abs(spill) @ abs(_Corrector(band, start[0], padded)(spill))
    return energy, mp.ldexp(float(moved), 2 * (exponent - operator.bits)) / abs(norm)
