"""The routes by which a printed number is computed. A measure is written once and run on each."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from gamow.numerics.wells.polynomial import FamilyWell, family_well
from gamow.verification.paper.observables import Enclosed, HighPrecision, Observables, SecondOpinion

Choice = TypeVar("Choice")

CUBIC, QUINTIC = family_well(3, 5), family_well(5, 5)


@dataclass(frozen=True, eq=False)
class Route:
    """Measures run at `digits` working digits."""

    digits: int
    kind: Callable[[FamilyWell], Observables]
    _wells: dict[FamilyWell, Observables] = field(default_factory=dict)

    def of(self, well: FamilyWell) -> Observables:
        if well not in self._wells:
            self._wells[well] = self.kind(well)
        return self._wells[well]

    @property
    def cubic(self) -> Observables:
        return self.of(CUBIC)

    @property
    def quintic(self) -> Observables:
        return self.of(QUINTIC)

    def pick(self, first: Choice, second: Choice) -> Choice:
        """For a measure that names its own two methods."""
        return second if self is SECOND else first


FIRST = Route(30, HighPrecision)
SECOND = Route(26, SecondOpinion)
CERTIFIED = Route(30, Enclosed)
