"""Derivations share their first steps. A page shows each step once, and then refers to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from gamow.verification.running.results import DerivedStep


@dataclass(frozen=True)
class Place:
    """Where a step was shown: its `number` in a derivation of the `claim`."""

    claim: str
    number: int
    anchor: str


class ShownSteps:
    def __init__(self) -> None:
        self._places: dict[tuple[DerivedStep, ...], Place] = {}
        self._anchors = (f"step-{k}" for k in count(1))

    def split(
        self, claim: str, steps: Sequence[DerivedStep]
    ) -> tuple[Place | None, list[tuple[Place, DerivedStep]]]:
        """The end of the opening that was shown before, if any; and the steps that are new."""
        known = len(steps)
        while known and tuple(steps[:known]) not in self._places:
            known -= 1
        earlier = self._places.get(tuple(steps[:known]))
        # One line is sooner read again than looked up, unless it is in the same claim.
        if earlier and known == 1 and earlier.claim != claim:
            earlier, known = None, 0
        new = []
        for number in range(known + 1, len(steps) + 1):
            place = Place(claim, number, next(self._anchors))
            self._places[tuple(steps[:number])] = place
            new.append((place, steps[number - 1]))
        return earlier, new
