import pytest
from mpmath import mpf

from gamow.numerics import family_well, polynomial_well
from gamow.numerics.spectrum.polynomial.narrow_widths import narrow_widths
from gamow.numerics.spectrum.polynomial.polynomial_levels import (
    AUTOMATIC,
    narrow_levels,
    solve_level,
)
from gamow.numerics.spectrum.polynomial.survey import survey
from gamow.numerics.wells.rough_wkb import rough_well

pytestmark = pytest.mark.usefixtures("many_digits")


@pytest.mark.parametrize(
    ("well", "digits"),
    [
        (family_well(3, 50), 20),
        (family_well(3, 25), 3),
        (family_well(9, 70), 8),
        (polynomial_well([0, 0, "0.5", "0.02", "0.001", "-0.0002"]), 10),
        (polynomial_well([0, 0, 0, 0, 1, "-0.115"]), 3),
    ],
)
def test_flux_gives_the_width_of_the_eigenvalue(well, digits):
    guesses = survey(rough_well(well), None)
    found = narrow_levels(well, dict(enumerate(guesses)), digits)
    assert list(found) == list(range(len(found)))
    assert len(guesses) / 2 < len(found) < len(guesses)
    for n in (0, 1, len(found) // 2, len(found) - 1):
        eigenvalue = solve_level(well, n, guesses[n], digits + 8, "scaling", AUTOMATIC)
        assert abs(found[n].energy - eigenvalue.energy) <= found[n].energy_error
        assert abs(found[n].gamma - eigenvalue.gamma) <= found[n].gamma_error
        assert found[n].digits > digits


def test_shallow_well_keeps_its_eigenvalues():
    assert narrow_levels(family_well(3, 5), {0: 0.4947}, 5) == {}


def test_error_of_the_position_reaches_the_width():
    well = family_well(3, 12)
    level = solve_level(well, 0, 0.498, 25, "siegert", AUTOMATIC)
    off = mpf("1e-8")
    ((gamma, error),) = narrow_widths(well, [(level.energy + off, off)], 20)
    assert off < abs(gamma / level.gamma - 1) <= error / level.gamma < 100 * off
