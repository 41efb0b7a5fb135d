"""From a comparison to a verdict, with its explanation."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import decimal_or_limit, to_mpf
from gamow.verification.auditing import exploration
from gamow.verification.auditing.comparison import SAME, Comparison, Sample
from gamow.verification.auditing.diagnosis import diagnose
from gamow.verification.auditing.exploration import Line, brief, describe
from gamow.verification.auditing.outcome import AuditResult, AuditVerdict
from gamow.verification.auditing.ranges import SI_ADVICE

_DEFAULT_REGION = 0.01


def _per_cent(fraction: mpf) -> str:
    return f"{float(100 * fraction):.3g} %"


def _float_findings(samples: list[Sample]) -> Iterator[str]:
    troubles: dict[str, list[Sample]] = {}
    for sample in samples:
        if sample.trouble and not sample.undecided:
            troubles.setdefault(sample.trouble, []).append(sample)
    for trouble, found in troubles.items():
        mildest = min(
            found,
            key=lambda sample: abs(mp.log(abs(sample.expected))) if sample.expected else mp.inf,
        )
        yield (
            f"{trouble} at {len(found)} of {len(samples)} points, such as "
            f"{describe(mildest.point.coordinates, 4)}, "
            f"where the true value is {mp.nstr(mildest.expected, 4)}"
        )


def _unit_findings(samples: list[Sample]) -> Iterator[str]:
    """Kelvin typed into --where lands far in the classical limit, where most formulas agree."""
    values = [s.point.values for s in samples if "beta" in s.point.values]
    if values and all(
        v["beta"] * v["hbar"] * max(v["omega_a"], v["omega_b"]) < 0.1 for v in values
    ):
        yield (
            "the whole domain is in the classical limit, which tests little; --where is in units "
            f"ħ = k_B = ω_a = 1, and for kelvin and rad/s it needs {SI_ADVICE}"
        )


def _pole_diagnosis(pole: Sample, line: Line) -> str:
    v = pole.point.values
    at_crossover = (
        "beta" in v and abs(v["beta"] * v["hbar"] * v["omega_b"] / (2 * mp.pi) - 1) < 1e-6
    )
    place = describe({line.name: pole.point.coordinates[line.name]}, 6)
    where = f"the crossover T = T_0 ({place})" if at_crossover else place + line.elsewhere(pole)
    return f"it has a pole inside the domain, at {where}, where the reference is finite"


def _with_worst(result: AuditResult, worst: Sample, comparison: Comparison) -> AuditResult:
    domain = comparison.domain.in_plain_units()
    bare = Comparison(comparison.subject, comparison.reference, domain).at(worst.point.position)
    if bare and not worst.trouble and abs(bare.error - worst.error) <= worst.error / 100:
        worst = bare  # the units play no part, so the numbers are shown in the plain ones
    else:
        domain = comparison.domain
    digits = 6 + max(0, -int(mp.log10(worst.error))) if 0 < worst.error < 1 else 6
    units = ", ".join(f"{name} = {unit}" for name, unit in domain.units.items() if unit != "1")
    ours = worst.trouble or mp.nstr(
        worst.value, min(digits, 17 if comparison.subject.is_float else 34)
    )
    shown = (
        f"{ours} against {mp.nstr(worst.expected, min(digits, 34))}"
        + f" (in units with {units})" * bool(units)
    )
    point = {name: brief(value, 12) for name, value in worst.point.coordinates.items()}
    return replace(result, worst_point=point, at_worst_point=shown)


def conclude(comparison: Comparison, start: AuditResult, rtol: Fraction | None) -> AuditResult:
    """Explore the domain, and fill in the verdict of `start`."""
    tolerance = mpf(SAME) if rtol is None else max(to_mpf(rtol), mpf(SAME))
    exploration.sample_domain(comparison)
    if not comparison.differs:
        exploration.seek_hidden_difference(comparison)
    searchable = comparison.domain.free and not exploration.diverges(comparison)
    line = Line(comparison) if searchable else None
    pole = None
    if line and comparison.differs:
        exploration.seek_worst(comparison)
        pole = exploration.find_pole(comparison, line)
    elif line and not exploration.is_costly(comparison):
        for along in line.grid:
            line.at(along)
    limit = mpf(_DEFAULT_REGION) if rtol is None else tolerance
    region = exploration.region(comparison, line, limit) if line and comparison.differs else ""

    samples, subject = comparison.taken, comparison.subject
    worst = exploration.worst(samples)
    failures = tuple(_float_findings(samples)) if subject.expression is None else ()
    result = replace(start, findings=(*failures, *_unit_findings(samples)))
    if worst:
        largest = max(sample.error for sample in samples if sample.judged)
        result = replace(result, max_relative_error=decimal_or_limit(largest, 3))
    if worst and worst.exceeds(tolerance):
        diagnoses = diagnose(comparison, tolerance)
        if pole and line and not diagnoses:
            diagnoses.append(_pole_diagnosis(pole, line))
        passing = sum(not sample.trouble and not sample.exceeds(limit) for sample in samples)
        if passing == len(samples):
            holds = f"within {_per_cent(limit)} at every point sampled"
        else:
            holds = (
                f"within {_per_cent(limit)} for {region}"
                if region
                else f"in no stretch found to within {_per_cent(limit)}"
            )
        size = (
            f"it has no value at a point: {worst.trouble}"
            if worst.trouble
            else f"the relative error reaches {result.max_relative_error}"
        )
        result = replace(
            result,
            verdict=AuditVerdict.DIFFERS,
            basis=size,
            holds=holds,
            diagnosis="; ".join(diagnoses) or None,
        )
        return _with_worst(result, worst, comparison)
    vague = [
        s
        for s in samples
        if s.undecided or (not subject.is_float and s.error + s.noise > tolerance)
    ]
    if vague or not worst:
        doubt = (vague or samples)[0]
        reason = doubt.trouble or "the error estimate is too wide"
        return replace(
            result,
            basis=(
                f"at {describe(doubt.point.coordinates, 4) or 'the one point'}, {reason}; --where "
                "can narrow the domain"
            ),
        )
    count = sum(not sample.trouble for sample in samples)
    points = f"{count} point{'s' * (count != 1)}"
    if worst.exceeds(SAME):
        basis = f"the relative error is {result.max_relative_error} at most, over {points}"
        return _with_worst(
            replace(result, verdict=AuditVerdict.WITHIN_TOLERANCE, basis=basis), worst, comparison
        )
    accuracy = "float accuracy" if subject.is_float else "30 digits"
    rest = ", and fails at the others; see the findings" if failures else ""
    return replace(
        result, verdict=AuditVerdict.IDENTICAL, basis=f"agrees to {accuracy} at {points}{rest}"
    )
