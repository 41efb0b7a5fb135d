"""Claims and runs as plain text."""

import textwrap
from collections.abc import Iterable, Sequence

from tabulate import tabulate

from gamow.verification.running.results import ClaimResult, DerivedStep, Evidence, Run, Verdict

_WIDTH = 100


def table(rows: Iterable[Sequence[object]], headers: Sequence[str], style: str = "simple") -> str:
    """Numbers are strings with chosen digits, which tabulate must not reformat."""
    return tabulate(list(rows), headers, tablefmt=style, disable_numparse=True)


def shortened(text: str, length: int = 24) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def counts_line(run: Run) -> str:
    sentences = []
    for beyond, where in ((False, ""), (True, " of our own, beyond the paper")):
        counts = run.counts(beyond_paper=beyond)
        if total := sum(counts.values()):
            listed = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
            sentences.append(f"{total} claim{'s' * (total != 1)}{where}: {listed}.")
    return " ".join(sentences)


def _paragraph(label: str, text: str, indent: int = 0) -> str:
    start = " " * indent + label
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=start,
        subsequent_indent=" " * (indent + 4),
        break_on_hyphens=False,
    )


def summary(run: Run) -> str:
    shown = run.unconfirmed()
    if len(run.claims) <= 12:
        shown += [claim for claim in run.claims if claim.verdict == Verdict.CONFIRMED]
    rows = [
        (c.id, c.verdict, shortened(c.printed), shortened(c.computed), shortened(c.location, 32))
        for c in shown
    ]
    parts = [table(rows, ["claim", "verdict", "printed", "computed", "where"])] if rows else []
    parts += [
        _paragraph(f"{c.id} is inconclusive: ", c.note)
        for c in shown
        if c.verdict == Verdict.INCONCLUSIVE
    ]
    if run.changes:
        changes = [(change.id, change.what, change.old, change.new) for change in run.changes]
        parts.append(
            "Changes from the baseline:\n" + table(changes, ["claim", "what", "old", "new"])
        )
    return "\n\n".join([*parts, counts_line(run)])


def _steps(label: str, steps: Sequence[DerivedStep]) -> list[str]:
    lines = [f"  {label}:"] if steps else []
    for number, step in enumerate(steps, start=1):
        assuming = f" (assuming {step.assumptions})" if step.assumptions else ""
        lines += [
            _paragraph(f"{number}. ", step.rule + assuming, 4),
            f"         {step.result.python}",
        ]
    return lines


def _check(evidence: Evidence) -> str:
    lines = [f"{evidence.title}: {evidence.verdict} ({evidence.grade})"]
    if evidence.formula:
        lines.append(f"  formula: {evidence.formula.python}")
    lines += _steps("derivation", evidence.steps) + _steps("remainder", evidence.remainder)
    lines.append(_paragraph("evidence: ", evidence.summary, 2))
    if evidence.worst_point:
        lines.append(_paragraph("worst point: ", evidence.worst_point, 2))
    for label, names in (
        ("caught", evidence.mutants_caught),
        ("that SURVIVED", evidence.mutants_survived),
    ):
        if names:
            lines.append(_paragraph(f"mutants {label}: ", "; ".join(names), 2))
    return "\n".join(lines)


def detail(claim: ClaimResult) -> str:
    head = [f"{claim.id} ({claim.location}): {claim.verdict}", _paragraph("", claim.statement)]
    if claim.note:
        head.append(_paragraph("Note: ", claim.note))
    if found := claim.finding:
        head += [
            _paragraph("Reading: ", found.reading),
            _paragraph("Counterexample: ", found.counterexample),
            _paragraph("What holds: ", found.holds),
            _paragraph("Effect on the paper's conclusions: ", found.impact),
        ]
    return "\n\n".join(["\n".join(head), *map(_check, claim.checks)])
