"""The domain of an audit, and its points.

Ranges are in the units ħ = m = k_B = ω_a = 1, unless the user fixes these. Each point is then
carried into other units, in which none of the four is 1, so that a missing constant shows.
"""

import copy
import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from mpmath import mp, mpf

from gamow.derivations import symbols as s
from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.spectrum.polynomial.polynomial_levels import MAX_BARRIER, MIN_BARRIER
from gamow.verification.algebra.evaluate import evaluate
from gamow.verification.auditing.ranges import (
    BETA_0,
    OTHER_UNITS,
    Range,
    default_ranges,
    frequency_scale,
)
from gamow.verification.auditing.references import Reference
from gamow.verification.auditing.vocabulary import CONSTANTS, VARIABLES, Vocabulary

Position = tuple[float, ...]  # from 0 to 1 along each free range

_WELL_DEPTHS = 13  # an exact rate is costly, so a well's barrier takes this many values
_LINEAR = {s.E, s.x, s.c, s.n, s.p}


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
        ranges = default_ranges(reference, power)
        fixed = [Range(variable, value, value) for variable, value in vocabulary.fixed.items()]
        chosen: dict[sp.Symbol, str] = {}
        for item in (*given, *fixed):
            key = s.beta if item.variable == s.T else item.variable
            if self._of_well and key in (s.omega_b, s.p):
                raise InputError(
                    f"{reference.name} is for a well of Eq. 22, whose {key} follows from --power"
                )
            if key in chosen:
                raise InputError(
                    f"{chosen[key]} and {item.name} are both set, and fix the same thing"
                )
            ranges[key], chosen[key] = item, item.name
        if (
            any(ranges[constant].low != 1 for constant in (s.hbar, s.k_B))
            and s.omega_a not in chosen
        ):
            ranges[s.omega_a] = frequency_scale(ranges, chosen)
        needed = used | reference.symbols | set(OTHER_UNITS)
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
        pinned = {c for c in OTHER_UNITS if c in chosen or ranges[c].low != 1}
        literal = any(
            value.is_number
            for variable, value in vocabulary.fixed.items()
            if variable not in (*OTHER_UNITS, s.p, s.n)
        )
        self.units = {
            c.name: "1" if literal or c in pinned else unit for c, unit in OTHER_UNITS.items()
        }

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
            if item.variable not in OTHER_UNITS or (item.low, item.high) != (1, 1)
        ]
        side = (
            f", {self._side} T_0"
            if self._side != "any"
            and any(r.given and r.variable in (s.beta, s.T) for r in self.ranges)
            else ""
        )
        return (", ".join(shown) or "any units") + side

    def in_units(self, **constants: str) -> "Domain":
        """The same domain, carried into units in which these constants have these values."""
        other = copy.copy(self)
        other.units = self.units | constants
        return other

    def in_plain_units(self) -> "Domain":
        return self.in_units(**dict.fromkeys(self.units, "1"))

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
            if item.variable not in OTHER_UNITS or item in along:
                coordinates[item.name] = coordinate
        if (
            self._of_well
            and not MIN_BARRIER <= bare["U_b"] / (bare["hbar"] * bare["omega_a"]) <= MAX_BARRIER
        ):
            raise InputError(
                f"an exact reference needs U_b from {MIN_BARRIER} to {MAX_BARRIER} ħω_a"
            )
        if self._side != "any" and "beta" in bare:
            excess = bare["beta"] / evaluate(BETA_0, bare) - 1
            if not (-excess if self._side == "above" else excess) > 1e-12:
                return None
        return Point(position, self._in_other_units(bare), coordinates)

    def _in_other_units(self, bare: dict[str, Any]) -> dict[str, Any]:
        action, mass, boltzmann, rate = (mpf(self.units[constant.name]) for constant in OTHER_UNITS)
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
