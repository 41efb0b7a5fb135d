"""Find the formulas in LaTeX text: the displayed ones, and those that run in a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gamow.verification.documents.source import Source

RELATION = (
    r"[=≃≈≡∼→]|\\(?:simeq|approx|equiv|sim|cong|propto|to|(?:long|x)?rightarrow|coloneqq|underset"
    r"|overset|stackrel)(?![A-Za-z])"
)

_DISPLAYS = (
    "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath|IEEEeqnarray|empheq"
)
_OPENING = re.compile(
    rf"\\begin\s*\{{(?P<name>(?:{_DISPLAYS}|math)\*?)\}}|\$\$|\$|\\ensuremath(?![A-Za-z])|\\.",
    re.DOTALL,
)
_CLOSING = {"$$": "$$", "$": "$", r"\[": r"\]", r"\(": r"\)"}
_WITH_ARGUMENT = ("alignat", "IEEEeqnarray", "empheq")
_LAYOUT = re.compile(
    r"\\begin\s*\{alignedat\}\s*\{\d+\}|\\(?:begin|end)\s*\{(?:split|aligned|gathered|alignedat"
    r"|multlined)\}(?:\[[tbc]\])?|\\(?:nonumber|notag|ensuremath|displaybreak)(?![A-Za-z])"
)
ROW_END = r"\\\\\*?(?:\[[-\d. ]+[a-z]{2}\])?"
_CONTINUATION = re.compile(
    rf"(?:[\s&]|\\q?quad|\\[,;!]|\{{\}}|\\[lr]\w+t\.)*(?:{RELATION}|[-+*/×]|\\(?:times|cdot|pm)\b)"
)


@dataclass(frozen=True)
class Math:
    """One stretch of mathematics. With its delimiters it runs from `start` to `end` of the text."""

    body: Source
    start: int
    end: int
    displayed: bool


def _closed(source: Source, start: int, closing: str) -> tuple[Source, int] | None:
    """Mathematics ends with its paragraph at the latest, as a stray dollar sign shows."""
    marks = re.compile(rf"(?P<end>{closing})|(?P<gap>\n\s*\n)|\\.|[{{}}]", re.DOTALL)
    depth = 0
    for mark in marks.finditer(source.text, start, start + 20_000):
        depth += (mark[0] == "{") - (mark[0] == "}")
        if mark["end"] and (depth <= 0 or mark[0] != "$"):
            return source[start : mark.start()], mark.end()
        if mark["gap"] and closing == r"\$":
            break
    return None


def mathematics(source: Source) -> Iterator[Math]:
    """Every stretch of mathematics in `source`, in order."""
    position = 0
    while opening := _OPENING.search(source.text, position):
        name, position, found = opening["name"], opening.end(), None
        if name:
            _, position = source.arguments(position, name.rstrip("*") in _WITH_ARGUMENT)
            found = _closed(source, position, rf"\\end\s*\{{{re.escape(name)}\}}")
        elif opening[0] in _CLOSING:
            found = _closed(source, position, re.escape(_CLOSING[opening[0]]))
        elif opening[0] == r"\ensuremath":
            arguments, end = source.arguments(position, 1)
            found = (arguments[0], end) if arguments else None
        if found:
            body, position = found
            displayed = name != "math" if name else opening[0] in ("$$", r"\[")
            yield Math(body, opening.start(), position, displayed)


def equations_in(body: Source) -> list[Source]:
    """The equations of one display, without labels and alignment.

    A row with a left-hand side of its own starts an equation; any other continues the one above.
    """
    body = body.commands("label|tag|intertext|shortintertext|[hv]?phantom", 1, lambda _: " ")
    equations: list[Source] = []
    for row in body.sub(_LAYOUT, " ").split(ROW_END):
        cells = row.split("&")
        row = Source.joined(part for cell in cells for part in (cell, cell[-1:].sub("(?s).", " ")))
        if not row.text.strip():
            continue
        has_sides = len(row.split(RELATION)) > 1 and not _CONTINUATION.match(row.text)
        if equations and not (has_sides and len(equations[-1].split(RELATION)) > 1):
            row = Source.joined([equations.pop(), row])
        equations.append(row)
    return [equation.strip() for equation in equations]


def displayed_equations(source: Source) -> list[Source]:
    """Every displayed equation. The `place` of each is the line on which its text begins."""
    return [
        one for math in mathematics(source) if math.displayed for one in equations_in(math.body)
    ]
