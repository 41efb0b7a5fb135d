"""Judge claims in parallel, and hold the results against a baseline."""

import platform
import time
from dataclasses import replace
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import TYPE_CHECKING

from gamow import __version__
from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.public_calls import Progress, check_progress, public
from gamow.verification.paper.catalogue import CLAIMS, in_working_order, is_selected, select
from gamow.verification.paper.figure_data import FIGURE_DATA, figure_data
from gamow.verification.paper.manuscript.checking import judge_as_printed, unjudged
from gamow.verification.paper.manuscript.statements import Statement
from gamow.verification.running.baseline import (
    PACKAGED,
    Baseline,
    compare,
    entry_of,
    is_corrected,
    load_baseline,
    save_baseline,
)
from gamow.verification.running.pool import Failure, run_tasks
from gamow.verification.running.results import (
    Change,
    ClaimResult,
    Dataset,
    Manuscript,
    Run,
    Verdict,
)
from gamow.verification.running.storage import as_path, as_run

if TYPE_CHECKING:
    from gamow.verification.paper.manuscript.reading import Reading

TIMEOUT = 300.0

Task = tuple[str, list[Statement]]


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


def _work(task: Task, with_mutants: bool) -> ClaimResult | Dataset:
    (name, statements), start = task, time.perf_counter()
    if name not in CLAIMS:
        return figure_data(name)
    result = judge_as_printed(CLAIMS[name], statements, with_mutants)
    return replace(result, seconds=time.perf_counter() - start)


def _read(manuscript: str | Path) -> "Reading":
    from gamow.verification.paper.manuscript.reading import read_manuscript  # slow to load

    return read_manuscript(as_path(manuscript, "the manuscript"))


def _summary(reading: "Reading", claims: list[ClaimResult], expected: Baseline) -> Manuscript:
    missing = tuple(claim.id for claim in claims if claim.id in reading.missing)
    known_to_fail = {name for name, old in expected.items() if old.verdict != Verdict.CONFIRMED}
    return Manuscript(
        reading.file,
        missing,
        withdrawn=tuple(name for name in missing if name in known_to_fail),
        corrected=tuple(claim.id for claim in claims if is_corrected(expected, claim)),
        uncovered=reading.uncovered,
    )


@public
def verify(
    *patterns: str,
    jobs: int | None = None,
    baseline: str | Path | None = PACKAGED,
    with_mutants: bool = False,
    with_pictures: bool = False,
    timeout: float = TIMEOUT,
    progress: Progress | None = None,
    manuscript: str | Path | None = None,
) -> Run:
    """Judge the paper's claims, and compare the results with a baseline.

    Parameters
    ----------
    *patterns : str
        Claim ids, globs such as ``"table1.*"``, or the start of ids up to a dot. Default: all.
    jobs : int, optional
        The number of worker processes. Default: one a core, at most 8.
    baseline : str, Path or None
        The verdicts and values to expect; by default the packaged ones. Differences are the
        run's `changes`. None compares with nothing.
    with_mutants : bool
        Also corrupt each confirmed check, and record whether the judges notice.
    with_pictures : bool
        Also compute the data of the figures.
    timeout : float
        Seconds for one claim. A claim that takes longer, or crashes, is inconclusive.
    progress : callable, optional
        Called with the number of claims done, and their total.
    manuscript : str or Path, optional
        The paper's LaTeX file. Numbers and formulas are then taken from it, and not from gamow's
        transcription. A claim that is not found there is inconclusive.

    Returns
    -------
    Run
        A result for each claim. `Run.passed` is the outcome of the whole.

    Raises
    ------
    InputError
        If a pattern matches no claim, a file cannot be read, or an argument has the wrong type.

    Examples
    --------
    >>> run = verify("eq4", "text.poisson-size", jobs=1)
    >>> run.passed(), [claim.printed for claim in run.claims]
    (True, ['hbar*omega_b/(2*pi*k_B)', '0.17', '0.017'])
    """
    if not all(isinstance(pattern, str) for pattern in patterns):
        raise InputError('claims are named by strings, one an argument: verify("eq5", "table1")')
    check_progress(progress)
    names = [claim.id for claim in select(*patterns)]
    expected = {} if baseline is None else load_baseline(as_path(baseline, "the baseline"))
    reading = None if manuscript is None else _read(manuscript)
    statements = reading.statements if reading else {}
    tasks = [(n, statements.get(n, [])) for n in in_working_order(names)]
    tasks += [(name, []) for name in FIGURE_DATA if with_pictures]

    def advance(done: int, total: int) -> None:
        if progress:  # the figures' data take their share of the time, but are no claims
            progress(done * len(names) // total, len(names))

    work = partial(_work, with_mutants=with_mutants)
    outcomes = run_tasks(work, tasks, jobs=jobs, timeout=timeout, progress=advance)
    claims, datasets, lost = [], [], []
    for (name, said), outcome in zip(tasks, outcomes, strict=True):
        if isinstance(outcome, ClaimResult):
            claims.append(outcome)
        elif not isinstance(outcome, Failure):
            datasets.append(outcome)
        elif name in CLAIMS:
            claims.append(unjudged(CLAIMS[name], outcome.reason, said))
        else:
            lost.append(Change(name, "picture data", "present", outcome.reason))
    claims.sort(key=lambda claim: names.index(claim.id))
    changes = compare(expected, claims, partial(is_selected, patterns))
    summary = _summary(reading, claims, expected) if reading else None
    changes = [change for change in changes if not (summary and change.id in summary.missing)]
    is_partial = len(names) < len(CLAIMS)
    return Run(
        tuple(claims), library_versions(), (*changes, *lost), tuple(datasets), summary, is_partial
    )


def unsettled(run: Run) -> list[str]:
    """The inconclusive claims, but for those that a manuscript no longer makes."""
    missing = run.manuscript.missing if run.manuscript else ()
    return [c.id for c in run.claims if c.verdict == Verdict.INCONCLUSIVE and c.id not in missing]


def check_baseline_for_manuscript(path: Path) -> None:
    if path.resolve() == PACKAGED.resolve():
        raise InputError("a manuscript's results need a baseline of their own: add --baseline FILE")


def update_baseline(run: Run, path: str | Path = PACKAGED) -> Run:
    """Record a run as the one to expect from now on.

    Claims outside the run keep their entries, unless the run found that they have disappeared.

    Parameters
    ----------
    run : Run
        From `verify`.
    path : str or Path
        The baseline, which need not exist yet. A run on a manuscript needs one of its own.

    Returns
    -------
    Run
        The same run, with nothing left to differ.

    Raises
    ------
    InputError
        If a claim is inconclusive, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     run = update_baseline(verify("hydrogen", jobs=1, baseline=None), f"{folder}/mine.json")
    ...     verify("hydrogen", jobs=1, baseline=f"{folder}/mine.json").changes
    ()
    """
    run, path = as_run(run), as_path(path, "the baseline")
    if left := unsettled(run):
        raise InputError(f"the baseline was not written, since {left[0]} is inconclusive")
    if run.manuscript:
        check_baseline_for_manuscript(path)
        run = replace(run, manuscript=replace(run.manuscript, withdrawn=run.manuscript.missing))
    entries = load_baseline(path) if path.exists() else {}
    for change in run.changes:
        if change.id not in CLAIMS:
            entries.pop(change.id, None)
    entries |= {claim.id: entry_of(claim) for claim in run.claims}
    in_order = {name: entries[name] for name in (*CLAIMS, *entries) if name in entries}
    save_baseline(path, in_order, run.versions)
    return replace(run, changes=tuple(change for change in run.changes if change.id in FIGURE_DATA))
