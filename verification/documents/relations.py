"""Cut a formula into its clauses, and a clause into the sides of its relations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gamow.verification.documents.formulas import RELATION, equations_in
from gamow.verification.documents.source import Source

_LESS = r"<|≤|\\(?:lt|leq?|lesssim)(?![A-Za-z])"
_MORE = r">|≥|\\(?:gt|geq?|gtrsim)(?![A-Za-z])"
_SIGN = rf":=|{RELATION}|{_LESS}|{_MORE}"
_NEW_CLAUSE = (
    r"[,;]|\\(?:text|mbox|textrm|mathrm)\s*\{\s*(?:and|with|where|for)\s*\}"
    r"|\\q?quad(?!\s*(?:[-+*/]|\\(?:times|cdot|sum|int|q?quad)))(?=\s*(?:\\text|[^=<>]{1,30}[=<>]))"
)
_BLANK_END = re.compile(r"(?:[\s.,~]|\\[,;:! ]|\\q?quad)+\Z|\A(?:\s|\\[,;:! ]|\\q?quad)+")


@dataclass(frozen=True)
class Clause:
    """`signs[i]` stands between `sides[i]` and `sides[i + 1]`: one of =, ≃, < and >.

    `after` is the rest of the formula, which may define a name.
    """

    whole: Source
    sides: tuple[Source, ...]
    signs: tuple[str, ...]
    after: str


def _kind(sign: str) -> str:
    kinds = {"<": _LESS, ">": _MORE, "=": r":?=|≡|\\equiv|\\coloneqq"}
    return next((kind for kind, signs in kinds.items() if re.match(signs, sign)), "≃")


def _pieces(equation: Source) -> list[Source]:
    """A comma within brackets starts no clause."""
    pieces, start, depth, position = [], 0, 0, 0
    for piece, cut in equation.cuts(_NEW_CLAUSE):
        depth += len(re.findall(r"[(\[]", piece.text)) - len(re.findall(r"[)\]]", piece.text))
        position += len(piece.text)
        if depth <= 0 or not cut:
            pieces.append(equation[start:position])
            start, depth = position + len(cut), 0
        position += len(cut)
    return pieces


def clauses_in(body: Source) -> Iterator[Clause]:
    for equation in equations_in(body):
        equation = equation.commands("underset|overset|stackrel", 2, lambda _, sign: sign)
        equation = equation.commands("xrightarrow", 1, lambda _: r"\to ")
        pieces = [piece.sub(_BLANK_END, "") for piece in _pieces(equation)]
        pieces = [piece for piece in pieces if piece.text]
        for i, piece in enumerate(pieces):
            cuts = piece.cuts(_SIGN)
            is_range = len(cuts) > 2 and cuts[0][0].text.strip() == "0"  # 0 < θ < 1 is about θ
            sides, signs = zip(*cuts[is_range:], strict=True)
            after = "".join(f", {later.text}" for later in pieces[i + 1 : i + 5])
            yield Clause(piece, sides, tuple(map(_kind, signs[:-1])), after)
