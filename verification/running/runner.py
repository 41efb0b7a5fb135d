"""Judge claims in parallel, and hold the results against a baseline."""

import platform
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from gamow import __version__
from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.public_calls import Progress, public
from gamow.verification.judging import judge, undecided
from gamow.verification.paper.catalogue import CLAIMS, is_selected, select
from gamow.verification.paper.figure_data import FIGURE_DATA, figure_data
from gamow.verification.running.baseline import (
    PACKAGED,
    compare,
    entry_of,
    load_baseline,
    save_baseline,
)
from gamow.verification.running.pool import Failure, run_tasks
from gamow.verification.running.results import Change, ClaimResult, Dataset, Run, Verdict

TIMEOUT = 300.0


def library_versions() -> dict[str, str]:
    versions = {"python": platform.python_version(), "gamow": __version__}
    for name in ("sympy", "mpmath", "numpy", "scipy", "gmpy2", "python-flint"):
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            versions[name] = "unknown"
    return versions


def certified_claims() -> list[str]:
    """The ids of the claims that are judged on enclosures."""
    return [name for name, claim in CLAIMS.items() if getattr(claim.checks[0], "certified", False)]


def _work(name: str, with_mutants: bool) -> ClaimResult | Dataset:
    return judge(CLAIMS[name], with_mutants=with_mutants) if name in CLAIMS else figure_data(name)


@public
def verify(
    *patterns: str,
    jobs: int | None = None,
    baseline: str | Path | None = PACKAGED,
    with_mutants: bool = False,
    with_pictures: bool = False,
    timeout: float = TIMEOUT,
    progress: Progress | None = None,
) -> Run:
    """Judge the claims that match the ids or globs, or all of them.

    A claim that crashes, or takes more than `timeout` seconds, is inconclusive. Differences from
    `baseline` are the run's `changes`; None compares with nothing.
    """
    names = [claim.id for claim in select(*patterns)]
    expected = load_baseline(Path(baseline)) if baseline is not None else {}
    tasks = [*names, *(FIGURE_DATA if with_pictures else ())]
    work = partial(_work, with_mutants=with_mutants)
    outcomes = run_tasks(work, tasks, jobs=jobs, timeout=timeout, progress=progress)
    claims, datasets, lost = [], [], []
    for name, outcome in zip(tasks, outcomes, strict=True):
        if isinstance(outcome, ClaimResult):
            claims.append(outcome)
        elif not isinstance(outcome, Failure):
            datasets.append(outcome)
        elif name in CLAIMS:
            claims.append(undecided(CLAIMS[name], outcome.reason))
        else:
            lost.append(Change(name, "picture data", "present", outcome.reason))
    changes = compare(expected, claims, partial(is_selected, patterns))
    return Run(tuple(claims), library_versions(), (*changes, *lost), tuple(datasets))


def update_baseline(run: Run, path: str | Path = PACKAGED) -> Run:
    """Record `run` in the baseline at `path`, and return it with nothing left to differ.

    Claims outside the run keep their entries, unless the run found that they have disappeared.
    """
    if unsettled := [claim.id for claim in run.claims if claim.verdict == Verdict.INCONCLUSIVE]:
        raise InputError(f"the baseline was not written, since {unsettled[0]} is inconclusive")
    entries = load_baseline(Path(path)) if Path(path).exists() else {}
    for change in run.changes:
        if change.id not in CLAIMS:
            entries.pop(change.id, None)
    entries |= {claim.id: entry_of(claim) for claim in run.claims}
    in_order = {name: entries[name] for name in (*CLAIMS, *entries) if name in entries}
    save_baseline(Path(path), in_order, run.versions)
    return replace(run, changes=tuple(change for change in run.changes if change.id in FIGURE_DATA))


@dataclass(frozen=True)
class MutantTally:
    """`survivors` also names each claim that was undecided, or confirmed with no mutant."""

    total: int
    claims: int
    survivors: tuple[str, ...]


def tally_mutants(run: Run) -> MutantTally:
    total, mutated, survivors = 0, 0, []
    for claim in run.claims:
        count = sum(len(c.mutants_caught) + len(c.mutants_survived) for c in claim.checks)
        total, mutated = total + count, mutated + (count > 0)
        survivors += [
            f"{claim.id}, {c.title}: {name}" for c in claim.checks for name in c.mutants_survived
        ]
        if claim.verdict == Verdict.INCONCLUSIVE or (
            claim.verdict == Verdict.CONFIRMED and not count
        ):
            survivors.append(f"{claim.id}: no mutant could be judged")
    return MutantTally(total, mutated, tuple(survivors))


def mutants(
    *patterns: str, jobs: int | None = None, progress: Progress | None = None
) -> MutantTally:
    """Corrupt every confirmed check of the selected claims, and run the real judges on it."""
    return tally_mutants(
        verify(*patterns, jobs=jobs, baseline=None, with_mutants=True, progress=progress)
    )
