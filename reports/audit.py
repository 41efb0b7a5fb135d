"""An audit's result, and the list of its references, for the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from gamow.reports.text_layout import coloured, paragraph, width
from gamow.verification.auditing.outcome import AuditResult, AuditVerdict

_LABEL = 13
_COLOURS = {AuditVerdict.DIFFERS: "red", AuditVerdict.INCONCLUSIVE: "yellow"}


def audit_text(result: AuditResult) -> str:
    lines = []
    for label, text in result.rows():
        # A command stays on one line, so that it can be pasted.
        body = " " * _LABEL + text if label == "Command" else _wrapped(text, _LABEL)
        lines.append(f"{label + ':':<{_LABEL}}{body[_LABEL:]}")
    painted = coloured(result.verdict, _COLOURS.get(result.verdict, "green"))
    lines[0] = lines[0].replace(result.verdict, painted, 1)
    return "\n".join(lines)


def _wrapped(text: str, indent: int) -> str:
    """A formula with no space in it is broken after an operator, if it is too long for a line."""
    room, words = min(width(), 100) - indent, []
    for word in text.split():
        while len(word) > room:
            cut = max(word.rfind(sign, 1, room) for sign in "*/(") + 1 or room
            words.append(word[:cut])
            word = word[cut:]
        words.append(word)
    return paragraph(" ".join(words), indent)


def references_text(references: Sequence[Mapping[str, Any]]) -> str:
    lines: list[str] = []
    group = None
    for entry in references:
        if entry["group"] != group:
            group = entry["group"]
            lines += [""] * bool(lines) + [coloured(group, "bold")]
        names = ", ".join([entry["name"], *entry["aliases"]])
        lines += [
            "",
            paragraph(f"{names}: {entry['title']}", 2, 4),
            _wrapped(entry["formula"], 6),
            paragraph(f"Domain: {entry['domain']}", 6),
        ]
    return "\n".join(lines)
