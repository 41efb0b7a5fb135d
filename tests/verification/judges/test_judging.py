"""From the evidence of a claim's checks to its verdict, its finding and its note."""

from dataclasses import dataclass

import pytest

from gamow import InputError
from gamow.verification import Verdict
from gamow.verification.claim import IfWrong, claim
from gamow.verification.judges import Number
from gamow.verification.judges.known_lemmas import REFLECTION
from gamow.verification.judging import judge
from gamow.verification.running.results import Evidence

CONFIRMED, ROUNDING, REFUTED, INCONCLUSIVE = Verdict
THIRD = {"a third": lambda route: 1 / 3}


@dataclass
class Given:
    verdict: Verdict
    title: str = "Given"
    corruptions: tuple = ()

    def judge(self):
        return Evidence(
            self.title, self.verdict, "it is so", computed=self.title, worst_point="x = 1"
        )

    def mutants(self):
        for name, verdicts in self.corruptions:
            yield name, list(verdicts)


def judged(*checks, with_mutants=False, **options):
    return judge(claim("test", "here", "The gap.", *checks, **options), with_mutants=with_mutants)


def test_the_first_of_the_worst_checks_decides():
    checks = [Given(v, v.name) for v in (CONFIRMED, ROUNDING, INCONCLUSIVE, REFUTED)]
    for count in range(1, 5):
        result = judged(*checks[:count], Given(checks[count - 1].verdict))
        assert (result.verdict, result.computed) == (
            checks[count - 1].verdict,
            checks[count - 1].title,
        )
        assert (result.finding is not None) == (result.verdict in (ROUNDING, REFUTED))


def test_a_mutant_is_caught_only_if_every_judge_refutes_it():
    corruptions = [
        ("both", [REFUTED, REFUTED]),
        ("one", [REFUTED, CONFIRMED]),
        ("undecided", [INCONCLUSIVE]),
        ("unjudged", []),
        ("crash", None),
    ]
    (evidence,) = judged(Given(CONFIRMED, corruptions=corruptions), with_mutants=True).checks
    assert evidence.mutants_caught == ("both",)
    assert evidence.mutants_survived[:3] == ("one", "undecided", "unjudged")
    assert "TypeError" in evidence.mutants_survived[3]


def test_mutants_are_tried_only_on_request_and_on_what_is_confirmed():
    one = [("one", [REFUTED])]
    unasked = judge(
        claim("test", "here", "The gap.", Given(CONFIRMED, corruptions=one), REFLECTION)
    )
    assert not any(evidence.mutants_caught for evidence in unasked.checks)
    asked = judged(Given(ROUNDING, corruptions=one), REFLECTION, with_mutants=True)
    assert [len(evidence.mutants_caught) for evidence in asked.checks] == [0, 1]


def test_unexplained_miss_is_a_sentence_with_its_unit():
    finding = judged(Number("0.34", THIRD, unit="K"), reading="Kindly.").finding
    assert finding.sentence == "The gap: the paper gives 0.34 K, and we find 0.3333 K."
    assert finding.counterexample == "The paper gives 0.34 K, and we find 0.3333 K."
    assert finding.holds == "The value is 0.33333333333333331483 K."
    assert finding.reading == "Kindly. Readings tried: a third."
    assert (finding.affects_conclusion, finding.impact) == (
        False,
        "None: a slip in the last digit.",
    )


def test_miss_of_a_further_check_names_that_check():
    finding = judged(Given(CONFIRMED), Given(REFUTED, "Its sign")).finding
    assert finding.sentence == "The gap. Its sign: it is so."
    assert (finding.counterexample, finding.reading) == ("It is so at x = 1.", "As printed.")
    assert finding.impact.startswith("Not assessed")


@pytest.mark.parametrize("grave", [True, False])
def test_explanation_replaces_the_bare_miss(grave):
    wrong = IfWrong(lambda: ("No.", "This."), "Some.", grave, (lambda: "Said.") if grave else None)
    finding = judged(Given(REFUTED), if_wrong=wrong).finding
    assert (finding.counterexample, finding.holds, finding.impact) == ("No.", "This.", "Some.")
    assert finding.affects_conclusion == grave
    assert finding.sentence == ("Said." if grave else "The gap: it is so.")
    assert IfWrong(wrong.explain, "Some.").affects_conclusion is False


def test_note_names_the_reading_or_the_reason():
    options = {"reading": "Kindly.", "note": lambda: "Also."}
    assert judged(Number("0.33", THIRD), **options).note == "Kindly. Reading used: a third. Also."
    assert judged(Given(CONFIRMED), **options).note == "Kindly. Also."
    assert judged(Given(REFUTED), **options).note == "Also."
    assert judged(Given(INCONCLUSIVE), **options).note == "Given: it is so"


def test_an_id_is_no_claim():
    with pytest.raises(InputError, match="takes a Claim"):
        judge("eq5")
