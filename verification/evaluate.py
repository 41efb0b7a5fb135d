"""Evaluate a SymPy expression with mpmath by walking its tree. No code is generated or run."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy as sp
from mpmath import mp, mpf
from sympy.core.function import AppliedUndef

from gamow.numerics.adaptive import integrate, summation

Values: TypeAlias = Mapping[str, Any]  # numbers by symbol name, and callables by "name()"
Compiled: TypeAlias = Callable[[Values], Any]

_MAX_EXPONENT_BITS = 256


def _guarded(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Argument reduction takes as many bits as the argument has before its point."""

    def apply(argument: Any) -> Any:
        if mp.isfinite(argument) and mp.mag(argument) > _MAX_EXPONENT_BITS:
            raise OverflowError("an argument is too large")
        return function(argument)

    return apply


def _power(base: Any, exponent: Any) -> Any:
    if base and mp.isfinite(base) and mp.mag(exponent) > _MAX_EXPONENT_BITS // 4:
        return _guarded(mp.exp)(exponent * mp.log(base))
    return base**exponent


_FUNCTIONS: dict[type, Callable[..., Any]] = {
    **{
        getattr(sp, name): _guarded(getattr(mp, name))
        for name in "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch gamma factorial".split()
    },
    **{
        getattr(sp, name): getattr(mp, name)
        for name in "log asin acos atan asinh acosh atanh re im".split()
    },
    sp.erf: _guarded(mp.erf),
    sp.erfc: _guarded(mp.erfc),
    sp.zeta: _guarded(mp.zeta),
    sp.Abs: abs,
    sp.elliptic_k: mp.ellipk,
    sp.elliptic_e: mp.ellipe,
    sp.Pow: _power,
}
_CONSTANTS = {
    sp.pi: mp.pi,
    sp.E: mp.e,
    sp.I: mp.j,
    sp.oo: mp.inf,
    -sp.oo: -mp.inf,
    sp.nan: mp.nan,
    sp.zoo: mp.nan,
}


def evaluate(expression: sp.Expr, values: Values) -> Any:
    """The value of `expression` at the working precision."""
    return compiled(expression)(values)


@lru_cache(maxsize=20_000)
def compiled(node: sp.Expr) -> Compiled:
    if node.is_Symbol:
        return operator.itemgetter(node.name)
    if node.is_Integer:
        whole = mp.convert(int(node))
        return lambda values: whole
    if node.is_Rational:
        numerator, denominator = mp.convert(int(node.p)), int(node.q)
        return lambda values: numerator / denominator
    if node in _CONSTANTS:
        return lambda values: +_CONSTANTS[node]
    if isinstance(node, sp.Sum | sp.Integral):
        return _accumulation(node)
    if isinstance(node, sp.Derivative):
        return _derivative(node)
    if isinstance(node, sp.hyper):
        upper, lower = ([compiled(a) for a in group] for group in (node.ap, node.bq))
        z = compiled(node.argument)
        return lambda v: mp.hyper([a(v) for a in upper], [b(v) for b in lower], z(v))
    parts = [compiled(argument) for argument in node.args]
    if node.is_Add or node.is_Mul:
        combine = operator.add if node.is_Add else operator.mul
        return lambda values: reduce(combine, [part(values) for part in parts])
    if isinstance(node, AppliedUndef):
        return lambda values: values[f"{node.name}()"](*[part(values) for part in parts])
    if node.is_Pow and node.exp.is_Integer:
        return lambda values, power=int(node.exp): parts[0](values) ** power  # type: ignore[misc]
    function = _FUNCTIONS[node.func]
    return lambda values: function(*[part(values) for part in parts])


def _hoist(node: sp.Expr, variable: sp.Symbol, constants: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    """Name the parts that do not depend on `variable`, so that they are evaluated once."""
    if variable not in node.free_symbols:
        if node.is_Symbol or node.is_Integer:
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
    *inner, (variable, low, high) = node.limits
    constants: dict[sp.Expr, sp.Symbol] = {}
    body = compiled(
        _hoist(node.func(node.function, *inner) if inner else node.function, variable, constants)
    )
    accumulate = summation if isinstance(node, sp.Sum) else integrate
    names = {symbol.name for symbol in node.free_symbols}
    inputs = sorted(names | {f"{call.name}()" for call in node.atoms(AppliedUndef)})

    @lru_cache(maxsize=64)  # a formula and its mutants share their sums and integrals
    def at(arguments: tuple[Any, ...], bits: int) -> Any:
        scope = dict(zip(inputs, arguments, strict=True))
        with mp.extradps(20):
            ends = evaluate(low, scope), evaluate(high, scope)
            scope |= {name.name: evaluate(part, scope) for part, name in constants.items()}

        def term(point: mpf) -> Any:
            scope[variable.name] = point
            return body(scope)

        return accumulate(term, *ends)

    return lambda values: at(tuple(values[name] for name in inputs), mp.prec)


def _derivative(node: sp.Derivative) -> Compiled:
    ((variable, order),) = node.variable_count
    body = compiled(node.expr)
    return lambda values: mp.diff(
        lambda point: body({**values, variable.name: point}), values[variable.name], int(order)
    )
