"""Break our own side, and see the right claims fail. A fresh process keeps the caches clean."""

import json
import subprocess
import sys

import pytest

JUDGE = """
import json, sys
from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.judging import judge
print(json.dumps({name: judge(CLAIMS[name]).verdict for name in sys.argv[1:]}))
"""


def verdicts(sabotage, *claims):
    command = [sys.executable, "-c", sabotage + JUDGE, *claims]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def failing(sabotage, *claims):
    return [name for name, found in verdicts(sabotage, *claims).items() if found != "confirmed"]


def test_wrong_parent_integral():
    sabotage = """
from gamow.numerics.thermal.parabolic import Parabolic
right = Parabolic.flux
Parabolic.flux = lambda *args, **options: right(*args, **options) * (1 + 1e-13)
"""
    assert failing(sabotage, "eq5", "eq7", "eq14") == ["eq5", "eq7"]


def test_wrong_derivation_step():
    sabotage = """
from gamow.derivations import moves
right = moves._integrate_exponential
moves._integrate_exponential = lambda *args: 2 * right(*args)
"""
    assert verdicts(sabotage, "text.affleck-divergence", "eq7", "eq14") == {
        "text.affleck-divergence": "inconclusive",
        "eq7": "inconclusive",
        "eq14": "confirmed",
    }


@pytest.mark.parametrize(
    ("lemma", "resting_on_it", "free_of_it"),
    [("POISSON", ["eq10", "text.poisson-m0"], "eq14"), ("EULER", ["eq12"], "eq4")],
)
def test_wrong_lemma_does_not_blame_the_paper(lemma, resting_on_it, free_of_it):
    sabotage = f"""
from gamow.derivations import lemmas
object.__setattr__(lemmas.{lemma}, "right", 2 * lemmas.{lemma}.right)
"""
    expected = dict.fromkeys(resting_on_it, "inconclusive") | {free_of_it: "confirmed"}
    assert verdicts(sabotage, *expected) == expected


def test_wrong_matrix_element():
    sabotage = """
from gamow.numerics.spectrum.polynomial import oscillator_basis
right = oscillator_basis._expand
def wrong(*args):
    spacing, coefficients = right(*args)
    return spacing, [*coefficients[:-1], coefficients[-1] * (1 + 1e-5)]
oscillator_basis._expand = wrong
"""
    # Table I rests on enclosures, which know no matrix.
    broken = ["eqA1", "quintic.resonance.0", "siegert.agreement"]
    assert failing(sabotage, *broken, "table1.gamma-exact.0") == broken
