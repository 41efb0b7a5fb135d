"""Decide whether two SymPy expressions are the same."""

import math
import random
from functools import lru_cache

import sympy as sp
from mpmath import mp, mpf
from sympy.core.function import AppliedUndef

from gamow.numerics.arithmetic.precision import relative_error
from gamow.verification.algebra.evaluate import evaluate

_MAX_TERMS = 3000
_OPAQUE = (sp.Sum, sp.Integral, sp.Derivative, AppliedUndef, sp.hyper, sp.elliptic_k, sp.elliptic_e)


def _outermost(expression: sp.Expr, kinds: tuple[type, ...]) -> list[sp.Expr]:
    if isinstance(expression, kinds):
        return [expression]
    return [part for argument in expression.args for part in _outermost(argument, kinds)]


def _multiple(part: sp.Expr, known: sp.Expr) -> sp.Expr | None:
    """The factor that turns `known` into `part`, if there is evidently one."""
    if part == known:
        return sp.Integer(1)
    if part.func != known.func or isinstance(part, sp.Derivative):
        return None
    if isinstance(part, sp.hyper):
        ours, theirs = ([*f.ap, *f.bq, f.argument] for f in (part, known))
    elif isinstance(part, sp.Sum | sp.Integral):
        if [limit[1:] for limit in part.limits] != [limit[1:] for limit in known.limits]:
            return None
        if set(known.variables) & part.free_symbols:
            return None
        part = part.xreplace(dict(zip(part.variables, known.variables, strict=True)))
        (a, body), (b, other) = (
            sp.factor_terms(_split_exponentials(f.function)).as_independent(
                *f.variables, as_Add=False
            )
            for f in (part, known)
        )
        return next(
            (sign * a / b for sign in (1, -1) if are_equal(body, sign * other, False)), None
        )
    else:
        ours, theirs = part.args, known.args
    same = len(ours) == len(theirs) and all(
        are_equal(a, b, False) for a, b in zip(ours, theirs, strict=True)
    )
    return sp.Integer(1) if same else None


def _split_exponentials(expression: sp.Expr) -> sp.Expr:
    factors = sp.Mul.make_args(expression)
    return sp.Mul(*(sp.expand(f) if isinstance(f, sp.exp) else f for f in factors))


def _with_placeholders(*expressions: sp.Expr) -> list[sp.Expr]:
    """Put a symbol for each sum, integral or unknown function; multiples share their symbol."""
    symbols: dict[sp.Expr, sp.Symbol] = {}
    table = {}
    for part in dict.fromkeys(p for e in expressions for p in _outermost(e, _OPAQUE)):
        for known, symbol in symbols.items():
            if (factor := _multiple(part, known)) is not None:
                table[part] = factor * symbol
                break
        else:
            table[part] = symbols[part] = sp.Symbol(f"#{len(symbols)}", real=True)
    return [expression.xreplace(table) for expression in expressions]


def _differ_somewhere(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether two elementary expressions differ, beyond rounding, at a generic point."""
    generator = random.Random("generic point")
    for whole in (3, 5, 1):
        values = {
            symbol.name: mpf(whole if symbol.is_integer else generator.uniform(0.7, 1.4))
            for symbol in sorted(left.free_symbols | right.free_symbols, key=str)
        }
        with mp.workdps(40):
            a, b = evaluate(left, values), evaluate(right, values)
            if mp.isfinite(a) and mp.isfinite(b) and relative_error(a, b) > 1e-35:
                return True
    return False


def _terms(node: sp.Expr) -> int:
    """An upper bound on the number of terms after expansion."""
    counts = [_terms(part) for part in node.args]
    if node.is_Add:
        return sum(counts)
    if node.is_Pow and node.exp.is_Rational:
        return int(min(counts[0], _MAX_TERMS + 1) ** min(math.ceil(abs(node.exp)), 20))
    return (
        math.prod(counts)
        if node.is_Mul
        else 1
        if max(counts, default=1) <= _MAX_TERMS
        else max(counts)
    )


def _vanishes(difference: sp.Expr, thorough: bool) -> bool:
    if not thorough and _terms(difference) > _MAX_TERMS:
        return False
    circular = [sp.sin, sp.cos, sp.tan, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.csch]
    exponential = difference.rewrite(circular, sp.exp).replace(
        sp.exp, lambda a: sp.exp(sp.expand(a))
    )
    numerator = sp.together(exponential).as_numer_denom()[0]
    if _terms(numerator) > _MAX_TERMS:
        return thorough and bool(sp.simplify(difference) == 0)
    expanded = sp.expand(numerator)
    return bool(
        expanded == 0
        or sp.expand(sp.powsimp(expanded)) == 0
        or (thorough and sp.simplify(difference) == 0)
    )


@lru_cache(maxsize=4096)
def are_equal(left: sp.Expr, right: sp.Expr, thorough: bool = True) -> bool | None:
    """True if proved equal, False if they differ, None if SymPy cannot tell.

    Sums, integrals and special functions are compared term by term and argument by argument, so
    for those False means that the two are not the same expression rearranged. Unless
    `thorough`, SymPy's `simplify`, whose time has no bound, is left out.
    """
    if left == right:
        return True
    left, right = _with_placeholders(sp.sympify(left), sp.sympify(right))
    if _differ_somewhere(left, right):
        return False
    return True if _vanishes(left - right, thorough) else None
