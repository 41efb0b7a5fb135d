"""`integrate`, for functions of which no formula is known."""

import pytest
from flint import acb
from mpmath import mp, mpf

from gamow.numerics import ConvergenceError
from gamow.numerics.arithmetic.adaptive import DivergenceError, integrate
from gamow.numerics.arithmetic.precision import to_mpf, working_digits

pytestmark = pytest.mark.usefixtures("many_digits")

CASES = {
    "tiny": (lambda x: (-x - 900).exp(), 0, mp.inf, lambda: mp.exp(-900)),
    "oscillating": (lambda x: (-x).exp() * (3 * x).cos(), 0, mp.inf, lambda: mpf(1) / 10),
    "power tail": (lambda x: 1 / (1 + x * x), -mp.inf, mp.inf, lambda: mp.pi),
    "from minus infinity": (acb.exp, -mp.inf, -2, lambda: mp.exp(-2)),
    "turning points": (lambda x: 1 / (1 - x * x).sqrt(), -1, 1, lambda: mp.pi),
    "logarithm": (acb.log, 1, 0, lambda: 1),
    "far peak": (lambda x: (-((x - 10**9) ** 2)).exp(), 0, mp.inf, lambda: mp.sqrt(mp.pi)),
    "step before the first node": (
        lambda x: acb(2 + (x.real - 0.5 - 2.0**-20).sgn()),
        0,
        1,
        lambda: 2 - mpf(2) ** -19,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_integrals_that_mislead_mpmath(name):
    f, low, high, expected = CASES[name]
    with working_digits(36):
        assert abs(to_mpf(integrate(f, low, high).real) / expected() - 1) < 1e-31


@pytest.mark.parametrize(
    ("f", "high", "error"),
    [
        (lambda x: 1 / (1 + x), mp.inf, DivergenceError),
        (lambda x: 1 / x, 1, DivergenceError),
        (lambda x: 1 / (3 * x - 1), 1, ConvergenceError),
    ],
)
def test_divergence_is_an_error(f, high, error):
    with working_digits(20), pytest.raises(error):
        integrate(f, 0, high)
