from .barriers_as_text import factors
from .numerics import (
    ConvergenceError,
    InputError,
    NotCertifiedError,
    family_well,
    function_well,
    junction,
    path_barrier,
    path_well,
    polynomial_well,
    system,
)
from .verification import (
    assert_formula,
    audit,
    audit_references,
    parse_barrier,
    parse_potential,
    scan,
    verify,
)
from .wells_as_text import rates, resonances

__version__: str
__all__ = [
    "ConvergenceError",
    "InputError",
    "NotCertifiedError",
    "__version__",
    "assert_formula",
    "audit",
    "audit_references",
    "factors",
    "family_well",
    "function_well",
    "junction",
    "parse_barrier",
    "parse_potential",
    "path_barrier",
    "path_well",
    "polynomial_well",
    "rates",
    "resonances",
    "scan",
    "system",
    "verify",
]
