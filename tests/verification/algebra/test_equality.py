"""`are_equal` against SymPy's own numerical evaluation, which shares no code with it."""

import os
import random

import pytest
import sympy as sp
from sympy import Abs, I, Integral, Product, Sum, exp, hyper, im, log, oo, pi, re, sqrt

from gamow.verification.algebra.equality import are_equal

r, x, z = sp.Symbol("r", positive=True), sp.Symbol("x", real=True), sp.Symbol("z")
y, negative = sp.Symbol("y", real=True), sp.Symbol("w", negative=True)
j, k, n = sp.symbols("j k n", integer=True)
f = sp.Function("f")
PAIRS = int(os.environ.get("GAMOW_RANDOM_CASES", 60))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (hyper([1, 2], [3], r), hyper([1], [2, 3], r)),
        (im(sp.elliptic_k(x + 2)), 0),
        (re(hyper([1, 2], [3], x + 2)), hyper([1, 2], [3], x + 2)),
        (Abs(f(x)) ** 2, f(x) ** 2),
        (log(exp(f(x))), f(x)),
        (Abs(exp(I * Integral(sqrt(x - 2), (x, 0, 1)))), 1),
        (Integral(r, (r, -1, 1)), Integral(Abs(x), (x, -1, 1))),
        (Sum(1 / (1 + n**2), (n, 0, 3)), Integral(1 / (1 + n**2), (n, 0, 3))),
        (Integral(sp.cos(n), (n, 0, 1)), Integral(sp.cos(x) * sp.cos(2 * pi * x), (x, 0, 1))),
        (Integral(exp(x**2), x), Integral(exp(y**2), y)),
        (Sum(j**2 * k, (j, 0, k), (k, 0, 5)), Sum(n**2 * j, (n, 0, k), (j, 0, 5))),
        (Sum(j * Sum(j * k**2, (k, 0, 3)), (j, 0, 5)), Sum(k * Sum(k**3, (k, 0, 3)), (k, 0, 5))),
        (Product(f(k), (k, 1, 2)), f(k) ** 2),
        (sqrt(x * y), sqrt(x) * sqrt(y)),
        (sqrt(1 / x), 1 / sqrt(x)),
        (log(x**2), 2 * log(x)),
        (sp.asin(sp.sin(x)), x),
        (Abs(z) ** 2, z**2),
        (sp.Symbol("x", positive=True), x),
        (sp.nan, sp.nan),
    ],
    ids=str,
)
def test_unequal_expressions_are_not_proved_equal(left, right):
    assert not are_equal(left, right)
    assert not are_equal(right, left)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (hyper([1, 2], [3], r * (r + 1)), hyper([1, 2], [3], r**2 + r)),
        (Integral(2 * exp(-r * x), (x, 0, oo)), 2 * Integral(exp(-r * y), (y, 0, oo))),
        (Sum(j**2 * k, (j, 0, k), (k, 0, 5)), Sum(n**2 * j, (n, 0, j), (j, 0, 5))),
        (Sum(f(r) / 2**k, (k, 0, oo)), f(r) * Sum(1 / 2**j, (j, 0, oo))),
        (sqrt(negative**2 * (r + 1) ** 2), -negative * r - negative),
        (sp.besselj(0, x) * (x + 1), x * sp.besselj(0, x) + sp.besselj(0, x)),
    ],
    ids=str,
)
def test_rearrangements_are_proved(left, right):
    assert are_equal(left, right)
    assert are_equal(right, left)


# Each holds for some a and b. Most fail for others: off the real line, or across a branch cut.
RULES = [
    lambda a, b: (sqrt(a * b), sqrt(a) * sqrt(b)),
    lambda a, b: (sqrt(a / b), sqrt(a) / sqrt(b)),
    lambda a, b: (sqrt(a**2), Abs(a)),
    lambda a, b: (sqrt(a**2), a),
    lambda a, b: (log(a * b), log(a) + log(b)),
    lambda a, b: (log(1 / a), -log(a)),
    lambda a, b: (log(exp(a)), a),
    lambda a, b: (exp(a) ** b, exp(a * b)),
    lambda a, b: (Abs(a) ** 2, a**2),
    lambda a, b: (Abs(exp(a)), exp(a)),
    lambda a, b: (re(a * b), re(a) * re(b)),
    lambda a, b: (b + im(a), b),
    lambda a, b: (sp.atan(sp.tan(a)), a),
    lambda a, b: (sp.acosh(a), log(a + sqrt(a**2 - 1))),
    lambda a, b: (hyper([1, 2], [4], a), hyper([1], [2, 4], a)),
    lambda a, b: (sp.sinh(a + b), sp.sinh(a) * sp.cosh(b) + sp.cosh(a) * sp.sinh(b)),
    lambda a, b: ((1 + sp.tanh(a / 2)) / 2, 1 / (1 + exp(-a))),
    lambda a, b: ((a + b) ** 2, a**2 + 2 * a * b + b**2),
    lambda a, b: (Sum(a * b**k, (k, 0, 2)), a * Sum(b**j, (j, 0, 2))),
]
WRAPPERS = [sqrt, log, exp, Abs, sp.sin, sp.elliptic_k, lambda a: hyper([1, 1], [3], a)]


def random_expression(generator):
    leaf = generator.choice([r, x, y, z, negative, r + 2, x - 1, r * x])
    return generator.choice(WRAPPERS)(leaf) if generator.random() < 0.6 else leaf


def random_point(generator):
    def size():
        return sp.Rational(generator.randrange(1, 4000), 997)

    def signed():
        return generator.choice((1, -1)) * size()

    return {r: size(), negative: -size(), x: signed(), y: signed(), z: signed() + I * signed()}


def test_no_proof_of_a_random_pair_is_contradicted_by_numbers():
    generator, answers = random.Random(12), []
    for _ in range(PAIRS):
        a, b, c = (random_expression(generator) for _ in range(3))
        left, right = generator.choice(RULES)(a, b)
        left, right = c * (left + 1), c * right + c
        answers.append(are_equal(left, right, generator.random() < 0.2))
        for point in [random_point(generator) for _ in range(4 if answers[-1] else 0)]:
            ours, theirs = (complex(e.subs(point).doit().evalf(25)) for e in (left, right))
            assert ours == pytest.approx(theirs, rel=1e-12, abs=1e-18), (left, right, point)
    print({answer: answers.count(answer) for answer in (True, False, None)})
    assert min(answers.count(True), answers.count(False)) > PAIRS / 5
