"""A derivation is a parent and a chain of steps, each computed from the one before."""

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, pi, sympify

from gamow.derivations.symbols import beta_0, hbar, omega_b


@dataclass(frozen=True)
class Lemma:
    """A theorem that SymPy lacks, as left = right. Each has a numerical check of its own."""

    name: str
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Step:
    rule: str
    assumptions: str
    result: Expr
    lemma: Lemma | None = None


@dataclass(frozen=True)
class Derivation:
    steps: tuple[Step, ...]

    @property
    def last(self) -> Expr:
        """The result as the last step wrote it, which may use β_0."""
        return self.steps[-1].result

    @property
    def result(self) -> Expr:
        return spell_out(self.last)

    def then(
        self,
        rule: str,
        transform: Callable[[Expr], Expr],
        assuming: str = "",
        lemma: Lemma | None = None,
    ) -> "Derivation":
        """One more step, whose result is `transform` of the last."""
        return Derivation((*self.steps, Step(rule, assuming, sympify(transform(self.last)), lemma)))


def start(what: str, parent: Expr, assuming: str = "") -> Derivation:
    return Derivation((Step(what, assuming, parent),))


def spell_out(expression: Expr) -> Expr:
    """Replace β_0 by the slope of the exponent of Eq. 3, for which it stands."""
    return expression.subs(beta_0, 2 * pi / (hbar * omega_b))
