"""What a report needs to know of the paper's structure. It loads no claim."""

import re

CITATION = (
    "L. Salasnich and C. Vianello, “Semiclassical Arrhenius law for quantum-thermal escape rates”, "
    "arXiv:2609.21625 (2026)"
)
TABLE_COLUMNS = {
    "e-ho": "E_n harmonic",
    "e-bs": "E_n Bohr-Sommerfeld",
    "e-exact": "E_n exact",
    "gamma-exact": "Γ_n exact",
    "gamma-uniform": "P/τ",
    "gamma-hw": "P_b/τ",
    "gamma-ho": "Γ_n harmonic",
}
# The ids of the cells of Table I, row by row.
TABLE_ROWS = [[f"table1.{column}.{n}" for column in TABLE_COLUMNS] for n in range(6)]


def is_numbered_equation(claim_id: str) -> bool:
    return bool(re.fullmatch(r"eqA?\d+", claim_id))
