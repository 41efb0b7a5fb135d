"""The grammar of sums, products, integrals and derivatives, as LaTeX writes them."""

import re
from typing import TYPE_CHECKING

from gamow.verification.parsing.cursor import Node, negated
from gamow.verification.parsing.lexing.spellings import AT_LEAST
from gamow.verification.parsing.tokens import ParseError, Token, depths

if TYPE_CHECKING:
    from gamow.verification.parsing.grammar import Parser

ACCUMULATIONS = ("sum", "prod", "int")

# In the shape of the tokens, f is a function and v any other name.
_DERIVATIVE = re.compile(r"df(?:\(v\))?/dv|F\{df(?:\(v\))?\}\{dv\}|F\{d\}\{dv\}f\(v\)")


def derivative(parser: "Parser") -> Node | None:
    """dS/dE, as the function S' at E."""
    if parser.here.text != "d" and parser.here.kind != "frac":
        return None

    def shape(token: Token) -> str:
        if token.kind == "name":
            return (
                "d" if token.text == "d" else "f" if parser.calls.is_function(token.text) else "v"
            )
        return "F" if token.kind == "frac" else token.kind if len(token.kind) == 1 else "?"

    tokens = [parser.ahead(k) for k in range(12)]
    match = _DERIVATIVE.match("".join(map(shape, tokens)))
    if not match:
        return None
    (function,), variables = (
        {token.text for token in tokens[: match.end()] if shape(token) == kind} for kind in "fv"
    )
    if len(variables) > 1 or not parser.calls.is_function(f"{function}'"):
        raise parser.error("this derivative is not known")
    parser.position += match.end()
    start = tokens[0].start
    return Node("call", start, f"{function}'", (Node("name", start, variables.pop()),))


def omitted_terms(parser: "Parser") -> bool:
    """Pass over the … or O(…) that ends a series."""
    if parser.take("…"):
        return True
    is_order = parser.here.text in ("O", "O_cal") and parser.here.text not in parser.calls.scope
    if not (is_order and parser.ahead(1).kind == "("):
        return False
    inside = depths(parser.tokens[parser.position + 1 :])
    if 0 not in inside[1:]:
        return False
    parser.position += inside.index(0, 1) + 2
    return True


def _limit(parser: "Parser") -> Node:
    negative = parser.minus()
    return negated(parser.nested_atom(), negative)


def _levels_below(parser: "Parser", index: str | None) -> tuple[Node, Node, Node]:
    """The rest of {n: E_n < U_b}."""
    level = parser.sum()
    if parser.here.text not in ("<", r"\lt"):
        raise parser.unexpected()
    parser.position += 1
    bound, start = parser.sum(), level.start
    parser.expect("}")
    subscript = re.search(r"_([a-z])\b", level.text)
    if not (index := index or (subscript and subscript[1])):
        raise ParseError(parser.source, start, "the sum has no index")
    below = Node("below", start, parts=(level, bound))
    return Node("name", start, index), Node("number", start, "0"), below


def _index_range(parser: "Parser") -> tuple[Node, Node | None, Node | None]:
    braced = parser.take("{")
    if braced and parser.ahead(1).text in ("<", r"\lt"):
        return _levels_below(parser, None)
    index = parser.expect("name")
    variable, infinity = Node("name", index.start, index.text), Node("name", index.start, "oo")
    if not braced or parser.take("}"):
        return variable, None, None
    if parser.take(":", "|", ",") or (parser.here.gap == "wide" and parser.here.kind == "name"):
        return _levels_below(parser, index.text)
    if parser.take("in"):
        parser.expect("integers")
        parser.expect("}")
        return variable, negated(infinity), infinity
    relation = parser.here
    if relation.text not in ("=", ">", *AT_LEAST):
        raise parser.unexpected()
    parser.position += 1
    low = parser.sum()
    parser.expect("}")
    if relation.text == ">":
        low = Node("+", low.start, parts=(low, Node("number", low.start, "1")))
    return variable, low, None if relation.text == "=" else infinity


def accumulation(parser: "Parser", sign: Token) -> Node:
    variable = low = high = None
    while script := parser.take("_", "^"):
        if script.kind == "^":
            high = _limit(parser)
        elif sign.kind == "int":
            low = _limit(parser)
        else:
            variable, low, upper = _index_range(parser)
            high = high or upper
    if not (low and high):
        raise ParseError(parser.source, sign.start, f"{sign.text} needs a lower and an upper limit")
    if variable:
        return Node("call", sign.start, sign.kind, (parser.term(), variable, low, high))
    parser.differentials.append([])
    body, found = parser.term(), parser.differentials.pop()
    if len(found) > 1 and parser.differentials:  # ∫∫ f dy dx: the first is the inner one's
        parser.differentials[-1] += found[1:]
        del found[1:]
    if len(found) != 1:
        problem = "an integral needs one differential, such as dE"
        raise ParseError(parser.source, sign.start, problem, "put a sum of terms in brackets")
    return Node("call", sign.start, sign.kind, (body, found[0], low, high))
