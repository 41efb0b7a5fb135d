import numpy as np
import pint
import pytest
from mpmath import mp, mpf

from gamow.numerics import family_well, rates, system

CHEMIST = "rates --omega-a '1000 cm-1' --barrier '40 kJ/mol' --json --omega-b"
KEYS = [
    "exact",
    "uniform",
    "hill_wheeler",
    "discrete",
    "affleck",
    "classical",
    "eq5",
    "eq7",
    "eq10",
    "eq12",
]


def row_at(gamow, frequency, temperature):
    return gamow(CHEMIST, frequency, "--temperature", temperature).json["rows"][0]


@pytest.mark.parametrize(("kelvin", "factor"), [(300, 4.90263), (500, 2.40495), (1000, 1.35124)])
def test_wigner_factor_as_in_rmg_py(gamow, kelvin, factor):
    assert float(row_at(gamow, "2017.96 cm-1", f"{kelvin} K")["wigner"]) == pytest.approx(
        factor, rel=1e-5
    )


@pytest.mark.parametrize(("wavenumber", "kelvin", "factor"), [(572, 272, 1.52), (742, 420, 1.33)])
def test_bell_factor_as_in_pysisyphus(gamow, wavenumber, kelvin, factor):
    assert round(float(row_at(gamow, f"{wavenumber} cm-1", f"{kelvin}K")["bell"]), 2) == factor


@pytest.mark.parametrize(
    "typed", ["1000i cm-1", "-1000 cm^-1", "-1000cm-1", "1000 1/cm", "1000 cm⁻¹", "i1000/cm"]
)
def test_crossover_as_in_kinisot_however_the_frequency_is_typed(gamow, typed):
    assert (
        gamow(CHEMIST, typed, "--temperature", "300 K").json["crossover_temperature"]
        == "228.9884521"
    )


def test_bell_factor_has_no_value_below_the_crossover(gamow):
    row = row_at(gamow, "1000 cm-1", "225 K")
    assert (row["bell"], row["rates"]["eq5"], row["rates"]["exact"]) == (None, None, None)
    assert "below T_0; use discrete" in row["undefined"]["bell"]
    assert "needs the whole potential" in row["undefined"]["exact"]


@pytest.mark.parametrize("beta", ["T0", "6.283185307179586"])
def test_parents_are_finite_at_the_crossover(gamow, beta):
    found = gamow("rates --power 3 --barrier 5 --json --beta", beta).json["rows"][0]["rates"]
    assert [name for name in KEYS if found[name] is None] == ["eq5", "eq7", "eq10", "eq12"]
    expected = mp.sinh(mp.pi) * mp.exp(-10 * mp.pi) * mp.log1p(mp.exp(10 * mp.pi)) / (2 * mp.pi**2)
    assert abs(mpf(found["affleck"]) / expected - 1) < 1e-9


def test_nothing_overflows_or_underflows(gamow):
    rows = gamow("rates --power 5 --barrier 20 --beta 0.001..10000:29:log --json").json["rows"]
    assert all(list(row["rates"]) == [*KEYS, "free_energy", "refined"] for row in rows)
    assert all(0 < mpf(value) < mp.inf for row in rows for value in row["rates"].values() if value)
    assert mp.log(mpf(rows[-1]["rates"]["classical"]) * 2 * mp.pi) == pytest.approx(-200_000)


@pytest.mark.usefixtures("many_digits")
@pytest.mark.parametrize("beta", ["0.001", "3.6275987", "3.6276", "1e4"])
def test_every_printed_digit_is_right(beta):
    rough, fine = (
        rates(family_well(5, 3), beta=beta, digits=digits).rows[0] for digits in (10, 30)
    )
    for name, value in fine.rates.items():
        allowed = max(1e-11, rough.errors.get(name, 0))
        assert value is None or abs(rough.rates[name] / value - 1) < allowed, name
    assert set(rough.errors) <= {"refined"}


def test_zero_temperature_is_the_limit():
    zero, cold = rates(family_well(3, 5), temperature=[0, "0.001"]).rows
    for name in ("exact", "uniform", "hill_wheeler", "discrete", "eq12"):
        assert abs(zero.rates[name] / cold.rates[name] - 1) < 1e-10
    assert "diverges" in zero.undefined["affleck"]


def test_level_under_the_top_is_warned_of(gamow):
    outcome = gamow("rates --power 3 --barrier 4.8 --beta 3.5 --json")
    assert round(float(outcome.json["rows"][0]["ratios"]["uniform"]), 2) == 0.68
    assert "just under the barrier top" in outcome.err
    assert gamow("rates --power 3 --barrier 5 --beta 3.5").err == ""


def test_high_temperature_is_warned_of(gamow):
    assert (
        "no longer the well's partition function"
        in gamow("rates --power 3 --barrier 5 --beta 0.1").err
    )


def test_bias_and_tolerance():
    row = rates(family_well(3, 5), beta=16, rtol="0.07").rows[0]
    assert round(float(100 * row.barrier_bias["discrete"] / 5), 1) == 9.6
    assert row.within_tolerance == ("uniform",)
    assert rates(family_well(3, 5), beta=16, rtol="0.05").rows[0].within_tolerance == ()


def test_well_without_a_level_falls_back_on_the_ladder():
    found = rates(family_well(3, "0.2"), beta=1)
    assert (found.reference, found.rows[0].rates["exact"]) == ("discrete", None)


def test_gigahertz_are_cyclic_and_rates_are_per_second():
    with_units = rates(system(power=3, omega_a="10 GHz", barrier="50 GHz"), temperature="2.5 GHz")
    bare = rates(family_well(3, 5), beta=4)
    assert float(with_units.rows[0].rates["exact"] / bare.rows[0].rates["exact"]) == pytest.approx(
        6.283185307e10
    )
    assert "cyclic" in with_units.inputs[0]


def test_bare_omega_a_scales_everything():
    scaled = rates(system(power=3, omega_a=2, barrier=10), temperature="0.5").rows[0]
    assert float(
        scaled.rates["exact"] / rates(family_well(3, 5), beta=4).rows[0].rates["exact"]
    ) == pytest.approx(2)


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("b/c.pdf", b"%PDF")])
def test_plot_copes_with_rates_outside_a_double(gamow, tmp_path, name, start):
    assert (
        gamow("rates --power 3 --barrier 2 --temperature 0,0.0001,0.1,1 --plot", name).status == 0
    )
    assert (tmp_path / name).read_bytes().startswith(start)


def test_numpy_and_pint_values_are_accepted():
    found = rates(family_well(np.int64(3), np.float64(2)), beta=np.array(2.0), digits=np.int64(5))
    assert found.rows[0].reduced_beta == 2
    units = pint.UnitRegistry()
    junction = system(power=3, omega_a=10 * units.GHz, barrier=1 * units.K)
    rows = rates(junction, temperature=np.array([250, 500]) * units.mK).rows
    assert [float(row.temperature) for row in rows] == [0.25, 0.5]


def test_fractions_in_a_polynomial(gamow):
    assert "-x**3/10 + x**2/2" in gamow("rates --beta 2 --potential '1/2 x^2 - 1/10x^3'").out
