"""The short cuts between mpmath's numbers and Arb's lose nothing."""

from fractions import Fraction

import sympy as sp
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp, mpf

from gamow.numerics.arithmetic.adaptive.integrand import moved
from gamow.numerics.arithmetic.precision import to_acb, to_mpf
from gamow.verification.algebra.compiling import compiled

binary = st.tuples(st.integers(-(2**300), 2**300), st.integers(-2000, 2000))


def _fraction(ball):
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa * Fraction(2) ** exponent


@given(binary)
def test_a_ball_is_rounded_as_mpmath_rounds(number):
    assert to_mpf(arb(number)) == mpf(number)


@given(binary)
def test_an_mpmath_number_enters_a_ball_unrounded(number):
    with mp.workprec(400):
        value = mpf(number)
    ball = to_acb(value)
    assert ball.is_exact()
    assert _fraction(ball.real) == _fraction(arb(number))


@given(st.floats(0.1, 1e30), st.floats(1e-200, 0.1))
def test_a_small_step_keeps_its_digits_and_the_precision_is_restored(place, step):
    with ctx.workprec(80):
        there = moved(arb(place), arb(step))
        assert ctx.prec == 80
    assert _fraction(there) == Fraction(place) + Fraction(step)


@given(st.integers(-(10**40), 10**40).filter(bool), st.sampled_from([1, 2, 3, 1024, 10**30]))
def test_a_constant_has_the_precision_of_each_evaluation(numerator, denominator):
    constant, exact = (
        compiled(sp.Rational(numerator, denominator)),
        Fraction(numerator, denominator),
    )
    for bits in (30, 600, 30):
        with ctx.workprec(bits):
            ball = constant({}).real
        assert abs(_fraction(ball) - exact) <= _fraction(ball.rad()) < abs(exact) / 2 ** (bits - 3)
