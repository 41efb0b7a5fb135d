"""A run as one self-contained HTML page."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gamow.reports.mathml import mathml, prose
from gamow.verification.paper import outline
from gamow.verification.running.results import ClaimResult, Run, Verdict

if TYPE_CHECKING:
    from gamow.reports.figures.gallery import Picture

SIGNS = {
    Verdict.CONFIRMED: "✓",
    Verdict.ROUNDING: "≈",
    Verdict.REFUTED: "✗",
    Verdict.INCONCLUSIVE: "?",
}


def _table_rows(run: Run) -> dict[int, list[ClaimResult | None]]:
    found = {claim.id: claim for claim in run.claims}
    rows = {n: list(map(found.get, row)) for n, row in enumerate(outline.TABLE_ROWS)}
    return {n: row for n, row in rows.items() if any(row)}


def _cut(number: str) -> str:
    """The first ten digits; the claim's own entry has them all."""
    return re.sub(r"^(0\.0*\d{10}|[1-9]\.\d{9})\d+", r"\1…", number)


def page(run: Run, pictures: Sequence["Picture"] = ()) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "mathml": mathml,
        "prose": prose,
        "cut": _cut,
        "base64": lambda data: base64.b64encode(data).decode(),
    }
    findings = run.unconfirmed()
    return environment.get_template("report.html").render(
        run=run,
        paper=outline.CITATION,
        signs=SIGNS,
        findings=findings,
        serious=[claim for claim in findings if claim.finding and claim.finding.affects_conclusion],
        equations=[claim for claim in run.claims if outline.is_numbered_equation(claim.id)],
        table_columns=outline.TABLE_COLUMNS.values(),
        table_rows=_table_rows(run),
        pictures=pictures,
    )
