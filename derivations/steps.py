"""A derivation is a parent and a chain of steps, each computed from the one before."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from sympy import And, Expr, Symbol, pi, sympify
from sympy.logic.boolalg import Boolean

from gamow.derivations.conditions import in_words
from gamow.derivations.symbols import beta_0, hbar, omega_b

Assuming: TypeAlias = Boolean | Sequence[Boolean] | str


@dataclass(frozen=True)
class Lemma:
    """A theorem that SymPy lacks, as `left` = `right`.

    Each has a numerical check of its own. If that fails, every claim whose derivation cites the
    lemma is inconclusive.

    Parameters
    ----------
    name : str
        How a step cites it.
    left, right : sympy.Expr
        The two sides, in symbols of the lemma's own.

    Examples
    --------
    >>> from sympy import Sum, oo, symbols
    >>> q, k = symbols("q k")
    >>> Lemma("the geometric series", Sum(q**k, (k, 0, oo)), 1 / (1 - q)).right
    1/(1 - q)
    """

    name: str
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Step:
    """One line of a derivation, as `Derivation.then` records it.

    Attributes
    ----------
    rule : str
        What was done to the line before.
    assumptions : str
        The `conditions`, written out for the reader.
    result : sympy.Expr
        The line itself.
    lemma : Lemma or None
        The theorem that the step applies.
    conditions : tuple of SymPy conditions
        What the step assumes. The judges check each on the claim's domain, and check that they
        make the sums and integrals of `result` converge.
    setting : (sympy.Symbol, sympy.Expr) or None
        The value or limit that the step gives to a symbol. Earlier conditions are checked there.
    continued : bool
        Whether the step continues the result analytically, past the earlier conditions.
    borrowed : tuple of Lemma
        The lemmas behind a result that the step takes from another derivation.

    Examples
    --------
    >>> from gamow.derivations.eq07_low_temperature import low_temperature_formula
    >>> step = low_temperature_formula().steps[1]
    >>> step.rule, step.assumptions, step.conditions
    ('Put the sub-barrier form w for P_b', 'β > β_0', (beta > beta_0,))
    """

    rule: str
    assumptions: str
    result: Expr
    lemma: Lemma | None = None
    conditions: tuple[Boolean, ...] = ()
    setting: tuple[Symbol, Expr] | None = None
    continued: bool = False
    borrowed: tuple[Lemma, ...] = ()


@dataclass(frozen=True)
class Derivation:
    """A chain of steps from a parent formula. Begin one with `start`, and go on with `then`.

    Attributes
    ----------
    steps : tuple of Step
        The parent first, and the result last.

    Examples
    --------
    >>> from sympy import Integral, exp, oo
    >>> from gamow.derivations.moves import integrate_exponential
    >>> from gamow.derivations.symbols import E, beta
    >>> flux = Integral(exp((beta_0 - beta) * E), (E, 0, oo))
    >>> start("The flux", flux, beta > beta_0).then("Integrate", integrate_exponential).last
    1/(beta - beta_0)
    """

    steps: tuple[Step, ...]

    @property
    def last(self) -> Expr:
        """The result as the last step wrote it, which may use β_0."""
        return self.steps[-1].result

    @property
    def result(self) -> Expr:
        """The result, with 2π/ħω_b for β_0."""
        return spell_out(self.last)

    @property
    def lemmas(self) -> tuple[Lemma, ...]:
        """Every theorem on which the result rests."""
        cited = (lemma for step in self.steps for lemma in (step.lemma, *step.borrowed) if lemma)
        return tuple(dict.fromkeys(cited))

    def then(
        self,
        rule: str,
        transform: Callable[[Expr], Expr],
        assuming: Assuming = "",
        lemma: Lemma | None = None,
        *,
        setting: tuple[Symbol, Expr] | None = None,
        continued: bool = False,
        using: "Derivation | None" = None,
    ) -> "Derivation":
        """This derivation with one more step.

        Parameters
        ----------
        rule : str
            What the step does, in words.
        transform : callable
            Computes the new line from the last one.
        assuming : SymPy condition, or several
            Such as ``beta > beta_0``. Text is shown as it is, and cannot be checked.
        lemma, setting, continued
            See `Step`.
        using : Derivation, optional
            Another derivation whose result `transform` uses.

        Returns
        -------
        Derivation
        """
        words, conditions = _assumed(assuming)
        result, borrowed = sympify(transform(self.last)), using.lemmas if using else ()
        step = Step(rule, words, result, lemma, conditions, setting, continued, borrowed)
        return Derivation((*self.steps, step))


def _assumed(assuming: Assuming) -> tuple[str, tuple[Boolean, ...]]:
    if isinstance(assuming, str):
        return assuming, ()
    given = assuming if isinstance(assuming, Sequence) else [assuming]
    conditions = tuple(part for one in given for part in And.make_args(sympify(one)))
    return ", ".join(map(in_words, conditions)), conditions


def start(
    what: str, parent: Expr, assuming: Assuming = "", *, using: Derivation | None = None
) -> Derivation:
    """A derivation whose first line is `parent`. The other arguments are those of `then`."""
    words, conditions = _assumed(assuming)
    borrowed = using.lemmas if using else ()
    return Derivation((Step(what, words, parent, conditions=conditions, borrowed=borrowed),))


@cache
def spell_out(expression: Expr) -> Expr:
    """Replace β_0 by the slope of the exponent of Eq. 3, for which it stands."""
    return expression.xreplace({beta_0: 2 * pi / (hbar * omega_b)})
