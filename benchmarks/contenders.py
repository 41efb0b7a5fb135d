"""Three ways to the six resonances of the paper's cubic well, each from nothing.

Run with a number of rounds, it prints each one's median time and its distance from gamow as JSON.
"""

import json
import statistics
import sys
import time

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx
from mpmath import mp, mpc, mpf

from gamow.numerics import family_well, resonances

LEVELS = 6
_CACHES = {
    value
    for name, module in list(sys.modules.items())
    if name.startswith("gamow.")
    for value in vars(module).values()
    if hasattr(value, "cache_clear")
}


def gamow() -> list[mpc]:
    for cached in _CACHES:
        cached.cache_clear()
    return [level.eigenvalue for level in resonances(family_well(3, 5), digits=20)]


def _cubic_band(size: int, angle: mpf) -> list[list[mpc]]:
    """Rows of H[n, n − 3 … n + 3] for basis frequency 1."""
    turn = mp.expj(angle)
    cubic = -(turn**3) / (3 * mp.sqrt(30) * mp.sqrt(8))
    upper = [
        [
            (n + mpf(0.5)) * (turn**2 + turn**-2) / 2,
            3 * cubic * (n + 1) * mp.sqrt(n + 1),
            mp.sqrt((n + 1) * (n + 2)) * (turn**2 - turn**-2) / 4,
            cubic * mp.sqrt((n + 1) * (n + 2) * (n + 3)),
        ]
        for n in range(size)
    ]
    return [row[: size - n] for n, row in enumerate(upper)]


def _log_determinant_slope(band: list[list[mpc]], energy: mpc) -> mpc:
    values = [[row[0] - energy, *row[1:]] for row in band]
    slopes = [[mpc(-1)] + [mpc(0)] * (len(row) - 1) for row in band]
    total = mpc(0)
    for n, (value, slope) in enumerate(zip(values, slopes, strict=True)):
        inverse = 1 / value[0]
        total += slope[0] * inverse
        for i in range(1, len(value)):
            factor = value[i] * inverse
            factor_slope = (slope[i] - factor * slope[0]) * inverse
            for j in range(i, len(value)):
                values[n + i][j - i] -= factor * value[j]
                slopes[n + i][j - i] -= factor_slope * value[j] + factor * slope[j]
    return total


def _narrow_and_low(eigenvalues: list[complex]) -> list[int]:
    wanted = [k for k, z in enumerate(eigenvalues) if 0 < z.real < 5 and abs(z.imag) < 0.1]
    return sorted(wanted, key=lambda k: eigenvalues[k].real)


def paper_recipe() -> list[mpc]:
    """Banded LU and Newton in plain mpmath: N = 300, θ = 0.5, 50 digits.

    It is given every advantage: the symmetry is used, and it stops as soon as it has 20 digits.
    """
    with mp.workdps(50):
        band, matrix = _cubic_band(300, mpf(0.5)), np.zeros((300, 300), dtype=complex)
        for n, row in enumerate(band):
            matrix[n, n : n + len(row)] = matrix[n : n + len(row), n] = [complex(z) for z in row]
        rough, found = list(np.linalg.eigvals(matrix)), []
        for k in _narrow_and_low(rough):
            energy, step = mpc(rough[k]), mpc(1)
            while 10 * abs(step) ** 2 > 1e-21 * abs(energy.imag):
                step = 1 / _log_determinant_slope(band, energy)
                energy -= step
            found.append(energy)
        return found


def dense_flint() -> list[mpc]:
    """python-flint's dense eigensolver, without error bounds: N = 110, θ = 0.3, 50 digits."""
    size = 110
    with ctx.workdps(50), mp.workdps(50):
        x = arb_mat(size + 3, size + 3)
        for n in range(1, size + 3):
            x[n, n - 1] = x[n - 1, n] = (arb(n) / 2).sqrt()
        turn, square = acb(0, 0.3).exp(), x * x
        full = acb_mat(square) * ((turn**2 - turn**-2) / 2)
        full -= acb_mat(square * x) * (turn**3 / (3 * arb(30).sqrt()))
        matrix = acb_mat([row[:size] for row in full.tolist()[:size]])
        for n in range(size):
            matrix[n, n] += (n + 0.5) / turn**2
        values = matrix.eig(algorithm="approx")
        return [mpc(values[k].mid()) for k in _narrow_and_low([complex(z) for z in values])]


def race(rounds: int) -> dict[str, tuple[float, float]]:
    """The contenders take turns, so that a busy machine slows them alike."""
    answers = {runner: runner() for runner in (gamow, paper_recipe, dense_flint)}
    times = {runner: [] for runner in answers}
    for _ in range(rounds):
        for runner in [gamow] * 10 + [paper_recipe] + [gamow] * 10 + [dense_flint]:
            start = time.perf_counter()
            runner()
            times[runner].append(time.perf_counter() - start)
    found = {}
    for runner, answer in answers.items():
        with mp.workdps(60):
            distance = max(
                abs(x / y - 1)
                for a, b in zip(answer, answers[gamow], strict=True)
                for x, y in ((a.real, b.real), (a.imag, b.imag))
            )
        if len(answer) != LEVELS or not distance < 1e-20:
            sys.exit(f"{runner.__name__} disagrees with gamow")
        found[runner.__name__] = statistics.median(times[runner]), float(distance)
    return found


if __name__ == "__main__":
    print(json.dumps(race(int(sys.argv[1]))))
