"""The general moves that derivations are made of."""

from collections.abc import Callable
from functools import cache

import sympy as sp
from sympy import Expr, Integral, Sum, Symbol

from gamow.derivations.conditions import growth_rate


@cache
def tidy(expression: Expr) -> Expr:
    """Merge exponentials and pull out common factors, for the reader's sake."""
    merged = sp.powsimp(sp.factor_terms(expression), combine="exp")
    return merged.replace(sp.exp, lambda exponent: sp.exp(sp.factor_terms(sp.expand(exponent))))


def linear_root(expression: Expr, unknown: Symbol) -> Expr:
    """Where an expression vanishes whose numerator is linear in `unknown`."""
    slope, offset = sp.Poly(sp.numer(sp.together(expression)), unknown).all_coeffs()
    return sp.factor(-offset / slope)


def inside(kind: type, transform: Callable[..., Expr]) -> Callable[[Expr], Expr]:
    """Apply transform(body, variable, low, high) to every Sum or Integral."""
    return lambda expression: expression.replace(
        lambda part: isinstance(part, kind), lambda part: transform(part.function, *part.limits[0])
    )


def with_limits(kind: type, low: Expr, high: Expr) -> Callable[[Expr], Expr]:
    return inside(kind, lambda body, variable, *_: kind(body, (variable, low, high)))


def substitute(new: Symbol, new_value: Expr, old_value: Expr) -> Callable[[Expr], Expr]:
    """Change the variable of every integral to `new` = `new_value`; `old_value` is the inverse."""

    def change(body: Expr, old: Symbol, low: Expr, high: Expr) -> Expr:
        if sp.cancel(new_value.subs(old, old_value) - new) != 0:
            raise ValueError(f"{old_value} is not the inverse of {new_value}")
        ends = [sp.expand(sp.expand(new_value).subs(old, end)) for end in (low, high)]
        changed = body.subs(old, old_value).replace(
            sp.exp, lambda e: sp.exp(sp.expand(e, log=False))
        )
        changed *= sp.factor(sp.diff(old_value, new))
        if (ends[0] - ends[1]).is_positive:
            return Integral(-changed, (new, ends[1], ends[0]))
        return Integral(changed, (new, *ends))

    return inside(Integral, change)


@cache
def exponential_rate(term: Expr, variable: Symbol) -> Expr:
    """The constant a of term = K e^{−a·variable}."""
    rate = sp.factor(sp.expand(-sp.diff(term, variable) / term))
    if rate.has(variable):
        raise ValueError(f"{term} is not an exponential in {variable}")
    return rate


def _integrate_exponential(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    antiderivative = -body / exponential_rate(body, variable)
    at_low, at_high = (
        0 if end.is_infinite else antiderivative.subs(variable, end) for end in (low, high)
    )
    return at_high - at_low


def _sum_geometric(body: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
    rate = exponential_rate(body, index)
    first, rate = (
        (body.subs(index, low), rate) if high.is_infinite else (body.subs(index, high), -rate)
    )
    # 1/(1 − e^{−a}) = e^{a/2}/(2 sinh(a/2))
    return first * sp.exp(rate / 2) / (2 * sp.sinh(rate / 2))


def integrate_exponential(expression: Expr) -> Expr:
    """Integrate exponentials that vanish at the infinite end, as the step must assume."""
    return tidy(inside(Integral, _integrate_exponential)(expression))


def sum_geometric(expression: Expr) -> Expr:
    """Sum one-sided geometric series that converge, as the step must assume."""
    return tidy(inside(Sum, _sum_geometric)(expression))


def leading_term(expression: Expr, large: Symbol) -> Expr:
    """The leading behaviour of a product as `large` → ∞, factor by factor."""
    result = sp.Integer(1)
    for factor in sp.Mul.make_args(expression):
        base, power = (factor, 1) if isinstance(factor, sp.exp) else factor.as_base_exp()
        terms = sp.Add.make_args(sp.expand(base.rewrite(sp.exp)) if base.has(large) else base)
        leading = terms[0]
        for term in terms[1:]:
            gain = growth_rate(term / leading, large, 1)
            if gain.is_positive or gain.is_negative:
                ratio = sp.exp(sp.sign(gain) * sp.oo)
            else:
                ratio = sp.limit(term / leading, large, sp.oo)
            leading = term if ratio.is_infinite else leading * (1 + ratio)
        result *= leading**power
    return tidy(result)
