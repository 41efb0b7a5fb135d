"""The tables of a LaTeX text, as rows of cells."""

import re
from collections.abc import Iterator

from gamow.verification.documents.formulas import ROW_END
from gamow.verification.documents.source import Source

# Each kind, with the number of its arguments.
_KINDS = {
    **dict.fromkeys(["tabular", "longtable", "tblr", "NiceTabular", "array"], 1),
    **dict.fromkeys(["tabular*", "tabularx", "tabulary"], 2),
}
_OPENING = re.compile(rf"\\begin\{{({'|'.join(map(re.escape, _KINDS))})\}}")
_RULES = (
    r"\\(?:top|mid|bottom|cmid)rule(?:\[[^\]]*\])?(?:\([lr]*\))?(?:\{[-\d ]*\})?"
    r"|\\addlinespace(?:\[[^\]]*\])?|\\(?:noalign|cline)\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\\rule(?:\[[^\]]*\])?\{[^{}]*\}\{[^{}]*\}"
)


def _cells(row: Source) -> Iterator[Source]:
    for cell in row.split("&"):
        span = re.search(r"\\multicolumn\s*\{?\s*(\d{1,2})", cell.text)
        yield from [cell] * (int(span[1]) if span else 1)


def tables(source: Source) -> Iterator[list[list[Source]]]:
    """A cell that spans several columns stands in each of them."""
    done = 0
    for opening in _OPENING.finditer(source.text):
        if opening.start() < done:
            continue
        _, start = source.arguments(opening.end(), _KINDS[opening[1]])
        depth, done = 1, len(source.text)
        marks = re.compile(rf"\\(begin|end)\{{{re.escape(opening[1])}\}}")
        for mark in marks.finditer(source.text, start):
            depth += 1 if mark[1] == "begin" else -1
            if not depth:
                done = mark.start()
                break
        rows = source[start:done].sub(_RULES, " ").split(rf"{ROW_END}|\\tabularnewline")
        yield [list(_cells(row)) for row in rows]
