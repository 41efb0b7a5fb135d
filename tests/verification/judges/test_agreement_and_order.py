"""The numerical judges: thirty digits at every point, and a leading term that takes over."""

import pytest
import sympy as sp
from mpmath import mp, mpf

from gamow.derivations.steps import Lemma, start
from gamow.derivations.symbols import beta, n
from gamow.verification import Verdict
from gamow.verification.judges import LemmaCheck, Order, agreement
from gamow.verification.judges.agreement import baseline_value, compare
from gamow.verification.judges.sampling import Domain, Point

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict
POINTS = [Point({"beta": mpf(k) * 1024}) for k in range(1, 21)]


def off_by(errors):
    """−β, but wrong by a relative error at some points."""
    return lambda point: -point.beta * (1 + mpf(errors.get(POINTS.index(point), 0)))


@pytest.mark.parametrize("place", [0, 7, 19])
@pytest.mark.parametrize(
    ("error", "expected", "digits"),
    [
        ("0.9e-30", CONFIRMED, 30),
        ("-0.9e-35", CONFIRMED, 35),
        ("1.1e-30", REFUTED, 29),
        ("-1.1e-30", REFUTED, 29),
        ("nan", INCONCLUSIVE, None),
        ("inf", INCONCLUSIVE, None),
    ],
)
def test_one_point_decides(place, error, expected, digits):
    found = compare(-beta, off_by({place: error, 3: "1e-38"}), POINTS)
    assert (found.verdict, found.digits, found.worst) == (expected, digits, POINTS[place])
    assert ("not finite" in found.summary) == (expected == INCONCLUSIVE)


def test_counterexample_outweighs_an_undecided_point():
    found = compare(-beta, off_by({0: "nan", 1: "2e-3"}), POINTS)
    assert (found.verdict, found.summary) == (REFUTED, "gives -2048.0, and the parent -2052.1")


def test_twenty_points_are_needed():
    assert compare(-beta, off_by({}), POINTS).summary == "agrees to 42 digits at 20 points"
    assert compare(-beta, off_by({}), POINTS[:19]).verdict == INCONCLUSIVE


@pytest.mark.parametrize("error", ["0", "0.5e-30", "1.5e-30"])
def test_uncertainty_of_the_formula_counts_both_ways(monkeypatch, error):
    def blurred(formula, values):
        return -values["beta"], values["beta"] * mpf("0.8e-30")

    monkeypatch.setattr(agreement, "evaluate_with_error", blurred)
    found = compare(-beta, off_by({5: error}), POINTS)
    assert found.verdict == (CONFIRMED if error == "0" else INCONCLUSIVE)
    assert error == "0" or "not known to 30 digits" in found.summary


def test_zero_confirms_nothing():
    assert compare(sp.S.Zero, lambda point: mpf(0), POINTS).verdict == INCONCLUSIVE


def test_divergent_formula_is_refuted():
    found = compare(sp.Sum(sp.exp(beta * n), (n, 0, sp.oo)), off_by({}), POINTS)
    assert (found.verdict, found.digits) == (REFUTED, 0)


def test_baseline_keeps_the_size_at_the_last_point():
    assert baseline_value(off_by({}), POINTS, 42) == "20480.00000000000000000000"


def order(ratios, size="1e-3"):
    """A witness whose error is each of `ratios` times the leading term, which is −β."""

    def recipe(draw):
        return {"beta": mpf(size), "_ratio": mpf(ratios[draw.index])}

    return Order(
        "order",
        printed=sp.Integer(1000),
        witness=lambda point: 1000 - point.ratio * point.beta,
        leading=lambda: start("given", -beta),
        approach=Domain("given", recipe, len(ratios)),
    )


@pytest.mark.parametrize(
    ("ratios", "expected"),
    [
        ([1.1, 0.99, 1.0009], CONFIRMED),
        ([1.1, 1.01, 1.0011], REFUTED),
        ([1.1, 1.01, 0.9], REFUTED),
        ([1.01, 1.1, 1.0001], REFUTED),
        ([1.0001, 1.0001, 1.0001], REFUTED),
        ([1.01, 1.0001], INCONCLUSIVE),
        ([1.1, mp.nan, 1.0001], INCONCLUSIVE),
    ],
)
def test_leading_term_must_take_over(ratios, expected):
    assert order(ratios).judge().verdict == expected


@pytest.mark.parametrize(("size", "expected"), [("1.5e-25", CONFIRMED), ("0.5e-25", INCONCLUSIVE)])
def test_error_lost_in_noise_shows_no_order(size, expected):
    assert order([1.1, 1.01, 1.0001], size).judge().verdict == expected


def test_order_reports_its_errors_and_fails_its_mutants():
    check = order([1.5, 1.01, 1.0001])
    assert check.judge().summary == (
        "at given, the relative error is 1.5e-6, 1.0e-6, 1.0e-6, "
        "which is 1.50000, 1.01000, 1.00010 times the derived leading term"
    )
    assert check.judge().value == "1.50000225000338e-6"
    assert dict(check.mutants()) == {"factor 2": [REFUTED], "overall sign": [REFUTED]}
    assert dict(order([2.2, 2.02, 2.0002]).mutants())["factor 2"] == [CONFIRMED]
    assert dict(order([-1.1, -1.01, -1.0001]).mutants())["overall sign"] == [CONFIRMED]


def test_lemma_is_checked_in_its_special_case_and_fails_its_mutant():
    lemma = Lemma("doubling", sp.sinh(2 * n), 2 * sp.sinh(beta) * sp.cosh(beta))
    domain = Domain("β", lambda draw: {"beta": draw.uniform(0.1, 3)})
    check = LemmaCheck(lemma, domain=domain, special_case=lambda side: side.subs(n, beta))
    assert check.judge().verdict == CONFIRMED
    assert check.judge().formula.python == "Eq(sinh(2*n), 2*sinh(beta)*cosh(beta))"
    assert list(check.mutants()) == [("relative change of 1e-12", [REFUTED])]
