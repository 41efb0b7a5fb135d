"""Turn a parsed formula into a SymPy expression, refusing numbers that would not fit in memory."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches

import sympy as sp
from mpmath import mp

from gamow.verification.algebra.evaluate import evaluate
from gamow.verification.parsing.calculus import ACCUMULATIONS
from gamow.verification.parsing.cursor import Node
from gamow.verification.parsing.functions import CONSTANTS, GROWING, SIGNATURES
from gamow.verification.parsing.glossary import Glossary, Scope
from gamow.verification.parsing.tokens import ParseError, UnknownSymbolError

MAX_DECADES = 1000
MAX_EXPONENT = 1000
_MAX_NESTED_SUMS = 2
_MAX_PARTS, _MAX_DEPTH = 10_000, 200  # with all definitions put in
_THERMAL = {"T", "beta", "Z_a"}


@dataclass(frozen=True)
class Definition:
    """What a clause or --let gives to a name. `source` is the text in which `body` stands."""

    source: str
    parameters: tuple[str, ...]
    body: Node


def _bits(expression: sp.Expr) -> int:
    return max((max(abs(r.p), r.q).bit_length() for r in expression.atoms(sp.Rational)), default=1)


class Builder:
    """A definition is built where it is used, so that it may hold the index of a sum there."""

    def __init__(
        self, source: str, glossary: Glossary, definitions: Mapping[str, Definition], advice: str
    ) -> None:
        self._source, self._glossary, self._advice = source, glossary, advice
        self._definitions = dict(definitions)
        self._bound: dict[str, sp.Expr] = {}
        self._nested = self._parts = self._depth = 0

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
        self._parts, self._depth = self._parts + 1, self._depth + 1
        if self._parts > _MAX_PARTS or self._depth > _MAX_DEPTH:
            raise self._error(node, "with its definitions put in, the formula is too long")
        result = self._build(node, scope)
        self._depth -= 1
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
        if node.kind == "lambda":
            raise self._error(node, "a function without a name, outside a sum or an integral")
        if node.kind == "call" and node.text in ACCUMULATIONS:
            return self._accumulation(node, scope)
        parts = [self.build(part, scope) for part in node.parts]
        if node.kind == "^" or (node.text == "pow" and len(parts) == 2):
            return self._power(node, *parts)
        if node.kind == "call" and node.text in self._definitions:
            return self._defined(node, scope, parts)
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
        if node.text in self._bound:
            return self._bound[node.text]
        if node.text in self._definitions:
            parameters = self._definitions[node.text].parameters
            names = [Node("name", node.start, parameter) for parameter in parameters]
            return self._defined(node, scope, [self._name(name, scope) for name in names])
        indices = {name: value for name, value in self._bound.items() if value.is_integer}
        if (found := self._glossary.look_up(node.text, scope, indices)) is not None:
            return found
        if node.text in CONSTANTS:
            return CONSTANTS[node.text]
        if node.text == "oo":
            raise self._error(node, "infinity outside the limits of a sum or an integral")
        near = get_close_matches(node.text, scope, n=2, cutoff=0.6)
        guess = f"did you mean {' or '.join(near)}? " if near else ""
        raise UnknownSymbolError(self._source, node.start, node.text, guess + self._advice)

    def _defined(self, node: Node, scope: Scope, arguments: list[sp.Expr]) -> sp.Expr:
        definition = self._definitions.pop(node.text)  # within itself, the name has its old meaning
        self._check_count(node, arguments, [len(definition.parameters)])
        given = dict(zip(definition.parameters, arguments, strict=True))
        outer = self._source, self._bound
        self._source, self._bound = definition.source, self._bound | given
        value = self.build(definition.body, scope)
        self._source, self._bound = outer
        self._definitions[node.text] = definition
        moved = [a for name, a in given.items() if name in _THERMAL and a != scope.get(name)]
        left = value.free_symbols.difference(*(argument.free_symbols for argument in moved))
        if moved and _THERMAL & {symbol.name for symbol in left}:
            problem = f"{node.text} also depends on the temperature through another name"
            raise self._error(node, problem, "define it with its parameter alone")
        return value

    def _check_count(self, node: Node, arguments: list[sp.Expr], counts: list[int]) -> None:
        if len(arguments) not in counts:
            wanted = f"{' or '.join(map(str, counts))} argument{'s' * (counts != [1])}"
            raise self._error(node, f"{node.text} takes {wanted}, not {len(arguments)}")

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
        function: Callable[..., sp.Expr]
        if node.text in self._glossary.functions:
            counts, function = [1], self._glossary.functions[node.text]
        elif node.text in SIGNATURES:
            counts, function = SIGNATURES[node.text]
        elif hasattr(sp, node.text):
            counts, function = [1], getattr(sp, node.text)
        else:
            raise self._error(node, f"{node.text} is defined by itself")
        self._check_count(node, arguments, counts)
        if node.text in GROWING:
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
            sizes = (self._size(node, a) + 1 for a in arguments if a.is_number)
            if len(arguments) == 2 and math.prod(sizes) > 20 * MAX_EXPONENT:
                raise self._too_large(node)
        return function(*arguments)

    def _limit(self, node: Node, scope: Scope) -> sp.Expr:
        if node.kind in ("group", "neg"):
            return (-1 if node.kind == "neg" else 1) * self._limit(node.parts[0], scope)
        return sp.oo if (node.kind, node.text) == ("name", "oo") else self.build(node, scope)

    def _last_index(self, node: Node, scope: Scope, index: sp.Symbol) -> sp.Expr:
        level, bound = (self.build(part, scope) for part in node.parts)
        if (last := self._glossary.last_index(level, bound, index)) is None:
            raise self._error(node, "this condition is not known", "write E_n < U_b, or limits")
        return last

    def _accumulation(self, node: Node, scope: Scope) -> sp.Expr:
        body, *limits = node.parts
        limits = list(limits[0].parts) if len(limits) == 1 and limits[0].kind == "tuple" else limits
        if body.kind == "lambda":
            body, limits = body.parts[0], [Node("name", body.start, body.text), *limits]
        if len(limits) != 3 or limits[0].kind != "name":
            problem = "a sum or an integral needs a variable and two limits"
            raise self._error(node, problem, "write Sum(f, (n, 0, oo))")
        self._nested += 1
        if self._nested > _MAX_NESTED_SUMS:
            raise self._error(node, f"more than {_MAX_NESTED_SUMS} nested sums or integrals")
        name, is_sum, outer = limits[0].text, node.text != "int", self._bound
        # A bound m or T is not the mass or the temperature, and must not be replaced as one.
        primes = (name in scope and name not in ("E", "n", "x")) + 2 * (name in outer)
        variable = sp.Symbol(name + "'" * primes, **{"integer" if is_sum else "real": True})
        ends = [self._limit(limit, scope) for limit in limits[1:] if limit.kind != "below"]
        self._bound = outer | {name: variable}
        if len(ends) == 1:
            ends.append(self._last_index(limits[2], scope, variable))
        term, span = self.build(body, scope), (variable, *ends)
        self._nested, self._bound = self._nested - 1, outer
        if node.text == "prod":
            return sp.exp(sp.Sum(sp.log(term), span))
        return (sp.Sum if is_sum else sp.Integral)(term, span)
