"""What the paper prints, the judges, the runner and the formula audit."""

from typing import TYPE_CHECKING

from gamow.numerics.exports import lazy_attributes

if TYPE_CHECKING:
    from gamow.verification.auditing.interface import assert_formula, audit
    from gamow.verification.auditing.outcome import AuditResult, AuditVerdict
    from gamow.verification.catalogue import select
    from gamow.verification.claim import Claim
    from gamow.verification.maps import validity_maps
    from gamow.verification.parsing.potential import parse_potential
    from gamow.verification.results import ClaimResult, Run, Verdict
    from gamow.verification.runner import MutantTally, mutants, update_baseline, verify
    from gamow.verification.storage import load_run
else:
    __getattr__ = lazy_attributes(
        __name__,
        {
            "auditing.interface": "assert_formula audit",
            "auditing.outcome": "AuditResult AuditVerdict",
            "catalogue": "select",
            "claim": "Claim",
            "maps": "validity_maps",
            "parsing.potential": "parse_potential",
            "results": "ClaimResult Run Verdict",
            "runner": "MutantTally mutants update_baseline verify",
            "storage": "load_run",
        },
    )

__all__ = [
    "AuditResult",
    "AuditVerdict",
    "Claim",
    "ClaimResult",
    "MutantTally",
    "Run",
    "Verdict",
    "assert_formula",
    "audit",
    "load_run",
    "mutants",
    "parse_potential",
    "select",
    "update_baseline",
    "validity_maps",
    "verify",
]
