"""Where the uniform formula keeps the paper's 9 %, read off its map."""

import textwrap
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from gamow.verification.running.results import Dataset

PAPER_BOUND = 9  # per cent


def by_power(datasets: Sequence[Dataset]) -> list[dict[str, Any]]:
    worst = next(dataset for dataset in datasets if dataset.name == "map-uniform-worst")
    records = [dict(zip(worst.columns, row, strict=True)) for row in worst.rows]
    summary = []
    for power, group in groupby(records, lambda record: record["power"]):
        wells = list(group)
        runs = [
            list(run)
            for holds, run in groupby(wells, lambda w: 100 * abs(float(w["error"])) <= PAPER_BOUND)
            if holds
        ]
        peak = max(wells, key=lambda well: abs(float(well["error"])))
        summary.append(
            {
                "power": int(power),
                "worst": {key: peak[key] for key in ("barrier", "beta", "error")},
                "within_nine_percent": [[run[0]["barrier"], run[-1]["barrier"]] for run in runs],
            }
        )
    return summary


def as_text(summary: list[dict[str, Any]]) -> str:
    lines = []
    for entry in summary:
        worst = entry["worst"]
        spans = ", ".join(
            f"{float(low):.2f}..{float(high):.2f}" for low, high in entry["within_nine_percent"]
        )
        text = (
            f"p = {entry['power']}: Γ_U is worst at U_b = {worst['barrier']} and βħω_a = "
            f"{worst['beta']}, by {100 * float(worst['error']):+.1f} %. "
            f"It is within {PAPER_BOUND} % at all mapped temperatures for "
            f"{'U_b in ' + spans if spans else 'no mapped U_b'}."
        )
        lines.append(textwrap.fill(text, 100, subsequent_indent="    "))
    return "\n".join(lines)
