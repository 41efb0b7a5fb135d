"""The worst errors on the maps, and where the uniform formula keeps the paper's 9 %."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from gamow.reports.text_layout import paragraph
from gamow.verification.running.results import Dataset

PAPER_BOUND = 9  # per cent
DEEP = 6  # the least βU_b at which the rates are held against the free-energy rate

# The key of each rate, as in `gamow rates`; its column in the map; and its name for readers.
AGAINST_FREE_ENERGY = {
    "exact": ("eq1_error", "Eq. 1"),
    "uniform": ("eq19_error", "Eq. 19"),
    "refined": ("refined_error", "the refined rate"),
}


def _records(datasets: Sequence[Dataset], name: str) -> list[dict[str, str]]:
    found = next(dataset for dataset in datasets if dataset.name == name)
    return [dict(zip(found.columns, row, strict=True)) for row in found.rows]


def _peak(records: Sequence[dict[str, str]], column: str) -> dict[str, str] | None:
    peak = max((r for r in records if r[column]), key=lambda r: abs(float(r[column])), default=None)
    return peak and {"barrier": peak["barrier"], "beta": peak["beta"], "error": peak[column]}


def by_power(datasets: Sequence[Dataset]) -> list[dict[str, Any]]:
    deep = [
        record
        for record in _records(datasets, "map-uniform")
        if float(record["beta"]) * float(record["barrier"]) >= DEEP
    ]
    summary = []
    for power, group in groupby(_records(datasets, "map-uniform-worst"), lambda r: r["power"]):
        wells, points = list(group), [record for record in deep if record["power"] == power]
        runs = [
            list(run)
            for holds, run in groupby(wells, lambda w: 100 * abs(float(w["error"])) <= PAPER_BOUND)
            if holds
        ]
        summary.append(
            {
                "power": int(power),
                "worst": _peak(wells, "error"),
                "within_nine_percent": [[run[0]["barrier"], run[-1]["barrier"]] for run in runs],
                "against_free_energy": {
                    key: _peak(points, column) for key, (column, _) in AGAINST_FREE_ENERGY.items()
                },
            }
        )
    return summary


def _against_free_energy(peaks: dict[str, Any]) -> str:
    worst = [
        f"{100 * float(peak['error']):+.2f} % for {AGAINST_FREE_ENERGY[key][1]}"
        for key, peak in peaks.items()
        if peak
    ]
    if not worst:
        return f"No mapped point has βU_b ≥ {DEEP}, which the free-energy rate needs."
    return (
        f"Against the free-energy rate, for βU_b ≥ {DEEP}, the worst errors are {', '.join(worst)}."
    )


def as_text(summary: list[dict[str, Any]]) -> str:
    parts = []
    for entry in summary:
        worst = entry["worst"]
        spans = ", ".join(
            f"{float(low):.2f}..{float(high):.2f}" for low, high in entry["within_nine_percent"]
        )
        parts += [
            f"p = {entry['power']}: Γ_U is worst at U_b = {worst['barrier']} and βħω_a = "
            f"{worst['beta']}, where it is {100 * float(worst['error']):+.1f} % from Eq. 1. "
            f"It is within {PAPER_BOUND} % at all mapped temperatures for "
            f"{'U_b in ' + spans if spans else 'no mapped U_b'}. "
            + _against_free_energy(entry["against_free_energy"])
        ]
    return "\n\n".join(map(paragraph, parts or ["No mapped well has a level below its top."]))
