"""What a formula may use besides the names of its scope."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import sympy as sp

Scope: TypeAlias = Mapping[str, sp.Expr]


@dataclass
class Glossary:
    """This one knows nothing. `readings` gathers how each doubtful name or sign was taken.

    `names` are kept whole when words are cut, and `functions` take one argument each.
    """

    names: Collection[str] = ()
    functions: Mapping[str, Callable[[sp.Expr], sp.Expr]] = field(default_factory=dict)
    readings: list[str] = field(default_factory=list)

    def note(self, reading: str) -> None:
        if reading not in self.readings:
            self.readings.append(reading)

    def look_up(self, name: str, scope: Scope, indices: Scope) -> sp.Expr | None:
        """The meaning of `name`, inside sums over `indices`."""
        return scope.get(name)

    def last_index(self, level: sp.Expr, bound: sp.Expr, index: sp.Symbol) -> sp.Expr | None:
        """The highest `index` at which `level` lies below `bound`, if that is known."""
        return None

    def constant(self, name: str, value: sp.Expr) -> sp.Expr | None:
        """The constant of nature that an assignment such as hbar = 1.05e-34 spells out."""
        return None
