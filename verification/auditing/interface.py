"""Audit a formula, from Python or from a test."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median_low
from typing import Any, TypeAlias

import sympy as sp
from mpmath import mp

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import Real, relative_tolerance, working_digits
from gamow.numerics.arithmetic.public_calls import public
from gamow.numerics.wells.polynomial import family_well
from gamow.verification.algebra.equality import are_equal
from gamow.verification.auditing import subjects
from gamow.verification.auditing.comparison import SAME, Comparison
from gamow.verification.auditing.domain import Domain
from gamow.verification.auditing.outcome import AuditResult, AuditVerdict
from gamow.verification.auditing.ranges import Range, read_range, split_clauses
from gamow.verification.auditing.references import REFERENCES, Reference, named_reference
from gamow.verification.auditing.verdicts import conclude
from gamow.verification.auditing.vocabulary import (
    OCCASIONAL,
    Vocabulary,
    has_fragile_power,
    written_out,
)

Clauses: TypeAlias = str | Iterable[str] | Mapping[str, object]

_DIGITS = 46


def _clauses(given: Clauses | None) -> list[str]:
    if isinstance(given, Mapping):
        return [
            f"{name}={'..'.join(map(str, v)) if isinstance(v, tuple | list) else v}"
            for name, v in given.items()
        ]
    return split_clauses(given or ())


def _subject(formula: str | Callable[..., Any], vocabulary: Vocabulary) -> subjects.Subject:
    if not (isinstance(formula, str) or callable(formula)):
        raise InputError(f"a formula is text or a function, not {type(formula).__name__}")
    function = subjects.load_function(formula) if isinstance(formula, str) else formula
    if function:
        return subjects.from_function(function, vocabulary)
    return subjects.from_expression(vocabulary.read(subjects.text_of(str(formula))))


def _ingredients(expression: sp.Expr) -> set[sp.Expr]:
    full = written_out(expression)
    calls = full.atoms(sp.Function)
    return {
        *full.free_symbols,
        *calls,
        *(sp.expand_mul(call.args[0]) for call in calls if len(call.args) == 1),
    }


def _distance(comparison: Comparison) -> Any:
    """Equal values come first, then a constant factor, then like ingredients and near values."""
    samples = [
        s
        for position in comparison.domain.positions(7)
        if (s := comparison.at(position)) and not s.excused
    ]
    logs = [
        mp.log(abs(s.value / s.expected))
        for s in samples
        if not s.trouble and s.value and s.expected
    ]
    if 2 * len(logs) <= len(samples):
        return mp.inf
    if not any(sample.exceeds(SAME) for sample in samples):
        return 0
    if max(logs) - min(logs) < 1e-9:
        return 1e-9
    apart = mp.tanh(median_low(map(abs, logs))) + 1e-3 * mp.log(1 + max(map(abs, logs)))
    if comparison.subject.expression is None:
        return 1e-6 + apart
    ours, theirs = (
        _ingredients(comparison.subject.expression),
        _ingredients(comparison.reference.expression),
    )
    return 1e-6 + len(ours ^ theirs) / len(ours | theirs) + apart / 10


def _nearest(
    subject: subjects.Subject, vocabulary: Vocabulary, ranges: Sequence[Range], power: int | None
) -> list[Reference]:
    def distance(reference: Reference) -> Any:
        domain = Domain(reference, subject.symbols, vocabulary, ranges, power)
        return _distance(Comparison(subject, reference, domain))

    ranked = sorted(
        ((distance(r), r.name) for r in REFERENCES.values() if r.expression is not None),
        key=lambda pair: pair[0],
    )
    return [REFERENCES[name] for _, name in ranked[:3]]


def _is_proved(comparison: Comparison, vocabulary: Vocabulary) -> bool:
    ours, theirs = comparison.subject.expression, comparison.reference.expression
    if ours is None or theirs is None:
        return False
    if any(has_fragile_power(written_out(e), set(vocabulary.fixed)) for e in (ours, theirs)):
        return False
    if not are_equal(vocabulary.settled(ours), vocabulary.settled(theirs), thorough=False):
        return False
    # Equal forms must also have a value, and a proof that a number contradicts is none.
    samples = [s for position in comparison.domain.positions(3) if (s := comparison.at(position))]
    return any(not s.trouble for s in samples) and not any(s.exceeds(SAME) for s in samples)


@public
def audit(
    formula: str | Callable[..., Any],
    against: str | None = None,
    *,
    rtol: Real | None = None,
    where: Clauses = (),
    let: Clauses = (),
    power: int | None = None,
) -> AuditResult:
    """Compare `formula` (LaTeX, plain text, "@file", "module.py:function" or a function) with a
    named reference or a second formula; with neither, with the nearest reference.

    >>> audit("h*nu/k_B", "crossover", let="nu=omega_b/(2*pi)").diagnosis.split(";")[0]
    'it is too large by the constant factor 2π'
    """
    tolerance = None if rtol is None else relative_tolerance(rtol)
    if not isinstance(against, str | None):
        raise InputError("the reference must be text: a name such as eq5, or a formula")
    if power is not None:
        power = family_well(power, 1).power
    reference = named_reference(against) if against is not None else None
    vocabulary = Vocabulary.standard(reference.symbols if reference else OCCASIONAL)
    with working_digits(_DIGITS):
        for clause in _clauses(let):
            vocabulary.let(clause)
        ranges = [read_range(clause, vocabulary) for clause in _clauses(where)]
        subject, nearest = _subject(formula, vocabulary), []
        if against is None:
            nearest = _nearest(subject, vocabulary, ranges, power)
            reference = nearest[0]
        elif reference is None:
            second: sp.Expr = vocabulary.read(subjects.text_of(against))
            reference = Reference(str(second), "", second)
        assert reference is not None
        comparison = Comparison(
            subject, reference, Domain(reference, subject.symbols, vocabulary, ranges, power)
        )
        description = f"{reference.name}, {reference.title}" if reference.title else reference.name
        names = tuple(candidate.name for candidate in nearest)
        start = AuditResult(
            AuditVerdict.INCONCLUSIVE,
            "",
            subject.description,
            reference.name,
            description,
            str(comparison.domain),
            nearest=names,
        )
        if _is_proved(comparison, vocabulary):
            return replace(
                start,
                verdict=AuditVerdict.IDENTICAL,
                basis="proved symbolically",
                proved=True,
                max_relative_error="0",
            )
        return conclude(comparison, start, tolerance)


def assert_formula(
    formula: str | Callable[..., Any],
    against: str,
    *,
    rtol: Real | None = None,
    where: Clauses = (),
    let: Clauses = (),
    power: int | None = None,
) -> AuditResult:
    """As `audit`, but raise AssertionError with the explanation unless the formula passes."""
    __tracebackhide__ = True  # pytest then points at the caller
    result = audit(formula, against, rtol=rtol, where=where, let=let, power=power)
    if not result.passed:
        raise AssertionError(f"the formula does not match {result.reference}\n{result}")
    return result
