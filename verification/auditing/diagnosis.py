"""Name what is wrong with a formula. A repair is offered only once it has been checked."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

from gamow.derivations.symbols import hbar, k_B, m, omega_a, x
from gamow.verification.algebra.dimensions import (
    DIMENSIONS,
    DimensionError,
    dimension_of,
    name_of,
    same_dimension,
)
from gamow.verification.auditing.comparison import SAME, Comparison, Sample
from gamow.verification.auditing.ranges import SI_ADVICE, SI_UNITS
from gamow.verification.auditing.repairs import (
    constant_factor,
    input_repairs,
    text_repairs,
    usual_factors,
    zero_point_repairs,
)
from gamow.verification.auditing.vocabulary import has_fragile_power


def _holds(candidate: Comparison, samples: list[Sample], tolerance: Any) -> bool:
    """Whether `candidate` is within `tolerance` wherever the original was sampled."""
    decided = 0
    for original in samples:
        try:
            sample = candidate.at(original.point.position)
        except KeyError:  # the repair brings in a variable that the domain lacks
            return False
        if sample and (sample.exceeds(tolerance) or (sample.undecided and not original.undecided)):
            return False
        decided += bool(sample and not sample.trouble)
    return decided > 0


def _dimensions(comparison: Comparison) -> Iterator[str]:
    formula, domain = comparison.subject.expression, comparison.domain
    if (
        formula is None
        or "1" in domain.units.values()
        or (formula.has(x) and not domain.has_lengths)
    ):
        return
    try:
        expected = comparison.reference.dimension
    except DimensionError:
        return
    try:
        found = dimension_of(formula, DIMENSIONS | {"E_n": DIMENSIONS["E"], "x_b": DIMENSIONS["x"]})
    except DimensionError as error:
        yield f"wrong dimensions: {error}"
    else:
        if not same_dimension(found, expected):
            yield (
                f"wrong dimensions: the formula is {name_of(found)}, and should be "
                f"{name_of(expected)}"
            )


def _units(comparison: Comparison, samples: list[Sample], tolerance: Any) -> Iterator[str]:
    for constants in ([hbar], [k_B], [m], [hbar, k_B], [hbar, m, k_B], [hbar, m, k_B, omega_a]):
        names = [constant.name for constant in constants]
        domain = comparison.domain.in_units(**dict.fromkeys(names, "1"))
        if _holds(Comparison(comparison.subject, comparison.reference, domain), samples, tolerance):
            yield (
                f"it holds only in units with {' = '.join(names)} = 1; if those are yours, add "
                f'--let "{", ".join(f"{name}=1" for name in names)}"'
            )
            return
    if "1" not in comparison.domain.units.values():
        domain = comparison.domain.in_units(**SI_UNITS, omega_a="1e13")
        if _holds(Comparison(comparison.subject, comparison.reference, domain), samples, 1e-3):
            yield (
                f"it has SI constants built in, and holds to 0.1 % with them; add {SI_ADVICE}, "
                "with your own digits"
            )


def _approximate_factor(comparison: Comparison, samples: list[Sample]) -> Iterator[str]:
    """For an approximation that is off by a usual factor: it must gain much, and come close."""
    if any(sample.trouble for sample in samples):
        return
    before = max(sample.error for sample in samples)
    for what, subject in usual_factors(comparison.subject, "about the constant factor"):
        candidate = comparison.with_subject(subject)
        if _holds(candidate, samples, min(before / 5, 0.1)):
            errors = [100 * sample.error for sample in candidate.taken]
            if min(errors) < 5:
                yield (
                    f"{what}; with that mended, its error is from {mp.nstr(min(errors), 2)} % to "
                    f"{mp.nstr(max(errors), 2)} %"
                )


def diagnose(comparison: Comparison, tolerance: Any) -> list[str]:
    subject = comparison.subject
    # Ordinary points first: they dismiss a wrong repair fastest.
    samples = sorted(
        comparison.taken,
        key=lambda s: (
            bool(s.trouble),
            not s.exceeds(tolerance),
            sum(abs(u - 0.55) for u in s.point.position),
        ),
    )
    found = list(_dimensions(comparison))
    probe = min(
        (s for s in samples if not s.trouble and s.expected), key=lambda s: s.noise, default=None
    )
    repairs = [zero_point_repairs(subject)]
    if tolerance > SAME:
        repairs.insert(0, usual_factors(subject, "the constant factor"))
    elif probe:
        repairs.insert(0, constant_factor(subject, probe, len(samples) == 1))
    if subject.expression is None:
        repairs.append(input_repairs(subject))
    elif not has_fragile_power(subject.expression, {hbar, k_B}):
        repairs.append(text_repairs(subject.expression, subject.is_costly))
    # A missing ħ is a constant factor too, in any one system of units; so two are tried.
    plain_units = comparison.domain.in_plain_units()
    in_plain_units = Comparison(subject, comparison.reference, plain_units)
    trials = (comparison, samples), (in_plain_units, samples[:3])
    checked: list[str] = []
    for group in repairs:
        for what, repaired in group:
            if checked and "is missing or misplaced" in what:
                break
            if all(_holds(base.with_subject(repaired), some, tolerance) for base, some in trials):
                checked.append(what)
                break
    found += checked
    if not checked or subject.expression is None or found != checked:
        found += _units(comparison, samples, tolerance)
    if not found:
        found += _approximate_factor(comparison, samples)
    if (
        not found
        and not subject.is_float
        and all(sample.error < 1e-11 for sample in samples)
        and subject.expression is None
    ):
        found.append(
            "it agrees to double precision only, as when a float such as math.pi enters an "
            "mpmath function"
        )
    return found
