"""The resonances of a user's well, as JSON and as text."""

from collections.abc import Sequence
from typing import Any

from gamow.numerics.arithmetic.precision import decimal_or_limit, established_digits
from gamow.numerics.proofs.enclosures import Enclosure
from gamow.numerics.spectrum.resonance import Resonance, Resonances, established
from gamow.reports.text_layout import paragraph, table

Proof = Enclosure | str | None  # an enclosure, or the reason why there is none

_APPROXIMATIONS = ("uniform", "refined")
_COMPARED = [f"{kind}_{name}" for kind in _APPROXIMATIONS for name in ("energy", "gamma")]
_COMPARED_DIGITS = 6


def _level(level: Resonance, digits: int, proof: Proof) -> dict[str, Any]:
    record: dict[str, Any] = {"n": level.n}
    for name in ("energy", "gamma"):
        value, error = getattr(level, name), getattr(level, f"{name}_error")
        if isinstance(proof, Enclosure):
            record[name] = f"{getattr(proof, name):g}"
            record[f"{name}_radius"] = f"{getattr(proof, f'{name}_radius'):g}"
            continue
        record[name] = established(value, error, digits)
        if error and established_digits(value, error) < digits:
            record[f"{name}_error"] = decimal_or_limit(error, 2)
        if record[name] is None:
            record[f"{name}_estimate"] = decimal_or_limit(value, 2)
    record["bound"] = level.bound
    if proof:
        is_proved = isinstance(proof, Enclosure)
        record |= {"certified": True} if is_proved else {"certified": False, "reason": proof}
    for name in _COMPARED:
        if hasattr(level, name):
            value = getattr(level, name)
            # What a table leaves open of the exact value, it leaves open of these too.
            exact = name.split("_")[1]
            known = established_digits(getattr(level, exact), getattr(level, f"{exact}_error"))
            shown = min(digits, _COMPARED_DIGITS, max(1, known))
            record[name] = None if value is None else decimal_or_limit(value, shown)
    return record


def resonance_document(
    levels: Resonances, proofs: Sequence[Proof], method: str, problems: Sequence[str]
) -> dict[str, Any]:
    pairs = zip(levels, proofs, strict=True)
    return {
        "inputs": levels.inputs,
        "units": {"energy": "K", "gamma": "1/s"} if levels.has_units else None,
        "method": method,
        "digits": levels.digits,
        "levels": [_level(level, levels.digits, proof) for level, proof in pairs],
        "warnings": [*levels.warnings, *problems],
    }


def _cell(level: dict[str, Any], name: str) -> str:
    if level[name] is None:
        return f"about {level[f'{name}_estimate']} ± {level[f'{name}_error']}"
    return "0 (bound)" if name == "gamma" and level["bound"] else str(level[name])


def _summary(document: dict[str, Any], lowest: bool) -> str:
    levels = document["levels"]
    count, bound = len(levels), sum(level["bound"] for level in levels)
    if not count:
        return "No level lies below the barrier top; --levels N lists the lowest N."
    if lowest:
        text = "The lowest level" if count == 1 else f"The lowest {count} levels"
    else:
        text = f"{count} level{' lies' if count == 1 else 's lie'} below the barrier top"
    if bound:
        text += f"; {bound} cannot decay, and {'is' if bound == 1 else 'are'} bound"
    proved = sum(level.get("certified", False) for level in levels)
    if proved == count:
        return f"{text}. Each is certified: the true values are proved to lie within the radii."
    return f"{text}; {proved} of {count} certified." if "certified" in levels[0] else f"{text}."


def _exact_table(levels: list[dict[str, Any]], energy: str, rate: str) -> str:
    headers = ["n", f"E_n{energy}", f"Γ_n{rate}"]
    rows = [[level["n"], _cell(level, "energy"), _cell(level, "gamma")] for level in levels]
    if "certified" in levels[0]:
        headers += ["radius of E_n", "radius of Γ_n", "proof"]
        for row, level in zip(rows, levels, strict=True):
            row += [level.get("energy_radius"), level.get("gamma_radius")]
            row.append("certified" if level["certified"] else "not certified")
    return table(rows, headers)


def _compared_table(levels: Resonances, records: list[dict[str, Any]]) -> str:
    def deviation(level: Resonance, kind: str) -> str | None:
        value = getattr(level, f"{kind}_gamma")
        if value is None or level.bound or not level.digits:
            return None
        percent = float(100 * (value / level.gamma - 1))
        known = float(100 * level.gamma_error / level.gamma)
        if abs(percent) <= known:
            return f"within {known:.1g} %"
        return f"{percent:+.2g} %" if abs(percent) < 99 else f"factor {value / level.gamma:.3g}"

    headers = ["n"]
    rows: list[list[object]] = [[level.n] for level in levels]
    for kind in _APPROXIMATIONS:
        headers += [f"{kind} E_n", f"{kind} Γ_n", "Γ_n off by"]
        for row, level, record in zip(rows, levels, records, strict=True):
            row += [record[f"{kind}_energy"], record[f"{kind}_gamma"], deviation(level, kind)]
    return table([["-" if cell is None else cell for cell in row] for row in rows], headers)


_ESTABLISHED = {
    "scaling and siegert": "The digits shown are those on which complex scaling and shooting agree",
    "contours": "The digits shown are those on which two contours agree",
}


def resonance_text(levels: Resonances, document: dict[str, Any], *, lowest: bool) -> str:
    """`lowest` says that a number of levels was asked for, and not those below the top."""
    records, parts = document["levels"], [paragraph(_summary(document, lowest))]
    units = ("/k_B (K)", " (1/s)") if levels.has_units else ("", "")
    notes = list(levels.inputs)
    if records:
        parts.append(_exact_table(records, *units))
        notes += [_ESTABLISHED[document["method"]]] if document["method"] in _ESTABLISHED else []
    if records and _COMPARED[0] in records[0]:
        parts.append(_compared_table(levels, records))
        notes.append(
            "Uniform: the paper's Eq. 9 on Bohr-Sommerfeld levels, which exist only below the top. "
            "Refined: with the terms in ħ² and the phase of the barrier top"
        )
    return "\n\n".join([*parts, "\n".join(paragraph(note, hanging=2) for note in notes)])
