"""The tunnelling factors of model barriers, at the working precision.

Each is κ = β e^{βU_b} ∫ P(E) e^{−βE} dE, the thermal flux over its classical value, or an
approximation to it. `quantum` is ħω_b, in the unit of the barrier heights and of 1/β.
"""

from flint import acb, arb
from mpmath import mp, mpf

from gamow.numerics.arithmetic.errors import ConvergenceError, InputError
from gamow.numerics.arithmetic.precision import to_arb, to_mpf, working_digits


def wigner(beta: mpf, quantum: mpf) -> mpf:
    """1 + (βħω_b)²/24."""
    return 1 + (beta * quantum) ** 2 / 24


def bell(beta: mpf, quantum: mpf) -> mpf:
    """(βħω_b/2)/sin(βħω_b/2), for a parabola with no bottom."""
    reduced = beta * quantum / (2 * mp.pi)
    if reduced >= 1:
        raise InputError("Bell's factor diverges at T_0, and has no meaning below it")
    return 1 / mp.sincpi(reduced)


def skodje_truhlar(beta: mpf, quantum: mpf, forward: mpf, reverse: mpf) -> mpf:
    """Skodje and Truhlar's form for a parabola cut off at the higher of its two feet."""
    with mp.extraprec(3 * mp.prec):  # two poles cancel at T_0
        beta_0 = 2 * mp.pi / quantum
        gap, height = beta - beta_0, min(forward, reverse)
        if abs(gap) < beta * mp.cbrt(mp.eps):
            return beta * height
        if gap > 0:
            return beta * mp.expm1(gap * height) / gap
        return bell(beta, quantum) + beta * mp.exp(gap * height) / gap


class _Eckart:
    """Energies are in ħω_b/2π, and are written as t² above the higher of the two asymptotes."""

    def __init__(self, quantum: mpf, forward: mpf, reverse: mpf) -> None:
        low, high = (to_arb(2 * mp.pi * v / quantum) for v in sorted((forward, reverse)))
        self.height, self._drop = low, (high - low).mid()
        self._length = 2 / (1 / low.sqrt() + 1 / high.sqrt())
        self._cosh = (2 * acb(low * high - arb.pi() ** 2 / 4).sqrt()).cosh().real

    def transmission(self, t: arb) -> arb:
        a, b = self._length * t, self._length * (t * t + self._drop).sqrt()
        return 2 * a.sinh() * b.sinh() / ((a + b).cosh() + self._cosh)


def eckart_transmission(energy: mpf, quantum: mpf, forward: mpf, reverse: mpf) -> mpf:
    """P(E) of Eckart's barrier, with E counted from the reactants."""
    excess = 2 * mp.pi * (energy - max(0, forward - reverse)) / quantum
    if excess <= 0:
        return mpf(0)
    with working_digits(mp.dps + 10):
        return to_mpf(_Eckart(quantum, forward, reverse).transmission(to_arb(excess).sqrt()))


def eckart(beta: mpf, quantum: mpf, forward: mpf, reverse: mpf) -> mpf:
    """The factor of the Eckart barrier with this curvature and these two heights."""
    digits, low = mp.dps, min(forward, reverse)
    lost = mp.log10(max(forward, reverse) * max(beta, 1 / quantum) + (quantum / low) ** 2)
    with working_digits(digits + 5 + int(lost)):
        barrier, c = _Eckart(quantum, forward, reverse), to_arb(beta * quantum / (2 * mp.pi))

        def weighted(t: arb) -> arb:
            return (barrier.transmission(t) * (c * (barrier.height - t * t)).exp()).mid()

        # The rule crowds its nodes at the ends, so those are put at the peak and the top.
        end = (barrier.height + 3 * (digits + 5) / c).sqrt().mid()
        left, right = arb(0), end
        for _ in range(70):
            near, far = ((3 * left + 2 * right) / 5).mid(), ((2 * left + 3 * right) / 5).mid()
            left, right = (near, right) if weighted(near) < weighted(far) else (left, far)
        least = weighted(right)  # P rises with E, so κ is at least this
        cuts = sorted({0, *map(to_mpf, (right, barrier.height.sqrt(), end))})

        def integrand(t: mpf) -> mpf:
            x = arb(t)
            return to_mpf(2 * c * x * weighted(x) / least)

        with mp.workdps(digits + 3):
            total, error = mp.quad(integrand, cuts, error=True, maxdegree=10)
        if not error < total / mpf(10) ** digits:
            raise ConvergenceError("the integral over Eckart's transmission did not converge")
        return total * to_mpf(least)
