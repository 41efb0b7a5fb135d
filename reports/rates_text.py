"""A table of rates for the terminal: the best rate first, and then the paper's formulas."""

from collections.abc import Sequence

from mpmath import mp, mpf

from gamow.numerics.arithmetic.results import blank_reasons
from gamow.numerics.rate_tables.cells import EQUATIONS, FACTORS, RATES, for_readers
from gamow.numerics.rate_tables.remarks import ON_EQ1
from gamow.numerics.rate_tables.results import RateRow, RateTable, surviving
from gamow.reports.rates import barrier_bias, best_as_printed, crossover_of, rounded_up
from gamow.reports.text_layout import paragraph, table

_MOST_IN_FULL = 3
_SHOWN_DIGITS = 6


def _short(value: mpf) -> str:
    return str(mp.nstr(value, _SHOWN_DIGITS)).removesuffix(".0").replace("+inf", "inf")


def _percent(found: RateTable) -> str:
    return f"{float(100 * found.rtol):g} %"


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(for_readers, names))


def _keys(found: RateTable, row: RateRow) -> dict[str, str]:
    """What tells a row from the others, by its heading."""
    keys = {"I/I_c": f"{row.junction.bias:.8g}"} if found.is_bias_sweep and row.junction else {}
    if found.are_betas:
        return keys | {"β": _short(1 / row.temperature if row.temperature else mp.inf)}
    return keys | {"T" + " (K)" * found.has_units: _short(row.temperature)}


def _place(found: RateTable, row: RateRow) -> str:
    return ", ".join(
        f"{name.removesuffix(' (K)')} = {value}{' K' * name.endswith('(K)')}"
        for name, value in _keys(found, row).items()
    )


def _uncertainty(error: float) -> str:
    if error >= 0.5:
        return f"a factor {float(rounded_up(1 + error)):g}"
    return f"{float(rounded_up(100 * error)):g} %"


def _best(found: RateTable) -> str:
    keys, rows = list(_keys(found, found.rows[0])), []
    for row in found.rows:
        # One digit more than the uncertainty leaves, so that rounding adds little to it.
        rate = surviving(row.best.rate, row.best.relative_error / 10, found.digits)
        error = _uncertainty(best_as_printed(row.best, rate))
        close = _listed(row.close_to_best) or "none"
        rows.append([*_keys(found, row).values(), rate, error, row.best.method, close])
    headers = [*keys, "best rate" + " (1/s)" * found.has_units, "uncertainty", "method"]
    return table(rows, [*headers, f"formulas within {_percent(found)}"], prose=True)


def _junctions(found: RateTable) -> str:
    points = {row.junction.bias: row.junction for row in found.rows if row.junction}
    rows = [
        [
            f"{bias:.8g}",
            *map(_short, (p.current, p.plasma_frequency, p.barrier, p.crossover_temperature)),
            p.levels,
        ]
        for bias, p in points.items()
    ]
    return table(rows, ["I/I_c", "I (A)", "ω_p (rad/s)", "U_b/k_B (K)", "T_0 (K)", "levels"])


def _cell(row: RateRow, name: str, digits: int) -> str | None:
    value = getattr(row, name) if name in FACTORS else row.rates[name]
    return surviving(value, row.errors.get(name, 0), digits)


def _ratio(row: RateRow, name: str, digits: int) -> str | None:
    return surviving(row.ratios[name], row.ratio_errors.get(name, 0), digits)


def _in_full(found: RateTable, row: RateRow) -> str:
    shown, lines = min(found.digits, _SHOWN_DIGITS), []
    barrier = row.junction.barrier if row.junction else found.barrier
    for name in RATES:
        if name not in row.undefined:
            bias = barrier_bias(row, name, crossover_of(found, row), found.digits)
            lines.append(
                [
                    for_readers(name),
                    EQUATIONS.get(name),
                    _cell(row, name, found.digits),
                    _ratio(row, name, shown),
                    bias and f"{float(bias):.3g}",
                    bias and f"{100 * float(bias) / float(barrier):+.2f} %",
                ]
            )
    headers = [
        "formula",
        "Eq.",
        "rate" + " (1/s)" * found.has_units,
        f"over {for_readers(found.reference)}",
        "bias of U_b" + "/k_B (K)" * found.has_units,
        "as a share",
    ]
    beta = surviving(row.reduced_beta, found.errors.get("reduced_beta", 0), shown)
    wigner, bell = (_cell(row, name, shown) or "none" for name in FACTORS)
    heading = (
        f"At {_place(found, row)}, ħω_a/k_B T is {beta}, the Wigner factor {wigner} and the Bell "
        f"factor {bell}."
    )
    return f"{paragraph(heading)}\n{table(lines, headers)}"


def _compact(found: RateTable) -> str:
    names = [name for name in RATES if any(name not in row.undefined for row in found.rows)]
    reference, keys = for_readers(found.reference), list(_keys(found, found.rows[0]))
    digits = min(found.digits, 3)
    rows = [
        [
            *_keys(found, row).values(),
            *(
                (_cell if name == found.reference else _ratio)(row, name, digits) or "-"
                for name in names
            ),
            *(_cell(row, name, digits) or "-" for name in FACTORS),
        ]
        for row in found.rows
    ]
    unit = " (1/s)" * found.has_units
    headers = [for_readers(name) + unit * (name == found.reference) for name in names]
    legend = f"Each other formula over {reference}. --csv and --json have the rates themselves."
    return (
        f"{paragraph(legend)}\n{table(rows, [*keys, *headers, 'Wigner', 'Bell'], keys=len(keys))}"
    )


def on_eq1(found: RateTable) -> list[str]:
    """Why Eq. 1 is far from the best rate, where it is farthest."""
    said = [
        (abs(mp.log(row.rates["exact"] / row.best.rate)), f"At {_place(found, row)}, {text}.")
        for row in found.rows
        for text in row.warnings
        if text.startswith(ON_EQ1)
    ]
    return [max(said)[1]] if said else []


def all_warnings(found: RateTable) -> list[str]:
    """The table's own, and each of the rows' once, with where it applies."""
    rows: dict[str, list[RateRow]] = {}
    for row in found.rows:
        for warning in row.warnings:
            if not warning.startswith(ON_EQ1):
                rows.setdefault(warning, []).append(row)

    def where(some: list[RateRow]) -> str:
        first = _place(found, min(some, key=lambda row: row.temperature))
        return first + f" and in {len(some) - 1} more of the rows" * (len(some) > 1)

    return [*found.warnings, *(f"at {where(some)}, {text}" for text, some in rows.items())]


def _scales(found: RateTable) -> list[str]:
    error = found.errors.get("crossover_temperature", 0)
    crossover = surviving(found.crossover_temperature, error, min(found.digits, _SHOWN_DIGITS))
    if crossover is None:
        return []
    lines = [f"Crossover temperature T_0 = {crossover}{' K' * found.has_units}"]
    if point := found.rows[0].junction:
        lines.append(f"The number of levels below the top is {point.levels}")
    return lines


def rates_text(found: RateTable) -> str:
    blocks = [_best(found), *map(paragraph, on_eq1(found))]
    if found.is_bias_sweep:
        blocks.append(_junctions(found))
    if len(found.rows) <= _MOST_IN_FULL:
        blocks += [_in_full(found, row) for row in found.rows]
    else:
        blocks.append(_compact(found))
    reasons = blank_reasons((row.undefined for row in found.rows), for_readers)
    notes = (*reasons, *_scales(found), *found.inputs)
    return "\n\n".join([*blocks, "\n".join(paragraph(note, hanging=2) for note in notes)])
