"""What a run finds, as plain records. Reports are made from these alone."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

# Marks a field that a file holds only when it is set, so that older files are written as read.
OPTIONAL = {"optional": True}


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    ROUNDING = "rounding"
    REFUTED = "refuted"
    INCONCLUSIVE = "inconclusive"


class Grade(StrEnum):
    """The kind of evidence behind a verdict."""

    SYMBOLIC = "proved symbolically"
    CERTIFIED = "certified"
    NUMERICAL = "numerical"
    POSTULATE = "postulate"


# A counterexample settles a claim, whatever else stays undecided.
WORST_FIRST = (Verdict.REFUTED, Verdict.INCONCLUSIVE, Verdict.ROUNDING, Verdict.CONFIRMED)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a conjunction. With nothing checked, nothing is confirmed."""
    return min(verdicts, key=WORST_FIRST.index, default=Verdict.INCONCLUSIVE)


@dataclass(frozen=True)
class Expression:
    latex: str
    python: str


@dataclass(frozen=True)
class DerivedStep:
    rule: str
    assumptions: str
    result: Expression
    lemma: str | None = None


@dataclass(frozen=True)
class Evidence:
    """The outcome of one check. `value` is what a baseline keeps of it."""

    title: str
    verdict: Verdict
    summary: str
    printed: str = ""
    computed: str = ""
    value: str | None = None
    grade: Grade = Grade.NUMERICAL
    reading: str = ""
    formula: Expression | None = None
    steps: tuple[DerivedStep, ...] = ()
    remainder: tuple[DerivedStep, ...] = ()
    digits: int | None = None
    points: int | None = None
    worst_point: str | None = None
    mutants_caught: tuple[str, ...] = ()
    mutants_survived: tuple[str, ...] = ()


@dataclass(frozen=True)
class Finding:
    """Why a claim does not hold as printed, and what holds in its place."""

    reading: str
    counterexample: str
    holds: str
    command: str
    affects_conclusion: bool
    impact: str
    sentence: str = field(default="", metadata=OPTIONAL)


@dataclass(frozen=True)
class ClaimResult:
    id: str
    verdict: Verdict
    location: str
    statement: str
    printed: str
    computed: str
    grade: Grade
    note: str = ""
    finding: Finding | None = None
    checks: tuple[Evidence, ...] = ()

    @property
    def is_beyond_paper(self) -> bool:
        """Whether this is a result of ours, which the paper does not claim."""
        return self.id.startswith("beyond.")


@dataclass(frozen=True)
class Change:
    """A difference from the baseline."""

    id: str
    what: str
    old: str
    new: str


@dataclass(frozen=True)
class Dataset:
    """The numbers behind one picture: named columns of decimal strings, empty where undefined."""

    name: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Run:
    claims: tuple[ClaimResult, ...]
    versions: dict[str, str] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    datasets: tuple[Dataset, ...] = ()

    def counts(self, *, beyond_paper: bool = False) -> dict[Verdict, int]:
        """The verdicts on the paper's claims, or on our own results beyond it."""
        found = Counter(c.verdict for c in self.claims if c.is_beyond_paper == beyond_paper)
        return {verdict: found[verdict] for verdict in Verdict}

    def unconfirmed(self) -> list[ClaimResult]:
        """The unconfirmed claims: those that touch a conclusion first, then the worst."""
        return sorted(
            (claim for claim in self.claims if claim.verdict != Verdict.CONFIRMED),
            key=lambda claim: (
                not (claim.finding and claim.finding.affects_conclusion),
                WORST_FIRST.index(claim.verdict),
            ),
        )

    def passed(self, *, strict: bool = False) -> bool:
        """Whether all is decided and as in the baseline; if `strict`, and confirmed too."""
        failing = set(Verdict) - {Verdict.CONFIRMED} if strict else {Verdict.INCONCLUSIVE}
        return not self.changes and not any(claim.verdict in failing for claim in self.claims)
