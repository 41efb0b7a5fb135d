import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

from gamow.numerics import ScalingSettings, certify, family_well, polynomial_well, resonances
from gamow.numerics.spectrum.polynomial.survey import survey
from gamow.numerics.wells.rough_wkb import rough_well
from gamow.verification import parse_potential

pytestmark = pytest.mark.usefixtures("many_digits")


def assert_same(found, expected, digits):
    assert [level.n for level in found] == [level.n for level in expected]
    for ours, theirs in zip(found, expected, strict=True):
        assert abs(ours.energy / theirs.energy - 1) < mpf(10) ** -digits, ours
        assert abs(ours.gamma / theirs.gamma - 1) < mpf(10) ** -digits, ours


def well_with_slope(*factors):
    """The well whose U' is x times the given polynomials, lowest power first."""
    slope = [Fraction(0), Fraction(1)]
    for factor in factors:
        slope = np.convolve(slope, [Fraction(str(c)) for c in factor])
    return polynomial_well([0, *(c / (k + 1) for k, c in enumerate(slope))])


@pytest.mark.parametrize(
    ("power", "barrier", "digits", "levels"),
    [
        (3, 5, 20, 12),
        (5, 5, 20, None),
        (7, 1, 50, None),
        (11, 3, 20, None),
        (15, 1, 15, 3),
        (3, "0.5", 200, None),
        (3, "0.001", 20, 3),
        (3, 2, 12, 22),
    ],
)
def test_two_methods_agree(power, barrier, digits, levels):
    well = family_well(power, barrier)
    found = resonances(well, digits=digits, levels=levels)
    assert found
    assert_same(found, resonances(well, digits=digits + 3, levels=levels, method="siegert"), digits)


@pytest.mark.parametrize("seed", range(5))
def test_error_estimates_hold_on_random_polynomials(seed):
    draw = random.Random(seed)
    bumps = [
        [1, round(draw.uniform(-0.2, 0.2), 2), round(draw.uniform(0.015, 0.1), 3)]
        for _ in range(seed % 3)
    ]
    well = well_with_slope([1, -round(draw.uniform(0.25, 0.4), 2)], *bumps)
    pairs = zip(
        resonances(well, levels=3),
        resonances(well, levels=3, digits=30, method="siegert"),
        strict=True,
    )
    for level, sharper in pairs:
        assert abs(level.energy - sharper.energy) <= level.energy_error
        assert abs(level.gamma - sharper.gamma) <= level.gamma_error < level.gamma / 10**20


def test_ground_state_follows_perturbation_theory():
    g = Fraction(1, 20)
    (ground,) = resonances(polynomial_well([0, 0, "1/2", -g / 2]), levels=1)
    series = Fraction(1, 2) - 11 * g**2 / 32 - 465 * g**4 / 512 - 39709 * g**6 / 8192
    assert abs(float(ground.energy) - series) < 50 * g**8


@pytest.mark.parametrize(("barrier", "excess"), [(5, 0.042), (50, 0.004)])
def test_ground_width_tends_to_caldeira_and_leggett(barrier, excess):
    (ground,) = resonances(family_well(3, barrier), levels=1)
    asymptote = mp.sqrt(864 * mp.pi * barrier) / (2 * mp.pi) * mp.exp(-mpf(36) * barrier / 5)
    assert round(float(asymptote / ground.gamma - 1), 3) == excess


def test_deep_well_has_every_level_once():
    levels = resonances(family_well(3, 100), digits=5)
    assert len(levels) == round(18 * 100 / (5 * np.pi))  # S(U_b)/2π
    assert all(0.3 < b.energy - a.energy < 1 and b.gamma > a.gamma for a, b in pairwise(levels))


@pytest.mark.parametrize(("power", "barrier"), [(3, "61.3"), (9, "70.9")])
def test_deep_ladder_is_that_of_the_dense_matrix(power, barrier):
    shape = rough_well(family_well(power, barrier))
    followed = survey(shape, None)
    assert followed[-2].real < shape.barrier < followed[-1].real
    assert followed == pytest.approx(survey(shape, len(followed)), abs=1e-5)


def test_level_at_the_top_is_counted_on_the_right_side():
    def gap(barrier):
        return (
            resonances(family_well(3, mp.nstr(barrier, 45)), digits=40, levels=2)[1].energy
            - barrier
        )

    with mp.workdps(45):
        crossing = mp.findroot(gap, (1.30, 1.31), tol=1e-66)
    below, above = (
        family_well(3, mp.nstr(crossing + shift, 45))
        for shift in (-(mpf(10) ** -28), mpf(10) ** -28)
    )
    assert (len(resonances(below, digits=6)), len(resonances(above, digits=6))) == (1, 2)


def test_shallow_well_has_no_level():
    assert resonances(family_well(3, "0.2")) == []


@settings(max_examples=10)
@given(
    st.integers(-1000, 1000),
    st.integers(-9, 9),
    st.sampled_from([1, -1]),
    st.sampled_from([1, 4, 9]),
)
def test_moving_mirroring_and_scaling_a_well(shift, offset, side, omega):
    y = f"(({side})*(x - ({shift})/7))"
    moved = parse_potential(f"{offset} + {omega}^2*{y}^2/2 - 0.1*{omega}^(5/2)*{y}^3")
    expected = resonances(polynomial_well([0, 0, "0.5", "-0.1"]))
    scaled = [type(r)(r.n, omega * r.energy, omega * r.gamma, 1, 1) for r in expected]
    assert_same(resonances(moved), scaled, 20)


def test_irrational_coefficient_keeps_its_digits():
    typed = parse_potential(r"U(x) = \frac{x^2}{2} - \frac{x^3}{3\sqrt{30}}")
    assert_same(
        resonances(typed, digits=60, levels=1),
        resonances(family_well(3, 5), digits=60, levels=1),
        60,
    )


@pytest.mark.parametrize(
    ("potential", "count"),
    [("(x-3)^4 + 0.3*(x-3)^5", 5), ("x^4 - x^5/sqrt(12)", 6), ("0.5*(x-1/3)^7 - (x-1/3)^6", 1)],
)
def test_flat_minimum_or_top(potential, count):
    well = parse_potential(potential)
    found = resonances(well)
    assert len(found) == count
    assert_same(found, resonances(well, method="siegert"), 20)
    assert float(certify(well, found[0]).gamma) == pytest.approx(float(found[0].gamma), abs=0)


def test_deep_flat_well_is_the_quartic_oscillator():
    found = resonances(parse_potential("x^4 - 0.0001*x^11"), levels=2, digits=8)
    quartic = [0.667986259, 2.393644016]
    assert [float(level.energy) for level in found] == pytest.approx(quartic, rel=1e-5)


def test_broad_resonances_of_a_shoulder_are_no_levels():
    well = well_with_slope([1, "-0.19"], [1, "-0.1925", "0.00927"], [1, "0.23", "0.0154"])
    found = resonances(well)
    assert [float(level.gamma) < 0.05 for level in found] == [True] * 5
    assert_same(found, resonances(well, method="siegert"), 20)


@pytest.mark.parametrize(
    ("chosen", "digits"),
    [
        (ScalingSettings(size=120, angle=0.55, frequency=1), range(3)),
        (ScalingSettings(size=120, angle=0.3, frequency=1, working_digits=25), range(8, 14)),
        (ScalingSettings(angle=0.1), range(20, 40)),
        (ScalingSettings(frequency=3), range(20, 40)),
    ],
)
def test_settings_by_hand_report_the_digits_they_reach(chosen, digits):
    well = family_well(3, 5)
    (level,), (converged,) = (
        resonances(well, levels=1, settings=chosen),
        resonances(well, levels=1, digits=45),
    )
    assert level.digits in digits
    assert abs(level.gamma - converged.gamma) <= level.gamma_error


def test_callers_precision_is_left_alone_and_plays_no_part():
    expected = resonances(family_well(5, 2))
    with mp.workdps(5):
        found = resonances(family_well(5, 2))
        assert mp.dps == 5
    assert_same(found, expected, 21)
