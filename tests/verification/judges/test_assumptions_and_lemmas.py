"""A fault on our side makes a claim inconclusive: it neither passes, nor blames the paper."""

from dataclasses import replace

import pytest
import sympy as sp
from mpmath import mp, mpf
from sympy import Integral, Sum, exp, oo

from gamow.derivations import lemmas
from gamow.derivations.conditions import Large, convergence, implies
from gamow.derivations.moves import integrate_exponential
from gamow.derivations.steps import Derivation, Lemma, start
from gamow.derivations.symbols import E, U_b, beta, beta_0, c, hbar, n, omega_a, p
from gamow.verification import Verdict, judging
from gamow.verification.algebra.dimensions import ENERGY
from gamow.verification.claim import claim
from gamow.verification.judges import Formula, LemmaCheck, Order
from gamow.verification.judges.assumptions import unmet_assumption
from gamow.verification.judges.sampling import Domain
from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.paper.measures.domains import (
    ABOVE_CROSSOVER,
    ANY_TEMPERATURE,
    BELOW_CROSSOVER,
    approach,
)

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict
FLUX = Integral(exp((beta_0 - beta) * E), (E, 0, oo))
LOGISTIC = 1 / (1 + exp(beta_0 * (U_b - E)))
INSIDE = Domain("0 < c < 1", lambda draw: {"c": draw.uniform(0.1, 0.9)})
FALSE_LEMMA = Lemma("a false one", sp.sin(2 * c), 2 * sp.sin(c))


def flux(assuming=beta > beta_0, lemma=None):
    return start("The flux", FLUX, assuming).then("Integrate", integrate_exponential, lemma=lemma)


FORMULA = Formula(
    "the flux",
    printed=1 / (beta - beta_0),
    dimension=ENERGY,
    derive=flux,
    witness=lambda point: 1 / (point.beta - point.beta_0),
    domain=BELOW_CROSSOVER,
    working_digits=50,
)
WRONG_ORDER = Order(
    "order",
    printed=1 + beta,
    witness=lambda point: mp.exp(point.beta),
    leading=lambda: start("guess", beta**3),
    approach=approach("beta", [1e-2, 1e-3, 1e-4], 0.5),
)


def judged(*checks):
    return judging.judge(claim("test", "here", "A test.", *checks))


@pytest.mark.parametrize(
    ("accumulation", "needed"),
    [
        (FLUX, [beta > beta_0]),
        (Integral(LOGISTIC * exp(-beta * E), (E, 0, oo)), []),
        (Integral(LOGISTIC * exp(-beta * E), (E, -oo, oo)), [beta_0 > beta]),
        (Integral(LOGISTIC * exp((beta_0 - beta) * E), (E, -oo, 0)), [2 * beta_0 > beta]),
        (Integral(exp((beta_0 - beta) * E), (E, 0, U_b)), []),
        (Sum((-1) ** n * exp((beta - beta_0) * hbar * omega_a * n), (n, 0, oo)), [beta_0 > beta]),
        (Sum((beta / beta_0) ** (2 * n), (n, 0, oo)), [beta_0 > beta]),
        (Sum(sp.cosh(beta * n) / sp.sin(sp.I * beta_0 * n), (n, 1, oo)), [beta_0 > beta]),
    ],
)
def test_convergence_is_read_off_the_integrand(accumulation, needed):
    assert convergence(accumulation) == needed


def test_a_weaker_assumption_implies_nothing():
    assert implies([beta > 2 * beta_0], beta > beta_0)
    assert not implies([beta > beta_0], beta > 2 * beta_0)
    assert not implies([beta >= beta_0, Large(beta)], beta > beta_0)


def test_sound_assumption_passes():
    assert judged(FORMULA).verdict == CONFIRMED


@pytest.mark.parametrize(
    ("assuming", "domain", "reason"),
    [
        (beta < beta_0, BELOW_CROSSOVER, "needs β > β_0 to converge"),
        (beta < beta_0, ABOVE_CROSSOVER, "needs β > β_0 to converge"),
        ("", BELOW_CROSSOVER, "needs β > β_0 to converge"),
        (beta > beta_0, ABOVE_CROSSOVER, "assumes β > β_0, which fails"),
        (beta > 2 * beta_0, BELOW_CROSSOVER, "assumes β > 2 β_0, which fails"),
    ],
    ids=["reversed", "reversed with the domain", "missing", "other side", "too strong"],
)
def test_unsound_assumption_is_caught(assuming, domain, reason):
    result = judged(replace(FORMULA, derive=lambda: flux(assuming), domain=domain))
    assert result.verdict == INCONCLUSIVE
    assert reason in result.note


def test_assumption_of_a_remainder_is_checked():
    nothing = start("Nothing is left out", sp.S.Zero, beta < beta_0)
    assert judged(replace(FORMULA, remainder=lambda: nothing)).verdict == INCONCLUSIVE


def test_assumption_in_words_is_shown_as_it_is():
    result = judged(replace(FORMULA, derive=lambda: flux("below T_0")))
    assert (result.verdict, result.checks[0].steps[0].assumptions) == (CONFIRMED, "below T_0")


@pytest.mark.parametrize("claim_id", ["eq5", "eq7", "eq10", "eq12", "text.sine-integral", "eq22"])
def test_each_inequality_of_a_derivation_is_caught_when_reversed(claim_id):
    check, reversed_ones = CLAIMS[claim_id].checks[0], 0
    for derivation in check.derivations:
        assert unmet_assumption(derivation, check.domain) is None
        for place, step in enumerate(derivation.steps):
            for condition in step.conditions:
                steps = list(derivation.steps)
                steps[place] = replace(
                    step, conditions=(condition.func(condition.rhs, condition.lhs),)
                )
                assert unmet_assumption(Derivation(tuple(steps)), check.domain)
                reversed_ones += 1
    assert reversed_ones


def test_limits_and_continuations_carry_the_earlier_conditions_along():
    hot = start("Hot", beta, beta < beta_0)
    assert unmet_assumption(hot, ANY_TEMPERATURE)
    for change, sound in [
        ({"setting": (hbar, sp.S.Zero)}, True),
        ({"setting": (beta, beta_0)}, True),
        ({"setting": (beta, 2 * beta_0)}, False),
        ({"continued": True}, True),
    ]:
        unmet = unmet_assumption(hot.then("Go on", lambda b: b, **change), ANY_TEMPERATURE)
        assert (unmet is None) == sound, change


@pytest.mark.parametrize(("power", "sound"), [(3, True), (4, False), (mp.nan, False)])
def test_equality_as_a_condition(power, sound):
    domain = Domain("one power", lambda draw: {"p": mpf(power)}, 1)
    assert (unmet_assumption(start("Odd", p, sp.Eq((-1) ** p, -1)), domain) is None) == sound


@pytest.mark.parametrize(
    ("large", "expected"), [(1 / beta, CONFIRMED), (beta, INCONCLUSIVE), (U_b, INCONCLUSIVE)]
)
def test_what_is_assumed_large_must_grow_along_the_approach(large, expected):
    leading = start("Taylor", beta**2 / 2, Large(large))
    assert replace(WRONG_ORDER, leading=lambda: leading).judge().verdict == expected


def test_false_lemma_withdraws_a_refutation():
    wrong = replace(FORMULA, printed=2 / (beta - beta_0))
    assert judged(wrong).verdict == REFUTED
    result = judged(wrong, LemmaCheck(FALSE_LEMMA, domain=INSIDE))
    assert [check.verdict for check in result.checks] == [INCONCLUSIVE, INCONCLUSIVE]
    assert "a false one" in result.note


def test_false_lemma_undoes_every_claim_that_cites_it(monkeypatch):
    monkeypatch.setitem(judging.KNOWN_LEMMAS, FALSE_LEMMA, LemmaCheck(FALSE_LEMMA, domain=INSIDE))
    citing = flux(lemma=FALSE_LEMMA)
    for derivation in (citing, flux().then("Use it", lambda rate: rate, using=citing)):
        result = judged(replace(FORMULA, derive=lambda derivation=derivation: derivation))
        assert [check.verdict for check in result.checks] == [CONFIRMED, INCONCLUSIVE]
    sound = judged(replace(FORMULA, derive=lambda: flux(lemma=lemmas.COSECANT)))
    assert [check.verdict for check in sound.checks] == [CONFIRMED]


def test_formula_is_not_refuted_by_a_derivation_that_fails_too():
    wrong = replace(FORMULA, printed=2 / (beta - beta_0), witness=lambda point: point.U_b)
    assert judged(wrong).verdict == INCONCLUSIVE


def test_our_leading_term_alone_refutes_no_formula():
    assert judged(FORMULA, WRONG_ORDER).verdict == INCONCLUSIVE
    assert judged(replace(FORMULA, printed=2 / (beta - beta_0)), WRONG_ORDER).verdict == REFUTED


@pytest.mark.parametrize(
    ("condition", "setting", "sound"),
    [
        (sp.true, None, True),
        (sp.false, None, False),
        (sp.Gt(beta, beta, evaluate=False), None, False),
        (sp.Gt(sp.S.Half, 0, evaluate=False), None, True),
        (c < 1, (c, sp.Integer(2)), False),
        (c > 1, (c, sp.Rational(3, 2)), True),
        (sp.Gt(sp.sqrt(c - 1), 0, evaluate=False), None, False),
    ],
    ids=["true", "false", "on the edge", "inside", "set outside", "set inside", "not real"],
)
def test_conditions_at_their_edges(condition, setting, sound):
    derivation = start("Begin", c).then("Assume", abs, condition).then("Set", abs, setting=setting)
    assert (unmet_assumption(derivation, INSIDE) is None) == sound


def test_a_continuation_lifts_no_later_condition():
    continued = start("Begin", c).then("Continue", abs, c > 1, continued=True)
    assert unmet_assumption(continued, INSIDE)


def test_what_is_large_must_grow_at_every_step_of_an_approach_only():
    derivation = start("Cold", beta, Large(beta))
    back_and_forth = approach("beta", [1, 3, 2], 0.5)
    assert unmet_assumption(derivation, back_and_forth, towards_limit=True)
    assert unmet_assumption(derivation, back_and_forth) is None
