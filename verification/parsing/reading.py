"""Read a formula as papers print it: with its left-hand side, and with what follows it."""

from collections.abc import Callable
from itertools import pairwise

import sympy as sp

from gamow.numerics.errors import InputError
from gamow.verification.parsing.building import Builder, Scope
from gamow.verification.parsing.grammar import Parser
from gamow.verification.parsing.tokens import ParseError, Token, tokenize


def _split(tokens: list[Token], *separators: str) -> list[list[Token]]:
    """Cut at separators outside brackets; each piece but the first starts with its separator."""
    depth, cuts = 0, [0]
    for i, token in enumerate(tokens):
        depth += (token.kind in ("(", "[", "{")) - (token.kind in (")", "]", "}"))
        if depth == 0 and token.kind in separators:
            cuts.append(i)
    return [tokens[a:b] for a, b in pairwise([*cuts, len(tokens)])]


def _right_hand_side(clause: list[Token]) -> list[Token]:
    """The last side of a chain of relations, a closing “→ ∞” apart."""
    first, *others = _split(clause, "=", "→")
    while (
        others
        and [t.text for t in others[-1][1:]] in (["oo"], [])
        and (len(others) > 1 or others[-1][1:])
    ):
        others.pop()
    return others[-1][1:] if others else first


def read_formula(
    source: str,
    scope: Scope,
    *,
    indexed: Callable[[sp.Symbol], Scope] = lambda index: {},
    advice: str = "",
) -> sp.Expr:
    """The expression that `source` stands for, with the names of `scope`.

    A clause such as “, E_0 = …” after it defines a name, and one such as “, p odd” is passed over.
    """
    tokens = tokenize(source, scope)
    if not tokens:
        raise InputError("the formula is empty")
    main, *clauses = _split(tokens, ",")
    names, builder = dict(scope), Builder(source, indexed, advice)

    def expression(part: list[Token]) -> sp.Expr:
        following = [token.start for token in tokens if part and token.start > part[-1].start]
        parser = Parser(
            source, part, following[0] if following else len(source.rstrip()), set(names)
        )
        return builder.build(parser.whole(), names)

    for comma, *clause in reversed(clauses):
        if [token.kind for token in clause[:2]] == ["name", "="]:
            names[clause[0].text] = expression(clause[2:])
        elif clause and not (len(clause) == 2 and clause[1].text in ("odd", "even")):
            raise ParseError(
                source,
                comma.start,
                "unexpected comma",
                "decimals take a point, and a clause after the formula must define a name",
            )
    return expression(_right_hand_side(main))


def standard_name(source: str) -> str | None:
    """The standard spelling of `source`, if it is just one name."""
    tokens = tokenize(source, ())
    if len(tokens) == 1:
        return tokens[0].text if tokens[0].kind == "name" else None
    word = source.strip()
    return word if word.isascii() and word.isidentifier() else None
