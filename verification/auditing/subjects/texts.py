"""The text of a formula, which may be in a file."""

import re
import shlex
from pathlib import Path

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.text_files import read_text
from gamow.verification.documents.formulas import displayed_equations, mathematics
from gamow.verification.documents.latex import read_latex

_MAX_BYTES = 200_000
_FILE_NAME = re.compile(r"[^\n*^(){}=]+\.(?:tex|ltx|txt|md|m|wl|jl|f|f90)", re.I)


def _in_latex_file(path: Path) -> str | None:
    """The one formula of a document; None if the file is no document, but just a formula."""
    source = read_latex(path)
    displayed = displayed_equations(source)
    found = displayed or [math.body for math in mathematics(source) if "=" in math.body.text]
    if len(found) > 1:
        raise InputError(
            f"{path} holds {len(found)} formulas, and an audit takes one; to check them all, "
            f"type `gamow scan {shlex.quote(str(path))}`"
        )
    return found[0].text if found else None


def text_of(argument: str) -> str:
    """The argument itself, or what the file holds that it names, as @file or as notes.tex."""
    name = argument.strip()
    if not (name.startswith("@") or _FILE_NAME.fullmatch(name)):
        return argument
    path = Path(name.removeprefix("@")).expanduser()
    # With an @, the file is a formula with its clauses, unless it is a whole document.
    text = None if path.suffix == ".tex" and name[0] != "@" else read_text(path, _MAX_BYTES)
    if text is None or "\\begin{document}" in text:
        text = _in_latex_file(path) or text
    return read_text(path, _MAX_BYTES) if text is None else text
