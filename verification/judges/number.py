"""A printed number, bound or count, judged by two independent routes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, TypeAlias

from flint import arb
from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import decimal, to_mpf, working_digits
from gamow.verification.paper.routes import CERTIFIED, FIRST, SECOND, Route
from gamow.verification.running.results import Evidence, Grade, Verdict

Measure: TypeAlias = Callable[[Route], Any]
Relation: TypeAlias = Literal["≈", "=", "≤", "≥", "<", ">", "~"]

# Digits are reported in tiers, so that the count does not flicker with the platform's rounding.
_TIERS = (20, 10, 6, 3)
_BEST_FIRST = (Verdict.CONFIRMED, Verdict.INCONCLUSIVE, Verdict.ROUNDING, Verdict.REFUTED)
_IN_WORDS = {
    "≈": "",
    "=": "",
    "≤": "at most ",
    "≥": "at least ",
    "<": "less than ",
    ">": "more than ",
    "~": "about ",
}


@dataclass(frozen=True)
class Measured:
    """A value, and how far the truth may be from it."""

    value: mpf
    error: mpf
    whole: bool

    @property
    def digits(self) -> int:
        return next((d for d in _TIERS if self.error * 10 ** (d + 1) <= abs(self.value)), 0)

    @property
    def text(self) -> str:
        if self.whole and not self.error:
            return str(int(self.value))
        return decimal(self.value, self.digits) if self.digits else "undetermined"


def _exactly(number: Decimal) -> mpf:
    return mpf(str(number))


def verdict_at(printed: Decimal, relation: Relation, value: mpf) -> Verdict:
    """The verdict if the truth is exactly `value`. The unit is that of the last printed digit."""
    target, unit = _exactly(printed), mpf(10) ** printed.as_tuple().exponent
    miss = {"≈": abs(value - target), "≤": value - target, "≥": target - value}.get(relation)
    if miss is not None:
        if miss <= (unit / 2 if relation == "≈" else 0):
            return Verdict.CONFIRMED
        return Verdict.ROUNDING if miss <= unit else Verdict.REFUTED
    holds = {
        "=": value == target,
        "<": value < target,
        ">": value > target,
        "~": abs(target) / mp.sqrt(10) <= value * mp.sign(target) <= abs(target) * mp.sqrt(10),
    }[relation]
    return Verdict.CONFIRMED if holds else Verdict.REFUTED


def verdict_on(printed: Decimal, relation: Relation, measured: Measured) -> Verdict:
    """The verdict that holds wherever the truth lies within the error."""
    if not (mp.isfinite(measured.value) and measured.text != "undetermined"):
        return Verdict.INCONCLUSIVE
    with working_digits(FIRST.digits):
        low, high = measured.value - measured.error, measured.value + measured.error
        nearest = min(max(_exactly(printed), low), high)
        verdicts = {verdict_at(printed, relation, value) for value in (low, nearest, high)}
    return verdicts.pop() if len(verdicts) == 1 else Verdict.INCONCLUSIVE


def _measure(measure: Measure, certified: bool, known_digits: int) -> Measured:
    with working_digits(SECOND.digits):
        second = measure(SECOND)
    with working_digits(FIRST.digits):
        first = measure(FIRST)
        whole = isinstance(first, int) and isinstance(second, int)
        error = abs(mpf(first) - mpf(second)) + (0 if whole else abs(mpf(first)) / 10**known_digits)
        if not certified:
            return Measured(mpf(first), error, whole)
        enclosure = measure(CERTIFIED)
        if not isinstance(enclosure, arb | int):
            raise TypeError("a certified measure must give a ball or a count")
        ball = arb(enclosure)
        centre, radius = to_mpf(ball), to_mpf(ball.rad())
        if not abs(centre - first) <= radius + error:
            raise ArithmeticError("the enclosure does not contain the computed value")
        return Measured(centre, radius + (0 if whole else 4 * mp.eps * abs(centre)), whole)


@dataclass(frozen=True, eq=False)
class Number:
    """A printed number, bound or count, against a quantity that is computed by two methods.

    Their difference is the error of the quantity, and a verdict must hold throughout it. A number
    is confirmed within half a unit of its last printed digit, and a bound if it holds. A miss of
    up to one unit is a matter of rounding.

    Parameters
    ----------
    printed : str
        The number with just the digits that the paper gives, such as ``"0.70"``.
    measure : callable, or dict of callables
        Computes the quantity on a `Route`. Where the words allow several readings, give each
        under its name; the kindest counts.
    relation : {"≈", "=", "≤", "≥", "<", ">", "~"}
        How the quantity should stand to `printed`. "~" means within a factor √10.
    title : str
        What is measured, if the claim's statement does not say.
    certified : bool
        Judge on a rigorous enclosure, which `measure` must return on the third route.
    unit : str
        For the sentence that reports a miss.
    threshold : bool
        The paper has only words here, and `printed` is the number by which we test them. It is
        then not reported as a printed value.
    known_digits : int
        The accuracy of what both methods share, such as a step in double precision.

    Examples
    --------
    >>> print(Number("0.70", lambda route: 0.7049).judge().verdict)
    confirmed
    >>> check = Number("8", lambda route: 8.51, relation="≤", unit="%")
    >>> print(check.judge().verdict)
    rounding
    >>> check.mismatch()
    'the paper gives at most 8 %, and we find 8.51 %'
    """

    printed: str
    measure: Measure | Mapping[str, Measure]
    relation: Relation = "≈"
    title: str = "The printed value"
    certified: bool = False
    unit: str = ""
    threshold: bool = False
    known_digits: int = 24

    @cached_property
    def readings(self) -> dict[str, Measured]:
        measures = self.measure if isinstance(self.measure, Mapping) else {"": self.measure}
        return {
            name: _measure(measure, self.certified, self.known_digits)
            for name, measure in measures.items()
        }

    def _best(self, printed: Decimal) -> tuple[Verdict, str]:
        judged = [
            (verdict_on(printed, self.relation, m), name) for name, m in self.readings.items()
        ]
        return min(judged, key=lambda pair: _BEST_FIRST.index(pair[0]))

    def judge(self) -> Evidence:
        printed = Decimal(self.printed)
        verdict, reading = self._best(printed)
        chosen = self.readings[reading]
        stated = self.printed if self.relation in "≈=" else f"{self.relation} {self.printed}"
        found = "; ".join(
            f"{name}: {m.text} ({verdict_on(printed, self.relation, m)})" if name else m.text
            for name, m in self.readings.items()
        )
        summary = f"{'needs' if self.threshold else 'stated'} {stated}; "
        summary += f"{'enclosed' if self.certified else 'computed'} {found}"
        if verdict == Verdict.INCONCLUSIVE:
            summary += "; the error estimate is too wide to decide"
        return Evidence(
            self.title,
            verdict,
            summary,
            printed="" if self.threshold else stated,
            computed=chosen.text,
            value=chosen.text,
            grade=Grade.CERTIFIED if self.certified else Grade.NUMERICAL,
            reading=reading if verdict == Verdict.CONFIRMED else "; ".join(self.readings),
            digits=None if chosen.whole else chosen.digits,
        )

    def mismatch(self) -> str:
        """The two values with their unit, ours to two more digits than the paper's."""
        printed = Decimal(self.printed)
        chosen = self.readings[self._best(printed)[1]]
        digits = min(len(printed.as_tuple().digits) + 2, chosen.digits)
        ours = chosen.text if chosen.whole else decimal(chosen.value, digits)
        unit, source = (
            f" {self.unit}".rstrip(),
            "this needs" if self.threshold else "the paper gives",
        )
        return f"{source} {_IN_WORDS[self.relation]}{self.printed}{unit}, and we find {ours}{unit}"

    def _moved(self) -> Iterator[Decimal]:
        printed = Decimal(self.printed)
        unit = Decimal(1).scaleb(int(printed.as_tuple().exponent))
        values = [Decimal(mp.nstr(m.value, 25)) for m in self.readings.values()]
        past = {
            "≈": [printed - 3 * unit, printed + 3 * unit],
            "=": [min(values) - unit, max(values) + unit],
            "~": [min(values) / 10, max(values) * 10],
            **dict.fromkeys("≤<", (min(values) - 3 * unit,)),
            **dict.fromkeys("≥>", (max(values) + 3 * unit,)),
        }[self.relation]
        for value in past:
            yield Decimal(f"{value:.2g}") if self.relation == "~" else value.quantize(unit)

    def mutants(self) -> Iterator[tuple[str, list[Verdict]]]:
        for moved in self._moved():
            yield f"{self.printed} → {moved}", [self._best(moved)[0]]
