"""What a step assumes, and what its sums and integrals need in order to converge."""

from collections.abc import Iterable
from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

_SIGNS = {"**": "^", "*": " ", "-": "−", ">=": "≥", "<=": "≤", "!=": "≠", "==": "="}
_LETTERS = {"beta": "β", "hbar": "ħ", "omega": "ω", "theta": "θ", "pi": "π"}


class Large(Boolean):  # type: ignore[misc]
    """The condition `quantity` ≫ 1, which a limit meets and no single point can."""

    @property
    def quantity(self) -> Expr:
        return self.args[0]


def in_words(condition: Boolean) -> str:
    """A condition as the paper would print it.

    >>> from gamow.derivations.symbols import U_b, beta, beta_0
    >>> in_words(beta > 2 * beta_0), in_words(Large(beta_0 * U_b))
    ('β > 2 β_0', 'U_b β_0 ≫ 1')
    """
    if isinstance(condition, Large):
        text = f"{condition.quantity} ≫ 1"
    elif isinstance(condition, Relational):
        text = f"{condition.lhs} {condition.rel_op} {condition.rhs}"
    else:
        text = str(condition)
    for plain, printed in (_SIGNS | _LETTERS).items():
        text = text.replace(plain, printed)
    return text


def growth_rate(term: Expr, variable: Symbol, direction: int) -> Expr:
    """The a of |term| ~ exp(a|v|) as v → direction·∞. What is no exponential counts as 0."""
    if not term.has(variable):
        return sp.S.Zero
    if term.is_Mul or term.is_Add:
        rates = [growth_rate(part, variable, direction) for part in term.args]
        return sp.Add(*rates) if term.is_Mul else sp.Max(*rates)
    if term.is_Pow and not term.exp.has(variable):
        return term.exp * growth_rate(term.base, variable, direction)
    if term.is_Pow or isinstance(term, sp.exp | sp.sin | sp.cos | sp.sinh | sp.cosh):
        exponent = term.exp * sp.log(abs(term.base)) if term.is_Pow else term.args[0]
        slope = direction * sp.diff(exponent, variable)
        if slope.has(variable):
            return sp.S.Zero
        if isinstance(term, sp.sin | sp.cos):
            return abs(sp.im(slope))
        return abs(sp.re(slope)) if isinstance(term, sp.sinh | sp.cosh) else sp.re(slope)
    return sp.S.Zero


@cache
def _decay_rates(accumulation: Sum | Integral) -> list[Expr]:
    variable, *ends = accumulation.limits[0]
    far = [int(sp.sign(end)) for end in ends if end.is_infinite]
    return [sp.factor(-growth_rate(accumulation.function, variable, side)) for side in far]


def convergence(expression: Expr) -> list[Boolean]:
    """The conditions on which the sums and integrals of `expression` decay at their infinite ends.

    Only exponential decay is recognised. Any other is left to the lemma that the step cites.

    >>> from gamow.derivations.symbols import E, beta, beta_0
    >>> convergence(Integral(sp.exp((beta_0 - beta) * E), (E, 0, sp.oo)))
    [beta > beta_0]
    """
    needed = []
    for accumulation in sp.ordered(expression.atoms(Sum, Integral)):
        for rate in _decay_rates(accumulation):
            if rate.is_zero or rate.is_positive:
                continue
            # A power series converges where the logarithm of its ratio is negative.
            gap = 1 - sp.exp(-rate / abs(rate.as_coeff_Mul()[0])) if rate.has(sp.log) else rate
            gap = sp.Mul(*(f for f in sp.Mul.make_args(sp.factor(gap)) if not f.is_positive))
            terms = sp.Add.make_args(sp.expand(gap))
            gain = sp.Add(*(term for term in terms if not term.could_extract_minus_sign()))
            needed.append(sp.Gt(gain, sp.expand(gain - gap), evaluate=False))
    return list(dict.fromkeys(needed))


def implies(assumptions: Iterable[Boolean], needed: Relational) -> bool:
    """Whether one of the strict inequalities among `assumptions` proves the one that is `needed`.

    >>> from gamow.derivations.symbols import beta, beta_0
    >>> implies([beta > 2 * beta_0], beta > beta_0), implies([beta < beta_0], beta > beta_0)
    (True, False)
    """
    margin = sp.Dummy(positive=True)
    for assumed in assumptions:
        if isinstance(assumed, sp.StrictGreaterThan | sp.StrictLessThan):
            gap = assumed.gts - assumed.lts
            for symbol in gap.free_symbols:
                if (slope := sp.diff(gap, symbol)).is_number and slope != 0:
                    allowed = sp.expand(symbol + (margin - gap) / slope)
                    if sp.expand((needed.gts - needed.lts).subs(symbol, allowed)).is_positive:
                        return True
    return False
