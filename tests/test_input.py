from fractions import Fraction

import pytest

from gamow.numerics.quantities import read_quantity
from gamow.numerics.temperatures import read_temperatures


@pytest.mark.parametrize(
    ("typed", "kelvin"),
    [
        ("1 cm⁻¹", 1.438776877),
        ("1cm**-1", 1.438776877),
        ("1 cm^{-1}", 1.438776877),
        ("1e9 Hz", 0.04799243073),
        ("1000MHz", 0.04799243073),
        ("1 ghz", 0.04799243073),
        ("0.001 THz", 0.04799243073),
        ("1e12 rad/s", 7.638232578),
        ("1e12 rad s−1", 7.638232578),
        ("1.5×10^3 mK", 1.5),
        ("1 mEh", 315.7750248),
        ("20mK", 0.02),
        ("20\u00a0µK", 2e-5),
        ("25 °C", 298.15),
        ("1eV", 11604.51812),
        ("1e3meV", 11604.51812),
        ("1 hartree", 315775.0248),
        ("1 Eh", 315775.0248),
        ("1 kJ/mol", 120.2723550),
        ("1 kJ mol-1", 120.2723550),
        ("1kcal/mol", 503.2195335),
    ],
)
def test_units_as_people_type_them(typed, kelvin):
    assert float(read_quantity(typed, "it").value) == pytest.approx(kelvin, rel=1e-9)


@pytest.mark.parametrize("typed", ["0.1", 0.1, "1/10", "1e-1", ".1"])
def test_decimals_are_exact(typed):
    assert read_quantity(typed, "it").value == Fraction(1, 10)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("1,2,3", [1, 2, 3]),
        ("0.5,1", [0.5, 1]),
        ("1 2; 3", [1, 2, 3]),
        ([1, "2"], [1, 2]),
        ("100, 200 mK", [0.1, 0.2]),
        ("100,200,300 K", [100, 200, 300]),
        ("1 K, 2mK", [1, 0.002]),
        ("1..2:3", [1, 1.5, 2]),
        ("1:100:3:log", [1, 10, 100]),
        ("10..30 mK:3", [0.01, 0.02, 0.03]),
        ("1K..500mK:2", [1, 0.5]),
    ],
)
def test_lists_and_ranges(typed, values):
    assert [float(quantity.value) for quantity in read_temperatures(typed, "T").values] == values


def test_bare_pair_is_a_list_and_says_so(gamow):
    outcome = gamow("rates --omega-b 1 --barrier 5 --beta 1,5 --json")
    assert len(outcome.json["rows"]) == 2
    assert "decimal comma" in outcome.err


CUBIC = "--power 3 --barrier 5"
JUNCTION = "--power 3 --omega-a 10GHz --barrier 2.4K"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("resonances", "needs a power and a barrier"),
        ("resonances --power 4 --barrier 5", "two escape channels"),
        ("resonances --power 101 --barrier 5", "at most 15"),
        ("resonances --power 3 --barrier 0", "must be positive"),
        ("resonances --power 3 --barrier -1e3", "must be positive"),
        ("resonances --power 3 --barrier nan", "finite number"),
        ("resonances --power 3 --barrier 1e9", "to 200"),
        ("resonances --power 3 --barrier 1e999999999", "1e300"),
        ("resonances --power 3 --barrier 1/0", "finite number"),
        ("resonances --power 3 --barrier 4,8", "comma"),
        (f"resonances {CUBIC} --digits 100000", "from 1 to 300"),
        (f"resonances {CUBIC} --levels 0", "number of levels"),
        (f"resonances {CUBIC} --angle 0.7", "π/(p+2)"),
        (f"resonances {CUBIC} --angle nan", "π/(p+2)"),
        (f"resonances {CUBIC} --angle 0.3 --method siegert", "no basis"),
        ("resonances --omega-b 1 --barrier 5", "whole potential"),
        ("resonances --potential x^2", "no escape channel"),
        ("resonances --potential x^3+x", "no well"),
        ("resonances --potential 7", "no well"),
        ("resonances --potential -x^4+x^2", "two escape channels"),
        ("resonances --potential x^5-5x^3+4x", "2 wells"),
        ("resonances --potential x^4-0.01x^5", "200 quanta of the flat minimum"),
        ("resonances --potential 'sqrt(2)*(x-1)^4-(x-1)^5'", "too close to tell apart"),
        ("resonances --potential '1e-990*(x-1)^2+(x-1)^4-(x-1)^5'", "too close to tell apart"),
        ("rates --potential x^4-0.3x^5 --beta 1", "minimum is flat"),
        ("rates --potential 0.3x^5-x^4 --beta 1", "top is flat"),
        ("resonances --potential 'x^2-sin(x)'", "polynomial"),
        ("resonances --potential 'x^2-i*x^3'", "real"),
        ("resonances --potential 'x^2-g*x^3'", "unknown symbol 'g'"),
        ("resonances --potential '(x+1)^999'", "at most 15"),
        ("resonances --potential '1e-400*x^2-x^3'", "coefficient"),
        ("resonances --potential x^2-x^3 --power 3", "leave out --power"),
        (f"rates {CUBIC}", "--temperature"),
        (f"rates {CUBIC} --temperature -1", "zero or more"),
        (f"rates {CUBIC} --beta 0", "positive"),
        (f"rates {CUBIC} --beta 1e20", "to 1e+08"),
        (f"rates {CUBIC} --beta 1..2:999999", "20000"),
        (f"rates {CUBIC} --beta 0,5", "decimal comma"),
        (f"rates {CUBIC} --beta ''", "from 1 to"),
        (f"rates {CUBIC} --beta 1 --rtol 0", "rtol"),
        (f"rates {CUBIC} --beta 1 --plot a.doc", ".png"),
        (f"rates {CUBIC} --beta 1 --csv --json", "cannot both"),
        (f"rates {CUBIC} --temperature 1K", "bare numbers"),
        (f"rates {JUNCTION} --temperature 0.02", "bare number"),
        (f"rates {JUNCTION} --temperature '2,5 K'", "decimal comma or a list"),
        (f"rates {JUNCTION} --temperature '4,2..77,5 K'", "decimal comma"),
        (f"rates {JUNCTION} --temperature '77,5 K, 298,15 K'", "decimal comma"),
        (f"rates {JUNCTION} --temperature '1 200 K'", "one number or two"),
        (f"rates {JUNCTION} --temperature '1 furlong'", "unknown unit 'furlong'"),
        (f"rates {JUNCTION} --temperature '1 m'", "no frequency, energy or temperature"),
        ("rates --power 3 --omega-a 10GHz --barrier 5 --temperature 1K", "U_b is a bare number"),
        ("rates --power 3 --omega-a '1e10 1/s' --barrier 5K --temperature 1K", "cyclic or angular"),
        ("verify eq100", "eq10"),
        ("verify eq5 --jobs 0", "jobs"),
        ("show tabel1.e-ho.0", "table1.e-ho.0"),
        ("show table1", "42 claims"),
        ("map --barrier 5", "range"),
        ("map --power 4", "odd"),
        ("render missing.json", "cannot read"),
    ],
)
def test_bad_input_gets_one_line_with_its_cause(refusal, tmp_path, line, cause):
    assert cause in refusal(line)
    assert not list(tmp_path.iterdir())
