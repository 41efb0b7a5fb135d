"""The judge of formulas: what each of its three tests decides alone, its grades and its mutants."""

from dataclasses import replace

import pytest
import sympy as sp
from mpmath import mp

from gamow.derivations.steps import start
from gamow.derivations.symbols import U_b, beta, hbar, omega_a
from gamow.verification import Verdict
from gamow.verification.algebra.dimensions import NUMBER
from gamow.verification.judges import Formula, formula
from gamow.verification.judges.sampling import Domain, units

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict
DOMAIN = Domain("any", lambda draw: units(draw) | {"beta": draw.log(0.1, 9), "U_b": draw.log(1, 9)})
WEIGHT = sp.exp(-beta * U_b)
CHECK = Formula(
    "weight",
    printed=WEIGHT,
    dimension=NUMBER,
    derive=lambda: start("given", WEIGHT),
    witness=lambda point: mp.exp(-point.beta * point.U_b),
    domain=DOMAIN,
)


def test_summary_and_grades():
    evidence = CHECK.judge()
    assert evidence.summary.startswith("dimensions are right; equals the derived form; agrees to")
    assert evidence.summary.endswith("digits at 21 points (any)")
    assert (evidence.verdict, evidence.grade) == (CONFIRMED, "proved symbolically")
    assert replace(CHECK, definition=True).judge().grade == "numerical"
    assert replace(CHECK, postulate=True).judge().grade == "postulate"


def test_remainder_is_added_and_shown():
    approximate = replace(CHECK, witness=lambda point: 1 + mp.exp(-point.beta * point.U_b))
    assert approximate.judge().verdict == INCONCLUSIVE
    evidence = replace(approximate, remainder=lambda: start("left out", sp.S.One)).judge()
    assert (evidence.verdict, evidence.remainder[0].rule) == (CONFIRMED, "left out")
    assert "with its remainder it agrees" in evidence.summary


def test_numbers_alone_prove_nothing(monkeypatch):
    monkeypatch.setattr(formula, "are_equal", lambda left, right: None)
    assert CHECK.judge().verdict == INCONCLUSIVE


def test_symbols_alone_refute_nothing(monkeypatch):
    monkeypatch.setattr(formula, "are_equal", lambda left, right: False)
    evidence = CHECK.judge()
    assert evidence.verdict == INCONCLUSIVE
    assert evidence.summary.endswith("contradict each other")


def test_too_few_points_have_no_worst_one():
    evidence = replace(CHECK, domain=replace(DOMAIN, count=3)).judge()
    assert (evidence.verdict, evidence.worst_point) == (INCONCLUSIVE, None)
    assert "; but" not in evidence.summary


def test_dimensions_inside_a_function_refute_alone():
    slip = sp.exp(-beta * omega_a)
    consistent = replace(
        CHECK,
        printed=slip,
        derive=lambda: start("given", slip),
        witness=lambda point: mp.exp(-point.beta * point.omega_a),
    )
    assert consistent.judge().verdict == REFUTED


@pytest.mark.parametrize(
    ("answer", "listed"), [(True, []), (None, [INCONCLUSIVE, REFUTED]), (False, [REFUTED, REFUTED])]
)
def test_only_a_mutant_that_is_proved_equal_is_left_out(monkeypatch, answer, listed):
    monkeypatch.setattr(formula, "are_equal", lambda left, right: answer)
    assert dict(CHECK.mutants()).get("factor 2", []) == listed


def test_mutants_of_a_sum_are_refuted_by_numbers_too():
    n = sp.Symbol("n", integer=True)
    ladder = sp.Sum(sp.exp(-beta * hbar * omega_a * (n + 1)), (n, 0, sp.oo))
    check = replace(
        CHECK,
        printed=ladder,
        derive=lambda: start("given", ladder),
        witness=lambda point: 1 / mp.expm1(point.beta * point.hbar * point.omega_a),
    )
    mutants = dict(check.mutants())
    assert {"sign of an exponent", "dropped ħ", "relative change of 1e-12"} <= set(mutants)
    assert all(verdicts == [REFUTED, REFUTED] for verdicts in mutants.values())
    assert check.judge().verdict == CONFIRMED
