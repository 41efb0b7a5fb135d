import random
from dataclasses import replace

import pytest
from flint import acb, acb_poly, arb, ctx
from mpmath import mp, mpf

from gamow.numerics import NotCertifiedError, certify, family_well, resonances, system
from gamow.numerics.arithmetic.taylor import advance
from gamow.numerics.proofs.far_field import boundary_disc
from gamow.numerics.proofs.rouche import prove_disc
from gamow.verification import parse_potential

pytestmark = pytest.mark.usefixtures("many_digits")

CUBIC = family_well(3, 5)


def random_well(seed):
    draw = random.Random(seed)
    if seed % 2:
        return family_well(draw.choice([3, 5, 7, 9, 11]), f"{draw.uniform(0.6, 3):.3f}")
    cubic, quartic, quintic = (
        draw.uniform(0.05, 0.1),
        draw.uniform(0, 0.004),
        draw.uniform(0.001, 0.003),
    )
    return parse_potential(
        f"sqrt(2)*(x-1)^2/2 + {cubic:.3f}*(x-1)^3 + {quartic:.4f}*(x-1)^4 + {quintic:.4f}*(x-1)^5"
    )


@pytest.mark.parametrize(
    "well",
    [
        CUBIC,
        family_well(5, 5),
        system(power=3, omega_a="6e10 rad/s", barrier="1 K"),
        *map(random_well, range(4)),
    ],
    ids=["cubic", "quintic", "units", *(f"random {seed}" for seed in range(4))],
)
def test_enclosures_are_narrow_and_hold_complex_scaling_at_twice_the_digits(well):
    count = len(resonances(well)) + 1
    levels, sharper = resonances(well, levels=count), resonances(well, levels=count, digits=40)
    for n in {0, count - 1}:
        box = certify(well, levels[n])
        for name in ("energy", "gamma"):
            centre, radius = (mpf(str(getattr(box, key))) for key in (name, f"{name}_radius"))
            assert abs(getattr(sharper[n], name) - centre) <= radius < centre / 10**20


@pytest.fixture
def centre():
    return resonances(CUBIC, digits=45, levels=1)[0].eigenvalue


def test_centre_moved_off_the_resonance_fails(centre):
    assert prove_disc(CUBIC, centre, 40).outer > 1e-30
    for shift in ("2e-40", "2e-40j", "1e-20", "0.3"):
        with pytest.raises(NotCertifiedError):
            prove_disc(CUBIC, centre + mp.mpmathify(shift), 40)


@pytest.mark.parametrize("bits", [30, 100])
def test_starved_precision_fails(centre, bits):
    with pytest.raises(NotCertifiedError):
        prove_disc(CUBIC, centre, 40, bits)


def test_wrong_level_is_not_certified():
    (level,) = resonances(CUBIC, levels=1)
    with pytest.raises(NotCertifiedError, match="not a resonance"):
        certify(CUBIC, replace(level, gamma=level.gamma * (1 + mpf(10) ** -12)))


@pytest.mark.parametrize("bits", [2, 10, 100])
def test_taylor_step_encloses_airy_however_early_it_is_cut(bits):
    with ctx.workprec(300):
        start, length = acb(1, 2), acb(-3, 0.5)
        value, slope = start.airy_ai(), start.airy_ai(derivative=1)
        ends = advance([start * length**2, length**3], value, slope * length, bits)
        assert ends[0].contains((start + length).airy_ai())
        assert ends[1].contains((start + length).airy_ai(derivative=1) * length)


def test_boundary_disc_holds_the_decaying_airy_function():
    with ctx.workprec(100):
        start, direction = 3 + 1j, 0.9 + 0.3j
        disc = boundary_disc(acb_poly([0, 1]), start, direction)
        ratio = acb(start).airy_ai() / (acb(start).airy_ai(derivative=1) * acb(direction))
        assert abs(ratio - disc.centre) < disc.radius < arb(1)


def test_boundary_disc_checks_its_hypothesis():
    with ctx.workprec(100), pytest.raises(NotCertifiedError):
        boundary_disc(acb_poly([0, 1]), 3, -1)


def test_command_reports_a_proof_that_does_not_close(gamow, monkeypatch):
    monkeypatch.setattr("gamow.numerics.proofs.rouche._CAUCHY_RADIUS", 1e-200)
    outcome = gamow("resonances --power 3 --barrier 1 --certify --json")
    (level,) = outcome.json["levels"]
    assert (outcome.status, level["certified"], "energy_radius" in level) == (1, False, False)
    assert "not certified" in outcome.err


def test_command_prints_radii(gamow):
    (level,) = gamow("resonances --power 3 --barrier 1 --certify --json").json["levels"]
    assert 0 < mpf(level["gamma_radius"]) < mpf(level["gamma"]) / 10**20
