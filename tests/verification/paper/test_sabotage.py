"""Break our own side, and see the right claims fail. A fresh process keeps the caches clean."""

import json
import subprocess
import sys

JUDGE = """
import json, sys
from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.judging import judge
print(json.dumps([name for name in sys.argv[1:] if judge(CLAIMS[name]).verdict != "confirmed"]))
"""


def failing(sabotage, *claims):
    command = [sys.executable, "-c", sabotage + JUDGE, *claims]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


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
    assert failing(sabotage, "text.affleck-divergence", "eq7", "eq14") == [
        "text.affleck-divergence",
        "eq7",
    ]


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
