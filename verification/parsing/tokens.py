"""Cut a formula into tokens, each with its place in the text."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.parsing.spellings import (
    FUNCTIONS,
    GREEK,
    GREEK_COMMANDS,
    MODULES,
    OPERATORS,
    SPELLINGS,
)

MAX_LENGTH = 4000

_FONT = r"\\(?:mathrm|text|textrm|mathit|operatorname)"
_BLANK = re.compile(
    r"[\s$&~\u200b\u2060-\u2062\ufeff]|\\[\\,;:!\s\[\]()]|#[^\n]*|\breturn\b|\.(?=(?:[\s$]|\\[,;:!\])]|\\(?:end|label)\{.*?\})*$)"
    r"|\\begin\{cases\}[\s\S]*?\\end\{cases\}|\\(?:begin|end|label|tag|hspace)\*?\{[^{}]*\}"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|nonumber|notag|displaystyle|textstyle|limits|rm)(?![A-Za-z])\.?"
)
_ARROW = re.compile(
    r"\\(?:underset|overset|stackrel)\{[^{}]*\}\s*\{[^{}]*\}|\\xrightarrow(?:\[[^\]]*\])?\{[^{}]*\}"
)
_CONNECTIVE = re.compile(r"(?:\\(?:text|mathrm|mbox)\{\s*)?\b(?:with|where|and|for)\b(?:\s*\})?")
_SCRIPTS_SWAPPED = re.compile(r"(\^(?:\{[^{}]*\}|\d))(_(?:\{[^{}]*\}|\w))")
_DAGGER = re.compile(r"\^\{\s*(?:\\ddagger|‡)\s*\}|\^\\ddagger|\^?‡")
_ACCENTED = re.compile(r"\\(tilde|bar|hat)\s*(?:\{\s*\\?([^\W\d_]+)\s*\}|\\([A-Za-z]+)|([^\W\d_]))")
_DIFFERENCE = re.compile(r"(?:\\Delta\s|Δ)\s*([UVE])(?![\w^])")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_HYPERGEOMETRIC = re.compile(r"(?:\{\})?(?:_2|_\{2\}|₂)\s*F(?:_1|_\{1\}|₁)")
_INTEGERS = re.compile(r"\\mathbb\s*(?:Z|\{Z\})|ℤ")
_MODULE = re.compile(rf"(?:{'|'.join(map(re.escape, MODULES))})\.(?=[A-Za-z])")
_BASE = re.compile(
    rf"{_FONT}\s*\{{\s*(?P<styled>[A-Za-z]+)\s*\}}|\\(?P<command>[A-Za-z]+)|(?P<word>[A-Za-z][A-Za-z0-9]*)|(?P<letter>[^\W\d_])"
)
_LADDER_LABEL = re.compile(
    rf"\^(?:\{{\s*(?:(?:\\rm\s)?\s*ho|{_FONT}\{{ho\}})\s*\}}|{_FONT}\{{ho\}})"
)
_SUBSCRIPT = re.compile(
    rf"\s?_\s*(?:\{{\s*{_FONT}\s*\{{(?P<a>\w+)\}}\s*\}}|(?:{_FONT})?\s*\{{\s*(?:\\rm\s|{_FONT}\s)?\s*(?P<b>\w+)\s*\}}|{_FONT}\s(?P<c>\w)|(?P<bare>[A-Za-z0-9_]*))"
    r"|(?P<low>[₀-₉ₐₑₙₘ]+)"
)
_OPERATOR = re.compile(
    "|".join(
        re.escape(o) + r"(?![A-Za-z])" * o[-1].isalpha() * o.isascii()
        for o in sorted(OPERATORS, key=len, reverse=True)
    )
)


@dataclass(frozen=True)
class Token:
    """`kind` is number, name, function, integers, stray or end, or else the operator itself."""

    kind: str
    text: str
    start: int


class ParseError(InputError):
    def __init__(self, source: str, position: int, problem: str, advice: str = "") -> None:
        line = source.count("\n", 0, position)
        column = position - source.rfind("\n", 0, position)
        place = f"line {line + 1}, column {column}" if line else f"column {column}"
        excerpt = source[max(0, position - 18) : position] + "▶" + source[position : position + 18]
        excerpt = " ".join("".join(c if c.isprintable() else " " for c in excerpt).split())
        super().__init__(f"{problem} at {place}, «{excerpt}»" + f"; {advice}" * bool(advice))


def _plain_letters(text: str) -> str:
    """Mathematical italics and the like as ordinary letters, one for one, so places are kept."""

    def plain(character: str) -> str:
        if unicodedata.category(character) not in ("Ll", "Lu") or character == "ℤ":
            return character
        folded = unicodedata.normalize("NFKC", character)
        return folded if len(folded) == 1 else character

    return "".join(map(plain, text))


class _Lexer:
    def __init__(self, source: str, known: Collection[str]) -> None:
        self.text = _SCRIPTS_SWAPPED.sub(r"\2\1", _plain_letters(source))
        self.known = {*known, *SPELLINGS.values(), "e"}
        self.latex = bool(re.search(r"\\[A-Za-z]|[∫∑Σ∏]", source))

    def _meaning(self, word: str) -> tuple[str, str] | None:
        if word in self.known:
            return "name", word
        if word in FUNCTIONS:
            return "function", FUNCTIONS[word]
        return ("name", SPELLINGS[word]) if word in SPELLINGS else None

    def _name(self, start: int, base: re.Match[str]) -> tuple[Token, int]:
        head = (
            base["word"]
            or base["styled"]
            or GREEK.get(base["letter"], base["letter"])
            or base["command"]
        )
        head, end = GREEK_COMMANDS.get(head, head), base.end()
        if base["command"] and head not in GREEK_COMMANDS and not self._meaning(head):
            return Token("stray", base[0], start), end
        if (
            not base["word"]
            and self.text[end : end + 1] in ("a", "b", "0")
            and head + self.text[end] in SPELLINGS
        ):
            head, end = head + self.text[end], end + 1
        end = label.end() if (label := _LADDER_LABEL.match(self.text, end)) else end
        word, bare = head, ""
        if script := _SUBSCRIPT.match(self.text, end):
            bare = script["bare"] or ""
            index = (
                script["a"]
                or script["b"]
                or script["c"]
                or bare
                or unicodedata.normalize("NFKC", script["low"] or "")
            )
            word, end = f"{head}_{index}", script.end()
        # Run-together names, as in k_BT, are cut at the longest known start; in LaTeX, at a letter.
        cuts = [(f"{head}_{bare[:k]}", end - len(bare) + k) for k in range(len(bare) - 1, 0, -1)]
        if base["word"]:
            cuts += [(head[:k], start + k) for k in range(len(head) - 1, 0, -1)]
        if not self._meaning(word) and (self.latex or script):
            allowed = [(name, stop) for name, stop in cuts if self.text[stop].isalpha()]
            known = [cut for cut in allowed if self._meaning(cut[0])]
            word, end = (known or (allowed[-1:] if self.latex else []) or [(word, end)])[0]
        end = label.end() if (label := _LADDER_LABEL.match(self.text, end)) else end
        if dagger := _DAGGER.match(self.text, end):
            word, end = f"{word}‡", dagger.end()
        return Token(*(self._meaning(word) or ("name", word)), start), end

    def _next(self, start: int) -> tuple[list[Token], int]:
        text = self.text
        if match := _BLANK.match(text, start):
            return [], match.end()
        if self.latex and text[start] == "%":
            return [], (text + "\n").index("\n", start)
        for pattern, kind, name in (
            (_CONNECTIVE, ",", ","),
            (_ARROW, "→", "→"),
            (_HYPERGEOMETRIC, "function", "hyp2f1"),
            (_INTEGERS, "integers", "ℤ"),
        ):
            if match := pattern.match(text, start):
                return [Token(kind, name, start)], match.end()
        if match := _ACCENTED.match(text, start):
            letter = match[2] or match[3] or match[4]
            word = f"{GREEK.get(letter, letter)}_{match[1]}"
            return [Token("name", SPELLINGS.get(word, word), start)], match.end()
        if match := _DIFFERENCE.match(text, start):
            word = f"Delta{match[1]}"
            return [Token(*(self._meaning(word) or ("name", word)), start)], match.end()
        if match := _NUMBER.match(text, start):
            imaginary = re.compile(r"j\b").match(text, match.end()) and not self.latex
            unit = [Token("name", "i", match.end())] if imaginary else []
            return [Token("number", match[0], start), *unit], match.end() + len(unit)
        if match := _SUPERSCRIPT.match(text, start):
            exponent = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
            return [Token("^", "^", start), Token("number", exponent, start)], match.end()
        if text[start] in "½¼∞":
            value = {"½": "0.5", "¼": "0.25"}.get(text[start])
            return [
                Token("number", value, start) if value else Token("name", "oo", start)
            ], start + 1
        if match := _OPERATOR.match(text, start):
            return [Token(OPERATORS[match[0]], match[0], start)], match.end()
        module = _MODULE.match(text, start)
        if match := _BASE.match(text, module.end() if module else start):
            token, end = self._name(match.start(), match)
            return [Token("name", "e", start) if module and token.text == "E" else token], end
        return [Token("stray", text[start], start)], start + 1

    def __iter__(self) -> Iterator[Token]:
        position = 0
        while position < len(self.text):
            tokens, position = self._next(position)
            yield from tokens


def tokenize(source: str, known: Collection[str]) -> list[Token]:
    """`known` names are kept whole. What cannot be read is a stray, an error only if it is used."""
    if len(source) > MAX_LENGTH:
        raise InputError(f"the formula has {len(source):,} characters; the limit is {MAX_LENGTH:,}")
    return list(_Lexer(source, known))
