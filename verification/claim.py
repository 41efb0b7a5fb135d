"""A claim is a flat record: where the paper says it, and the checks that decide it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

from gamow.verification.running.results import Evidence, Verdict


class Check(Protocol):
    @property
    def title(self) -> str: ...

    def judge(self) -> Evidence: ...

    def mutants(self) -> Iterator[tuple[str, list[Verdict]]]:
        """Corrupt a confirmed check in each way; give the name and what each judge says alone."""


@dataclass(frozen=True)
class IfWrong:
    """What the report says if the claim fails. It has no part in the verdict.

    `explain` computes the counterexample and the statement that does hold.
    """

    explain: Callable[[], tuple[str, str]]
    impact: str
    affects_conclusion: bool = False


@dataclass(frozen=True)
class Claim:
    """The first check is the claim itself; further ones test what goes with it."""

    id: str
    location: str
    statement: str
    checks: tuple[Check, ...]
    reading: str = ""
    note: Callable[[], str] | None = None
    if_wrong: IfWrong | None = None


def claim(
    claim_id: str,
    location: str,
    statement: str,
    *checks: Check,
    reading: str = "",
    note: Callable[[], str] | None = None,
    if_wrong: IfWrong | None = None,
) -> Claim:
    return Claim(claim_id, location, statement, checks, reading, note, if_wrong)
