import pytest
from flint import arb
from mpmath import mp, mpf

from gamow.numerics import family_well, parent_rate, polynomial_well, resonances
from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.second_opinions.contour_trace import trace_rate
from gamow.numerics.spectrum.polynomial.siegert import siegert_resonance
from gamow.numerics.thermal.exact_levels import ExactLevels, exact_levels
from gamow.numerics.thermal.free_energy import FreeEnergyRate
from gamow.numerics.thermal.refined_rate import refined_rate

LOPSIDED = polynomial_well([0, 0, "1/2", "1/20", 0, "-1/150"])


@pytest.mark.parametrize(
    ("well", "beta"),
    [
        (family_well(3, "4.79"), 3.5),
        (family_well(3, 5), 8),
        (family_well(3, "0.3"), 1),
        (family_well(5, 3), 5),
        (family_well(7, 4), 0.5),
        (LOPSIDED, 0.8),
    ],
)
def test_a_path_integral_without_resonances_agrees(well, beta):
    assert float(FreeEnergyRate(well, 9)(beta)) == pytest.approx(
        trace_rate(well, beta)[0], rel=2e-8, abs=0
    )


@pytest.mark.parametrize(("power", "barrier", "beta"), [(3, 5, 1.2), (5, 8, 0.9)])
def test_the_hot_series_is_the_sum_over_resonances(power, barrier, beta):
    rate = FreeEnergyRate(family_well(power, barrier), 12)
    assert rate._series.angle(arb(beta)) > 0  # it converges, and so it is what the call takes
    assert abs(rate(beta) / rate.on_resonances(beta) - 1) < 1e-12


def test_all_digits_asked_for_are_right():
    well = family_well(5, "3.3")
    with working_digits(40):
        levels = resonances(well, digits=32, levels=18)
        summed = mp.arg(mp.fsum(mp.exp(-4 * level.eigenvalue) for level in levels)) / 2
        assert abs(FreeEnergyRate(well, 25)(4) / summed - 1) < 1e-25


@pytest.mark.parametrize("beta", [300, 1e8, mp.inf])
def test_cold_limit_is_the_ground_state_although_its_phase_winds(beta):
    well = family_well(3, "0.7")
    ground = resonances(well, levels=1)[0].gamma
    assert beta * ground / 2 > mp.pi
    assert abs(FreeEnergyRate(well, 12)(beta) / ground - 1) < 1e-12


def test_deep_well_above_the_crossover_tends_to_eq_5():
    def excess(barrier):
        eq5 = mp.sinh(1) / mp.sin(1) * mp.exp(-2 * barrier) / (2 * mp.pi)
        return FreeEnergyRate(family_well(3, barrier), 4)(2) / eq5 - 1

    assert abs(excess(160)) < 1e-3
    assert excess(40) / excess(160) == pytest.approx(4, rel=0.05)


def test_no_jump_where_eq_1_jumps():
    low, high = family_well(3, "4.79"), family_well(3, "4.799")
    assert parent_rate(high, 1, 3.5, digits=3).value > 2 * parent_rate(low, 1, 3.5, digits=3).value
    fall = FreeEnergyRate(high, 6)(3.5) / FreeEnergyRate(low, 6)(3.5)
    assert float(mp.log(fall)) == pytest.approx(-3.5 * 0.009, rel=0.02)


def test_levels_without_weight_are_not_solved():
    well = family_well(3, 41)
    FreeEnergyRate(well, 6)(3)
    assert 0 in exact_levels(well).balls
    assert not set(range(12, 30)) & set(exact_levels(well).balls)


def test_very_broad_resonances_keep_their_digits():
    levels = ExactLevels(family_well(3, 5))
    while levels.rough.eigenvalues[-1].imag > -24:
        levels.locate_next(5)
    rough = complex(levels.rough.eigenvalues[-1])
    fine, error = siegert_resonance(family_well(3, 5), rough, 20)
    assert abs(fine - rough) < 1e-5
    assert error < mpf("1e-20")


@pytest.mark.parametrize("power", [3, 5, 7])
@pytest.mark.parametrize("barrier", [3, 3.55, 4.41, 4.8, 9])
def test_refined_rate_is_within_one_per_cent(power, barrier):
    well = family_well(power, barrier)
    exact, beta_0 = FreeEnergyRate(well, 3), 2 * mp.pi / mp.sqrt(power - 2)
    for beta in (6 / barrier, 2, beta_0, 1.2 * beta_0, 16, mp.inf):
        assert abs(refined_rate(well)(beta) / exact(beta) - 1) < 0.002
