"""The range of each variable of an audit: the default, or what --where says."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from gamow.derivations import symbols as s
from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.auditing.references import Reference
from gamow.verification.auditing.vocabulary import CONSTANTS, VARIABLES, Vocabulary, written_out
from gamow.verification.paper import printed
from gamow.verification.parsing.reading import standard_name

# Far from 1, so that no tolerance can hide a missing constant.
OTHER_UNITS = {s.hbar: "0.073", s.m: "190", s.k_B: "0.00011", s.omega_a: "370"}
SI_UNITS = {"hbar": "1.054571817e-34", "k_B": "1.380649e-23"}
SI_ADVICE = '--let "hbar={hbar}, k_B={k_B}"'.format(**SI_UNITS)
_QUANTUM, BETA_0 = s.hbar * s.omega_a, written_out(s.beta_0)
_NEAR = sp.Rational(1, 10**6)


@dataclass(frozen=True)
class Range:
    """`variable` runs from `low` to `high` times `unit`."""

    variable: sp.Symbol
    low: sp.Expr
    high: sp.Expr
    unit: sp.Expr = sp.S.One
    label: str = ""
    given: bool = False

    @property
    def name(self) -> str:
        return self.label or str(self.variable.name)

    def __str__(self) -> str:
        low, high = (
            f"{float(end):.7g}" if end.is_number else str(end) for end in (self.low, self.high)
        )
        return f"{self.name} = {low}" + (f"..{high}" if self.low != self.high else "")


def _span(
    variable: sp.Symbol, low: Any, high: Any, unit: sp.Expr = sp.S.One, label: str = ""
) -> Range:
    low, high = (end if isinstance(end, sp.Expr) else sp.Rational(str(end)) for end in (low, high))
    return Range(variable, low, high, unit, label)


def default_ranges(reference: Reference, power: int | None) -> dict[sp.Symbol, Range]:
    low, high = {
        "above": ("0.0001", 1 - _NEAR),
        "below": (1 + _NEAR, 1000),
        "any": ("0.0001", 1000),
    }[reference.side]
    ranges = [
        *(_span(constant, 1, 1) for constant in OTHER_UNITS),
        _span(s.p, power or 3, power or 11),
        _span(s.omega_b, "0.2", 5, s.omega_a),
        _span(s.U_b, "0.5", 100, _QUANTUM),
        _span(s.beta, low, high, BETA_0, "beta/beta_0"),
        _span(s.E, -1, 3, s.U_b, "E/U_b"),
        _span(s.n, 0, 20),
        _span(s.lam, "0.01", 3),
        _span(s.x, -5, 6),
        _span(s.c, "0.001", "0.999"),
        _span(s.R, "0.001", 1000),
    ]
    if reference.expression is None:
        ranges += [
            _span(s.p, power or 3, power or 3),
            _span(s.omega_b, sp.sqrt(s.p - 2), sp.sqrt(s.p - 2), s.omega_a),
            _span(s.U_b, 3, 30 if reference.name == "exact-ground" else 12, _QUANTUM),
            _span(s.beta, "0.5", 16, 1 / _QUANTUM),
            _span(s.E, "0.01", "0.99", s.U_b, "E/U_b"),
        ]
    return {item.variable: item for item in ranges}


_QUOTIENTS = {
    "beta/beta_0": (s.beta, BETA_0),
    "T/T_0": (s.T, printed.EQ4),
    "E/U_b": (s.E, s.U_b),
    "omega_b/omega_a": (s.omega_b, s.omega_a),
}


def frequency_scale(ranges: dict[sp.Symbol, Range], chosen: dict[sp.Symbol, str]) -> Range:
    """In units such as the SI, ω_a = 1 is absurd; it follows whatever the user gave a number."""
    scales = [
        _span(s.omega_a, "0.2", 5, s.omega_b, "omega_a/omega_b"),
        _span(s.omega_a, "0.3", 30, 1 / (s.hbar * s.beta), "beta*hbar*omega_a"),
        _span(s.omega_a, "0.01", 2, s.U_b / s.hbar, "hbar*omega_a/U_b"),
    ]
    for variable, scale in zip((s.omega_b, s.beta, s.U_b), scales, strict=True):
        if variable in chosen and (ranges[variable].low * ranges[variable].unit).is_number:
            return scale
    return ranges[s.omega_a]


def split_clauses(texts: str | Iterable[str]) -> list[str]:
    """The NAME=… clauses of an option, which commas or semicolons separate."""
    listed = [texts] if isinstance(texts, str) else texts
    separator = r"[,;](?=[^=,;()]*=)|[,;]\s*$"
    clauses = [
        part.strip() for text in listed for part in re.split(separator, text) if part.strip()
    ]
    # hbar=k_B=1 sets both.
    chains = [clause.split("=") for clause in clauses]
    return [
        f"{name}={chain[-1]}" if chain[1:] else name
        for chain in chains
        for name in chain[:-1] or chain
    ]


def read_range(clause: str, vocabulary: Vocabulary) -> Range:
    left, equals, right = clause.partition("=")
    names = [standard_name(part) for part in left.split("/")]
    if not equals or None in names or right.count("..") > 1:
        raise InputError(f"--where takes NAME=LOW..HIGH or NAME=VALUE, not {clause[:60]!r}")
    label = "/".join(map(str, names))
    if label in _QUOTIENTS:
        variable, unit = _QUOTIENTS[label]
    elif len(names) == 1:
        variable, unit = vocabulary.names.get(label) or vocabulary.add_variable(label), sp.S.One
    else:
        raise InputError(f"--where knows the quotients {', '.join(_QUOTIENTS)}, not {label}")
    if variable not in (*CONSTANTS, *VARIABLES, s.T, *vocabulary.own):
        raise InputError(
            f"--where cannot set {label}, which follows from other variables; set those"
        )
    if re.search(r"\d\s*(m?K|[kMGT]?Hz|m?eV|cm|kJ|kcal|rad)\b", right):
        raise InputError(
            f"--where takes no units, as in {clause[:40]!r}; for SI numbers add {SI_ADVICE}"
        )
    ends = [written_out(vocabulary.read(end)) for end in right.split("..")]
    return Range(variable, ends[0], ends[-1], unit, label, given=True)
