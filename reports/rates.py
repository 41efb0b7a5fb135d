"""A table of rates as JSON, CSV and text."""

import csv
import io
import textwrap
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import decimal, decimal_or_limit
from gamow.numerics.thermal.rate_columns import FORMULAS
from gamow.numerics.thermal.rate_table import RateRow, RateTable
from gamow.reports.terminal import table

EQUATIONS = {
    "exact": 1,
    "uniform": 19,
    "hill_wheeler": 21,
    "discrete": 8,
    "affleck": 2,
    "classical": 6,
    "eq5": 5,
    "eq7": 7,
    "eq10": 10,
    "eq12": 12,
}
_MOST_IN_FULL = 8


def _number(value: mpf | None, digits: int) -> str | None:
    return None if value is None else decimal_or_limit(value, digits)


def _bias(value: mpf | None, crossover_decade: int, digits: int) -> str | None:
    """ln R is known to a fixed number of decimals, so a small bias has fewer digits."""
    if not value:
        return _number(value, digits)
    known = digits + min(0, int((mp.mag(value) - 1) * 0.30103) - crossover_decade - 1)
    return decimal(value, known) if known > 0 else "0"


def rates_document(found: RateTable) -> dict[str, Any]:
    digits, decade = found.digits, int(mp.log10(found.crossover_temperature))
    rows = [
        {
            "temperature": _number(row.temperature, digits),
            "reduced_beta": _number(row.reduced_beta, digits),
            "rates": {name: _number(value, digits) for name, value in row.rates.items()},
            "ratios": {name: _number(value, digits) for name, value in row.ratios.items()},
            "barrier_bias": {
                name: _bias(value, decade, digits) for name, value in row.barrier_bias.items()
            },
            "wigner": _number(row.wigner, digits),
            "bell": _number(row.bell, digits),
            "within_tolerance": row.within_tolerance,
            "undefined": row.undefined,
            "warnings": row.warnings,
        }
        for row in found.rows
    ]
    return {
        "inputs": found.inputs,
        "units": {"rate": "1/s", "temperature": "K", "energy": "K"} if found.has_units else None,
        "crossover_temperature": decimal(found.crossover_temperature, digits),
        "barrier": decimal(found.barrier, digits),
        "reference": found.reference,
        "rtol": f"{float(found.rtol):g}",
        "warnings": found.warnings,
        "rows": rows,
    }


def rates_csv(found: RateTable) -> str:
    groups = {"rates": "", "ratios": "_ratio", "barrier_bias": "_bias"}
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    names = [name + suffix for suffix in groups.values() for name in FORMULAS]
    writer.writerow(["temperature", "reduced_beta", *names, "wigner", "bell", "within_tolerance"])
    for row in rates_document(found)["rows"]:
        values = [row[group][name] for group in groups for name in FORMULAS]
        writer.writerow(
            [
                row["temperature"],
                row["reduced_beta"],
                *values,
                row["wigner"],
                row["bell"],
                " ".join(row["within_tolerance"]),
            ]
        )
    return output.getvalue()


def all_warnings(found: RateTable) -> list[str]:
    """The table's own, and each of the rows' once, with the temperature from which it applies."""
    coldest: dict[str, mpf] = {}
    for row in found.rows:
        for warning in row.warnings:
            coldest[warning] = min(row.temperature, coldest.get(warning, mp.inf))
    unit = " K" * found.has_units
    return [
        *found.warnings,
        *(f"at T ≥ {mp.nstr(t, 4)}{unit}, {text}" for text, t in coldest.items()),
    ]


def _reasons(rows: tuple[RateRow, ...]) -> list[str]:
    grouped: dict[str, dict[str, None]] = {}
    for row in rows:
        for name, reason in row.undefined.items():
            grouped.setdefault(reason, {})[name] = None
    return [
        textwrap.fill(f"No value for {', '.join(names)}: {reason}.", 100, subsequent_indent="    ")
        for reason, names in grouped.items()
    ]


def _in_full(found: RateTable, row: RateRow) -> str:
    kelvin, shown = " K" * found.has_units, min(found.digits, 6)
    decade, lines = int(mp.log10(found.crossover_temperature)), []
    for name in FORMULAS:
        if name not in row.undefined:
            bias = row.barrier_bias[name]
            share = "" if bias is None else f"{float(100 * bias / found.barrier):+.2f} %"
            bias_text = _bias(bias, decade - found.digits + min(3, shown), min(3, shown)) or ""
            lines.append(
                [
                    name,
                    EQUATIONS[name],
                    _number(row.rates[name], found.digits),
                    _number(row.ratios[name], shown),
                    bias_text,
                    share,
                ]
            )
    headers = [
        "formula",
        "Eq.",
        "rate" + " (1/s)" * found.has_units,
        f"over {found.reference}",
        "bias of U_b" + "/k_B (K)" * found.has_units,
        "as a share",
    ]
    factors = (_number(value, shown) or "none" for value in (row.wigner, row.bell))
    within = ", ".join(row.within_tolerance) or "no other formula"
    return "\n".join(
        [
            f"T = {mp.nstr(row.temperature, shown)}{kelvin}, ħω_a/k_B T = "
            f"{mp.nstr(row.reduced_beta, shown)}",
            table(lines, headers),
            "Wigner factor {}, Bell factor {}.".format(*factors),
            f"Within {float(100 * found.rtol):g} % of {found.reference}: {within}.",
            *_reasons((row,)),
        ]
    )


def _compact(found: RateTable) -> str:
    others = [
        n
        for n in FORMULAS
        if n != found.reference and any(n not in row.undefined for row in found.rows)
    ]
    rows = [
        [
            _number(row.temperature, min(found.digits, 5)),
            _number(row.rates[found.reference], min(found.digits, 6)),
            *(
                (_number(row.ratios[n], min(found.digits, 3)) or "-")
                + "*" * (n in row.within_tolerance)
                for n in others
            ),
            *(_number(factor, min(found.digits, 3)) or "-" for factor in (row.wigner, row.bell)),
        ]
        for row in found.rows
    ]
    headers = [
        "T" + " (K)" * found.has_units,
        found.reference + " (1/s)" * found.has_units,
        *others,
        "Wigner",
        "Bell",
    ]
    legend = (
        f"Formulas are given over {found.reference}; * marks those within "
        f"{float(100 * found.rtol):g} %. --csv and --json have the rates and the biases."
    )
    return "\n".join([table(rows, headers), legend, *_reasons(found.rows)])


def rates_text(found: RateTable) -> str:
    crossover = (
        "Crossover temperature T_0 = "
        f"{decimal(found.crossover_temperature, min(found.digits, 6))}{' K' * found.has_units}"
    )
    blocks = (
        [_in_full(found, row) for row in found.rows]
        if len(found.rows) <= _MOST_IN_FULL
        else [_compact(found)]
    )
    return "\n\n".join(["\n".join([*found.inputs, crossover]), *blocks])
