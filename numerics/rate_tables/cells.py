"""The names of the rates, and one value of one of them."""

from dataclasses import dataclass

from mpmath import mpf

EQUATIONS = {
    "exact": 1,
    "uniform": 19,
    "hill_wheeler": 21,
    "discrete": 8,
    "affleck": 2,
    "classical": 6,
    "eq5": 5,
    "eq7": 7,
    "eq10": 10,
    "eq12": 12,
}
FORMULAS = tuple(EQUATIONS)  # the paper's
OUR_RATES = ("free_energy", "refined")
RATES = (*FORMULAS, *OUR_RATES)
FACTORS = ("wigner", "bell")


def for_readers(name: str) -> str:
    """The key `exact` is the paper's Eq. 1, which is not exact."""
    return "Eq. 1" if name == "exact" else name


def distance(value: mpf, other: mpf) -> float:
    """The relative distance, such that the greater of the two is 1 + it times the lesser."""
    if value == other:
        return 0.0
    lesser, greater = sorted((value, other))
    return float(min(greater / lesser - 1, 1e300)) if lesser else 1e300


@dataclass(frozen=True)
class Cell:
    """A value, the relative error of its calculation, and its values in a table's other readings.

    An `error` of zero means that it has all the digits that were asked for.
    """

    value: mpf
    error: float = 0.0
    readings: tuple[mpf | None, ...] = ()

    @property
    def whole_error(self) -> float:
        if not self.readings:
            return float(self.error)
        distances = (distance(self.value, other) for other in self.readings if other is not None)
        return float(self.error + 2 * max(distances, default=0.5))

    def over(self, other: "Cell") -> "Cell":
        """The ratio, in which what the readings share cancels."""
        if other is self:
            return Cell(mpf(1))
        pairs = zip(self.readings, other.readings, strict=True)
        readings = tuple(None if a is None or not b else a / b for a, b in pairs)
        return Cell(self.value / other.value, self.error + other.error, readings)
