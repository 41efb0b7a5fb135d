"""Judge one claim, and try its mutants."""

from dataclasses import replace

from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.arithmetic.public_calls import public
from gamow.verification.claim import Check, Claim
from gamow.verification.paper.routes import FIRST
from gamow.verification.running.pool import describe
from gamow.verification.running.results import ClaimResult, Evidence, Finding, Grade, Verdict, worst

_SLIP = "None: a slip in the last digit."
_UNASSESSED = "Not assessed: this failure is not a known one."


def _examine(check: Check, with_mutants: bool) -> Evidence:
    try:
        evidence = check.judge()
    except Exception as error:
        return Evidence(check.title, Verdict.INCONCLUSIVE, describe(error))
    if not (with_mutants and evidence.verdict == Verdict.CONFIRMED):
        return evidence
    caught: list[str] = []
    survived: list[str] = []
    try:
        for name, verdicts in check.mutants():
            (caught if set(verdicts) == {Verdict.REFUTED} else survived).append(name)
    except Exception as error:
        survived.append(f"the remaining mutants were not judged ({describe(error)})")
    return replace(evidence, mutants_caught=tuple(caught), mutants_survived=tuple(survived))


def _finding(claim: Claim, decisive: Evidence) -> Finding:
    reading = " ".join(
        filter(None, [claim.reading, decisive.reading and f"Readings tried: {decisive.reading}."])
    )
    reading, command = reading or "As printed.", f"gamow show {claim.id}"
    if claim.if_wrong:
        counterexample, holds = claim.if_wrong.explain()
        wrong = claim.if_wrong
        return Finding(
            reading, counterexample, holds, command, wrong.affects_conclusion, wrong.impact
        )
    impact = _SLIP if decisive.verdict == Verdict.ROUNDING else _UNASSESSED
    where = f" at {decisive.worst_point}" if decisive.worst_point else ""
    counterexample = f"{decisive.summary[:1].upper()}{decisive.summary[1:]}{where}."
    return Finding(
        reading, counterexample, f"The value is {decisive.computed}.", command, False, impact
    )


def undecided(claim: Claim, reason: str) -> ClaimResult:
    verdict = Verdict.INCONCLUSIVE
    return ClaimResult(
        claim.id, verdict, claim.location, claim.statement, "", "", Grade.NUMERICAL, reason
    )


@public
def judge(claim: Claim, *, with_mutants: bool = False) -> ClaimResult:
    """The verdict on `claim`, in this process. A check that raises is inconclusive."""
    checks = tuple(_examine(check, with_mutants) for check in claim.checks)
    if not checks:
        return undecided(claim, "The claim has no check.")
    verdict = worst(check.verdict for check in checks)
    decisive = next(check for check in checks if check.verdict == verdict)
    finding, notes = None, [claim.reading]
    if verdict == Verdict.INCONCLUSIVE:
        notes = [f"{decisive.title}: {decisive.summary}"]
    else:
        with working_digits(FIRST.digits):
            if verdict != Verdict.CONFIRMED:
                finding, notes = _finding(claim, decisive), []
            elif decisive.reading:
                notes.append(f"Reading used: {decisive.reading}.")
            notes.append(claim.note() if claim.note else "")
    return ClaimResult(
        claim.id,
        verdict,
        claim.location,
        claim.statement,
        decisive.printed,
        decisive.computed,
        decisive.grade,
        " ".join(filter(None, notes)),
        finding,
        checks,
    )
