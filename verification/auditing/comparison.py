"""Compare a subject with a reference at single points."""

from dataclasses import dataclass, field
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.arithmetic.adaptive import DivergenceError
from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.verification.algebra.evaluate import Values, evaluate_with_error
from gamow.verification.auditing.domain import Domain, Point, Position
from gamow.verification.auditing.references import Reference
from gamow.verification.auditing.subjects import NoValueError, Subject
from gamow.verification.auditing.vocabulary import written_out

SAME = 1e-30
_FLOAT_ERROR = 16 * 2.0**-53
_MOST_FLOAT_NOISE = 1e-7
_SMALLEST_NORMAL = 2.3e-308
_MODEST_EXPONENT = 300


@dataclass(frozen=True)
class Sample:
    """The relative `error` at a point, known to within `noise`.

    `trouble` says why there is no value. The sample is then `undecided` if the fault may be ours,
    or `excused` if a float function has merely run out of range.
    """

    point: Point
    value: Any
    expected: Any
    error: mpf
    noise: mpf
    trouble: str = ""
    undecided: bool = False
    excused: bool = False

    @property
    def judged(self) -> bool:
        return not (self.undecided or self.excused)

    def exceeds(self, tolerance: Any) -> bool:
        return self.judged and bool(self.error - self.noise > tolerance)


def _exponents(values: Values, used: set[str]) -> list[mpf]:
    """The pure numbers that formulas in these variables are made of."""
    v = {name: abs(value) for name, value in values.items() if name in used or name == "hbar"}
    energies = [v[name] for name in ("U_b", "E") if v.get(name)]
    energies += [v["hbar"] * v[name] for name in ("omega_a", "omega_b") if name in v]
    slopes = [v["beta"]] if "beta" in v else []
    slopes += [2 * mp.pi / (v["hbar"] * v["omega_b"])] if "omega_b" in v else []
    return [slope * energy for slope in slopes for energy in energies] or [mpf(1)]


@dataclass
class Comparison:
    subject: Subject
    reference: Reference
    domain: Domain
    samples: dict[Position, Sample | None] = field(default_factory=dict)
    expectations: dict[Position, tuple[Any, mpf]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        expression = self.reference.expression
        self._used = {symbol.name for symbol in self.subject.symbols | self.reference.symbols}
        self._formula = None if expression is None else written_out(expression)

    def with_subject(self, subject: Subject) -> "Comparison":
        return Comparison(subject, self.reference, self.domain, expectations=self.expectations)

    @property
    def taken(self) -> list[Sample]:
        return [sample for sample in self.samples.values() if sample]

    @property
    def differs(self) -> bool:
        """Whether any sample so far shows a difference."""
        return any(sample.exceeds(SAME) for sample in self.taken)

    def _expected(self, values: Values) -> tuple[Any, mpf]:
        if self.reference.compute:
            value = self.reference.compute(values)
            return value, abs(value) / 10**35
        return evaluate_with_error(self._formula, values)

    def at(self, position: Position) -> Sample | None:
        if position not in self.samples:
            point = self.domain.point(position)
            self.samples[position] = self._sample(point) if point else None
        return self.samples[position]

    def _sample(self, point: Point) -> Sample:
        def failed(trouble: str, **flags: bool) -> Sample:
            return Sample(point, mp.nan, expected, mp.inf, mpf(0), trouble, **flags)

        expected = mp.nan
        try:
            if point.position not in self.expectations:
                self.expectations[point.position] = self._expected(point.values)
            expected, vagueness = self.expectations[point.position]
        except ConvergenceError as failure:
            return failed(f"the reference has no value: {failure}", undecided=True)
        if not mp.isfinite(expected):
            return failed("the reference has no finite value", undecided=True)
        try:
            value, uncertainty = self.subject.value(point.values)
        except (DivergenceError, NoValueError) as failure:
            arithmetic = isinstance(failure.__cause__, ArithmeticError)
            return failed(str(failure), excused=arithmetic and self._out_of_range(point))
        except ConvergenceError as failure:
            return failed(f"the formula could not be evaluated: {failure}", undecided=True)
        if not mp.isfinite(value):
            if self.subject.expression is not None:
                return failed("the formula has no value that can be computed", undecided=True)
            return failed(
                "overflow to infinity" if mp.isinf(value) else "NaN",
                excused=self._out_of_range(point),
            )
        if self.subject.is_float and expected and abs(value) < _SMALLEST_NORMAL:
            return failed(
                "underflow" if value else "a false zero", excused=self._out_of_range(point)
            )
        if not expected:
            return Sample(
                point, value, expected, mp.inf if abs(value) > uncertainty else mpf(0), mpf(0)
            )
        error, noise = abs(value / expected - 1), (uncertainty + vagueness) / abs(expected)
        if self.subject.is_float:
            noise = min(self._float_noise(point, expected, error), mpf(_MOST_FLOAT_NOISE))
            if noise < error < 1 and self._out_of_range(point) and abs(expected) < 1e-150:
                return failed("digits lost to underflow", excused=True)
        return Sample(point, value, expected, error, noise)

    def _out_of_range(self, point: Point) -> bool:
        """Whether a float may give up here: at a huge exponent that the user did not ask for."""
        asked = any(
            item.given and item.variable.name in ("beta", "T") for item in self.domain.ranges
        )
        asked = asked or all(item.given for item in self.domain.free)
        return (
            self.subject.is_float
            and not asked
            and max(_exponents(point.values, self._used)) > _MODEST_EXPONENT
        )

    def _float_noise(self, point: Point, expected: Any, error: mpf) -> mpf:
        """What rounding alone may do: it grows with each exponent and the condition number."""
        scales = _exponents(point.values, self._used)
        noise = _FLOAT_ERROR * (1 + max(scales) + 1 / min(scales))
        if error <= noise or error > _MOST_FLOAT_NOISE or self.reference.expression is None:
            return noise
        nudge = mpf(10) ** -20
        for name, value in point.values.items():
            moved, _ = self._expected({**point.values, name: value * (1 + nudge)})
            noise += _FLOAT_ERROR * abs(moved / expected - 1) / nudge
        return noise
