"""Cut LaTeX into tokens, without its comments and verbatim parts, and take arguments from them."""

import re
from typing import NamedTuple

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.documents.source import Place

_UNREAD = r"verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?"
_TOKEN = re.compile(
    rf"(?P<unread>\\begin\s*\{{(?P<name>{_UNREAD})\}}.*?(?:\\end\s*\{{(?P=name)\}}|\Z)"
    r"|\\(?:verb\*?|lstinline)(?P<fence>[^\w\s{\[])[^\n]{0,500}?(?P=fence)"
    r"|\\(?:url|href)\{[^{}\n]*\}"
    r"|%[^\n]*(?:\n[ \t]*(?=\S))?)"
    r"|\\[A-Za-z@]+|\\.|#+\d?|[A-Za-z0-9][A-Za-z0-9 ]*|[ \t]+|.",
    re.DOTALL,
)


class Token(NamedTuple):
    """`depth` counts the macros and files through which it came."""

    text: str
    place: Place
    depth: int = 0


def tokenize(text: str, place: Place, depth: int = 0) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(text):
        if not match["unread"]:
            tokens.append(Token(match[0], place, depth))
        if "\n" in match[0]:
            place = Place(place.file, place.line + match[0].count("\n"))
    return tokens


def text_of(tokens: list[Token] | None) -> str:
    return "".join(token.text for token in tokens or ()).strip()


class Stream:
    """The tokens that are still to be read."""

    def __init__(self, tokens: list[Token]) -> None:
        self._ahead = tokens[::-1]

    def __bool__(self) -> bool:
        return bool(self._ahead)

    def push(self, tokens: list[Token]) -> None:
        self._ahead += tokens[::-1]

    def pop(self) -> Token:
        return self._ahead.pop()

    def peek(self) -> str:
        return self._ahead[-1].text if self._ahead else ""

    def take(self, text: str) -> bool:
        """Pass over `text` if it comes next, blanks apart."""
        blanks = []
        while self.peek().isspace():
            blanks.append(self.pop())
        if self.peek() == text:
            return bool(self.pop())
        self.push(blanks)
        return False

    def until(self, closing: str, command: Token) -> list[Token]:
        """The tokens up to the first `closing` outside braces, which is passed over."""
        found: list[Token] = []
        depth = 0
        while self:
            token = self.pop()
            if token.text == closing and not depth:
                return found
            depth += (token.text == "{") - (token.text == "}")
            found.append(token)
        raise InputError(f"{command.place}: the {closing} that {command.text} needs is missing")

    def argument(self, command: Token) -> list[Token]:
        """A group without its braces, or else one command or character."""
        if self.take("{"):
            return self.until("}", command)
        while self.peek().isspace():
            self.pop()
        if self.peek() in ("", "}"):
            return []
        token = self.pop()
        if token.text[0].isalnum() and token.text[1:]:
            self.push(
                [token._replace(text=rest) for rest in re.findall(r" +|\S.*", token.text[1:])]
            )
            return [token._replace(text=token.text[0])]
        return [token]

    def option(self, command: Token) -> list[Token] | None:
        return self.until("]", command) if self.take("[") else None
