"""The grammar of a formula, by recursive descent.

    sum      = term {("+" | "-") term}
    term     = signed {("*" | "/") signed}
    signed   = {"+" | "-"} product
    product  = power {power}                      binds tighter than "/": a/bc is a/(bc)
    power    = atom {"!"} ["^" exponent]
    atom     = number | name | bracket | "|" sum "|" | function | fraction | root | series
             | indexed product | integral | derivative

Where physicists and programmers would read the same text differently, it is refused.
"""

from dataclasses import replace

from gamow.verification.parsing import calculus
from gamow.verification.parsing.calculus import ACCUMULATIONS
from gamow.verification.parsing.calls import Calls
from gamow.verification.parsing.cursor import Cursor, Node, joined, negated
from gamow.verification.parsing.lexing.languages import Language, language_of
from gamow.verification.parsing.tokens import OPENERS, ParseError, Token

_STARTS_ATOM = {"number", "name", "function", "frac", "sqrt", "√", *ACCUMULATIONS, *OPENERS}


def _is_integer(node: Node) -> bool:
    return _is_integer(node.parts[0]) if node.kind == "neg" else node.text.isdigit()


class Parser(Cursor):
    """In a `polynomial`, 1/2 x can only mean x/2."""

    def __init__(
        self, source: str, tokens: list[Token], end: int, calls: Calls, polynomial: bool
    ) -> None:
        super().__init__(source, tokens, end)
        self.calls, self._polynomial, self._language = calls, polynomial, language_of(source)
        self._in_bars = False
        self.differentials: list[list[Node]] = []  # of each integral that is being read

    def _at_factor(self) -> bool:
        return self.here.kind in _STARTS_ATOM or (self.here.kind == "|" and not self._in_bars)

    def _at_exponential(self) -> bool:
        return self.here.text == "e" and self.ahead(1).kind == "^"

    def _at_differential(self) -> bool:
        return bool(self.differentials) and self.here.text == "d" and self.ahead(1).kind == "name"

    def whole(self) -> Node:
        self.take("lambda")
        node = self._quotient(self.here)
        self.expect("end")
        return node

    def _quotient(self, first: Token) -> Node:
        node = self.sum()
        if over := self.take("over"):
            return Node("*", first.start, parts=(node, Node("/", over.start, parts=(self.sum(),))))
        return node

    def sum(self) -> Node:
        terms = [self.term()]
        while sign := self.take("+", "-"):
            if calculus.omitted_terms(self):
                self.calls.glossary.note("the series as ending before its … or O(…)")
                break
            terms.append(negated(self.term(), sign.kind == "-"))
        return joined("+", terms)

    def term(self) -> Node:
        factors = [self._signed(None)]
        while (operator := self.take("*", "/")) or self._at_factor():
            if operator and operator.kind == "/":
                below = self._signed(factors[-1])
                if self._language == Language.FORTRAN and all(map(_is_integer, [*factors, below])):
                    problem = "ambiguous: Fortran drops the remainder of this division"
                    raise ParseError(self.source, operator.start, problem, "write 1.d0/2")
                factors.append(Node("/", operator.start, parts=(below,)))
            else:
                factors.append(self._signed(None))
        return joined("*", factors)

    def _signed(self, numerator: Node | None) -> Node:
        negative, factors = self.minus(), [self._power()]
        while self._at_factor():
            if self.here.kind == self.ahead(-1).kind == factors[-1].kind == "number":
                raise self.error("two numbers in a row", "put an operator between them")
            if self._at_equation_number():
                raise self.error("ambiguous: an equation's number, or a factor?", "leave it out")
            if numerator and self._ends_denominator(numerator, factors):
                break
            factors.append(self._power())
        return negated(joined("*", factors), negative)

    def _at_equation_number(self) -> bool:
        kinds = [self.ahead(k).kind for k in range(4)]
        return kinds == ["(", "number", ")", "end"] and self.source[self.here.start - 1].isspace()

    def _ends_denominator(self, numerator: Node, so_far: list[Node]) -> bool:
        if self._language == Language.MATHEMATICA:
            self.calls.glossary.note("a/b c as (a/b) c, as Mathematica reads it")
            return True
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
            raise self.ambiguous("is this factor in the denominator?")
        return False

    def _power(self) -> Node:
        with self.nested():
            node = self._atom()
            if bang := self.take("!"):
                node = Node("call", bang.start, "factorial", (node,))
            if caret := self.take("^"):
                node = Node("^", caret.start, parts=(node, self._exponent(node)))
        return node

    def _exponent(self, base: Node) -> Node:
        braced = self.here.kind == "{"
        negative, exponent = self.minus(), self._atom() if braced else self._power()
        if exponent.kind == "^" and self._language == Language.MATLAB:
            problem = "ambiguous: MATLAB takes a^b^c as (a^b)^c"
            raise ParseError(self.source, exponent.start, problem, "add brackets")
        is_square = self._language == Language.LATEX and exponent.text == "2"  # of the charge
        loose = negative or (base.text == "e" and not is_square) or self._language == Language.JULIA
        if (
            loose
            and exponent.kind != "group"
            and self._language != Language.MATHEMATICA
            and self._at_factor()
            and not self._at_differential()
        ):
            raise self.ambiguous("is this factor in the exponent?")
        return negated(exponent, negative)

    def _item(self) -> Node:
        """What stands between commas. It may be a function without a name, to be summed."""
        first = self.here
        if first.kind == "lambda" or (first.kind, self.ahead(1).text) == ("name", "->"):
            self.position += 1 if first.kind == "lambda" else 2
            return Node("lambda", first.start, first.text, (self.sum(),))
        return self._quotient(first)

    def _bracket(self) -> Node:
        opener, outer = self.here, self._in_bars
        self.position, self._in_bars = self.position + 1, False
        items = [self._item()]
        while self.take(","):
            items.append(self._item())
        if not self.take(OPENERS[opener.kind]):
            if self.here.kind in ("end", *OPENERS.values()):
                raise ParseError(self.source, opener.start, f"{opener.text!r} is not closed")
            raise self.unexpected()
        self._in_bars = outer
        return Node("group" if len(items) == 1 else "tuple", opener.start, parts=tuple(items))

    def nested_atom(self) -> Node:
        with self.nested():
            return self._atom()

    def _argument(self) -> Node:
        """One argument of a LaTeX command: \\frac12 has two."""
        token = self.here
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.position] = replace(token, text=token.text[1:], start=token.start + 1)
            return Node("number", token.start, token.text[0])
        return self.nested_atom()

    def _atom(self) -> Node:
        token = self.here
        if token.kind in OPENERS:
            return self._bracket()
        if derivative := calculus.derivative(self):
            return derivative
        if self._at_differential():
            self.position += 2
            self.differentials[-1].append(Node("name", token.start, self.ahead(-1).text))
            return Node("group", token.start, parts=(Node("number", token.start, "1"),))
        if not self.take(*_STARTS_ATOM, "|"):
            raise self.unexpected()
        if token.kind == "function" or self.calls.is_call(self, token):
            return self._call(token)
        if token.kind in ("number", "name"):
            self.calls.pass_dependence(self, token)
            return Node(token.kind, token.start, token.text)
        if token.kind == "|":
            self._in_bars = True
            inner, self._in_bars = self.sum(), False
            self.expect("|")
            return Node("call", token.start, "abs", (inner,))
        if token.kind == "frac":
            above, below = self._argument(), self._argument()
            return Node("*", token.start, parts=(above, Node("/", token.start, parts=(below,))))
        if token.kind in ACCUMULATIONS:
            return calculus.accumulation(self, token)
        return self._root(token)

    def _root(self, sign: Token) -> Node:
        has_order = sign.kind == "sqrt" and self.here.kind == "["
        order = self._bracket() if has_order else Node("number", sign.start, "2")
        radicand = self.nested_atom()
        if sign.kind == "√" and radicand.kind != "group" and self._at_factor():
            raise self.ambiguous("is this factor under the root?")
        return Node("^", sign.start, parts=(radicand, Node("/", sign.start, parts=(order,))))

    def _call(self, function: Token) -> Node:
        exponent = None
        if self.take("^"):
            exponent = self._argument()
            if "neg" in (part.kind for part in exponent.parts) or exponent.text.startswith("-"):
                raise ParseError(
                    self.source, function.start, "ambiguous: the inverse function, or one over it?"
                )
        arguments = self._bracket().parts if self.here.kind in OPENERS else (self._bare_argument(),)
        call = Node("call", function.start, function.text, arguments)
        return Node("^", function.start, parts=(call, exponent)) if exponent else call

    def _bare_argument(self) -> Node:
        """As in sin πc: the product up to the next function."""
        factors = [self._power()]
        while self.here.kind in ("number", "name") and not (
            self._at_exponential() or self._at_differential()
        ):
            factors.append(self._power())
        divides = self.here.kind == "/" and self.ahead(1).kind != "function"
        if divides or (self.here.kind in ("*", "frac", *OPENERS) and self.here.text != r"\cdot"):
            raise self.ambiguous("is this part of the function's argument?")
        return Node("*", factors[0].start, parts=tuple(factors))
