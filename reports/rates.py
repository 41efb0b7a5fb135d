"""A table of rates as JSON and CSV."""

import csv
import io
import math
from typing import Any

from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import decimal, decimal_or_limit
from gamow.numerics.rate_tables.cells import FACTORS, FORMULAS, OUR_RATES, RATES, distance
from gamow.numerics.rate_tables.limits import MAX_RATE_DIGITS
from gamow.numerics.rate_tables.results import Best, RateRow, RateTable, surviving

_GROUPS = {"rates": "", "ratios": "_ratio", "barrier_bias": "_bias"}


def barrier_bias(row: RateRow, name: str, crossover: mpf, digits: int) -> str | None:
    """ln R is known to a fixed number of decimals, so a small bias has fewer digits."""
    value = row.barrier_bias[name]
    if not value:
        return None if value is None else "0"
    decimals = digits
    if error := row.ratio_errors.get(name):
        decimals = min(digits, math.ceil(-math.log10(error)))
    known = decimals + min(0, int((mp.mag(value) - 1) * 0.30103) - int(mp.log10(crossover)) - 1)
    return decimal(value, known) if known > 0 else "0"


def crossover_of(found: RateTable, row: RateRow) -> mpf:
    return row.junction.crossover_temperature if row.junction else found.crossover_temperature


def rounded_up(error: float) -> str:
    """An error to two digits, and never less than it is."""
    if not 0 < error < math.inf:
        return f"{error:g}"
    unit = 10.0 ** (math.floor(math.log10(error)) - 1)
    return f"{math.ceil(error / unit - 1e-9) * unit:.2g}"


def best_as_printed(best: Best, text: str | None) -> float:
    """The uncertainty of the best rate, once it is rounded to `text`."""
    with mp.workdps(MAX_RATE_DIGITS + 20):
        return best.relative_error + distance(mpf(text or "inf"), best.rate)


def _row(found: RateTable, row: RateRow) -> dict[str, Any]:
    digits, crossover = found.digits, crossover_of(found, row)
    # The digits of `best` are those of its method; its uncertainty as a rate stands beside it.
    own_error = max(row.errors.get(name, 0.0) for name in row.best.method.split("+"))
    best = surviving(row.best.rate, own_error, digits)
    record = {
        "temperature": decimal_or_limit(row.temperature, digits),
        "reduced_beta": surviving(row.reduced_beta, found.errors.get("reduced_beta", 0), digits),
        "best": {
            "rate": best,
            "method": row.best.method,
            "relative_error": rounded_up(best_as_printed(row.best, best)),
        },
        "rates": {n: surviving(row.rates[n], row.errors.get(n, 0), digits) for n in RATES},
        "ratios": {n: surviving(row.ratios[n], row.ratio_errors.get(n, 0), digits) for n in RATES},
        "barrier_bias": {n: barrier_bias(row, n, crossover, digits) for n in RATES},
        **{n: surviving(getattr(row, n), row.errors.get(n, 0), digits) for n in FACTORS},
        "relative_errors": {name: rounded_up(error) for name, error in row.errors.items()},
        "within_tolerance": row.within_tolerance,
        "close_to_best": row.close_to_best,
        "undefined": row.undefined,
        "warnings": row.warnings,
    }
    junction = vars(row.junction) if row.junction else {}
    return record | {
        name: value if isinstance(value, int) else decimal_or_limit(value, digits)
        for name, value in junction.items()
    }


def rates_document(found: RateTable) -> dict[str, Any]:
    scales = {
        name: surviving(getattr(found, name), found.errors.get(name, 0), found.digits)
        for name in ("crossover_temperature", "barrier")
    }
    return {
        "inputs": found.inputs,
        "units": {"rate": "1/s", "temperature": "K", "energy": "K"} if found.has_units else None,
        **scales,
        "reference": found.reference,
        "rtol": f"{float(found.rtol):g}",
        "warnings": found.warnings,
        "rows": [_row(found, row) for row in found.rows],
    }


def _csv_row(row: RateRow, record: dict[str, Any]) -> dict[str, Any]:
    """The paper's formulas come first, in the places that programs know them by."""

    def cells(names: tuple[str, ...]) -> dict[str, Any]:
        return {n + suffix: record[group][n] for group, suffix in _GROUPS.items() for n in names}

    return {
        **{name: record[name] for name in (vars(row.junction) if row.junction else ())},
        **{name: record[name] for name in ("temperature", "reduced_beta")},
        **cells(FORMULAS),
        **{name: record[name] for name in FACTORS},
        "within_tolerance": " ".join(row.within_tolerance),
        "best": record["best"]["rate"],
        "best_method": row.best.method,
        "best_relative_error": record["best"]["relative_error"],
        **cells(OUR_RATES),
    }


def rates_csv(found: RateTable) -> str:
    lines = [_csv_row(row, _row(found, row)) for row in found.rows]
    output = io.StringIO()
    writer = csv.DictWriter(output, list(lines[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(lines)
    return output.getvalue()
