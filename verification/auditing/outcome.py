"""The result of an audit, and how it shows itself."""

import html
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any


class AuditVerdict(StrEnum):
    IDENTICAL = "identical"
    WITHIN_TOLERANCE = "within-tolerance"
    DIFFERS = "differs"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True, repr=False)
class AuditResult:
    """Numbers are decimal strings. `worst_point` is in the terms that --where takes."""

    verdict: AuditVerdict
    basis: str
    formula: str
    reference: str
    reference_description: str
    domain: str
    proved: bool = False
    max_relative_error: str | None = None
    worst_point: dict[str, str] | None = None
    at_worst_point: str | None = None
    holds: str | None = None
    diagnosis: str | None = None
    findings: tuple[str, ...] = ()
    nearest: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.verdict in (AuditVerdict.IDENTICAL, AuditVerdict.WITHIN_TOLERANCE)

    def __bool__(self) -> bool:
        return self.passed

    def document(self) -> dict[str, Any]:
        return asdict(self)

    def _rows(self) -> list[tuple[str, str]]:
        point = ", ".join(f"{name} = {value}" for name, value in (self.worst_point or {}).items())
        rows = [
            ("Read as", self.formula),
            ("Nearest", ", ".join(self.nearest)),
            ("Against", self.reference_description),
            ("Domain", self.domain),
            ("Verdict", f"{self.verdict}: {self.basis}"),
            (
                "Worst point",
                self.at_worst_point and f"{point}{': ' * bool(point)}{self.at_worst_point}",
            ),
            ("Holds", self.holds),
            ("Diagnosis", self.diagnosis),
            *(("Finding", finding) for finding in self.findings),
        ]
        return [(label, text) for label, text in rows if text]

    def __repr__(self) -> str:
        return "\n".join(f"{label + ':':<13}{text}" for label, text in self._rows())

    def _repr_html_(self) -> str:
        # The class keeps a notebook's MathJax from typesetting the user's text.
        cells = "".join(
            f'<tr><th style="text-align:left">{label}</th><td '
            f'style="text-align:left">{html.escape(text)}</td></tr>'
            for label, text in self._rows()
        )
        return f'<table class="tex2jax_ignore mathjax_ignore">{cells}</table>'
