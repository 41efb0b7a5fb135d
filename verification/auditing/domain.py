"""The domain of an audit, and its points.

Ranges are in the units ħ = m = k_B = ω_a = 1, unless the user fixes these. Each point is then
carried into other units, in which none of the four is 1, so that a missing constant shows.
"""

import copy
import itertools
import random
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from mpmath import mp, mpf

from gamow.derivations import symbols as s
from gamow.numerics.errors import InputError
from gamow.numerics.levels import MAX_BARRIER, MIN_BARRIER
from gamow.verification import printed
from gamow.verification.auditing.references import Reference
from gamow.verification.auditing.vocabulary import CONSTANTS, VARIABLES, Vocabulary, written_out
from gamow.verification.evaluate import evaluate
from gamow.verification.parsing.reading import standard_name

Position = tuple[float, ...]  # from 0 to 1 along each free range

# Far from 1, so that no tolerance can hide a missing constant.
_UNITS = {s.hbar: "0.073", s.m: "190", s.k_B: "0.00011", s.omega_a: "370"}
_QUANTUM, _BETA_0 = s.hbar * s.omega_a, written_out(s.beta_0)
_NEAR = sp.Rational(1, 10**6)
_WELL_DEPTHS = 13  # an exact rate is costly, so a well's barrier takes this many values
_LINEAR = {s.E, s.x, s.c, s.n, s.p}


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


def _defaults(reference: Reference, power: int | None) -> dict[sp.Symbol, Range]:
    low, high = {
        "above": ("0.0001", 1 - _NEAR),
        "below": (1 + _NEAR, 1000),
        "any": ("0.0001", 1000),
    }[reference.side]
    ranges = [
        *(_span(constant, 1, 1) for constant in _UNITS),
        _span(s.p, power or 3, power or 11),
        _span(s.omega_b, "0.2", 5, s.omega_a),
        _span(s.U_b, "0.5", 100, _QUANTUM),
        _span(s.beta, low, high, _BETA_0, "beta/beta_0"),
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
    "beta/beta_0": (s.beta, _BETA_0),
    "T/T_0": (s.T, printed.EQ4),
    "E/U_b": (s.E, s.U_b),
    "omega_b/omega_a": (s.omega_b, s.omega_a),
}


def split_clauses(texts: str | Iterable[str]) -> list[str]:
    """The NAME=… clauses of an option, which commas or semicolons separate."""
    listed = [texts] if isinstance(texts, str) else texts
    return [
        c.strip()
        for text in listed
        for c in re.split(r"[,;](?=[^=,;()]*=)|[,;]\s*$", text)
        if c.strip()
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
    ends = [written_out(vocabulary.read(end)) for end in right.split("..")]
    return Range(variable, ends[0], ends[-1], unit, label, given=True)


@dataclass(frozen=True)
class Point:
    """`values` are what the formulas get; `coordinates` are the same in the terms of the ranges."""

    position: Position
    values: dict[str, Any]
    coordinates: dict[str, mpf]


class Domain:
    def __init__(
        self,
        reference: Reference,
        used: set[sp.Symbol],
        vocabulary: Vocabulary,
        given: Sequence[Range],
        power: int | None,
    ) -> None:
        self._side, self._of_well = reference.side, reference.expression is None
        ranges = _defaults(reference, power)
        fixed = [Range(variable, value, value) for variable, value in vocabulary.fixed.items()]
        for item in (*given, *fixed):
            key = s.beta if item.variable == s.T else item.variable
            if self._of_well and key in (s.omega_b, s.p):
                raise InputError(
                    f"{reference.name} is for a well of Eq. 22, whose {key} follows from --power"
                )
            ranges[key] = item
        needed = used | reference.symbols | set(_UNITS)
        self.has_lengths = s.m in used | reference.symbols  # or else x is just a number
        if s.beta in needed:
            needed |= {s.omega_b}
        for _ in range(3):
            needed |= {
                v
                for key in needed
                for end in (ranges[key].low, ranges[key].high, ranges[key].unit)
                for v in end.free_symbols
            }
        if unused := [
            item
            for item in given
            if item.variable in vocabulary.own and item.variable not in needed
        ]:
            raise InputError(f"--where sets {unused[0].name}, which neither formula has")
        self.ranges = self._in_order(
            [ranges[v] for v in (*CONSTANTS, *VARIABLES, *vocabulary.own) if v in needed]
        )
        self.free = [item for item in self.ranges if item.low != item.high]
        pinned = {item.variable for item in given} & set(_UNITS) | set(vocabulary.fixed)
        literal = any(
            value.is_number
            for variable, value in vocabulary.fixed.items()
            if variable not in (*_UNITS, s.p, s.n)
        )
        self.units = {c.name: "1" if literal or c in pinned else unit for c, unit in _UNITS.items()}

    @staticmethod
    def _in_order(ranges: list[Range]) -> list[Range]:
        ordered: list[Range] = []
        while ranges:
            known = {s.beta if item.variable == s.T else item.variable for item in ordered}
            ready = next(
                (r for r in ranges if (r.low * r.unit).free_symbols | r.high.free_symbols <= known),
                None,
            )
            if ready is None:
                raise InputError(f"the range of {ranges[0].name} depends on itself")
            ordered.append(ready)
            ranges = [item for item in ranges if item is not ready]
        return ordered

    def __str__(self) -> str:
        shown = [
            str(item)
            for item in self.ranges
            if item.variable not in _UNITS or (item.low, item.high) != (1, 1)
        ]
        side = (
            f", {self._side} T_0"
            if self._side != "any"
            and any(r.given and r.variable in (s.beta, s.T) for r in self.ranges)
            else ""
        )
        return (", ".join(shown) or "any units") + side

    def with_unit_constants(self, *names: str) -> "Domain":
        """The same domain with these constants left at 1."""
        other = copy.copy(self)
        other.units = self.units | dict.fromkeys(names, "1")
        return other

    def _coordinate(self, item: Range, along: float, known: dict[str, Any]) -> mpf:
        low, high = (evaluate(end, known) for end in (item.low, item.high))
        if not (isinstance(low, mpf) and isinstance(high, mpf) and low <= high):
            raise InputError(f"the range {item} must run upwards through real numbers")
        if item.variable.is_positive and low <= 0:
            raise InputError(f"{item.variable} must be positive, which {item} is not")
        if self._of_well and item.variable == s.U_b:
            along = round(along * (_WELL_DEPTHS - 1)) / (_WELL_DEPTHS - 1)
        if low <= 0 or item.variable in _LINEAR:
            value = low + (high - low) * along
        else:
            value = low * (high / low) ** mpf(along)
        if item.variable == s.p:
            return 2 * mp.floor(value / 2) + 1
        return mp.nint(value) if item.variable == s.n else value

    def point(self, position: Position) -> Point | None:
        """None where the position is on the wrong side of the crossover."""
        along = dict(zip(self.free, position, strict=True))
        bare: dict[str, Any] = {}
        coordinates = {}
        for item in self.ranges:
            coordinate = self._coordinate(item, along.get(item, 0.0), bare)
            value = coordinate * evaluate(item.unit, bare)
            bare |= (
                {"beta": 1 / (bare["k_B"] * value)}
                if item.variable == s.T
                else {item.variable.name: value}
            )
            if item.variable not in _UNITS or item in along:
                coordinates[item.name] = coordinate
        if (
            self._of_well
            and not MIN_BARRIER <= bare["U_b"] / (bare["hbar"] * bare["omega_a"]) <= MAX_BARRIER
        ):
            raise InputError(
                f"an exact reference needs U_b from {MIN_BARRIER} to {MAX_BARRIER} ħω_a"
            )
        if self._side != "any" and "beta" in bare:
            excess = bare["beta"] / evaluate(_BETA_0, bare) - 1
            if not (-excess if self._side == "above" else excess) > 1e-12:
                return None
        return Point(position, self._in_other_units(bare), coordinates)

    def _in_other_units(self, bare: dict[str, Any]) -> dict[str, Any]:
        action, mass, boltzmann, rate = (mpf(self.units[constant.name]) for constant in _UNITS)
        energy = action * rate
        length = mp.sqrt(action / (mass * rate)) if self.has_lengths else mpf(1)
        scales = {
            "hbar": action,
            "m": mass,
            "k_B": boltzmann,
            "omega_a": rate,
            "omega_b": rate,
            "U_b": energy,
            "E": energy,
            "beta": 1 / energy,
            "x": length,
            "lambda": length ** (2 - bare.get("p", 3)),
        }
        return {name: value * scales.get(name, 1) for name, value in bare.items()}

    def positions(self, count: int) -> Iterator[Position]:
        """The middle, the corners, and `count` seeded positions spread along every range."""
        dimensions, generator = len(self.free), random.Random("audit")
        yield (0.5,) * dimensions
        if dimensions:
            strata = [generator.sample(range(count), count) for _ in self.free]
            yield from (
                tuple((k + generator.random()) / count for k in cell)
                for cell in zip(*strata, strict=True)
            )
            yield from itertools.islice(
                itertools.product((0.0, 1.0), repeat=dimensions), max(4, count // 3)
            )
