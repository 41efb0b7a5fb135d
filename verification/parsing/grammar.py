"""The grammar of a formula, by recursive descent.

    sum      = term {("+" | "-") term}
    term     = signed {("*" | "/") signed}
    signed   = {"+" | "-"} product
    product  = power {power}                      binds tighter than "/": a/bc is a/(bc)
    power    = atom {"!"} ["^" exponent]
    atom     = number | name | bracket | "|" sum "|" | function | fraction | root | series
             | indexed product | integral

Where physicists and programmers would read the same text differently, it is refused.
"""

from dataclasses import dataclass, replace

from gamow.verification.parsing.spellings import AT_LEAST
from gamow.verification.parsing.tokens import ParseError, Token

MAX_DEPTH = 40
ACCUMULATIONS = ("sum", "prod", "int")

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STARTS_ATOM = {"number", "name", "function", "frac", "sqrt", "√", *ACCUMULATIONS, *_CLOSERS}
_CALLABLE_NAMES = {"P_b", "Gamma", "gamma"}


@dataclass(frozen=True)
class Node:
    """`kind` is number, name, call, tuple, group, neg, or one of + * / ^."""

    kind: str
    start: int
    text: str = ""
    parts: tuple["Node", ...] = ()


def _joined(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, parts[0].start, parts=tuple(parts))


class Parser:
    """In a `polynomial`, 1/2 x can only mean x/2."""

    def __init__(
        self, source: str, tokens: list[Token], end: int, symbols: set[str], polynomial: bool
    ) -> None:
        self._polynomial = polynomial
        self.source, self.tokens, self.position = source, [*tokens, Token("end", "", end)], 0
        self._callable = _CALLABLE_NAMES - symbols
        self._depth, self._in_bars = 0, False
        self._differentials: list[list[Node]] = []

    @property
    def here(self) -> Token:
        return self.tokens[self.position]

    def _take(self, *kinds: str) -> Token | None:
        if self.here.kind not in kinds:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def _error(self, problem: str, advice: str = "") -> ParseError:
        return ParseError(self.source, self.here.start, problem, advice)

    def _unexpected(self) -> ParseError:
        if self.here.kind == "end":
            return self._error("the formula stops short")
        return self._error(f"unexpected {self.here.text!r}")

    def _expect(self, kind: str) -> Token:
        if token := self._take(kind):
            return token
        raise self._unexpected()

    def _ambiguous(self, question: str) -> ParseError:
        return self._error(f"ambiguous: {question}", "add brackets or a *")

    def _at_factor(self) -> bool:
        return self.here.kind in _STARTS_ATOM or (self.here.kind == "|" and not self._in_bars)

    def _at_exponential(self) -> bool:
        return self.here.text == "e" and self.tokens[self.position + 1].kind == "^"

    def whole(self) -> Node:
        node = self._sum()
        self._expect("end")
        return node

    def _sum(self) -> Node:
        terms = [self._term()]
        while sign := self._take("+", "-"):
            term = self._term()
            terms.append(term if sign.kind == "+" else Node("neg", sign.start, parts=(term,)))
        return _joined("+", terms)

    def _term(self) -> Node:
        factors = [self._signed(None)]
        while (operator := self._take("*", "/")) or self._at_factor():
            if operator and operator.kind == "/":
                factors.append(Node("/", operator.start, parts=(self._signed(factors[-1]),)))
            else:
                factors.append(self._signed(None))
        return _joined("*", factors)

    def _minus(self) -> bool:
        negative = False
        while sign := self._take("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def _signed(self, numerator: Node | None) -> Node:
        negative, factors = self._minus(), [self._power()]
        while self._at_factor():
            if (
                self.here.kind == "number"
                and self.tokens[self.position - 1].kind == "number"
                and factors[-1].kind == "number"
            ):
                raise self._error("two numbers in a row", "put an operator between them")
            if numerator and self._ends_denominator(numerator, factors):
                break
            factors.append(self._power())
        node = _joined("*", factors)
        return Node("neg", node.start, parts=(node,)) if negative else node

    def _ends_denominator(self, numerator: Node, so_far: list[Node]) -> bool:
        if self._at_differential():
            return False
        numerator = numerator.parts[0] if numerator.kind == "neg" else numerator
        plain_fraction = numerator.kind == "number" and [node.kind for node in so_far] == ["number"]
        if plain_fraction and self._polynomial and self.here.text == "x":
            return True
        if (
            self.here.kind in ("function", "frac", *ACCUMULATIONS)
            or self._at_exponential()
            or (plain_fraction and self.here.text != "pi")
        ):
            raise self._ambiguous("is this factor in the denominator?")
        return False

    def _enter(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._error(f"nesting deeper than the limit of {MAX_DEPTH}")

    def _nested_atom(self) -> Node:
        self._enter()
        node = self._atom()
        self._depth -= 1
        return node

    def _power(self) -> Node:
        self._enter()
        node = self._atom()
        if bang := self._take("!"):
            node = Node("call", bang.start, "factorial", (node,))
        if caret := self._take("^"):
            braced = self.here.kind == "{"
            negative, exponent = self._minus(), self._atom() if braced else self._power()
            loose = exponent.kind != "group" and (negative or node.text == "e")
            if loose and self._at_factor() and not self._at_differential():
                raise self._ambiguous("is this factor in the exponent?")
            exponent = Node("neg", caret.start, parts=(exponent,)) if negative else exponent
            node = Node("^", caret.start, parts=(node, exponent))
        self._depth -= 1
        return node

    def _bracket(self) -> Node:
        opener, outer = self.here, self._in_bars
        self.position, self._in_bars = self.position + 1, False
        items = [self._sum()]
        if over := self._take("over"):
            below = Node("/", over.start, parts=(self._sum(),))
            items = [Node("*", opener.start, parts=(items[0], below))]
        while self._take(","):
            items.append(self._sum())
        if not self._take(_CLOSERS[opener.kind]):
            if self.here.kind in ("end", *_CLOSERS.values()):
                raise ParseError(self.source, opener.start, f"{opener.text!r} is not closed")
            raise self._unexpected()
        self._in_bars = outer
        return Node("group" if len(items) == 1 else "tuple", opener.start, parts=tuple(items))

    def _argument(self) -> Node:
        """One argument of a LaTeX command: \\frac12 has two."""
        token = self.here
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.position] = replace(token, text=token.text[1:], start=token.start + 1)
            return Node("number", token.start, token.text[0])
        return self._nested_atom()

    def _at_differential(self) -> bool:
        return (
            bool(self._differentials)
            and self.here.text == "d"
            and self.tokens[self.position + 1].kind == "name"
        )

    def _atom(self) -> Node:
        token = self.here
        if token.kind in _CLOSERS:
            return self._bracket()
        if self._at_differential():
            self.position += 2
            self._differentials[-1].append(
                Node("name", token.start, self.tokens[self.position - 1].text)
            )
            return Node("group", token.start, parts=(Node("number", token.start, "1"),))
        if not self._take(*_STARTS_ATOM, "|"):
            raise self._unexpected()
        if token.kind == "function" or (token.text in self._callable and self.here.kind == "("):
            return self._call(token)
        if token.kind in ("number", "name"):
            return Node(token.kind, token.start, token.text)
        if token.kind == "|":
            self._in_bars = True
            inner, self._in_bars = self._sum(), False
            self._expect("|")
            return Node("call", token.start, "abs", (inner,))
        if token.kind == "frac":
            above, below = self._argument(), self._argument()
            return Node("*", token.start, parts=(above, Node("/", token.start, parts=(below,))))
        if token.kind in ACCUMULATIONS:
            return self._accumulation(token)
        order = (
            self._bracket()
            if token.kind == "sqrt" and self.here.kind == "["
            else Node("number", token.start, "2")
        )
        radicand = self._nested_atom()
        if token.kind == "√" and radicand.kind != "group" and self._at_factor():
            raise self._ambiguous("is this factor under the root?")
        return Node("^", token.start, parts=(radicand, Node("/", token.start, parts=(order,))))

    def _call(self, function: Token) -> Node:
        exponent = None
        if self._take("^"):
            exponent = self._argument()
            if "neg" in (part.kind for part in exponent.parts) or exponent.text.startswith("-"):
                raise ParseError(
                    self.source, function.start, "ambiguous: the inverse function, or one over it?"
                )
        if self.here.kind in _CLOSERS:
            arguments = self._bracket().parts
        else:
            arguments = (self._bare_argument(),)
        call = Node("call", function.start, function.text, arguments)
        return Node("^", function.start, parts=(call, exponent)) if exponent else call

    def _bare_argument(self) -> Node:
        """As in sin πc: the product up to the next function."""
        factors = [self._power()]
        while self.here.kind in ("number", "name") and not (
            self._at_exponential() or self._at_differential()
        ):
            factors.append(self._power())
        divides = self.here.kind == "/" and self.tokens[self.position + 1].kind != "function"
        if divides or (self.here.kind in ("*", "frac", *_CLOSERS) and self.here.text != r"\cdot"):
            raise self._ambiguous("is this part of the function's argument?")
        return Node("*", factors[0].start, parts=tuple(factors))

    def _limit(self) -> Node:
        self._enter()
        negative, node = self._minus(), self._atom()
        self._depth -= 1
        return Node("neg", node.start, parts=(node,)) if negative else node

    def _index_range(self) -> tuple[Node, Node, Node | None]:
        self._expect("{")
        index = self._expect("name")
        variable, infinity = Node("name", index.start, index.text), Node("name", index.start, "oo")
        if self._take("in"):
            self._expect("integers")
            self._expect("}")
            return variable, Node("neg", index.start, parts=(infinity,)), infinity
        relation = self.here
        if relation.text not in ("=", ">", *AT_LEAST):
            raise self._unexpected()
        self.position += 1
        low = self._sum()
        self._expect("}")
        if relation.text == ">":
            low = Node("+", low.start, parts=(low, Node("number", low.start, "1")))
        return variable, low, None if relation.text == "=" else infinity

    def _accumulation(self, sign: Token) -> Node:
        variable = low = high = None
        while script := self._take("_", "^"):
            if script.kind == "^":
                high = self._limit()
            elif sign.kind == "int":
                low = self._limit()
            else:
                variable, low, upper = self._index_range()
                high = high or upper
        if not (low and high):
            raise ParseError(
                self.source, sign.start, f"{sign.text} needs a lower and an upper limit"
            )
        if variable:
            body = self._term()
        else:
            self._differentials.append([])
            body, found = self._term(), self._differentials.pop()
            if len(found) != 1:
                raise ParseError(
                    self.source,
                    sign.start,
                    "an integral needs one differential, such as dE",
                    "put a sum of terms in brackets",
                )
            (variable,) = found
        return Node("call", sign.start, sign.kind, (body, variable, low, high))
