"""Read a formula as papers print it: with its left-hand side, and with what follows it."""

import re
from collections.abc import Callable
from itertools import pairwise, takewhile

import sympy as sp

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.parsing.building import CONSTANTS, Builder, Scope
from gamow.verification.parsing.grammar import ACCUMULATIONS, Parser
from gamow.verification.parsing.tokens import ParseError, Token, tokenize

_MAX_CLAUSES = 20


def _split(tokens: list[Token], *separators: str) -> list[list[Token]]:
    """Cut at separators outside brackets; each piece but the first starts with its separator."""
    depth, cuts = 0, [0]
    for i, token in enumerate(tokens):
        depth += (token.kind in ("(", "[", "{")) - (token.kind in (")", "]", "}"))
        if depth == 0 and token.kind in separators:
            cuts.append(i)
    return [tokens[a:b] for a, b in pairwise([*cuts, len(tokens)])]


def _clauses(source: str, tokens: list[Token]) -> list[list[Token]]:
    """Cut at commas, and before a new equation that starts a line or follows a wide space."""
    marked = tokens[:1]
    for before, token, after in zip(tokens, tokens[1:], [*tokens[2:], tokens[-1]], strict=False):
        apart = re.search(r"\n|\\\\|quad", source[before.start : token.start])
        if apart and token.kind == "name" and after.kind == "=" and before.kind != ",":
            marked.append(Token(",", ",", token.start))
        marked.append(token)
    first, *others = _split(marked, ",")
    return [clause for clause in (first, *(other[1:] for other in others)) if clause]


def _check_left_side(source: str, left: list[Token], scope: Scope) -> None:
    """It must be a label, since a factor or a logarithm there would change what is claimed."""
    if not left or left[0].kind in (*ACCUMULATIONS, "stray"):
        return
    if left[0].kind == "name" and left[-1].kind == ")":
        left = list(takewhile(lambda token: token.kind != "(", left))  # without its arguments
    names = [token.text for token in left if token.kind == "name" and token.text != "Delta"]
    computes = any(
        t.kind in ("number", "function", "+", "-", "sqrt") or t.text == "pi" for t in left
    )
    # Single letters may be parts of a label, as in a superscript cl.
    known = any(name in scope and len(name) > 1 for name in names)
    if computes or (len(names) > 1 and known):
        advice = "solve for the quantity, or give the right-hand side alone"
        raise ParseError(source, left[0].start, "the left-hand side is more than a name", advice)


def _right_hand_side(source: str, clause: list[Token], scope: Scope) -> list[Token]:
    """The last side of a chain of relations, a closing “→ ∞” apart."""
    first, *others = _split(clause, "=", "→")
    while others and [t.text for t in others[-1][1:]] in (["oo"], []):
        if len(others) == 1 and not others[0][1:]:
            break
        others.pop()
    if others:
        _check_left_side(source, first, scope)
    return others[-1][1:] if others else first


def _defined_name(clause: list[Token]) -> str | None:
    return clause[0].text if [token.kind for token in clause[:2]] == ["name", "="] else None


def _is_remark(clause: list[Token]) -> bool:
    relations = [piece[0] for piece in _split(clause, ">", "=")[1:]]  # not those under a Σ
    compares = any(t.kind == ">" or t.text == "<" for t in relations or clause)
    return compares or clause[-1].text in ("odd", "even")


def read_formula(
    source: str,
    scope: Scope,
    *,
    indexed: Callable[[sp.Symbol], Scope] = lambda index: {},
    advice: str = "",
    polynomial: bool = False,
) -> sp.Expr:
    """The expression that `source` stands for, with the names of `scope`.

    A clause such as “, E_0 = …” defines a name, and one such as “, T > T_0” is passed over.
    """
    tokens = tokenize(source, scope)
    clauses = _clauses(source, tokens) if tokens else []
    if not clauses:
        raise InputError("the formula is empty")
    if len(clauses) > _MAX_CLAUSES:
        raise InputError(f"the formula has more than {_MAX_CLAUSES} clauses")
    clauses[1:] = [clause for clause in clauses[1:] if not _is_remark(clause)]
    names, builder = dict(scope), Builder(source, indexed, advice)

    def uses(clause: list[Token], name: str | None) -> bool:
        return any(t.text == name for t in clause[bool(_defined_name(clause)) :])

    def expression(clause: list[Token]) -> sp.Expr:
        part = _right_hand_side(source, clause, scope)
        end = next((t.start for t in tokens if t.start > clause[-1].start), len(source.rstrip()))
        return builder.build(Parser(source, part, end, set(names), polynomial).whole(), names)

    definitions = [
        clause
        for i, clause in enumerate(clauses)
        if (i and _defined_name(clause) in scope)
        or any(uses(other, _defined_name(clause)) for other in clauses if other is not clause)
    ]
    main, *extra = [clause for clause in clauses if clause not in definitions] or clauses
    if extra:
        advice = "decimals take a point, and a further clause must define a name that is used"
        raise ParseError(source, extra[0][0].start, "more than one formula", advice)
    while definitions:
        ready = [c for c in definitions if not any(uses(c, _defined_name(d)) for d in definitions)]
        clause = (ready or definitions)[0]
        name, value = clause[0].text, expression(clause)
        if name in scope and value.is_number:
            advice = f'give it as --let "{name}={value}", which also applies to the reference'
            raise ParseError(source, clause[0].start, f"{name} is given a value", advice)
        names[name] = value
        definitions.remove(clause)
    return expression(main)


def unknown_names(source: str, scope: Scope) -> set[str]:
    names = {token.text for token in tokenize(source, scope) if token.kind == "name"}
    return names - {*scope, *CONSTANTS, "oo"}


def standard_name(source: str) -> str | None:
    """The standard spelling of `source`, if it is just one name."""
    tokens = tokenize(source, ())
    if len(tokens) == 1:
        return tokens[0].text if tokens[0].kind == "name" else None
    word = source.strip()
    return word if word.isascii() and word.isidentifier() else None
