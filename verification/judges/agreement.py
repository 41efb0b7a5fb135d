"""The numeric judge: two functions agree to 30 digits at every sample point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.adaptive import DivergenceError
from gamow.numerics.precision import decimal, relative_error, working_digits
from gamow.verification.results import Verdict
from gamow.verification.sampling import Point

REQUIRED_DIGITS = 30
REQUIRED_POINTS = 20
WORKING_DIGITS = 42
BASELINE_DIGITS = 25


@dataclass(frozen=True)
class Agreement:
    verdict: Verdict
    summary: str
    digits: int | None = None
    worst: Point | None = None


def _mismatch(
    claimed: Callable[[Point], Any], point: Point, reference: Any, error: mpf
) -> Agreement:
    """A mismatch refutes only if another working precision leaves it as it is."""
    if not mp.isfinite(error):
        return Agreement(Verdict.INCONCLUSIVE, "a value is not a finite number", None, point)
    digits = max(0, int(-mp.log10(error)))
    for other in (min(digits + 12, mp.dps - 4), mp.dps + 10):
        with working_digits(other):
            value = claimed(point)
        if relative_error(relative_error(value, reference), error) < 0.01:
            ours, theirs = (mp.nstr(number, digits + 3) for number in (value, reference))
            return Agreement(
                Verdict.REFUTED, f"gives {ours}, and the parent {theirs}", digits, point
            )
    return Agreement(Verdict.INCONCLUSIVE, "rounding error hides the answer", digits, point)


def compare(
    claimed: Callable[[Point], Any],
    witness: Callable[[Point], Any],
    points: Sequence[Point],
    digits: int = WORKING_DIGITS,
) -> Agreement:
    """Stops at the first point that refutes; a point that cannot be decided never passes."""
    if len(points) < REQUIRED_POINTS:
        return Agreement(Verdict.INCONCLUSIVE, f"only {len(points)} points were sampled")
    largest, worst, undecided = mpf(-1), None, None
    with working_digits(digits):
        for point in points:
            reference = witness(point)
            try:
                error = relative_error(claimed(point), reference)
            except (DivergenceError, ZeroDivisionError) as failure:
                reason = str(failure) or "it divides by zero"
                return Agreement(Verdict.REFUTED, f"has no value: {reason}", 0, point)
            if not error < mpf(10) ** -REQUIRED_DIGITS:
                outcome = _mismatch(claimed, point, reference, error)
                if outcome.verdict == Verdict.REFUTED:
                    return outcome
                undecided = outcome
            elif error > largest:
                largest, worst = error, point
        agreed = int(-mp.log10(max(largest, mp.eps)))
    summary = f"agrees to {agreed} digits at {len(points)} points"
    return undecided or Agreement(Verdict.CONFIRMED, summary, agreed, worst)


def baseline_value(witness: Callable[[Point], Any], points: Sequence[Point], digits: int) -> str:
    """The size of the witness at the last point, which stands for the formula in a baseline."""
    with working_digits(digits):
        return decimal(abs(mp.convert(witness(points[-1]))), BASELINE_DIGITS)
