"""Cut --let and --where into their clauses, and a clause into its parts. No name is looked up."""

import ast
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from gamow.numerics.arithmetic.errors import InputError

Clauses: TypeAlias = str | Iterable[str] | Mapping[str, object]

# A quote opens a string only where a value begins, since elsewhere it is a prime.
_PIECE = re.compile(r"""(?<==)\s*(?:'[^']*'|"[^"]*")|.""", re.S)
_IN_UNIT = re.compile(r"(?P<quantity>.*\S)\s+in\s+(?P<unit>\S.*)")
_NUMBER_AND_REST = re.compile(
    r"(?P<number>[-+−]?(?>\d+\.?\d*|\.\d+)(?>[eE][-+]?\d+)?+)\s*(?P<rest>(?:1?/)?[^\W\d_].*|°.*)"
)
_WORDS = {"true": True, "false": False, "none": None}


def _text(value: object) -> str:
    if isinstance(value, tuple | list):
        return "..".join(map(_text, value))
    return format(value, "~") if hasattr(value, "units") else str(value)  # one of Pint's


def _cut(text: str, separators: str) -> list[str]:
    """At `separators` that are outside brackets and strings."""
    parts, depth = [""], 0
    for piece in _PIECE.findall(text):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if depth <= 0 and piece in tuple(separators):
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def split_clauses(given: Clauses | None, option: str) -> list[str]:
    """The NAME=… clauses of an option, which commas or semicolons separate."""
    if isinstance(given, Mapping):
        return [f"{name}={_text(value)}" for name, value in given.items()]
    texts = [] if given is None else list(given) if isinstance(given, Iterable) else [given]
    texts = [given] if isinstance(given, str) else texts
    if wrong := [text for text in texts if not isinstance(text, str)]:
        raise InputError(f"{option} takes text or a dict, not {type(wrong[0]).__name__}")
    clauses: list[str] = []
    for text in texts:
        for place, part in enumerate(filter(None, map(str.strip, _cut(text, ",;")))):
            if place and "=" not in part and not _IN_UNIT.fullmatch(part):
                clauses[-1] += f",{part}"  # a decimal comma, or the like, for its reader to name
                continue
            *names, value = _cut(part, "=")  # hbar=k_B=1 sets both
            clauses += [f"{name}={value}" for name in names] or [value]
    return clauses


def fixed_argument(text: str) -> list[Any]:
    """[value] for a string, a flag, None or a list of constants; [] for anything else."""
    text = text.strip()
    if text.lower() in _WORDS:
        return [_WORDS[text.lower()]]
    if not re.fullmatch(r"""'.*'|".*"|\[.*\]|\(.*,.*\)""", text, re.S) or len(text) > 2000:
        return []
    try:
        return [ast.literal_eval(text)]
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return []


def quantity_and_unit(text: str) -> tuple[str, str] | None:
    """The two parts of “omega_b in cm-1”."""
    match = _IN_UNIT.fullmatch(text.strip())
    return (match["quantity"], match["unit"]) if match else None


def number_and_rest(text: str) -> tuple[str, str] | None:
    """The two parts of “300 K”, and of “2 pi”."""
    match = _NUMBER_AND_REST.fullmatch(text.strip())
    return (match["number"], match["rest"]) if match else None
