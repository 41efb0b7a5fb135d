"""What a formula can be audited against: the paper's formulas, and the usual ones beside them."""

from gamow.verification.auditing.references.catalogue import (
    REFERENCES,
    audit_references,
    named_reference,
)
from gamow.verification.auditing.references.reference import Reference

__all__ = ["REFERENCES", "Reference", "audit_references", "named_reference"]
