"""Wells, resonances, actions, and the parent sums and integrals. Knows no SymPy."""

from typing import TYPE_CHECKING

from gamow.numerics.exports import lazy_attributes

if TYPE_CHECKING:
    from gamow.numerics.enclosures import Enclosure, certify
    from gamow.numerics.errors import ConvergenceError, InputError, NotCertifiedError
    from gamow.numerics.estimates import (
        action,
        bohr_sommerfeld_levels,
        parent_rate,
        period,
        transmission,
    )
    from gamow.numerics.levels import Resonance, resonances
    from gamow.numerics.precision import Estimate
    from gamow.numerics.rate_table import RateRow, RateTable, rates
    from gamow.numerics.scaling import ScalingSettings
    from gamow.numerics.systems import System, system
    from gamow.numerics.wells import Well, family_well, polynomial_well
else:
    __getattr__ = lazy_attributes(
        __name__,
        {
            "enclosures": "Enclosure certify",
            "errors": "ConvergenceError InputError NotCertifiedError",
            "estimates": "action bohr_sommerfeld_levels parent_rate period transmission",
            "levels": "Resonance resonances",
            "precision": "Estimate",
            "rate_table": "RateRow RateTable rates",
            "scaling": "ScalingSettings",
            "systems": "System system",
            "wells": "Well family_well polynomial_well",
        },
    )

__all__ = [
    "ConvergenceError",
    "Enclosure",
    "Estimate",
    "InputError",
    "NotCertifiedError",
    "RateRow",
    "RateTable",
    "Resonance",
    "ScalingSettings",
    "System",
    "Well",
    "action",
    "bohr_sommerfeld_levels",
    "certify",
    "family_well",
    "parent_rate",
    "period",
    "polynomial_well",
    "rates",
    "resonances",
    "system",
    "transmission",
]
