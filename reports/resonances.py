"""The resonances of a user's well, as JSON and as text."""

from collections.abc import Sequence
from typing import Any

from gamow.numerics.arithmetic.precision import decimal, established_digits
from gamow.numerics.proofs.enclosures import Enclosure
from gamow.numerics.spectrum.resonance import Resonance
from gamow.numerics.wells.systems import System
from gamow.reports.terminal import table


def _level(level: Resonance, digits: int, proof: Enclosure | str | None) -> dict[str, Any]:
    if isinstance(proof, Enclosure):
        values = {
            name: f"{getattr(proof, name):g}"
            for name in ("energy", "gamma", "energy_radius", "gamma_radius")
        }
        return {"n": level.n, **values, "certified": True}
    pairs = {
        "energy": (level.energy, level.energy_error),
        "gamma": (level.gamma, level.gamma_error),
    }
    record: dict[str, Any] = {"n": level.n}
    for name, (value, error) in pairs.items():
        established = min(digits, established_digits(value, error))
        record[name] = decimal(value, established) if established else None
    return record | ({"certified": False, "reason": proof} if proof else {})


def resonance_document(
    system: System,
    levels: Sequence[Resonance],
    proofs: Sequence[Enclosure | str | None],
    digits: int,
    method: str,
) -> dict[str, Any]:
    """A proof is an enclosure, or the reason why there is none."""
    units = {"energy": "K", "gamma": "1/s"} if system.has_units else None
    records = [_level(level, digits, proof) for level, proof in zip(levels, proofs, strict=True)]
    return {
        "inputs": system.echo,
        "units": units,
        "method": method,
        "digits": digits,
        "levels": records,
    }


def resonance_text(document: dict[str, Any]) -> str:
    levels, units = document["levels"], document["units"]
    if not levels:
        return "\n".join(
            [
                *document["inputs"],
                "No level lies below the barrier top; --levels N lists the lowest N.",
            ]
        )
    columns = {
        "n": "n",
        "energy": "E_n/k_B (K)" if units else "E_n",
        "gamma": "Γ_n (1/s)" if units else "Γ_n",
    }
    if any("certified" in level for level in levels):
        columns |= {"energy_radius": "radius of E_n", "gamma_radius": "radius of Γ_n"}
    rows = [[level.get(key, "not certified") for key in columns] for level in levels]
    cells = [["not established" if cell is None else cell for cell in row] for row in rows]
    return "\n".join([*document["inputs"], "", table(cells, list(columns.values()))])
