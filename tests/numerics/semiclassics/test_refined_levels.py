import numpy as np
import pytest
from mpmath import mp
from scipy.optimize import brentq

from gamow.numerics import family_well, resonances
from gamow.numerics.semiclassics.refined import refined_condition, refined_levels


def worst_width(well):
    exact = resonances(well, digits=7)
    found = refined_levels(well, len(exact))
    return max(abs(found.width(level.n) / level.gamma - 1) for level in exact)


def crossing(power, n):
    """The barrier at which level n is at the top."""
    return brentq(
        lambda u: refined_levels(family_well(power, u), n + 1).energies[n] - u, 0.7 * n, n + 1
    )


@pytest.mark.parametrize("power", [3, 5, 7])
@pytest.mark.parametrize(("barrier", "bound"), [(2, 3e-3), (2.7, 3e-3), (5, 5e-4), (11.3, 5e-4)])
def test_widths_below_the_top(power, barrier, bound):
    assert worst_width(family_well(power, barrier)) < bound


@pytest.mark.parametrize("power", [3, 5, 7])
@pytest.mark.parametrize(("n", "bound"), [(2, 3e-3), (6, 5e-4)])
def test_level_at_the_very_top(power, n, bound):
    well = family_well(power, crossing(power, n))
    exact = resonances(well, digits=7, levels=n + 1)[n]
    assert abs(refined_levels(well, n + 1).width(n) / exact.gamma - 1) < bound


def test_widths_far_below_a_float():
    well = family_well(3, 120)
    exact, found = resonances(well, digits=9, levels=1)[0], refined_levels(well)
    assert exact.gamma < mp.mpf("1e-370")
    assert abs(found.width(0) / exact.gamma - 1) < 2e-5
    assert abs(found.energies[0] - exact.energy) < 1e-6


def test_levels_above_the_top():
    well = family_well(5, 6)
    exact = np.array([complex(r.eigenvalue) for r in resonances(well, digits=6, levels=12)])
    assert abs(refined_condition(well).string[0].eigenvalues[:12] - exact).max() < 1e-3
