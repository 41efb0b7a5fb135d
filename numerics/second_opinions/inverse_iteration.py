"""An eigenvalue of H(θ) in plain mpmath, as a second opinion on what a precision achieves."""

from flint import acb
from mpmath import mp, mpc

from gamow.numerics.arithmetic.precision import to_mpc
from gamow.numerics.spectrum.polynomial.oscillator_basis import Basis, precise_band
from gamow.numerics.wells.polynomial import Well

_STEPS = 4  # the error is cubed in each


def _solve(columns: list[list[mpc]], shift: mpc, vector: list[mpc]) -> list[mpc]:
    """Gaussian elimination on the lower band of a symmetric matrix."""
    rows, solution = [[column[0] - shift, *column[1:]] for column in columns], list(vector)
    for n, row in enumerate(rows):
        row[0] = row[0] or mp.eps
        for i in range(1, len(row)):
            factor = row[i] / row[0]
            solution[n + i] -= factor * solution[n]
            for j in range(i, len(row)):
                rows[n + i][j - i] -= factor * row[j]
    for n, row in reversed(list(enumerate(rows))):
        solution[n] = (solution[n] - mp.fdot(row[1:], solution[n + 1 : n + len(row)])) / row[0]
    return solution


def inverse_iteration(well: Well, basis: Basis, guess: complex) -> mpc:
    """Rayleigh quotient iteration from a good `guess`, all at the working precision."""
    columns = [
        [to_mpc(acb(element)) for element in column[: basis.size - n]]
        for n, column in enumerate(precise_band(well, basis)[well.power :].T)
    ]
    energy, vector = mpc(guess), [mpc(n < 8) for n in range(basis.size)]
    for _ in range(_STEPS):
        solution = _solve(columns, energy, vector)
        norm = mp.fdot(solution, solution)
        energy += mp.fdot(solution, vector) / norm
        scale = 1 / mp.sqrt(norm)
        vector = [x * scale for x in solution]
    return energy
