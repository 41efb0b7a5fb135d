import numpy as np
import pytest
import sympy as sp
from flint import acb

from gamow.numerics.arithmetic.precision import working_digits
from gamow.verification.parsing.potential import parse_curve

FORMULAS = [
    "x**3*exp(-x) + 2**x",
    "log(1 + x**2)/sqrt(x) + x**(1/3) + x**x",
    "sin(x)*cos(2*x) + tan(x) + cot(x) + sec(x) + csc(x)",
    "tanh(x - 3) + 1/cosh(x)**2 + sinh(x) + coth(x) + csch(x) + sech(2 - 5*x)",
    "atan(x) + asin(x) + 3*acos(x) + asinh(x) + acosh(x + 1) + atanh(x)",
    "erf(2*x) + 3*erfc(x)*pi + (x - 2)**(-3)",
]


@pytest.mark.parametrize("text", FORMULAS)
def test_floats_and_series_agree_with_sympy_off_the_axis(text):
    curve, z = parse_curve(text)[0], 0.625 + 0.25j
    x = sp.Symbol("x")
    with working_digits(40):
        series = curve.series(acb(z), 4)
        assert abs(series[0] - curve.at(acb(z))) < 1e-38
        for order in range(4):
            true = sp.diff(sp.sympify(text), x, order).evalf(45, subs={x: (5 + 2 * sp.I) / 8})
            exact = acb(str(sp.re(true)), str(sp.im(true)))
            assert abs(series[order] * int(sp.factorial(order)) / exact - 1) < 1e-35
            assert curve.values(np.array([z]), order)[0] == pytest.approx(complex(true), rel=1e-12)


def test_hyperbolic_functions_do_not_overflow_far_out():
    curve = parse_curve("1/cosh(x)^2 + tanh(x)")[0]
    far = np.array([-1e4, 1e4 + 1j])
    assert curve.values(far).tolist() == [-1, 1]
    assert curve.values(far, 2).tolist() == [0, 0]
