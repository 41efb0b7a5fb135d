import pytest
from flint import acb
from mpmath import mp, mpf

from gamow.numerics import ConvergenceError
from gamow.numerics.arithmetic.adaptive import DivergenceError, integrate, summation
from gamow.numerics.arithmetic.precision import to_mpf, working_digits

pytestmark = pytest.mark.usefixtures("many_digits")


@pytest.mark.parametrize(
    ("accumulate", "f", "low", "high", "expected"),
    [
        (integrate, lambda x: (-x - 900).exp(), 0, mp.inf, lambda: mp.exp(-900)),
        (integrate, lambda x: (-x).exp() * (20 * x).cos(), 0, mp.inf, lambda: mpf(1) / 401),
        (integrate, lambda x: 1 / (1 + x * x), -mp.inf, mp.inf, lambda: mp.pi),
        (integrate, lambda x: 1 / (1 - x * x).sqrt(), -1, 1, lambda: mp.pi),
        (integrate, acb.log, 1, 0, lambda: 1),
        (summation, lambda k: (k / 2).sin_pi() / 2**k, 0, mp.inf, lambda: mpf(2) / 5),
        (summation, lambda k: 1 / k**2, 1, mp.inf, lambda: mp.pi**2 / 6),
        (summation, lambda k: (-1) ** k / k, 1, mp.inf, lambda: -mp.ln2),
        (summation, lambda k: (-k / 5000).exp(), 0, mp.inf, lambda: -1 / mp.expm1(mpf(-1) / 5000)),
    ],
    ids=[
        "tiny",
        "oscillating",
        "power tail",
        "turning points",
        "logarithm",
        "zero terms",
        "slow",
        "alternating",
        "nearly flat",
    ],
)
def test_sums_and_integrals_that_mislead_mpmath(accumulate, f, low, high, expected):
    with working_digits(36):
        assert abs(to_mpf(accumulate(f, low, high).real) / expected() - 1) < 1e-31


@pytest.mark.parametrize(
    ("accumulate", "f", "high", "error"),
    [
        (integrate, lambda x: 1 / (1 + x), mp.inf, ConvergenceError),
        (integrate, lambda x: 1 / (3 * x - 1), 1, DivergenceError),
        (summation, lambda k: (k / 9).exp(), mp.inf, DivergenceError),
        (summation, lambda k: 1 / (k + 1), mp.inf, ConvergenceError),
    ],
)
def test_divergence_is_an_error(accumulate, f, high, error):
    with working_digits(20), pytest.raises(error):
        accumulate(f, 0, high)
