"""Turn a parsed formula into a SymPy expression, refusing numbers that would not fit in memory."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from typing import TypeAlias

import sympy as sp
from mpmath import mp

from gamow.verification.algebra.evaluate import evaluate
from gamow.verification.parsing.grammar import ACCUMULATIONS, Node
from gamow.verification.parsing.tokens import ParseError

Scope: TypeAlias = Mapping[str, sp.Expr]

MAX_DECADES = 1000
MAX_EXPONENT = 1000
_MAX_NESTED_SUMS = 2

CONSTANTS = {"pi": sp.pi, "e": sp.E, "i": sp.I}
_FUNCTIONS: dict[str, tuple[int, Callable[..., sp.Expr]]] = {
    "abs": (1, sp.Abs),
    "square": (1, lambda z: z**2),
    "gamma": (1, sp.gamma),
    "Gamma": (1, sp.gamma),
    "P_b": (1, sp.Function("P_b")),
    "expm1": (1, lambda z: sp.exp(z) - 1),
    "log1p": (1, lambda z: sp.log(1 + z)),
    "log10": (1, lambda z: sp.log(z) / sp.log(10)),
    "max": (2, lambda a, b: (a + b + sp.Abs(a - b)) / 2),
    "min": (2, lambda a, b: (a + b - sp.Abs(a - b)) / 2),
    "hyp2f1": (4, lambda a, b, c, z: sp.hyper([a, b], [c], z)),
}
_GROWING = {"exp", "expm1", "sinh", "cosh", "sech", "csch", "gamma", "Gamma", "factorial", "hyp2f1"}


def _bits(expression: sp.Expr) -> int:
    return max((max(abs(r.p), r.q).bit_length() for r in expression.atoms(sp.Rational)), default=1)


class Builder:
    """`indexed` gives the names that a summation index brings with it, such as E_n."""

    def __init__(self, source: str, indexed: Callable[[sp.Symbol], Scope], advice: str) -> None:
        self._source, self._indexed, self._advice = source, indexed, advice
        self._nested = 0

    def _error(self, node: Node, problem: str, advice: str = "") -> ParseError:
        return ParseError(self._source, node.start, problem, advice)

    def _too_large(self, node: Node) -> ParseError:
        limits = f"numbers must stay within 1e±{MAX_DECADES}, and exponents within ±{MAX_EXPONENT}"
        return self._error(node, "a number is too large", limits)

    def _size(self, node: Node, constant: sp.Expr) -> float:
        with mp.workdps(15):
            value = evaluate(constant, {})
        if not mp.isfinite(value):
            raise self._error(node, "this has no finite value")
        if value and abs(mp.mag(value)) > 3.33 * MAX_DECADES:
            raise self._too_large(node)
        return float(abs(value))

    def build(self, node: Node, scope: Scope) -> sp.Expr:
        result = self._build(node, scope)
        if result.has(sp.zoo, sp.nan):
            raise self._error(node, "this has no finite value")
        if _bits(result) > 3.33 * MAX_DECADES:
            raise self._too_large(node)
        if (
            result.is_number
            and not result.is_Rational
            and not result.has(sp.Sum, sp.Integral, sp.core.function.AppliedUndef)
        ):
            self._size(node, result)
        return result

    def _build(self, node: Node, scope: Scope) -> sp.Expr:
        if node.kind == "number":
            return self._number(node)
        if node.kind == "name":
            return self._name(node, scope)
        if node.kind == "tuple":
            raise self._error(node, "a comma inside brackets", "write a decimal point")
        if node.kind == "call" and node.text in ACCUMULATIONS:
            return self._accumulation(node, scope)
        parts = [self.build(part, scope) for part in node.parts]
        if node.kind == "^" or (node.text == "pow" and len(parts) == 2):
            return self._power(node, *parts)
        if node.kind == "call":
            return self._call(node, parts)
        if node.kind == "/" and parts[0] == 0:
            raise self._error(node, "division by zero")
        combine = {
            "+": sp.Add,
            "*": sp.Mul,
            "/": lambda a: 1 / a,
            "neg": lambda a: -a,
            "group": lambda a: a,
        }
        return combine[node.kind](*parts)

    def _number(self, node: Node) -> sp.Expr:
        mantissa, _, exponent = node.text.lower().partition("e")
        if (
            len(mantissa) > MAX_DECADES
            or len(exponent) > 6
            or abs(int(exponent or 0)) > MAX_DECADES
        ):
            raise self._too_large(node)
        return sp.Rational(*Decimal(node.text).as_integer_ratio())

    def _name(self, node: Node, scope: Scope) -> sp.Expr:
        if node.text in scope or node.text in CONSTANTS:
            return {**CONSTANTS, **scope}[node.text]
        if node.text == "oo":
            raise self._error(node, "infinity outside the limits of a sum or an integral")
        near = get_close_matches(node.text, scope, n=2, cutoff=0.6)
        guess = f"did you mean {' or '.join(near)}? " if near else ""
        raise self._error(node, f"unknown symbol {node.text[:30]!r}", guess + self._advice)

    def _power(self, node: Node, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if base == sp.E:
            return self._call(Node("call", node.start, "exp"), [exponent])
        constant = exponent.as_coeff_Add()[0] if not exponent.is_number else exponent
        size = self._size(node, constant)
        if size > MAX_EXPONENT or size * (_bits(base) - 1) > 3.33 * MAX_DECADES:
            raise self._too_large(node)
        # SymPy factorises a number to take an exact root, which a long one would never finish.
        exact_root = base.is_Rational and exponent.is_Rational and not exponent.is_Integer
        if exact_root and (_bits(base) > 200 or exponent.q > MAX_EXPONENT) and base > 0:
            return sp.exp(exponent * sp.log(base), evaluate=False)
        return base**exponent

    def _call(self, node: Node, arguments: list[sp.Expr]) -> sp.Expr:
        count, function = _FUNCTIONS.get(node.text) or (
            1 + (node.text == "pow"),
            getattr(sp, node.text, sp.Pow),
        )
        if len(arguments) != count:
            raise self._error(
                node, f"{node.text} takes {count} argument{'s' * (count > 1)}, not {len(arguments)}"
            )
        if node.text in _GROWING:
            # SymPy works out exp(c·log a) and factorials at once.
            terms = [term for argument in arguments for term in sp.Add.make_args(argument)]
            for term in terms:
                if (
                    term.has(sp.log)
                    and abs(term.as_coeff_Mul()[0]) * _bits(term) > 20 * MAX_EXPONENT
                ):
                    raise self._too_large(node)
                if (
                    all(a.is_number for a in arguments)
                    and self._size(node, term) > 2.31 * MAX_DECADES
                ):
                    raise self._too_large(node)
        return function(*arguments)

    def _limit(self, node: Node, scope: Scope) -> sp.Expr:
        if node.kind in ("group", "neg"):
            return (-1 if node.kind == "neg" else 1) * self._limit(node.parts[0], scope)
        return sp.oo if (node.kind, node.text) == ("name", "oo") else self.build(node, scope)

    def _accumulation(self, node: Node, scope: Scope) -> sp.Expr:
        body, *limits = node.parts
        limits = list(limits[0].parts) if len(limits) == 1 and limits[0].kind == "tuple" else limits
        if len(limits) != 3 or limits[0].kind != "name":
            raise self._error(
                node,
                "a sum or an integral needs a variable and two limits",
                "write Sum(f, (n, 0, oo))",
            )
        self._nested += 1
        if self._nested > _MAX_NESTED_SUMS:
            raise self._error(node, f"more than {_MAX_NESTED_SUMS} nested sums or integrals")
        name, is_sum = limits[0].text, node.text != "int"
        # A bound m or T is not the mass or the temperature, and must not be replaced as one.
        clashes = name in scope and name not in ("E", "n", "x")
        variable = sp.Symbol(name + "'" * clashes, **{"integer" if is_sum else "real": True})
        inner = {
            **scope,
            name: variable,
            **(
                {k.replace("'", ""): v for k, v in self._indexed(variable).items()}
                if is_sum
                else {}
            ),
        }
        low, high = (self._limit(limit, scope) for limit in limits[1:])
        term, span = self.build(body, inner), (variable, low, high)
        self._nested -= 1
        if node.text == "prod":
            return sp.exp(sp.Sum(sp.log(term), span))
        return (sp.Sum if is_sum else sp.Integral)(term, span)
