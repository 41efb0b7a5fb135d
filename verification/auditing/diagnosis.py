"""Name what is wrong with a formula. A repair is offered only once it has been checked."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp
from mpmath import mp, mpf

from gamow.derivations.symbols import T, beta, beta_0, hbar, k_B, m, omega_a, omega_b, x
from gamow.verification.auditing.comparison import SAME, Comparison, Sample
from gamow.verification.auditing.subjects import Subject, from_expression
from gamow.verification.auditing.vocabulary import h, written_out
from gamow.verification.dimensions import (
    DIMENSIONS,
    DimensionError,
    dimension_of,
    name_of,
    same_dimension,
)
from gamow.verification.evaluate import Values, evaluate
from gamow.verification.printed import E_0, T_0
from gamow.verification.slips import (
    Change,
    flip_exponent,
    flip_term,
    one_at_a_time,
    swap,
    swap_function,
)

Repair = tuple[str, Subject]

_PI_POWERS = {0: "", 1: "√π", 2: "π", 3: "π√π", 4: "π²"}
_USUAL_FACTORS = {
    "2": 2,
    "4": 4,
    "π": sp.pi,
    "2π": 2 * sp.pi,
    "4π": 4 * sp.pi,
    "√2": sp.sqrt(2),
    "√π": sp.sqrt(sp.pi),
    "√(2π)": sp.sqrt(2 * sp.pi),
}
_LOCAL_SLIPS: dict[str, list[Change]] = {
    "h stands where ħ belongs": [swap(h, hbar)],
    "ħ stands where h belongs": [swap(hbar, h)],
    "ω_a stands where ω_b belongs": [swap(omega_a, omega_b)],
    "ω_b stands where ω_a belongs": [swap(omega_b, omega_a)],
    "sin stands where sinh belongs": [swap_function(sp.sin, sp.sinh)],
    "sinh stands where sin belongs": [swap_function(sp.sinh, sp.sin)],
    "β and β_0, or T and T_0, are confused": [
        swap(beta, beta_0),
        swap(beta_0, beta),
        swap(T, T_0),
        swap(T_0, T),
    ],
    "a sign is wrong": [flip_exponent, *map(flip_term, range(4))],
}
_ZERO_POINT = {"βE_0": beta * E_0, "β_0 E_0": beta_0 * E_0}
_MISSING = {"ħ": hbar, "k_B": k_B, "2": 2, "2π": 2 * sp.pi, "π": sp.pi}


def _times(subject: Subject, factor: Callable[[Values], Any]) -> Subject:
    def value(values: Values) -> tuple[Any, mpf]:
        number, error = subject.value(values)
        return number * factor(values), error * abs(factor(values))

    return replace(subject, value=value)


def _scaled(subject: Subject, factor: sp.Expr) -> Subject:
    full = written_out(sp.sympify(factor))
    return _times(subject, lambda values: evaluate(full, values))


def _constant_name(factor: mpf, noise: mpf) -> str | None:
    """The name of a factor like 2π, 3/2 or √(2π)."""
    for power in (0, 2, 1, -2, 4, 3, -1):
        square = (factor / mp.pi ** (mpf(power) / 2)) ** 2
        guess = (
            Fraction(float(square)).limit_denominator(144) if 1e-3 < square < 1e5 else Fraction(1)
        )
        if abs(square * guess.denominator / max(1, guess.numerator) - 1) < max(SAME, 4 * noise):
            root = sp.sqrt(sp.Rational(guess.numerator, guess.denominator))
            rational = (
                str(root).replace("sqrt", "√").replace("*", "").replace("(", "").replace(")", "")
            )
            if power < 0:
                return f"{rational}/{_PI_POWERS[-power]}"
            return (
                _PI_POWERS[power]
                if rational == "1"
                else (f"({rational})" if "/" in rational and power else rational)
                + _PI_POWERS[power]
            )
    return None


def _constant_factor(subject: Subject, probe: Sample) -> Iterator[Repair]:
    ratio = probe.value / probe.expected
    if not ratio or abs(mp.im(ratio)) > probe.noise * abs(ratio):
        return
    ratio = mp.re(ratio)
    size = max(abs(ratio), 1 / abs(ratio))
    parts = ["the overall sign is wrong"] if ratio < 0 else []
    if size - 1 > max(SAME, 4 * probe.noise):
        name = _constant_name(size, probe.noise) or (
            f"1 + {mp.nstr(size - 1, 3)}" if size < 1.001 else mp.nstr(size, 10)
        )
        parts.append(
            f"it is too {'large' if abs(ratio) > 1 else 'small'} by the constant factor {name}"
        )
    yield ", and ".join(parts), _times(subject, lambda values: 1 / ratio)


def _usual_factors(subject: Subject, wording: str) -> Iterator[Repair]:
    for name, factor in _USUAL_FACTORS.items():
        yield f"it is too small by {wording} {name}", _scaled(subject, factor)
        yield f"it is too large by {wording} {name}", _scaled(subject, 1 / sp.sympify(factor))


def _zero_point(subject: Subject) -> Iterator[Repair]:
    for name, exponent in _ZERO_POINT.items():
        for sign, shown in ((1, ""), (-1, "−")):
            yield (
                f"the zero-point factor exp({shown}{name}) is missing, with E_0 = ħω_a/2",
                _scaled(subject, sp.exp(sign * exponent)),
            )
    half = beta * E_0
    yield (
        "the zero-point motion is lost: Z_a is the classical one, and sinh(βE_0)/βE_0 is missing",
        _scaled(subject, sp.sinh(half) / half),
    )


def _in_text(formula: sp.Expr, costly: bool) -> Iterator[Repair]:
    def repairs(what: str, variants: Iterator[sp.Expr]) -> Iterator[Repair]:
        for variant in dict.fromkeys(variants):
            if not variant.has(sp.zoo, sp.nan):
                yield f"{what}: it holds as {variant}", from_expression(variant)

    for what, changes in _LOCAL_SLIPS.items():
        for change in changes:
            yield from repairs(what, one_at_a_time(formula, change))
    everywhere = {
        "h stands where ħ belongs": {h: hbar},
        "ħ stands where h belongs": {hbar: h},
        "ω_a and ω_b are swapped": {omega_a: omega_b, omega_b: omega_a},
        "the frequencies are cyclic where they should be angular": {
            w: w / (2 * sp.pi) for w in (omega_a, omega_b)
        },
    }
    for what, table in everywhere.items():
        yield from repairs(what, iter([formula.xreplace(table)]))
    for name, factor in _MISSING.items():
        if name == "ħ" or not costly:
            for multiplier in (factor, 1 / sp.sympify(factor)):

                def scale(node: sp.Expr, by: sp.Expr = multiplier) -> sp.Expr | None:
                    return node * by if isinstance(node, sp.Expr) and not node.is_number else None

                yield from repairs(
                    f"a factor {name} is missing or misplaced", one_at_a_time(formula, scale)
                )


def _in_inputs(subject: Subject) -> Iterator[Repair]:
    """For a function, whose inside cannot be seen."""
    changes: dict[str, Callable[[Values], dict[str, Any]]] = {
        "h stands where ħ belongs": lambda v: {"hbar": v["hbar"] / (2 * mp.pi)},
        "ħ stands where h belongs": lambda v: {"hbar": v["hbar"] * 2 * mp.pi},
        "ω_a and ω_b are swapped": lambda v: {"omega_a": v["omega_b"], "omega_b": v["omega_a"]},
        "ω_a stands where ω_b belongs": lambda v: {"omega_a": v["omega_b"]},
        "ω_b stands where ω_a belongs": lambda v: {"omega_b": v["omega_a"]},
    }
    for what, change in changes.items():

        def value(
            v: Values, change: Callable[[Values], dict[str, Any]] = change
        ) -> tuple[Any, mpf]:
            return subject.value({**v, **change(v)})

        yield what, replace(subject, value=value)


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
        domain = comparison.domain.with_unit_constants(*names)
        if _holds(Comparison(comparison.subject, comparison.reference, domain), samples, tolerance):
            yield (
                f"it holds only in units with {' = '.join(names)} = 1; if those are yours, add "
                f'--let "{", ".join(f"{name}=1" for name in names)}"'
            )
            return


def _approximate_factor(comparison: Comparison, samples: list[Sample]) -> Iterator[str]:
    """For an approximation that is off by a usual factor: it must gain much, and come close."""
    if any(sample.trouble for sample in samples):
        return
    before = max(sample.error for sample in samples)
    for what, subject in _usual_factors(comparison.subject, "about the constant factor"):
        candidate = comparison.with_subject(subject)
        if _holds(candidate, samples, min(before / 3, 0.25)):
            errors = [100 * sample.error for sample in candidate.taken]
            if min(errors) < 2:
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
    if probe is None:
        return found
    repairs = [
        _constant_factor(subject, probe)
        if tolerance <= SAME
        else _usual_factors(subject, "the constant factor"),
        _zero_point(subject),
        _in_inputs(subject)
        if subject.expression is None
        else _in_text(subject.expression, subject.is_costly),
    ]
    # A missing ħ is a constant factor too, in any one system of units; so two are tried.
    plain_units = comparison.domain.with_unit_constants(*comparison.domain.units)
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
