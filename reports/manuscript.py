"""A run on a manuscript, as lines that name a file and a line in it, as a compiler's do."""

from collections import defaultdict
from collections.abc import Iterable

from gamow.reports.overview import counts_line
from gamow.reports.text_layout import has_width, paragraph
from gamow.verification.running.results import ClaimResult, Mention, Run, Verdict


def compiler_line(mention: Mention) -> str:
    return f"{mention.file}:{mention.line}: {mention.message}"


def _lines(pairs: Iterable[tuple[ClaimResult, Mention]]) -> list[str]:
    """In the file's order. One message for several claims is given once."""
    claims: dict[Mention, list[str]] = defaultdict(list)
    for claim, mention in sorted(pairs, key=lambda pair: (pair[1].file, pair[1].line)):
        claims[mention].append(claim.id)
    return [
        f"{compiler_line(mention)} [{mention.verdict}: {names[0]}"
        + f" and {len(names) - 1} more" * (len(names) > 1)
        + "]"
        for mention, names in claims.items()
    ]


def sections(run: Run, strict: bool = False) -> dict[str, list[str]]:
    """The lines under each heading that has any, the failures first."""
    if not (manuscript := run.manuscript):
        return {}
    pairs = [(claim, mention) for claim in run.claims for mention in claim.mentions]
    wrong = [(c, m) for c, m in pairs if m.verdict != Verdict.CONFIRMED]
    wrong = [(c, m) for c, m in wrong if c.id not in manuscript.missing]
    revised = [(c, m) for c, m in pairs if m.verdict == Verdict.CONFIRMED and m.revised]
    explained = {claim.id for claim, _ in wrong}

    def unjudged(claim: ClaimResult) -> str:
        place = f"{claim.file}:{claim.line}" if claim.file else manuscript.file
        return f"{place}: {claim.id} ({claim.location}): {claim.note}"

    undecided = [c for c in run.claims if c.verdict == Verdict.INCONCLUSIVE]
    uncovered: dict[str, list[str]] = defaultdict(list)
    for item in manuscript.uncovered:
        uncovered[f"{item.file}:{item.line}"].append(item.text)
    found = {
        "Failures": [
            *_lines((c, m) for c, m in wrong if run.fails(c, strict=strict)),
            *(unjudged(c) for c in undecided if c.id not in explained and run.fails(c)),
            *(f"{c.id}: {c.what}: {c.old} → {c.new}" for c in run.changes if c.id not in explained),
        ],
        "Good news: corrected": _lines((c, m) for c, m in revised if c.id in manuscript.corrected),
        "Withdrawn, and not expected to hold": [
            unjudged(claim) for claim in undecided if claim.id in manuscript.withdrawn
        ],
        "Known findings": _lines((c, m) for c, m in wrong if not run.fails(c, strict=strict)),
        "Revised, and right": _lines(
            (c, m) for c, m in revised if c.id not in manuscript.corrected
        ),
        "Reworded, and taken to mean what it meant before": _lines(
            (c, m)
            for c, m in pairs
            if m.reworded and m.verdict == Verdict.CONFIRMED and not m.revised
        ),
        "Not covered by any claim": [
            f"{at}: {'; '.join(texts)}" for at, texts in uncovered.items()
        ],
    }
    return {heading: lines for heading, lines in found.items() if lines}


def manuscript_summary(run: Run, strict: bool = False) -> str:
    wraps = has_width()
    blocks = [
        "\n".join(
            [f"{heading}:", *(paragraph(line, hanging=4) if wraps else line for line in lines)]
        )
        for heading, lines in sections(run, strict).items()
    ]
    outcome = "passes" if run.passed(strict=strict) else "fails"
    answer = paragraph(f"The manuscript {outcome}. {counts_line(run)}")
    return "\n\n".join([answer, *blocks, ""])[:-1]
