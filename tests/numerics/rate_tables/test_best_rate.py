import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from mpmath import mpf

from gamow import InputError, family_well, junction, path_well, rates, resonances, system
from gamow.numerics import ConvergenceError
from gamow.numerics.thermal.closed_forms import ClosedForms

PATH = Path(__file__).parents[3] / "examples/hydrogen_transfer.txt"
CHEMICAL = {"mass": "1 amu", "length_unit": "bohr", "energy_unit": "hartree"}
PROGRESS = "(3/(3 + 7*exp(1.3*x)))"
MODEL = f"3.9*({PROGRESS}^3/3 - 0.51*{PROGRESS}^2 + 0.216*{PROGRESS})"


def ratio(one, other):
    return float(one / other)


def test_best_falls_steadily_where_eq1_jumps():
    rows = [
        rates(family_well(3, f"{u:.3f}"), beta=3.5).rows[0] for u in np.arange(4.78, 4.81, 0.005)
    ]
    steps = [ratio(b.best.rate, a.best.rate) for a, b in pairwise(rows)]
    assert steps == pytest.approx([np.exp(-3.5 * 0.005)] * len(steps), abs=3e-4)
    assert max(ratio(b.rates["exact"], a.rates["exact"]) for a, b in pairwise(rows)) > 2


def test_best_is_named_with_the_formulas_close_to_it(gamow):
    row = gamow("rates --power 3 --barrier 4.8 --beta 3.5 --json").json["rows"][0]
    assert row["best"]["rate"] == row["rates"]["free_energy"] == "2.213330061e-8"
    assert row["best"]["method"] == "free_energy"
    assert 0.03 < float(row["best"]["relative_error"]) < 0.1
    assert "affleck" in row["close_to_best"]
    assert "exact" not in row["close_to_best"]
    assert (row["ratios"]["exact"], row["within_tolerance"]) == ("1.000000000", [])


@pytest.mark.parametrize(
    ("barrier", "words"), [("4.8", "1.56 times.*counts it again"), ("4.79", "0.66. times.*gap")]
)
def test_text_starts_with_the_best_rate_and_says_why_eq1_is_off(gamow, barrier, words):
    text = gamow("rates --power 3 --beta 3.5 --barrier", barrier).out
    assert text.split()[:3] == ["β", "best", "rate"]
    assert re.search(words, " ".join(text.split()))
    assert "exact" not in text


def test_uncertainty_grows_towards_the_crossover():
    cold, warm, hot = rates(family_well(3, 5), beta=[20, 3, 0.1]).rows
    assert cold.best.relative_error < 1e-9 < 0.03 < warm.best.relative_error < 0.1
    assert hot.best.relative_error > 0.5


@pytest.mark.parametrize("power", [3, 5, 7])
def test_refined_is_close_to_the_free_energy_rate(power):
    for barrier in np.random.default_rng(power).uniform(3, 8, 3).round(3):
        table = rates(
            family_well(power, barrier),
            beta=[6 / barrier, 3, 6, 12],
            digits=5,
            only="refined",
            reference="free_energy",
        )
        for row in table.rows:
            assert float(row.ratios["refined"]) == pytest.approx(1, abs=0.002)
            assert row.errors.get("refined", 0) < 1e-4


@pytest.mark.parametrize("seed", range(8))
def test_every_cell_of_the_paper_has_a_value_throughout_the_range(seed):
    rng = np.random.default_rng(seed)
    betas = [f"{beta:.5g}" for beta in 10 ** rng.uniform(-6, 8, 6)]
    barrier, omega_b = (f"{10 ** rng.uniform(-3, high):.4g}" for high in (6, 3))
    whole = family_well(int(rng.choice([3, 5, 7])), f"{10 ** rng.uniform(0, 1.5):.4g}")
    for well in (system(omega_b=omega_b, barrier=barrier), whole):
        for row in rates(well, beta=betas, digits=6).rows:
            reasons = [why for name, why in row.undefined.items() if name != "refined"]
            assert all(why.startswith(("holds only", "needs the whole")) for why in reasons)
            assert row.best.rate > 0


@pytest.mark.parametrize(
    "options",
    [
        "--power 3 --barrier 20 --beta 3,1e6",
        "--omega-a '1000 cm-1' --omega-b '1000 cm-1' --barrier '60 kcal/mol' "
        "--temperature '300 K, 1 mK'",
    ],
)
def test_afflecks_rate_is_found_very_far_below_the_crossover(gamow, options):
    warm, cold = (row["rates"] for row in gamow(f"rates --json {options}").json["rows"])
    assert ratio(mpf(cold["affleck"]), mpf(cold["eq7"])) == pytest.approx(1)
    assert warm["affleck"]


def test_a_cell_that_fails_is_blank_alone(monkeypatch):
    def fails(self, beta):
        raise ConvergenceError("it did not converge")

    monkeypatch.setattr(ClosedForms, "affleck", fails)
    row = rates(family_well(3, 5), beta=2).rows[0]
    assert (row.rates["affleck"], row.undefined["affleck"]) == (None, "it did not converge")
    assert set(row.undefined) == {"affleck", "eq7", "eq12"}


def test_a_table_gives_the_rate_of_its_model_within_the_stated_error():
    options = {"temperature": "50, 300, 500 K", "digits": 6}
    table = rates(path_well(PATH, **CHEMICAL), **options)
    for found, true in zip(table.rows, rates(MODEL, **CHEMICAL, **options).rows, strict=True):
        assert abs(ratio(found.best.rate, true.best.rate) - 1) < found.best.relative_error < 0.1
        for name, error in found.errors.items():
            if name in found.rates:
                assert abs(ratio(found.rates[name], true.rates[name]) - 1) < error, name


def test_a_table_of_only_the_barrier_has_the_uniform_rate():
    table = rates(path_well(PATH, omega_a="1724 cm-1", **CHEMICAL), temperature="50 K")
    row = table.rows[0]
    assert (table.reference, row.best.method, row.rates["exact"]) == ("uniform", "uniform", None)
    assert float(row.best.rate) == pytest.approx(2.037e-4, rel=row.best.relative_error)


def test_the_rates_of_two_channels_add():
    row = rates("x^2/2 - 0.01*x^4", beta=2, digits=5).rows[0]
    one = rates(system(omega_b="1.41421356237", barrier="6.25"), beta=2).rows[0]
    assert ratio(row.rates["affleck"], one.rates["affleck"]) == pytest.approx(2)
    assert ratio(row.rates["refined"], row.rates["free_energy"]) == pytest.approx(1, abs=0.002)
    assert ratio(row.rates["affleck"], row.best.rate) == pytest.approx(1, abs=0.06)


def test_a_function_has_the_rate_of_its_formula():
    found = rates(lambda x: x**2 / 2 - x**3 / 3 / 30**0.5, beta=2, only="refined").rows[0]
    assert float(found.best.rate) == pytest.approx(9.7795e-6, rel=1e-3)


def test_rate_against_bias(gamow):
    line = "rates --critical-current 1uA --capacitance 2pF --temperature 0K --digits 6 --json"
    document = gamow(line, "--bias", "0.95..0.97:3").json
    rows = document["rows"]
    assert [(row["bias"], row["levels"]) for row in rows] == [
        ("0.950000", 3),
        ("0.960000", 3),
        ("0.970000", 2),
    ]
    one = junction(critical_current="1 uA", capacitance="2 pF", bias="0.97 uA")
    ground = resonances(one, levels=1, digits=8)[0]
    assert float(rows[2]["best"]["rate"]) == pytest.approx(float(ground.gamma), rel=1e-5)
    plasma = (2 * 1.602176634e-19 * 1e-6 / (1.054571818e-34 * 2e-12)) ** 0.5 * (1 - 0.97**2) ** 0.25
    assert float(rows[2]["plasma_frequency"]) == pytest.approx(plasma, rel=1e-5)
    assert document["crossover_temperature"] is None


def test_results_suit_numpy_and_pandas():
    table = rates(family_well(3, 5), beta=[2, 400])
    frame = pd.DataFrame(table)
    assert list(frame) == list(table.columns())
    assert f"{table.rows[0].best.rate:.4e}" == f"{frame.best[0]:.4e}" == "9.7795e-06"
    assert frame.classical[1] == 0
    assert frame.log10_classical[1] == pytest.approx((-2000 - np.log(2 * np.pi)) / np.log(10))
    assert np.log([row.best.rate for row in table.rows])[0] == pytest.approx(np.log(frame.best[0]))
    assert "<th>Eq. 1</th>" in table._repr_html_()


@pytest.mark.parametrize(
    "options", [{"reference": "truth"}, {"only": "wigner"}, {"only": 3}, {"progress": 1}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match="must"):
        rates(family_well(3, 5), beta=1, **options)
