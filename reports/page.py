"""A run as one self-contained HTML page."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gamow.reports.markdown import PAPER
from gamow.reports.mathml import mathml, prose
from gamow.verification.results import ClaimResult, Run, Verdict

if TYPE_CHECKING:
    from gamow.reports.gallery import Picture

SIGNS = {
    Verdict.CONFIRMED: "✓",
    Verdict.ROUNDING: "≈",
    Verdict.REFUTED: "✗",
    Verdict.INCONCLUSIVE: "?",
}
_TABLE_COLUMNS = {
    "e-ho": "E_n harmonic",
    "e-bs": "E_n Bohr-Sommerfeld",
    "e-exact": "E_n exact",
    "gamma-exact": "Γ_n exact",
    "gamma-uniform": "P/τ",
    "gamma-hw": "P_b/τ",
    "gamma-ho": "Γ_n harmonic",
}


def _table_rows(run: Run) -> dict[int, list[ClaimResult | None]]:
    found = {claim.id: claim for claim in run.claims}
    rows = {n: [found.get(f"table1.{column}.{n}") for column in _TABLE_COLUMNS] for n in range(6)}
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
        paper=PAPER,
        signs=SIGNS,
        findings=findings,
        serious=[claim for claim in findings if claim.finding and claim.finding.affects_conclusion],
        equations=[claim for claim in run.claims if re.fullmatch(r"eqA?\d+", claim.id)],
        table_columns=_TABLE_COLUMNS.values(),
        table_rows=_table_rows(run),
        pictures=pictures,
    )
