from gamow.reports.overview import counts_line
from gamow.verification import ClaimResult, Run, Verdict
from gamow.verification.running.results import Grade
from gamow.verification.running.storage import run_document


def test_our_own_results_are_counted_apart_from_the_papers():
    verdicts = {"eq5": Verdict.CONFIRMED, "eq6": Verdict.CONFIRMED, "beyond.x": Verdict.REFUTED}
    run = Run(
        tuple(ClaimResult(i, v, "", "", "", "", Grade.NUMERICAL) for i, v in verdicts.items())
    )
    document = run_document(run)
    assert list(document["counts"].values()) == [2, 0, 0, 0]
    assert list(document["beyond_counts"].values()) == [0, 0, 1, 0]
    assert counts_line(run).startswith("2 claims: 2 confirmed")
    assert "1 claim of our own, beyond the paper: 0 confirmed" in counts_line(run)
