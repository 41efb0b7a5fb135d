import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from gamow import numerics
from gamow.numerics import InputError, family_well, polynomial_well
from gamow.numerics.second_opinions.scipy_semiclassics import DoubleWell

pytestmark = pytest.mark.usefixtures("many_digits")

CUBIC = family_well(3, 5)


def cubic_action(energy):
    return 2 * mp.pi * energy * mp.hyp2f1(mpf(1) / 6, mpf(5) / 6, 2, energy / 5)


@pytest.mark.parametrize("digits", [15, 30, 100])
@pytest.mark.parametrize("energy", ["1e-9", "2.5", "4.999999", "5"])
def test_cubic_action_from_the_bottom_to_the_top(energy, digits):
    found = numerics.action(CUBIC, energy, digits=digits)
    assert abs(found.value - cubic_action(mpf(energy))) <= found.error < found.value / 10**digits


@pytest.mark.parametrize("energy", ["0.01", "4.9999999", "5.0000001", "9", "60"])
def test_kemble_on_both_sides_of_the_top(energy):
    # The cubic barrier is the well upside down.
    expected = 1 / (1 + mp.exp(cubic_action(5 - mpf(energy))))
    assert abs(numerics.transmission(CUBIC, energy, digits=40).value / expected - 1) < 1e-40


@settings(max_examples=25)
@given(st.sampled_from([5, 7, 9, 11, 13, 15]), st.integers(1, 30), st.integers(1, 400))
def test_kemble_against_the_second_method(power, barrier, percent):
    energy = barrier * (percent + 0.5) / 100
    found = numerics.transmission(family_well(power, barrier), energy, digits=12).value
    assert float(found) == pytest.approx(DoubleWell(power, barrier).kemble(energy), rel=1e-9, abs=0)


def test_levels_and_period_are_in_the_wells_own_units():
    stiff = polynomial_well([0, 0, 8, "-3.2"])  # x²/2 − 0.1 x³ with ω_a = 4
    levels = numerics.bohr_sommerfeld_levels(stiff)
    assert len(levels) == 2
    assert abs(numerics.action(stiff, levels[1].value).value / (3 * mp.pi) - 1) < 1e-20
    assert float(numerics.period(stiff, "1e-12").value) == pytest.approx(float(mp.pi / 2))


@pytest.mark.parametrize(
    ("equation", "name"),
    [(1, "exact"), (2, "affleck"), (8, "discrete"), (19, "uniform"), (21, "hill_wheeler")],
)
def test_parents_at_two_precisions_and_in_the_rate_table(equation, name):
    well = family_well(5, 2)
    rough, fine = (numerics.parent_rate(well, equation, 3, digits=digits) for digits in (12, 32))
    assert abs(rough.value - fine.value) <= rough.error < fine.value / 10**12
    assert abs(numerics.rates(well, beta=3, digits=25).rows[0].rates[name] / fine.value - 1) < 1e-25


def test_no_orbit_above_the_top():
    with pytest.raises(InputError):
        numerics.action(CUBIC, 6)
