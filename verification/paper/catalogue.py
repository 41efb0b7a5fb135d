"""Every claim, in the paper's order, and their selection by id or glob."""

from collections.abc import Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.claim import Claim
from gamow.verification.paper.beyond import refined_condition
from gamow.verification.paper.claims import (
    appendix,
    continuum,
    cubic_levels,
    cubic_rates,
    discrete,
    discussion,
    potentials,
    precision,
    quintic,
    stability,
    table,
    uniform,
)

_TOPICS = (
    continuum,
    discrete,
    uniform,
    potentials,
    table,
    cubic_levels,
    cubic_rates,
    quintic,
    discussion,
    appendix,
    precision,
    stability,
    refined_condition,
)

CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for claim in (uniform.REFERENCE, *(c for topic in _TOPICS for c in topic.CLAIMS))
}


def _matches(claim_id: str, pattern: str) -> bool:
    """A pattern is an id, a glob, or the start of ids up to a dot, in any case."""
    name, pattern = claim_id.lower(), pattern.strip().lower()
    return fnmatchcase(name, pattern) or name.startswith(f"{pattern}.")


def is_selected(patterns: Sequence[str], claim_id: str) -> bool:
    return not patterns or any(_matches(claim_id, pattern) for pattern in patterns)


def _unknown(pattern: str) -> InputError:
    near = get_close_matches(pattern[:100], CLAIMS, n=4, cutoff=0.6)
    near = near or [name for name in CLAIMS if pattern and pattern.lower() in name.lower()][:4]
    hint = f"did you mean {', '.join(near)}?" if near else "`gamow list` names them all"
    return InputError(f"no claim matches {pattern[:60]!r}; {hint}")


def select(*patterns: str) -> list[Claim]:
    """The claims that match any of `patterns`, or all of them."""
    for pattern in patterns:
        if not any(_matches(name, pattern) for name in CLAIMS):
            raise _unknown(pattern)
    return [c for c in CLAIMS.values() if is_selected(patterns, c.id)]
