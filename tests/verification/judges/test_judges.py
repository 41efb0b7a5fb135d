from dataclasses import replace
from decimal import Decimal

import pytest
import sympy as sp
from mpmath import mp, mpf

from gamow.derivations.steps import start
from gamow.derivations.symbols import U_b, beta, hbar, n, omega_a, omega_b, x
from gamow.verification import Verdict
from gamow.verification.algebra.dimensions import ENERGY, NUMBER, RATE, DimensionError, dimension_of
from gamow.verification.algebra.equality import are_equal
from gamow.verification.claim import claim
from gamow.verification.judges import Formula, Number, Order
from gamow.verification.judges.number import Measured, verdict_on
from gamow.verification.judging import judge
from gamow.verification.paper.extrema import maximum
from gamow.verification.paper.measures.domains import ABOVE_CROSSOVER, approach
from gamow.verification.running.mutation import tally_mutants
from gamow.verification.running.results import Run

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict
TINY = omega_b * sp.exp(-900 - beta * hbar * omega_a)
FORMULA = Formula(
    "a tiny rate",
    TINY,
    RATE,
    lambda: start("given", TINY),
    lambda p: p.omega_b * mp.exp(-900 - p.beta * p.hbar * p.omega_a),
    ABOVE_CROSSOVER,
)


def verdict(*checks):
    return judge(claim("test", "here", "A test.", *checks)).verdict


@pytest.mark.parametrize(
    ("printed", "relation", "value", "error", "expected"),
    [
        ("0.70", "≈", "0.7049", "1e-9", CONFIRMED),
        ("0.70", "≈", "0.7051", "1e-9", ROUNDING),
        ("0.70", "≈", "0.7101", "1e-9", REFUTED),
        ("0.7", "≈", "0.7101", "1e-9", CONFIRMED),
        ("1e-20", "≈", "2.1e-20", "1e-30", REFUTED),
        ("2.4e2", "≈", "238.7", "1e-9", CONFIRMED),
        ("0.70", "≈", "0.705", "1e-9", INCONCLUSIVE),
        ("0.70", "≈", "0.70", "0.3", INCONCLUSIVE),
        ("0.70", "≈", "nan", "0", INCONCLUSIVE),
        ("8", "≤", "7.99", "1e-9", CONFIRMED),
        ("8", "≤", "8.4", "1e-9", ROUNDING),
        ("8", "≥", "6.9", "1e-9", REFUTED),
        ("10", "~", "3.2", "1e-9", CONFIRMED),
        ("10", "~", "3.1", "1e-9", REFUTED),
    ],
)
def test_tolerance_comes_from_the_printed_digits(printed, relation, value, error, expected):
    assert (
        verdict_on(Decimal(printed), relation, Measured(mpf(value), mpf(error), False)) == expected
    )


def test_routes_that_disagree_decide_nothing():
    assert verdict(Number("1.0", lambda route: route.pick(1.0, 1.2))) == INCONCLUSIVE
    assert verdict(Number("6", lambda route: route.pick(6, 7), "=")) == INCONCLUSIVE


def test_kindest_reading_counts_and_is_named():
    evidence = Number("1.0", {"harsh": lambda r: 2.0, "kind": lambda r: 1.01}).judge()
    assert (evidence.verdict, evidence.reading) == (CONFIRMED, "kind")


def test_a_float_is_no_enclosure():
    assert verdict(Number("0.333", lambda route: 1 / 3, certified=True)) == INCONCLUSIVE


def test_each_judge_alone_catches_each_mutant():
    assert verdict(FORMULA) == CONFIRMED
    mutants = dict(FORMULA.mutants())
    assert {"factor 2", "relative change of 1e-12", "ω_a for ω_b", "dropped ħ"} <= set(mutants)
    assert all(verdicts == [REFUTED, REFUTED] for verdicts in mutants.values())


def test_wrong_formula_is_refuted_with_its_counterexample():
    result = judge(claim("test", "here", "A test.", replace(FORMULA, printed=2 * TINY)))
    assert result.verdict == REFUTED
    assert "hbar = " in result.finding.counterexample


@pytest.mark.parametrize(
    "change",
    [
        {"witness": lambda point: mp.nan},
        {"witness": lambda point: 1 / 0},
        {"domain": replace(ABOVE_CROSSOVER, count=0)},
        {"domain": replace(ABOVE_CROSSOVER, count=19)},
        {"derive": lambda: start("given", 2 * TINY)},
    ],
    ids=["NaN", "exception", "no points", "too few points", "witnesses contradict"],
)
def test_lack_of_evidence_is_never_a_pass(change):
    assert verdict(replace(FORMULA, **change)) == INCONCLUSIVE


def test_wrong_dimensions_refute():
    assert verdict(replace(FORMULA, dimension=ENERGY)) == REFUTED


def test_claim_without_checks_is_inconclusive():
    assert verdict() == INCONCLUSIVE


def test_blind_check_is_reported_as_a_survivor():
    class Blind(Number):
        def _best(self, printed):
            return CONFIRMED, ""

    result = judge(
        claim("blind", "here", "A test.", Blind("1.0", lambda r: 1.0)), with_mutants=True
    )
    assert len(tally_mutants(Run((result,))).survivors) == 2


@pytest.mark.parametrize(("power", "expected"), [(2, CONFIRMED), (3, REFUTED)])
def test_order_of_a_remainder(power, expected):
    path = approach("beta", [1e-2, 1e-3, 1e-4], 0.5)
    leading = start("guess", beta**power / 2)
    assert (
        verdict(Order("order", 1 + beta, lambda p: mp.exp(p.beta), lambda: leading, path))
        == expected
    )


def test_sample_points_hide_no_constant():
    for point in ABOVE_CROSSOVER.points:
        assert len({1, point.hbar, point.m, point.omega_a, point.omega_b}) == 5
    reduced = [point.beta / point.beta_0 for point in ABOVE_CROSSOVER.points]
    assert min(reduced) < 1.1e-4
    assert max(reduced) > 1 - 1.1e-6


def test_symbolic_judge_knows_signs_and_sums():
    assert are_equal(sp.sinh(2 * beta), 2 * sp.sinh(beta) * sp.cosh(beta))
    assert not are_equal(sp.sqrt(x**2), x)
    series = sp.Sum(sp.exp(-beta * (n + 1)), (n, 0, sp.oo))
    assert are_equal(series, sp.exp(-beta) * sp.Sum(sp.exp(-beta * n), (n, 0, sp.oo)))
    assert not are_equal(series, sp.Sum(sp.exp(-beta * (n + 1)), (n, 1, sp.oo)))


def test_dimension_error_names_the_term():
    assert dimension_of(sp.sinh(beta * U_b)) == NUMBER
    with pytest.raises(DimensionError) as caught:
        dimension_of(sp.sinh(beta * omega_a) * sp.exp(-beta * U_b))
    assert caught.value.term == beta * omega_a


def test_extremum_lies_between_grid_points():
    found = maximum(lambda b: mp.exp(-((b - mp.pi) ** 2)) + b / 100 * (b > 12))
    assert abs(found.beta - mp.pi) < 1e-8
