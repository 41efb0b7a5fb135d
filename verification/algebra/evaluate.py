"""Evaluate a SymPy expression by walking its tree. No code is generated or run.

Values come and go as mpmath numbers. In between they are Arb's balls, whose radii show when
cancellation has eaten the digits asked for.
"""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, arb, ctx, fmpq
from mpmath import mp, mpf
from sympy.core.function import AppliedUndef

from gamow.numerics.arithmetic.adaptive import SLACK_DIGITS, check_clock, integrate, summation
from gamow.numerics.arithmetic.errors import ConvergenceError
from gamow.numerics.arithmetic.precision import to_acb, to_mpc, to_mpf

Values: TypeAlias = Mapping[str, Any]  # numbers by symbol name, and callables by "name()"
Compiled: TypeAlias = Callable[[dict[str, Any]], acb]

_EXTRA_BITS = (32, 200, 1500, 12_000)
_SHARPENINGS = (2, 8)
_MAX_PARAMETER = 10_000  # of ₂F₁, whose cost grows with it
_SAME_NAME = (
    "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh "
    "atanh gamma erf erfc elliptic_k elliptic_e"
)
_FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{getattr(sp, name): getattr(acb, name) for name in _SAME_NAME.split()},
    sp.zeta: lambda s: s.zeta() if abs(s) < 10_000 else acb("nan"),
    sp.harmonic: lambda z: (z + 1).digamma() + arb.const_euler(),
    sp.factorial: lambda z: (z + 1).gamma(),
    sp.Abs: lambda z: acb(abs(z)),
    sp.re: lambda z: acb(z.real),
    sp.im: lambda z: acb(z.imag),
    sp.Pow: operator.pow,
}
_CONSTANTS: dict[sp.Expr, Callable[[], acb]] = {
    sp.pi: acb.pi,
    sp.E: lambda: acb(1).exp(),
    sp.I: lambda: acb(0, 1),
    **dict.fromkeys([sp.nan, sp.zoo, sp.oo, -sp.oo], lambda: acb("nan")),
}


def _number(ball: acb) -> Any:
    if not ball.is_finite():
        return mp.nan
    return to_mpf(ball.real) if ball.imag.contains(0) else to_mpc(ball)


@lru_cache(maxsize=4096)
def _inputs(expression: sp.Expr) -> tuple[list[str], bool]:
    """The names that `expression` needs, and whether more precision can sharpen it."""
    calls = expression.atoms(AppliedUndef)
    functions = {f"{call.name}()" for call in calls if not hasattr(call, "_imp_")}
    plain = not calls and not expression.has(sp.Sum, sp.Integral)
    return sorted({symbol.name for symbol in expression.free_symbols} | functions), plain


def evaluate_with_error(expression: sp.Expr, values: Values) -> tuple[Any, mpf]:
    """The value of `expression` and its absolute error; NaN if it has none.

    An elementary expression gets the working precision, whatever cancels in it. With a sum, an
    integral or an outside function, the error shows what cancellation has left.
    """
    check_clock()
    names, plain = _inputs(expression)
    scope = {name: values[name] if name.endswith("()") else to_acb(values[name]) for name in names}
    for extra in _EXTRA_BITS:
        with ctx.workprec(mp.prec + extra):
            ball = _compiled(expression)(scope)
        if ball.is_finite() and (not plain or ball.rel_accuracy_bits() >= mp.prec):
            return _number(ball), to_mpf(ball.rad())
        if not plain:
            break
    if ball.is_finite() and abs(ball) < arb(2) ** -(extra // 2):
        return mpf(0), to_mpf(ball.abs_upper())
    return mp.nan, mp.inf


def evaluate(expression: sp.Expr, values: Values) -> Any:
    return evaluate_with_error(expression, values)[0]


def _blurred(value: acb) -> acb:
    """A result that is right to a little less than the working precision."""
    return value.mid() * arb(1, _slack(mp.dps))


@lru_cache(maxsize=64)
def _slack(digits: int) -> arb:
    return (arb(10) ** (SLACK_DIGITS - digits)).upper()


@lru_cache(maxsize=20_000)
def _compiled(node: sp.Expr) -> Compiled:
    if node.is_Symbol:
        return operator.itemgetter(node.name)
    if node.is_Rational:
        fraction = fmpq(int(node.p), int(node.q))
        return lambda scope: acb(fraction)
    if node in _CONSTANTS:
        return lambda scope: _CONSTANTS[node]()
    if isinstance(node, sp.Sum | sp.Integral):
        return _accumulation(node)
    if isinstance(node, sp.Derivative):
        return _derivative(node)
    if isinstance(node, sp.hyper):
        upper, lower = ([_compiled(a) for a in group] for group in (node.ap, node.bq))
        z = _compiled(node.argument)
        return lambda s: _hypergeometric([a(s) for a in upper], [b(s) for b in lower], z(s))
    parts = [_compiled(argument) for argument in node.args]
    if node.is_Add or node.is_Mul:
        combine = operator.add if node.is_Add else operator.mul
        return lambda scope: reduce(combine, [part(scope) for part in parts])
    if isinstance(node, AppliedUndef):

        def call(scope: dict[str, Any]) -> acb:
            outside = getattr(node, "_imp_", None) or scope[f"{node.name}()"]
            result = outside(*[_number(part(scope)) for part in parts])
            return acb(result) if isinstance(result, int) else _blurred(to_acb(result))

        return call
    if node.func not in _FUNCTIONS:
        raise ConvergenceError(f"{node.func.__name__} cannot be evaluated")
    function = _FUNCTIONS[node.func]
    if len(parts) == 1:
        return lambda scope: function(parts[0](scope))
    return lambda scope: function(*[part(scope) for part in parts])


def _hypergeometric(upper: list[acb], lower: list[acb], z: acb) -> acb:
    """By mpmath, which unlike Arb copes with parameters that differ by nearly an integer."""
    with mp.workprec(ctx.prec):
        *parameters, argument = (_number(ball) for ball in (*upper, *lower, z))
        if not (mp.isfinite(argument) and all(abs(a) < _MAX_PARAMETER for a in parameters)):
            return acb("nan")
        try:
            value = mp.hyper(parameters[: len(upper)], parameters[len(upper) :], argument)
        except (mp.NoConvergence, ValueError, ZeroDivisionError):
            return acb("nan")
        return to_acb(value) * arb(1, arb(16 * mp.eps))


def _hoist(node: sp.Expr, variable: sp.Symbol, constants: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    """Name the parts that do not depend on `variable`, so that they are evaluated once."""
    if variable not in node.free_symbols:
        if node.is_Symbol:
            return node
        return constants.setdefault(node, sp.Symbol(f"#{variable.name}{len(constants)}"))
    if node.is_Add or node.is_Mul:
        fixed = [part for part in node.args if variable not in part.free_symbols]
        varying = [part for part in node.args if variable in part.free_symbols]
        parts = [node.func(*fixed, evaluate=False), *varying] if fixed else varying
    elif node.is_Pow or (node.is_Function and not isinstance(node, sp.hyper)):
        parts = list(node.args)
    else:
        return node
    return node.func(*(_hoist(part, variable, constants) for part in parts), evaluate=False)


def _accumulation(node: sp.Sum | sp.Integral) -> Compiled:
    *inner, (variable, *limits) = node.limits
    constants: dict[sp.Expr, sp.Symbol] = {}
    whole = node.func(node.function, *inner) if inner else node.function
    body = _compiled(_hoist(whole, variable, constants))
    accumulate = summation if isinstance(node, sp.Sum) else integrate
    names, can_sharpen = _inputs(node)[0], _inputs(whole)[1]
    known: dict[tuple[Any, ...], acb] = {}  # a formula and its mutants share sums and integrals

    def value(outer: dict[str, Any]) -> acb:
        scope = {name: outer[name] for name in names}
        key = mp.prec, *(v if callable(v) else v._mpc_ for v in scope.values())
        if key in known:
            return known[key]
        with mp.extradps(30), ctx.workprec(mp.prec + 32):
            ends = [
                mp.inf * int(sp.sign(end)) if end.is_infinite else _number(_compiled(end)(scope))
                for end in limits
            ]
            scope |= {name.name: _compiled(part)(scope).mid() for part, name in constants.items()}

        bits = mp.prec

        def term(point: acb) -> acb:
            scope[variable.name] = point
            ball = body(scope)
            # A tail such as ln(1 + 1/n²) cancels, and its noise would pass for a pole.
            for factor in _SHARPENINGS if can_sharpen else ():
                if ball.rel_accuracy_bits() >= bits:
                    break
                with ctx.workprec(factor * ctx.prec):
                    ball = body(scope | {variable.name: acb(point).mid()})
            return ball

        if len(known) > 100:
            known.clear()
        known[key] = _blurred(accumulate(term, *ends))
        return known[key]

    return value


def _derivative(node: sp.Derivative) -> Compiled:
    ((variable, order),) = node.variable_count
    body = _compiled(node.expr)

    def value(scope: dict[str, Any]) -> acb:
        def at(point: mpf) -> Any:
            with ctx.workprec(mp.prec + 32):
                return _number(body(scope | {variable.name: to_acb(point)}))

        return to_acb(mp.diff(at, _number(scope[variable.name]), int(order)))

    return value
