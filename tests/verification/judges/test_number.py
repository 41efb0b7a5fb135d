"""The judge of printed numbers: its tolerances, its two methods, its enclosures and its words."""

from decimal import Decimal

import pytest
from flint import arb
from mpmath import mp, mpf

from gamow.verification import Verdict
from gamow.verification.judges import Number
from gamow.verification.judges.number import Measured, verdict_at, verdict_on
from gamow.verification.paper.routes import CERTIFIED

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict


def enclosed(printed, ball, first=0.25, second=0.25, **options):
    def measure(route):
        return ball if route is CERTIFIED else route.pick(first, second)

    return Number(printed, measure, certified=True, **options)


@pytest.mark.parametrize(
    ("printed", "relation", "verdicts"),
    [
        ("8", "≈", {6.9: REFUTED, 7: ROUNDING, 7.4: ROUNDING, 7.5: CONFIRMED, 9.1: REFUTED}),
        ("8", "≤", {0: CONFIRMED, 8: CONFIRMED, 8.1: ROUNDING, 9: ROUNDING, 9.1: REFUTED}),
        ("8", "≥", {6.9: REFUTED, 7: ROUNDING, 7.9: ROUNDING, 8: CONFIRMED, 99: CONFIRMED}),
        ("8", "=", {7.9: REFUTED, 8: CONFIRMED, 9: REFUTED}),
        ("8", "<", {7.9: CONFIRMED, 8: REFUTED, 8.1: REFUTED}),
        ("8", ">", {7.9: REFUTED, 8: REFUTED, 8.1: CONFIRMED}),
        ("10", "~", {-10: REFUTED, 3.1: REFUTED, 3.2: CONFIRMED, 31: CONFIRMED, 32: REFUTED}),
        ("-10", "~", {-32: REFUTED, -31: CONFIRMED, -3.2: CONFIRMED, -3.1: REFUTED, 10: REFUTED}),
        ("8.00", "≈", {8.0049: CONFIRMED, 8.0051: ROUNDING, 8.0099: ROUNDING, 8.0101: REFUTED}),
    ],
)
def test_each_relation_at_its_edges(printed, relation, verdicts):
    assert {v: verdict_at(Decimal(printed), relation, mpf(v)) for v in verdicts} == verdicts


@pytest.mark.parametrize(
    ("printed", "relation", "value", "error"),
    [
        ("1000", "≈", 1000.45, 0.09),  # the upper end is a matter of rounding
        ("1000", "≈", 999.55, 0.09),  # the lower end is
        ("1000.000", "≈", 1000.02, 0.05),  # both ends refute, and a value between them confirms
        ("1000", "=", 1000.02, 0.05),
        ("1", "≤", 0.5, 0.01),  # the verdict is clear, but the methods share no three digits
        ("1", ">", mp.inf, 0),
    ],
)
def test_a_verdict_must_hold_throughout_the_error(printed, relation, value, error):
    measured = Measured(mpf(value), mpf(error), False)
    assert verdict_on(Decimal(printed), relation, measured) == INCONCLUSIVE


@pytest.mark.parametrize(
    ("gap", "shown"),
    [
        (0, "-0.25000000000000000000"),
        (1e-12, "-0.2500000000"),
        (-1e-11, "-0.250000"),
        (1e-7, "-0.250"),
        (1e-4, "undetermined"),
    ],
)
def test_digits_shown_are_those_that_both_methods_share(gap, shown):
    evidence = Number("-0.25", lambda route: route.pick(-0.25, -0.25 + gap)).judge()
    assert evidence.computed == evidence.value == shown
    assert evidence.digits == (len(shown) - 3 if shown[0] == "-" else 0)
    assert ("too wide" in evidence.summary) == (evidence.verdict == INCONCLUSIVE) == (gap == 1e-4)


def test_only_counts_are_exact():
    evidence = Number("6", lambda route: 6, relation="=").judge()
    assert (evidence.verdict, evidence.computed, evidence.digits) == (CONFIRMED, "6", None)
    for first, second in [(6, 6.0), (6.0, 6), (100_000, 100_001)]:
        check = Number(str(int(first)), lambda r, a=first, b=second: r.pick(a, b), relation="=")
        assert check.judge().verdict == INCONCLUSIVE


def test_enclosure_decides_and_sets_the_grade():
    evidence = enclosed("0.25", arb(0.25, 1e-9)).judge()
    assert (evidence.verdict, evidence.grade, evidence.computed) == (
        CONFIRMED,
        "certified",
        "0.250000",
    )
    assert evidence.summary == "stated 0.25; enclosed 0.250000"
    assert Number("0.25", lambda route: 0.25).judge().grade == "numerical"
    assert enclosed("0.25", arb(0.25, 0.01)).judge().verdict == INCONCLUSIVE
    assert enclosed("0.25", arb(0.25), relation="=").judge().verdict == INCONCLUSIVE
    assert enclosed("6", 6, 6, 6, relation="=").judge().verdict == CONFIRMED


@pytest.mark.parametrize("shift", [1e-6, -1e-6])
def test_enclosure_must_meet_the_computed_value(shift):
    with pytest.raises(ArithmeticError, match="does not contain"):
        enclosed("0.25", arb(0.25 + shift, 1e-9)).judge()
    assert (
        enclosed("0.25", arb(0.25 + shift, 6e-7), second=0.25 + 6e-7).judge().verdict == CONFIRMED
    )


def test_readings_rank_from_kind_to_harsh():
    readings = {
        "far": lambda route: 2.0,
        "near": lambda route: 1.08,
        "unknown": lambda route: route.pick(1.0, 1.5),
        "right": lambda route: 1.0,
    }
    names = list(readings)
    for count, expected in enumerate([REFUTED, ROUNDING, INCONCLUSIVE, CONFIRMED], start=1):
        evidence = Number("1.0", {name: readings[name] for name in names[:count]}).judge()
        assert evidence.verdict == expected
        assert evidence.reading == ("right" if count == 4 else "; ".join(names[:count]))
        assert "far: 2.0000000000000000000 (refuted)" in evidence.summary


def test_threshold_of_ours_is_no_printed_value():
    paper, ours = (Number("5", lambda r: 7, relation="<", threshold=t) for t in (False, True))
    assert (paper.judge().printed, paper.judge().summary) == ("< 5", "stated < 5; computed 7")
    assert (ours.judge().printed, ours.judge().summary) == ("", "needs < 5; computed 7")
    assert paper.mismatch() == "the paper gives less than 5, and we find 7"
    assert ours.mismatch() == "this needs less than 5, and we find 7"


def test_mismatch_shows_no_digit_that_is_not_established():
    check = Number("0.3000", lambda route: route.pick(1 / 3, 0.33334), unit="ħω_a")
    assert check.mismatch() == "the paper gives 0.3000 ħω_a, and we find 0.333 ħω_a"


@pytest.mark.parametrize(
    ("printed", "relation", "values", "moved"),
    [
        ("0.50", "≈", [0.5], ["0.47", "0.53"]),
        ("5", "=", [5, 7], ["4", "8"]),
        ("9", "≤", [8, 6], ["3"]),
        ("9", "<", [8], ["5"]),
        ("9", "≥", [10, 12], ["15"]),
        ("10", "~", [12.3, 20], ["1.2", "2.0E+2"]),
    ],
)
def test_mutants_move_past_every_reading(printed, relation, values, moved):
    check = Number(printed, {str(v): lambda route, v=v: v for v in values}, relation=relation)
    assert list(check.mutants()) == [(f"{printed} → {to}", [REFUTED]) for to in moved]


def test_what_both_methods_share_limits_the_digits():
    assert Number("0.33", lambda route: 1 / 3, known_digits=8).judge().computed == "0.333333"


def test_only_an_exact_count_is_written_as_one():
    assert Measured(mpf(6), mpf(1), True).text == "undetermined"
    assert Measured(mpf(6.5), mpf(0), False).text == "6.5000000000000000000"
