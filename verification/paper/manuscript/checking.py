"""The verdict on a claim, from all that the manuscript says of it."""

from collections.abc import Sequence
from dataclasses import replace

from gamow.verification.claim import Claim
from gamow.verification.judging import judge, undecided
from gamow.verification.paper.manuscript.statements import (
    Absence,
    Judged,
    Objection,
    Printed,
    Statement,
    Words,
)
from gamow.verification.running.results import WORST_FIRST, ClaimResult, Mention, Verdict


def _severity(mention: Mention) -> tuple[int, bool]:
    return WORST_FIRST.index(
        mention.verdict
    ), mention.verdict != Verdict.CONFIRMED and not mention.revised


def at_its_place(result: ClaimResult, mentions: Sequence[Mention]) -> ClaimResult:
    """The first of the worst mentions is the claim's own place."""
    if not mentions:
        return result
    worst = min(mentions, key=_severity)
    printed = worst.printed if worst.verdict == result.verdict else result.printed
    return replace(
        result, printed=printed, line=worst.line, file=worst.file, mentions=tuple(mentions)
    )


def unjudged(claim: Claim, reason: str, statements: Sequence[Statement]) -> ClaimResult:
    found = [one for one in statements[:1] if isinstance(one, Words)]
    mentions = [one.mention("", Verdict.INCONCLUSIVE, reason, False) for one in found]
    return at_its_place(undecided(claim, reason), mentions)


def _as_printed(claim: Claim, judged: Sequence[Judged]) -> Claim:
    """Each check takes the text of the worst mention of it."""
    checks = {check.title: check for check in claim.checks}
    for one in sorted(judged, key=lambda one: _severity(one.mention))[::-1]:
        checks.update(one.checks)
    # The known explanation is that of the transcribed text.
    explained = not any(one.mention.revised for one in judged)
    return replace(
        claim, checks=tuple(checks.values()), if_wrong=claim.if_wrong if explained else None
    )


def judge_as_printed(
    claim: Claim, statements: Sequence[Statement], with_mutants: bool = False
) -> ClaimResult:
    """With no statements, the transcription is judged."""
    if absences := [one.reason for one in statements if isinstance(one, Absence)]:
        return unjudged(claim, absences[0], statements)
    if objections := [one for one in statements if isinstance(one, Objection)]:
        mentions = [o.mention(o.text, Verdict.INCONCLUSIVE, o.reason, True) for o in objections]
        return at_its_place(undecided(claim, objections[0].reason), mentions)
    judged = [one.judged(claim) for one in statements if isinstance(one, Printed)]
    result = judge(_as_printed(claim, judged), with_mutants=with_mutants)
    message = result.finding.sentence.rstrip(".") if result.finding else result.note
    mentions = [one.mention for one in judged]
    if result.verdict not in {mention.verdict for mention in mentions if mention.revised}:
        for i, one in enumerate(judged):
            if one.awaits_claim and result.verdict == Verdict.INCONCLUSIVE:
                mentions[i] = replace(mentions[i], verdict=result.verdict, message=message)
    if result.verdict not in {mention.verdict for mention in mentions}:
        places = [one for one in statements if isinstance(one, Words)][: 1 if mentions else None]
        mentions += [one.mention(result.printed, result.verdict, message, False) for one in places]
    elif deciding := judged[mentions.index(min(mentions, key=_severity))].checks:
        computed = next(e.computed for e in result.checks if e.title in deciding)
        result = replace(result, computed=computed)
    return at_its_place(result, mentions)
