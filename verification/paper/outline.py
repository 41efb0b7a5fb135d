"""What a report needs to know of the paper's structure. It loads no claim."""

import re
from collections.abc import Sequence

CITATION = (
    "L. Salasnich and C. Vianello, “Semiclassical Arrhenius law for quantum-thermal escape rates”, "
    "arXiv:2609.21625 (2026)"
)
HEADLINE = "headline.nine-percent"  # its value is the largest error, in percent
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
_EQUATION, _SECTION, _TABLE = r"eq(?:uation|n|s)?\.?", r"sec(?:tion)?\.?", r"tab(?:le)?\.?"


def is_numbered_equation(claim_id: str) -> bool:
    return bool(re.fullmatch(r"eqA?\d+", claim_id))


def as_patterns(words: Sequence[str]) -> list[str]:
    """Selections as a reader of the paper writes them, turned into ids and their prefixes.

    >>> as_patterns(["10", "Eq.", "(A2)", "Table", "I", "Section III", "cubic.*"])
    ['eq10', 'eqa2', 'table1', 'sec. iii', 'cubic.*']
    """
    joined: list[str] = []
    for word in (" ".join(word.lower().replace("~", " ").split()) for word in words):
        if joined and re.fullmatch(f"{_EQUATION}|{_SECTION}|{_TABLE}", joined[-1]):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    patterns = []
    for word in joined:
        if found := re.fullmatch(rf"(?:{_EQUATION})?[ _:-]?\(?(a?)0*(\d+)\)?", word):
            word = f"eq{found[1]}{found[2]}"
        elif re.fullmatch(rf"{_TABLE} ?[i1]?", word):
            word = "table1"
        patterns.append(re.sub(rf"^{_SECTION} ", "sec. ", word))
    return patterns
